//! Turns a table into rows of boxes, each with its edges and its own four borders.

use std::ops::Range;

use doc_layout::grid::{Grid, Placed, Square};
use doc_model::{
    Border, Color, FrameLook, Kind, Length, Limits, Node, Result, Sides, VerticalAlign,
};

/// Word cannot open a table with more columns.
const MAX_COLUMNS: usize = 63;
/// Narrower cells hold nothing, and equal edges confuse word processors.
const NARROWEST: Length = Length::points(4);
const PADDING: Sides<Length> = Sides {
    top: Length::ZERO,
    right: Length::points(4),
    bottom: Length::ZERO,
    left: Length::points(4),
};

/// A box's part in a cell that spans rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Merge {
    /// The cell has one row.
    None,
    /// Its first row.
    First,
    /// A later row, which is empty.
    Later,
}

/// One row's part of a cell.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct CellBox<'a> {
    /// The cell, unless the box is empty.
    pub content: Option<Node<'a>>,
    /// How many columns it spans.
    pub columns: usize,
    /// Its part in a span of rows.
    pub merge: Merge,
    /// Its right edge, from the left of the text area.
    pub right: Length,
    /// Its width, with the padding.
    pub width: Length,
    /// The lines around it.
    pub borders: Sides<Border>,
    /// The space inside them.
    pub padding: Sides<Length>,
    /// Its background.
    pub fill: Option<Color>,
    /// Where its content sits.
    pub vertical_align: VerticalAlign,
    /// Its least height.
    pub min_height: Length,
}

impl CellBox<'_> {
    /// The width that its content has.
    pub fn room(&self) -> Length {
        (self.width - self.padding.left - self.padding.right).max(NARROWEST)
    }
}

/// A row that has a box.
#[derive(Debug)]
pub struct BoxRow<'a> {
    /// It repeats on every page.
    pub is_header: bool,
    /// Its boxes, from its start.
    pub boxes: Vec<CellBox<'a>>,
}

impl BoxRow<'_> {
    /// Its least height, if a cell asks for one.
    pub fn min_height(&self) -> Option<Length> {
        self.boxes.iter().map(|cell| cell.min_height).max().filter(|&height| height > Length::ZERO)
    }
}

/// A table with its columns placed.
#[derive(Debug)]
pub struct TableLayout<'a> {
    grid: Grid<'a>,
    /// The relative width of each column.
    shares: Vec<f64>,
    width: Length,
    /// The columns that are laid out.
    columns: Range<usize>,
    edges: Vec<Length>,
    frame: FrameLook,
}

impl<'a> TableLayout<'a> {
    /// Lays out a table in a text area that is `room` wide.
    pub fn new(table: Node<'a>, room: Length, limits: &Limits) -> Result<Self> {
        let grid = Grid::new(table, limits)?;
        let look = table.styled_look();
        let block = doc_layout::direction::from_start(look.block);
        let left = block.left.unwrap_or_default();
        let width = look.frame.width.unwrap_or(room - left - block.right.unwrap_or_default());
        let given = if let Kind::Table(table) = table.kind() { table.widths } else { &[] };
        let usual = given.iter().copied().max().unwrap_or(1).max(1);
        let shares =
            (0..grid.columns()).map(|at| f64::from(given.get(at).copied().unwrap_or(usual)));
        let shares: Vec<f64> = shares.collect();
        let columns = 0..grid.columns();
        let mut layout =
            Self { grid, shares, width, columns: 0..0, edges: vec![left], frame: look.frame };
        layout.select(columns);
        Ok(layout)
    }

    /// The columns of each table that this one is split into, if it has more than Word allows.
    #[doc(hidden)]
    pub fn parts(&self) -> Option<Vec<Range<usize>>> {
        let columns = self.shares.len();
        if columns <= MAX_COLUMNS {
            return None;
        }
        // Parts of equal width, so that the last is not a single column.
        let per_part = columns.div_ceil(columns.div_ceil(MAX_COLUMNS));
        let firsts = (0..columns).step_by(per_part);
        Some(firsts.map(|first| first..columns.min(first + per_part)).collect())
    }

