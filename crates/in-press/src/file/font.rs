//! The font directory, which gives a meaning to each pair of a font set and a number.

use doc_alto::bytes::Cursor;
use doc_alto::charset::{Alphabet, printed};
use doc_alto::fonts::{self, Typeface};
use doc_model::Family;
use rustc_hash::FxHashMap;

use super::widths::{self, Widths};

const MICAS_PER_POINT: f64 = 2540.0 / 72.0;
const ENTRY_WORDS: u16 = 16;
/// Faces from this one up are TeX's design sizes.
const FIRST_TEX_FACE: u8 = 18;
/// How the names of the fonts start that hold arrowheads and pieces of lines, not letters.
const DRAWING_FAMILIES: [&str; 7] =
    ["GATES", "TEMPLATE", "ARROWS", "NEWVEC", "HNEWVEC", "VNEWVEC", "SNEWVEC"];

#[derive(Clone, Copy, Debug)]
pub struct Font {
    pub typeface: Typeface,
    /// In micas.
    pub size: i32,
    pub is_bold: bool,
    pub is_italic: bool,
    /// Anticlockwise, in degrees.
    pub rotation: f64,
    pub is_for_drawing: bool,
    widths: &'static Widths,
}

impl Font {
    fn new(family: &[u8], face: u8, size: i16, rotation: u16) -> Self {
        let face = if face < FIRST_TEX_FACE { face } else { 0 };
        let is_bold = face % 6 / 2 == 1;
        let is_italic = face % 2 == 1;
        let typeface = fonts::typeface(family).unwrap_or(fonts::SERIF);
        let upper = family.to_ascii_uppercase();
        // A negative size is in micas.
        let micas = if size < 0 { -f64::from(size) } else { f64::from(size) * MICAS_PER_POINT };
        Self {
            typeface,
            size: (micas.round() as i32).clamp(1, i16::MAX.into()),
            is_bold,
            is_italic,
            rotation: f64::from(rotation) / 60.0 % 360.0,
            is_for_drawing: DRAWING_FAMILIES.iter().any(|name| upper.starts_with(name.as_bytes())),
            widths: widths::of(typeface.family, is_bold, is_italic),
        }
    }

    pub fn is_rotated(&self) -> bool {
        self.rotation != 0.0
    }

    pub fn is_mono(&self) -> bool {
        self.typeface.family == Family::Mono
    }

    pub fn own_blank(&self) -> i16 {
        let thousandths = if self.is_mono() { self.widths[0].into() } else { widths::BLANK };
        (self.size * thousandths / 1000) as i16
    }

    /// About how far `codes` advance, of which there are at most a few hundred.
    #[inline]
    pub fn width(&self, codes: &[u8], blank: i16) -> i32 {
        let mut thousandths = 0;
        let mut blanks = 0;
        for &code in codes {
            let is_blank = code == b' ';
            thousandths += if is_blank { 0 } else { i64::from(self.widths[usize::from(code)]) };
            blanks += i64::from(is_blank);
        }
        (thousandths * i64::from(self.size) / 1000 + blanks * i64::from(blank)) as i32
    }

    /// What to add after each letter of [`Font::typeface`] to make it as wide as this, in micas.
    pub fn letter_spacing(&self) -> i32 {
        widths::letter_spacing(self.typeface.family, self.is_bold, self.is_italic) * self.size
            / 1000
    }

    /// Appends the characters of `codes`, and says how many are not known.
    #[inline]
    pub fn push_text(&self, out: &mut String, codes: &[u8]) -> usize {
        let alphabet = self.typeface.alphabet;
        let is_itself = |code: &u8| matches!(code, b' '..=b']' | b'`'..=b'~');
        if alphabet == Alphabet::Latin && codes.iter().fold(true, |all, code| all & is_itself(code))
        {
            out.push_str(str::from_utf8(codes).unwrap_or_default());
            return 0;
        }
        let mut unknown = 0;
        for &code in codes {
            match (code, printed(code, alphabet)) {
                (0 | b'\n' | b'\x0c' | b'\r', _) => {}
                (b'\t', _) => out.push(' '),
                // A search for a word must find it.
                (_, Some(ligature @ 'ﬀ'..='ﬄ')) => {
                    out.push_str(
                        ["ff", "fi", "fl", "ffi", "ffl"][ligature as usize - 'ﬀ' as usize],
                    );
                }
                (_, Some(c)) => out.push(c),
                (_, None) => {
                    out.push(char::REPLACEMENT_CHARACTER);
                    unknown += 1;
                }
            }
        }
        unknown
    }
}

#[derive(Debug)]
pub struct Fonts {
    /// The first stands for any that the directory lacks. No two are alike.
    all: Vec<Font>,
    /// Positions in `all` by set and number.
    positions: FxHashMap<[u8; 2], u16>,
    has_padded_name: bool,
    has_ten_points: bool,
    has_thirteen_points: bool,
}

impl Fonts {
    pub fn parse(part: &[u8]) -> Self {
        let mut fonts = Self {
            all: vec![Font::new(b"", 0, 10, 0)],
            positions: FxHashMap::default(),
            has_padded_name: false,
            has_ten_points: false,
            has_thirteen_points: false,
        };
        let mut known = FxHashMap::default();
        let mut cursor = Cursor::new(part, 0);
        while let Some(words) = cursor.u16().filter(|&words| words > 0)
            && let Some(entry) = cursor.take(2 * usize::from(words - 1))
        {
            // An entry of another length draws one character as an outline.
            if words == ENTRY_WORDS {
                fonts.add(entry, &mut known);
            }
        }
        fonts
    }

    fn add<'a>(&mut self, entry: &'a [u8], known: &mut FxHashMap<&'a [u8], u16>) -> Option<()> {
        let mut cursor = Cursor::new(entry, 0);
        let key = [cursor.u8()?, cursor.u8().filter(|&number| number < 16)?];
        let _range_of_codes = cursor.u16()?;
        let description = cursor.rest();
        let family = cursor.string_field(20)?;
        let face = cursor.u8()?;
        let _first_code = cursor.u8()?;
        let size = cursor.i16()?;
        let rotation = cursor.u16()?;
        self.has_padded_name |= family.contains(&0);
        self.has_ten_points |= size == 10;
        self.has_thirteen_points |= size == 13;
        // Entries that share a number each have a range of codes. The first serves for all.
        self.positions.entry(key).or_insert_with(|| {
            *known.entry(description).or_insert_with(|| {
                self.all.push(Font::new(family, face, size, rotation));
                (self.all.len() - 1) as u16
            })
        });
        Some(())
    }

    /// Where CR and LF were exchanged, names of ten letters and type of ten points have thirteen.
    pub fn faults(&self) -> usize {
        usize::from(self.has_padded_name)
            + usize::from(self.has_thirteen_points && !self.has_ten_points)
    }

    pub fn position(&self, set: u8, number: u8) -> u16 {
        self.positions.get(&[set, number]).copied().unwrap_or(0)
    }

    pub fn all(&self) -> &[Font] {
        &self.all
    }
}

impl std::ops::Index<u16> for Fonts {
    type Output = Font;

    #[inline]
    fn index(&self, position: u16) -> &Font {
        &self.all[usize::from(position)]
    }
}
