//! Turns the named styles that dressing gives back into the lists, quotations, definitions and
//! code blocks that they were.
//!
//! Dressing indents a paragraph by one step for each such block around it, and names the innermost
//! by a style or a marker. So nothing here is a guess. Word has styles of the same names with other
//! indents; a style counts only if its spacing is dressing's too.

mod lines;

use doc_model::{
    CodeBlock, Document, Item, Kind, Length, Limits, List, Look, LookId, Marker, Node, Result,
    Rewriter, Tag,
};

pub use self::lines::restore_lines;
use crate::dress::{HANG, INDENT, Role};

/// Dressing nests no deeper than a reader does, and a greater indent is someone else's.
const MAX_STEPS: usize = 200;

/// The document with its structure restored, or `None` if it has none of dressing's styles.
pub fn restore(document: &Document, limits: Limits) -> Result<Option<Document>> {
    if document.base_look().is_none() || !is_dressed(document) {
        return Ok(None);
    }
    let roles = roles_of(document);
    let has_quotes = roles.contains(&Some(Role::Quote));
    let mut restorer = Restorer { out: Rewriter::new(document, limits), roles, has_quotes };
    restorer.blocks(document.root());
    restorer.out.finish().map(Some)
}

/// Whether dressing made the document.
pub fn is_dressed(document: &Document) -> bool {
    let roles = roles_of(document);
    // A list whose items are all headings uses no telling style, but its markers hang as ours do.
    let is_item = |block: Node<'_>| {
        let role = block.look().style.and_then(|style| roles[style.index()]);
        matches!(role, Some(Role::Heading(_)))
            && marker_of(block).is_some()
            && block.styled_look().block.first_line == Some(-HANG)
    };
    let has_role = |wanted: fn(Role) -> bool| roles.iter().flatten().copied().any(wanted);
    has_role(Role::is_telling)
        || has_role(|role| matches!(role, Role::Heading(_))) && document.nodes().any(is_item)
}

/// The role of each style.
fn roles_of(document: &Document) -> Vec<Option<Role>> {
    document.styles().map(|(_, style)| Role::of(style)).collect()
}

/// A block that indents what it holds by one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Open {
    Quote,
    /// A list and its last item.
    Item(Marker),
    /// A definition list whose last entry is a term.
    Term,
    /// A definition list and its last definition.
    Definition,
}

/// What a block's style, indent and marker say.
#[derive(Clone, Copy, Debug)]
struct Line {
    role: Option<Role>,
    steps: usize,
    marker: Option<Marker>,
}

struct Restorer<'a> {
    out: Rewriter<'a>,
    /// The role of each style.
    roles: Vec<Option<Role>>,
    has_quotes: bool,
}

impl<'a> Restorer<'a> {
    /// Restores the blocks of the document, a cell or a note.
    fn blocks(&mut self, parent: Node<'a>) {
        let mut open: Vec<Open> = Vec::new();
        self.splice(parent, &mut open, false);
        self.close_to(&mut open, 0);
    }

    /// Adds the children of `parent` to the blocks that are open. A group may start in the middle
    /// of one and end in another, so it is dissolved, and each of its generated lines says so.
    fn splice(&mut self, parent: Node<'a>, open: &mut Vec<Open>, is_generated: bool) {
        let mut blocks = parent.children();
        while let Some(block) = blocks.next() {
            self.out.at(block.place());
            if matches!(block.tag(), Tag::Group | Tag::Generated) && !block.look().is_visible() {
                self.splice(block, open, is_generated || block.tag() == Tag::Generated);
                continue;
            }
            let line = self.line(block).filter(|line| self.is_explained(*line, open));
            match line {
                Some(line) => self.arrange(open, line),
                None if Self::ends_structure(block) => self.close_to(open, 0),
                None => self.enter_definition(open),
            }
            let is_term = line.is_some_and(|line| line.role == Some(Role::Term));
            let is_wrapped = is_generated && !is_term;
            if is_wrapped {
                self.out.open(Kind::Generated);
            }
            match line {
                Some(line) if line.role == Some(Role::CodeLine) => {
                    self.code_block(block, &mut blocks, line);
                }
                Some(line) if line.steps > 0 || is_term => self.nested_block(block, line),
                _ => self.copy(block),
            }
            if is_wrapped {
                self.out.close();
            }
        }
    }

    /// Whether dressing could have given this indent. Only a quotation adds a step unannounced.
    fn is_explained(&self, line: Line, open: &[Open]) -> bool {
        self.has_quotes || line.steps <= open.len() + usize::from(line.marker.is_some())
    }

    fn line(&self, block: Node<'a>) -> Option<Line> {
        let role = block.look().style.and_then(|style| self.roles[style.index()]);
        if role.is_none() && block.tag() != Tag::Table {
            return None;
        }
        let look = &block.styled_look().block;
        let marker = marker_of(block).and_then(|node| match node.kind() {
            Kind::Marker(marker) => Some(marker),
            _ => None,
        });
        let left = doc_layout::direction::from_start(*look).left.unwrap_or_default();
        let steps = (left.to_points() / INDENT.to_points()).round();
        // A format's units round an indent, and a table's includes the padding of its cells.
        let slack = if block.tag() == Tag::Table { 6.0 } else { 1.0 };
        let is_on_a_step = (left.to_points() - steps * INDENT.to_points()).abs() <= slack;
        let steps = steps as usize;
        let least = usize::from(marker.is_some()) + usize::from(role == Some(Role::Quote));
        (is_on_a_step && (least..=MAX_STEPS).contains(&steps)).then_some(Line {
            role,
            steps,
            marker,
        })
    }

