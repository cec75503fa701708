//! Gathers what html5gum's tokenizer finds into the tokens that the [`Parser`] takes.

use html5ever::tendril::StrTendril;
use html5ever::tokenizer::{TagKind, Token};
use html5ever::{Attribute, QualName, ns};
use html5gum::{Emitter, Error, State};

use super::{Parser, tag};

/// No element has a use for more, and each is compared with all before it.
const MAX_ATTRIBUTES: usize = 100;

/// The state of one run of the tokenizer. It yields a token only to say that a limit is passed.
pub struct Tokens<'p> {
    parser: &'p mut Parser,
    position: usize,
    text_start: usize,
    tag_start: usize,
    text: Vec<u8>,
    comment: Vec<u8>,
    kind: TagKind,
    name: Vec<u8>,
    last_start_tag: Vec<u8>,
    is_self_closing: bool,
    attributes: Vec<Attribute>,
    attribute_name: Vec<u8>,
    attribute_value: Vec<u8>,
}

impl<'p> Tokens<'p> {
    /// `offset` is that of the tokenizer's first byte.
    pub fn new(parser: &'p mut Parser, offset: usize) -> Self {
        Self {
            parser,
            position: offset,
            text_start: offset,
            tag_start: offset,
            text: Vec::new(),
            comment: Vec::new(),
            kind: TagKind::StartTag,
            name: Vec::new(),
            last_start_tag: Vec::new(),
            is_self_closing: false,
            attributes: Vec::new(),
            attribute_name: Vec::new(),
            attribute_value: Vec::new(),
        }
    }

    /// Sends the text before the markup that has just ended.
    fn end_text(&mut self) {
        if !self.text.is_empty() {
            if self.text.contains(&0) {
                self.text.retain(|&byte| byte != 0);
            }
            self.parser.send(Token::CharacterTokens(tendril(&self.text)), self.text_start);
            self.text.clear();
        }
        self.text_start = self.position;
    }

    fn end_attribute(&mut self) {
        if !self.attribute_name.is_empty() && self.attributes.len() < MAX_ATTRIBUTES {
            let local = self.parser.names.intern(&self.attribute_name);
            if self.attributes.iter().all(|earlier| earlier.name.local != local) {
                let name = QualName::new(None, ns!(), local);
                self.attributes.push(Attribute { name, value: tendril(&self.attribute_value) });
            }
        }
        self.attribute_name.clear();
        self.attribute_value.clear();
    }

    fn start_tag(&mut self, kind: TagKind) {
        self.kind = kind;
        self.name.clear();
        self.is_self_closing = false;
    }
}

fn tendril(bytes: &[u8]) -> StrTendril {
    match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => (*String::from_utf8_lossy(bytes)).into(),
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
        self.text.extend_from_slice(text);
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
        self.attribute_value.extend_from_slice(text);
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
        self.comment.clear();
    }

    fn push_comment(&mut self, text: &[u8]) {
        self.comment.extend_from_slice(text);
    }

    fn emit_current_comment(&mut self) {
        self.end_text();
        // The algorithm makes a comment of XML's declaration, which no author wrote as one.
        if !self.comment.starts_with(b"?xml") {
            self.parser.send(Token::CommentToken(tendril(&self.comment)), self.tag_start);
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
