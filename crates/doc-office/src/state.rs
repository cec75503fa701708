//! What a writer knows of the document and of its place in it, and the rules that follow.

use doc_layout::direction::Directions;
use doc_layout::{contents, metrics};
use doc_model::losses::SCRIPT_LINK;
use doc_model::{
    Align, BlockLook, Contents, Context, Document, Length, LookId, Node, PageSetup, TabStop, Tag,
    Target,
};

use crate::tabs::{default_tab_interval, tab_stops};
use crate::{Bookmarks, Breaks, Inherited, Lists, Sheet, Story};

/// In a table of contents, the indent of each level, and the space after a line and after all.
const CONTENTS_INDENT: Length = Length::points(14);
const CONTENTS_LINE_GAP: Length = Length::points(2);
const CONTENTS_END_GAP: Length = Length::points(8);

/// The state of a writer that does not depend on its format.
pub struct State {
    /// The styles, and the looks that text inherits.
    pub sheet: Sheet,
    /// The lists that draw the markers.
    pub lists: Lists,
    /// The names of anchors and headings.
    pub bookmarks: Bookmarks,
    /// Which way each run goes.
    pub directions: Directions,
    /// The paper and its margins.
    pub page: PageSetup,
    /// The distance between default tab stops.
    pub tab_interval: Length,
    /// The story that is being written.
    pub story: Story,
    has_formulas: bool,
}

/// What decides the properties of a usual paragraph, so that a writer spells them only once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ParagraphKey {
    look: LookId,
    /// The index of its style.
    pub style: usize,
    /// The look of its text.
    pub inherited: Inherited,
}

/// What a paragraph starts with.
#[derive(Debug)]
pub struct ParagraphStart {
    /// Its style and its looks.
    pub key: ParagraphKey,
    /// Its complete shape.
    pub block: BlockLook,
    /// Its tab stops.
    pub stops: Vec<TabStop>,
    /// The space above it, if a table before it has added to its own.
    pub space_before: Option<Length>,
    /// It is the first of a note.
    pub needs_note_mark: bool,
}

/// Where a link leads.
#[derive(Debug)]
pub enum LinkTarget {
    /// To the bookmark of this name.
    Bookmark(String),
    /// Out of the document. The URL is not escaped yet.
    Url(String),
}

/// One line in the stored result of a table of contents.
#[derive(Debug)]
pub struct ContentsLine {
    /// The words of its heading.
    pub text: String,
    /// The bookmark that it links to.
    pub bookmark: Option<String>,
    /// Its left margin.
    pub left: Length,
    /// The space below it.
    pub after: Length,
}

impl State {
    /// The state at the start of `document`, which is set on `page`.
    pub fn new(document: &Document, page: PageSetup) -> Self {
        Self {
            sheet: Sheet::of(document),
            lists: Lists::of(document),
            bookmarks: Bookmarks::of(document),
            directions: Directions::of(document),
            page,
            tab_interval: default_tab_interval(document),
            story: Story::new(metrics::column_width(&page)),
            has_formulas: document.nodes_of(&[Tag::Formula]).next().is_some(),
        }
    }

    /// The story of a header or footer, which spans all columns.
    pub fn running_story(&self) -> Story {
        Story::new(self.page.text_width())
    }

    /// The story of a footnote.
    pub fn note_story(&self) -> Story {
        let mut story = Story::new(self.page.text_width());
        story.needs_note_mark = true;
        story
    }

    /// Starts the paragraph `node`, which takes over what its story had left to do.
    #[inline]
    pub fn start_paragraph(&mut self, node: Node<'_>, outer: Inherited) -> ParagraphStart {
        let style = self.sheet.paragraph_style(node);
        let inherited = self.sheet.inside(node, outer);
        let block = self.sheet.block(node);
        let due = self.story.take_space_due();
        self.story.is_justified = block.align == Some(Align::Justify);
        ParagraphStart {
            key: ParagraphKey { look: node.look_id(), style, inherited },
            stops: tab_stops(node, &block, self.story.room, self.tab_interval),
            space_before: (due > Length::ZERO).then(|| due + block.before.unwrap_or_default()),
            needs_note_mark: std::mem::take(&mut self.story.needs_note_mark),
            block,
        }
    }

    /// What to put between the children of a node in the open paragraph.
    #[inline]
    pub fn breaks(&self) -> Breaks {
        Breaks::new(self.story.is_justified, self.has_formulas)
    }

    /// Where the link `node` leads. One that would run a script is reported, and leads nowhere.
    pub fn link_target(
        &self,
        node: Node<'_>,
        target: Target<'_>,
        cx: &mut Context,
    ) -> Option<LinkTarget> {
        if target.runs_code() {
            cx.lose(&SCRIPT_LINK, node.place());
            return None;
        }
        Some(match target {
            Target::Anchor(name) | Target::Symbol(name) => {
                LinkTarget::Bookmark(self.bookmarks.target(name))
            }
            Target::Document { path, anchor, .. } if !anchor.is_empty() && has_bookmarks(path) => {
                LinkTarget::Url(format!("{path}#{}", crate::bookmarks::acceptable(anchor)))
            }
            _ => LinkTarget::Url(target.href().into()),
        })
    }

    /// The lines of a table of contents.
    pub fn contents_lines(&self, document: &Document, contents: Contents) -> Vec<ContentsLine> {
        let mut lines = Vec::new();
        for entry in contents::entries(document, contents) {
            lines.push(ContentsLine {
                text: entry.heading.plain_text(),
                bookmark: entry.anchor.map(|anchor| self.bookmarks.target(anchor)),
                left: CONTENTS_INDENT.scaled(entry.depth as f64),
                after: CONTENTS_LINE_GAP,
            });
        }
        if let Some(last) = lines.last_mut() {
            last.after = CONTENTS_END_GAP;
        }
        lines
    }
}

/// Whether the file at `path` is a word processor's, in which a link names a bookmark.
fn has_bookmarks(path: &str) -> bool {
    path.ends_with(".docx") || path.ends_with(".rtf")
}
