//! Finds tables and their header rows, for a target that drops the looks that show them.

pub mod columns;
pub mod header_rows;
pub mod layout;
pub mod page_header;

use doc_model::{Color, Node};

/// The colour of a cell, unless it is that of the paper.
pub fn fill(cell: Node<'_>) -> Option<Color> {
    let background = cell.styled_look().frame.background;
    background.filter(|&fill| fill != Color::WHITE && fill != Color::NONE)
}
