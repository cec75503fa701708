//! Paragraph numbers. QTF has no lists: eight counters run through the whole document, and each
//! paragraph says which of them it shows.

use doc_layout::numbering;
use doc_model::{Marker, Numbering};

use crate::cursor::{Cursor, write_argument};
use crate::words::{NO_WORD, Words};

pub const LEVELS: usize = 8;
/// The code of a level that is not shown.
pub const UNUSED: u8 = b'-';

/// What the codes `N`, `n` and `m` say.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Number {
    /// Each level's code.
    pub levels: [u8; LEVELS],
    pub restarts: bool,
    pub before: u32,
    pub after: u32,
}

impl Number {
    pub const NONE: Self =
        Self { levels: [UNUSED; LEVELS], restarts: false, before: NO_WORD, after: NO_WORD };

    /// Reads what follows `N`.
    pub fn read_levels(&mut self, cursor: &mut Cursor<'_>) {
        self.levels = [UNUSED; LEVELS];
        for level in &mut self.levels {
            let code @ (UNUSED | b'0' | b'1' | b'a' | b'A' | b'i' | b'I') = cursor.peek() else {
                break;
            };
            *level = code;
            cursor.at += 1;
        }
        self.restarts = cursor.eat(b'!');
    }

    /// Whether the paragraph has a label.
    pub fn is_shown(&self) -> bool {
        *self != Self { restarts: self.restarts, ..Self::NONE }
    }

    fn deepest(&self) -> Option<usize> {
        self.levels.iter().rposition(|&code| code != UNUSED)
    }

    /// Appends the codes that make this of `old`.
    pub fn write(&self, old: &Self, words: &Words, out: &mut String) {
        if (self.levels, self.restarts) != (old.levels, old.restarts) {
            out.push('N');
            let used = &self.levels[..self.deepest().map_or(0, |level| level + 1)];
            out.extend(used.iter().copied().map(char::from));
            out.push_str(if self.restarts { "!;" } else { ";" });
        }
        for (code, new, old) in [('n', self.before, old.before), ('m', self.after, old.after)] {
            if new != old {
                out.push(code);
                write_argument(out, &words[new], ';');
            }
        }
    }
}

/// The value of each level.
#[derive(Clone, Copy, Default)]
pub struct Counters([u32; LEVELS]);

impl Counters {
    /// Counts one paragraph.
    pub fn advance(&mut self, number: &Number) {
        let deepest = number.deepest();
        if number.restarts {
            self.0[deepest.unwrap_or(0)] = 0;
        }
        if let Some(level) = deepest {
            self.0[level] += 1;
            self.0[level + 1..].fill(0);
        }
    }

    /// The label of the paragraph that was counted last.
    pub fn label(&self, number: &Number, words: &Words) -> String {
        let used = (0..LEVELS).filter(|&level| number.levels[level] != UNUSED);
        let parts = used.map(|level| self.value(number, level));
        let parts: Vec<String> =
            parts.map(|(style, value)| numbering::label(style, value)).collect();
        [words[number.before].as_str(), &parts.join("."), &words[number.after]].concat()
    }

    /// What that label means.
    pub fn marker(&self, number: &Number, label: &str) -> Marker {
        number.deepest().map_or_else(
            || fixed_marker(label),
            |level| {
                let (style, value) = self.value(number, level);
                Marker::number(style, value, Some(level as u8))
            },
        )
    }

    fn value(&self, number: &Number, level: usize) -> (Numbering, u32) {
        match numbering::from_symbol(number.levels[level].into()) {
            Some(style) => (style, self.0[level]),
            None => (Numbering::Decimal, self.0[level].saturating_sub(1)),
        }
    }
}

/// What a label that no counter gives means. `5.` or `(c)` is a number, since that is how a list
/// that does not start at 1 is written. Anything else is a kind of bullet.
fn fixed_marker(label: &str) -> Marker {
    let digits = label.trim().strip_suffix(['.', ')']).unwrap_or(label).trim_start_matches('(');
    let last = digits.rsplit('.').next().unwrap_or_default();
    let is_closed = digits.len() < label.trim().len();
    let styles: &[Numbering] = match last.as_bytes() {
        [b'0'..=b'9', ..] => &[Numbering::Decimal],
        _ if !is_closed => &[],
        [b'i' | b'I'] | [_, _, ..] => &[Numbering::LowerRoman, Numbering::UpperRoman],
        _ => &[Numbering::LowerAlpha, Numbering::UpperAlpha],
    };
    let numbered = |&style: &Numbering| {
        let number = numbering::value(style, last)?;
        (numbering::label(style, number) == last).then(|| Marker::number(style, number, None))
    };
    styles.iter().find_map(numbered).unwrap_or(Marker::bullet(None))
}
