//! The finished document.

use std::sync::{Arc, OnceLock};

use crate::store::{Slot, Store};
use crate::{
    Children, Descendants, Look, LookId, Metadata, Name, Node, PageSetup, Resource, ResourceId,
    Style, StyleId, TabStop, TabsId, Tag,
};

/// A document: a tree of [`Node`]s with the looks, styles and files that they point to.
///
/// It is made by a [`Builder`](crate::Builder) and changed by a [`Rewriter`](crate::Rewriter).
/// The ids that its methods take must come from the same document or its builder; another id gives
/// a wrong answer or a panic.
#[doc(alias = "ast")]
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) slots: Vec<Slot>,
    pub(crate) store: Store,
    pub(crate) tables: Tables,
    /// A bit for each kind of node that it has, and perhaps for a few more.
    pub(crate) tags: u64,
    /// The index of each node's parent. Few callers ask, so it is made when the first does.
    pub(crate) parents: Arc<OnceLock<Vec<u32>>>,
}

/// Everything that nodes point to, and the facts about the whole.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tables {
    pub looks: Vec<Look>,
    /// The first looks with their styles applied. A finished document that has styles has them all.
    pub styled_looks: Vec<Look>,
    pub names: Vec<Arc<str>>,
    pub tabs: Vec<Arc<[TabStop]>>,
    pub styles: Vec<Style>,
    pub resources: Vec<Resource>,
    pub metadata: Metadata,
    pub extras: Metadata,
    pub page: Option<PageSetup>,
    pub base_look: Option<LookId>,
    pub template_language: Option<String>,
}

impl Tables {
    pub fn complete_styled_looks(&mut self) {
        if !self.styles.is_empty() {
            let mut styled = std::mem::take(&mut self.styled_looks);
            styled.extend(self.looks[styled.len()..].iter().map(|look| self.apply_style(look)));
            self.styled_looks = styled;
        }
    }

    /// `look` with its style and that style's ancestors applied.
    pub fn apply_style(&self, look: &Look) -> Look {
        // Deeper than any real style sheet; it also ends a cycle.
        const MAX_ANCESTORS: usize = 16;
        let parent = |look: &Look| self.styles.get(look.style?.index()).map(|style| &style.look);
        std::iter::successors(parent(look), |look| parent(look))
            .take(MAX_ANCESTORS)
            .fold(*look, |look, ancestor| look.over(ancestor))
    }
}

