//! Reads Markdown with pulldown-cmark: `prepare` mends the text, `events` runs the parser, and
//! `walk` makes the nodes.

mod addresses;
mod boxes;
mod colons;
pub(crate) mod dollars;
mod events;
mod github;
mod notes;
mod prepare;
mod walk;

use doc_model::{Builder, Context, Diagnostic, Metadata, Reader, Result, typed_metadata};
use pulldown_cmark::Options;

use self::events::Outcome;
use self::prepare::Prepared;
use self::walk::Walk;
use crate::flavor::{Flavor, has_formulas_and_alerts};
use crate::{doxia_metadata, extras, front_matter, velocity};

pub struct MarkdownReader;

impl Reader for MarkdownReader {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        let text = doc_text::decode(input, cx)?;
        let text = doc_maven::without_end_mark(&text);
        doc_maven::site::search_resources(cx);
        if doc_maven::velocity::is_template_name(cx.source_name()) {
            return velocity::read(text, out, cx, |masked, origin, out, cx| {
                read_text(masked, text, origin, out, cx)
            });
        }
        read_text(text, text, |offset| offset, out, cx)
    }
}

/// `origin` gives the offset in `source` of an offset in `text`.
fn read_text(
    text: &str,
    source: &str,
    origin: impl Fn(usize) -> usize,
    out: &mut Builder,
    cx: &mut Context,
) -> Result<()> {
    out.extras_mut().set(extras::AS_WRITTEN, "yes");
    let is_mkdocs = Flavor::of(cx.options()) == Flavor::MkDocs;
    let start = read_front_matter(text, out, cx);
    let body = &text[start..];
    // The parser builds a tree of its own before it gives an event, so a flood is refused here.
    const MARKS: doc_text::ByteSet = doc_text::ByteSet::new(b"\n*_`[]<&\\|~");
    cx.limits().check_marks(body.as_bytes(), |byte| MARKS.has(byte))?;
    let mut options =
        Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TASKLISTS;
    options |= Options::ENABLE_FOOTNOTES;
    options.set(Options::ENABLE_HEADING_ATTRIBUTES, is_mkdocs);
    let is_extended = has_formulas_and_alerts(cx.options());
    options.set(Options::ENABLE_GFM, is_extended);
    // In a template the dollars are Velocity's.
    let has_formulas = is_extended && !doc_maven::velocity::is_template_name(cx.source_name());
    options.set(Options::ENABLE_MATH, has_formulas);
    let mut prepared = Prepared::new(body, options);
    let checkpoint = (!prepared.is_settled()).then(|| out.checkpoint());
    loop {
        let origin = |offset: usize| origin(start + prepared.origin(offset));
        let outcome = events::read(&prepared, origin, Walk::new(source, has_formulas, out, cx))?;
        let Some(checkpoint) = checkpoint.filter(|_| outcome == Outcome::WrongGuess) else {
            return Ok(());
        };
        out.rewind(checkpoint);
        prepared.revise();
    }
}

/// Returns the offset of the body.
fn read_front_matter(text: &str, out: &mut Builder, cx: &mut Context) -> usize {
    let is_doxia = Flavor::of(cx.options()) == Flavor::Doxia;
    if is_doxia && let Some((metadata, end)) = doxia_metadata::parse_leading(text) {
        add_metadata(&metadata, out);
        return end;
    }
    let Some((yaml, end)) = front_matter::split(text) else { return 0 };
    let parsed = if is_doxia {
        Ok(doxia_metadata::parse(yaml))
    } else {
        front_matter::parse(yaml).map(|entries| {
            typed_metadata::keep(&entries, out);
            typed_metadata::flatten(&entries)
        })
    };
    match parsed {
        Ok(metadata) => {
            add_metadata(&metadata, out);
            out.extras_mut().add(extras::FRONT_MATTER, yaml);
            end
        }
        Err(error) => {
            let mut lines = doc_text::lines(text).skip_while(|line| line.text.trim().is_empty());
            let line = lines.nth(error.marker().line()).map_or(0, |line| line.offset);
            let message = format!(
                "this looks like front matter but is not YAML ({}), so it is read as text",
                error.info()
            );
            let warning =
                Diagnostic::warning("markdown.bad-front-matter", message).at(cx.place(line));
            cx.report(warning.with_hint(
                "put a value that holds `: ` or starts with punctuation in double quotes",
            ));
            0
        }
    }
}

/// Of several inputs, the first that has a key gives its values.
fn add_metadata(metadata: &Metadata, out: &mut Builder) {
    let earlier = out.metadata_mut().clone();
    for (key, value) in metadata.iter().filter(|(key, _)| earlier.get(key).is_none()) {
        out.metadata_mut().add(key, value);
    }
}
