//! Makes a table of paragraphs whose tabs line their text up in columns.

use doc_layout::metrics::text_width;
use doc_model::{Cell, Kind, Length, Node, Rewriter, Row, Table, Tag};

use super::header_rows::{self, CellSummary};
use crate::recover::line::Line;
use crate::recover::plan::{Block, Role};
use crate::recover::survey::Survey;
use crate::recover::words::SectionNumber;

/// A paragraph with more gaps or bytes than these is no row. The first also bounds the cells that
/// short rows are filled up with.
const MAX_GAPS: u32 = 24;
const LONGEST_ROW: u32 = 400;
const DEFAULT_TAB_INTERVAL: Length = Length::points(36);

/// Marks the first row of each table among `blocks`.
pub fn find(blocks: &mut [Block<'_>]) {
    let mut start = 0;
    while start < blocks.len() {
        if !is_row(&blocks[start]) {
            start += 1;
            continue;
        }
        let mut end = start + 1;
        let mut rows = 1;
        for (index, block) in blocks.iter().enumerate().skip(end) {
            if is_row(block) {
                rows += 1;
                end = index + 1;
            } else if index == end && is_overflow(block, &blocks[start]) {
                end = index + 1;
            } else if index > end || !is_empty_line(block) {
                break;
            }
        }
        if rows >= 2 {
            blocks[start].role = Role::Columns((end - start) as u32);
        }
        start = end;
    }
}

#[inline]
fn is_row(block: &Block<'_>) -> bool {
    let line = &block.line;
    if !(1..=MAX_GAPS).contains(&line.gaps) || !could_be_row(block) {
        return false;
    }
    let pieces = pieces(line);
    // A number and a tab start a clause of a contract.
    let is_clause = pieces.len() == 2
        && line.is_long()
        && SectionNumber::of(line.node.plain_text().trim_start()).is_some();
    pieces.len() >= 2 && !is_clause
}

fn could_be_row(block: &Block<'_>) -> bool {
    let line = &block.line;
    block.is_prose()
        && block.depth == 0
        && line.length <= LONGEST_ROW
        && line.breaks <= 1
        && !line.named.is_no_heading
        && line.marker().is_none()
}

/// Whether tabs or a margin lead past the first column to the only text of a line.
fn is_overflow(block: &Block<'_>, first_row: &Block<'_>) -> bool {
    let line = &block.line;
    let first = &first_row.line;
    let is_tabbed = line.typed_indent > first.typed_indent
        && line.node.children().take(2).all(|inline| inline.tag() == Tag::Tab);
    let is_hanging = first.left > first.start && line.start == first.left && !line.is_long();
    could_be_row(block) && line.gaps == 0 && (is_tabbed || is_hanging)
}

/// Whether a blank line can be left out, as it holds not even an anchor.
fn is_empty_line(block: &Block<'_>) -> bool {
    block.is_blank() && block.line.node.children().all(|inline| is_space(&inline))
}

fn is_space(inline: &Node<'_>) -> bool {
    inline.tag() == Tag::Tab || inline.text().is_some_and(|text| text.trim().is_empty())
}

/// The text between two tabs.
struct Piece<'a> {
    inlines: Vec<Node<'a>>,
    /// How many tabs come before it.
    tabs: usize,
    /// About how far from the margin it starts.
    position: Length,
    column: usize,
}

fn pieces<'a>(line: &Line<'a>) -> Vec<Piece<'a>> {
    let mut pieces: Vec<Piece<'a>> = Vec::new();
    let mut look = line.node.styled_look().text;
    look.size = Some(line.main_size);
    let mut position = line.start;
    let mut tabs = 0;
    // What shows nothing, such as an anchor, goes with the text after it.
    let mut unseen: Vec<Node<'a>> = Vec::new();
    for inline in line.node.children() {
        if let Kind::Tab(stop) = inline.kind() {
            position = stop.unwrap_or_else(|| next_stop(line, position));
            tabs += 1;
        } else if let Some(open) = pieces.last_mut().filter(|last| last.tabs == tabs) {
            open.inlines.push(inline);
        } else if inline.is_empty()
            && matches!(inline.tag(), Tag::Anchor | Tag::IndexEntry | Tag::Comment | Tag::LineBreak)
        {
            unseen.push(inline);
        } else if !is_space(&inline) {
            unseen.push(inline);
            pieces.push(Piece { inlines: std::mem::take(&mut unseen), tabs, position, column: 0 });
        }
        position = position + text_width(inline.text().unwrap_or_default(), &look);
    }
    if let Some(last) = pieces.last_mut() {
        last.inlines.append(&mut unseen);
    }
    pieces
}

