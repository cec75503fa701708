//! Measures the body text of a whole document.

use rustc_hash::FxHashMap;

use super::Sheet;
use super::lines::{Column, Line};
use crate::file::{Fonts, PAPER};

pub struct Measure {
    /// The edges of the text.
    pub text: Column,
    /// The position among the fonts of that of most text.
    pub font: u16,
    /// The usual distance between baselines, in hundredths of the type size.
    pitch: i32,
}

impl Measure {
    pub fn of(sheets: &[Sheet<'_>], fonts: &Fonts) -> Self {
        let lines = || sheets.iter().flat_map(|sheet| &sheet.lines);
        let mut widths = vec![0_i64; fonts.all().len()];
        for line in lines() {
            widths[usize::from(line.font)] += i64::from(line.right - line.left);
        }
        let font = (0..widths.len()).rev().max_by_key(|&font| widths[font]).unwrap_or(0) as u16;

        let mut pitches: FxHashMap<i32, usize> = FxHashMap::default();
        for pair in sheets.iter().flat_map(|sheet| sheet.lines.windows(2)) {
            let pitch = (pair[0].y - pair[1].y) * 100 / pair[1].size;
            // The lines after long ones, since a page of short lines may have a gap after each.
            if (90..=260).contains(&pitch) && pair[0].right - pair[0].left > PAPER.width() / 3 {
                *pitches.entry(pitch).or_default() += 1;
            }
        }
        let pitch = pitches.into_iter().max_by_key(|&(pitch, count)| (count, -pitch));

        // A logo or a note may stand in the margin.
        let left =
            percentile(lines().map(|line| line.left), 5).unwrap_or(3000).clamp(0, PAPER.right / 3);
        let right = percentile(lines().map(|line| line.right), 85).unwrap_or(0);
        // Text that has no long line says nothing of its right margin.
        let right =
            if right > PAPER.right * 2 / 3 { right.min(PAPER.right) } else { PAPER.right - left };
        Self { text: Column { left, right }, font, pitch: pitch.map_or(120, |(pitch, _)| pitch) }
    }

    /// How far below the line before it `line` stands within a paragraph.
    pub fn pitch_of(&self, line: &Line) -> i32 {
        line.size * self.pitch / 100
    }

    pub fn edges_of(&self, line: &Line) -> Column {
        line.column.unwrap_or(self.text)
    }
}

fn percentile(values: impl Iterator<Item = i32>, percent: usize) -> Option<i32> {
    let mut values: Vec<i32> = values.collect();
    let index = values.len().checked_sub(1)? * percent;
    let index = if percent > 50 { index.div_ceil(100) } else { index / 100 };
    Some(*values.select_nth_unstable(index).1)
}
