//! Converts files, or standard input, into one document.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use doc_convert::{
    Conversion, Outcome, ReadLog, detect, find_reader, format_by_extension, read_sources,
};
use doc_model::{Diagnostic, Error, Format, Limits, Registry, Report, Result, Source};

use crate::args::Args;
use crate::{Failure, checks, json_report, messages, output, plan, plugins};

/// What is known of a document when it is done or has failed.
#[derive(Default)]
struct Progress {
    from: Option<&'static Format>,
    report: Report,
}

pub fn run(args: &Args, registry: &Registry) -> Result<(), Failure> {
    let to = plan::target(args, registry).map_err(Failure::Usage)?;
    let from = args.from.as_deref().map(|name| find_reader(registry, name)).transpose();
    let mut progress = Progress { from: from.map_err(Failure::Usage)?, ..Progress::default() };
    let standard_input = [PathBuf::from("-")];
    let paths = if args.inputs.is_empty() { &standard_input[..] } else { &args.inputs };
    let destination = args.output.as_deref().filter(|path| *path != Path::new("-"));
    check_destination(args, registry, to, destination).map_err(Failure::Usage)?;

    let result = convert(args, registry, to, paths, destination, &mut progress);
    let error = match &result {
        Err(Failure::Usage(_)) => return result,
        Err(Failure::Document(error)) => Some(error),
        Ok(()) => None,
    };
    let Some(path) = &args.report else { return result };
    let output = destination.filter(|_| !args.check);
    let entry = json_report::of_document(paths, output, progress.from, &progress.report, error);
    let written = doc_convert::write_file(path, &json_report::whole(to.name, vec![entry]));
    result.and(written.map_err(Failure::Document))
}

fn convert(
    args: &Args,
    registry: &Registry,
    to: &'static Format,
    paths: &[PathBuf],
    destination: Option<&Path>,
    progress: &mut Progress,
) -> Result<(), Failure> {
    let with_output_hint = |error: Error| {
        let problem = Diagnostic::from(error);
        let file = problem.location.as_ref().map(|location| &*location.file);
        match file.and_then(|file| checks::output_hint(args, registry, file)) {
            Some(hint) => Error::from(problem.with_hint(hint)),
            None => problem.into(),
        }
    };
    let mut sources = Vec::with_capacity(paths.len());
    for (path, read) in paths.iter().zip(read_sources(paths, &Limits::default())) {
        checks::check_is_document(args, registry, path, &read).map_err(Failure::Usage)?;
        sources.push(read.map_err(with_output_hint)?);
    }
    let from = match progress.from {
        Some(from) => from,
        None => common_format(registry, &sources).map_err(with_output_hint)?,
    };
    progress.from = Some(from);
    let read_log = ReadLog::default();
    let mut conversion =
        plan::conversion(args, registry, from, to, &read_log).map_err(Failure::Usage)?;
    for (key, value) in &args.options {
        conversion.set_option(key, value).map_err(Failure::Usage)?;
    }
    let folder = destination.and_then(Path::parent).unwrap_or(Path::new(""));
    set_media_folders(&mut conversion, args, destination, folder);

    let mut cx = conversion.context_for_all(paths, args.root.as_deref());
    for warning in checks::unused_tree_flags(args) {
        cx.report(warning);
    }
    let Outcome { output: converted, report, .. } = conversion.convert_in(sources, cx);
    if !args.quiet {
        messages::show_report(&report);
    }
    progress.report = report;
    // Even a document that has failed gets a report.
    for path in destination.filter(|_| !args.check).into_iter().chain(args.report.as_deref()) {
        checks::check_was_not_read(path, &read_log).map_err(Failure::Usage)?;
    }
    let converted = converted?;
    if args.check {
        return Ok(());
    }
    for file in &progress.report.side_files {
        checks::check_side_file(args, registry, &folder.join(&file.path), &file.bytes, &read_log)
            .map_err(Failure::Usage)?;
    }
    for file in &progress.report.side_files {
        // A link is followed only in a path that the user gave.
        let is_named =
            conversion.media_folder.as_ref().is_some_and(|named| file.path.starts_with(named));
        if is_named {
            doc_convert::write_file(folder.join(&file.path), &file.bytes)?;
        } else {
            doc_convert::write_file_under(folder, &file.path, &file.bytes)?;
        }
    }
    Ok(destination.map_or_else(
        || output::to_stdout(&converted),
        |path| doc_convert::write_file(path, &converted),
    )?)
}

fn check_destination(
    args: &Args,
    registry: &Registry,
    to: &Format,
    destination: Option<&Path>,
) -> Result<()> {
    let is_unknown = |path: &&Path| {
        path.extension().is_some() && plan::format_of_output(registry, path).is_none()
    };
    if let Some(path) = destination.filter(|_| args.to.is_none()).filter(is_unknown) {
        doc_convert::check_output_name(path)?;
        let message = format!("no format has this extension, so {} is written", to.name);
        let note = Diagnostic::note("output.unknown-extension", message);
        if !args.quiet {
            let note = note.in_file(path.to_string_lossy()).with_hint("name the format with --to");
            messages::show_diagnostic(&note);
        }
    }
    if args.output.is_none() && to.is_binary && !args.check && io::stdout().is_terminal() {
        let problem = Diagnostic::error(
            "output.terminal",
            format!("{} is binary, so it is not written to a terminal", to.name),
        );
        return Err(problem.with_hint("name a file with -o, or use `-o -` to force it").into());
    }
    Ok(())
}

/// The format of the first input, which no other input's name may contradict.
fn common_format(registry: &Registry, sources: &[Source]) -> Result<&'static Format> {
    let claimed = plugins::detect(registry, &sources[0])?;
    let format = claimed.map_or_else(|| detect(registry, &sources[0]), Ok)?;
    for source in &sources[1..] {
        // A name that only a writer has, as an earlier output does, contradicts it too.
        let named = format_by_extension(registry.readers(), source.name()).or_else(|| {
            format_by_extension(
                registry.writers().filter(|format| format.is_binary || format.site.is_some()),
                source.name(),
            )
        });
        if let Some(other) = named
            && other.name != format.name
        {
            let message = format!("this is {}, but the first input is {}", other.name, format.name);
            let hint =
                "the files of one document share a format; to convert each, give their folder";
            return Err(Diagnostic::error("format.mixed", message)
                .in_file(source.name())
                .with_hint(hint)
                .into());
        }
    }
    Ok(format)
}

fn set_media_folders(
    conversion: &mut Conversion,
    args: &Args,
    destination: Option<&Path>,
    folder: &Path,
) {
    conversion.media_folder =
        args.extract_media.as_deref().map(|media| output::relative_path(folder, media));
    let stem = destination
        .filter(|path| !path.exists() || path.is_file() && !path.starts_with("/dev"))
        .and_then(Path::file_stem);
    conversion.fallback_media_folder = stem.map(|stem| format!("{}-media", stem.to_string_lossy()));
}
