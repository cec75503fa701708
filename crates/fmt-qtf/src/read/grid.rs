//! Places the cells of a table.
//!
//! QTF writes the cells that a span covers, and the model leaves them out. A row or column in
//! which no cell is left is merged into the one before it.

use doc_model::{Limits, Result};

use super::draft::{Cell, Layout, Table};

/// The width of a legacy table, in the units that its rows divide.
const LEGACY_WIDTH: u64 = 10_000;

/// A cell with its place.
#[derive(Clone, Copy)]
pub struct Placed<'a> {
    pub cell: &'a Cell,
    pub row: usize,
    column: usize,
    pub rows: usize,
    pub columns: usize,
}

pub struct Grid<'a> {
    pub widths: Vec<u32>,
    pub header_rows: usize,
    pub shown: Vec<Placed<'a>>,
    pub covered: Vec<&'a Cell>,
}

impl<'a> Grid<'a> {
    pub fn new(table: &'a Table, limits: &Limits) -> Result<Self> {
        let (widths, cells) = match &table.layout {
            Layout::Columns(widths) => (widths.clone(), fill_rows(&table.cells, widths.len())),
            Layout::Legacy(row_starts) => divide_rows(&table.cells, row_starts),
        };
        let rows = cells.last().map_or(0, |last| last.row + 1);
        limits.check_table(rows, widths.len()).map_err(|error| error.at(table.place))?;
        let header_rows = table.format.header_rows.min(rows);
        let mut grid = Self { widths, header_rows, shown: cells, covered: Vec::new() };
        if grid.shown.iter().any(|placed| placed.rows > 1 || placed.columns > 1) {
            grid.cover(rows);
            grid.merge_empty_lines(rows);
        }
        Ok(grid)
    }

    /// Clips spans at the edges, the header rows and each other, and sets covered cells aside.
    fn cover(&mut self, rows: usize) {
        let mut free_from = vec![0; self.widths.len()];
        self.shown.retain_mut(|placed| {
            let ahead = &mut free_from[placed.column..];
            let free = ahead.iter().take(placed.columns).take_while(|&&row| row <= placed.row);
            placed.columns = free.count();
            let last = if placed.row < self.header_rows { self.header_rows } else { rows };
            placed.rows = placed.rows.min(last - placed.row);
            ahead[..placed.columns].fill(placed.row + placed.rows);
            if placed.columns == 0 {
                self.covered.push(placed.cell);
            }
            placed.columns > 0
        });
    }

    fn merge_empty_lines(&mut self, rows: usize) {
        let new_row = renumber(rows, self.shown.iter().map(|placed| placed.row));
        let new_column = renumber(self.widths.len(), self.shown.iter().map(|placed| placed.column));
        for placed in &mut self.shown {
            placed.rows = new_row[placed.row + placed.rows] - new_row[placed.row];
            placed.columns = new_column[placed.column + placed.columns] - new_column[placed.column];
            placed.row = new_row[placed.row];
        }
        self.header_rows = new_row[self.header_rows];
        let mut widths = vec![0u32; new_column[self.widths.len()]];
        for (old, &width) in self.widths.iter().enumerate() {
            let merged = &mut widths[new_column[old + 1].saturating_sub(1)];
            *merged = merged.saturating_add(width);
        }
        self.widths = widths;
    }
}

/// For each of `count` lines and the end, how many lines before it are `used`.
fn renumber(count: usize, used: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut before = vec![0; count + 1];
    for line in used {
        before[line + 1] = 1;
    }
    for line in 0..count {
        before[line + 1] += before[line];
    }
    before
}

fn fill_rows(cells: &[Cell], columns: usize) -> Vec<Placed<'_>> {
    let cells = cells.iter().enumerate();
    let placed = cells.map(|(index, cell)| Placed {
        cell,
        row: index / columns,
        column: index % columns,
        rows: cell.down as usize + 1,
        columns: cell.across as usize + 1,
    });
    placed.collect()
}

/// The columns of a legacy table are the union of the edges in all its rows.
fn divide_rows<'a>(cells: &'a [Cell], row_starts: &[usize]) -> (Vec<u32>, Vec<Placed<'a>>) {
    let width = |cell: &Cell| u64::from(cell.across.max(1));
    let mut placed = Vec::new();
    let mut edges = vec![0];
    let mut start = 0;
    for (row, end) in row_starts.iter().copied().chain([cells.len()]).enumerate() {
        let row_cells = &cells[start..end];
        let total: u64 = row_cells.iter().map(width).sum();
        let mut sum = 0;
        let mut left = 0;
        for cell in row_cells {
            sum += width(cell);
            let share = u128::from(sum) * u128::from(LEGACY_WIDTH) / u128::from(total);
            let right = (share as usize).max(left + 1);
            // Until all edges are known, `column` and `columns` hold the left and right one.
            let rows = cell.down.max(1) as usize;
            placed.push(Placed { cell, row, column: left, rows, columns: right });
            edges.push(right);
            left = right;
        }
        start = end;
    }
    edges.sort_unstable();
    edges.dedup();
    let column_at = |edge| edges.partition_point(|&other| other < edge);
    for cell in &mut placed {
        cell.column = column_at(cell.column);
        cell.columns = column_at(cell.columns) - cell.column;
    }
    (edges.windows(2).map(|pair| (pair[1] - pair[0]) as u32).collect(), placed)
}
