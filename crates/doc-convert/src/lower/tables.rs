//! Lowers tables: their spans, nesting, captions and cells, or the whole table.

use doc_layout::grid::{Grid, Square};
use doc_layout::metrics::text_width;
use doc_model::{
    Cell, Context, Document, Feature, Holds, Kind, Length, Look, LookId, Mark, Node, Result,
    TabStop, Tag, TextLook,
};

use super::{is_flat, losses};
use crate::edit::{Edit, Pass};

pub const CONCERNS: &[(Tag, Feature)] = &[
    (Tag::Table, Feature::Tables),
    (Tag::Table, Feature::TableSpans),
    (Tag::Table, Feature::NestedTables),
    (Tag::Table, Feature::CellBlocks),
    (Tag::Caption, Feature::TableCaptions),
];

pub fn lower(document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    let is_chosen = |node: Node<'_>| needs_lowering(node, holds);
    Pass { tags: &[Tag::Table], is_chosen, state: |_| (), rule }.run(document, holds, cx)
}

fn needs_lowering(table: Node<'_>, holds: Holds) -> bool {
    let lacks = |feature: Feature| !holds.has(feature);
    lacks(Feature::Tables)
        || lacks(Feature::NestedTables) && table.descendants().any(|node| node.tag() == Tag::Table)
        || moves_caption(holds) && table.children().any(|child| child.tag() == Tag::Caption)
        || table.children().filter(|row| row.tag() == Tag::Row).flat_map(Node::children).any(
            |cell| {
                lacks(Feature::TableSpans)
                    && matches!(cell.kind(), Kind::Cell(cell) if cell.columns > 1 || cell.rows > 1)
                    || lacks(Feature::CellBlocks) && !is_one_line(cell)
            },
        )
}

/// Dressing gives a caption a style of its own.
fn moves_caption(holds: Holds) -> bool {
    !holds.has(Feature::TableCaptions) && !is_flat(holds)
}

fn is_one_line(cell: Node<'_>) -> bool {
    cell.is_empty()
        || cell.only_child().is_some_and(|block| matches!(block.tag(), Tag::Plain | Tag::Paragraph))
}

fn rule<'a>(edit: &mut Edit<'a, '_>, table: Node<'a>) -> Result<()> {
    let grid = Grid::new(table, &edit.cx.limits())?;
    let is_dissolved = !edit.holds.has(Feature::Tables);
    if let Some(caption) = grid.caption().filter(|_| is_dissolved || moves_caption(edit.holds)) {
        caption_paragraph(edit, caption)?;
    }
    if is_dissolved {
        edit.lose(&losses::TABLE, table);
        return dissolve(edit, &grid);
    }
    edit.out.open_like(table);
    for (index, &row) in grid.rows().iter().enumerate() {
        edit.out.open_like(row);
        for square in grid.row(index) {
            match square {
                Square::Start(placed) => cell(edit, placed.node, placed.cell)?,
                Square::Covered(placed) if !edit.holds.has(Feature::TableSpans) => {
                    let id = edit.out.add(Kind::Cell(unmerged(placed.cell)));
                    edit.out.set_look(id, placed.node.look_id());
                }
                _ => {}
            }
        }
        edit.out.close();
    }
    if let Some(caption) = grid.caption().filter(|_| !moves_caption(edit.holds)) {
        edit.node(caption)?;
    }
    edit.out.close();
    Ok(())
}

pub fn caption_paragraph<'a, S>(edit: &mut Edit<'a, '_, S>, caption: Node<'a>) -> Result<()> {
    edit.lose(&losses::CAPTION, caption);
    let is_plain = caption.descendants().all(|node| node.tag() != Tag::Mark);
    edit.out.open(Kind::Paragraph);
    if is_plain && !caption.is_empty() && edit.holds.has(Feature::Italic) {
        edit.recast(caption, Kind::Mark(Mark::Emphasis))?;
    } else {
        edit.children(caption)?;
    }
    edit.out.close();
    Ok(())
}

fn unmerged(mut cell: Cell) -> Cell {
    cell.columns = 1;
    cell.rows = 1;
    cell
}

