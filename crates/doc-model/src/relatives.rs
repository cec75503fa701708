//! Finds what lies around a node: its parent, and a heading's section.

use crate::{Children, Document, Kind, Node, Tag};

impl<'a> Node<'a> {
    /// The node that holds it, unless it is the root.
    ///
    /// The first call on a document takes one pass over its nodes; later calls take no search.
    pub fn parent(self) -> Option<Self> {
        let parents = self.document.parents.get_or_init(|| parents_in(self.document));
        (self.index != 0).then(|| Self { index: parents[self.index()], ..self })
    }

    /// A heading and the blocks under it, up to the next heading of its level or a higher one.
    /// A node of another kind has none.
    ///
    /// ```
    /// use doc_model::{Builder, Heading, Kind};
    ///
    /// let mut out = Builder::default();
    /// for (level, words) in [(1, "Tea"), (2, "Green"), (1, "Coffee")] {
    ///     out.wrap(Kind::Heading(Heading::new(level)), words);
    /// }
    /// let document = out.finish()?;
    /// let tea = document.blocks().next().expect("a heading");
    /// assert_eq!(tea.section().map(|block| block.plain_text()).collect::<Vec<_>>(), ["Tea", "Green"]);
    /// # Ok::<(), doc_model::Error>(())
    /// ```
    pub fn section(self) -> Children<'a> {
        let Kind::Heading(heading) = self.kind() else {
            return Children::between(self, self.index());
        };
        let mut first = self;
        while let Some(wrapper) = first.parent().filter(|parent| wrapped(*parent).is_some()) {
            first = wrapper;
        }
        let siblings_end = first.parent().unwrap_or(first).extent().end;
        let mut end = first.extent().end;
        for block in Children::between(first, siblings_end).skip(1) {
            if level_of(block).is_some_and(|level| level <= heading.level) {
                return Children::between(first, end);
            }
            // Empty anchors just before the next heading name that heading.
            if block.tag() != Tag::Anchor || !block.is_empty() {
                end = block.extent().end;
            }
        }
        Children::between(first, siblings_end)
    }
}

fn parents_in(document: &Document) -> Vec<u32> {
    let mut parents = vec![0; document.slots.len()];
    for node in document.nodes() {
        for child in node.children() {
            parents[child.index()] = node.index;
        }
    }
    parents
}

/// The one block to which `node` only gives a name or a look.
fn wrapped(node: Node<'_>) -> Option<Node<'_>> {
    node.only_child().filter(|_| matches!(node.tag(), Tag::Anchor | Tag::Group))
}

fn level_of(block: Node<'_>) -> Option<u8> {
    match block.kind() {
        Kind::Heading(heading) => Some(heading.level),
        _ => wrapped(block).and_then(level_of),
    }
}
