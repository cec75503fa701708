//! The loop over text and commands, which gathers runs into paragraphs.
//!
//! Brackets do not nest with paragraphs or tables: they only save and restore the format in force.

use doc_model::{Diagnostic, Field, Place, Result, Running};
use doc_text::{ByteSet, CodePage, Span};

use super::draft::{Block, Content, Draft, Margin, Paragraph, ParagraphFormat, Piece};
use super::emit::Emitter;
use super::faults;
use super::picture::Object;
use super::styles::Styles;
use super::tables::OpenTable;
use crate::charset::Decoder;
use crate::cursor::{Cursor, is_control_or_high};
use crate::object::Header;

/// The bytes that are not plain ASCII text.
const SPECIAL: ByteSet = ByteSet::new(b"[]&_`\\{}:|+-^@$").with_range(0, 31).with_range(128, 255);
/// The byte on both sides of text in which nothing is a command.
const RAW: u8 = 1;

/// The format in force.
#[derive(Clone, Copy)]
pub struct State {
    pub chars: u32,
    /// Its `chars` are those of the last bracket that set something for the paragraph.
    pub paragraph: ParagraphFormat,
    pub link: Span,
    pub label: Span,
    pub page: CodePage,
}

pub struct Parser<'a, 'e, 'b> {
    pub cursor: Cursor<'a>,
    pub emitter: &'e mut Emitter<'b>,
    /// In a header or footer, its place, which stands for every place in it.
    pub outer_place: Option<Place>,
    pub state: State,
    pub saved: Vec<State>,
    /// The state at the last character or `[`, which a paragraph without `&` takes. It is kept only
    /// once a `]` has put another in force.
    pub last: Option<State>,
    pub styles: Styles,
    pub tables: Vec<OpenTable>,
    pub draft: Draft,
    /// Headers and footers that go before the block.
    pub margins: Vec<Margin>,
    /// A table has just ended, so an empty paragraph here is none.
    pub follows_table: bool,
    /// The next paragraph or table starts a page.
    pub breaks_page: bool,
    /// Where in the draft's text the current run starts.
    run_start: usize,
    run_offset: usize,
    first_piece: usize,
    previous_label: Span,
}

impl<'a, 'e, 'b> Parser<'a, 'e, 'b> {
    pub fn new(cursor: Cursor<'a>, emitter: &'e mut Emitter<'b>, outer: Option<Place>) -> Self {
        let state = State {
            chars: 0,
            paragraph: ParagraphFormat::default(),
            link: Span::default(),
            label: Span::default(),
            page: cursor.decoder.page,
        };
        Self {
            run_offset: cursor.at,
            cursor,
            emitter,
            outer_place: outer,
            state,
            saved: Vec::new(),
            last: None,
            styles: Styles::default(),
            tables: Vec::new(),
            draft: Draft::default(),
            margins: Vec::new(),
            follows_table: false,
            breaks_page: false,
            run_start: 0,
            first_piece: 0,
            previous_label: Span::default(),
        }
    }

    /// Reads to the end, and gives what was learnt of the encoding.
    pub fn parse(mut self) -> Result<Decoder> {
        loop {
            if !SPECIAL.has(self.cursor.peek()) {
                self.cursor.copy_text(&mut self.draft.text, may_be_special);
            }
            let Some(byte) = self.cursor.take() else { break };
            match byte {
                b'[' => self.open_bracket()?,
                b']' => self.close_bracket(),
                b'&' => {
                    self.end_paragraph_here()?;
                    self.skip_trailing_blanks();
                }
                b'_' => self.draft.text.push('\u{a0}'),
                b'`' | b'\\' => self.cursor.push_literal(&mut self.draft.text),
                RAW => self.raw_text()?,
                b'\r' => _ = self.cursor.eat(b'\n'),
                0..32 => {}
                128.. => {
                    self.cursor.at -= 1;
                    self.cursor.push_literal(&mut self.draft.text);
                }
                _ => self.pair(byte)?,
            }
        }
        self.close_tables()?;
        // The end of the text is an empty paragraph only to an editor's caret.
        let label = self.last.unwrap_or(self.state).label;
        let is_labelled = !label.is_empty() && label != self.previous_label;
        if self.has_content() || is_labelled {
            self.end_paragraph()?;
        }
        self.emit_margins()?;
        self.report_arguments();
        Ok(self.cursor.decoder)
    }

    /// Follows the command of two bytes that starts with `first`, or takes that as text.
    fn pair(&mut self, first: u8) -> Result<()> {
        let start = self.cursor.at - 1;
        let second = self.cursor.peek();
        self.cursor.at += 1;
        match &[first, second] {
            b"-|" => self.add(Content::Tab),
            b"{{" => self.open_table()?,
            b"++" => self.toggle_legacy_table()?,
            b"}}" | b"::" | b"||" | b"--" => self.table_command(first)?,
            b"@@" => self.object(start)?,
            b"@$" => self.code_point(),
            b"{:" => self.field(start),
            b"$$" => self.define_style()?,
            b"^H" => self.read_margin(Running::HEADER, true),
            b"^F" => self.read_margin(Running::FOOTER, true),
            b"^^" => {
                if self.has_content() {
                    self.end_paragraph()?;
                }
                self.breaks_page = true;
            }
            _ => {
                self.cursor.at -= 1;
                self.draft.text.push(char::from(first));
            }
        }
        Ok(())
    }

