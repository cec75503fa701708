//! The font table and the colour table. A font decides how the bytes set in it are decoded.

use std::cell::OnceCell;

use doc_layout::fonts::family_of;
use doc_model::{Color, Family};
use doc_text::CodePage;
use rustc_hash::FxHashMap;

use crate::parser::Parser;
use crate::symbols::Glyphs;

/// The numbers of `\fcharset`, with their code pages.
#[rustfmt::skip]
const CHARSETS: [(i32, u32); 21] = [
    (0, 1252), (77, 10000), (78, 932), (79, 949), (80, 936), (81, 950), (89, 10007), (128, 932),
    (129, 949), (134, 936), (136, 950), (161, 1253), (162, 1254), (163, 1258), (177, 1255),
    (178, 1256), (186, 1257), (204, 1251), (222, 874), (238, 1250), (254, 437),
];
/// Far more than any system allows. Every look repeats the name.
const MOST_NAME_BYTES: usize = 255;
const SYMBOL_CHARSET: i32 = 2;
const OEM_CHARSET: i32 = 255;
/// What Windows adds to a font's name to name a charset of it.
const CHARSET_SUFFIXES: [&str; 8] =
    [" CE", " Cyr", " Greek", " Tur", " Baltic", " (Hebrew)", " (Arabic)", " (Vietnamese)"];

#[derive(Clone, Copy)]
pub enum FontWord {
    Charset,
    CodePage,
    Family(Family),
    Pitch,
    /// Red, green or blue.
    Component(u8),
}

#[derive(Default)]
pub struct Font {
    name: String,
    stated_family: Family,
    family: OnceCell<Family>,
    is_fixed_pitch: bool,
    charset: Option<i32>,
    /// `None` is the document's.
    pub page: Option<CodePage>,
    has_own_page: bool,
    pub glyphs: Option<Glyphs>,
}

impl Font {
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

/// A font's name, stated family, pitch, charset and code page.
type Definition = (String, Family, bool, Option<i32>, Option<CodePage>);

pub struct Fonts {
    /// The first stands in where the default font is not defined.
    fonts: Vec<Font>,
    by_number: FxHashMap<i32, u32>,
    /// Documents that are pasted together define the same fonts again.
    by_definition: FxHashMap<Definition, u32>,
    /// The number of the font that is being defined.
    last_number: i32,
    default_number: i32,
    default: u32,
}

impl Default for Fonts {
    fn default() -> Self {
        let first = Font { name: "Times New Roman".to_owned(), ..Font::default() };
        let (by_number, by_definition) = Default::default();
        Self {
            fonts: vec![first],
            by_number,
            by_definition,
            last_number: 0,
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
    pub fn last(&mut self) -> &mut Font {
        let last = self.fonts.len() - 1;
        &mut self.fonts[last]
    }

    /// Gives its number to the font that was just defined, or to an earlier one that is the same.
    /// Until now no text can have used it, so it is safe to take away.
    fn merge_last(&mut self) {
        let (last, font) = (self.fonts.len() as u32 - 1, self.last());
        let definition =
            (font.name.clone(), font.stated_family, font.is_fixed_pitch, font.charset, font.page);
        let first = *self.by_definition.entry(definition).or_insert(last);
        if first != last {
            self.fonts.pop();
        }
        self.by_number.insert(self.last_number, first);
        self.set_default(self.default_number);
    }
}

#[derive(Default)]
pub struct Colors {
    entries: Vec<Color>,
    next: Option<[u8; 3]>,
}

impl Colors {
    /// An entry without components, or past the end, is automatic.
    #[inline]
    pub fn get(&self, index: i32) -> Color {
        self.entries.get(index as usize).copied().unwrap_or(Color::NONE)
    }

    /// As a background, 0 is none even where that entry is a colour.
    pub fn fill(&self, index: i32) -> Color {
        if index == 0 { Color::NONE } else { self.get(index) }
    }

    /// Follows `;`.
    pub fn end_entry(&mut self) {
        let color = self.next.take().map(|[red, green, blue]| Color::rgb(red, green, blue));
        self.entries.push(color.unwrap_or(Color::NONE));
    }
}

impl Parser<'_> {
    /// Follows `\f` in the font table.
    pub fn start_font(&mut self, number: i32) {
        self.end_font();
        let fonts = &mut self.sheet.fonts;

        fonts.fonts.push(Font::default());
        fonts.last_number = number;
        self.is_naming_font = true;
    }

    /// Takes the text gathered since `\f` as the font's name.
    pub fn end_font(&mut self) {
        let mut name = self.take_gathered();
        if std::mem::take(&mut self.is_naming_font) {
            let font = self.sheet.fonts.last();
            let end = name.bytes().position(|byte| byte == b';').unwrap_or(name.len());
            name.truncate(name.floor_char_boundary(end.min(MOST_NAME_BYTES)));
            if name.bytes().any(|byte| byte < b' ') {
                name.retain(|c| c >= ' ');
            }
            font.name = name;
            font.glyphs = Glyphs::of(font.name.trim(), font.charset == Some(SYMBOL_CHARSET));
            self.sheet.fonts.merge_last();
        }
    }

    pub fn font_word(&mut self, word: FontWord, number: Option<i32>) {
        let value = number.unwrap_or(0);
        let font = self.sheet.fonts.last();
        match word {
            FontWord::Component(at) => {
                self.sheet.colors.next.get_or_insert_default()[usize::from(at)] = value as u8;
            }
            _ if !self.is_naming_font => {}
            FontWord::Family(family) => font.stated_family = family,
            FontWord::Pitch => font.is_fixed_pitch = value == 1,
            FontWord::CodePage => {
                if let Some(page) = CodePage::numbered(value as u32) {
                    (font.page, font.has_own_page) = (Some(page), true);
                }
            }
            FontWord::Charset => {
                font.charset = Some(value);
                let known = CHARSETS.iter().find(|entry| entry.0 == value).map(|entry| entry.1);
                if !font.has_own_page {
                    let number = known.or((value == OEM_CHARSET).then_some(850));
                    font.page = number.and_then(CodePage::numbered);
                }
            }
        }
    }
}
