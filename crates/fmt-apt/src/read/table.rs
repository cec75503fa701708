//! Reads a table. Each rule ends a row and sets the alignment of the row below it.
//!
//! The lines of a cell are joined before their markup is read, so a font may span them.

use std::ops::Range;

use doc_model::{Align, Cell, Kind, Result, Row, Table};

use super::inline::Setting;
use super::scan::{find_unescaped, trimmed};
use super::{Parser, faults};
use crate::syntax::{ALIGNMENTS, Dialect};

const RULE: &str = "*--";

/// What one line of the source holds of one cell.
#[derive(Clone)]
struct Piece {
    column: usize,
    header: bool,
    text: Range<usize>,
}

struct SourceRow {
    /// The rule above it, in the text.
    rule: Range<usize>,
    /// Its part of [`Scratch::pieces`].
    pieces: Range<usize>,
}

/// Buffers that all the tables of a document use.
#[derive(Default)]
pub struct Scratch {
    pieces: Vec<Piece>,
    /// The rows that have text.
    rows: Vec<SourceRow>,
    alignments: Vec<Align>,
    joined: String,
}

impl Parser<'_> {
    pub(super) fn table(&mut self, text: &str, body: Range<usize>) -> Result<()> {
        let mut scratch = std::mem::take(&mut self.table);
        let mut end = rows_end(text, body.clone());
        self.cut_rows(text, body.start..end, &mut scratch);
        if scratch.rows.is_empty() {
            self.warn(&faults::UNCLOSED_TABLE, body.start);
            end = body.end;
            self.cut_rows(text, body.clone(), &mut scratch);
        }
        if let Some(first_row) = scratch.rows.first() {
            let first_rule = text[body.clone()].lines().next().unwrap_or("");
            let declared = alignments(first_rule).count();
            let columns = self.count_columns(&scratch.pieces, declared);
            let limits = self.cx.limits();
            limits
                .check_table(scratch.rows.len(), columns)
                .map_err(|error| error.at(self.place(body.start)))?;
            let first_cell =
                scratch.pieces[first_row.pieces.clone()].iter().map(|piece| piece.text.start).min();
            let first_line = text[..first_cell.unwrap_or(end)].rsplit('\n').next().unwrap_or("");
            let mut table = Table::default();
            table.borderless = !first_line.starts_with('|');
            self.out.open(Kind::Table(table));
            self.line(Kind::Caption, text, end..body.end);
            scratch.alignments.clear();
            scratch.alignments.resize(columns, Align::Left);
            self.rows(text, declared, &mut scratch);
            self.out.close();
        }
        self.table = scratch;
        Ok(())
    }

    /// Finds the rows and their pieces, sorted by column.
    fn cut_rows(&mut self, text: &str, range: Range<usize>, scratch: &mut Scratch) {
        scratch.pieces.clear();
        scratch.rows.clear();
        let mut rule = 0..0;
        let mut first = 0;
        let mut lines = doc_text::lines(&text[range.clone()]).peekable();
        while let Some(line) = lines.next() {
            let span = range.start + line.offset..range.start + line.offset + line.text.len();
            let is_last = lines.peek().is_none();
            let is_rule = line.text.starts_with(RULE) || is_last && is_indented_rule(line.text);
            if !is_rule {
                self.cut_line(text, span.clone(), &mut scratch.pieces);
            }
            if is_rule || is_last {
                let pieces = &mut scratch.pieces[first..];
                if pieces.iter().any(|piece| !piece.text.is_empty()) {
                    pieces.sort_by_key(|piece| piece.column);
                    scratch.rows.push(SourceRow { rule, pieces: first..scratch.pieces.len() });
                }
                rule = span;
                first = scratch.pieces.len();
            }
        }
    }

    fn cut_line(&self, text: &str, line: Range<usize>, pieces: &mut Vec<Piece>) {
        let mut at = line.start;
        let mut column = 0;
        while at < line.end {
            let bars =
                text.as_bytes()[at..line.end].iter().take_while(|&&byte| byte == b'|').count();
            if self.dialect == Dialect::Ptf {
                column += bars.saturating_sub(1);
            }
            let start = at + bars;
            at = find_unescaped(text, start..line.end, "|").unwrap_or(line.end);
            let piece = trimmed(text, start..at);
            let header = bars > 1 && self.dialect == Dialect::Apt;
            // A comment after the last bar is no cell of its own.
            if at == line.end && column > 0 && text[piece.clone()].starts_with("~~") {
                let header = pieces.last().is_some_and(|last| last.header);
                pieces.push(Piece { column: column - 1, header, text: piece });
                return;
            }
            pieces.push(Piece { column, header, text: piece });
            column += 1;
        }
    }

    fn count_columns(&mut self, pieces: &[Piece], declared: usize) -> usize {
        let mut extra =
            pieces.iter().filter(|piece| piece.column >= declared && !piece.text.is_empty());
        let Some(first) = extra.next() else { return declared };
        self.warn(&faults::EXTRA_CELL, first.text.start);
        1 + extra.fold(first.column, |last, piece| last.max(piece.column))
    }

    fn rows(&mut self, text: &str, declared: usize, scratch: &mut Scratch) {
        let mut is_in_head = true;
        for SourceRow { rule, pieces } in &scratch.rows {
            let given = scratch.alignments.iter_mut().zip(alignments(&text[rule.clone()]));
            if given.map(|(known, given)| *known = given).count() < declared {
                self.warn(&faults::SHORT_RULE, rule.start);
            }
            let pieces = &scratch.pieces[pieces.clone()];
            let mut cells = pieces.chunk_by(|a, b| a.column == b.column).peekable();
            let is_header = |cell: &[Piece]| cell.last().is_some_and(|piece| piece.header);
            let is_empty = |cell: &[Piece]| cell.iter().all(|piece| piece.text.is_empty());
            is_in_head &= cells.clone().all(|cell| is_header(cell) || is_empty(cell));
            self.out.at(self.place(pieces[0].text.start));
            self.out.open(Kind::Row(Row::new(is_in_head)));
            for (column, &align) in scratch.alignments.iter().enumerate() {
                let pieces = cells.next_if(|cell| cell[0].column == column).unwrap_or(&[]);
                let mut cell = Cell::default();
                cell.header = is_header(pieces);
                cell.align = Some(align);
                self.out.open(Kind::Cell(cell));
                self.cell(text, pieces, &mut scratch.joined);
                self.out.close();
            }
            self.out.close();
        }
    }

    fn cell(&mut self, text: &str, pieces: &[Piece], joined: &mut String) {
        let mut lines =
            pieces.iter().map(|piece| piece.text.clone()).filter(|line| !line.is_empty());
        let Some(first) = lines.next() else { return };
        self.out.at(self.place(first.start));
        self.out.open(Kind::Plain);
        joined.clear();
        for line in lines {
            if joined.is_empty() {
                joined.push_str(&text[first.clone()]);
            }
            let has_break = joined.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
            joined.push_str(if self.dialect == Dialect::Ptf && !has_break { "\\\n" } else { "\n" });
            joined.push_str(&text[line]);
        }
        if joined.is_empty() {
            self.inlines_in(Setting::Cell, text, first);
        } else {
            self.inlines_in(Setting::JoinedCell(first.start), joined, 0..joined.len());
        }
        self.out.close();
    }
}

fn is_indented_rule(line: &str) -> bool {
    line.trim_ascii_start().starts_with(RULE)
}

/// The end of the last rule, after which the caption starts.
fn rows_end(text: &str, body: Range<usize>) -> usize {
    let mut end = body.end;
    for line in text[body].rsplit('\n') {
        if is_indented_rule(line) {
            break;
        }
        end -= line.len() + 1;
    }
    end
}

fn alignments(rule: &str) -> impl Iterator<Item = Align> {
    let marks = rule.bytes().skip(1).filter(|&byte| byte != b'-');
    marks.filter_map(|byte| {
        ALIGNMENTS.iter().find(|(mark, _)| *mark == byte).map(|&(_, align)| align)
    })
}