    /// Passes blanks that an editor left at the end of a line, between two paragraphs.
    #[inline]
    pub fn skip_trailing_blanks(&mut self) {
        if self.cursor.peek() == b' ' && !self.has_content() {
            let start = self.cursor.at;
            self.cursor.take_while(|byte| byte == b' ');
            if !matches!(self.cursor.peek(), b'\r' | b'\n') {
                self.cursor.at = start;
            }
        }
    }

    fn raw_text(&mut self) -> Result<()> {
        loop {
            self.cursor.copy_until(&mut self.draft.text, is_control_or_high);
            if self.cursor.peek() >= 128 {
                let start = self.cursor.at;
                let bytes = self.cursor.take_while(|byte| byte >= 128);
                self.cursor.decoder.push(&mut self.draft.text, bytes, start);
                continue;
            }
            match self.cursor.take() {
                None | Some(RAW) => return Ok(()),
                Some(b'\t') => self.add(Content::Tab),
                Some(b'\r') if self.cursor.peek() == b'\n' => {}
                Some(b'\r' | b'\n') => self.end_paragraph_here()?,
                Some(_) => {}
            }
        }
    }

    fn code_point(&mut self) {
        let unit = |cursor: &mut Cursor<'_>| {
            let digits = str::from_utf8(cursor.take_while(|byte| byte.is_ascii_hexdigit()));
            cursor.eat(b';');
            match digits.unwrap_or_default() {
                "" => 0,
                digits => u32::from_str_radix(digits, 16).unwrap_or(u32::MAX),
            }
        };
        let mut value = unit(&mut self.cursor);
        if (0xd800..0xdc00).contains(&value) && self.cursor.rest().starts_with(b"@$") {
            let before = self.cursor.at;
            self.cursor.at += 2;
            match unit(&mut self.cursor) {
                low @ 0xdc00..0xe000 => value = 0x10000 + ((value & 0x3ff) << 10 | low & 0x3ff),
                _ => self.cursor.at = before,
            }
        }
        if value >= 32 {
            let c = char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER);
            self.draft.text.push(c);
        }
    }

    fn field(&mut self, start: usize) {
        let kind = self.cursor.text(b':');
        let parameter = self.cursor.text(b':');
        self.cursor.eat(b'}');
        match (kind.as_str(), parameter.as_str()) {
            ("VALUE", "PAGENUMBER") => self.add(Content::Field(Field::PageNumber)),
            ("VALUE", "PAGECOUNT") => self.add(Content::Field(Field::PageCount)),
            _ => self.add_object(Object::field(&kind, &parameter, self.place(start))),
        }
    }

    fn object(&mut self, start: usize) -> Result<()> {
        if self.cursor.eat(b'#') {
            self.cursor.take_while(|byte| byte.is_ascii_digit());
            self.cursor.eat(b';');
            self.report(faults::memory_address(), start);
        } else if let Some(header) = Header::read(&mut self.cursor) {
            let data = header.read_data(&mut self.cursor);
            let place = self.place(start);
            let object = Object::new(&header, data, place, self.emitter)?;
            self.add_object(object);
        } else {
            self.cursor.at = start + 2;
            self.keep_as_text("qtf.bad-object", "is not followed by a type and a size");
        }
        Ok(())
    }

    fn add_object(&mut self, object: Object) {
        self.add(Content::Object(self.draft.objects.len() as u32));
        self.draft.objects.push(object);
    }

    /// Takes the pair that was just read as text, with a warning.
    pub fn keep_as_text(&mut self, code: &'static str, cause: &str) {
        let start = self.cursor.at - 2;
        let pair = self.cursor.ascii(start..self.cursor.at);
        self.draft.text.push_str(pair);
        self.report(faults::misplaced(code, pair, cause), start);
    }

    pub fn read_margin(&mut self, running: Running, is_global: bool) {
        let start = self.cursor.at;
        let qtf = self.cursor.embedded_qtf();
        match self.outer_place {
            None => self.margins.push(Margin { running, is_global, qtf, place: self.place(start) }),
            Some(_) => self.report(faults::nested_running(), start),
        }
    }

    /// Reads a header and a footer that hold from the next page on.
    pub fn read_new_margins(&mut self) {
        self.read_margin(Running::HEADER, false);
        self.read_margin(Running::FOOTER, false);
        self.breaks_page |= self.emitter.has_blocks;
    }

    fn emit_margins(&mut self) -> Result<()> {
        for margin in std::mem::take(&mut self.margins) {
            self.emitter.open_running(&margin);
            let cursor = Cursor::new(&margin.qtf, self.cursor.decoder);
            let had_blocks = self.emitter.has_blocks;
            Parser::new(cursor, self.emitter, Some(margin.place)).parse()?;
            self.emitter.has_blocks = had_blocks;
            self.emitter.out.close();
        }
        Ok(())
    }

    /// Ends the run of text, before the format changes or something else comes.
    #[inline(always)]
    pub fn end_run(&mut self) {
        let end = self.draft.text.len();
        if end > self.run_start {
            self.push_piece(Content::Text(Span::new(self.run_start, end)));
            self.run_start = end;
        }
        self.start_run();
    }

    /// Notes that the next run starts at the cursor.
    #[inline(always)]
    pub fn start_run(&mut self) {
        self.run_offset = self.cursor.at;
    }

    pub fn add(&mut self, content: Content) {
        self.end_run();
        self.push_piece(content);
    }

    #[inline(always)]
    fn push_piece(&mut self, content: Content) {
        let State { chars, link, .. } = self.state;
        let place = self.place(self.run_offset);
        self.draft.pieces.push(Piece { content, chars, link, place });
        self.last = None;
    }

    /// Whether the current paragraph has anything in it.
    pub fn has_content(&self) -> bool {
        self.draft.text.len() > self.run_start || self.draft.pieces.len() > self.first_piece
    }

    /// Ends the paragraph in the format that is in force.
    #[inline]
    fn end_paragraph_here(&mut self) -> Result<()> {
        self.end_run();
        let format = ParagraphFormat { chars: self.state.chars, ..self.state.paragraph };
        self.add_paragraph(format, self.state.label)
    }

    /// Ends the paragraph in the format of its last character or `[`.
    pub fn end_paragraph(&mut self) -> Result<()> {
        self.end_run();
        let State { mut paragraph, label, chars, .. } = self.last.unwrap_or(self.state);
        if !self.has_content() {
            paragraph.chars = chars;
        }
        self.add_paragraph(paragraph, label)
    }

    #[inline]
    fn add_paragraph(&mut self, mut paragraph: ParagraphFormat, label: Span) -> Result<()> {
        self.last = None;
        let pieces = Span::new(self.first_piece, self.draft.pieces.len());
        let place = self.draft.pieces.get(self.first_piece).map(|piece| piece.place);
        let place = place.unwrap_or(self.place(self.cursor.at.saturating_sub(1)));
        if std::mem::take(&mut self.follows_table) && pieces.is_empty() {
            return Ok(());
        }
        if std::mem::take(&mut self.breaks_page) {
            paragraph.shape = self.with_page_break(paragraph.shape);
        }
        paragraph.style = paragraph.style.or(self.styles.default_id());
        self.previous_label = label;
        self.add_block(Block::Paragraph(Paragraph { pieces, format: paragraph, label, place }))
    }

    /// Puts a block into the open cell, or else into the document.
    #[inline]
    pub fn add_block(&mut self, block: Block) -> Result<()> {
        if let Some(table) = self.tables.last_mut() {
            table.add(block);
        } else {
            if !self.margins.is_empty() {
                self.emit_margins()?;
            }
            self.emitter.emit(&block, &self.draft)?;
            self.draft.text.clear();
            self.draft.pieces.clear();
            self.draft.objects.clear();
        }
        self.run_start = self.draft.text.len();
        self.first_piece = self.draft.pieces.len();
        Ok(())
    }

    /// Reports what the cursor has met since the last call.
    #[inline(always)]
    pub fn report_arguments(&mut self) {
        if self.cursor.missing_number.is_some() || self.cursor.endless_text.is_some() {
            self.report_argument_faults();
        }
    }

    #[cold]
    fn report_argument_faults(&mut self) {
        if let Some(offset) = self.cursor.missing_number.take() {
            self.report(faults::missing_number(), offset);
        }
        if let Some(offset) = self.cursor.endless_text.take() {
            self.report(faults::endless_argument(), offset);
        }
    }

    #[inline]
    pub fn place(&self, offset: usize) -> Place {
        self.outer_place.unwrap_or(self.emitter.cx.place(offset))
    }

    #[cold]
    pub fn report(&mut self, diagnostic: Diagnostic, offset: usize) {
        self.emitter.cx.report(diagnostic.at(self.place(offset)));
    }
}

/// [`SPECIAL`] and two more, as comparisons that can test sixteen bytes at once.
#[inline(always)]
fn may_be_special(byte: u8) -> bool {
    let is_letter = (byte | 0x20).wrapping_sub(b'a') < 26;
    let is_low = byte.wrapping_sub(b' ') < 32;
    // Setting that bit makes `&` of `$`.
    let is_low_command = (byte | 2 == b'&') | (byte == b'+') | (byte == b'-') | (byte == b':');
    !(is_letter | is_low) | is_low_command
}
