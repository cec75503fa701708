//! Fits a document to what a writer holds, keeping the words and recording each loss.
//!
//! Each step rewrites one family of things, and may make things that a later step rewrites again.

mod alerts;
mod blocks;
mod code;
mod embedded;
mod formulas;
mod inlines;
mod lists;
pub mod losses;
mod tables;
mod whole;

use doc_model::{Context, Document, Feature, Holds, Result, Tag};

pub use self::code::has_markup;

type Step = fn(Document, Holds, &mut Context) -> Result<Document>;

/// Whether the target has only paragraphs with looks, so that structure must become styles.
pub fn is_flat(holds: Holds) -> bool {
    holds.has(Feature::Looks) && !holds.has(Feature::Lists)
}

/// Resolves what came from outside the model: raw markup, templates and foreign objects.
pub fn resolve_embedded(
    document: Document,
    holds: Holds,
    is_safe: bool,
    cx: &mut Context,
) -> Result<Document> {
    if ![Tag::Raw, Tag::Template, Tag::Foreign].into_iter().any(|tag| document.has(tag)) {
        return Ok(document);
    }
    let document = embedded::lower(document, holds, is_safe, cx)?;
    if holds.has_raw("html") { Ok(document) } else { convert_html(document, cx) }
}

/// Turns raw HTML into nodes.
pub fn convert_html(document: Document, cx: &mut Context) -> Result<Document> {
    doc_html::convert_raw(document, &losses::HTML, cx)
}

pub fn lower(document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    const STEPS: [(Step, &[(Tag, Feature)]); 9] = [
        (formulas::lower, &[(Tag::Formula, Feature::Formulas)]),
        (alerts::lower, &[(Tag::Alert, Feature::Alerts)]),
        (code::lower, &[(Tag::CodeBlock, Feature::CodeMarkup)]),
        (whole::lower_contents, &[(Tag::Contents, Feature::Contents)]),
        (whole::lower_notes, &[(Tag::Note, Feature::Notes)]),
        (whole::lower_nested_notes, &[(Tag::Note, Feature::NestedNotes)]),
        (tables::lower, tables::CONCERNS),
        (blocks::lower, blocks::CONCERNS),
        (lists::lower, lists::CONCERNS),
    ];
    let mut document = whole::lower_facts(document, holds, cx)?;
    for (step, concerns) in STEPS {
        // Every target has a deepest level of heading.
        let lacks = |feature: Feature| !holds.has(feature) || feature == Feature::Headings;
        if concerns.iter().any(|&(tag, feature)| lacks(feature) && document.has(tag)) {
            document = step(document, holds, cx)?;
        }
    }
    if is_flat(holds) {
        document = crate::dress::dress(document, holds, cx)?;
    }
    inlines::lower(document, holds, cx)
}
