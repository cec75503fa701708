//! Views of the nodes of a document.

use std::fmt;

use crate::store::Slot;
use crate::{Document, Kind, Look, LookId, Place, Tag};

/// A node of a [`Document`]. It is two words long, so pass it by value.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(crate) document: &'a Document,
    pub(crate) index: u32,
}

impl<'a> Node<'a> {
    #[inline]
    pub(crate) fn slot(self) -> &'a Slot {
        &self.document.slots[self.index as usize]
    }

    /// What the node is, with its properties.
    #[inline(always)]
    pub fn kind(self) -> Kind<'a> {
        self.document.store.unpack(self.slot())
    }

    /// What the node is.
    #[inline]
    pub fn tag(self) -> Tag {
        self.slot().tag
    }

    /// The document that holds it.
    #[inline]
    pub fn document(self) -> &'a Document {
        self.document
    }

    /// Its position in document order, which no other node of the document shares.
    #[inline]
    pub fn index(self) -> usize {
        self.index as usize
    }

    /// Where in the source it came from.
    #[inline]
    pub fn place(self) -> Place {
        self.slot().place
    }

    /// Whether it stands among blocks, not within a line of text.
    #[inline]
    pub fn is_block(self) -> bool {
        self.slot().flag(Slot::BLOCK)
    }

    /// Whether it was inferred from looks, not stated by the source.
    #[inline]
    pub fn is_recovered(self) -> bool {
        self.slot().flag(Slot::RECOVERED)
    }

    /// The id of its look.
    #[inline]
    pub fn look_id(self) -> LookId {
        self.slot().look()
    }

    /// The look that it sets itself, without what its style adds.
    #[inline]
    pub fn look(self) -> &'a Look {
        self.document.look(self.look_id())
    }

    /// Its look with what its style adds, but not what it inherits from the nodes around it.
    #[inline]
    pub fn styled_look(self) -> &'a Look {
        self.document.styled_look(self.look_id())
    }

    /// What `format` left with the node's look.
    pub fn extra(self, format: &str) -> Option<&'a str> {
        self.document.look_extra(self.look(), format)
    }

    /// Its text, if it is a [`Kind::Text`].
    #[inline(always)]
    pub fn text(self) -> Option<&'a str> {
        let slot = self.slot();
        (slot.tag == Tag::Text).then(|| self.document.store.slice(slot))
    }

    /// The bytes of [`Node::text`], or none. For measuring, this is cheaper.
    #[doc(hidden)]
    #[inline(always)]
    pub fn text_bytes(self) -> &'a [u8] {
        let slot = self.slot();
        if slot.tag == Tag::Text { self.document.store.bytes_of(slot) } else { &[] }
    }

    /// Where [`Node::text`] lies among all the text of the document, or else an empty range.
    #[doc(hidden)]
    #[inline(always)]
    pub fn text_range(self) -> std::ops::Range<usize> {
        let slot = self.slot();
        let length = if slot.tag == Tag::Text { slot.size } else { 0 };
        slot.data as usize..slot.data as usize + length as usize
    }

    /// Whether it holds no other node.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.slot().descendants() == 0
    }

    /// Whether a node of this kind is inside it.
    #[doc(hidden)]
    #[inline]
    pub fn holds(self, tag: Tag) -> bool {
        self.document.slots[self.extent()][1..].iter().any(|slot| slot.tag == tag)
    }

    /// Whether it has children and they are inlines. A writer treats a block of an unknown kind as
    /// a paragraph if so, and else as its blocks.
    #[inline]
    pub fn holds_inlines(self) -> bool {
        self.children().peek().is_some_and(|first| !first.is_block())
    }

    /// The positions in document order of the node and everything inside it.
    #[inline]
    pub fn extent(self) -> std::ops::Range<usize> {
        self.index()..self.children().end as usize
    }

    /// The nodes that it holds directly.
    #[inline]
    pub fn children(self) -> Children<'a> {
        let next = self.index + 1;
        Children { document: self.document, next, end: next + self.slot().descendants() }
    }

    /// Its child, if it has exactly one.
    pub fn only_child(self) -> Option<Self> {
        let mut children = self.children();
        children.next().filter(|_| children.next().is_none())
    }

    /// Every node inside it, in document order.
    #[inline]
    pub fn descendants(self) -> Descendants<'a> {
        Descendants(self.children())
    }

    /// Its words: nodes for breaks and tabs, and the gaps between blocks, become spaces, a formula
    /// is its TeX, and notes are left out.
    ///
    /// Text is copied as it is, so that of a code block may hold line feeds; for the
    /// exact lines of one, use [`Node::code_text`].
    pub fn plain_text(self) -> String {
        let mut text = String::with_capacity(64);
        self.push_plain_text(&mut text);
        text
    }

    /// The characters of a code block, with its line feeds and tabs.
    pub fn code_text(self) -> std::borrow::Cow<'a, str> {
        if let Some(text) = self.only_child().and_then(Self::text) {
            return text.into();
        }
        let pieces = self.descendants().map(|node| match node.kind() {
            Kind::Text(text) | Kind::Template(text) => text,
            Kind::Formula(formula) => formula.tex,
            Kind::LineBreak | Kind::SoftBreak => "\n",
            Kind::Tab(_) => "\t",
            _ => "",
        });
        let mut text = String::with_capacity(256);
        text.extend(pieces);
        text.into()
    }

    /// Appends [`Node::plain_text`] to `out`.
    pub fn push_plain_text(self, out: &mut String) {
        let start = out.len();
        let mut nodes = Descendants(Children { next: self.index, ..self.children() });
        while let Some(node) = nodes.next() {
            match node.tag() {
                Tag::Text | Tag::Template => out.push_str(self.document.store.slice(node.slot())),
                Tag::SoftBreak | Tag::LineBreak | Tag::Tab => out.push(' '),
                Tag::Formula => {
                    if let Kind::Formula(formula) = node.kind() {
                        out.push_str(&formula.tex.replace('\n', " "));
                    }
                }
                Tag::Note if node.index != self.index => nodes.skip_inside(node),
                _ if node.is_block() && out.len() > start && !out.ends_with(' ') => out.push(' '),
                _ => {}
            }
        }
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind().fmt(f)
    }
}

/// The nodes that one node holds directly. Cloning it is free, which gives look-ahead.
#[derive(Clone)]
pub struct Children<'a> {
    document: &'a Document,
    next: u32,
    end: u32,
}

impl<'a> Children<'a> {
    /// The siblings from `first` up to the node with the index `end`.
    pub(crate) fn between(first: Node<'a>, end: usize) -> Self {
        Self { document: first.document, next: first.index, end: end as u32 }
    }

    /// The next node, without moving past it.
    #[inline]
    pub fn peek(&self) -> Option<Node<'a>> {
        (self.next < self.end).then_some(Node { document: self.document, index: self.next })
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        let node = self.peek()?;
        self.next += 1 + node.slot().descendants();
        Some(node)
    }
}

impl fmt::Debug for Children<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// Every node inside one node, in document order.
#[derive(Clone, Debug)]
pub struct Descendants<'a>(Children<'a>);

impl<'a> Descendants<'a> {
    /// Passes over what is inside `node`, the node that was just returned.
    #[inline]
    pub fn skip_inside(&mut self, node: Node<'a>) {
        self.0.next = self.0.next.max(node.children().end);
    }
}

impl<'a> Iterator for Descendants<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        let node = self.0.peek()?;
        self.0.next += 1;
        Some(node)
    }
}