    /// Whether a block that has none of dressing's styles lies outside the blocks before it.
    fn ends_structure(block: Node<'a>) -> bool {
        // Writers add empty paragraphs of their own, to hold an anchor or to part two tables.
        let shows = |node: Node<'_>| !node.is_block() && node.tag() != Tag::Anchor;
        matches!(block.tag(), Tag::Table | Tag::Contents) || block.descendants().any(shows)
    }

    /// Closes and opens blocks, so that those around `line` are open.
    fn arrange(&mut self, open: &mut Vec<Open>, line: Line) {
        let is_quoted = line.role == Some(Role::Quote);
        if let Some(marker) = line.marker {
            let outside = line.steps - 1 - usize::from(is_quoted);
            self.close_to(open, outside + 1);
            match open.get_mut(outside) {
                Some(Open::Item(last)) if follows(marker, *last) => {
                    *last = marker;
                    self.out.close();
                }
                _ => {
                    self.settle(open, outside);
                    let list = marker.numbering.map(|style| List::numbered(style, marker.number));
                    self.out.open(Kind::List(list.unwrap_or(List::bullets())));
                    open.push(Open::Item(marker));
                }
            }
            self.out.open(Kind::Item(Item::default()));
        } else if is_quoted && open.get(line.steps - 1) != Some(&Open::Quote) {
            self.close_to(open, line.steps - 1);
        }
        if line.role != Some(Role::Term) {
            // A term with no definition yet is followed by a quotation that stands beside it.
            self.settle(open, line.steps - usize::from(is_quoted && open.len() < line.steps));
            self.open_quotes(open, line.steps);
            return;
        }
        self.close_to(open, line.steps + 1);
        match open.get_mut(line.steps) {
            Some(Open::Term) => {}
            Some(last @ Open::Definition) => {
                *last = Open::Term;
                self.out.close();
            }
            _ => {
                self.settle(open, line.steps);
                self.out.open(Kind::Definitions);
                open.push(Open::Term);
            }
        }
    }

    /// Makes exactly `steps` blocks open. A step that no marker or term explains is a quotation.
    fn settle(&mut self, open: &mut Vec<Open>, steps: usize) {
        self.close_to(open, steps);
        self.enter_definition(open);
        self.open_quotes(open, steps);
    }

    fn open_quotes(&mut self, open: &mut Vec<Open>, steps: usize) {
        while open.len() < steps {
            self.out.open(Kind::Quote);
            open.push(Open::Quote);
        }
    }

    fn enter_definition(&mut self, open: &mut [Open]) {
        if let Some(last @ Open::Term) = open.last_mut() {
            *last = Open::Definition;
            self.out.open(Kind::Definition);
        }
    }

    fn close_to(&mut self, open: &mut Vec<Open>, steps: usize) {
        for block in open.drain(steps.min(open.len())..) {
            self.out.close();
            if matches!(block, Open::Item(_) | Open::Definition) {
                self.out.close();
            }
        }
    }

    /// Copies a node, and restores the blocks of the cells and notes in it.
    fn copy(&mut self, node: Node<'a>) {
        let has_blocks = node.descendants().any(Node::is_block);
        if !has_blocks {
            self.out.copy(node);
            return;
        }
        self.out.open_like(node);
        self.inside(node);
        self.out.close();
    }

    fn inside(&mut self, node: Node<'a>) {
        if matches!(node.tag(), Tag::Cell | Tag::Note) {
            self.blocks(node);
            return;
        }
        for child in node.children() {
            self.copy(child);
        }
    }

    /// Copies a block without the indent and the marker that the blocks around it now give.
    fn nested_block(&mut self, block: Node<'a>, line: Line) {
        let look = self.without_indent(*block.look());
        let id = match line.role {
            Some(Role::Term) => self.out.open(Kind::Term),
            _ => self.out.open_like(block),
        };
        self.out.set_look(id, look);
        let marker = marker_of(block).map(Node::index);
        for child in block.children().filter(|child| Some(child.index()) != marker) {
            self.copy(child);
        }
        self.out.close();
    }

    /// Joins `first` and the lines of code after it.
    fn code_block(&mut self, first: Node<'a>, rest: &mut doc_model::Children<'a>, line: Line) {
        let id = self.out.open(Kind::CodeBlock(CodeBlock::default()));
        let mut current = first;
        loop {
            for inline in current.children().filter(|inline| inline.tag() != Tag::Marker) {
                self.out.copy(inline);
            }
            // Only the last line of a block has space after it.
            let is_last = current.styled_look().block.after.is_some_and(|gap| gap > Length::ZERO);
            let goes_on = |next: Line| {
                next.role == line.role && next.steps == line.steps && next.marker.is_none()
            };
            match rest.peek().filter(|&next| !is_last && self.line(next).is_some_and(goes_on)) {
                Some(next) => current = next,
                None => break,
            }
            rest.next();
            self.out.add(Kind::LineBreak);
        }
        let mut look = *first.look();
        look.block.after = current.look().block.after;
        let look = self.without_indent(look);
        self.out.set_look(id, look);
        self.out.close();
    }

    fn without_indent(&mut self, mut look: Look) -> LookId {
        look.block.left = None;
        look.block.right = look.block.right.filter(|_| look.block.right_to_left != Some(true));
        look.block.first_line = None;
        self.out.look(&look)
    }
}

fn marker_of(block: Node<'_>) -> Option<Node<'_>> {
    block
        .children()
        .find(|child| child.tag() != Tag::Anchor)
        .filter(|first| first.tag() == Tag::Marker)
}

/// Whether `marker` is that of the item after `last` in one list.
fn follows(marker: Marker, last: Marker) -> bool {
    marker.numbering == last.numbering
        && (marker.numbering.is_none() || marker.number == last.number.wrapping_add(1))
}
