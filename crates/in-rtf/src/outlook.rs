//! Reads a mail that Outlook has stored as RTF, from the HTML that lies inside it.
//!
//! The tags are in `\htmltag` groups, and the words between them. What `\htmlrtf` switches on is
//! only a rough copy for readers that know no HTML. [MS-OXRTFEX] describes this.

use doc_model::Result;
use memchr::memmem;

use crate::flow::FlowWord;
use crate::formats::{CharWord, Chars};
use crate::groups::Group;
use crate::parser::{Parser, Sink};
use crate::words::Word;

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
    /// Pairs of an offset in `text` and the same place in the RTF.
    pub origins: Vec<(usize, usize)>,
}

impl Parser<'_> {
    /// Takes the HTML out of the document.
    pub fn extract_html(mut self) -> Result<Html> {
        let mut html = Html::default();
        self.state.sink = WORDS;
        let is_closed = self.read_html(&mut html).map_err(|error| error.at(self.place()))?;
        if !is_closed {
            self.report(crate::faults::cut_short());
        }
        Ok(html)
    }

    /// Reads up to the brace that closes the document, and says whether there is one.
    fn read_html(&mut self, html: &mut Html) -> Result<bool> {
        let mut text_start = self.lexer.at;
        loop {
            let byte = self.lexer.take();
            let is_word = byte == Some(b'\\') && self.lexer.peek().is_ascii_alphabetic();
            // Whatever may change the sink ends the text that went to it.
            if is_word || matches!(byte, None | Some(b'{' | b'}')) {
                self.move_text(html, text_start);
            }
            match byte {
                None => return Ok(false),
                Some(b'}') if self.saved.len() == 1 => return Ok(true),
                Some(b'}') => self.close_group()?,
                Some(b'{') => self.open_group()?,
                Some(b'\\') if is_word => self.html_word()?,
                Some(b'\\') if self.lexer.peek() == b'*' => self.optional_html_group(),
                Some(byte) => {
                    match byte {
                        b'\\' if matches!(self.lexer.peek(), b'\r' | b'\n') => {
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
            text_start = self.lexer.at;
        }
    }

    /// Moves the text that has gathered since the offset `start` to `html`.
    fn move_text(&mut self, html: &mut Html, start: usize) {
        self.decode();
        if matches!(self.state.sink, MARKUP | WORDS) && !self.gathered.is_empty() {
            html.origins.push((html.text.len(), start));
            let text = self.take_gathered();
            match self.state.sink {
                WORDS => html.text += &text.replace('<', "&lt;"),
                _ => html.text += &text,
            }
        }
    }

    fn optional_html_group(&mut self) {
        self.lexer.take();
        if self.lexer.rest().trim_ascii_start().starts_with(br"\htmltag") {
            self.lexer.at = self.lexer.bytes.len() - self.lexer.rest().trim_ascii_start().len();
            self.state.sink = MARKUP;
            // Markup is in the document's code page, whatever the font of the words around it.
            self.state.chars = Chars::PLAIN;
        } else {
            self.skip_group();
        }
    }

    /// Follows the words that bear on the text, and ignores those of looks and layout.
    fn html_word(&mut self) -> Result<()> {
        let is_switch = self.lexer.rest().starts_with(b"htmlrtf");
        let (word, number) = self.lexer.word();
        match word {
            _ if is_switch && matches!(self.state.sink, WORDS | Sink::Nowhere) => {
                self.state.sink = if number == Some(0) { WORDS } else { Sink::Nowhere };
            }
            Word::Flow(FlowWord::Paragraph | FlowWord::Line) => self.put(b"\n"),
            Word::Flow(FlowWord::Tab) => self.put(b"\t"),
            Word::Group(Group::Field | Group::FieldResult | Group::Transparent) => {}
            Word::Group(Group::Fonts)
            | Word::Char(CharWord::Font | CharWord::Plain | CharWord::FallbackLength)
            | Word::Font(_)
            | Word::Setup(_)
            | Word::Symbol(_)
            | Word::Unicode
            | Word::Binary => self.follow(word, number)?,
            Word::Group(_) => self.skip_group(),
            _ => {}
        }
        Ok(())
    }
}
