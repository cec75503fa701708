//! Works out the shapes of cells and code blocks, less what formats rightly do differently.

use std::hash::{Hash, Hasher};

use doc_layout::grid::{Grid, Placed};
use doc_model::{Node, Tag};
use rustc_hash::FxHasher;

use super::facts::{Side, is_unseen};
use super::layers::Shape;

/// The rows and columns of a table as a reader counts them.
///
/// One in which no cell starts does not show, so a format may leave it out. And a format whose
/// tables need a header row gives an empty one to a table that has none.
pub struct CellPlaces {
    /// For each row and for the end, how many rows count before it.
    rows: Vec<u32>,
    columns: Vec<u32>,
}

impl CellPlaces {
    pub fn of(grid: &Grid<'_>) -> Self {
        let blank_rows = grid.rows().iter().take_while(|&&row| is_blank(row)).count();
        let rows = grid.cells().iter().map(|placed| placed.row).filter(|&row| row >= blank_rows);
        let filled = grid.cells().iter().filter(|placed| placed.row >= blank_rows);
        Self {
            rows: count_before(grid.rows().len(), rows),
            columns: count_before(grid.columns(), filled.map(|placed| placed.column)),
        }
    }

    pub fn shape(&self, placed: &Placed<'_>, depth: u8) -> Shape {
        let short = |count: u32| u16::try_from(count).unwrap_or(u16::MAX);
        let top = self.rows[placed.row];
        let left = self.columns[placed.column];
        let bottom = self.rows[placed.row + placed.cell.rows as usize];
        let right = self.columns[placed.column + placed.cell.columns as usize];
        Shape::Cell {
            depth,
            row: top + 1,
            column: short(left + 1),
            rows: short(bottom - top),
            columns: short(right - left),
        }
    }
}

/// For each index up to and including `end`, how many lower ones are in `used`.
fn count_before(end: usize, used: impl Iterator<Item = usize>) -> Vec<u32> {
    let mut counts = vec![0; end + 1];
    for index in used {
        counts[index + 1] = 1;
    }
    for index in 0..end {
        counts[index + 1] += counts[index];
    }
    counts
}

fn is_blank(row: Node<'_>) -> bool {
    row.descendants().all(|node| match node.text() {
        Some(text) => text.trim().is_empty(),
        None => !matches!(node.tag(), Tag::Image | Tag::Formula | Tag::Template | Tag::Note),
    })
}

/// A hash of the line and column at which each word of a code block starts. Formats differ in
/// whether they keep blank lines at its ends, tabs, and spaces at the end of a line.
pub fn code_layout(code: Node<'_>, side: Side) -> Option<u32> {
    const TAB_COLUMNS: usize = 8;
    let may_vary = |node: Node<'_>| {
        matches!(
            node.tag(),
            Tag::Template | Tag::Generated | Tag::Foreign | Tag::Image | Tag::Formula
        ) || node.styled_look().text.hidden == Some(true)
    };
    if side == Side::Expected && code.descendants().any(may_vary) {
        return None;
    }
    let mut hasher = FxHasher::default();
    let text = code.code_text();
    for (row, line) in text.lines().skip_while(|line| line.trim().is_empty()).enumerate() {
        let mut is_in_word = false;
        let line = doc_text::expand_tabs(line, TAB_COLUMNS);
        for (column, c) in line.chars().filter(|&c| !is_unseen(c)).enumerate() {
            if !is_in_word && !c.is_whitespace() {
                (row, column).hash(&mut hasher);
            }
            is_in_word = !c.is_whitespace();
        }
    }
    Some(hasher.finish() as u32)
}
