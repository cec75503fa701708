//! The loop over groups, words and text, and the decoding of that text.
//!
//! Bytes wait in `undecoded` until a word or a brace comes, because the second byte of a CJK
//! character may be written as a plain letter.

use doc_model::{Builder, Context, Diagnostic, Limits, Place, Result, TabStop};
use doc_text::{ByteSet, CodePage, Span};

use crate::borders::BorderWord;
use crate::draft::{Content, Draft, Piece, Story};
use crate::emit::Emitter;
use crate::fields::OpenField;
use crate::flow::FlowWord;
use crate::formats::{Chars, DELETED, INSERTED, OtherScript, Position, Shape};
use crate::groups::{Ending, Group};
use crate::help::Help;
use crate::lexer::Lexer;
use crate::lists::Lists;
use crate::looks::Sheet;
use crate::picture::{Drawing, OpenPicture};
use crate::words::Word;
use crate::{REVISIONS, faults, symbols};

/// The bytes that are not plain ASCII text.
const SPECIAL: ByteSet = ByteSet::new(b"\\{}").with_range(0, 31).with_range(127, 255);
/// Groups cost no nesting, only memory, so they have a limit of their own.
const MOST_OPEN_GROUPS: usize = 100_000;

/// Where text goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sink {
    /// Into the open story.
    Text,
    /// Into `gathered`, for the end of the group to use.
    Gathered,
    /// The same, but as it is even in a symbol font.
    Verbatim,
    FontName,
    /// Each group in it is a style.
    StyleSheet,
    Colors,
    Picture,
    Nowhere,
}

/// What a group saves and restores.
#[derive(Clone, Copy)]
pub struct State {
    pub chars: Chars,
    pub other: OtherScript,
    pub shape: Shape,
    pub position: Position,
    pub link: u32,
    pub sink: Sink,
    pub fallback_length: u8,
    pub is_in_nested_row: bool,
    pub is_generated: bool,
    /// What the end of this group does. It is not inherited.
    pub ending: Ending,
    /// Where in `gathered` the text of the innermost gathering group starts.
    pub gathered_from: u32,
}

pub struct Parser<'a> {
    pub lexer: Lexer<'a>,
    pub cx: &'a mut Context,
    pub emitter: Emitter<'a>,
    pub limits: Limits,
    pub sheet: Sheet,
    pub lists: Lists,
    pub state: State,
    pub saved: Vec<State>,
    pub draft: Draft,
    pub story: Story,
    pub outer_stories: Vec<Story>,
    pub gathered: Vec<u8>,
    pub fields: Vec<OpenField>,
    pub picture: OpenPicture,
    pub drawing: Drawing,
    pub help: Help,
    pub border: BorderWord,
    pub next_tab: TabStop,
    pub parent_style: Option<u16>,
    pub is_naming_font: bool,
    pub comment_author: String,
    /// A section has ended, and whether the next starts a page is not known yet.
    pub follows_section: bool,
    /// Headers and footers that wait for the next block of the body.
    pub margins: Vec<crate::draft::Block>,
    undecoded: Vec<u8>,
    decoded: String,
    high_surrogate: u32,
    /// Bytes above 127 that are not escaped are UTF-8.
    is_utf8: bool,
    /// The switch of the revised text that is left out.
    pub unwanted: u8,
    has_told_revisions: bool,
    last_chars: (Chars, u32),
}

impl<'a> Parser<'a> {
    pub fn new(
        input: &'a [u8],
        start: usize,
        is_utf8: bool,
        out: &'a mut Builder,
        cx: &'a mut Context,
    ) -> Result<Self> {
        let told = cx.settings().encoding.as_deref().map(doc_text::encoding_for).transpose()?;
        let told = told.filter(|encoding| encoding.is_ascii_compatible()).map(CodePage::from);
        let unwanted = match cx.options().get(REVISIONS.key) {
            Some("reject") => INSERTED,
            Some("show") => 0,
            _ => DELETED,
        };
        Ok(Self {
            lexer: Lexer::new(input, start),
            limits: cx.limits(),
            emitter: Emitter::new(out, cx.limits()),
            cx,
            sheet: Sheet::new(told, unwanted == 0),
            lists: Lists::default(),
            state: State {
                chars: Chars::PLAIN,
                other: OtherScript::default(),
                shape: Shape::default(),
                position: Position::default(),
                link: 0,
                sink: Sink::Text,
                fallback_length: 1,
                is_in_nested_row: false,
                is_generated: false,
                ending: Ending::Nothing,
                gathered_from: 0,
            },
            saved: Vec::new(),
            draft: Draft::default(),
            story: Story::default(),
            outer_stories: Vec::new(),
            gathered: Vec::new(),
            fields: Vec::new(),
            picture: OpenPicture::default(),
            drawing: Drawing::default(),
            help: Help::default(),
            border: BorderWord::OfOther,
            next_tab: TabStop::default(),
            parent_style: None,
            is_naming_font: false,
            comment_author: String::new(),
            follows_section: false,
            margins: Vec::new(),
            undecoded: Vec::new(),
            decoded: String::new(),
            high_surrogate: 0,
            is_utf8,
            unwanted,
            has_told_revisions: false,
            last_chars: (Chars::PLAIN, 0),
        })
    }

    pub fn parse(mut self) -> Result<()> {
        let is_closed = self.read_document().map_err(|error| error.at(self.place()))?;
        if !is_closed {
            self.report(faults::cut_short());
        } else if self.lexer.rest().iter().any(|&byte| byte > b' ' && byte != b'}') {
            self.report(faults::after_the_end());
        }
        self.decode();
        while self.saved.len() > 1 {
            self.close_group()?;
        }
        self.end_group()?;
        self.end_body()?;
        self.emitter.finish(&mut self.sheet);
        Ok(())
    }

