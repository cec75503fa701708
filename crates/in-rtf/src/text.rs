//! Decodes text and sends it where the open group wants it.
//!
//! Bytes wait in `undecoded` until a word or a brace comes, because the second byte of a CJK
//! character may be written as a plain letter.

use doc_text::{ByteSet, CodePage, Span};

use crate::draft::{Content, Piece};
use crate::formats::{DELETED, INSERTED};
use crate::parser::{Parser, Sink};
use crate::{faults, symbols};

/// The bytes that are not plain ASCII text.
const SPECIAL: ByteSet = ByteSet::new(b"\\{}").with_range(0, 31).with_range(127, 255);

impl Parser<'_> {
    /// Takes the text that starts with `first`.
    #[inline]
    pub fn literal_text(&mut self, first: u8) {
        let (bytes, start) = (self.lexer.bytes, self.lexer.at - 1);
        if self.state.sink == Sink::Picture {
            let end = memchr::memchr3(b'\\', b'{', b'}', &bytes[start..]);
            self.lexer.at = end.map_or(bytes.len(), |length| start + length);
            return self.picture.push_hex(&bytes[start..self.lexer.at]);
        }
        if first >= 128 && self.is_utf8() {
            self.lexer.at += self.lexer.rest().iter().take_while(|byte| !byte.is_ascii()).count();
            self.decode();
            return self.put(String::from_utf8_lossy(&bytes[start..self.lexer.at]).as_bytes());
        }
        self.lexer.at = SPECIAL.find(bytes, start + 1);
        let text = &bytes[start..self.lexer.at];
        let is_symbolic = self.sheet.fonts.get(self.state.chars.font).glyphs.is_some();
        if SPECIAL.has(first) || !self.undecoded.is_empty() || is_symbolic {
            self.undecoded.extend_from_slice(text);
        } else {
            self.put(text);
        }
    }

    /// Scripts and text editors put UTF-8 into RTF as it is.
    #[cold]
    fn is_utf8(&mut self) -> bool {
        if let Some(known) = self.is_utf8 {
            return known;
        }
        let is_utf8 = !self.sheet.setup.is_told
            && self.sheet.setup.code_page.is_single_byte()
            && doc_text::is_utf8(self.lexer.bytes);
        if is_utf8 {
            self.report(faults::raw_utf8());
        }
        *self.is_utf8.insert(is_utf8)
    }

    /// Decodes the bytes that wait.
    #[inline(always)]
    pub fn decode(&mut self) {
        if !self.undecoded.is_empty() {
            self.decode_waiting();
        }
    }

    fn decode_waiting(&mut self) {
        let mut text = std::mem::take(&mut self.decoded);
        let fonts = &mut self.sheet.fonts;
        let other =
            self.state.other.font.map(|number| fonts.index(number)).filter(|&index| {
                fonts.get(index).page.is_some_and(|page| page != CodePage::WESTERN)
            });
        let font = match self.state.sink {
            Sink::FontName => fonts.last(),
            _ => fonts.get(other.unwrap_or(self.state.chars.font)),
        };
        let setup = &self.sheet.setup;
        // Text that the user calls Cyrillic usually sits in a font that claims to be Western.
        let own_page = font.page.filter(|&page| !setup.is_told || page != CodePage::WESTERN);
        match font.glyphs.filter(|_| matches!(self.state.sink, Sink::Text | Sink::Gathered)) {
            Some(glyphs) => text.extend(self.undecoded.iter().map(|&byte| glyphs.character(byte))),
            None => own_page.unwrap_or(setup.code_page).push(&mut text, &self.undecoded),
        }
        self.undecoded.clear();
        if self.state.sink == Sink::Text && text.contains(char::REPLACEMENT_CHARACTER) {
            self.report(faults::bad_bytes());
        }
        self.put_with_controls(text.as_bytes());
        text.clear();
        self.decoded = text;
    }

    /// Takes one UTF-16 unit.
    pub fn unicode(&mut self, unit: u32) {
        let value = match (std::mem::take(&mut self.high_surrogate), unit) {
            (_, 0xd800..0xdc00) => return self.high_surrogate = unit,
            (high @ 1.., 0xdc00..0xe000) => 0x10000 + ((high & 0x3ff) << 10 | unit & 0x3ff),
            (_, 0x2028) => b'\n'.into(),
            _ => unit,
        };
        let mut c = char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER);
        if let Some(number) = symbols::glyph_number(c)
            && let Some(glyphs) = self.sheet.fonts.get(self.state.chars.font).glyphs
        {
            c = glyphs.character(number);
        }
        self.put_with_controls(c.encode_utf8(&mut [0; 4]).as_bytes());
    }

    fn put_with_controls(&mut self, mut text: &[u8]) {
        while self.state.sink == Sink::Text
            && let Some(at) = text.iter().position(u8::is_ascii_control)
        {
            self.put(&text[..at]);
            match text[at] {
                b'\t' => self.add(Content::Tab),
                b'\r' if text.get(at + 1) == Some(&b'\n') => {}
                b'\n' | b'\r' | 0x0b => self.add(Content::LineBreak),
                _ => {}
            }
            text = &text[at + 1..];
        }
        self.put(text);
    }

    /// Sends UTF-8 to the sink.
    #[inline]
    pub fn put(&mut self, text: &[u8]) {
        match self.state.sink {
            Sink::Text => self.put_in_story(text),
            Sink::Gathered | Sink::Verbatim | Sink::FontName => {
                self.gathered.extend_from_slice(text)
            }
            Sink::Colors => {
                text.iter()
                    .filter(|&&byte| byte == b';')
                    .for_each(|_| self.sheet.colors.end_entry());
            }
            Sink::StyleSheet | Sink::Picture | Sink::Nowhere => {}
        }
    }

    #[inline]
    fn put_in_story(&mut self, text: &[u8]) {
        if text.is_empty() || self.is_unwanted() {
            return;
        }
        let (chars, link, start) = (self.chars_id(), self.state.link, self.draft.text.len());
        self.draft.text.extend_from_slice(text);
        let end = self.draft.text.len();
        if let Some(last) = self.story.pieces.last_mut()
            && let Content::Text(span) = &mut last.content
            && (last.chars, last.link, span.range().end) == (chars, link, start)
        {
            *span = Span::new(span.range().start, end);
        } else {
            let place = self.cx.place(self.lexer.at.saturating_sub(text.len()));
            let content = Content::Text(Span::new(start, end));
            self.story.pieces.push(Piece { content, chars, link, place });
        }
    }

    /// Adds something other than text to the open paragraph.
    pub fn add(&mut self, content: Content) {
        if !self.is_unwanted() {
            let (chars, link, place) = (self.chars_id(), self.state.link, self.place());
            self.story.pieces.push(Piece { content, chars, link, place });
        }
    }

    /// Whether what comes now is a tracked change that is to be left out.
    #[inline]
    pub fn is_unwanted(&mut self) -> bool {
        if !self.state.chars.has(DELETED | INSERTED) || self.unwanted == 0 {
            return false;
        }
        if !std::mem::replace(&mut self.has_told_revisions, true) {
            self.report(faults::revisions(self.unwanted == DELETED));
        }
        self.state.chars.has(self.unwanted)
    }

    /// The number of the format in force.
    #[inline]
    pub fn chars_id(&mut self) -> u32 {
        let (mut chars, other) = (self.state.chars, &self.state.other);
        if other.is_right_to_left {
            chars.switches |= other.switches;
            chars.font = other.font.map_or(chars.font, |number| self.sheet.fonts.index(number));
            chars.half_points =
                if other.half_points > 0 { other.half_points } else { chars.half_points };
        }
        if chars != self.last_chars.0 {
            self.last_chars = (chars, self.sheet.formats.chars.id(&chars));
        }
        self.last_chars.1
    }
}
