//! The loop over groups, words and text, which hands each to the part that it concerns.
//!
//! The parts own their state and do not know the parser. Only the files of this folder connect
//! them. Nothing here recurses: a group only saves the state, and says what its end is to do.

mod destinations;
mod flow;
mod objects;
pub mod outlook;
mod text;

use doc_model::{Builder, Context, Limits, Result};
use doc_text::CodePage;

use crate::definitions::Definitions;
use crate::definitions::lists::Lists;
use crate::emit::Emitter;
use crate::formatting::borders::BorderFormatter;
use crate::formatting::character::{self, CharWord};
use crate::formatting::paragraph::ParagraphFormatter;
use crate::objects::drawing::Drawings;
use crate::objects::fields::Fields;
use crate::objects::images::Images;
use crate::objects::math::Equation;
use crate::objects::picture::OpenPicture;
use crate::story::{FlowWord, Stories};
use crate::syntax::Input;
use crate::syntax::groups::{Groups, Sink};
use crate::syntax::words::Word;
use crate::text::decoder::Decoder;
use crate::text::revisions::Revisions;
use crate::winhelp::WinHelp;
use crate::{REVISIONS, faults};

const PARAGRAPH_SEPARATOR: i32 = 0x2029;

pub struct Parser<'a> {
    input: Input<'a>,
    limits: Limits,
    groups: Groups,
    decoder: Decoder,
    revisions: Revisions,
    definitions: Definitions,
    lists: Lists,
    paragraphs: ParagraphFormatter,
    borders: BorderFormatter,
    stories: Stories,
    fields: Fields,
    picture: OpenPicture,
    images: Images,
    drawings: Drawings,
    equation: Equation,
    winhelp: WinHelp,
    /// Of the comment that comes next.
    comment_author: String,
    emitter: Emitter<'a>,
}

impl<'a> Parser<'a> {
    pub fn new(
        bytes: &'a [u8],
        start: usize,
        is_utf8: bool,
        out: &'a mut Builder,
        cx: &'a mut Context,
    ) -> Result<Self> {
        let encoding = cx.settings().encoding.as_deref().map(doc_text::encoding_for).transpose()?;
        let forced_page =
            encoding.filter(|encoding| encoding.is_ascii_compatible()).map(CodePage::from);
        let revisions = Revisions::new(cx.options().get(REVISIONS.key));
        let limits = cx.limits();
        Ok(Self {
            input: Input::new(bytes, start, cx),
            limits,
            groups: Groups::default(),
            decoder: Decoder::new(is_utf8),
            definitions: Definitions::new(forced_page, revisions.are_shown()),
            revisions,
            lists: Lists::default(),
            paragraphs: ParagraphFormatter::default(),
            borders: BorderFormatter::default(),
            stories: Stories::new(limits),
            fields: Fields::default(),
            picture: OpenPicture::default(),
            images: Images::default(),
            drawings: Drawings::default(),
            equation: Equation::default(),
            winhelp: WinHelp::default(),
            comment_author: String::new(),
            emitter: Emitter::new(out, limits),
        })
    }

    pub fn parse(mut self) -> Result<()> {
        let is_closed = self.read_document().map_err(|error| error.at(self.input.place()))?;
        if !is_closed {
            self.input.report(faults::cut_short());
        } else if self.input.lexer.rest().iter().any(|&byte| byte > b' ' && byte != b'}') {
            self.input.report(faults::after_the_end());
        }
        self.decode();
        while self.groups.depth() > 1 {
            self.close_group()?;
        }
        self.end_destination()?;
        self.end_last_paragraph()?;
        self.emit_body()?;
        self.emitter.finish(&mut self.definitions);
        Ok(())
    }

    /// Reads up to the brace that closes the document, and says whether there is one.
    fn read_document(&mut self) -> Result<bool> {
        while let Some(byte) = self.input.lexer.take() {
            match byte {
                b'\\' if self.input.lexer.peek().is_ascii_alphabetic() => {
                    let (word, number) = self.input.lexer.word();
                    if !matches!(word, Word::Unknown) {
                        self.decode();
                        self.control_word(word, number)?;
                        self.limits.check_nodes(self.stories.piece_count())?;
                    }
                }
                b'\\' => self.control_symbol()?,
                b'{' => self.open_group()?,
                b'}' if self.groups.depth() == 1 => return Ok(true),
                b'}' => self.close_group()?,
                b'\r' | b'\n' => {}
                _ => self.literal_text(byte),
            }
        }
        Ok(false)
    }

