//! Parses by the HTML5 algorithm, in standards mode with scripts off, within the limits.
//!
//! The tree builder is html5ever's. The tokenizer is html5gum's, since it tells where each token
//! is. The algorithm looks through all open elements for most tags, so it is linear only because
//! their number is bounded here.

mod anchors;
mod dom;
mod gather;
mod sink;
mod tokens;

use doc_model::{Error, Limits, Result};
use html5ever::interface::TreeSink;
use html5ever::tokenizer::states::RawKind;
use html5ever::tokenizer::{Doctype, Tag, TagKind, Token, TokenSink, TokenSinkResult};
use html5ever::tree_builder::{TreeBuilder, TreeBuilderOpts};
use html5ever::{LocalName, local_name};
use html5gum::{State, Tokenizer};
use rustc_hash::FxHashMap;

pub use self::dom::{Data, Dom, Id, Space};
use self::sink::Sink;
use self::tokens::Tokens;
use crate::convert::Element;

/// A node of the model takes up to this many elements, as a table takes `div`, `table` and `tbody`.
const ELEMENTS_PER_LEVEL: usize = 3;

pub struct Parser {
    builder: TreeBuilder<Id, Sink>,
    limits: Limits,
    names: Names,
    /// `<x/>` is an empty element, as in XML.
    is_xhtml: bool,
    /// The element whose raw text is being read.
    raw_text: Option<LocalName>,
    /// Where an element was first left out for its depth.
    flattened_at: Option<usize>,
    failure: Option<Error>,
    failed_at: usize,
}

/// A parsed page.
pub struct Parsed {
    pub dom: Dom,
    /// Where an element was first left out for its depth.
    pub flattened_at: Option<usize>,
}

/// A limit that was passed, and the offset at which.
pub struct Failure {
    pub error: Error,
    pub offset: usize,
}

/// A part of a body that has HTML among other nodes. Each has the offset at which it starts.
#[derive(Clone, Copy)]
pub enum Part<'a> {
    Html {
        text: &'a str,
        offset: usize,
    },
    /// Becomes a [`Data::Slot`], which is placed as a block or as an inline would be.
    Slot {
        number: u32,
        is_block: bool,
        offset: usize,
    },
}

impl Part<'_> {
    pub fn offset(self) -> usize {
        let (Self::Html { offset, .. } | Self::Slot { offset, .. }) = self;
        offset
    }
}

/// Parses the parts of a body as one.
pub fn parse_parts<'a>(
    parts: impl Iterator<Item = Part<'a>> + Clone,
    limits: Limits,
) -> Result<Parsed, Failure> {
    if let Some(dom) = anchors::tree_of(parts.clone()) {
        return Ok(Parsed { dom, flattened_at: None });
    }
    let mut parser = Parser::new(limits, false);
    parser.send(Token::TagToken(tag(TagKind::StartTag, local_name!("body"))), 0);
    for part in parts {
        match part {
            Part::Html { text, offset } => parser.push(text, offset),
            Part::Slot { number, is_block, offset } => parser.push_slot(number, is_block, offset),
        }
    }
    parser.finish()
}

impl Parser {
    pub fn new(limits: Limits, is_xhtml: bool) -> Self {
        let sink = Sink::default();
        sink.dom.borrow_mut().add(Data::Root, 0);
        let options = TreeBuilderOpts { scripting_enabled: false, ..TreeBuilderOpts::default() };
        let mut parser = Self {
            builder: TreeBuilder::new(sink, options),
            limits,
            names: Names::default(),
            is_xhtml,
            raw_text: None,
            flattened_at: None,
            failure: None,
            failed_at: 0,
        };
        let doctype = Doctype { name: Some("html".into()), ..Doctype::default() };
        parser.send(Token::DoctypeToken(doctype), 0);
        parser
    }

    /// Parses a piece that starts at `offset`. Elements stay open for the next piece, but a tag, a
    /// comment or a script does not.
    pub fn push(&mut self, html: &str, offset: usize) {
        // The tokenizer runs until its one token, or the end.
        _ = Tokenizer::new_with_emitter(html, Tokens::new(self, html, offset)).next();
        if let Some(name) = self.raw_text.take() {
            self.send(Token::TagToken(tag(TagKind::EndTag, name)), offset + html.len());
        }
    }

