//! Takes the looks from a document, for a target that holds only meaning.
//!
//! Bold, italic and fixed-pitch runs become marks. Spacing paragraphs, boxes and the markers of
//! recovered lists go, since the target's own structure stands for them.

mod code;
mod runs;

use doc_model::{
    BlockLook, Cell, Color, Context, Document, Feature, FrameLook, Holds, Kind, Look, LossKind,
    Node, Place, Result, Rewriter, Row, Table, Tag,
};

use crate::lower::losses;
use crate::recover::survey::{Face, Survey};

pub fn strip(
    document: Document,
    holds: Holds,
    finds_code: bool,
    cx: &mut Context,
) -> Result<Document> {
    report_looks(&document, cx);
    if document.base_look().is_none() {
        return Ok(document);
    }
    let mut survey = Survey::of(&document);
    survey.is_mono_code &= finds_code;
    let mut stripper = Stripper {
        out: Rewriter::new(&document, cx.limits()),
        cx,
        holds,
        survey,
        line: runs::LineState::default(),
    };
    stripper.out.set_base_look(None);
    stripper.blocks(document.root(), Kind::Paragraph, 0);
    stripper.out.finish()
}

/// Reports each kind of look that some node has, with the first such node.
fn report_looks(document: &Document, cx: &mut Context) {
    static KINDS: [&LossKind; 5] = [
        &losses::FONTS,
        &losses::COLORS,
        &losses::LAYOUT,
        &losses::BORDERS,
        &doc_model::losses::DIRECTION,
    ];
    let base = document.base_look().copied().unwrap_or_default();
    let kinds_of = |look: &Look| {
        let text = look.text.less(&base.text);
        let is_painted = |color: Option<Color>, plain: Color| {
            color.is_some_and(|color| color != plain && color != Color::NONE)
        };
        [
            text.font.is_some()
                || text.size.is_some()
                || text.small_caps == Some(true)
                || text.all_caps == Some(true),
            is_painted(text.color, Color::BLACK) || is_painted(text.background, Color::WHITE),
            look.block.less(&base.block) != BlockLook::default(),
            look.frame != FrameLook::default(),
            look.block.right_to_left == Some(true),
        ]
    };
    let kinds: Vec<[bool; 5]> =
        document.look_ids().map(|id| kinds_of(document.styled_look(id))).collect();
    if kinds.iter().all(|has| *has == [false; 5]) {
        return;
    }
    let mut uses = vec![(0, Place::NONE); kinds.len()];
    for node in document.nodes() {
        let (count, first) = &mut uses[node.look_id().index()];
        *first = if *count == 0 { node.place() } else { *first };
        *count += 1;
    }
    for (index, kind) in KINDS.into_iter().enumerate() {
        let found = || {
            kinds
                .iter()
                .zip(&uses)
                .filter(|(has, (count, _))| has[index] && *count > 0)
                .map(|(_, &used)| used)
        };
        cx.lose_many(
            kind,
            found().map(|(_, place)| place).min().unwrap_or_default(),
            found().map(|(count, _)| count).sum(),
        );
    }
}

struct Stripper<'a, 'c> {
    out: Rewriter<'a>,
    cx: &'c mut Context,
    holds: Holds,
    survey: Survey,
    line: runs::LineState,
}