impl Document {
    /// The node that holds everything.
    #[inline]
    pub fn root(&self) -> Node<'_> {
        Node { document: self, index: 0 }
    }

    /// The top-level blocks.
    pub fn blocks(&self) -> Children<'_> {
        self.root().children()
    }

    /// Every node but the root, in document order.
    pub fn nodes(&self) -> Descendants<'_> {
        self.root().descendants()
    }

    /// Every node of these kinds, in document order. If there is none, that is known at once.
    pub fn nodes_of<'a>(&'a self, tags: &[Tag]) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let wanted = tags.iter().fold(0, |wanted, tag| wanted | tag.bit());
        let slots = if self.tags & wanted == 0 { &[] } else { &self.slots[1..] };
        let found = slots.iter().enumerate().filter(move |(_, slot)| slot.tag.bit() & wanted != 0);
        found.map(|(index, _)| Node { document: self, index: index as u32 + 1 })
    }

    /// Whether it has a node of this kind.
    pub fn has(&self, tag: Tag) -> bool {
        self.nodes_of(&[tag]).next().is_some()
    }

    /// About how many bytes the document takes as marked-up text, to size an output buffer.
    pub fn size_hint(&self) -> usize {
        self.store.text_len() + self.slots.len() * 8
    }

    /// The text that is stored from `offset` on, as [`Node::text_range`] counts. It has that node's
    /// text, and mostly that of later ones.
    #[doc(hidden)]
    pub fn stored_text(&self, offset: usize) -> &[u8] {
        let (text, start) = self.store.part_at(offset);
        &text.as_bytes()[start..]
    }

    /// The title, authors and the like.
    pub fn metadata(&self) -> &Metadata {
        &self.tables.metadata
    }

    /// The metadata, to change.
    pub fn metadata_mut(&mut self) -> &mut Metadata {
        &mut self.tables.metadata
    }

    /// What formats left with the whole document, each under the format's name.
    pub fn extras(&self) -> &Metadata {
        &self.tables.extras
    }

    /// The extras, to change.
    pub fn extras_mut(&mut self) -> &mut Metadata {
        &mut self.tables.extras
    }

    /// The name of the file that it was first read from, without a folder. That is the source
    /// which `cx` has open, unless an extra called `source` remembers an earlier one.
    pub fn source_name<'a>(&'a self, cx: &'a crate::Context) -> &'a str {
        let name = self.extras().get("source").unwrap_or(cx.source_name());
        name.rsplit(['/', '\\']).next().unwrap_or(name)
    }

    /// The paper, if the source describes it.
    pub fn page(&self) -> Option<&PageSetup> {
        self.tables.page.as_ref()
    }

    /// The look that all others start from, if the document is made of looks.
    ///
    /// In such a document every space counts, an empty paragraph takes a line, and a paragraph has
    /// no space around it unless its look says so.
    pub fn base_look(&self) -> Option<&Look> {
        self.tables.base_look.map(|id| self.styled_look(id))
    }

    /// The engine that must run on the document before it is final, such as `velocity`.
    pub fn template_language(&self) -> Option<&str> {
        self.tables.template_language.as_deref()
    }

    /// How many distinct looks there are.
    pub fn look_count(&self) -> usize {
        self.tables.looks.len()
    }

    /// The id of every look, in the order of [`LookId::index`].
    pub fn look_ids(&self) -> impl ExactSizeIterator<Item = LookId> + use<> {
        (0..self.tables.looks.len() as u32).map(LookId)
    }

    /// A look as it was set.
    #[inline]
    pub fn look(&self, id: LookId) -> &Look {
        &self.tables.looks[id.index()]
    }

    /// A look with what its style adds.
    #[inline]
    pub fn styled_look(&self, id: LookId) -> &Look {
        self.tables.styled_looks.get(id.index()).unwrap_or_else(|| self.look(id))
    }

    /// Any look, such as a style's own, with what its style adds.
    pub fn apply_style(&self, look: &Look) -> Look {
        self.tables.apply_style(look)
    }

    /// What `format` left with `look`.
    pub fn look_extra(&self, look: &Look, format: &str) -> Option<&str> {
        look.extra
            .filter(|extra| self.name(extra.format) == format)
            .map(|extra| self.name(extra.data))
    }

    /// The text of an interned string.
    #[inline]
    pub fn name(&self, name: Name) -> &str {
        &self.tables.names[name.0 as usize]
    }

    /// An interned list of tab stops.
    pub fn tab_stops(&self, id: TabsId) -> &[TabStop] {
        &self.tables.tabs[id.0 as usize]
    }

    /// A named style.
    pub fn style(&self, id: StyleId) -> &Style {
        &self.tables.styles[id.index()]
    }

    /// Every named style, used or not, in the order of definition.
    pub fn styles(&self) -> impl ExactSizeIterator<Item = (StyleId, &Style)> {
        self.tables.styles.iter().enumerate().map(|(index, style)| (StyleId(index as u32), style))
    }

    /// An embedded file.
    pub fn resource(&self, id: ResourceId) -> &Resource {
        &self.tables.resources[id.index()]
    }

    /// Every embedded file.
    pub fn resources(&self) -> impl ExactSizeIterator<Item = (ResourceId, &Resource)> {
        self.tables
            .resources
            .iter()
            .enumerate()
            .map(|(index, file)| (ResourceId(index as u32), file))
    }
}
