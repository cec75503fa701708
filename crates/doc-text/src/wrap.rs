//! Fills lines up to a width.

use unicode_width::UnicodeWidthStr;

/// In text given to [`Fill::push`], a space at which no line may break.
pub const GLUE: char = '\u{1}';

/// How many columns of a terminal `text` takes.
#[inline]
pub fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

/// How to lay out one paragraph.
///
/// ```
/// let mut out = String::new();
/// doc_text::Fill::new(12, "  * ", "    ").push(&mut out, "one two three four");
/// assert_eq!(out, "  * one two\n    three\n    four\n");
/// ```
#[doc(alias("wrap", "reflow"))]
#[derive(Clone, Copy, Debug)]
pub struct Fill<'a> {
    width: usize,
    first: &'a str,
    rest: &'a str,
    may_start_line: fn(&str) -> bool,
}

impl<'a> Fill<'a> {
    /// Lines of at most `width` columns, the first starting with `first` and the others with
    /// `rest`. With a width of `usize::MAX`, only line feeds break lines.
    pub const fn new(width: usize, first: &'a str, rest: &'a str) -> Self {
        Self { width, first, rest, may_start_line: |_| true }
    }

    /// Keeps words that would read as markup from the start of a line. `may_start_line` gets the
    /// text from the word on.
    #[must_use]
    pub const fn guarded(mut self, may_start_line: fn(&str) -> bool) -> Self {
        self.may_start_line = may_start_line;
        self
    }

    /// Appends `text` and a final line feed. Lines break at spaces where they must, and always at
    /// a line feed. A word longer than the width gets a line of its own.
    pub fn push(&self, out: &mut String, text: &str) {
        let mut prefix = self.first;
        let has_glue = memchr::memchr(GLUE as u8, text.as_bytes()).is_some();
        for mut rest in crate::split_lines(text) {
            loop {
                let end = self.line_end(rest, self.width.saturating_sub(width(prefix)));
                let line = rest[..end].trim_end_matches(' ');
                out.push_str(if line.is_empty() { prefix.trim_end() } else { prefix });
                if has_glue {
                    out.push_str(&line.replace(GLUE, " "));
                } else {
                    out.push_str(line);
                }
                out.push('\n');
                prefix = self.rest;
                rest = rest[end..].trim_start_matches(' ');
                if rest.is_empty() {
                    break;
                }
            }
        }
    }

    /// The offset at which the line that starts `text` ends.
    fn line_end(&self, text: &str, room: usize) -> usize {
        if text.len() <= room {
            return text.len();
        }
        let fit = bytes_within(text, room);
        if fit == text.len() {
            return fit;
        }
        let bytes = text.as_bytes();
        let breaks_at = |&at: &usize| {
            at > 0
                && bytes[at - 1] != b' '
                && (self.may_start_line)(text[at..].trim_start_matches(' '))
        };
        let before = memchr::memrchr_iter(b' ', &bytes[..=fit]).find(breaks_at);
        let after = || memchr::memchr_iter(b' ', &bytes[fit..]).map(|at| fit + at).find(breaks_at);
        before.or_else(after).unwrap_or(text.len())
    }
}

/// How many bytes of `text`, which has more bytes than `room`, fit into `room` columns.
fn bytes_within(text: &str, room: usize) -> usize {
    if text.as_bytes()[..=room].is_ascii() {
        return room;
    }
    let mut used = 0;
    let overflow = text.char_indices().find(|&(_, c)| {
        used += unicode_width::UnicodeWidthChar::width(c).unwrap_or(1);
        used > room
    });
    overflow.map_or(text.len(), |(at, _)| at)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filled(fill: Fill<'_>, text: &str) -> String {
        let mut out = String::new();
        fill.push(&mut out, text);
        out
    }

    #[test]
    fn a_long_word_gets_its_own_line() {
        assert_eq!(filled(Fill::new(5, "", ""), "a extraordinary b"), "a\nextraordinary\nb\n");
    }

    #[test]
    fn glue_and_guards_prevent_breaks() {
        assert_eq!(filled(Fill::new(5, "", ""), "ab cd\u{1}ef"), "ab\ncd ef\n");
        let fill = Fill::new(5, "", "").guarded(|word| !word.starts_with('-'));
        assert_eq!(filled(fill, "ab cd - e"), "ab\ncd -\ne\n");
    }

    #[test]
    fn wide_characters_take_two_columns() {
        assert_eq!(filled(Fill::new(6, "", ""), "日本 語 é é"), "日本\n語 é é\n");
    }
}
