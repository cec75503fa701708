//! Finds meaning in looks: headings, lists, code and tables.
//!
//! For a target that holds looks it only adds nodes, marked as recovered. Every look, and every
//! typed bullet or number, stays; the strip pass takes them away for a target that cannot hold
//! them. For such a target, paragraphs are also split and joined into tables.
//!
//! `survey` measures the body text and `line` sums up each paragraph. `plan` has `code`,
//! `headings`, `lists` and `tables` claim the paragraphs in turn, and `write` makes the copy.

mod code;
mod headings;
mod line;
mod lists;
pub mod named;
mod plan;
mod split;
mod styles;
pub mod survey;
mod tables;
mod words;
mod write;

use doc_model::{Context, Document, Feature, Holds, Result};

pub use self::styles::stated_level;
pub use self::tables::layout::is_layout;

/// What to look for, which depends on what the target can make of it.
#[derive(Clone, Copy, Debug)]
struct Wanted {
    headings: bool,
    lists: bool,
    code: bool,
    tables: bool,
    /// The looks will be shown, so nothing may be joined that looks different.
    keeps_looks: bool,
}

/// Adds the headings, lists and code blocks that a document made of looks only draws, as QTF, RTF
/// and Bravo do. Its looks all stay, and each added node [`is_recovered`](doc_model::Node::is_recovered).
/// Any other document is given back as it is.
///
/// ```
/// use doc_model::{Context, Tag};
///
/// let mut cx = Context::default();
/// let document = fmt_qtf::FORMAT.read("[*5 Tea&]Serve it hot.", &mut cx)?;
/// let document = doc_convert::recover_structure(document, &mut cx)?;
/// let headings: Vec<String> = document.nodes_of(&[Tag::Heading]).map(|node| node.plain_text()).collect();
/// assert_eq!(headings, ["Tea"]);
/// # Ok::<(), doc_model::Error>(())
/// ```
#[doc(alias("infer", "headings"))]
pub fn recover_structure(document: Document, cx: &mut Context) -> Result<Document> {
    recover(document, Holds::EVERYTHING, cx)
}

pub fn recover(mut document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    if document.base_look().is_none() {
        return Ok(document);
    }
    let keeps_looks = holds.has(Feature::Looks);
    let wants = |feature: Feature| !keeps_looks || holds.has(feature);
    let wanted = Wanted {
        headings: wants(Feature::Headings),
        lists: wants(Feature::Lists),
        code: wants(Feature::CodeBlocks),
        tables: !keeps_looks,
        keeps_looks,
    };
    // Asked first, since restoring takes away the markers that may tell.
    let is_dressed = named::is_dressed(&document);
    if wanted.lists
        && let Some(restored) = named::restore(&document, cx.limits())?
    {
        document = restored;
    }
    if !keeps_looks {
        if is_dressed {
            document = named::restore_lines(&document, cx.limits())?;
        }
        document = tables::page_header::join(document, cx)?;
        document = split::split_paragraphs(document, cx)?;
    }
    write::with_structure(&document, wanted, cx.limits())
}
