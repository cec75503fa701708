//! The Alto's characters: ASCII of 1963, with more behind the graphic look and in two symbol fonts.
//!
//! The Alto has no underscore and no caret. Their codes are arrows.

use std::collections::BTreeMap;
use std::sync::LazyLock;

const ARROWS: [(u8, char); 2] = [(b'_', '←'), (b'^', '↑')];

/// What control codes show as in the text fonts under the graphic look.
const GRAPHICS: [(u8, char); 23] = [
    (0x01, '\u{2c7}'),
    (0x02, '¿'),
    (0x03, 'ç'),
    (0x04, '\u{a8}'),
    (0x05, '\u{2cb}'),
    (0x06, '\u{fb00}'),
    (0x07, '‘'),
    (0x08, '¡'),
    (0x0b, '\u{b4}'),
    (0x0e, '\u{af}'),
    (0x0f, '\u{2003}'),
    (0x10, '\u{2dc}'),
    (0x11, '\u{fb03}'),
    (0x12, '\u{fb04}'),
    (0x13, '—'),
    (0x14, '\u{fb01}'),
    (0x15, '\u{fb02}'),
    (0x16, '–'),
    (0x17, '\u{2d8}'),
    (0x18, '\u{2212}'),
    (0x19, '\u{2007}'),
    (0x1c, '\u{2002}'),
    (0x1f, '\u{2da}'),
];

/// Unicode's pictures of the control codes start here.
const PICTURES: u32 = 0x2400;
const DELETE: (u8, char) = (0x7f, '\u{2421}');

/// The keys whose signs the two strings below list. A dot stands where the key keeps its own.
const KEYS: &[u8; 62] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
const HIPPO: &str = "αβξδεφγηιςκλμνοπθρστυ·ωχψζΑΒΞΔΕΦΓΗΙ·ΚΛΜΝΟΠΘΡΣΤΥ·ΩΧΨΖ";
const MATH: &str = "ℵ⇝©∂≃↔⇒ℏ⌈⌉⌊⌋‖¬∘⊢⊨®↗↖↙↘≪≫∩⊣∀∈ℂ∇∃‡⊂⊄⊆⊃⊅⊇·∉∅∝⇆ℝ≈⊥∪∨≡×↴▸○□△◇⊕⊖⊗∠★•";

/// What a font draws for letters and digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    Latin,
    Greek,
    Math,
}

impl Alphabet {
    fn signs(self) -> impl Iterator<Item = (u8, char)> {
        let signs = match self {
            Self::Latin => "",
            Self::Greek => HIPPO,
            Self::Math => MATH,
        };
        KEYS.iter().copied().zip(signs.chars()).filter(|&(_, sign)| sign != '·')
    }
}

/// The character that a seven-bit code shows as. A control code without a shape shows its picture.
pub fn decode(code: u8, is_graphic: bool, alphabet: Alphabet) -> char {
    let of = |(known, c): (u8, char)| (known == code).then_some(c);
    match code {
        0..b' ' => {
            let shape = GRAPHICS.into_iter().find_map(of).filter(|_| is_graphic);
            shape.or(char::from_u32(PICTURES + u32::from(code))).unwrap_or('?')
        }
        _ => {
            let mut signs = ARROWS.into_iter().chain([DELETE]).chain(alphabet.signs());
            signs.find_map(of).unwrap_or(code.into())
        }
    }
}

/// A code, and whether the graphic look must be on or off for it.
pub type Code = (u8, Option<bool>);

/// The code that shows as `c`. The picture of a code that means something, such as a tab's, is
/// that code only in vanished text.
pub fn encode(c: char, is_vanished: bool, alphabet: Alphabet) -> Option<Code> {
    let of = |(code, known): (u8, char)| (known == c).then_some(code);
    if let Some(code) = GRAPHICS.into_iter().find_map(of) {
        return Some((code, Some(true)));
    }
    if let Some(code) = ARROWS.into_iter().chain([DELETE]).chain(alphabet.signs()).find_map(of) {
        return Some((code, None));
    }
    match u32::from(c).wrapping_sub(PICTURES) {
        0 | 0x1a => None,
        code @ (0x09 | 0x0a | 0x0c | 0x0d) => is_vanished.then_some((code as u8, None)),
        code @ ..0x20 => {
            let has_shape = GRAPHICS.iter().any(|&(known, _)| u32::from(known) == code);
            Some((code as u8, has_shape.then_some(false)))
        }
        _ => matches!(c, ' '..=']' | '`'..='~').then_some((c as u8, None)),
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
