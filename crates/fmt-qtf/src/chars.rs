//! The format of characters: its codes, and the [`TextLook`] that it stands for.
//!
//! Most codes toggle, so what a code means depends on the format in force.

use std::hash::{Hash, Hasher};

use doc_layout::fonts;
use doc_model::{Builder, Color, Document, Family, LineStyle, Script, TextLook};
use doc_text::languages;

use crate::cursor::{Cursor, write_argument};
use crate::words::{self, ARIAL, COURIER, ENGLISH, NO_WORD, ROMAN, Words};
use crate::{color, dots, in_dots};

const BOLD: u16 = 1;
const ITALIC: u16 = 1 << 1;
const UNDERLINE: u16 = 1 << 2;
const STRIKE: u16 = 1 << 3;
const CAPITALS: u16 = 1 << 4;
const DASHED: u16 = 1 << 5;
const ROUGH: u16 = 1 << 6;
const NO_COLOR_EMOJI: u16 = 1 << 7;
const SUPERSCRIPT: u16 = 1 << 8;
const SUBSCRIPT: u16 = 1 << 9;

/// QTF has no code for this, so such text is not written.
const HIDDEN: u16 = 1 << 10;

const TOGGLES: [(u8, u16); 10] = [
    (b'*', BOLD),
    (b'/', ITALIC),
    (b'_', UNDERLINE),
    (b'-', STRIKE),
    (b'c', CAPITALS),
    (b'd', DASHED),
    (b'T', ROUGH),
    (b'M', NO_COLOR_EMOJI),
    (b'`', SUPERSCRIPT),
    (b',', SUBSCRIPT),
];

/// For each byte, the switch that it toggles.
const SWITCH_OF: [u16; 256] = {
    let mut table = [0; 256];
    let mut index = 0;
    while index < TOGGLES.len() {
        table[TOGGLES[index].0 as usize] = TOGGLES[index].1;
        index += 1;
    }
    table
};

/// The sizes, in dots, of the codes `0` to `9`.
const SIZES: [u16; 10] = [50, 67, 84, 100, 134, 167, 200, 234, 300, 400];
/// The size of `g`, which in U++ is the desktop's: nine points.
const DESKTOP_SIZE: u16 = 75;

/// A face that each machine chooses for itself, shown as Arial.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LocalFace {
    None,
    /// `G`, or `.` with a number that is not one of the three standard faces.
    Numbered(u16),
    /// `g`.
    Desktop,
    /// `S`, which outside Windows leaves the face as it was.
    Symbol,
}

/// The format of characters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Chars {
    switches: u16,
    size: u16,
    face: u32,
    local_face: LocalFace,
    ink: Color,
    paper: Color,
    pub language: u32,
}

impl Hash for Chars {
    // Every bracket hashes one, so its small fields go in as one number.
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let names = u64::from(self.face ^ self.language << 16) << 32;
        state.write_u64(names | u64::from(self.switches) << 16 | u64::from(self.size));
        (self.ink, self.paper).hash(state);
        if let LocalFace::Numbered(number) = self.local_face {
            number.hash(state);
        }
    }
}

impl Chars {
    /// The format at the start of a document.
    pub const START: Self = Self {
        switches: 0,
        size: 100,
        face: ARIAL,
        local_face: LocalFace::None,
        ink: Color::BLACK,
        paper: Color::NONE,
        language: NO_WORD,
    };

    /// Follows `code`, whose argument is at the cursor. Says whether it is a character code.
    #[inline]
    pub fn read(&mut self, code: u8, cursor: &mut Cursor<'_>, words: &mut Words) -> bool {
        match code {
            b'0'..=b'9' => self.size = SIZES[usize::from(code - b'0')],
            b'+' => self.set_size(cursor.number()),
            b'@' => self.ink = color::read(cursor),
            b'$' => self.paper = color::read(cursor),
            b'%' => self.language = read_language(cursor, words),
            b'A' => self.set_face(ARIAL),
            b'R' => self.set_face(ROMAN),
            b'C' => self.set_face(COURIER),
            b'G' => self.set_numbered_face(0),
            b'.' => self.set_numbered_face(cursor.number()),
            b'S' => self.local_face = LocalFace::Symbol,
            b'g' => {
                self.face = ARIAL;
                self.local_face = LocalFace::Desktop;
                self.size = DESKTOP_SIZE;
            }
            b'!' => self.set_face(words::read(cursor, b'!', words).max(ARIAL)),
            _ => return self.toggle(SWITCH_OF[usize::from(code)]),
        }
        true
    }