fn cell<'a>(edit: &mut Edit<'a, '_>, node: Node<'a>, mut cell: Cell) -> Result<()> {
    if !edit.holds.has(Feature::TableSpans) && cell != unmerged(cell) {
        edit.lose(&losses::TABLE_SPAN, node);
        cell = unmerged(cell);
    }
    let id = edit.out.open(Kind::Cell(cell));
    edit.out.set_look(id, node.look_id());
    if !edit.holds.has(Feature::CellBlocks) && !is_one_line(node) {
        edit.lose(&losses::CELL_BLOCKS, node);
        edit.inside(Kind::Plain, |edit| edit.flatten(node, Kind::LineBreak))?;
    } else if edit.holds.has(Feature::NestedTables) {
        edit.children(node)?;
    } else {
        without_tables(edit, node)?;
    }
    edit.out.close();
    Ok(())
}

/// Adds the children of `parent`, with every table among them dissolved.
fn without_tables<'a>(edit: &mut Edit<'a, '_>, parent: Node<'a>) -> Result<()> {
    for node in parent.children() {
        if node.tag() == Tag::Table {
            edit.lose(&losses::NESTED_TABLE, node);
            let grid = Grid::new(node, &edit.cx.limits())?;
            grid.caption().map_or(Ok(()), |caption| caption_paragraph(edit, caption))?;
            dissolve(edit, &grid)?;
        } else if node.descendants().any(|inner| inner.tag() == Tag::Table) {
            edit.out.open_like(node);
            without_tables(edit, node)?;
            edit.out.close();
        } else {
            edit.out.copy(node);
        }
    }
    Ok(())
}

/// A row of short cells becomes one paragraph. Any other row gives up its cells' blocks.
fn dissolve<'a>(edit: &mut Edit<'a, '_>, grid: &Grid<'a>) -> Result<()> {
    let stops = edit.holds.has(Feature::Tabs).then(|| column_stops(edit, grid)).flatten();
    for &row in grid.rows() {
        if row.only_child().is_some() || !row.children().all(is_one_line) {
            row.children().try_for_each(|cell| without_tables(edit, cell))?;
            continue;
        }
        if row.children().all(Node::is_empty) {
            continue;
        }
        edit.out.at(row.place());
        let paragraph = edit.out.open(Kind::Paragraph);
        edit.out.set_look(paragraph, stops.unwrap_or_default());
        for (index, cell) in row.children().enumerate() {
            match stops {
                _ if index == 0 => {}
                Some(_) => _ = edit.out.add(Kind::Tab(None)),
                None => edit.generate(" | "),
            }
            let is_header = matches!(cell.kind(), Kind::Cell(cell) if cell.header);
            match cell.only_child() {
                Some(line) if is_header && is_flat(edit.holds) => {
                    edit.recast(line, Kind::Mark(Mark::Bold))?
                }
                Some(line) if line.look_id() != LookId::NONE => edit.recast(line, Kind::Group)?,
                Some(line) => edit.children(line)?,
                None => {}
            }
        }
        edit.out.close();
    }
    Ok(())
}

/// A look with a tab stop for each column, if the target has looks and the columns fit a line.
fn column_stops(edit: &mut Edit<'_, '_>, grid: &Grid<'_>) -> Option<LookId> {
    const GAP: Length = Length::points(14);
    const LINE: Length = Length::points(440);
    let mut widths = vec![Length::ZERO; grid.columns()];
    for placed in grid.cells().iter().filter(|placed| is_one_line(placed.node)) {
        let width = text_width(&placed.node.plain_text(), &TextLook::default());
        widths[placed.column] = widths[placed.column].max(width + GAP);
    }
    widths.pop();
    let mut position = Length::ZERO;
    let mut stops: Vec<TabStop> = Vec::new();
    for width in widths {
        position = position + width;
        stops.push(TabStop::new(position));
    }
    if position > LINE || !edit.holds.has(Feature::Looks) {
        return None;
    }
    let mut look = Look::default();
    look.block.tabs = Some(edit.out.tab_stops(&stops));
    Some(edit.out.look(&look))
}