    /// Most of a file is control words, so this and the formatters are inlined into the loop.
    #[inline(always)]
    fn control_word(&mut self, word: Word, number: Option<i32>) -> Result<()> {
        let state = &mut self.groups.state;
        let definitions = &mut self.definitions;
        match word {
            Word::Unknown => {}
            Word::Char(CharWord::Font) if state.sink == Sink::FontName => {
                self.end_font();
                self.definitions.fonts.start_font(number.unwrap_or(0));
            }
            Word::Char(word) => character::apply(word, number, state, definitions),
            Word::Paragraph(word) => self.paragraphs.apply(word, number, state, definitions),
            Word::Border(word) => {
                let row = self.stories.row_layout(state.is_in_nested_row);
                self.borders.apply(word, number, &mut state.paragraph, row, definitions);
            }
            Word::Row(word) => {
                let row = self.stories.row_layout(state.is_in_nested_row);
                row.apply(word, number, &definitions.colors);
            }
            Word::Font(word) => definitions.fonts.apply(word, number),
            Word::Color(word) => definitions.colors.apply(word, number),
            Word::List(word) => self.lists.apply(word, number),
            Word::Picture(word) => self.picture.apply(word, number),
            Word::Setup(word) => {
                definitions.setup.apply(word, number, &mut definitions.fonts, &mut self.input);
            }
            Word::Flow(word) => self.flow_word(word)?,
            Word::Math => self.math_word(number)?,
            Word::Destination(destination) => self.start_destination(destination, number)?,
            Word::Symbol(unit) => self.unicode(unit.into()),
            Word::Unicode => {
                self.input.lexer.skip_fallback(state.fallback_length);
                match number.unwrap_or(0) {
                    PARAGRAPH_SEPARATOR => self.flow_word(FlowWord::Paragraph)?,
                    // The number is a signed 16-bit one, so units from 0x8000 are negative.
                    unit @ ..0 => self.unicode(u32::from(unit as u16)),
                    unit => self.unicode(unit as u32),
                }
            }
            Word::Binary => {
                let data = self.input.lexer.binary(number);
                if state.sink == Sink::Picture {
                    self.picture.push_binary(data);
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn open_group(&mut self) -> Result<()> {
        self.decode();
        self.groups.open()?;
        if self.groups.state.sink == Sink::StyleSheet {
            self.start_style();
        }
        Ok(())
    }

    #[inline]
    fn close_group(&mut self) -> Result<()> {
        self.decode();
        if self.groups.has_ending() {
            self.end_destination()?;
        }
        self.groups.close();
        Ok(())
    }

    /// Handles a backslash that no letter follows.
    fn control_symbol(&mut self) -> Result<()> {
        match self.input.lexer.take().unwrap_or(0) {
            b'\'' => match self.input.lexer.hex_byte() {
                Some(byte) => self.decoder.push(byte),
                None => self.input.report(faults::bad_escape()),
            },
            b'{' if self.winhelp.is_active() && self.read_help_picture() => {}
            byte @ (b'\\' | b'{' | b'}') => self.decoder.push(byte),
            symbol => {
                self.decode();
                match symbol {
                    b'*' => self.optional_destination()?,
                    b'\r' | b'\n' => self.flow_word(FlowWord::Paragraph)?,
                    b'\t' => self.flow_word(FlowWord::Tab)?,
                    b'~' => self.unicode(0xa0),   // no-break space
                    b'_' => self.unicode(0x2011), // no-break hyphen
                    b'-' => self.unicode(0xad),   // soft hyphen
                    b':' => self.unicode(b':'.into()),
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// Handles `\*`: the group is skipped unless its word is known.
    fn optional_destination(&mut self) -> Result<()> {
        let lexer = &mut self.input.lexer;
        let opens_group = lexer.symbol_opens_group();
        lexer.skip_whitespace();
        if !matches!(lexer.rest(), [b'\\', b'a'..=b'z' | b'A'..=b'Z', ..]) {
            return Ok(());
        }
        lexer.advance(1);
        match lexer.word() {
            (Word::Unknown | Word::Font(_) | Word::Color(_), _) if opens_group => {
                self.skip_group();
                Ok(())
            }
            (word, number) => self.control_word(word, number),
        }
    }
}
