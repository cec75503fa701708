//! What only this writer can know to be lost. The codes serve PTF too, as it shares the writer.

use doc_model::{Aspect, Grade, LossKind};

pub static ANCHOR_NAME: LossKind = LossKind::new(
    "apt.anchor-name",
    Grade::Structure,
    "anchors and headings are named by their text, so links from other pages may miss them",
)
.affecting(Aspect::Anchors)
.affecting(Aspect::Links);

pub static LINK: LossKind = LossKind::new(
    "apt.link",
    Grade::Content,
    "links in verbatim text, or with a target that cannot be written, became plain text",
)
.affecting(Aspect::Links);

pub static HEADING_LEVEL: LossKind = LossKind::new(
    "apt.heading-level",
    Grade::Structure,
    "headings that skipped a level moved up, as Maven refuses a gap",
)
.affecting(Aspect::Headings);

pub static HEADING: LossKind = LossKind::new(
    "apt.heading",
    Grade::Structure,
    "headings in lists became bold paragraphs, and empty ones were dropped",
)
.affecting(Aspect::Headings);

pub static NESTED_FONT: LossKind = LossKind::new(
    "apt.nested-font",
    Grade::Look,
    "text in two fonts at once, or in a font within verbatim text, keeps only one",
);

pub static FENCE: LossKind = LossKind::new(
    "apt.fence",
    Grade::Look,
    "verbatim text that holds its own fence got the other fence, or a space before that line",
)
.affecting(Aspect::CodeBlocks);

pub static HEADER_CELL: LossKind =
    LossKind::new("ptf.header-cell", Grade::Structure, "header cells became cells with bold text")
        .affecting_nothing_else();

pub static PICTURE: LossKind =
    LossKind::new("apt.picture", Grade::Content, "pictures that have no file to name were dropped")
        .affecting(Aspect::Pictures);

pub static FIGURE_NAME: LossKind = LossKind::new(
    "apt.figure-name",
    Grade::Content,
    "figures whose names lack a picture's extension will be read with one added",
)
.affecting(Aspect::Pictures);

pub static DESCRIPTION: LossKind =
    LossKind::new("apt.description", Grade::Structure, "the descriptions of pictures were dropped")
        .affecting_nothing_else();

pub static AUTHORS: LossKind = LossKind::new(
    "apt.authors",
    Grade::Structure,
    "authors were joined: APT has one line for each, and PTF one block for all",
)
.affecting(Aspect::Metadata);
