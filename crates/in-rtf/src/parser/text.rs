//! Sends text where the open group wants it.

use doc_text::{ByteSet, Span};

use super::Parser;
use crate::faults;
use crate::story::draft::{Content, Piece};
use crate::syntax::groups::Sink;

/// The bytes that are not plain ASCII text.
const SPECIAL: ByteSet = ByteSet::new(b"\\{}").with_range(0, 31).with_range(127, 255);
/// What Word keeps for a line break.
const VERTICAL_TAB: u8 = 0x0b;

impl Parser<'_> {
    /// Takes the text that starts with `first`, which the lexer has just passed.
    #[inline]
    pub(super) fn literal_text(&mut self, first: u8) {
        if self.groups.state.sink == Sink::Picture {
            self.picture.push_hex(self.input.lexer.finish_data());
            return;
        }
        if !first.is_ascii() && self.decoder.is_utf8(&self.definitions.setup, &mut self.input) {
            let text = self.input.lexer.finish_non_ascii();
            self.decode();
            self.put(String::from_utf8_lossy(text).as_bytes());
            return;
        }
        let text = self.input.lexer.finish_text(&SPECIAL);
        let is_symbolic =
            self.definitions.fonts.get(self.groups.state.chars.font).glyphs().is_some();
        if SPECIAL.has(first) || self.decoder.has_pending() || is_symbolic {
            self.decoder.extend(text);
        } else {
            // ASCII is the same in every code page, so it needs no decoding.
            self.put(text);
        }
    }

    /// Decodes the pending bytes, and sends them on.
    #[inline(always)]
    pub(super) fn decode(&mut self) {
        if self.decoder.has_pending() {
            self.decode_pending();
        }
    }

    fn decode_pending(&mut self) {
        let text = self.decoder.decode(&self.groups.state, &self.definitions);
        if self.groups.state.sink == Sink::Text && text.contains(char::REPLACEMENT_CHARACTER) {
            self.input.report(faults::bad_bytes());
        }
        self.put_with_controls(text.as_bytes());
        self.decoder.recycle(text);
    }

    /// Takes one UTF-16 code unit.
    pub(super) fn unicode(&mut self, unit: u32) {
        let font = self.definitions.fonts.get(self.groups.state.chars.font);
        if let Some(c) = self.decoder.decode_unit(unit, font) {
            self.put_with_controls(c.encode_utf8(&mut [0; 4]).as_bytes());
        }
    }

    /// Like `put`, for text that may hold tabs and line ends.
    fn put_with_controls(&mut self, mut text: &[u8]) {
        while self.groups.state.sink == Sink::Text
            && let Some(at) = text.iter().position(u8::is_ascii_control)
        {
            self.put(&text[..at]);
            match text[at] {
                b'\t' => self.add(Content::Tab),
                b'\r' if text.get(at + 1) == Some(&b'\n') => {}
                b'\n' | b'\r' | VERTICAL_TAB => self.add(Content::LineBreak),
                _ => {}
            }
            text = &text[at + 1..];
        }
        self.put(text);
    }

    /// Sends UTF-8 to the sink.
    #[inline]
    pub(super) fn put(&mut self, text: &[u8]) {
        match self.groups.state.sink {
            Sink::Text => self.put_in_story(text),
            Sink::Gathered | Sink::Verbatim | Sink::FontName => self.groups.push_gathered(text),
            Sink::Colors => self.definitions.colors.push_text(text),
            Sink::StyleSheet | Sink::Picture | Sink::Nowhere => {}
        }
    }

    #[inline]
    fn put_in_story(&mut self, text: &[u8]) {
        if text.is_empty() || self.is_dropped_revision() {
            return;
        }
        let chars = self.chars_id();
        let place = || self.input.place_before(text.len());
        self.stories.push_text(text, chars, self.groups.state.link, place);
    }

    /// Adds something other than text to the open paragraph.
    pub(super) fn add(&mut self, content: Content) {
        if !self.is_dropped_revision() {
            let chars = self.chars_id();
            let link = self.groups.state.link;
            self.stories.push_piece(Piece { content, chars, link, place: self.input.place() });
        }
    }

    /// Adds a piece that carries `text`, unless that is empty.
    pub(super) fn add_named(&mut self, content: fn(Span) -> Content, text: &str) {
        if !text.is_empty() {
            let span = self.stories.store_text(text);
            self.add(content(span));
        }
    }

    /// Adds a piece in the format of the text around the group that is ending.
    pub(super) fn add_in_outer_format(&mut self, content: Content) {
        let outer = self.groups.outer().copied().unwrap_or(self.groups.state);
        let inner = std::mem::replace(&mut self.groups.state, outer);
        self.add(content);
        self.groups.state = inner;
    }

    /// Whether what comes now is a tracked change that is to be left out.
    #[inline]
    pub(super) fn is_dropped_revision(&mut self) -> bool {
        self.revisions.drops(&self.groups.state.chars, &mut self.input)
    }

    /// The number of the character format in force.
    #[inline]
    pub(super) fn chars_id(&mut self) -> u32 {
        let state = &self.groups.state;
        let chars = state.associated.applied_to(state.chars, &self.definitions.fonts);
        self.definitions.formats.chars_id(chars)
    }
}
