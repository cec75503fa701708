//! Writes tables. Every square of the grid gets a cell, also those that a span covers.

use std::fmt::Write;

use doc_layout::grid::{Grid, Square};
use doc_model::{Kind, Node, Result, Table};

use super::blocks::{Around, Flow, ParagraphMark};
use crate::cells::{CellFormat, TableFormat};
use crate::cursor::write_number;

impl<'a> Flow<'a, '_> {
    pub fn table(&mut self, node: Node<'a>, table: Table<'_>, around: Around) -> Result<()> {
        let grid = Grid::new(node, &self.cx.limits())?;
        if grid.columns() == 0 {
            return Ok(());
        }
        self.open_table(node, table, &grid);
        let around = Around { chars: self.formats.run(node, around.chars), ..around };
        let mut inherited = CellFormat::START;
        for (row, &row_node) in grid.rows().iter().enumerate() {
            let chars = self.formats.run(row_node, around.chars);
            for (column, square) in grid.row(row).enumerate() {
                if (row, column) != (0, 0) {
                    if column == 0 || self.last_mark.is_some() && self.out.columns != usize::MAX {
                        self.out.start_line();
                    }
                    self.out.command("::");
                }
                let Square::Start(placed) = square else {
                    self.out.qtf.push(' ');
                    self.last_mark = None;
                    continue;
                };
                let format = CellFormat::of(placed.node.styled_look(), around.is_in_cell);
                format.write(&inherited, &mut self.out.qtf);
                inherited = format.inherited();
                for (code, span) in [('-', placed.cell.columns), ('|', placed.cell.rows)] {
                    if span > 1 {
                        write_number(&mut self.out.qtf, code, span as i32 - 1);
                    }
                }
                if self.out.qtf.ends_with(';') {
                    self.out.qtf.pop();
                }
                self.out.qtf.push(' ');
                let chars = self.formats.run(placed.node, chars);
                self.story(
                    placed.node,
                    Around { chars, align: placed.cell.align, is_in_cell: true },
                )?;
            }
        }
        self.out.command("}}&");
        self.last_mark = Some(ParagraphMark { offset: self.out.qtf.len() - 1, is_spare: true });
        Ok(())
    }

    fn open_table(&mut self, node: Node<'a>, table: Table<'_>, grid: &Grid<'_>) {
        let mut format = TableFormat::of(node.styled_look(), table.borderless);
        format.breaks_page |= std::mem::take(&mut self.breaks_page);
        format.header_rows = header_rows(grid);
        if self.last_mark.is_some() {
            self.out.start_line();
        }
        self.out.command("{{");
        for column in 0..grid.columns() {
            let width = table.widths.get(column).filter(|_| table.widths.len() == grid.columns());
            _ = write!(
                self.out.qtf,
                "{}{}",
                if column > 0 { ":" } else { "" },
                width.unwrap_or(&1)
            );
        }
        format.write(&mut self.out.qtf);
        self.write_new_margins("T");
    }
}

/// QTF cuts a span at the end of the header, so a header that one crosses is given up.
fn header_rows(grid: &Grid<'_>) -> usize {
    let is_header = |row: &&Node<'_>| matches!(row.kind(), Kind::Row(row) if row.header);
    let count = grid.rows().iter().take_while(is_header).count();
    let mut heading = grid.cells().iter().take_while(|placed| placed.row < count);
    if heading.all(|placed| placed.row + placed.cell.rows as usize <= count) { count } else { 0 }
}