    fn toggle(&mut self, switch: u16) -> bool {
        if switch & (SUPERSCRIPT | SUBSCRIPT) != 0 {
            self.switches &= !(SUPERSCRIPT | SUBSCRIPT) | switch;
        }
        self.switches ^= switch;
        switch != 0
    }

    /// U++ takes no height to mean the desktop's.
    fn set_size(&mut self, size: i32) {
        self.size = if size == 0 { DESKTOP_SIZE } else { size.abs().min(u16::MAX.into()) as u16 };
    }

    fn set_face(&mut self, face: u32) {
        self.face = face;
        self.local_face = LocalFace::None;
    }

    fn set_numbered_face(&mut self, number: i32) {
        match number {
            1 => self.set_face(ROMAN),
            2 => self.set_face(ARIAL),
            3 => self.set_face(COURIER),
            _ => {
                self.face = ARIAL;
                self.local_face = LocalFace::Numbered(number as u16);
            }
        }
    }

    fn has(&self, switch: u16) -> bool {
        self.switches & switch != 0
    }

    /// The look, with every property set.
    pub fn look(&self, words: &Words, out: &mut Builder) -> TextLook {
        let face = &words[self.face];
        let family = match self.face {
            ARIAL => Family::Sans,
            ROMAN => Family::Serif,
            COURIER => Family::Mono,
            _ => fonts::family_of(face),
        };
        let mut look = TextLook::default();
        look.font = Some(out.font(face, family));
        look.size = Some(dots(self.size.into()));
        look.bold = Some(self.has(BOLD));
        look.italic = Some(self.has(ITALIC));
        look.underline = Some(match (self.has(DASHED), self.has(UNDERLINE)) {
            (true, _) => LineStyle::Dashed,
            (_, true) => LineStyle::Solid,
            _ => LineStyle::None,
        });
        look.strike = Some(self.has(STRIKE));
        look.small_caps = Some(self.has(CAPITALS));
        look.script = Some(match (self.has(SUPERSCRIPT), self.has(SUBSCRIPT)) {
            (true, _) => Script::Super,
            (_, true) => Script::Sub,
            _ => Script::Normal,
        });
        look.color = Some(self.ink);
        look.background = Some(self.paper);
        look.language = Some(out.name(&words[self.language]));
        look
    }

    /// Appends the codes for what [`Chars::look`] cannot say.
    pub fn write_unseen(&self, out: &mut String) {
        let hidden_line = if self.has(DASHED) { UNDERLINE } else { 0 };
        write_toggles(out, self.switches & (ROUGH | NO_COLOR_EMOJI | hidden_line));
        self.write_local_face(out);
    }

    /// Follows a look. `is_own` says that the document was read from QTF.
    pub fn dress(&mut self, look: &TextLook, document: &Document, words: &mut Words, is_own: bool) {
        if let Some(font) = look.font {
            // U++ shows a missing face as Arial, which must not happen to code.
            self.face = match (document.name(font.name), font.family) {
                (name, _) if is_own => words.id(name).max(ARIAL),
                (_, Family::Mono) => COURIER,
                ("Times" | "Times Roman" | "TimesRoman" | "serif", _) | ("", Family::Serif) => {
                    ROMAN
                }
                ("Helvetica" | "sans-serif", _) => ARIAL,
                (name, _) => words.id(name).max(ARIAL),
            };
        }
        if look.size.is_some() {
            self.set_size(in_dots(look.size));
            let nearest = SIZES.iter().find(|size| !is_own && size.abs_diff(self.size) == 1);
            self.size = nearest.copied().unwrap_or(self.size);
        }
        let is_dashed = |line| matches!(line, LineStyle::Dashed | LineStyle::Dotted);
        let switches = [
            (BOLD, look.bold),
            (ITALIC, look.italic),
            (UNDERLINE, look.underline.map(|line| line != LineStyle::None && !is_dashed(line))),
            (DASHED, look.underline.map(is_dashed)),
            (STRIKE, look.strike),
            (CAPITALS, look.small_caps.max(look.all_caps)),
            (SUPERSCRIPT, look.script.map(|script| script == Script::Super)),
            (SUBSCRIPT, look.script.map(|script| script == Script::Sub)),
            (HIDDEN, look.hidden),
        ];
        for (switch, is_on) in switches {
            if is_on.is_some_and(|is_on| is_on != self.has(switch)) {
                self.switches ^= switch;
            }
        }
        let ink =
            look.color.map(|ink| if is_own || ink != Color::NONE { ink } else { Color::BLACK });
        self.ink = ink.unwrap_or(self.ink);
        self.paper = look.background.unwrap_or(self.paper);
        if let Some(name) = look.language {
            self.language = language_of(document.name(name), words);
        }
    }