    /// Whether a row has more cells than Word allows.
    #[doc(hidden)]
    pub fn has_overlong_row(&self) -> bool {
        self.rows().any(|row| row.boxes.len() > MAX_COLUMNS)
    }

    /// Lays out only these columns, over the table's whole width. A cell's text is in the part
    /// that has its first column.
    pub fn select(&mut self, columns: Range<usize>) {
        let shares = &self.shares[columns.clone()];
        let total = shares.iter().sum::<f64>().max(1.0);
        self.edges.truncate(1);
        for share in shares {
            let left = self.edges[self.edges.len() - 1];
            self.edges.push(left + self.width.scaled(share / total).max(NARROWEST));
        }
        self.columns = columns;
    }

    /// The left edge of each column, and then the table's right edge. In a table that runs from
    /// right to left they are mirrored, and count from the right of the text area.
    pub fn edges(&self) -> &[Length] {
        &self.edges
    }

    /// Each row that has a box.
    pub fn rows(&self) -> impl Iterator<Item = BoxRow<'a>> {
        let rows = self.grid.rows().iter().enumerate().map(|(index, row)| BoxRow {
            is_header: matches!(row.kind(), Kind::Row(row) if row.header),
            boxes: self.boxes(index),
        });
        rows.filter(|row| !row.boxes.is_empty())
    }

    fn boxes(&self, row: usize) -> Vec<CellBox<'a>> {
        let is_there = |&column: &usize| !matches!(self.grid.square(row, column), Square::Missing);
        let end = self.columns.clone().rfind(is_there).map_or(0, |last| last + 1);
        let first = self.columns.start;
        let boxes = (first..end).filter_map(|column| match self.grid.square(row, column) {
            Square::Start(placed) | Square::Covered(placed) => (placed.column.max(first) == column)
                .then(|| self.cell_box(row, column, Some(placed))),
            Square::Missing => Some(self.cell_box(row, column, None)),
        });
        boxes.collect()
    }

    fn cell_box(&self, row: usize, column: usize, placed: Option<Placed<'a>>) -> CellBox<'a> {
        let frame = placed.map(|placed| placed.node.styled_look().frame).unwrap_or_default();
        let (top, rows) = placed.map_or((row, 1), |placed| (placed.row, placed.cell.rows as usize));
        let end = placed.map_or(column + 1, |placed| placed.column + placed.cell.columns as usize);
        let columns = end.min(self.columns.end) - column;
        let edges = &self.edges[column - self.columns.start..];
        let own = frame.borders.unwrap_or_default();
        let outer = self.frame.borders.unwrap_or_default();
        let side = |own: Border, outer: Border, is_outside: bool| match is_outside {
            _ if own.is_drawn() => own,
            true => outer,
            false => self.frame.grid.unwrap_or_default(),
        };
        CellBox {
            content: placed
                .filter(|placed| top == row && placed.column == column)
                .map(|placed| placed.node),
            columns,
            merge: match rows {
                ..=1 => Merge::None,
                _ if top == row => Merge::First,
                _ => Merge::Later,
            },
            right: edges[columns],
            width: edges[columns] - edges[0],
            borders: Sides {
                top: side(own.top, outer.top, top == 0),
                right: side(own.right, outer.right, column + columns == self.columns.end),
                bottom: side(own.bottom, outer.bottom, top + rows == self.grid.rows().len()),
                left: side(own.left, outer.left, column == self.columns.start),
            },
            padding: frame.padding.unwrap_or(PADDING),
            fill: frame.background.or(self.frame.background).filter(|&fill| fill != Color::NONE),
            vertical_align: frame.vertical_align.unwrap_or_default(),
            min_height: frame.min_height.filter(|_| rows <= 1).unwrap_or_default(),
        }
    }
}
