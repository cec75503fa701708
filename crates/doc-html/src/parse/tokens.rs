//! Gathers what html5gum's tokenizer finds into the tokens that the [`Parser`] takes.

use html5ever::tokenizer::{TagKind, Token};
use html5ever::{Attribute, QualName, ns};
use html5gum::{Emitter, Error, State};

use super::gather::{Gathered, Source};
use super::{Parser, tag};

/// No element has a use for more, and each is compared with all before it.
const MAX_ATTRIBUTES: usize = 100;

/// The state of one run of the tokenizer. It yields a token only to say that a limit is passed.
pub struct Tokens<'p> {
    parser: &'p mut Parser,
    source: Source<'p>,
    position: usize,
    text_start: usize,
    tag_start: usize,
    text: Gathered,
    comment: Gathered,
    kind: TagKind,
    name: Vec<u8>,
    last_start_tag: Vec<u8>,
    is_self_closing: bool,
    attributes: Vec<Attribute>,
    attribute_name: Vec<u8>,
    attribute_value: Gathered,
}

impl<'p> Tokens<'p> {
    /// `offset` is that of the first byte of `html`, which the tokenizer reads.
    pub fn new(parser: &'p mut Parser, html: &'p str, offset: usize) -> Self {
        Self {
            parser,
            source: Source::new(html),
            position: offset,
            text_start: offset,
            tag_start: offset,
            text: Gathered::default(),
            comment: Gathered::default(),
            kind: TagKind::StartTag,
            name: Vec::new(),
            last_start_tag: Vec::new(),
            is_self_closing: false,
            attributes: Vec::new(),
            attribute_name: Vec::new(),
            attribute_value: Gathered::default(),
        }
    }

    /// Sends the text before the markup that has just ended.
    fn end_text(&mut self) {
        if !self.text.is_empty() {
            let text = self.text.take(&self.source);
            self.parser.send(Token::CharacterTokens(text), self.text_start);
        }
        self.text_start = self.position;
    }

    fn end_attribute(&mut self) {
        if self.attribute_name.is_empty() {
            return;
        }
        let value = self.attribute_value.take(&self.source);
        if self.attributes.len() < MAX_ATTRIBUTES {
            let local = self.parser.names.intern(&self.attribute_name);
            if self.attributes.iter().all(|earlier| earlier.name.local != local) {
                let name = QualName::new(None, ns!(), local);
                self.attributes.push(Attribute { name, value });
            }
        }
        self.attribute_name.clear();
    }

    fn start_tag(&mut self, kind: TagKind) {
        self.kind = kind;
        self.name.clear();
        self.is_self_closing = false;
    }
}

impl Emitter for Tokens<'_> {
    type Token = ();

    fn pop_token(&mut self) -> Option<()> {
        self.parser.failure.is_some().then_some(())
    }

    #[inline]
    fn move_position(&mut self, offset: isize) {
        self.position = self.position.saturating_add_signed(offset);
    }

    #[inline]
    fn emit_string(&mut self, text: &[u8]) {
        // The tokenizer gives a null character by itself, and a browser shows none.
        if text != b"\0" {
            self.text.push(text, &self.source);
        }
    }

    fn emit_eof(&mut self) {
        self.end_text();
    }

    fn start_open_tag(&mut self) {
        self.tag_start = self.position.saturating_sub(1);
    }

    fn init_start_tag(&mut self) {
        self.start_tag(TagKind::StartTag);
    }

    fn init_end_tag(&mut self) {
        self.start_tag(TagKind::EndTag);
    }

    fn push_tag_name(&mut self, text: &[u8]) {
        self.name.extend_from_slice(text);
    }

    fn set_self_closing(&mut self) {
        self.is_self_closing = true;
    }

    fn init_attribute(&mut self) {
        self.end_attribute();
    }

    fn push_attribute_name(&mut self, text: &[u8]) {
        self.attribute_name.extend_from_slice(text);
    }

    fn push_attribute_value(&mut self, text: &[u8]) {
        self.attribute_value.push(text, &self.source);
    }

    fn emit_current_tag(&mut self) -> Option<State> {
        self.end_text();
        self.end_attribute();
        let mut tag = tag(self.kind, self.parser.names.intern(&self.name));
        tag.self_closing = self.is_self_closing;
        tag.attrs = std::mem::take(&mut self.attributes);
        let state = self.parser.send_tag(tag, self.tag_start);
        // Only the end of raw text is looked for by name.
        if state.is_some() {
            self.last_start_tag.clone_from(&self.name);
        }
        state
    }

    fn current_is_appropriate_end_tag_token(&mut self) -> bool {
        self.kind == TagKind::EndTag && self.name == self.last_start_tag
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&mut self) -> bool {
        self.parser.is_in_foreign_element()
    }

    fn init_comment(&mut self) {
        self.comment = Gathered::default();
    }

    fn push_comment(&mut self, text: &[u8]) {
        self.comment.push(text, &self.source);
    }

    fn emit_current_comment(&mut self) {
        self.end_text();
        let comment = self.comment.take(&self.source);
        // The algorithm makes a comment of XML's declaration, which no author wrote as one.
        if !comment.starts_with("?xml") {
            self.parser.send(Token::CommentToken(comment), self.tag_start);
        }
    }

    fn should_emit_errors(&mut self) -> bool {
        false
    }

    // Faults, the doctype and processing instructions change nothing that is read.
    fn emit_error(&mut self, _: Error) {}
    fn set_last_start_tag(&mut self, _: Option<&[u8]>) {}
    fn init_doctype(&mut self) {}
    fn push_doctype_name(&mut self, _: &[u8]) {}
    fn set_force_quirks(&mut self) {}
    fn set_doctype_public_identifier(&mut self, _: &[u8]) {}
    fn set_doctype_system_identifier(&mut self, _: &[u8]) {}
    fn push_doctype_public_identifier(&mut self, _: &[u8]) {}
    fn push_doctype_system_identifier(&mut self, _: &[u8]) {}
    fn emit_current_doctype(&mut self) {}
    fn init_processing_instruction(&mut self) {}
    fn push_processing_instruction_target(&mut self, _: &[u8]) {}
    fn push_processing_instruction_data(&mut self, _: &[u8]) {}
    fn emit_current_processing_instruction(&mut self) {}
}
