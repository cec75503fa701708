//! Collects cells into rows and tables.
//!
//! No word opens or closes a table: each paragraph says how deep in tables it is.

use doc_model::{Place, Result};
use doc_text::Span;

use super::draft::{Block, Cell, Content, Piece, Row, Table};
use super::{MAX_WAITING_PIECES, Stories, Story};
use crate::definitions::Definitions;
use crate::formatting::rows::{CellLayout, RowLayout};

/// A table, a row and a cell.
const NODES_PER_LEVEL: usize = 3;
/// The width of a cell that its row does not define.
const SPARE_CELL_WIDTH: i32 = 1440;

impl Stories {
    /// How many tables are open.
    #[inline]
    pub fn table_depth(&self) -> usize {
        self.current.tables.len()
    }

    /// Whether the outermost table has cells that no row has ended.
    #[inline]
    pub fn is_in_row(&self) -> bool {
        self.current.tables.first().is_some_and(has_open_row)
    }

    /// The definition that row words change. Nested rows have their own.
    #[inline]
    pub fn row_layout(&mut self, is_nested: bool) -> &mut RowLayout {
        if is_nested { &mut self.current.nested_row } else { &mut self.current.outer_row }
    }

    /// Opens or closes tables until `depth` are open.
    pub fn set_table_depth(
        &mut self,
        depth: usize,
        place: Place,
        definitions: &mut Definitions,
    ) -> Result<()> {
        self.limits.check_depth(depth * NODES_PER_LEVEL)?;
        let opens_in_body = depth > 0 && self.table_depth() == 0 && self.is_in_body();
        if opens_in_body && definitions.setup.take_page_break() {
            self.current.blocks.push(Block::PageBreak);
        }
        while self.table_depth() < depth {
            self.current.tables.push(Table { place, ..Table::default() });
        }
        while self.table_depth() > depth {
            self.end_row(self.table_depth() > 1, definitions)?;
            let Story { blocks, tables, .. } = &mut self.current;
            let Some(mut table) = tables.pop() else { break };
            // Paragraphs that no `\cell` ended were not in the table after all.
            let rest = table.blocks.split_off(table.first_open_block());
            let blocks = tables.last_mut().map_or(blocks, |outer| &mut outer.blocks);
            if !table.rows.is_empty() {
                blocks.push(Block::Table(Box::new(table)));
            }
            blocks.extend(rest);
        }
        Ok(())
    }

    /// Makes a cell of the blocks since the last one.
    pub fn end_cell(&mut self) -> Result<()> {
        let Some(table) = self.current.tables.last_mut() else { return Ok(()) };
        let blocks = Span::new(table.first_open_block(), table.blocks.len());
        table.cells.push(Cell { blocks, ..Cell::default() });
        self.limits.check_table(1, table.cells.len())
    }

    /// Whether enough has come since the last `\cell` to need a cell of its own.
    pub fn has_unended_cell(&self) -> bool {
        let is_blank = |piece: &Piece| match piece.content {
            Content::Text(span) => self.draft.text(span).trim_ascii().is_empty(),
            other => !other.is_shown(),
        };
        let pieces = &self.current.pieces;
        pieces.len() > MAX_WAITING_PIECES || !pieces.iter().all(is_blank)
    }

    /// Gives the cells of the innermost open row their layout.
    pub fn end_row(&mut self, is_nested: bool, definitions: &mut Definitions) -> Result<()> {
        let Story { tables, outer_row, nested_row, .. } = &mut self.current;
        let layout = if is_nested { nested_row } else { outer_row };
        let Some(table) = tables.last_mut().filter(|table| has_open_row(table)) else {
            return Ok(());
        };
        let cells = Span::new(table.first_open_cell(), table.cells.len());
        let mut left = layout.left;
        for (index, cell) in table.cells[cells.range()].iter_mut().enumerate() {
            let spare = || CellLayout {
                right: left.saturating_add(SPARE_CELL_WIDTH),
                ..Default::default()
            };
            let defined = layout.cells.get(index).copied().unwrap_or_else(spare);
            cell.format = definitions.formats.cells.id(&layout.format_of(&defined));
            cell.across = defined.across;
            cell.down = defined.down;
            cell.left = left;
            // A cell without width would have no column.
            cell.right = defined.right.max(left.saturating_add(1));
            left = cell.right;
        }
        table.rows.push(Row {
            cells,
            is_header: layout.is_header,
            align: layout.align,
            is_right_to_left: layout.is_right_to_left,
        });
        definitions.check_size(&self.limits)
    }
}

fn has_open_row(table: &Table) -> bool {
    table.cells.len() > table.first_open_cell()
}
