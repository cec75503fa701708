//! Walks the lines of decoded text.

use std::borrow::Cow;

/// One line, without its line feed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line<'a> {
    /// Where it starts in the text.
    pub offset: usize,
    /// Its characters.
    pub text: &'a str,
}

/// The lines of a text. Cloning it is free, which gives look-ahead.
#[derive(Clone, Debug)]
pub struct Lines<'a> {
    text: &'a str,
    offset: usize,
}

/// The lines of `text`, each with its offset.
pub fn lines(text: &str) -> Lines<'_> {
    Lines { text, offset: 0 }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    #[inline]
    fn next(&mut self) -> Option<Line<'a>> {
        let rest = self.text.get(self.offset..).filter(|rest| !rest.is_empty())?;
        let length = memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len());
        let line = Line { offset: self.offset, text: &rest[..length] };
        self.offset += length + 1;
        Some(line)
    }
}

/// What `text.split('\n')` gives, with a faster search. Unlike [`lines`], it has an empty line
/// after a last line feed.
///
/// ```
/// assert_eq!(Vec::from_iter(doc_text::split_lines("a\n\nb\n")), ["a", "", "b", ""]);
/// assert_eq!(Vec::from_iter(doc_text::split_lines("")), [""]);
/// ```
#[inline]
pub fn split_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = memchr::memchr(b'\n', text.as_bytes()).unwrap_or(text.len());
        rest = text.get(end + 1..);
        Some(&text[..end])
    })
}

/// Replaces each tab with the spaces up to the next multiple of `stop` characters in its line.
///
/// ```
/// assert_eq!(doc_text::expand_tabs("ab\tc\n\td", 4), "ab  c\n    d");
/// assert_eq!(doc_text::expand_tabs("ab\tc", 0), "ab c");
/// ```
pub fn expand_tabs(text: &str, stop: usize) -> Cow<'_, str> {
    if memchr::memchr(b'\t', text.as_bytes()).is_none() {
        return text.into();
    }
    let stop = stop.max(1);
    let mut out = String::with_capacity(text.len() + stop);
    let mut column = 0;
    let mut done = 0;
    for tab in memchr::memchr_iter(b'\t', text.as_bytes()) {
        let before = &text[done..tab];
        column = match before.rsplit_once('\n') {
            Some((_, line)) => line.chars().count(),
            None => column + before.chars().count(),
        };
        let spaces = stop - column % stop;
        out.push_str(before);
        out.extend(std::iter::repeat_n(' ', spaces));
        column += spaces;
        done = tab + 1;
    }
    out.push_str(&text[done..]);
    out.into()
}

/// Where one piece starts, in a text that was pieced together from a source and in that source.
#[derive(Clone, Copy, Debug)]
pub struct Mapping {
    /// The offset in the text.
    pub in_text: usize,
    /// The offset in the source.
    pub in_source: usize,
}

/// The offset in the source of `offset` in a text that was pieced together from it. `origins` has
/// a mapping for each piece, in order.
///
/// ```
/// use doc_text::{Mapping, source_offset};
///
/// let origins = [Mapping { in_text: 0, in_source: 10 }, Mapping { in_text: 5, in_source: 40 }];
/// assert_eq!(source_offset(&origins, 7), 42);
/// ```
#[inline]
pub fn source_offset(origins: &[Mapping], offset: usize) -> usize {
    if origins.is_empty() {
        return offset;
    }
    let pieces = &origins[..origins.partition_point(|piece| piece.in_text <= offset)];
    pieces.last().map_or(offset, |piece| piece.in_source + (offset - piece.in_text))
}
