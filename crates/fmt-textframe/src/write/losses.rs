//! What only textframe's writer can know to be lost.

use doc_model::Aspect::{Anchors, CodeBlocks, Headings, Links, Lists, Words};
use doc_model::Grade::{Content, Look, Structure};
use doc_model::LossKind;

pub const LINK: LossKind = LossKind::new(
    "textframe.link",
    Content,
    "links in code blocks, and links without words or a usable URI, became plain text",
)
.affecting(Links);
pub const ANCHOR: LossKind = LossKind::new(
    "textframe.anchor",
    Structure,
    "anchors that no link here leads to were left out",
)
.affecting(Anchors);
pub const HEADING: LossKind = LossKind::new(
    "textframe.heading",
    Structure,
    "first-level headings in quotations became second-level ones",
)
.affecting(Headings);
pub const LISTS: LossKind =
    LossKind::new("textframe.list", Structure, "sublists of one kind side by side were joined")
        .affecting(Lists);
pub const SPAN: LossKind = LossKind::new(
    "textframe.span",
    Look,
    "emphasis, italics and striking inside words, code and links were left out",
);
pub const BOLD: LossKind =
    LossKind::new("textframe.bold", Look, "bold text outside emphasis became emphasised as well");
pub const PUNCTUATION: LossKind =
    LossKind::new("textframe.punctuation", Look, "link text got smart punctuation")
        .affecting(Words)
        .affecting(Headings);
pub const SPACING: LossKind = LossKind::new(
    "textframe.spacing",
    Look,
    "tabs in code and line ends in preformatted raw HTML became spaces",
)
.affecting(CodeBlocks);
