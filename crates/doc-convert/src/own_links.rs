//! Reports the links that only the source format's own viewer follows, such as U++'s `topic://`, when
//! a single document goes to a format for paper. In a tree they are rewritten.

use doc_model::tree::{Followed, PageIndex};
use doc_model::{Context, Document, Feature, Grade, Holds, Kind, LossKind, Tag, Target};

use crate::Conversion;

const LOSS: LossKind = LossKind::new(
    "own-link",
    Grade::Structure,
    "links that only the source's own viewer follows lead nowhere; convert the whole folder to keep them",
)
.affecting_nothing_else();

/// A tree that has only the document itself, under no name.
struct Alone;

impl PageIndex for Alone {
    fn path(&self, _: usize) -> &str {
        ""
    }

    fn language(&self, _: usize) -> &str {
        ""
    }

    fn pages_called(&self, _: &str) -> Vec<usize> {
        Vec::new()
    }

    fn pages_with_anchor(&self, _: &str) -> Vec<usize> {
        Vec::new()
    }
}

pub fn report(document: &Document, conversion: &Conversion, holds: Holds, cx: &mut Context) {
    let is_browsed = conversion.to.site.is_some_and(|site| site.is_browsed());
    let is_for_paper = holds.has(Feature::PageSetup)
        && holds.has(Feature::Links)
        && !holds.is_whole_model()
        && !is_browsed;
    let Some(site) = conversion.from.site.filter(|_| is_for_paper) else { return };
    for node in document.nodes_of(&[Tag::Link]) {
        if let Kind::Link(link) = node.kind()
            && matches!(link.target, Target::Address(_))
            && site.follow(link.target, 0, &Alone) == Followed::Nowhere
        {
            cx.lose(&LOSS, node.place());
        }
    }
}
