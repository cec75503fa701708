//! Writes pipe tables with their columns aligned.

use doc_layout::grid::{Grid, Square};
use doc_model::{Align, Grade, Kind, LossKind, Node, Result};
use doc_text::{GLUE, width};

use super::Page;
use super::block::is_line;
use super::inline::Mode;
use crate::flavor::Flavor;

/// Longer cells stick out, so that one of them does not pad a whole table.
const WIDEST_PADDING: usize = 60;

static HEADER_CELL: LossKind = LossKind::new(
    "markdown.header-cell",
    Grade::Structure,
    "header cells outside a whole first row became bold",
)
.affecting_nothing_else();
static ALIGNMENT: LossKind = LossKind::new(
    "markdown.cell-alignment",
    Grade::Look,
    "cells took the alignment of their column",
);

impl<'a> Page<'a, '_> {
    pub(super) fn table(&mut self, node: Node<'a>) -> Result<()> {
        let grid = Grid::new(node, &self.cx.limits())?;
        let fits = |placed: &doc_layout::grid::Placed<'_>| {
            (placed.cell.columns, placed.cell.rows) == (1, 1)
                && placed.node.children().all(|block| is_line(block) || is_mark(block))
        };
        if !grid.cells().iter().all(fits) {
            return self.html(node);
        }
        if grid.columns() == 0 {
            return Ok(());
        }
        let first_row = || grid.cells().iter().take_while(|placed| placed.row == 0);
        let has_head = first_row().any(|placed| placed.cell.header)
            && first_row().all(|placed| placed.cell.header || placed.node.is_empty());
        if !has_head && self.flavor == Flavor::Doxia {
            // Doxia would draw the empty header row.
            return self.html(node);
        }
        // A pipe table needs a header row; an empty one shows nothing and turns no cell bold.
        let mut texts: Vec<String> = vec![String::new(); if has_head { 0 } else { grid.columns() }];
        for row in 0..grid.rows().len() {
            for square in grid.row(row) {
                texts.push(match square {
                    Square::Start(placed) => {
                        self.cell(placed.node, placed.cell.header && !(has_head && row == 0))
                    }
                    _ => String::new(),
                });
            }
        }
        let mut widths = vec![3; grid.columns()];
        for (index, text) in texts.iter().enumerate() {
            widths[index % grid.columns()] =
                widths[index % grid.columns()].max(width(text).min(WIDEST_PADDING));
        }
        let aligns = self.column_aligns(&grid);
        self.begin_block();
        for (index, row) in texts.chunks(grid.columns()).enumerate() {
            self.verbatim(&row_line(row, &widths, &aligns));
            if index == 0 {
                let rules: Vec<String> =
                    widths.iter().zip(&aligns).map(|(&width, &align)| rule(width, align)).collect();
                self.verbatim(&row_line(&rules, &widths, &aligns));
            }
        }
        self.is_blank_due = true;
        Ok(())
    }

    fn cell(&mut self, node: Node<'a>, is_stray_header: bool) -> String {
        let is_bold = is_stray_header && !node.is_empty();
        if is_bold {
            self.cx.lose(&HEADER_CELL, node.place());
        }
        let text = self.render(node, if is_bold { Mode::BoldCell } else { Mode::Cell });
        let cell = text.replace(GLUE, " ").replace('|', "\\|");
        self.line.recycle(text);
        cell
    }

    /// The alignment of each column's last cell, which is surely no header.
    fn column_aligns(&mut self, grid: &Grid<'a>) -> Vec<Option<Align>> {
        let mut aligns = vec![None; grid.columns()];
        for placed in grid.cells().iter() {
            aligns[placed.column] = placed.cell.align;
        }
        let differs = |align: Option<Align>, column: Option<Align>| {
            align.unwrap_or_default() != column.unwrap_or_default()
        };
        // Doxia aligns every cell of a pipe table to the left.
        let shown = |column: usize| aligns[column].filter(|_| self.flavor != Flavor::Doxia);
        if let Some(odd) =
            grid.cells().iter().find(|placed| differs(placed.cell.align, shown(placed.column)))
        {
            self.cx.lose(&ALIGNMENT, odd.node.place());
        }
        aligns
    }
}

/// Whether a block shows nothing, and so can go within a line.
fn is_mark(block: Node<'_>) -> bool {
    matches!(block.kind(), Kind::Anchor(_) | Kind::Comment(_)) && block.is_empty()
}

fn rule(width: usize, align: Option<Align>) -> String {
    let (left, right) = match align {
        Some(Align::Left) => (':', '-'),
        Some(Align::Center) => (':', ':'),
        Some(Align::Right) => ('-', ':'),
        _ => ('-', '-'),
    };
    format!("{left}{}{right}", "-".repeat(width - 2))
}

fn row_line(cells: &[String], widths: &[usize], aligns: &[Option<Align>]) -> String {
    let mut line = String::from("|");
    for ((text, &room), &align) in cells.iter().zip(widths).zip(aligns) {
        let padding = room.saturating_sub(width(text));
        let before = if align == Some(Align::Right) { padding } else { 0 };
        line.extend(std::iter::repeat_n(' ', 1 + before));
        line.push_str(text);
        line.extend(std::iter::repeat_n(' ', 1 + padding - before));
        line.push('|');
    }
    line
}
