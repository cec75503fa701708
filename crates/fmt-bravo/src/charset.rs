//! Finds the Alto's code for a character, or else characters that look like it.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use doc_alto::charset::{ARROWS, DELETE, GRAPHICS, PICTURES};
pub use doc_alto::charset::{Alphabet, decode};

/// A character as a Bravo file holds it.
pub struct Code {
    pub byte: u8,
    /// Whether the graphic look must be on or off. `None` if either will do.
    pub is_graphic: Option<bool>,
}

/// The code that shows as `c`. The picture of a code that means something, such as a tab's, is
/// that code only in vanished text.
pub fn encode(c: char, is_vanished: bool, alphabet: Alphabet) -> Option<Code> {
    let of = |(code, known): (u8, char)| (known == c).then_some(code);
    if let Some(byte) = GRAPHICS.into_iter().find_map(of) {
        return Some(Code { byte, is_graphic: Some(true) });
    }
    if let Some(byte) = ARROWS.into_iter().chain([DELETE]).chain(alphabet.signs()).find_map(of) {
        return Some(Code { byte, is_graphic: None });
    }
    match u32::from(c).wrapping_sub(PICTURES) {
        // Bravo takes neither NUL nor a stray control-Z, which starts a trailer.
        0 | 0x1a => None,
        // Tab, line feed, form feed and carriage return.
        code @ (0x09 | 0x0a | 0x0c | 0x0d) => {
            is_vanished.then_some(Code { byte: code as u8, is_graphic: None })
        }
        code @ ..0x20 => {
            let has_shape = GRAPHICS.iter().any(|&(known, _)| u32::from(known) == code);
            Some(Code { byte: code as u8, is_graphic: has_shape.then_some(false) })
        }
        _ => matches!(c, ' '..=']' | '`'..='~').then_some(Code { byte: c as u8, is_graphic: None }),
    }
}

/// Each accent, the letters that have it, and those letters without it. On the Alto an accent has
/// no width, and so falls on the letter after it.
const ACCENTS: [(char, &str, &str); 8] = [
    ('\u{b4}', "áéíóúýćĺńŕśźÁÉÍÓÚÝĆĹŃŔŚŹ", "aeiouyclnrszAEIOUYCLNRSZ"),
    ('\u{2cb}', "àèìòùÀÈÌÒÙ", "aeiouAEIOU"),
    ('\u{a8}', "äëïöüÿÄËÏÖÜŸ", "aeiouyAEIOUY"),
    ('\u{2dc}', "ãĩñõũÃĨÑÕŨ", "ainouAINOU"),
    ('\u{2c7}', "čďěňřšťžČĎĚŇŘŠŤŽ", "cdenrstzCDENRSTZ"),
    ('\u{af}', "āēīōūĀĒĪŌŪ", "aeiouAEIOU"),
    ('\u{2d8}', "ăĕğĭŏŭĂĔĞĬŎŬ", "aegiouAEGIOU"),
    ('\u{2da}', "åůÅŮ", "auAU"),
];

/// What a typist would put for some of the characters that the Alto lacks.
const LOOK_ALIKES: [(&str, &str); 30] = [
    ("’‚′ʼ", "'"),
    ("“”„″", "\""),
    ("‐‑•◦▪▫●○■□‣·", "-"),
    ("…", "..."),
    ("«", "<<"),
    ("»", ">>"),
    ("→", "->"),
    ("⇒", "=>"),
    ("≤", "<="),
    ("≥", ">="),
    ("×", "x"),
    ("±", "+-"),
    ("©", "(c)"),
    ("®", "(R)"),
    ("™", "(TM)"),
    ("€", "EUR"),
    ("ß", "ss"),
    ("æ", "ae"),
    ("Æ", "AE"),
    ("œ", "oe"),
    ("Ç", "C"),
    ("â", "a"),
    ("ê", "e"),
    ("î", "i"),
    ("ôø", "o"),
    ("û", "u"),
    ("Â", "A"),
    ("Ê", "E"),
    ("ÔØ", "O"),
    ("ł", "l"),
];

/// Characters that the Alto has and that together look like `c`.
pub fn look_alike(c: char) -> Option<&'static str> {
    static ALL: LazyLock<BTreeMap<char, String>> = LazyLock::new(|| {
        let typed = LOOK_ALIKES
            .iter()
            .flat_map(|&(known, text)| known.chars().map(move |c| (c, text.to_owned())));
        let accented = ACCENTS.iter().flat_map(|&(accent, letters, bare)| {
            letters.chars().zip(bare.chars().map(move |letter| String::from_iter([accent, letter])))
        });
        typed.chain(accented).collect()
    });
    ALL.get(&c).map(String::as_str)
}
