//! The tree of a page. Its nodes lie in one vector, so that dropping a deep one does not recurse.

use std::num::NonZeroU32;
use std::ops::Range;

use html5ever::LocalName;
use html5ever::tendril::StrTendril;

use crate::convert::Attributes;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(NonZeroU32);

impl Id {
    pub const ROOT: Self = Self(NonZeroU32::MIN);

    fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    Html,
    Svg,
    MathMl,
}

#[derive(Debug)]
pub enum Data {
    Root,
    Element {
        name: LocalName,
        space: Space,
        attributes: Range<u32>,
    },
    Text(StrTendril),
    Comment(StrTendril),
    /// Stands for the run of nodes with this number, in a document that has HTML among its nodes.
    Slot(u32),
}

#[derive(Debug)]
struct Node {
    data: Data,
    /// Where it starts in the source.
    offset: u32,
    /// How deep it lay when it was last inserted.
    depth: u32,
    parent: Option<Id>,
    first_child: Option<Id>,
    /// For a first child, the last one.
    previous: Option<Id>,
    next: Option<Id>,
}

#[derive(Debug, Default)]
pub struct Dom {
    nodes: Vec<Node>,
    attributes: Vec<(LocalName, StrTendril)>,
}

/// The attributes of one element.
#[derive(Clone, Copy)]
pub struct AttributesOf<'a>(&'a [(LocalName, StrTendril)]);

impl<'a> AttributesOf<'a> {
    #[inline]
    fn find(self, name: &str) -> Option<&'a str> {
        self.0.iter().find(|(own, _)| &**own == name).map(|(_, value)| &**value)
    }
}

impl Attributes for AttributesOf<'_> {
    #[inline]
    fn get(&self, name: &str) -> Option<&str> {
        self.find(name)
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(name, _)| &**name)
    }
}

impl Dom {
    fn node(&self, id: Id) -> &Node {
        &self.nodes[id.index()]
    }

    fn node_mut(&mut self, id: Id) -> &mut Node {
        &mut self.nodes[id.index()]
    }

    /// The number of nodes and attributes.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.attributes.len()
    }

    pub fn data(&self, id: Id) -> &Data {
        &self.node(id).data
    }

    pub fn offset(&self, id: Id) -> usize {
        self.node(id).offset as usize
    }

    pub fn depth(&self, id: Id) -> usize {
        self.node(id).depth as usize
    }

    pub fn parent(&self, id: Id) -> Option<Id> {
        self.node(id).parent
    }

    pub fn first_child(&self, id: Id) -> Option<Id> {
        self.node(id).first_child
    }

    pub fn next(&self, id: Id) -> Option<Id> {
        self.node(id).next
    }

    pub fn children(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(self.first_child(id), |&child| self.next(child))
    }

    /// The elements around a node, innermost first.
    pub fn ancestors(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(self.parent(id), |&above| self.parent(above))
            .filter(|&above| above != Id::ROOT)
    }

    /// The nodes inside `top`, in document order.
    pub fn descendants(&self, top: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(self.first_child(top), move |&id| {
            self.first_child(id).or_else(|| {
                let upward = std::iter::successors(Some(id), |&below| self.parent(below));
                upward.take_while(|&above| above != top).find_map(|above| self.next(above))
            })
        })
    }

    /// Every HTML element with its name, in the order of their start tags.
    pub fn elements(&self) -> impl Iterator<Item = (Id, &LocalName)> {
        self.nodes.iter().zip(1..).filter_map(|(node, number)| match &node.data {
            Data::Element { name, space: Space::Html, .. } => {
                Some((Id(NonZeroU32::new(number)?), name))
            }
            _ => None,
        })
    }

    /// An element's name, and nothing for another node.
    pub fn name(&self, id: Id) -> &str {
        match self.data(id) {
            Data::Element { name, .. } => name,
            _ => "",
        }
    }

    #[inline]
    pub fn attributes(&self, id: Id) -> AttributesOf<'_> {
        AttributesOf(match self.data(id) {
            Data::Element { attributes: range, .. } => {
                &self.attributes[range.start as usize..range.end as usize]
            }
            _ => &[],
        })
    }

    #[inline]
    pub fn attribute(&self, id: Id, name: &str) -> Option<&str> {
        self.attributes(id).find(name)
    }

    pub fn has_class(&self, id: Id, class: &str) -> bool {
        self.attributes(id).has_class(class)
    }

    /// The pieces of text directly in a node.
    pub fn own_text(&self, id: Id) -> impl Iterator<Item = &str> {
        self.children(id).filter_map(|child| match self.data(child) {
            Data::Text(text) => Some(&**text),
            _ => None,
        })
    }

    /// The start of the text inside a node, on one line. The bound keeps nested callers linear.
    pub fn short_text(&self, id: Id) -> String {
        const MAX_NODES: usize = 32;
        const MAX_BYTES: usize = 256;
        let mut all = String::new();
        for inner in self.descendants(id).take(MAX_NODES) {
            if let Data::Text(text) = self.data(inner) {
                all.push_str(&text[..text.floor_char_boundary(MAX_BYTES)]);
            }
        }
        all.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Makes a node that is not in the tree yet. The first is the root.
    pub(super) fn add(&mut self, data: Data, offset: usize) -> Id {
        self.nodes.push(Node {
            data,
            offset: offset as u32,
            depth: 0,
            parent: None,
            first_child: None,
            previous: None,
            next: None,
        });
        NonZeroU32::new(self.nodes.len() as u32).map_or(Id::ROOT, Id)
    }

    pub(super) fn add_attributes(
        &mut self,
        attributes: impl IntoIterator<Item = html5ever::Attribute>,
    ) -> Range<u32> {
        let start = self.attributes.len() as u32;
        self.attributes.extend(attributes.into_iter().map(|it| (it.name.local, it.value)));
        start..self.attributes.len() as u32
    }

    pub(super) fn data_mut(&mut self, id: Id) -> &mut Data {
        &mut self.node_mut(id).data
    }

    /// The child of `parent` that comes before `sibling`, or without that, the last.
    pub(super) fn child_before(&self, parent: Id, sibling: Option<Id>) -> Option<Id> {
        let first = self.first_child(parent).filter(|&first| Some(first) != sibling)?;
        self.node(sibling.unwrap_or(first)).previous
    }

    /// Moves `id` into `parent`: before `sibling`, or without that, to the end.
    pub(super) fn insert(&mut self, id: Id, parent: Id, sibling: Option<Id>) {
        self.detach(id);
        let first = self.first_child(parent);
        let previous = sibling.or(first).and_then(|following| self.node(following).previous);
        match self.child_before(parent, sibling) {
            Some(before) => self.node_mut(before).next = Some(id),
            None => self.node_mut(parent).first_child = Some(id),
        }
        let depth = self.node(parent).depth + 1;
        let node = self.node_mut(id);
        node.parent = Some(parent);
        node.depth = depth;
        node.previous = previous;
        node.next = sibling;
        self.node_mut(sibling.or(first).unwrap_or(id)).previous = Some(id);
    }

    pub(super) fn detach(&mut self, id: Id) {
        let Some(parent) = self.node_mut(id).parent.take() else { return };
        let next = self.node_mut(id).next.take();
        match self.child_before(parent, Some(id)) {
            Some(before) => self.node_mut(before).next = next,
            None => self.node_mut(parent).first_child = next,
        }
        if let Some(following) = next.or(self.first_child(parent)) {
            self.node_mut(following).previous = self.node(id).previous;
        }
    }
}
