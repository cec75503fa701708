//! Makes a document, keeping its invariants and the limits once for all readers.

mod nesting;
mod tables;

use self::nesting::{Content, content, fits, home};
use self::tables::Interned;
use crate::document::Tables;
use crate::store::{Lengths, MAX_SPAN, Packed, Slot, Store};
use crate::{
    Cell, Diagnostic, Document, Error, Item, Kind, Limits, Look, LookId, Place, Result, Row, Tag,
};

/// A node that a [`Builder`] has made, for changing it later.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(u32);

impl NodeId {
    /// Stands for a node that was not made; changing it does nothing.
    const ABSENT: Self = Self(u32::MAX);
}

/// How far a [`Builder`] had got, for [`Builder::rewind`].
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    slots: usize,
    stored: Lengths,
}

/// Makes a [`Document`], node by node in document order.
///
/// Any sequence of calls gives a well-formed tree. Text among blocks gets a [`Kind::Plain`] around
/// it, a block in a list gets an item, and one in a table gets a cell. A node that cannot stand
/// where it is opened (a block inside a line, a link inside a link) is left out, and its children
/// take its place.
///
/// Past a limit the builder ignores all calls, and [`Builder::finish`] gives the error. A reader
/// that recurses, or that wants to refuse quickly, calls [`Builder::check`] as it goes.
#[derive(Debug)]
pub struct Builder {
    pub(crate) slots: Vec<Slot>,
    pub(crate) store: Store,
    tables: Tables,
    /// The kinds of node so far.
    pub(crate) tags: u64,
    interned: Interned,
    /// The innermost open node.
    top: Frame,
    outer: Vec<Frame>,
    place: Place,
    /// The last slot is text in `top` that ends the buffer, so more text may join it.
    text_is_open: bool,
    limits: Limits,
    /// The number of slots at which to stop: 0 after a failure.
    room: usize,
    failure: Option<Error>,
}

#[derive(Clone, Copy, Debug)]
struct Frame {
    index: u32,
    tag: Tag,
    content: Content,
    /// The builder opened it, so no `close` will come for it.
    implied: bool,
    in_link: bool,
    /// How many `close` calls are due for nodes that were left out.
    left_out: u32,
}

impl Default for Builder {
    fn default() -> Self {
        Self::new(Limits::default())
    }
}

impl Builder {
    /// An empty document under these limits.
    pub fn new(limits: Limits) -> Self {
        let tables = Tables { looks: vec![Look::default()], ..Tables::default() };
        Self::with_tables(limits, Store::default(), tables)
    }

    pub(crate) fn with_tables(mut limits: Limits, store: Store, tables: Tables) -> Self {
        // Slots hold offsets and counts in 32 bits.
        limits.unpacked_bytes = limits.unpacked_bytes.min(u32::MAX as usize / 2);
        limits.nodes = limits.nodes.min(u32::MAX as usize / 2);
        let mut root = Slot::new(Tag::Document, Place::NONE, 0, 0);
        root.set_flag(Slot::BLOCK, true);
        Self {
            slots: vec![root],
            store,
            interned: Interned::default(),
            tags: 0,
            tables,
            top: Frame {
                index: 0,
                tag: Tag::Document,
                content: Content::Blocks,
                implied: false,
                in_link: false,
                left_out: 0,
            },
            outer: Vec::new(),
            place: Place::NONE,
            text_is_open: false,
            limits,
            room: limits.nodes,
            failure: None,
        }
    }

    /// Makes room for the document that `input_bytes` of source usually give.
    pub fn reserve(&mut self, input_bytes: usize) {
        // An output that is read back may be far larger than any input, and is mostly markup.
        let input_bytes = input_bytes.min(Limits::default().input_bytes);
        self.store.reserve_text(input_bytes);
        self.slots.reserve(input_bytes / 24);
    }

    /// Sets the place in the source of the nodes that follow.
    #[inline]
    pub fn at(&mut self, place: Place) {
        self.place = place;
    }

    /// Starts a node. What follows goes inside it, until [`Builder::close`].
    #[inline(always)]
    pub fn open(&mut self, kind: Kind<'_>) -> NodeId {
        if !self.admit(kind.tag()) {
            self.top.left_out = self.top.left_out.saturating_add(1);
            return NodeId::ABSENT;
        }
        let id = self.push(kind);
        self.enter(id, kind.tag(), false);
        id
    }

    /// Ends the node that the last unmatched [`Builder::open`] started.
    #[inline]
    pub fn close(&mut self) {
        while self.top.implied && self.top.left_out == 0 {
            self.leave();
        }
        if self.top.left_out > 0 {
            self.top.left_out -= 1;
        } else {
            self.leave();
        }
    }

    /// Ends every open node.
    pub fn close_all(&mut self) {
        while !self.outer.is_empty() {
            self.leave();
        }
        self.top.left_out = 0;
    }

