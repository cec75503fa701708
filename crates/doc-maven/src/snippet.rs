//! The `snippet` macro, which shows a file of the project or a marked part of it.

use std::borrow::Cow;

use doc_model::{Builder, CodeBlock, Context, Diagnostic, Error, Kind, Raw, Result};

use crate::macros::Call;
use crate::site::project_folder;

/// References to the project's folders, which a template that is kept still has as they were written.
const FOLDERS: [(&str, &str); 4] = [
    ("${project.basedir}", "."),
    ("$project.basedir", "."),
    ("${basedir}", "."),
    ("${project.build.directory}", "target"),
];

/// Adds the snippet to `out`, and the size of its file to `bytes_read`. An error is a warning.
pub(crate) fn add(
    call: &Call,
    bytes_read: &mut usize,
    out: &mut Builder,
    cx: &Context,
) -> Result<()> {
    let Some(file) = call.get("file") else {
        let why =
            if call.get("url").is_some() { "it is on the network" } else { "it names no file" };
        return Err(missing(why, "put the text into the project and name it with file="));
    };
    let in_folder =
        |(reference, folder): &(&str, &str)| Some([folder, file.strip_prefix(reference)?].concat());
    let path = FOLDERS.iter().find_map(in_folder).unwrap_or_else(|| file.to_owned());
    let bytes = cx.read_file(&format!("{}/{path}", project_folder(cx))).map_err(|error| {
        let why = match error.kind() {
            std::io::ErrorKind::NotFound => format!("there is no file `{file}`"),
            _ => format!("`{file}` cannot be read: {error}"),
        };
        missing(&why, "file= is relative to the folder of pom.xml")
    })?;
    *bytes_read = bytes_read.saturating_add(bytes.len());
    let encoding = call.get("encoding").and_then(|label| doc_text::encoding_for(label).ok());
    let text = doc_text::decode_as(&bytes, encoding);
    let Snippet { text: shown, is_ended } = match call.get("id").filter(|id| !id.is_empty()) {
        None => Snippet { text: Cow::Borrowed(&text), is_ended: true },
        Some(id) => marked_lines(&text, id).ok_or_else(|| {
            let why = format!("`{file}` has no part called `{id}`");
            missing(
                &why,
                "mark the part with lines that hold START SNIPPET and END SNIPPET and its id",
            )
        })?,
    };
    let is_off = |key| call.get(key).is_some_and(|value| value.eq_ignore_ascii_case("false"));
    out.open(Kind::Generated);
    if is_off("verbatim") {
        out.add(Kind::Raw(Raw::new("html", &shown)));
    } else {
        let mut block = CodeBlock::default();
        block.boxed = !is_off("source");
        out.wrap(Kind::CodeBlock(block), shown.trim_end_matches('\n'));
    }
    out.close();
    match call.get("id").filter(|_| !is_ended) {
        Some(id) => {
            let message =
                format!("the part `{id}` of `{file}` has no end, so the rest of the file is shown");
            let warning = Diagnostic::warning("doxia.unended-snippet", message);
            Err(warning
                .with_hint("Maven refuses this; add a line that holds END SNIPPET and the id")
                .into())
        }
        None => Ok(()),
    }
}

fn missing(why: &str, hint: &'static str) -> Error {
    Diagnostic::warning("doxia.missing-snippet", format!("this snippet is not shown, as {why}"))
        .with_hint(hint)
        .into()
}

/// The part of a file that is shown.
struct Snippet<'a> {
    text: Cow<'a, str>,
    /// It does not lack its end mark.
    is_ended: bool,
}

/// The lines between the marks of `id`, less their common indent.
fn marked_lines(text: &str, id: &str) -> Option<Snippet<'static>> {
    let is_mark = |line: &str, word: &str| {
        let words = || line.split(|c: char| !c.is_alphanumeric());
        let has = |word: &str| words().any(|found| found.eq_ignore_ascii_case(word));
        has("SNIPPET") && has(word) && holds_id(line, id)
    };
    let mut lines = text.lines().skip_while(|line| !is_mark(line, "START"));
    lines.next()?;
    let mut lines: Vec<&str> = lines.collect();
    let end = lines.iter().position(|line| is_mark(line, "END"));
    lines.truncate(end.unwrap_or(lines.len()));
    let indent_of = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let indent = lines.iter().filter(|line| !line.trim().is_empty()).map(indent_of).min();
    let rests = lines.iter().map(|line| line.get(indent.unwrap_or(0)..).unwrap_or(""));
    Some(Snippet { text: rests.collect::<Vec<_>>().join("\n").into(), is_ended: end.is_some() })
}

/// Whether `id` stands in `line` by itself: `tea` is not in `tea-pot`, but it is in `tea-->`.
fn holds_id(line: &str, id: &str) -> bool {
    fn goes_on(mut side: impl Iterator<Item = char>) -> bool {
        match side.next() {
            Some('-' | '.') => side.next().is_some_and(char::is_alphanumeric),
            next => next.is_some_and(|c| c.is_alphanumeric() || c == '_'),
        }
    }
    line.match_indices(id).any(|(at, _)| {
        !goes_on(line[..at].chars().rev()) && !goes_on(line[at + id.len()..].chars())
    })
}
