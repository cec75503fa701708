//! Tells what the room between two runs of a line stands for. Some programs print no blanks at
//! all, but place each word.

use crate::file::{Font, Run};

/// Whether `run`, which is in `font`, starts another word than `previous` ends.
#[inline]
pub fn is_word_gap(previous: &Run<'_>, run: &Run<'_>, font: &Font) -> bool {
    if !run.is_placed {
        return false;
    }
    // Where a word ends is known only roughly, and the less well the longer it is. But a program
    // has little other reason to place a run than a blank, unless the font or the baseline changes.
    let doubt = (previous.end - previous.x) / 16;
    let is_alike = run.font == previous.font && run.y == previous.y;
    let min_gap = if is_alike { font.size / 8 - doubt } else { font.size / 10 };
    run.x - previous.end > min_gap
}

/// Whether `run` stands so far from `previous` that it is in another column.
#[inline]
pub fn is_tab_gap(previous: &Run<'_>, run: &Run<'_>, font: &Font) -> bool {
    run.is_placed && run.x - previous.end > font.size * 5 / 4
}
