//! Gives the bullets and numbers of other formats their codes.
//!
//! QTF cannot start a counter at 5. So codes are tried against the counters, and a label that none
//! gives is written as fixed text.

use doc_layout::numbering;
use doc_model::{Marker, Numbering};

use crate::numbering::{Counters, LEVELS, Number};
use crate::shape::{BULLETS, Bullet, Shape};
use crate::words::Words;

/// The room that the code `o` gives a bullet, in dots.
const BULLET_INDENT: i32 = 150;
/// Bullets that are close enough to the round one.
const ROUND_BULLETS: [&str; 6] = ["", "●", "·", "*", "-", "–"];

/// Makes `shape` draw `label`.
pub fn mark(
    shape: &mut Shape,
    marker: Marker,
    label: &str,
    counters: &Counters,
    words: &mut Words,
) {
    if !shape.hangs() {
        shape.left += shape.indent;
        shape.indent = 0;
    }
    let drawn = BULLETS.iter().position(|&bullet| bullet == label);
    if let Some(index) = drawn.or(ROUND_BULLETS.contains(&label).then_some(0)) {
        shape.bullet = Bullet::Drawn(index as u8);
        shape.indent = if shape.indent > 0 { shape.indent } else { BULLET_INDENT };
        return;
    }
    shape.bullet = Bullet::None;
    if let Some(mut number) = counted(marker, label, words) {
        for restarts in [false, true] {
            number.restarts = restarts;
            let mut counters = *counters;
            counters.advance(&number);
            if counters.label(&number, words) == label {
                return shape.number = number;
            }
        }
    }
    shape.number = Number { before: words.id(label), ..Number::NONE };
}

/// The codes that have the form of `label`, such as `(2.b)`.
fn counted(marker: Marker, label: &str, words: &mut Words) -> Option<Number> {
    let style = marker.numbering?;
    let last = numbering::label(style, marker.number);
    let (mut before, after) = label.rsplit_once(&last)?;
    let mut styles = vec![style];
    while let Some(rest) = before.strip_suffix('.')
        && let outer = rest.trim_end_matches(|c: char| c.is_ascii_digit())
        && outer.len() < rest.len()
    {
        styles.insert(0, Numbering::Decimal);
        before = outer;
    }
    let end = (usize::from(marker.level.unwrap_or(0)) + 1).min(LEVELS).max(styles.len());
    let mut number = Number { before: words.id(before), after: words.id(after), ..Number::NONE };
    for (code, style) in number.levels.get_mut(end - styles.len()..end)?.iter_mut().zip(styles) {
        *code = numbering::symbol(style) as u8;
    }
    Some(number)
}
