//! What QTF cannot hold and only its writer can tell.

use doc_model::{Aspect, Grade, LossKind};

pub const TITLE: LossKind = LossKind::new(
    "qtf.title",
    Grade::Structure,
    "bare QTF has no title, so the topic's was left out; write a .tpp file to keep it",
)
.affecting(Aspect::Metadata);

pub const LINE_BREAK: LossKind =
    LossKind::new("qtf.line-break", Grade::Look, "line breaks became the ends of paragraphs")
        .affecting(Aspect::Headings);

pub const HIDDEN: LossKind =
    LossKind::new("qtf.hidden-text", Grade::Content, "hidden text was left out")
        .affecting(Aspect::Words)
        .affecting(Aspect::Links)
        .affecting(Aspect::Headings)
        .affecting(Aspect::Lists)
        .affecting(Aspect::Tables);

pub const FRAME: LossKind =
    LossKind::new("qtf.frame", Grade::Look, "boxes and fills of paragraphs were left out");

pub const RUNNING: LossKind = LossKind::new(
    "qtf.running",
    Grade::Content,
    "headers and footers for only the first page or the even pages were left out",
)
.affecting(Aspect::Words)
.affecting(Aspect::Anchors)
.affecting(Aspect::Links)
.affecting_nothing_else();

pub const PICTURE: LossKind = LossKind::new(
    "qtf.picture",
    Grade::Content,
    "pictures that cannot be embedded became their names",
)
.affecting(Aspect::Words)
.affecting(Aspect::Headings)
.affecting(Aspect::Pictures);

pub const DESCRIPTION: LossKind = LossKind::new(
    "qtf.description",
    Grade::Structure,
    "the descriptions of pictures were left out",
)
.affecting_nothing_else();

pub const LINK: LossKind = LossKind::new(
    "qtf.link",
    Grade::Structure,
    "links without text were left out, and those that QTF would misread were respelt",
)
.affecting(Aspect::Links);

pub const ANCHOR: LossKind =
    LossKind::new("qtf.anchor", Grade::Structure, "anchors called `noref` became no label")
        .affecting(Aspect::Anchors);
