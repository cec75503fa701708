//! The state of one walk through a document.

use std::collections::BTreeSet;

use doc_layout::anchors::{UniqueIds, name_of, web_id};
use doc_model::{Context, Document, Length, Node, PageSetup, Tag, TextLook, Wrap};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::looks::Looks;
use crate::picture::Pictures;
use crate::syntax::{Arguments, Markup, label};

const DEFAULT_COLUMNS: usize = 72;

/// A function of the preamble. Only those that a document uses are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Helper {
    Alert,
    Code,
    Listing,
    Paragraph,
    Placeholder,
    Running,
    Tabbed,
}

impl Helper {
    pub fn definition(self) -> &'static str {
        match self {
            Self::Alert => include_str!("helpers/alert.typ"),
            Self::Code => include_str!("helpers/code.typ"),
            Self::Listing => include_str!("helpers/listing.typ"),
            Self::Paragraph => include_str!("helpers/para.typ"),
            Self::Placeholder => include_str!("helpers/placeholder.typ"),
            Self::Running => include_str!("helpers/running.typ"),
            Self::Tabbed => include_str!("helpers/tabbed.typ"),
        }
    }
}

/// Where a node stands.
#[derive(Clone, Copy, Debug)]
pub struct Around {
    /// The look of the text there.
    pub text: TextLook,
    /// The width of the text area.
    pub room: Length,
    /// How many lists, tables and the like it is in.
    pub blocks: usize,
    /// How many calls it is in within its line.
    pub inlines: usize,
    /// Each space counts, and so does each line feed.
    pub is_verbatim: bool,
    /// It is in a header or footer, which each page has again, so that it can hold no label.
    pub is_running: bool,
    /// Text there runs from right to left without being told to.
    pub is_reversed: bool,
}

impl Around {
    /// Typst gives up at 72 levels of its own, and one of ours takes several.
    const MAX_BLOCKS: usize = 8;
    const MAX_INLINES: usize = 12;

    pub fn in_block(self) -> Self {
        Self { blocks: self.blocks + 1, ..self }
    }

    pub fn in_inline(self) -> Self {
        Self { inlines: self.inlines + 1, ..self }
    }

    pub fn is_too_deep(self) -> bool {
        self.blocks >= Self::MAX_BLOCKS || self.inlines >= Self::MAX_INLINES
    }
}

/// The Typst function that sets a paragraph in some style.
#[derive(Clone)]
pub struct StyleFunction {
    pub name: String,
    /// The arguments that it has when a call gives none.
    pub defaults: Arguments,
}

pub struct Body<'a, 'c> {
    pub document: &'a Document,
    pub cx: &'c mut Context,
    pub out: Markup,
    pub page: PageSetup,
    pub looks: Looks<'a>,
    pub pictures: Pictures,
    pub helpers: BTreeSet<Helper>,
    /// The document is made of looks, so its blocks get no spacing or type from Typst.
    pub is_presentational: bool,
    pub keeps_soft_breaks: bool,
    /// The function for each paragraph style that has been used, by the style's index.
    pub styles: FxHashMap<usize, StyleFunction>,
    pub style_names: UniqueIds,
    pub style_definitions: String,
    /// The ids that the output has, or will have.
    labels: FxHashSet<String>,
    written_labels: FxHashSet<String>,
}

impl<'a, 'c> Body<'a, 'c> {
    pub fn new(
        document: &'a Document,
        page: PageSetup,
        is_compiled: bool,
        cx: &'c mut Context,
    ) -> Self {
        let mut out = Markup::default();
        out.width = Some(cx.settings().fill_width(Wrap::Preserve, DEFAULT_COLUMNS));
        Self {
            document,
            out,
            page,
            looks: Looks::new(document, cx.options().get(crate::FONT.key)),
            pictures: Pictures::new(cx, is_compiled),
            helpers: BTreeSet::new(),
            is_presentational: document.base_look().is_some(),
            keeps_soft_breaks: cx.settings().wrap_or(Wrap::Preserve) == Wrap::Preserve,
            styles: FxHashMap::default(),
            style_names: UniqueIds::new('-'),
            style_definitions: String::new(),
            labels: labels_in(document),
            written_labels: FxHashSet::default(),
            cx,
        }
    }

    pub fn has_label(&self, name: &str) -> bool {
        self.labels.contains(&*web_id(name))
    }

    /// Appends the label that `node` sets, unless it sets none or an earlier node has it. With
    /// `is_attached`, the element that it is to name has just been written.
    pub fn label(&mut self, node: Node<'_>, is_attached: bool, around: Around) {
        let Some(name) = name_of(node).filter(|_| !around.is_running) else { return };
        if self.written_labels.insert(web_id(name).into_owned()) {
            let label = label(name);
            let element = if is_attached { " " } else { "#metadata(none)" };
            self.out.code(&[element, if label.starts_with('<') { "" } else { "#" }, &label]);
        }
    }
}

fn labels_in(document: &Document) -> FxHashSet<String> {
    let mut labels = FxHashSet::default();
    let mut nodes = document.nodes();
    while let Some(node) = nodes.next() {
        if node.tag() == Tag::Running {
            nodes.skip_inside(node);
        }
        labels.extend(name_of(node).map(|name| web_id(name).into_owned()));
    }
    labels
}
