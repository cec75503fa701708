//! Resolves what the user typed into a conversion.

use std::path::Path;

use doc_convert::{Conversion, LineEnd, find_writer, format_by_extension, read_source};
use doc_model::{Diagnostic, Format, Grade, Registry, Result, Settings, Source, Target, Wrap};

use crate::args::{self, Args};
use crate::{json_report, output};

/// The target when neither `--to` nor `--output` names one.
pub const DEFAULT_TARGET: &str = "html";

/// Refuses paths that would cost the user a file, or that would quietly have no effect.
pub fn check_paths(args: &Args) -> Result<()> {
    let refuse = |code: &'static str, message: &str, path: &Path, hint: &str| -> Result<()> {
        let problem = Diagnostic::error(code, message.to_owned()).in_file(path.to_string_lossy());
        Err(problem.with_hint(hint.to_owned()).into())
    };
    if let Some(root) = args.root.as_deref().filter(|root| !root.is_dir()) {
        return refuse(
            "file.unreadable",
            "this is not a folder",
            root,
            "check the path after --root",
        );
    }
    let is_input = |path: &&Path| args.inputs.iter().any(|input| output::is_same_file(input, path));
    let is_in_tree = |path: &&Path| {
        args.inputs.iter().any(|input| output::is_file_under(input, path))
            && !json_report::is_one(path)
    };
    let (document, report) = (args.output.as_deref(), args.report.as_deref());
    let input =
        document.into_iter().chain(report).find(is_input).or_else(|| report.filter(is_in_tree));
    if let Some(path) = input {
        let message = "this is an input, and would be overwritten";
        return refuse("output.is-input", message, path, "choose another name");
    }
    let whole = |path: &Path| std::path::absolute(path).ok();
    match report.filter(|&report| document.is_some_and(|document| whole(document) == whole(report)))
    {
        Some(path) => refuse(
            "output.is-report",
            "the report would replace the output",
            path,
            "give each its own name",
        ),
        None => Ok(()),
    }
}

pub fn target(args: &Args, registry: &Registry) -> Result<&'static Format> {
    let by_name = |path: &Path| format_by_extension(registry.writers(), &path.to_string_lossy());
    match (&args.to, args.output.as_deref().and_then(by_name)) {
        (Some(name), _) => find_writer(registry, name),
        (None, Some(format)) => Ok(format),
        (None, None) => find_writer(registry, DEFAULT_TARGET),
    }
}

/// The conversion between two formats, without the formats' own options.
pub fn conversion(
    args: &Args,
    registry: &Registry,
    from: &'static Format,
    to: &'static Format,
) -> Result<Conversion> {
    let mut conversion = Conversion::new(from, to);
    conversion.settings = settings(args)?;
    conversion.validate()?;
    conversion.recover_structure = !args.no_structure;
    conversion.contents_depth = args.toc.then_some(args.toc_depth);
    conversion.number_sections = args.number_sections;
    conversion.heading_shift = args.shift_heading_level_by;
    conversion.safe = args.safe;
    conversion.filters = args
        .filter
        .iter()
        .map(|program| doc_convert::Filter::new(program, registry))
        .collect::<Result<_>>()?;
    conversion.check = args.check;
    conversion.line_end = match args.eol {
        args::Eol::Lf => LineEnd::Lf,
        args::Eol::Crlf => LineEnd::CrLf,
    };
    conversion.strictness = args.strict.map(|grade| match grade {
        args::Grade::Content => Grade::Content,
        args::Grade::Structure => Grade::Structure,
        args::Grade::Look => Grade::Look,
    });
    if args.verify {
        conversion.verify_with = registry.reader(to.name);
        if conversion.verify_with.is_none() && !args.quiet {
            let message = format!("{} cannot be read, so the output is not verified", to.name);
            crate::messages::show_diagnostic(&Diagnostic::note("verify.no-reader", message));
        }
    }
    Ok(conversion)
}

fn settings(args: &Args) -> Result<Settings> {
    let mut settings = Settings::default();
    settings.encoding.clone_from(&args.encoding);
    settings.fragment = args.fragment;
    settings.embed_resources = args.embed_resources;
    settings.columns = args.columns.map(usize::from);
    settings.output_name = args.output.as_ref().map(|path| path.to_string_lossy().into_owned());
    settings.wrap = args.wrap.map(|wrap| match wrap {
        args::Wrap::Auto => Wrap::Auto,
        args::Wrap::None => Wrap::None,
        args::Wrap::Preserve => Wrap::Preserve,
    });
    for (key, value) in &args.metadata {
        settings.metadata.add(key, value);
    }
    for sheet in &args.css {
        let is_read = args.embed_resources && !matches!(Target::parse(sheet), Target::Address(_));
        let sheet = if is_read {
            read_source(Path::new(sheet), &settings.limits)?
        } else {
            Source::new(sheet, "")
        };
        settings.style_sheets.push(sheet);
    }
    for path in &args.include_in_header {
        let include = read_source(path, &settings.limits)?;
        settings.header_includes.push(String::from_utf8_lossy(include.bytes()).into_owned());
    }

    Ok(settings)
}
