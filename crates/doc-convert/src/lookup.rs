//! Finds formats by the names that users type, and suggests the nearest for a slip.

use std::path::Path;

use doc_model::{Diagnostic, Error, Format, Registry, Result};

/// Names and extensions that users expect of a converter, and that are pandoc's to handle.
const PANDOC_FORMATS: [&str; 14] = [
    "adoc", "asciidoc", "docbook", "docx", "epub", "htm", "html", "ipynb", "latex", "odt", "org",
    "pdf", "pptx", "rst",
];
const READ_BY_PANDOC: &str =
    "bring it in through pandoc, as in `pandoc FILE -t json | doc-hub -f pandoc-json`";
const WRITTEN_BY_PANDOC: &str =
    "go on through pandoc, as in `doc-hub FILE -t pandoc-json | pandoc -f json -o OUTPUT`";

/// How to bring in a format that has no reader.
pub(crate) fn how_to_read(name: &str) -> &'static str {
    if name.eq_ignore_ascii_case("pdf") {
        "convert the document that it was made from, or the HTML that `pdftohtml` makes of it"
    } else {
        READ_BY_PANDOC
    }
}

pub(crate) fn is_pandoc_format(name: &str) -> bool {
    PANDOC_FORMATS.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// Fails if the extension of `path` promises a format that only pandoc writes.
#[doc(hidden)]
pub fn check_output_name(path: &Path) -> Result<()> {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    if !is_pandoc_format(&extension) {
        return Ok(());
    }
    let problem = Diagnostic::error("format.unknown", format!("{extension} cannot be written"));
    Err(problem.in_file(path.to_string_lossy()).with_hint(WRITTEN_BY_PANDOC).into())
}

/// The format that reads under `name`. The error suggests the nearest name.
pub fn find_reader(registry: &Registry, name: &str) -> Result<&'static Format> {
    registry.reader(name).ok_or_else(|| {
        missing(name, ("read", how_to_read(name)), registry.readers(), registry.writer(name))
    })
}

/// The format that writes under `name`. The error suggests the nearest name.
pub fn find_writer(registry: &Registry, name: &str) -> Result<&'static Format> {
    registry.writer(name).ok_or_else(|| {
        missing(name, ("written", WRITTEN_BY_PANDOC), registry.writers(), registry.reader(name))
    })
}

fn missing(
    name: &str,
    (verb, detour): (&str, &str),
    able: impl Iterator<Item = &'static Format> + Clone,
    reverse: Option<&Format>,
) -> Error {
    let names: Vec<&str> = able.clone().map(|format| format.name).collect();
    let all = format!("these can be {verb}: {}", names.join(", "));
    let detour =
        is_pandoc_format(reverse.map_or(name, |format| format.name)).then(|| detour.to_owned());
    if let Some(format) = reverse {
        return Diagnostic::error("format.direction", format!("{} cannot be {verb}", format.name))
            .with_hint(detour.unwrap_or(all))
            .into();
    }
    // pandoc names a dialect as `markdown+smart-raw_html` or `markdown_strict`.
    let is_known = |base: &&str| able.clone().any(|format| format.is_called(base));
    let mut bases = name.rmatch_indices(['+', '-', '_']).map(|(end, _)| &name[..end]);
    let dialect = bases.find(is_known).map(|base| {
        format!(
            "pandoc's extensions and dialects do not exist here; use `{base}`, and see its options with --list-formats"
        )
    });
    let spellings = able.flat_map(|format| format.aliases.iter().copied().chain([format.name]));
    let slip = nearest(name, spellings).map(|near| format!("did you mean `{near}`?"));
    let hint = detour.or(dialect).or(slip).unwrap_or(all);
    Diagnostic::error("format.unknown", format!("there is no format called `{name}`"))
        .with_hint(hint)
        .into()
}

/// The known name that `typed` is most likely a slip for.
pub(crate) fn nearest<'a>(typed: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let typed = typed.to_lowercase();
    let distance = |name: &str| match strsim::damerau_levenshtein(&typed, name) {
        _ if typed.len() > 2 && name.starts_with(&typed) => 1,
        distance => distance,
    };
    let (distance, name) = known.map(|name| (distance(name), name)).min()?;
    (distance <= (name.len() / 3).max(1)).then_some(name)
}
