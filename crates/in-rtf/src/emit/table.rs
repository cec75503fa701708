//! Builds a drafted table.

use doc_model::{Align, Border, Cell, Kind, Look, Result, Row, Sides, Table};

use super::grid::{Grid, Placed};
use super::{Emitter, Source, is_blank};
use crate::story::draft::{self, Block, Content};
use crate::twips;

impl Emitter<'_> {
    pub(super) fn table(&mut self, table: &draft::Table, source: &mut Source<'_>) -> Result<()> {
        let grid = Grid::new(table, &self.limits)?;
        let widths: Vec<u32> =
            grid.edges.windows(2).map(|pair| pair[1].abs_diff(pair[0])).collect();
        // Where the grid gave up on its columns, its one width says nothing.
        let has_widths = widths.len() > 1 || grid.cells.len() == table.rows.len();
        let mut properties = Table::new(if has_widths { &widths } else { &[] });
        let formats = &source.definitions.formats.cells;
        properties.borderless = table.cells.iter().all(|cell| formats[cell.format].is_borderless());
        let left = grid.edges[0];
        let right = grid.edges[grid.edges.len() - 1];
        let mut look = Look::default();
        look.block.align = Some(table.rows[0].align).filter(|&align| align != Align::Left);
        look.block.left = (left > 0 && look.block.align.is_none()).then(|| twips(left));
        if table.rows[0].is_right_to_left {
            // Such a row counts from the right.
            look.block.right_to_left = Some(true);
            look.block.right = look.block.left.take();
        }
        look.frame.width = Some(twips(right.saturating_sub(left)));
        look.frame.borders = Some(Sides::all(Border::default()));
        look.frame.grid = Some(Border::default());
        self.out.at(table.place);
        let node = self.out.open(Kind::Table(properties));
        let look = self.out.look(&look);
        self.out.set_look(node, look);
        for row in grid.cells.chunk_by(|left, right| left.row == right.row) {
            self.out.open(Kind::Row(Row::new(table.rows[row[0].row].is_header)));
            for placed in row {
                self.cell(placed, table, source)?;
            }
            self.out.close();
        }
        self.out.close();
        Ok(())
    }

    fn cell(
        &mut self,
        placed: &Placed<'_>,
        table: &draft::Table,
        source: &mut Source<'_>,
    ) -> Result<()> {
        let node = self.out.open(Kind::Cell(Cell::spanning(placed.columns, placed.rows)));
        let format = placed.cell.format;
        let new_look = || self.out.look(&source.definitions.formats.cells[format].look());
        let look = *self.cell_looks.entry(format).or_insert_with(new_look);
        self.out.set_look(node, look);
        let own = &table.blocks[placed.cell.blocks.range()];
        self.blocks(own, source)?;
        let own_words = (!placed.joined.is_empty()).then(|| source.bare_text(own)).flatten();
        let joined = placed.joined.iter().map(|cell| &table.blocks[cell.blocks.range()]);
        for blocks in joined.filter(|blocks| !blocks.iter().all(is_blank)) {
            // Table generators fill every cell of a merge with the words of the first.
            let words = source.bare_text(blocks);
            if words.is_none() || words != own_words {
                self.blocks(blocks, source)?;
            }
        }
        self.out.close();
        Ok(())
    }
}

impl Source<'_> {
    /// The text of `blocks`, if they hold nothing else.
    fn bare_text(&self, blocks: &[Block]) -> Option<String> {
        let mut text = String::new();
        for block in blocks {
            let Block::Paragraph(paragraph) = block else { return None };
            for piece in &self.draft.pieces[paragraph.pieces.range()] {
                match piece.content {
                    Content::Text(span) => text.push_str(&self.text[span.range()]),
                    Content::Tab | Content::LineBreak => text.push(' '),
                    _ => return None,
                }
            }
            text.push('\n');
        }
        Some(text)
    }
}
