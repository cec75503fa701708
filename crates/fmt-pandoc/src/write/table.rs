//! Writes pandoc's tables.
//!
//! pandoc has no header cell, only header rows and leading header columns. So the rows are cut into
//! bodies wherever the pattern of header cells changes.

use doc_layout::grid::{Grid, Placed};
use doc_model::{Grade, LossKind, Node, Result, Table};

use super::Walk;
use crate::syntax::{ALIGNS, name_of};

static HEADER_CELL: LossKind = LossKind::new(
    "pandoc-json.header-cell",
    Grade::Structure,
    "header cells after an ordinary cell of their row became ordinary",
)
.affecting_nothing_else();

/// How many leading columns of a row are headers; `None` if all its cells are.
fn head_columns(row: &[Placed<'_>]) -> Option<usize> {
    if row.is_empty() {
        Some(0)
    } else {
        row.iter().find(|placed| !placed.cell.header).map(|placed| placed.column)
    }
}

impl Walk<'_> {
    pub(super) fn table(&mut self, node: Node<'_>, table: Table<'_>) -> Result<()> {
        let grid = Grid::new(node, &self.cx.limits())?;
        self.out.start("Table");
        self.out.attributes("", &[], &[]);
        self.caption(node)?;
        self.columns(&grid, table.widths);

        let mut rest = grid.cells();
        let rows: Vec<&[Placed<'_>]> = (0..grid.rows().len())
            .map(|row| {
                rest.split_off(..rest.partition_point(|placed| placed.row == row))
                    .unwrap_or_default()
            })
            .collect();
        // A cell cannot span from one part of a table into the next.
        let spans_down = grid.cells().iter().any(|placed| placed.cell.rows > 1);
        let mut head = rows.iter().take_while(|row| head_columns(row).is_none()).count();
        if rows[..head]
            .iter()
            .copied()
            .flatten()
            .any(|placed| placed.row + placed.cell.rows as usize > head)
        {
            head = 0;
        }
        self.section(&rows[..head])?;
        self.out.raw("[");
        for body in rows[head..].chunk_by(|a, b| spans_down || head_columns(a) == head_columns(b)) {
            let leading = if spans_down { Some(0) } else { head_columns(body[0]) };
            let stray = body.iter().copied().flatten().filter(|placed| {
                placed.cell.header && leading.is_some_and(|count| placed.column >= count)
            });
            for placed in stray {
                self.cx.lose(&HEADER_CELL, placed.node.place());
            }
            self.out.raw("[");
            self.out.attributes("", &[], &[]);
            self.out.number(leading.unwrap_or(0));
            self.rows(if leading.is_none() { body } else { &[] })?;
            self.rows(if leading.is_none() { &[] } else { body })?;
            self.out.end("]");
        }
        self.out.end("]");
        self.section(&[])
    }

    fn columns(&mut self, grid: &Grid<'_>, widths: &[u32]) {
        let total: f64 = widths.iter().map(|&width| f64::from(width)).sum();
        // Most of pandoc's writers know only the alignment of columns.
        let mut aligns = vec![None; grid.columns()];
        for placed in grid.cells().iter() {
            aligns[placed.column].get_or_insert(placed.cell.align);
        }
        for placed in grid.cells() {
            aligns[placed.column] =
                aligns[placed.column].filter(|&align| align == placed.cell.align).or(Some(None));
        }
        self.out.raw("[");
        for (column, align) in aligns.into_iter().enumerate() {
            self.out.raw("[");
            self.out.unit(
                align.flatten().and_then(|align| name_of(ALIGNS, align)).unwrap_or("AlignDefault"),
            );
            match widths.get(column).filter(|_| total > 0.0) {
                Some(&width) => self
                    .out
                    .raw(&format!("{{\"t\":\"ColWidth\",\"c\":{:.4}}}", f64::from(width) / total)),
                None => self.out.unit("ColWidthDefault"),
            }
            self.out.end("]");
        }
        self.out.end("]");
    }

    fn section(&mut self, rows: &[&[Placed<'_>]]) -> Result<()> {
        self.out.raw("[");
        self.out.attributes("", &[], &[]);
        self.rows(rows)?;
        self.out.end("]");
        Ok(())
    }

    fn rows(&mut self, rows: &[&[Placed<'_>]]) -> Result<()> {
        self.out.raw("[");
        for row in rows {
            self.out.raw("[[\"\",[],[]],[");
            for placed in *row {
                self.out.raw("[[\"\",[],[]],");
                self.out.unit(
                    placed
                        .cell
                        .align
                        .and_then(|align| name_of(ALIGNS, align))
                        .unwrap_or("AlignDefault"),
                );
                self.out.number(placed.cell.rows);
                self.out.number(placed.cell.columns);
                self.block_array(placed.node)?;
                self.out.end("]");
            }
            self.out.end("]]");
        }
        self.out.end("]");
        Ok(())
    }
}
