//! Estimates how wide text is, to tell which stop a tab reaches without a font at hand, and
//! tells how wide a line may be.

use doc_model::{Family, Length, PageSetup, TextLook};

/// The type size where a document sets none.
pub const DEFAULT_SIZE: Length = Length::points(12);

/// The width of one column of text.
pub fn column_width(page: &PageSetup) -> Length {
    let columns = f64::from(page.columns.max(1));
    (page.text_width() - page.column_gap.scaled(columns - 1.0)).scaled(1.0 / columns)
}

/// About how wide `text` is in `look`: within a tenth for Times, Helvetica and Courier.
pub fn text_width(text: &str, look: &TextLook) -> Length {
    let family = look.font.map(|font| font.family).unwrap_or_default();
    let column = match family {
        Family::Serif => 0,
        Family::Mono => 2,
        _ => 1,
    };
    let of = |c: char| ASCII[column].get(c as usize).copied().unwrap_or_else(|| advance(c, family));
    let hundredths: u64 = if text.is_ascii() {
        // The mask spares a check of each index.
        text.bytes().map(|byte| u64::from(ASCII[column][usize::from(byte & 0x7f)])).sum()
    } else {
        text.chars().map(|c| u64::from(of(c))).sum()
    };
    let weight = if look.bold == Some(true) && family != Family::Mono { 1.06 } else { 1.0 };
    look.size.unwrap_or(DEFAULT_SIZE).scaled(hundredths as f64 / 100.0 * weight)
}

/// Like [`text_width`], for a `look` that stands in text of the look `around`.
#[doc(hidden)]
#[inline]
pub fn text_width_within(text: &str, look: &TextLook, around: &TextLook) -> Length {
    // Only these count, and combining whole looks takes longer than measuring a run.
    let mut own = TextLook::default();
    own.font = look.font.or(around.font);
    own.size = look.size.or(around.size);
    own.bold = look.bold.or(around.bold);
    text_width(text, &own)
}

/// [`advance`] for serif, sans and fixed-pitch type.
static ASCII: [[u8; 128]; 3] = {
    let mut table = [[0; 128]; 3];
    let mut code = 0;
    while code < 128 {
        table[0][code] = advance(code as u8 as char, Family::Serif);
        table[1][code] = advance(code as u8 as char, Family::Sans);
        table[2][code] = advance(code as u8 as char, Family::Mono);
        code += 1;
    }
    table
};

/// In hundredths of the type size.
const fn advance(c: char, family: Family) -> u8 {
    let (serif, sans) = match c {
        '\u{2e80}'..='\u{d7ff}' => return 100,
        _ if matches!(family, Family::Mono) => return 60,
        ' ' | '\u{a0}' | '.' | ',' | '\'' | '|' => (25, 28),
        'i' | 'j' | 'l' => (28, 22),
        't' | ':' | ';' | '/' => (28, 28),
        'f' | 'r' | 'I' | '!' | '(' | ')' | '[' | ']' | '-' => (33, 31),
        'm' | 'M' | 'W' | '@' | '%' => (85, 86),
        'w' => (72, 72),
        'a' | 'c' | 'e' | 's' | 'z' => (43, 53),
        'A'..='Z' => (66, 69),
        _ => (50, 55),
    };
    if matches!(family, Family::Serif) { serif } else { sans }
}
