//! The loop over groups, words and text.
//!
//! Nothing here recurses: a group only saves the state, and says what its end is to do.

use doc_model::{Builder, Context, Diagnostic, Limits, Place, Result, TabStop};
use doc_text::CodePage;

use crate::borders::BorderWord;
use crate::draft::{Draft, Story};
use crate::emit::Emitter;
use crate::fields::OpenField;
use crate::flow::FlowWord;
use crate::formats::{Chars, DELETED, INSERTED, OtherScript, Position, Shape};
use crate::groups::{Ending, Group};
use crate::help::Help;
use crate::lexer::Lexer;
use crate::lists::Lists;
use crate::looks::Sheet;
use crate::math::Equation;
use crate::picture::{Drawing, OpenPicture};
use crate::words::Word;
use crate::{REVISIONS, faults};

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
    pub equation: Equation,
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
    pub undecoded: Vec<u8>,
    pub decoded: String,
    pub high_surrogate: u32,
    /// Whether bytes above 127 that are not escaped are UTF-8, once that is known.
    pub is_utf8: Option<bool>,
    /// The switch of the revised text that is left out.
    pub unwanted: u8,
    pub has_told_revisions: bool,
    pub last_chars: (Chars, u32),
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
            equation: Equation::default(),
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
            is_utf8: is_utf8.then_some(true),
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
                        self.limits
                            .check_nodes(self.story.pieces.len() + self.draft.pieces.len())?;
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
    pub fn follow(&mut self, word: Word, number: Option<i32>) -> Result<()> {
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
            Word::Math => self.math_word(number)?,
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
    pub fn open_group(&mut self) -> Result<()> {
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
    pub fn close_group(&mut self) -> Result<()> {
        self.decode();
        if !matches!(self.state.ending, Ending::Nothing) {
            self.end_group()?;
        }
        self.state = self.saved.pop().unwrap_or(self.state);
        Ok(())
    }

    /// Follows a backslash that no letter follows.
    pub fn control_symbol(&mut self) -> Result<()> {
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