    fn push_slot(&mut self, number: u32, is_block: bool, offset: usize) {
        let name = if is_block { local_name!("hr") } else { local_name!("br") };
        self.builder.sink.newest.set(None);
        self.send(Token::TagToken(tag(TagKind::StartTag, name)), offset);
        let mut dom = self.builder.sink.dom.borrow_mut();
        match self.builder.sink.newest.get() {
            Some(id) => *dom.data_mut(id) = Data::Slot(number),
            // Where the algorithm ignores the tag, the node must still be kept.
            None => {
                let id = dom.add(Data::Slot(number), offset);
                dom.insert(id, Id::ROOT, None);
            }
        }
    }

    pub fn finish(mut self) -> Result<Parsed, Failure> {
        self.send(Token::EOFToken, self.builder.sink.offset.get());
        if let Some(error) = self.failure {
            return Err(Failure { error, offset: self.failed_at });
        }
        let mut dom = self.builder.sink.finish();
        // HTML 4 has the foot of a table before its body.
        let is_foot = |(id, name): (Id, &LocalName)| (*name == local_name!("tfoot")).then_some(id);
        for foot in dom.elements().filter_map(is_foot).collect::<Vec<_>>() {
            if let Some(table) = dom.parent(foot) {
                dom.insert(foot, table, None);
            }
        }
        Ok(Parsed { dom, flattened_at: self.flattened_at })
    }

    fn is_in_foreign_element(&self) -> bool {
        self.builder.adjusted_current_node_present_but_not_in_html_namespace()
    }

    /// Gives the state in which the tokenizer must go on, if that is not the usual one.
    fn send_tag(&mut self, start: Tag, offset: usize) -> Option<State> {
        let depth = &self.builder.sink.depth;
        if start.kind == TagKind::EndTag {
            depth.set(depth.get().saturating_sub(1));
            self.raw_text = None;
            return self.send(Token::TagToken(start), offset);
        }
        let name = start.name.clone();
        let mut ends_at_once = start.self_closing
            && self.is_xhtml
            && !Element::named(&name).is_void()
            && !self.is_in_foreign_element()
            && !matches!(&*name, "svg" | "math");
        // Old pages leave thousands of `font` or `div` open, and a browser still shows them.
        if depth.get() > self.limits.depth && Element::named(&name).only_wraps() {
            self.flattened_at.get_or_insert(offset);
            if Element::named(&name) != Element::Division {
                return None;
            }
            ends_at_once = true;
        }
        let state = self.send(Token::TagToken(start), offset);
        if ends_at_once {
            return self.send(Token::TagToken(tag(TagKind::EndTag, name)), offset);
        }
        self.raw_text = state.is_some().then_some(name);
        state
    }

    fn send(&mut self, token: Token, offset: usize) -> Option<State> {
        if self.failure.is_some() {
            return None;
        }
        let sink = &self.builder.sink;
        sink.offset.set(offset);
        let result = self.builder.process_token(token, 0);
        let within = (self.limits.check_nodes(sink.dom.borrow().size()))
            .and_then(|()| self.limits.check_depth(sink.depth.get() / ELEMENTS_PER_LEVEL))
            .and_then(|()| self.limits.check_unpacked(sink.attribute_bytes.get()));
        if let Err(error) = within {
            self.failure = Some(error);
            self.failed_at = offset;
        }
        match result {
            TokenSinkResult::Plaintext => Some(State::PlainText),
            TokenSinkResult::RawData(RawKind::Rcdata) => Some(State::RcData),
            TokenSinkResult::RawData(RawKind::Rawtext) => Some(State::RawText),
            TokenSinkResult::RawData(_) => Some(State::ScriptData),
            _ => None,
        }
    }
}

fn tag(kind: TagKind, name: LocalName) -> Tag {
    Tag { kind, name, self_closing: false, attrs: Vec::new(), had_duplicate_attributes: false }
}

/// The names of elements and attributes met so far.
///
/// html5ever keeps unknown names in a table of fixed size that all threads share, which slows as
/// it fills. So past a number that no real page has, they are all one name.
#[derive(Default)]
struct Names(FxHashMap<Box<[u8]>, LocalName>);

impl Names {
    const MAX: usize = 2000;

    fn intern(&mut self, bytes: &[u8]) -> LocalName {
        if let Some(name) = self.0.get(bytes) {
            return name.clone();
        }
        let text = String::from_utf8_lossy(bytes);
        if self.0.len() >= Self::MAX {
            return LocalName::try_static(&text).unwrap_or_else(|| "unknown".into());
        }
        let name = LocalName::from(&*text);
        self.0.insert(bytes.into(), name.clone());
        name
    }
}
