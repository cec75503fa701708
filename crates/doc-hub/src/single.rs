//! Converts files, or standard input, into one document.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use doc_convert::{Conversion, Outcome, detect, find_reader, read_source};
use doc_model::{Diagnostic, Format, Limits, Registry, Report, Result, Source};

use crate::args::Args;
use crate::{Failure, json_report, messages, output, plan, plugins};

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
    check_destination(args, to, destination).map_err(Failure::Usage)?;

    let result = convert(args, registry, to, (paths, destination), &mut progress);
    let error = match &result {
        Err(Failure::Usage(_)) => return result,
        Err(Failure::Document(error)) => Some(error),
        Ok(()) => None,
    };
    let Some(path) = &args.report else { return result };
    let files = (paths, destination.filter(|_| !args.check));
    let entry = json_report::of_document(files, progress.from, &progress.report, error);
    let written = doc_convert::write_file(path, &json_report::whole(to.name, vec![entry]));
    result.and(written.map_err(Failure::Document))
}

fn convert(
    args: &Args,
    registry: &Registry,
    to: &'static Format,
    (paths, destination): (&[PathBuf], Option<&Path>),
    progress: &mut Progress,
) -> Result<(), Failure> {
    let sources: Vec<Source> =
        paths.iter().map(|path| read_source(path, &Limits::default())).collect::<Result<_>>()?;
    let from = progress.from.map_or_else(|| common_format(registry, &sources), Ok)?;
    progress.from = Some(from);
    let mut conversion = plan::conversion(args, registry, from, to).map_err(Failure::Usage)?;
    for (key, value) in &args.options {
        conversion.set_option(key, value).map_err(Failure::Usage)?;
    }
    let folder = destination.and_then(Path::parent).unwrap_or(Path::new(""));
    set_media_folders(&mut conversion, args, destination, folder);

    let Outcome { output: converted, report, .. } =
        conversion.convert_in(sources, conversion.context_for(&paths[0], args.root.as_deref()));
    if !args.quiet {
        messages::show_report(&report);
    }
    progress.report = report;
    let converted = converted?;
    if args.check {
        return Ok(());
    }
    for file in &progress.report.side_files {
        doc_convert::write_file(folder.join(&file.path), &file.bytes)?;
    }
    Ok(destination.map_or_else(
        || output::to_stdout(&converted),
        |path| doc_convert::write_file(path, &converted),
    )?)
}

fn check_destination(args: &Args, to: &Format, destination: Option<&Path>) -> Result<()> {
    let is_unknown = |path: &&Path| {
        path.extension().is_some() && to.extension_of(&path.to_string_lossy()).is_none()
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
        if let Some(other) = doc_convert::format_by_extension(registry.readers(), source.name())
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
    let stem =
        destination.filter(|path| !path.exists() || path.is_file()).and_then(Path::file_stem);
    conversion.fallback_media_folder = stem.map(|stem| format!("{}-media", stem.to_string_lossy()));
}