    /// Ends every open node, and notes how far the document has got.
    #[doc(hidden)]
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.close_all();
        Checkpoint { slots: self.slots.len(), stored: self.store.lengths() }
    }

    /// Takes away the nodes that were made since `checkpoint`, for a reader that must start again.
    /// No earlier node may have been amended since.
    #[doc(hidden)]
    pub fn rewind(&mut self, checkpoint: Checkpoint) {
        self.close_all();
        self.slots.truncate(checkpoint.slots);
        self.store.truncate(checkpoint.stored);
    }

    /// Adds a node that holds nothing.
    #[inline(always)]
    pub fn add(&mut self, kind: Kind<'_>) -> NodeId {
        if self.admit(kind.tag()) { self.push(kind) } else { NodeId::ABSENT }
    }

    /// Adds a node that holds only `text`.
    #[inline(always)]
    pub fn wrap(&mut self, kind: Kind<'_>, text: &str) -> NodeId {
        let id = self.open(kind);
        self.text(text);
        self.close();
        id
    }

    /// Adds text. It joins the text before it, and empty text adds nothing.
    #[inline]
    pub fn text(&mut self, text: &str) {
        self.run(text, LookId::NONE);
    }

    /// Adds text with a look. It joins the text before it if that has the same look.
    #[inline]
    pub fn run(&mut self, text: &str, look: LookId) {
        if text.is_empty() {
            return;
        }
        if self.store.text_len() + text.len() > self.limits.unpacked_bytes {
            self.fail(Limits::too_much_text(&self.limits));
            return;
        }
        if let Some(last) =
            self.slots.last_mut().filter(|last| self.text_is_open && last.look() == look)
        {
            last.size += self.store.push_text(text).1;
        } else if self.admit(Tag::Text) {
            let (start, length) = self.store.push_text(text);
            let mut slot = Slot::new(Tag::Text, self.place, start, length);
            slot.set_look(look);
            self.slots.push(slot);
            self.tags |= Tag::Text.bit();
            self.text_is_open = true;
        }
    }

    /// Adds a space between words: none at the start of a block, nor after other white space.
    pub fn space(&mut self) {
        let is_due = self.slots.last().is_some_and(|last| match last.tag {
            Tag::Text => !self.store.slice(last).ends_with(' '),
            Tag::SoftBreak | Tag::LineBreak => false,
            _ => !last.flag(Slot::BLOCK),
        });
        if is_due && self.is_in_line() {
            self.text(" ");
        }
    }

    /// How many nodes are open, those that the builder opened by itself included.
    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    /// Starts a line of text if none is open, so that a following anchor, comment, raw or other
    /// node that can be either is an inline and not a block.
    #[inline]
    pub fn start_line(&mut self) {
        self.admit(Tag::Text);
    }

    /// Ends a [`Kind::Plain`] that the builder opened by itself, so that what follows is a block.
    pub fn end_line(&mut self) {
        if self.top.implied && self.top.tag == Tag::Plain && self.top.left_out == 0 {
            self.leave();
        }
    }

    /// Whether the innermost open node holds inlines.
    pub fn is_in_line(&self) -> bool {
        self.top.content == Content::Inlines
    }

    /// Whether the innermost open node is a code block. One that is opened within a line is left
    /// out, and its text must then have no line feeds.
    pub fn is_in_code_block(&self) -> bool {
        self.top.tag == Tag::CodeBlock
    }

    /// Gives a node a look.
    #[inline]
    pub fn set_look(&mut self, node: NodeId, look: LookId) {
        if let Some(slot) = self.slots.get_mut(node.0 as usize) {
            slot.set_look(look);
        }
    }

    /// Marks a node as inferred from looks.
    pub fn set_recovered(&mut self, node: NodeId) {
        if let Some(slot) = self.slots.get_mut(node.0 as usize) {
            slot.set_flag(Slot::RECOVERED, true);
        }
    }

    /// Changes a node's properties, for a format that gives them late. The kind must stay the same
    /// or change among paragraph, plain and heading; otherwise nothing happens.
    pub fn amend(&mut self, node: NodeId, kind: Kind<'_>) {
        let is_line = |tag: Tag| matches!(tag, Tag::Paragraph | Tag::Plain | Tag::Heading);
        self.check_spans(&kind);
        let Some(slot) = self.slots.get_mut(node.0 as usize) else { return };
        if !slot.has_text() && (slot.tag == kind.tag() || is_line(slot.tag) && is_line(kind.tag()))
        {
            let Packed { tag, data, .. } = self.store.pack(kind);
            slot.tag = tag;
            slot.data = data;
            self.tags |= slot.tag.bit();
            self.text_is_open = false;
        }
    }

    /// Gives the error, if a limit has been passed.
    #[inline]
    pub fn check(&self) -> Result<()> {
        self.failure.as_ref().map_or(Ok(()), |error| Err(error.clone()))
    }

    /// Ends every open node and gives the document.
    pub fn finish(mut self) -> Result<Document> {
        self.close_all();
        self.check()?;
        self.slots[0].size = self.slots.len() as u32 - 1;
        self.store.share_text();
        self.tables.complete_styled_looks();
        let Self { slots, store, tables, tags, .. } = self;
        Ok(Document { slots, store, tables, tags, parents: Default::default() })
    }

    /// Makes `top` a node in which `tag` can stand, if there is a way and room.
    #[inline(always)]
    pub(crate) fn admit(&mut self, tag: Tag) -> bool {
        if self.slots.len() >= self.room {
            self.fail_for_room();
            return false;
        }
        if fits(tag, self.top.tag, self.top.content) {
            return !(tag == Tag::Link && self.top.in_link);
        }
        self.make_way(tag)
    }

    fn make_way(&mut self, tag: Tag) -> bool {
        let is_part = matches!(tag, Tag::Caption | Tag::Citation | Tag::Alert | Tag::Document)
            || !matches!(home(tag), None | Some(Content::Blocks | Content::Inlines));
        while self.top.implied
            && self.top.left_out == 0
            && (is_part || self.top.content == Content::Inlines)
            && !fits(tag, self.top.tag, self.top.content)
        {
            self.leave();
        }
        while self.failure.is_none() && !fits(tag, self.top.tag, self.top.content) {
            let implied = match self.top.content {
                Content::Rows if tag == Tag::Cell => Kind::Row(Row::default()),
                _ if is_part => return false,
                Content::Inlines => return false,
                Content::Blocks => Kind::Plain,
                Content::Items => Kind::Item(Item::default()),
                Content::Entries => Kind::Definition,
                Content::Rows => Kind::Row(Row::default()),
                Content::Cells => Kind::Cell(Cell::default()),
            };
            let id = self.push(implied);
            self.enter(id, implied.tag(), true);
        }
        self.failure.is_none()
    }

    #[inline(always)]
    fn push(&mut self, kind: Kind<'_>) -> NodeId {
        self.check_spans(&kind);
        let Packed { tag, data, size } = self.store.pack(kind);
        // The commonest kinds store nothing, and are spared the sum.
        let is_bare =
            matches!(tag, Tag::Paragraph | Tag::SoftBreak | Tag::LineBreak | Tag::Mark | Tag::Tab);
        if !is_bare && self.store.len() > self.limits.unpacked_bytes {
            self.fail(Limits::too_much_text(&self.limits));
        }
        self.push_slot(Slot::new(tag, self.place, data, size))
    }

    #[inline(always)]
    pub(crate) fn push_slot(&mut self, mut slot: Slot) -> NodeId {
        slot.set_flag(Slot::BLOCK, self.top.content != Content::Inlines);
        self.text_is_open = false;
        self.tags |= slot.tag.bit();
        self.slots.push(slot);
        NodeId(self.slots.len() as u32 - 1)
    }

    /// Starts a node like one of the document that this builder's tables came from.
    #[inline]
    pub(crate) fn open_slot(&mut self, mut slot: Slot) -> NodeId {
        if !self.admit(slot.tag) {
            self.top.left_out = self.top.left_out.saturating_add(1);
            return NodeId::ABSENT;
        }
        slot.size -= slot.descendants();
        let id = self.push_slot(slot);
        self.enter(id, slot.tag, false);
        id
    }

    /// Whether a subtree with this root can be copied here as it is.
    #[inline]
    pub(crate) fn takes_unchanged(&self, root: &Slot) -> bool {
        let is_block = self.top.content != Content::Inlines;
        fits(root.tag, self.top.tag, self.top.content)
            && root.flag(Slot::BLOCK) == is_block
            && (!self.top.in_link || root.descendants() == 0)
    }

    #[inline(always)]
    fn enter(&mut self, id: NodeId, tag: Tag, implied: bool) {
        let Some(content) = content(tag, self.top.content) else {
            self.top.left_out = self.top.left_out.saturating_add(1);
            return;
        };
        let in_link = tag == Tag::Link || self.top.in_link && tag != Tag::Note;
        let frame = Frame { index: id.0, tag, content, implied, in_link, left_out: 0 };
        self.outer.push(self.top);
        self.top = frame;
        if self.outer.len() > self.limits.depth {
            self.fail(Limits::too_deep(&self.limits));
        }
    }

    #[inline]
    fn leave(&mut self) {
        if let Some(outer) = self.outer.pop() {
            let size = self.slots.len() as u32 - self.top.index - 1;
            self.slots[self.top.index as usize].size = size;
            self.top = outer;
            self.text_is_open = false;
        }
    }

    #[inline(always)]
    fn check_spans(&mut self, kind: &Kind<'_>) {
        if let Kind::Cell(cell) = kind
            && cell.columns.max(cell.rows) > self.limits.span.min(MAX_SPAN)
        {
            self.fail(Limits::too_wide_a_span(&self.limits));
        }
    }

    #[cold]
    fn fail_for_room(&mut self) {
        if self.failure.is_none() {
            self.fail(Limits::too_many_nodes(&self.limits));
        }
    }

    #[cold]
    fn fail(&mut self, problem: Diagnostic) {
        self.room = 0;
        self.text_is_open = false;
        self.failure.get_or_insert_with(|| problem.at(self.place).into());
    }
}