    /// Takes back what [`Chars::write_unseen`] would write.
    pub fn forget_unseen(&mut self) {
        self.switches &= !(ROUGH | NO_COLOR_EMOJI | if self.has(DASHED) { UNDERLINE } else { 0 });
        self.local_face = LocalFace::None;
    }

    /// Follows one of the codes of [`Chars::write_unseen`]. Says whether it is one.
    pub fn read_unseen(&mut self, code: u8, cursor: &mut Cursor<'_>, words: &mut Words) -> bool {
        let size = self.size;
        let is_known = self.read(code, cursor, words);
        self.size = size;
        is_known
    }

    pub fn is_hidden(&self) -> bool {
        self.has(HIDDEN)
    }

    /// Appends the codes that make this format of `old`. They may end in a number.
    pub fn write(&self, old: &Self, words: &Words, out: &mut String) {
        let mut toggled = self.switches ^ old.switches;
        if self.has(SUPERSCRIPT | SUBSCRIPT) {
            toggled &= self.switches | !(SUPERSCRIPT | SUBSCRIPT);
        }
        write_toggles(out, toggled);
        let mut size = old.size;
        if (self.face, self.local_face) != (old.face, old.local_face) {
            match (self.local_face, self.face) {
                (LocalFace::Numbered(_), _) => {}
                (LocalFace::Desktop, _) => size = DESKTOP_SIZE,
                (_, ARIAL) => out.push('A'),
                (_, ROMAN) => out.push('R'),
                (_, COURIER) => out.push('C'),
                (_, face) => {
                    out.push('!');
                    write_argument(out, &words[face], '!');
                }
            }
            self.write_local_face(out);
        }
        color::write(out, '@', self.ink, old.ink);
        color::write(out, '$', self.paper, old.paper);
        match self.language {
            same if same == old.language => {}
            NO_WORD => out.push_str("%-"),
            ENGLISH => out.push_str("%%"),
            language => out.extend(["%", &words[language].to_ascii_uppercase()]),
        }
        match SIZES.iter().position(|&standard| standard == self.size) {
            _ if self.size == size => {}
            Some(digit) => {
                // After a colour's digit, it would seem to be a part of that.
                out.extend(out.ends_with(|c: char| c.is_ascii_digit()).then_some(';'));
                out.push(char::from(b'0' + digit as u8));
            }
            None => out.extend(["+", &self.size.to_string()]),
        }
    }

    fn write_local_face(&self, out: &mut String) {
        match self.local_face {
            LocalFace::None => {}
            LocalFace::Numbered(0) => out.push('G'),
            LocalFace::Numbered(number) => out.push_str(&format!(".{number};")),
            LocalFace::Desktop => out.push('g'),
            LocalFace::Symbol => out.push('S'),
        }
    }
}

fn write_toggles(out: &mut String, switches: u16) {
    let toggled = TOGGLES.iter().filter(|(_, switch)| switches & switch != 0);
    out.extend(toggled.map(|&(code, _)| char::from(code)));
}

/// `EN-US` as the tag `en-US`. What is not a language is none.
fn read_language(cursor: &mut Cursor<'_>, words: &mut Words) -> u32 {
    if cursor.eat(b'%') {
        return ENGLISH;
    }
    if cursor.eat(b'-') {
        return NO_WORD;
    }
    let length = cursor.rest().iter().take(5).take_while(|&&byte| byte > b' ').count();
    let code = &cursor.rest()[..length];
    cursor.at += length;
    let mut tag = match *code {
        [a, b, b'-', c, d] if [a, b, c, d].iter().all(u8::is_ascii_alphabetic) => {
            [a, b, b'-', c, d]
        }
        _ => return NO_WORD,
    };
    tag[..2].make_ascii_lowercase();
    tag[3..].make_ascii_uppercase();
    words.id(str::from_utf8(&tag).unwrap_or_default())
}

/// A BCP 47 tag as one of the form `ll-CC`, which is all that QTF holds.
pub fn language_of(tag: &str, words: &mut Words) -> u32 {
    let full = match tag.as_bytes() {
        [_, _, b'-', _, _] => tag.to_owned(),
        _ => match (languages::with_region(tag), tag.split('-').next()) {
            (Some(full), _) => full.to_owned(),
            (None, Some(language)) if language.len() == 2 => format!("{language}-{language}"),
            _ => return NO_WORD,
        },
    };
    read_language(&mut Cursor::on(&full), words)
}