    /// Reads up to the brace that closes the document, and says whether there is one.
    fn read_document(&mut self) -> Result<bool> {
        while let Some(byte) = self.lexer.take() {
            match byte {
                b'\\' if self.lexer.peek().is_ascii_alphabetic() => {
                    let (word, number) = self.lexer.word();
                    if !matches!(word, Word::Unknown) {
                        self.decode();
                        self.follow(word, number)?;
                    }
                }
                b'\\' => self.control_symbol()?,
                b'{' => self.open_group()?,
                b'}' if self.saved.len() == 1 => return Ok(true),
                b'}' => self.close_group()?,
                b'\r' | b'\n' => {}
                _ => self.literal_text(byte),
            }
        }
        Ok(false)
    }

    #[inline(always)]
    fn follow(&mut self, word: Word, number: Option<i32>) -> Result<()> {
        match word {
            Word::Unknown => {}
            Word::Char(word) => self.char_word(word, number),
            Word::Paragraph(word) => self.paragraph_word(word, number),
            Word::Border(word) => self.border_word(word, number),
            Word::Row(word) => self.row_word(word, number),
            Word::Font(word) => self.font_word(word, number),
            Word::List(word) => self.lists.word(word, number),
            Word::Picture(word) => self.picture.word(word, number),
            Word::Setup(word) => self.setup_word(word, number),
            Word::Flow(word) => self.flow_word(word)?,
            Word::Group(group) => self.start(group, number)?,
            Word::Symbol(unit) => self.unicode(unit.into()),
            Word::Unicode => {
                self.lexer.skip_fallback(self.state.fallback_length);
                match number.unwrap_or(0) {
                    0x2029 => self.flow_word(FlowWord::Paragraph)?,
                    unit @ ..0 => self.unicode(u32::from(unit as u16)),
                    unit => self.unicode(unit as u32),
                }
            }
            Word::Binary => {
                let data = self.lexer.binary(number);
                if self.state.sink == Sink::Picture {
                    self.picture.push_binary(data);
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn open_group(&mut self) -> Result<()> {
        self.decode();
        if self.saved.len() >= MOST_OPEN_GROUPS {
            return Err(faults::too_many("limit.depth", MOST_OPEN_GROUPS, "open groups").into());
        }
        self.saved.push(self.state);
        self.state.ending = Ending::Nothing;
        if self.state.sink == Sink::StyleSheet {
            self.start_style();
        }
        Ok(())
    }

    #[inline]
    fn close_group(&mut self) -> Result<()> {
        self.decode();
        if !matches!(self.state.ending, Ending::Nothing) {
            self.end_group()?;
        }
        self.state = self.saved.pop().unwrap_or(self.state);
        Ok(())
    }

    /// Follows a backslash that no letter follows.
    fn control_symbol(&mut self) -> Result<()> {
        match self.lexer.take().unwrap_or(0) {
            b'\'' => match self.lexer.hex_byte() {
                Some(byte) => self.undecoded.push(byte),
                None => self.report(faults::bad_escape()),
            },
            b'{' if self.help.is_active && self.help_picture() => {}
            byte @ (b'\\' | b'{' | b'}') => self.undecoded.push(byte),
            symbol => {
                self.decode();
                match symbol {
                    b'*' => self.optional_group()?,
                    b'\r' | b'\n' => self.flow_word(FlowWord::Paragraph)?,
                    b'\t' => self.flow_word(FlowWord::Tab)?,
                    b'~' => self.unicode(0xa0),
                    b'_' => self.unicode(0x2011),
                    b'-' => self.unicode(0xad),
                    b':' => self.unicode(b':'.into()),
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// Follows `\*`: the group is skipped unless its word is known.
    fn optional_group(&mut self) -> Result<()> {
        let start = self.lexer.at;
        let opens_group = self.lexer.bytes[..start - 2].trim_ascii_end().ends_with(b"{");
        while self.lexer.peek().is_ascii_whitespace() {
            self.lexer.at += 1;
        }
        if !matches!(self.lexer.rest(), [b'\\', b'a'..=b'z' | b'A'..=b'Z', ..]) {
            return Ok(());
        }
        self.lexer.at += 1;
        match self.lexer.word() {
            (Word::Unknown | Word::Font(_), number) if opens_group => {
                self.start(Group::Skipped, number)
            }
            (word, number) => self.follow(word, number),
        }
    }

    /// Takes the text that starts with `first`.
    #[inline]
    fn literal_text(&mut self, first: u8) {
        let (bytes, start) = (self.lexer.bytes, self.lexer.at - 1);
        if self.state.sink == Sink::Picture {
            let end = memchr::memchr3(b'\\', b'{', b'}', &bytes[start..]);
            self.lexer.at = end.map_or(bytes.len(), |length| start + length);
            return self.picture.push_hex(&bytes[start..self.lexer.at]);
        }
        if first >= 128 && self.is_utf8 {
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
    fn unicode(&mut self, unit: u32) {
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
            chars.half_points =
                if other.half_points > 0 { other.half_points } else { chars.half_points };
        }
        if chars != self.last_chars.0 {
            self.last_chars = (chars, self.sheet.formats.chars.id(&chars));
        }
        self.last_chars.1
    }

    /// The text that the innermost gathering group has gathered.
    pub fn take_gathered(&mut self) -> String {
        let start = self.gathered.len().min(self.state.gathered_from as usize);
        String::from_utf8(self.gathered.split_off(start)).unwrap_or_default()
    }

    pub fn place(&self) -> Place {
        self.cx.place(self.lexer.at.saturating_sub(1))
    }

    #[cold]
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.cx.report(diagnostic.at(self.place()));
    }
}
