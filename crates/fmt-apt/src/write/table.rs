//! Writes a table with its columns lined up. Each rule gives the alignment of the row below it.

use doc_model::{Align, Cell, Kind, Node, Result, Table, Tag};
use doc_text::{Fill, GLUE};

use super::inline::{BOLD, Setting};
use super::{Printer, losses};
use crate::syntax::{ALIGNMENTS, Dialect};

/// Cells are filled to this width, and no column is padded beyond it.
const WIDEST_COLUMN: usize = 72;
const FILLED_COLUMN: usize = 48;

#[derive(Default)]
struct Drawn {
    /// Its lines, with line feeds between them.
    text: String,
    header: bool,
    align: Option<Align>,
}

impl<'a> Printer<'a, '_> {
    pub(super) fn table(&mut self, node: Node<'a>, table: Table<'_>) -> Result<()> {
        let caption = node.children().find(|child| child.tag() == Tag::Caption);
        let rows = || node.children().filter(|row| row.tag() == Tag::Row && !row.is_empty());
        let Some(columns) = rows().map(|row| row.children().count()).max() else {
            if let Some(caption) = caption {
                self.paragraph(caption, None);
            }
            return Ok(());
        };
        let limits = self.cx.limits();
        let check =
            |lines| limits.check_table(lines, columns).map_err(|error| error.at(node.place()));
        check(rows().count())?;
        self.start_block(0);
        let caption = caption.map(|caption| self.line_of(caption, Setting::Block, None));
        let rows: Vec<Vec<Drawn>> = rows().map(|row| self.row(row, columns)).collect();
        check(rows.iter().map(|row| height(row)).sum())?;
        let has_grid = !table.borderless || rows[0][0].header;
        let widths = widths(&rows, columns);
        for row in &rows {
            self.rule(row, &widths);
            self.row_lines(row, &widths, has_grid);
        }
        self.rule(&rows[rows.len() - 1], &widths);
        if let Some(caption) = caption.filter(|caption| !caption.is_empty()) {
            self.fill("", 0, &caption.replace("*--", "*\\--"));
        }
        Ok(())
    }

    fn row(&mut self, row: Node<'a>, columns: usize) -> Vec<Drawn> {
        let mut cells: Vec<Drawn> = row.children().map(|cell| self.cell(cell)).collect();
        if cells.iter().all(|cell| cell.text.is_empty()) {
            // A row without text would be dropped.
            cells[0].text.push_str("\\u00A0");
        }
        cells.resize_with(columns, Drawn::default);
        cells
    }

    fn cell(&mut self, node: Node<'a>) -> Drawn {
        let cell = if let Kind::Cell(cell) = node.kind() { cell } else { Cell::default() };
        let is_ptf = self.dialect == Dialect::Ptf;
        if cell.header && is_ptf {
            self.lose(&losses::HEADER_CELL, node.place());
        }
        let mut text = self.line_of(node, Setting::Cell, (cell.header && is_ptf).then_some(BOLD));
        if is_ptf && text.contains('\n') {
            // Each line of a cell is a line, so only an empty one needs its backslash.
            let count = doc_text::split_lines(&text).count();
            let lines = doc_text::split_lines(&text).enumerate().map(|(index, line)| {
                match line.strip_suffix('\\') {
                    Some(bare) if index + 1 < count && !bare.is_empty() && !bare.ends_with(' ') => {
                        bare
                    }
                    _ => line,
                }
            });
            text = lines.collect::<Vec<_>>().join("\n");
        } else if !is_ptf && self.columns() != usize::MAX && text.len() > FILLED_COLUMN {
            let mut filled = String::new();
            Fill::new(FILLED_COLUMN, "", "").push(&mut filled, &text);
            filled.pop();
            text = filled;
        }
        if text.contains(GLUE) {
            text = text.replace(GLUE, " ");
        }
        Drawn { text, header: cell.header && !is_ptf, align: cell.align }
    }

    fn rule(&mut self, row: &[Drawn], widths: &[usize]) {
        self.out.push('*');
        for (cell, width) in row.iter().zip(widths) {
            let known = ALIGNMENTS.iter().find(|(_, align)| Some(*align) == cell.align);
            self.out.extend(std::iter::repeat_n('-', width + 2));
            self.out.push(known.map_or('+', |&(mark, _)| mark.into()));
        }
        self.out.push('\n');
    }

    fn row_lines(&mut self, row: &[Drawn], widths: &[usize], has_grid: bool) {
        let mut cells: Vec<_> = row.iter().map(|cell| doc_text::split_lines(&cell.text)).collect();
        for _ in 0..height(row) {
            for (column, (cell, lines)) in row.iter().zip(&mut cells).enumerate() {
                let line = lines.next().unwrap_or("");
                let room =
                    widths[column].saturating_sub(doc_text::width(line) + usize::from(cell.header));
                let before = match cell.align {
                    Some(Align::Right) => room,
                    Some(Align::Center) => room / 2,
                    _ => 0,
                };
                self.out.push_str(match (cell.header, has_grid || column > 0) {
                    (true, _) => "|| ",
                    (false, true) => "| ",
                    (false, false) => "  ",
                });
                self.out.extend(std::iter::repeat_n(' ', before));
                self.out.push_str(line);
                self.out.extend(std::iter::repeat_n(' ', room - before + 1));
            }
            if has_grid || row.last().is_some_and(|cell| cell.header) {
                self.out.push('|');
            }
            self.out.truncate(self.out.trim_end_matches(' ').len());
            self.out.push('\n');
        }
    }
}

fn height(row: &[Drawn]) -> usize {
    row.iter().map(|cell| doc_text::split_lines(&cell.text).count()).max().unwrap_or(1)
}

/// The width of each column, of which a header cell's second bar takes one.
fn widths(rows: &[Vec<Drawn>], columns: usize) -> Vec<usize> {
    let mut widths = vec![1; columns];
    for (cell, column) in rows.iter().flat_map(|row| row.iter().zip(0..)) {
        let needed = doc_text::split_lines(&cell.text)
            .map(|line| doc_text::width(line) + usize::from(cell.header));
        widths[column] = needed.fold(widths[column], usize::max).min(WIDEST_COLUMN);
    }
    widths
}
