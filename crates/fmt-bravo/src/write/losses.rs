//! What only Bravo's writer can know to be lost.

use doc_model::Aspect::{CodeBlocks, Definitions, Lists, Quotes, Words};
use doc_model::Grade::{Content, Look, Structure};
use doc_model::LossKind;

pub const CHARACTER: LossKind =
    LossKind::new("bravo.character", Content, "characters that the Alto lacks became `?`")
        .affecting(Words)
        .affecting_nothing_else();
pub const ARROW: LossKind =
    LossKind::new("bravo.arrow", Content, "`_` and `^` will show as the Alto's ← and ↑")
        .affecting(Words)
        .affecting_nothing_else();
pub const LOOK_ALIKE: LossKind = LossKind::new(
    "bravo.look-alike",
    Look,
    "accented letters and signs that the Alto lacks became look-alikes",
)
.affecting(Words);
pub const RUNNING: LossKind = LossKind::new(
    "bravo.running",
    Structure,
    "a page has one running head, so further headers and footers are kept once, in the text",
)
.affecting_nothing_else();
pub const FIELD: LossKind =
    LossKind::new("bravo.field", Structure, "page counts, and page numbers in text, became `#`")
        .affecting_nothing_else();
pub const STRIKE: LossKind =
    LossKind::new("bravo.strike", Structure, "struck-out text became plain")
        .affecting_nothing_else();
pub const LIST: LossKind =
    LossKind::new("bravo.list", Structure, "the bullets and numbers of lists became typed text")
        .affecting(Lists);
pub const STYLE: LossKind = LossKind::new(
    "bravo.style",
    Structure,
    "code blocks, quotations and definitions keep only their looks, as Bravo has no named styles",
)
.affecting(CodeBlocks)
.affecting(Quotes)
.affecting(Definitions);
pub const FONT: LossKind =
    LossKind::new("bravo.fonts", Look, "typefaces and sizes became the nearest of the Alto's");
pub const COLOR: LossKind =
    LossKind::new("bravo.colors", Look, "colours became the nearest of Bravo's six, or black");
pub const LAYOUT: LossKind = LossKind::new(
    "bravo.layout",
    Look,
    "right alignment, borders, and tab stops that are not plain left ones were left out",
);
pub const PAPER: LossKind =
    LossKind::new("bravo.paper", Look, "the paper became US Letter, with Bravo's side margins");
