//! Makes a changed copy of a document.

use std::ops::{Deref, DerefMut};

use crate::{Builder, Document, Limits, Node, NodeId, Result};

/// A [`Builder`] that starts with the looks, styles, files and metadata of a document, but none of
/// its nodes. The ids of that document stay valid, and copying a subtree is one `memcpy`.
///
/// ```
/// use doc_model::{Builder, Kind, Limits, Rewriter, Tag};
/// let mut out = Builder::default();
/// out.add(Kind::Comment("draft"));
/// out.wrap(Kind::Paragraph, "Final.");
/// let draft = out.finish()?;
///
/// let mut out = Rewriter::new(&draft, Limits::default());
/// draft.blocks().filter(|block| block.tag() != Tag::Comment).for_each(|block| out.copy(block));
/// assert_eq!(out.finish()?.blocks().count(), 1);
/// # Ok::<(), doc_model::Error>(())
/// ```
#[doc(alias("transform", "visitor"))]
#[derive(Debug)]
pub struct Rewriter<'a> {
    source: &'a Document,
    builder: Builder,
}

impl<'a> Rewriter<'a> {
    /// Starts a copy of `source`.
    pub fn new(source: &'a Document, mut limits: Limits) -> Self {
        // A document that was read within the limits must not fail because a pass wraps its nodes.
        limits.depth = limits.depth.saturating_add(limits.depth / 2);
        limits.unpacked_bytes =
            limits.unpacked_bytes.saturating_add(source.store.len()).min(u32::MAX as usize / 2);
        let mut builder = Builder::with_tables(limits, source.store.clone(), source.tables.clone());
        builder.slots.reserve(source.slots.len() + source.slots.len() / 8);
        builder.tags = source.tags;
        Self { source, builder }
    }

    /// Adds a node of the source with everything inside it.
    ///
    /// # Panics
    /// If the node belongs to another document.
    #[inline]
    pub fn copy(&mut self, node: Node<'a>) {
        let root = self.own(node);
        if self.builder.takes_unchanged(root) && self.builder.admit(root.tag) {
            self.builder.push_slot(*root);
            let inside = &self.source.slots[node.index() + 1..][..root.descendants() as usize];
            match inside {
                [] => {}
                // A call to copy memory costs more than one node does.
                [only] => self.builder.slots.push(*only),
                _ => self.builder.slots.extend_from_slice(inside),
            }
        } else {
            self.copy_one_by_one(node);
        }
    }

    #[inline(never)]
    fn copy_one_by_one(&mut self, node: Node<'a>) {
        self.open_like(node);
        for child in node.children() {
            self.copy(child);
        }
        self.builder.close();
    }

    /// Starts a node with the kind, look and place of a node of the source.
    ///
    /// # Panics
    /// If the node belongs to another document.
    #[inline]
    pub fn open_like(&mut self, node: Node<'a>) -> NodeId {
        let slot = *self.own(node);
        self.builder.at(slot.place);
        if node.is_block() {
            self.builder.end_line();
        } else {
            self.builder.start_line();
        }
        self.builder.open_slot(slot)
    }

    /// Ends every open node and gives the new document.
    pub fn finish(self) -> Result<Document> {
        self.builder.finish()
    }

    #[inline]
    fn own(&self, node: Node<'a>) -> &'a crate::store::Slot {
        assert!(std::ptr::eq(node.document, self.source), "the node belongs to another document");
        node.slot()
    }
}

impl Deref for Rewriter<'_> {
    type Target = Builder;
    fn deref(&self) -> &Builder {
        &self.builder
    }
}

impl DerefMut for Rewriter<'_> {
    fn deref_mut(&mut self) -> &mut Builder {
        &mut self.builder
    }
}