fn next_stop(line: &Line<'_>, position: Length) -> Length {
    let document = line.node.document();
    let block = &line.node.styled_look().block;
    let stops = block.tabs.map(|id| document.tab_stops(id)).unwrap_or_default();
    let own = stops.iter().filter(|stop| !stop.from_right).map(|stop| stop.position);
    own.chain([line.left]).filter(|&stop| stop > position).min().unwrap_or_else(|| {
        let interval = block.tab_interval.filter(|&interval| interval >= Length::POINT);
        let interval = interval.unwrap_or(DEFAULT_TAB_INTERVAL);
        let passed = (position.to_points() / interval.to_points()).floor();
        interval.scaled(passed + 1.0)
    })
}

/// Gives each piece its column, and returns how many columns there are.
fn place(rows: &mut [Vec<Piece<'_>>], has_own_stops: bool) -> usize {
    let fullest = rows.iter().rev().max_by_key(|row| row.len());
    let mut positions: Vec<Length> =
        fullest.into_iter().flatten().map(|piece| piece.position).collect();
    if has_own_stops {
        // Stops are exact, so they show the columns even if no row fills them all.
        let mut used: Vec<Length> = rows.iter().flatten().map(|piece| piece.position).collect();
        used.sort_unstable();
        used.dedup();
        if used.len() == positions.len() + 1 {
            positions = used;
        }
    }
    for row in rows {
        let mut first_free = 0;
        let length = row.len();
        for (index, piece) in row.iter_mut().enumerate() {
            // The pieces after it need a column each.
            let last_free = positions.len() - (length - index);
            let distance =
                |&column: &usize| (positions[column] - piece.position).count(Length::POINT).abs();
            piece.column = (first_free..=last_free).min_by_key(distance).unwrap_or(first_free);
            first_free = piece.column + 1;
        }
    }
    positions.len()
}

/// Adds the table that `blocks` make.
pub fn write<'a>(out: &mut Rewriter<'a>, blocks: &[Block<'a>], survey: &Survey) {
    let lines: Vec<&Line<'a>> =
        blocks.iter().filter(|block| !block.is_blank()).map(|block| &block.line).collect();
    let mut rows: Vec<Vec<Piece<'a>>> = lines.iter().map(|line| pieces(line)).collect();
    let stops = |line: &Line<'_>| line.node.styled_look().block.tabs;
    let has_own_stops =
        lines.iter().all(|line| stops(line).is_some() && stops(line) == stops(lines[0]));
    let columns = place(&mut rows, has_own_stops);

    let mut sample = Vec::new();
    for (line, row) in lines.iter().zip(&rows).take(header_rows::SAMPLE_ROWS) {
        let mut cells = vec![CellSummary::default(); columns];
        for piece in row {
            let text: String = piece.inlines.iter().map(|inline| inline.plain_text()).collect();
            let part = Line::of_part(line.node, piece.inlines.iter().copied(), survey);
            cells[piece.column] = CellSummary::of_text(&part, &text);
        }
        let at = blocks.partition_point(|block| block.line.node.index() <= line.node.index());
        for cell in &mut cells {
            cell.has_rule_below =
                blocks.get(at).is_some_and(Block::is_blank) && (at > 1 || !line.is_long());
        }
        sample.push(cells);
    }
    // A pipe table has one header row, and typed columns have no spans to need more.
    let has_head = header_rows::count(&sample) > 0;

    let table = out.open(Kind::Table(Table::default()));
    out.set_recovered(table);
    for (index, (line, row)) in lines.iter().zip(&rows).enumerate() {
        let mut cell = Cell::default();
        cell.header = has_head && index == 0;
        out.at(line.node.place());
        out.open(Kind::Row(Row::new(cell.header)));
        for column in 0..columns {
            out.open(Kind::Cell(cell));
            if let Some(piece) = row.iter().find(|piece| piece.column == column) {
                out.open_like(line.node);
                for &inline in &piece.inlines {
                    out.copy(inline);
                }
                out.close();
            }
            out.close();
        }
        out.close();
    }
    out.close();
}
