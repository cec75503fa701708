//! The Xerox Character Code Standard. A code has 16 bits: a character set, and a place in it.

use doc_alto::charset::{Alphabet, printed};
use doc_alto::fonts::typeface;
use encoding_rs::EUC_JP;

/// Rows of consecutive codes: the first, and the characters. A blank stands for a code that has none.
const ROWS: [(u16, &str); 14] = [
    (0x00a0, "\u{a0}¡¢£$¥ § ‘“«←↑→↓°±²³×µ¶·÷’”»¼½¾¿"),
    (0x00c1, "`´ˆ˜¯˘˙¨ ˚¸_˝˛ˇ―¹®©™♪      ⅛⅜⅝⅞"),
    (0x00e0, "ΩÆĐªĦȷĲĿŁØŒºÞŦŊŉĸæđðħıĳŀłøœßþŧŋ"),
    (0x213e, "‐"),
    (0x215d, "−"),
    (0x2162, "≠  ≤≥∞∴"),
    (0x2641, "ΑΒ ΓΔΕϚϜΖΗΘΙΚΛΜΝΞΟΠϞΡΣ ΤΥΦΧΨΩ"),
    (0x2661, "αβϐγδεϛϝζηθικλμνξοπϟρσςτυφχψω"),
    (0xef21, "\u{a0}\u{2011}\u{ad}–—‒'„‟‹›\u{2002}\u{2003}\u{2007}\u{2009}†‡⟨⟩☜☞⊢⊣⊨   ↖↘↗↙"),
    (0xef40, "℅‰≪≫≮≯∣∤∥∦∈∉∋⇐⇔⇒⇌⇆↔⇝  ∩∪⊇⊆⊃⊂"),
    (0xef61, "∅⊕⊖⊗⊘•∘ℏℓ¬¦∠   ⊥∝≡  ∫∮≃≅≈∑∏√∓"),
    (0xefb4, "∃∀∧∨ ∇∂"),
    (0xefcf, "✓"),
    (0xf021, "ﬀﬃﬄﬁﬂ"),
];

/// The combining forms of the accents from code C1 on.
const ACCENTS: [char; 15] = [
    '\u{300}', '\u{301}', '\u{302}', '\u{303}', '\u{304}', '\u{306}', '\u{307}', '\u{308}',
    '\u{308}', '\u{30a}', '\u{327}', '\u{332}', '\u{30b}', '\u{328}', '\u{30c}',
];

/// How a font shows the codes of set 0.
#[derive(Clone, Copy, Debug)]
pub struct Encoding {
    pub alphabet: Alphabet,
    /// The font came from the Alto, and has its control codes and its codes above 127.
    is_alto: bool,
    /// `_` and `^` are arrows, and the codes of those arrows are `_` and `^`.
    has_arrows: bool,
}

impl Encoding {
    pub fn of(family: &[u8], is_medley_code: bool) -> Self {
        let alphabet = typeface(family).map_or(Alphabet::Latin, |known| known.alphabet);
        let is_alto = alphabet != Alphabet::Latin
            || [&b"TIMESROMAN"[..], b"HELVETICA", b"GACHA"]
                .iter()
                .any(|&name| family.starts_with(name));
        Self { alphabet, is_alto, has_arrows: is_alto || is_medley_code }
    }

    pub fn decode(self, code: u16) -> Option<char> {
        let [set, place] = code.to_be_bytes();
        match (set, place) {
            (0, b'_' | b'^') if !self.has_arrows => Some(place.into()),
            (0, 0xac) if self.has_arrows => Some('_'),
            (0, 0xad) if self.has_arrows => Some('^'),
            (0, b' '..=b'~') => printed(place, self.alphabet),
            (0, _) if self.is_alto => printed(place, self.alphabet).or_else(|| from_rows(code)),
            _ => from_rows(code).or_else(|| japanese(set, place)),
        }
    }

    /// The combining form of an accent, which comes before its letter in a file.
    pub fn accent(self, code: u16) -> Option<char> {
        ACCENTS.get(usize::from(code.checked_sub(0xc1)?)).copied().filter(|_| !self.is_alto)
    }
}

fn from_rows(code: u16) -> Option<char> {
    let (first, row) = ROWS.iter().rfind(|(first, _)| *first <= code)?;
    row.chars().nth(usize::from(code - first)).filter(|&c| c != ' ')
}

/// The sets of punctuation, kana, Cyrillic and kanji are those of JIS X 0208.
fn japanese(set: u8, place: u8) -> Option<char> {
    if !matches!((set, place), (0x21 | 0x22 | 0x24 | 0x25 | 0x27 | 0x30..=0x74, 0x21..=0x7e)) {
        return None;
    }
    let bytes = [set | 0x80, place | 0x80];
    EUC_JP.decode_without_bom_handling_and_without_replacement(&bytes)?.chars().next()
}
