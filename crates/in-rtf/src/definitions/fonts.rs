//! The font table. A font decides how the bytes set in it are decoded.

use std::cell::OnceCell;

use doc_layout::fonts::family_of;
use doc_model::Family;
use doc_text::CodePage;
use rustc_hash::FxHashMap;

use crate::text::symbols::Glyphs;

/// The numbers of `\fcharset`, with their code pages.
#[rustfmt::skip]
const CHARSETS: [(i32, u32); 22] = [
    (0, 1252), (77, 10000), (78, 932), (79, 949), (80, 936), (81, 950), (89, 10007), (128, 932),
    (129, 949), (134, 936), (136, 950), (161, 1253), (162, 1254), (163, 1258), (177, 1255),
    (178, 1256), (186, 1257), (204, 1251), (222, 874), (238, 1250), (254, 437), (255, 850),
];
/// Far more than any system allows. Every look repeats the name.
const MAX_NAME_BYTES: usize = 255;
const SYMBOL_CHARSET: i32 = 2;
/// What Windows adds to a font's name to name a charset of it.
const CHARSET_SUFFIXES: [&str; 8] =
    [" CE", " Cyr", " Greek", " Tur", " Baltic", " (Hebrew)", " (Arabic)", " (Vietnamese)"];

#[derive(Clone, Copy)]
pub enum FontWord {
    Charset,
    CodePage,
    Family(Family),
    Pitch,
}

#[derive(Default)]
pub struct Font {
    name: String,
    stated_family: Family,
    family: OnceCell<Family>,
    is_fixed_pitch: bool,
    charset: Option<i32>,
    /// `None` is the document's.
    page: Option<CodePage>,
    has_own_page: bool,
    glyphs: Option<Glyphs>,
}

impl Font {
    #[inline]
    pub fn page(&self) -> Option<CodePage> {
        self.page
    }

    #[inline]
    pub fn glyphs(&self) -> Option<Glyphs> {
        self.glyphs
    }

    /// The name, without a charset.
    pub fn face(&self) -> &str {
        let name = self.name.trim();
        let is_regional = self.charset.is_some_and(|charset| charset > SYMBOL_CHARSET);
        let plain = || CHARSET_SUFFIXES.iter().find_map(|suffix| name.strip_suffix(suffix));
        is_regional.then(plain).flatten().unwrap_or(name)
    }

    /// Fixed pitch marks code, so it goes by the name: CJK text fonts claim it too.
    pub fn family(&self) -> Family {
        *self.family.get_or_init(|| self.find_family())
    }

    fn find_family(&self) -> Family {
        match (family_of(self.face()), self.stated_family) {
            (Family::Unknown, Family::Mono) => {
                let is_cjk = self.page.is_some_and(|page| !page.is_single_byte());
                let name = self.name.to_ascii_lowercase();
                let has_cjk_name = !name.is_ascii()
                    || ["mincho", "gothic", "ming", "sun", "hei", "song", "kai", "che"]
                        .iter()
                        .any(|part| name.contains(part));
                let is_code = self.is_fixed_pitch && !is_cjk && !has_cjk_name;
                if is_code { Family::Mono } else { Family::Unknown }
            }
            (Family::Unknown, stated) => stated,
            (named, _) => named,
        }
    }
}

/// What the font table says of a font.
#[derive(PartialEq, Eq, Hash)]
struct Definition {
    name: String,
    family: Family,
    is_fixed_pitch: bool,
    charset: Option<i32>,
    page: Option<CodePage>,
}

pub struct Fonts {
    /// The first stands in where the default font is not defined.
    fonts: Vec<Font>,
    by_number: FxHashMap<i32, u32>,
    /// Documents that are pasted together define the same fonts again.
    by_definition: FxHashMap<Definition, u32>,
    /// The number of the font that is being defined.
    last_number: i32,
    is_defining: bool,
    default_number: i32,
    default: u32,
}

impl Default for Fonts {
    fn default() -> Self {
        let first = Font { name: "Times New Roman".to_owned(), ..Font::default() };
        Self {
            fonts: vec![first],
            by_number: FxHashMap::default(),
            by_definition: FxHashMap::default(),
            last_number: 0,
            is_defining: false,
            default_number: 0,
            default: 0,
        }
    }
}

impl Fonts {
    /// The index of the font with this number; 0 for the default and for one that is not defined.
    #[inline]
    pub fn index(&self, number: i32) -> u32 {
        self.by_number.get(&number).copied().filter(|&index| index != self.default).unwrap_or(0)
    }

    #[inline]
    pub fn get(&self, index: u32) -> &Font {
        &self.fonts[if index == 0 { self.default } else { index } as usize]
    }

    pub fn len(&self) -> usize {
        self.fonts.len()
    }

    pub fn set_default(&mut self, number: i32) {
        self.default_number = number;
        self.default = self.by_number.get(&number).copied().unwrap_or(0);
    }

    /// The font that is being defined.
    pub fn last(&self) -> &Font {
        &self.fonts[self.fonts.len() - 1]
    }

    /// Handles `\f` in the font table.
    pub fn start_font(&mut self, number: i32) {
        self.fonts.push(Font::default());
        self.last_number = number;
        self.is_defining = true;
    }

    pub fn apply(&mut self, word: FontWord, number: Option<i32>) {
        let Some(font) = self.fonts.last_mut().filter(|_| self.is_defining) else { return };
        let value = number.unwrap_or(0);
        match word {
            FontWord::Family(family) => font.stated_family = family,
            FontWord::Pitch => font.is_fixed_pitch = value == 1,
            FontWord::CodePage => {
                if let Some(page) = CodePage::numbered(value as u32) {
                    font.page = Some(page);
                    font.has_own_page = true;
                }
            }
            FontWord::Charset => {
                font.charset = Some(value);
                if !font.has_own_page {
                    let known = CHARSETS.iter().find(|&&(charset, _)| charset == value);
                    font.page = known.and_then(|&(_, page)| CodePage::numbered(page));
                }
            }
        }
    }

    /// Ends the font that is being defined, if there is one. `name` is the text since its `\f`.
    pub fn end_font(&mut self, mut name: String) {
        let Some(font) = self.fonts.last_mut().filter(|_| self.is_defining) else { return };
        let end = name.bytes().position(|byte| byte == b';').unwrap_or(name.len());
        name.truncate(name.floor_char_boundary(end.min(MAX_NAME_BYTES)));
        if name.bytes().any(|byte| byte < b' ') {
            name.retain(|c| c >= ' ');
        }
        font.name = name;
        font.glyphs = Glyphs::of(font.name.trim(), font.charset == Some(SYMBOL_CHARSET));
        self.is_defining = false;
        self.merge_last();
    }

    /// Gives its number to the font that was just defined, or to an earlier one that is the same.
    /// Until now no text can have used it, so it is safe to take away.
    fn merge_last(&mut self) {
        let last = self.fonts.len() as u32 - 1;
        let font = self.last();
        let definition = Definition {
            name: font.name.clone(),
            family: font.stated_family,
            is_fixed_pitch: font.is_fixed_pitch,
            charset: font.charset,
            page: font.page,
        };
        let first = *self.by_definition.entry(definition).or_insert(last);
        if first != last {
            self.fonts.pop();
        }
        self.by_number.insert(self.last_number, first);
        self.set_default(self.default_number);
    }
}
