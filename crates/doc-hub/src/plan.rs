//! Resolves what the user typed into a conversion.

use std::path::{Path, PathBuf};

use doc_convert::{Conversion, LineEnd, ReadLog, find_writer, format_by_extension, read_source};
use doc_model::{
    Context, Diagnostic, Format, Grade, Metadata, Registry, Result, Settings, Source, Target, Wrap,
};

use crate::args::{self, Args};
use crate::metadata_file;

/// The target when neither `--to` nor `--output` names one.
pub const DEFAULT_TARGET: &str = "html";

/// The format that the name of an output asks for: by its extension, or else one that is called so,
/// as `json` is pandoc's.
pub fn format_of_output(registry: &Registry, path: &Path) -> Option<&'static Format> {
    format_by_extension(registry.writers(), &path.to_string_lossy())
        .or_else(|| registry.writer(path.extension()?.to_str()?))
}

pub fn target(args: &Args, registry: &Registry) -> Result<&'static Format> {
    match (&args.to, args.output.as_deref().and_then(|path| format_of_output(registry, path))) {
        (Some(name), _) => find_writer(registry, name),
        (None, Some(format)) => Ok(format),
        (None, None) => find_writer(registry, DEFAULT_TARGET),
    }
}

pub fn resource_path(args: &Args) -> Vec<PathBuf> {
    let folders = args.resource_path.iter().flat_map(std::env::split_paths);
    folders.filter(|folder| !folder.as_os_str().is_empty()).collect()
}

/// The conversion between two formats, without the formats' own options.
pub fn conversion(
    args: &Args,
    registry: &Registry,
    from: &'static Format,
    to: &'static Format,
    read_log: &ReadLog,
) -> Result<Conversion> {
    let mut conversion = Conversion::new(from, to);
    conversion.settings = settings(args)?;
    conversion.pdf_engine = pdf_engine(args)?;
    conversion.validate()?;
    conversion.resource_path = resource_path(args);
    conversion.read_log = Some(read_log.clone());
    add_metadata_files(args, &mut conversion)?;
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

/// pandoc has other engines, which would not know what to do with Typst's arguments.
fn pdf_engine(args: &Args) -> Result<Option<PathBuf>> {
    const OTHERS: [&str; 9] = [
        "pdflatex",
        "xelatex",
        "lualatex",
        "latexmk",
        "tectonic",
        "context",
        "weasyprint",
        "wkhtmltopdf",
        "pdfroff",
    ];
    let name = args.pdf_engine.as_deref().and_then(Path::file_stem).and_then(|name| name.to_str());
    let Some(other) = name.filter(|name| OTHERS.contains(name)) else {
        return Ok(args.pdf_engine.clone());
    };
    let problem =
        Diagnostic::error("flag.pandoc", format!("PDF is made with typst, and not with {other}"));
    Err(problem
        .with_hint(format!(
            "leave --pdf-engine out, or write LaTeX, HTML or man and run {other} on that"
        ))
        .into())
}

fn settings(args: &Args) -> Result<Settings> {
    let mut settings = Settings::default();
    settings.encoding.clone_from(&args.encoding);
    settings.highlighting =
        args.syntax_highlighting.clone().or(args.no_highlight.then(|| "none".to_owned()));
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
    let read_all = |paths: &[PathBuf]| -> Result<Vec<String>> {
        paths.iter().map(|path| read_include(path, &settings)).collect()
    };
    let header_includes = read_all(&args.include_in_header)?;
    let before_body = read_all(&args.include_before_body)?;
    let after_body = read_all(&args.include_after_body)?;
    settings.header_includes = header_includes;
    settings.before_body = before_body;
    settings.after_body = after_body;
    Ok(settings)
}

fn read_include(path: &Path, settings: &Settings) -> Result<String> {
    let source = read_source(path, &settings.limits)?;
    let mut cx = Context::default();
    cx.open_source(&source);
    let text = doc_text::decode(source.bytes(), &mut cx).map_err(|error| cx.locate_error(error))?;
    Ok(text.to_string())
}

/// As in pandoc, a later file wins over an earlier one, and the document and `-M` over all.
fn add_metadata_files(args: &Args, conversion: &mut Conversion) -> Result<()> {
    let mut merged = Metadata::default();
    for path in args.metadata_file.iter().rev() {
        let own = metadata_file::read(&read_source(path, &conversion.settings.limits)?)?;
        let later = merged.clone();
        for (key, value) in own.iter().filter(|(key, _)| later.get(key).is_none()) {
            merged.add(key, value);
        }
    }
    for (key, value) in merged.iter() {
        if !key.contains('.') {
            conversion.default_metadata.add(key, value);
        } else if conversion.settings.metadata.get(key).is_none() {
            // Such a key is a value for templates.
            conversion.settings.metadata.add(key, value);
        }
    }
    Ok(())
}
