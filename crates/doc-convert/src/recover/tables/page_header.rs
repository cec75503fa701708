//! Joins the title and column names in a page header to the table under them.
//!
//! Reports keep them there so that they repeat. A target without pages would file them away as
//! metadata, and leave numbers without names.

use doc_layout::grid::{Grid, Placed};
use doc_model::{Context, Document, Kind, Limits, Node, Result, Rewriter, Row, Tag};

use crate::recover::words;

/// Two column edges that differ by less than this part of the width are the same.
const TOLERANCE: f64 = 0.03;

/// A page header that has the title of the table after it, or the names of its columns.
struct Join<'a> {
    running: Node<'a>,
    /// The table with the column names, or else the header, and the first row that has them.
    head: Node<'a>,
    first_row: usize,
    /// The cells of those rows, with the spans that they have in the body's columns.
    cells: Vec<Placed<'a>>,
    body: Node<'a>,
}

pub fn join(document: Document, cx: &Context) -> Result<Document> {
    if !document.has(Tag::Running) || !document.has(Tag::Table) {
        return Ok(document);
    }
    let joins = find(&document, &cx.limits());
    if joins.is_empty() {
        return Ok(document);
    }
    let mut out = Rewriter::new(&document, cx.limits());
    let mut joins = joins.iter().peekable();
    for block in document.blocks() {
        match joins.peek() {
            Some(join) if join.running.index() == block.index() => join.write_titles(&mut out),
            Some(join) if join.body.index() == block.index() => {
                join.write_table(&mut out);
                joins.next();
            }
            _ => out.copy(block),
        }
    }
    out.finish()
}

fn find<'a>(document: &'a Document, limits: &Limits) -> Vec<Join<'a>> {
    let mut joins = Vec::new();
    let mut header: Option<Node<'a>> = None;
    for block in document.blocks() {
        match block.kind() {
            Kind::Running(running) if !running.footer && !block.is_empty() => header = Some(block),
            Kind::Running(_) | Kind::PageBreak => {}
            Kind::Table(_) => {
                joins.extend(header.take().and_then(|header| Join::of(header, block, limits)))
            }
            _ => header = header.filter(|_| is_blank(block)),
        }
    }
    joins
}

fn is_blank(block: Node<'_>) -> bool {
    block.plain_text().trim().is_empty()
}

/// Whether it holds a page number or a logo, and so belongs to the page.
fn is_furniture(node: Node<'_>) -> bool {
    node.descendants().any(|inner| matches!(inner.tag(), Tag::Field | Tag::Image))
}

fn is_table_title(node: Node<'_>) -> bool {
    node.tag() == Tag::Paragraph
        && !is_furniture(node)
        && words::is_caption(node.plain_text().trim())
}

/// Where each column of a table ends, as a part of its width.
fn right_edges(table: Node<'_>) -> Vec<f64> {
    let Kind::Table(table) = table.kind() else { return Vec::new() };
    let total: f64 = table.widths.iter().map(|&width| f64::from(width)).sum();
    let mut edge = 0.0;
    let mut edges = Vec::new();
    for &width in table.widths {
        edge += f64::from(width) / total;
        edges.push(edge);
    }
    edges
}

impl<'a> Join<'a> {
    fn of(running: Node<'a>, body: Node<'a>, limits: &Limits) -> Option<Self> {
        Self::with_names(running, body, limits).or_else(|| {
            let title_only = Self { running, head: running, first_row: 0, cells: Vec::new(), body };
            running.descendants().any(is_table_title).then_some(title_only)
        })
    }

    fn with_names(running: Node<'a>, body: Node<'a>, limits: &Limits) -> Option<Self> {
        let head = running.children().filter(|&block| !is_blank(block)).last()?;
        let grid = Grid::new(Some(head).filter(|head| head.tag() == Tag::Table)?, limits).ok()?;
        let head_edges = right_edges(head);
        let body_edges = right_edges(body);
        // How many of the body's columns lie left of the end of `columns` of the head's.
        let in_body = |columns: usize| {
            // Generators do not always give the two tables the same widths.
            if columns == 0 || head_edges.len() == body_edges.len() && body_edges.len() > 2 {
                return Some(columns);
            }
            let edge = *head_edges.get(columns - 1)?;
            let after = body_edges.partition_point(|&other| other < edge);
            let distance = |at: usize| body_edges.get(at).map_or(1.0, |other| (other - edge).abs());
            let nearest =
                if after > 0 && distance(after - 1) < distance(after) { after - 1 } else { after };
            (distance(nearest) < TOLERANCE).then_some(nearest + 1)
        };
        let refit = |placed: &Placed<'a>| {
            let mut placed = *placed;
            let left = in_body(placed.column)?;
            let right = in_body(placed.column + placed.cell.columns as usize)?;
            placed.cell.columns = right.checked_sub(left).filter(|&columns| columns > 0)? as u32;
            placed.cell.header = true;
            Some(placed)
        };

        let rows = grid.rows();
        let is_title = |row: Node<'_>| row.only_child().is_some() || is_furniture(row);
        let mut first_row = rows.iter().rposition(|&row| is_title(row)).map_or(0, |last| last + 1);
        if let Some(misfit) = grid.cells().iter().rfind(|placed| refit(placed).is_none()) {
            first_row = first_row.max(misfit.row + 1);
        }

        let cells: Vec<Placed<'a>> = grid
            .cells()
            .iter()
            .filter(|placed| placed.row >= first_row)
            .filter_map(refit)
            .collect();
        // A letterhead may happen to share an edge with a table, but it does not name every column.
        let names = || cells.iter().filter(|placed| !is_blank(placed.node));
        let named_columns: usize = names().map(|placed| placed.cell.columns as usize).sum();
        (names().count() >= 2 && named_columns * 2 > body_edges.len()).then_some(Self {
            running,
            head,
            first_row,
            cells,
            body,
        })
    }

    /// Adds the header with only what belongs to the page, and then its titles as text.
    fn write_titles(&self, out: &mut Rewriter<'a>) {
        let mut paragraphs: Vec<Node<'a>> = Vec::new();
        for block in self.running.children() {
            if block.tag() != Tag::Table {
                paragraphs.push(block);
                continue;
            }
            let rows = if block.index() == self.head.index() { self.first_row } else { usize::MAX };
            paragraphs.extend(
                block.children().take(rows).flat_map(Node::children).flat_map(Node::children),
            );
        }
        let (furniture, titles): (Vec<_>, Vec<_>) =
            paragraphs.into_iter().partition(|&block| is_furniture(block));
        if !furniture.is_empty() {
            out.open_like(self.running);
            for block in furniture {
                out.copy(block);
            }
            out.close();
        }
        for block in titles {
            out.copy(block);
        }
    }

    fn write_table(&self, out: &mut Rewriter<'a>) {
        out.open_like(self.body);
        for row in self.cells.chunk_by(|left, right| left.row == right.row) {
            out.open(Kind::Row(Row::new(true)));
            for placed in row {
                let cell = out.open(Kind::Cell(placed.cell));
                out.set_look(cell, placed.node.look_id());
                for block in placed.node.children() {
                    out.copy(block);
                }
                out.close();
            }
            out.close();
        }
        for row in self.body.children() {
            out.copy(row);
        }
        out.close();
    }
}
