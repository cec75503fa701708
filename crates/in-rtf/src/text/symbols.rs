//! Symbol fonts, whose bytes are glyph numbers. Word also writes a glyph as `\u` of U+F000 plus
//! its number.

/// Adobe's Symbol, from 0x20 and from 0xA0.
const SYMBOL_LOW: &str = " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟ\
    ΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼";
const SYMBOL_HIGH: &str = "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉\
    ∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪ ⟩∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭";

/// The Wingdings that documents use: bullets, arrows, boxes, ticks and faces.
#[rustfmt::skip]
const WINGDINGS: [(u8, char); 38] = [
    (0x22, '✂'), (0x28, '☎'), (0x2a, '✉'), (0x3f, '✍'), (0x45, '☜'), (0x46, '☞'), (0x4a, '☺'),
    (0x4b, '😐'), (0x4c, '☹'), (0x6c, '●'), (0x6d, '❍'), (0x6e, '■'), (0x6f, '□'), (0x70, '◻'),
    (0x71, '❑'), (0x72, '❒'), (0x73, '⬧'), (0x75, '◆'), (0x76, '❖'), (0x77, '⬥'), (0x9f, '•'),
    (0xa1, '○'), (0xa7, '▪'), (0xa8, '☐'), (0xab, '★'), (0xd8, '➢'), (0xdf, '←'), (0xe0, '→'),
    (0xe1, '↑'), (0xe2, '↓'), (0xe7, '⬅'), (0xe8, '➔'), (0xef, '⇦'), (0xf0, '⇨'), (0xfb, '✗'),
    (0xfc, '✓'), (0xfd, '☒'), (0xfe, '☑'),
];

const PRIVATE_USE: u32 = 0xf000;

/// The set of glyphs that a symbol font has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Glyphs {
    Symbol,
    Wingdings,
    Other,
}

impl Glyphs {
    /// The glyphs of the font called `name`, if it is a symbol font.
    pub fn of(name: &str, has_symbol_charset: bool) -> Option<Self> {
        let is = |known: &str| name.eq_ignore_ascii_case(known);
        if is("Symbol") || is("SymbolMT") {
            Some(Self::Symbol)
        } else if is("Wingdings") {
            Some(Self::Wingdings)
        } else if is("OpenSymbol") || is("StarSymbol") {
            // These have the symbol charset, but their text is Unicode.
            None
        } else {
            has_symbol_charset.then_some(Self::Other)
        }
    }

    /// The character that glyph `number` shows. One that we do not know is left to the font.
    pub fn character(self, number: u8) -> char {
        let known = match (self, number) {
            (_, ..=b' ') => Some(char::from(number)),
            (Self::Symbol, ..0xa0) => SYMBOL_LOW.chars().nth(usize::from(number - 0x20)),
            (Self::Symbol, _) => SYMBOL_HIGH.chars().nth(usize::from(number - 0xa0)),
            (Self::Wingdings, _) => {
                WINGDINGS.iter().find_map(|&(glyph, c)| (glyph == number).then_some(c))
            }
            (Self::Other, _) => None,
        };
        known.or(char::from_u32(PRIVATE_USE + u32::from(number))).unwrap_or(' ')
    }
}

/// The glyph number that a private-use character stands for.
pub fn glyph_number(c: char) -> Option<u8> {
    u8::try_from(u32::from(c).checked_sub(PRIVATE_USE)?).ok()
}

/// A list's bullet, which was read before its font was known.
pub fn bullet(text: &str, glyphs: Option<Glyphs>) -> String {
    let shown = |c: char| {
        let c = match (glyphs, glyph_number(c).or(u8::try_from(c).ok())) {
            (Some(glyphs), Some(number)) => glyphs.character(number),
            _ => c,
        };
        if glyph_number(c).is_some() { '•' } else { c }
    };
    // Word's second bullet is a letter o in Courier.
    if text == "o" && glyphs.is_none() {
        "◦".to_owned()
    } else {
        text.chars().map(shown).collect()
    }
}
