//! Puts the runs of a page into lines, and the lines into reading order.
//!
//! The order of the file is not that of reading: a footer may come first. But a program prints one
//! column after the other, so the order of the file is what tells columns from the cells of a row.

use std::ops::Range;

use super::spacing::is_tab_gap;
use crate::file::{Fonts, Run};

#[derive(Clone, Debug)]
pub struct Line {
    /// Its place among the runs of its page.
    pub runs: Range<usize>,
    /// The baseline, and the position among the fonts, of its longest run.
    pub y: i32,
    pub font: u16,
    /// The size of its largest type.
    pub size: i32,
    /// Where its first character starts and its last one ends.
    pub left: i32,
    pub right: i32,
    /// Where the text after its last tab starts.
    pub after_tab: Option<i32>,
    pub column: Option<Column>,
    /// The height by which it is sorted. For a later column that is the foot of the first.
    pub rank: i32,
}

/// The edges of one of several columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column {
    pub left: i32,
    pub right: i32,
}

impl Line {
    /// `None` if it has only blanks.
    fn of(all: &[Run<'_>], range: Range<usize>, fonts: &Fonts) -> Option<Self> {
        let is_inked = |run: &Run<'_>| !run.codes.trim_ascii().is_empty();
        let start = range.start + all[range.clone()].iter().position(is_inked)?;
        let end = range.start + all[range].iter().rposition(is_inked)? + 1;
        let runs = &all[start..end];
        let first = &runs[0];
        let last = &runs[runs.len() - 1];
        let blanks = |run: &Run<'_>, kept: &[u8]| {
            (run.codes.len() - kept.len()) as i32 * i32::from(run.blank)
        };
        let mut longest = first;
        let mut size = fonts[first.font].size;
        let mut after_tab = None;
        for pair in runs.windows(2) {
            let run = &pair[1];
            let font = &fonts[run.font];
            size = size.max(font.size);
            if run.codes.len() > longest.codes.len() {
                longest = run;
            }
            if is_tab_gap(&pair[0], run, font) {
                after_tab = Some(run.x);
            }
        }
        Some(Self {
            runs: start..end,
            y: longest.y,
            font: longest.font,
            size,
            left: first.x + blanks(first, first.codes.trim_ascii_start()),
            right: last.end - blanks(last, last.codes.trim_ascii_end()),
            after_tab,
            column: None,
            rank: longest.y,
        })
    }

    /// Less than half a line up or down is a superscript or a subscript.
    fn is_level_with(&self, other: &Self) -> bool {
        (self.y - other.y).abs() * 2 < self.size.min(other.size)
    }
}

/// The lines, and the runs in an order in which those of each line follow each other.
pub fn in_reading_order<'a>(mut runs: Vec<Run<'a>>, fonts: &Fonts) -> (Vec<Run<'a>>, Vec<Line>) {
    let goes_on = |a: &Run<'_>, b: &Run<'_>| {
        b.x >= a.x
            && (a.y == b.y
                || (a.y - b.y).abs() * 3 < fonts[a.font].size.min(fonts[b.font].size) * 2)
    };
    let mut pieces = Vec::new();
    let mut start = 0;
    for piece in runs.chunk_by(goes_on) {
        pieces.extend(Line::of(&runs, start..start + piece.len(), fonts));
        start += piece.len();
    }
    mark_columns(&mut pieces);
    pieces.sort_by_key(|line| -line.rank);

    let mut lines = Vec::with_capacity(pieces.len());
    for row in pieces.chunk_by(|a, b| a.column == b.column && a.is_level_with(b)) {
        if let [line] = row {
            lines.push(line.clone());
            continue;
        }
        let mut row: Vec<&Line> = row.iter().collect();
        row.sort_by_key(|piece| piece.left);
        // A program makes type bolder by printing it twice.
        let is_repeat = |a: &Line, b: &Line| {
            let codes = |line: &Line| runs[line.runs.clone()].iter().map(|run| run.codes);
            a.left - b.left < a.size / 4 && codes(a).eq(codes(b))
        };
        row.dedup_by(|a, b| is_repeat(a, b));
        let start = runs.len();
        for piece in &row {
            let first = runs.len();
            runs.extend_from_within(piece.runs.clone());
            runs[first].is_placed = true;
        }
        let joined = Line::of(&runs, start..runs.len(), fonts);
        lines.extend(joined.map(|line| Line { column: row[0].column, rank: row[0].rank, ..line }));
    }
    (runs, lines)
}

/// Finds the stretches that go down the page side by side. `lines` are in the order of the file.
fn mark_columns(lines: &mut [Line]) {
    const MIN_LINES: usize = 3;
    /// In micas. Anything narrower is the column of a table.
    const MIN_WIDTH: i32 = 4000;
    let edges = |lines: &[Line]| Column {
        left: lines.iter().map(|line| line.left).min().unwrap_or(0),
        right: lines.iter().map(|line| line.right).max().unwrap_or(0),
    };
    let mut previous: Option<&mut [Line]> = None;
    for stretch in lines.chunk_by_mut(|a, b| b.y < a.y) {
        if let Some(before) = previous.filter(|_| stretch.len() >= MIN_LINES) {
            // A title may span both columns above them.
            let top = stretch[0].y + stretch[0].size;
            let above = before.partition_point(|line| line.y > top);
            let beside = &mut before[above..];
            let [left, right] = [edges(beside), edges(stretch)];
            let is_wide = |column: Column| column.right - column.left >= MIN_WIDTH;
            if beside.len() >= MIN_LINES
                && left.right < right.left
                && is_wide(left)
                && is_wide(right)
            {
                let foot = beside[beside.len() - 1].rank;
                for line in beside {
                    line.column = Some(left);
                }
                for line in stretch.iter_mut() {
                    line.column = Some(right);
                    line.rank = foot;
                }
            }
        }
        previous = Some(stretch);
    }
}