impl<'a> Stripper<'a, '_> {
    /// Paragraphs become nodes of `kind`, without the marks in `implied`.
    fn blocks(&mut self, parent: Node<'a>, kind: Kind<'static>, implied: u8) {
        for (index, node) in parent.children().enumerate() {
            self.out.at(node.place());
            if node.styled_look().block.page_break_before == Some(true)
                && self.holds.has(Feature::PageBreaks)
            {
                self.out.add(Kind::PageBreak);
            }
            match node.kind() {
                Kind::Paragraph | Kind::Plain => {
                    let is_ruled = node
                        .styled_look()
                        .frame
                        .borders
                        .is_some_and(|sides| sides.top.is_drawn() && !sides.left.is_drawn());
                    if is_ruled && parent.tag() == Tag::Document && self.holds.has(Feature::Rules) {
                        self.out.add(Kind::Rule);
                    }
                    self.line(node, kind, implied, index == 0 && parent.tag() == Tag::Item);
                }
                Kind::Heading(_) => {
                    self.line(node, node.kind(), Face::BOLD | self.shared_marks(node), false)
                }
                Kind::Term => self.line(node, Kind::Term, Face::BOLD, false),
                Kind::Caption => self.line(node, Kind::Caption, Face::ITALIC, false),
                Kind::Alert(_) if node.is_empty() => _ = self.out.add(node.kind()),
                Kind::Citation | Kind::Alert(_) => self.line(node, node.kind(), 0, false),
                Kind::CodeBlock(_) => self.code_block(node),
                Kind::List(_) => self.list(node),
                Kind::Table(table) => self.table(node, table),
                _ => {
                    self.out.open(node.kind());
                    self.blocks(node, kind, implied);
                    self.out.close();
                }
            }
        }
    }

    fn list(&mut self, node: Node<'a>) {
        let is_tight = node.children().all(|item| {
            item.children().filter(|&block| block.tag() != Tag::List && has_content(block)).count()
                <= 1
        });
        self.out.open(node.kind());
        for item in node.children() {
            self.out.open(item.kind());
            self.blocks(item, if is_tight { Kind::Plain } else { Kind::Paragraph }, 0);
            self.out.close();
        }
        self.out.close();
    }

    fn table(&mut self, node: Node<'a>, table: Table<'a>) {
        let rows = || node.children().filter(|row| row.tag() == Tag::Row);
        if crate::recover::is_layout(node) {
            self.cx.lose(&losses::LAYOUT_TABLE, node.place());
            for cell in rows().flat_map(Node::children) {
                self.blocks(cell, Kind::Paragraph, 0);
            }
            return;
        }
        let is_bold = |row: Node<'a>| has_content(row) && self.shared_marks(row) & Face::BOLD != 0;
        let mut first_rows = rows();
        let has_head = first_rows.next().is_some_and(|first| {
            let second = first_rows.next();
            first.kind() == Kind::Row(Row::new(true))
                || second.is_some_and(|second| {
                    is_bold(first) && !is_bold(second) || is_filled_unlike(first, second)
                })
        });
        self.out.open(Kind::Table(table));
        for (index, row) in node.children().enumerate() {
            if row.tag() == Tag::Caption {
                self.line(row, Kind::Caption, Face::ITALIC, false);
                continue;
            }
            let is_head = has_head && index == 0;
            self.out.open(Kind::Row(Row::new(is_head)));
            for cell in row.children() {
                self.cell(cell, is_head);
            }
            self.out.close();
        }
        self.out.close();
    }

    fn cell(&mut self, node: Node<'a>, is_head: bool) {
        let mut cell = if let Kind::Cell(cell) = node.kind() { cell } else { Cell::default() };
        let mut filled = node.children().filter(|&block| has_content(block));
        let first = filled.next();
        let second = filled.next();
        cell.header |= is_head;
        let align = first.and_then(|block| block.styled_look().block.align);
        cell.align = cell.align.or(align
            .filter(|align| matches!(align, doc_model::Align::Center | doc_model::Align::Right)));
        self.out.at(node.place());
        self.out.open(Kind::Cell(cell));
        match first.filter(|block| {
            second.is_none()
                && block.tag() == Tag::CodeBlock
                && block.is_recovered()
                && !block.descendants().any(|inner| inner.tag() == Tag::LineBreak)
        }) {
            // One line of code in a cell is a name, not a listing.
            Some(code) => {
                self.cx.lose(&losses::CELL_CODE, code.place());
                let asides = node
                    .children()
                    .filter(|block| matches!(block.tag(), Tag::Anchor | Tag::Comment));
                self.line_of(code, asides.chain(code.children()), Kind::Plain, 0);
            }
            None => self.blocks(
                node,
                if second.is_none() { Kind::Plain } else { Kind::Paragraph },
                if cell.header { Face::BOLD } else { 0 },
            ),
        }
        self.out.close();
    }
}

fn has_content(block: Node<'_>) -> bool {
    block.descendants().any(|node| match node.text() {
        Some(text) => !text.trim().is_empty(),
        None => matches!(
            node.tag(),
            Tag::Image | Tag::Note | Tag::Generated | Tag::Foreign | Tag::Field | Tag::Formula
        ),
    })
}

/// Whether every cell of the first row has a colour that the cell under it lacks.
fn is_filled_unlike(first: Node<'_>, second: Node<'_>) -> bool {
    let fill = |cell: Node<'_>| {
        cell.styled_look()
            .frame
            .background
            .filter(|&fill| fill != Color::WHITE && fill != Color::NONE)
    };
    first
        .children()
        .zip(second.children())
        .all(|(above, below)| fill(above).is_some() && fill(above) != fill(below))
}
