//! The Alto's characters: ASCII of 1963, with more behind the graphic look and in two symbol fonts.
//!
//! The Alto has no underscore and no caret. Their codes are arrows.

/// The codes of the underscore and the caret, with what they show as.
pub const ARROWS: [(u8, char); 2] = [(b'_', '←'), (b'^', '↑')];

/// What control codes show as in the text fonts under the graphic look.
pub const GRAPHICS: [(u8, char); 23] = [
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
pub const PICTURES: u32 = 0x2400;
/// The last code, with its picture.
pub const DELETE: (u8, char) = (0x7f, '\u{2421}');

/// The keys whose signs the two strings below list. A dot stands where the key keeps its own.
const KEYS: &[u8; 62] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
const HIPPO: &str = "αβξδεφγηιςκλμνοπθρστυ·ωχψζΑΒΞΔΕΦΓΗΙ·ΚΛΜΝΟΠΘΡΣΤΥ·ΩΧΨΖ";
const MATH: &str = "ℵ⇝©∂≃↔⇒ℏ⌈⌉⌊⌋‖¬∘⊢⊨®↗↖↙↘≪≫∩⊣∀∈ℂ∇∃‡⊂⊄⊆⊃⊅⊇·∉∅∝⇆ℝ≈⊥∪∨≡×↴▸○□△◇⊕⊖⊗∠★•";

/// What a font draws for letters and digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// They are themselves.
    Latin,
    /// Those of the font Hippo.
    Greek,
    /// The signs of the font Math.
    Math,
}

impl Alphabet {
    /// The keys that do not show as themselves, each with its sign.
    pub fn signs(self) -> impl Iterator<Item = (u8, char)> {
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

/// What the printers' text fonts have above 127.
const HIGH: [(u8, char); 11] = [
    (0x9b, '–'),
    (0x9c, '—'),
    (0x9d, '-'),
    (0xb0, '¢'),
    (0xb1, '£'),
    (0xb6, '§'),
    (0xb7, '•'),
    (0xb8, '†'),
    (0xb9, '‡'),
    (0xba, '¶'),
    (0xbc, '±'),
];
const UNDERSCORE: u8 = 0xbf;

/// The character that a printer makes of a code, if it is known. Ligatures stay one character.
pub fn printed(code: u8, alphabet: Alphabet) -> Option<char> {
    let of = |(known, c): (u8, char)| (known == code).then_some(c);
    match code {
        b' '..=b'~' => Some(decode(code, true, alphabet)),
        _ if alphabet != Alphabet::Latin => None,
        UNDERSCORE => Some('_'),
        _ => GRAPHICS.into_iter().chain(HIGH).find_map(of),
    }
}
