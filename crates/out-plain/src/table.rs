//! Lays out a table in columns, wrapping cells to fit the line.

use doc_layout::grid::{Grid, share_width};
use doc_model::{Align, Node, Result};
use doc_text::{Fill, width};

use crate::block::Page;

const GAP: usize = 2;
/// A longer word sticks out of its column, so that it does not pad the whole table.
const WIDEST_WORD: usize = 60;

impl Page {
    pub fn table(&mut self, node: Node<'_>) -> Result<()> {
        let grid = Grid::new(node, &self.limits)?;
        let mut needs = vec![(1, 1); grid.columns()];
        let mut texts: Vec<String> = Vec::new();
        for placed in grid.cells() {
            self.render(placed.node);
            let (least, most) = &mut needs[placed.column];
            *least = self
                .line
                .split([' ', '\n'])
                .map(|word| width(word).min(WIDEST_WORD))
                .fold(*least, usize::max);
            *most = self.line.lines().map(width).fold(*most, usize::max);
            texts.push(self.line.clone());
        }
        let widths =
            share_width(&needs, self.room().saturating_sub(GAP * grid.columns().saturating_sub(1)));
        for (text, placed) in texts.iter_mut().zip(grid.cells()) {
            let words = std::mem::take(text);
            Fill::new(widths[placed.column], "", "").push(text, &words);
        }
        let is_wrapped = texts.iter().any(|text| text.lines().nth(1).is_some());
        let rule =
            widths.iter().map(|&room| "-".repeat(room)).collect::<Vec<_>>().join(&" ".repeat(GAP));

        self.begin();
        self.push_line(&rule);
        let mut texts = texts.iter();
        let mut rows = grid.cells().chunk_by(|a, b| a.row == b.row).peekable();
        while let Some(row) = rows.next() {
            let mut cells: Vec<_> = row
                .iter()
                .zip(texts.by_ref())
                .map(|(placed, text)| (placed, text.lines().peekable()))
                .collect();
            while !cells.is_empty() {
                let mut line = String::new();
                let mut column = 0;
                // Where that column starts, and how far the line is filled.
                let mut start = 0;
                let mut used = 0;
                cells.retain_mut(|(placed, lines)| {
                    start +=
                        widths[column..placed.column].iter().map(|room| room + GAP).sum::<usize>();
                    column = placed.column;
                    let text = lines.next().unwrap_or("");
                    let at = start
                        + indent(placed.cell.align, widths[column].saturating_sub(width(text)));
                    let padding = at.saturating_sub(used).max(usize::from(used > 0));
                    line.extend([&" ".repeat(padding), text]);
                    used += padding + width(text);
                    lines.peek().is_some()
                });
                self.push_line(line.trim_end());
            }
            if rows.peek().is_none() || row.iter().all(|placed| placed.cell.header) {
                self.push_line(&rule);
            } else if is_wrapped {
                self.push_line("");
            }
        }
        Ok(())
    }
}

fn indent(align: Option<Align>, slack: usize) -> usize {
    match align {
        Some(Align::Right) => slack,
        Some(Align::Center) => slack / 2,
        _ => 0,
    }
}
