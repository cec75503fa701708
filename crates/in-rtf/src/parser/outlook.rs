//! Reads a mail that Outlook has stored as RTF, from the HTML that lies inside it.
//!
//! The tags are in `\htmltag` groups, and the words between them. What `\htmlrtf` switches on is
//! only a rough copy for readers that know no HTML. [MS-OXRTFEX] describes this.

use doc_model::Result;
use doc_text::Mapping;
use memchr::memmem;

use super::Parser;
use crate::formatting::character::{CharFormat, CharWord};
use crate::story::FlowWord;
use crate::syntax::destination::Destination;
use crate::syntax::groups::Sink;
use crate::syntax::words::Word;

/// The sink of markup, which no font changes.
const MARKUP: Sink = Sink::Verbatim;
/// The sink of the words between tags.
const WORDS: Sink = Sink::Gathered;

/// Whether the document that starts `rtf` holds HTML. It says so before its first group.
pub fn holds_html(rtf: &[u8]) -> bool {
    let header = rtf.split(|&byte| byte == b'{').nth(1).unwrap_or_default();
    memmem::find(header, br"\fromhtml1").is_some() && memmem::find(rtf, br"\htmltag").is_some()
}

/// The HTML found so far.
#[derive(Default)]
pub struct Html {
    pub text: String,
    /// Where in the RTF each piece of `text` came from.
    pub origins: Vec<Mapping>,
}

impl Parser<'_> {
    /// Takes the HTML out of the document.
    pub fn extract_html(mut self) -> Result<Html> {
        let mut html = Html::default();
        self.groups.state.sink = WORDS;
        let is_closed = self.read_html(&mut html).map_err(|error| error.at(self.input.place()))?;
        if !is_closed {
            self.input.report(crate::faults::cut_short());
        }
        Ok(html)
    }

    /// Reads up to the brace that closes the document, and says whether there is one.
    fn read_html(&mut self, html: &mut Html) -> Result<bool> {
        let mut text_start = self.input.lexer.offset();
        loop {
            let byte = self.input.lexer.take();
            let is_word = byte == Some(b'\\') && self.input.lexer.peek().is_ascii_alphabetic();
            // Whatever may change the sink ends the text that went to it.
            if is_word || matches!(byte, None | Some(b'{' | b'}')) {
                self.move_text(html, text_start);
            }
            match byte {
                None => return Ok(false),
                Some(b'}') if self.groups.depth() == 1 => return Ok(true),
                Some(b'}') => self.close_group()?,
                Some(b'{') => self.open_group()?,
                Some(b'\\') if is_word => self.html_word()?,
                Some(b'\\') if self.input.lexer.peek() == b'*' => self.optional_html_group(),
                Some(byte) => {
                    match byte {
                        b'\\' if matches!(self.input.lexer.peek(), b'\r' | b'\n') => {
                            self.decode();
                            self.put(b"\n");
                        }
                        b'\\' => self.control_symbol()?,
                        b'\r' | b'\n' => {}
                        _ => self.literal_text(byte),
                    }
                    continue;
                }
            }
            text_start = self.input.lexer.offset();
        }
    }

    /// Moves the text that has gathered since the offset `start` to `html`.
    fn move_text(&mut self, html: &mut Html, start: usize) {
        self.decode();
        if matches!(self.groups.state.sink, MARKUP | WORDS) && self.groups.has_gathered() {
            html.origins.push(Mapping { in_text: html.text.len(), in_source: start });
            let text = self.groups.take_gathered();
            match self.groups.state.sink {
                WORDS => html.text += &text.replace('<', "&lt;"),
                _ => html.text += &text,
            }
        }
    }

    fn optional_html_group(&mut self) {
        self.input.lexer.take();
        if self.input.lexer.rest().trim_ascii_start().starts_with(br"\htmltag") {
            self.input.lexer.skip_whitespace();
            self.groups.state.sink = MARKUP;
            // Markup is in the document's code page, whatever the font of the words around it.
            self.groups.state.chars = CharFormat::PLAIN;
        } else {
            self.skip_group();
        }
    }

    /// Follows the words that bear on the text, and ignores those of looks and layout.
    fn html_word(&mut self) -> Result<()> {
        let is_switch = self.input.lexer.rest().starts_with(b"htmlrtf");
        let (word, number) = self.input.lexer.word();
        match word {
            _ if is_switch && matches!(self.groups.state.sink, WORDS | Sink::Nowhere) => {
                self.groups.state.sink = if number == Some(0) { WORDS } else { Sink::Nowhere };
            }
            Word::Flow(FlowWord::Paragraph | FlowWord::Line) => self.put(b"\n"),
            Word::Flow(FlowWord::Tab) => self.put(b"\t"),
            Word::Destination(
                Destination::Field | Destination::FieldResult | Destination::Transparent,
            ) => {}
            Word::Destination(Destination::Fonts)
            | Word::Char(CharWord::Font | CharWord::Plain | CharWord::FallbackLength)
            | Word::Font(_)
            | Word::Color(_)
            | Word::Setup(_)
            | Word::Symbol(_)
            | Word::Unicode
            | Word::Binary => self.control_word(word, number)?,
            Word::Destination(_) => self.skip_group(),
            _ => {}
        }
        Ok(())
    }
}
