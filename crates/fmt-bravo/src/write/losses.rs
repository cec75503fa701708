//! What only Bravo's writer can know to be lost.

use doc_model::Aspect::Words;
use doc_model::Grade::{Content, Look, Structure};
use doc_model::LossKind;

pub const CHARACTER: LossKind =
    LossKind::new("bravo.character", Content, "characters that the Alto lacks became `?`")
        .affecting(Words);
pub const ARROW: LossKind =
    LossKind::new("bravo.arrow", Content, "`_` and `^` will show as the Alto's ← and ↑")
        .affecting(Words);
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
);
pub const FIELD: LossKind =
    LossKind::new("bravo.field", Structure, "page counts, and page numbers in text, became `#`");
pub const STRIKE: LossKind =
    LossKind::new("bravo.strike", Structure, "struck-out text became plain");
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
