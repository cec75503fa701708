//! Puts the user's own markup before and after the body of a document.

use doc_model::{Context, Diagnostic, Document, Format, Holds, Kind, Raw, Result, Rewriter};

/// Adds `Settings::before_body` and `after_body` as raw blocks, unless the writer places them.
pub fn add_around_body(
    document: Document,
    to: &Format,
    holds: Holds,
    cx: &mut Context,
) -> Result<Document> {
    let settings = cx.settings();
    let is_empty = settings.before_body.is_empty() && settings.after_body.is_empty();
    if is_empty || to.places_body_includes {
        return Ok(document);
    }
    let Some(&format) = holds.raw().iter().find(|&&format| format != "*") else {
        let message = format!("{} has no place for text before or after the body", to.name);
        let warning = Diagnostic::warning("option.unused", message);
        cx.report(warning.with_hint("give those files as further inputs, in place of -B and -A"));
        return Ok(document);
    };
    let mut out = Rewriter::new(&document, cx.limits());
    for text in &settings.before_body {
        out.add(Kind::Raw(Raw::new(format, text.trim_end())));
    }
    for block in document.blocks() {
        out.copy(block);
    }
    out.end_line();
    for text in &settings.after_body {
        out.add(Kind::Raw(Raw::new(format, text.trim_end())));
    }
    out.finish()
}
