//! Estimates how wide text is, to tell which stop a tab reaches without a font at hand.

use doc_model::{Family, Length, TextLook};

/// The type size where a document sets none.
pub const DEFAULT_SIZE: Length = Length::points(12);

/// About how wide `text` is in `look`: within a tenth for Times, Helvetica and Courier.
pub fn text_width(text: &str, look: &TextLook) -> Length {
    let family = look.font.map(|font| font.family).unwrap_or_default();
    let hundredths: f64 = text.chars().map(|c| f64::from(advance(c, family))).sum();
    let weight = if look.bold == Some(true) && family != Family::Mono { 1.06 } else { 1.0 };
    look.size.unwrap_or(DEFAULT_SIZE).scaled(hundredths / 100.0 * weight)
}

/// In hundredths of the type size.
fn advance(c: char, family: Family) -> u8 {
    let (serif, sans) = match c {
        '\u{2e80}'..='\u{d7ff}' => return 100,
        _ if family == Family::Mono => return 60,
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
    if family == Family::Serif { serif } else { sans }
}
