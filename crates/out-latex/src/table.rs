//! Writes tables, with columns that wrap where the text would not fit the line.

use std::fmt::Write;

use doc_layout::grid::{Grid, Square, share_width};
use doc_model::{Align, Grade, LossKind, Node, Result, Tag};

use crate::block::Body;

/// About how many characters fill a line, and how many the space around a column takes.
const LINE: usize = 92;
const GAP: usize = 3;
/// The least and the most characters' room that a picture asks of its column.
const PICTURE: (usize, usize) = (8, 30);

static ROW_SPAN: LossKind = LossKind::new(
    "latex.row-span",
    Grade::Structure,
    "cells merged downward were split, with the text in the first",
);

impl<'a> Body<'a, '_> {
    pub fn table(&mut self, node: Node<'a>) -> Result<()> {
        let grid = Grid::new(node, &self.cx.limits())?;
        if grid.columns() == 0 {
            return self.blocks(node);
        }
        let widths = widths(&grid);
        let mut aligns = vec![None; grid.columns()];
        for placed in grid.cells().iter() {
            aligns[placed.column] = placed.cell.align;
        }
        let environment = if self.is_in_argument { "tabular" } else { "longtable" };
        self.begin();
        // TeX drops the text of a note in a table's own caption.
        let has_note =
            |caption: Node<'_>| caption.descendants().any(|inner| inner.tag() == Tag::Note);
        let own_caption =
            grid.caption().filter(|&caption| !self.is_in_argument && !has_note(caption));
        if let Some(caption) = grid.caption().filter(|_| own_caption.is_none()) {
            self.filled(|body| body.inlines(caption))?;
        }
        // A long table takes a number even if it has no caption to show it.
        if own_caption.is_none() {
            self.unshown_tables += usize::from(!self.is_in_argument);
        } else if self.unshown_tables > 0 {
            let count = std::mem::take(&mut self.unshown_tables);
            _ = writeln!(self.out, "\\addtocounter{{table}}{{-{count}}}");
        }
        self.out.extend(["\\begin{", environment, "}{"]);
        for (column, &align) in aligns.iter().enumerate() {
            push_column(&mut self.out, align, widths.get(column..=column));
        }
        self.out.push_str("}\n");
        if let Some(caption) = own_caption {
            self.filled(|body| {
                body.caption(caption).map(|()| body.out.push_str("\\tabularnewline"))
            })?;
        }
        self.out.push_str("\\toprule\n");
        for row in 0..grid.rows().len() {
            let outer = std::mem::replace(&mut self.is_in_table, true);
            self.filled(|body| body.row(&grid, row, &widths))?;
            self.is_in_table = outer;
            let is_head = grid.row(row).all(|square| matches!(square, Square::Start(placed) | Square::Covered(placed) if placed.cell.header));
            if is_head && row + 1 < grid.rows().len() {
                self.out.push_str("\\midrule\n");
            }
        }
        self.out.extend(["\\bottomrule\n\\end{", environment, "}\n"]);
        Ok(())
    }

    fn row(&mut self, grid: &Grid<'a>, row: usize, widths: &[usize]) -> Result<()> {
        for (column, square) in grid.row(row).enumerate() {
            if matches!(square, Square::Covered(placed) if placed.row == row) {
                continue;
            }
            self.out.push_str(if column > 0 { " & " } else { "" });
            let Square::Start(placed) = square else { continue };
            if placed.cell.rows > 1 {
                self.cx.lose(&ROW_SPAN, placed.node.place());
            }
            let span = placed.cell.columns as usize;
            if span > 1 {
                _ = write!(self.out, "\\multicolumn{{{span}}}{{");
                push_column(&mut self.out, placed.cell.align, widths.get(column..column + span));
                self.out.push_str("}{");
            }
            for line in placed.node.children() {
                if placed.cell.header {
                    self.argument("\\textbf{", line)?
                } else {
                    self.inlines(line)?
                }
            }
            self.out.push_str(if span > 1 { "}" } else { "" });
        }
        self.out.push_str(" \\tabularnewline");
        Ok(())
    }
}

/// In characters; none if every cell fits on one line as it is.
fn widths(grid: &Grid<'_>) -> Vec<usize> {
    let mut needs = vec![(2, 2); grid.columns()];
    let mut has_breaks = false;
    for placed in grid.cells() {
        let text = placed.node.plain_text();
        let (least, most) = &mut needs[placed.column];
        *least = text.split(' ').map(|word| doc_text::width(word).min(30)).fold(*least, usize::max);
        *most = (*most).max(doc_text::width(&text) / placed.cell.columns as usize + 1);
        if placed.node.descendants().any(|inner| inner.tag() == Tag::Image) {
            *least = (*least).max(PICTURE.0);
            *most = (*most).max(PICTURE.1);
        }
        has_breaks |= placed
            .node
            .descendants()
            .any(|inner| matches!(inner.tag(), Tag::LineBreak | Tag::Image));
    }
    let room = LINE.saturating_sub(GAP * grid.columns());
    if !has_breaks && needs.iter().map(|need| need.1).sum::<usize>() <= room {
        return Vec::new();
    }
    let shares = share_width(&needs, room);
    let total = shares.iter().sum::<usize>().max(room).max(1);
    shares.into_iter().map(|share| (share * room / total).max(2)).collect()
}

fn push_column(out: &mut String, align: Option<Align>, widths: Option<&[usize]>) {
    let (letter, command) = match align {
        Some(Align::Center) => ('c', "centering"),
        Some(Align::Right) => ('r', "raggedleft"),
        _ => ('l', "raggedright"),
    };
    match widths {
        Some(widths) => {
            let characters = widths.iter().sum::<usize>() + GAP * (widths.len() - 1);
            _ = write!(
                out,
                ">{{\\{command}\\arraybackslash}}p{{{:.3}\\linewidth}}",
                (characters as f64 / LINE as f64).min(1.0)
            );
        }
        None => out.push(letter),
    }
}
