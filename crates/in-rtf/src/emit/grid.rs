//! Places the cells of a table. Its columns are the union of the edges in all its rows.

use doc_model::{Limits, Result};

use crate::formatting::rows::Merge;
use crate::story::draft::{Cell, Table};

/// A cell with its spans.
pub struct Placed<'a> {
    pub cell: &'a Cell,
    /// The cells that were merged into it, which may still hold text.
    pub joined: Vec<&'a Cell>,
    /// Its row among the table's, and among those that are shown.
    pub row: usize,
    shown_row: u32,
    right: i32,
    pub rows: u32,
    pub columns: u32,
}

pub struct Grid<'a> {
    /// From the left of the first column to the right of the last, in twips.
    pub edges: Vec<i32>,
    pub cells: Vec<Placed<'a>>,
}

impl<'a> Grid<'a> {
    pub fn new(table: &'a Table, limits: &Limits) -> Result<Self> {
        let mut cells = merge(table);
        let mut edges: Vec<i32> = cells.iter().flat_map(|p| [p.cell.left, p.right]).collect();
        edges.sort_unstable();
        edges.dedup();
        // Rows that all differ a little would make more columns than a span can cross.
        if edges.len() > limits.span as usize {
            edges = vec![edges[0], edges[edges.len() - 1]];
        }
        let column_at = |edge: i32| edges.partition_point(|&other| other < edge) as u32;
        for placed in &mut cells {
            placed.columns = (column_at(placed.right) - column_at(placed.cell.left)).max(1);
        }
        limits.check_table(table.rows.len(), edges.len() - 1).map_err(|e| e.at(table.place))?;
        Ok(Self { edges, cells })
    }
}

/// Joins merged cells. A row that is left without a cell is no row.
fn merge(table: &Table) -> Vec<Placed<'_>> {
    let mut placed: Vec<Placed<'_>> = Vec::with_capacity(table.cells.len());
    // The indexes of the cells that reach down to the row above, from left to right.
    let mut above = Vec::<usize>::new();
    let mut here = Vec::new();
    let mut shown_row = 0;
    for (row, cells) in table.rows.iter().map(|row| &table.cells[row.cells.range()]).enumerate() {
        let first = placed.len();
        for cell in cells {
            let over = || above.binary_search_by_key(&cell.left, |&index| placed[index].cell.left);
            if let Some(&before) = here.last().filter(|_| cell.across == Merge::Joined) {
                let owner: &mut Placed<'_> = &mut placed[before];
                owner.right = if owner.row == row { cell.right } else { owner.right };
                owner.joined.push(cell);
            } else if let Some(Ok(at)) = (cell.down == Merge::Joined).then(over) {
                placed[above[at]].joined.push(cell);
                here.push(above[at]);
            } else {
                here.push(placed.len());
                let joined = Vec::new();
                let right = cell.right;
                placed.push(Placed { cell, joined, row, shown_row, right, rows: 1, columns: 1 });
            }
        }
        if placed.len() > first {
            shown_row += 1;
            for &index in here.iter() {
                placed[index].rows = shown_row - placed[index].shown_row;
            }
        }
        std::mem::swap(&mut above, &mut here);
        here.clear();
    }
    placed
}
