//! What only this writer can lose.

use doc_model::{Aspect, Grade, LossKind};

pub const LINK: LossKind =
    LossKind::new("typst.link", Grade::Content, "links that lead nowhere became plain text")
        .affecting(Aspect::Links);

pub const PICTURE: LossKind = LossKind::new(
    "typst.picture",
    Grade::Content,
    "pictures that Typst cannot read became their description or name in a box",
)
.affecting(Aspect::Pictures);

pub const HIDDEN: LossKind =
    LossKind::new("hidden-text", Grade::Content, "hidden text was left out")
        .affecting(Aspect::Words);

pub const DEPTH: LossKind = LossKind::new(
    "typst.depth",
    Grade::Structure,
    "what nests more deeply than Typst allows was flattened",
);

pub const PAGE_BREAK: LossKind = LossKind::new(
    "page-break",
    Grade::Look,
    "page breaks inside lists, tables and notes were left out",
);
