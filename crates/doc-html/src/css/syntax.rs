//! Cuts CSS at its separators, minding strings and brackets.

use std::borrow::Cow;

/// The offset of the first byte outside strings and brackets that `is_wanted`.
pub fn find(text: &str, is_wanted: impl Fn(u8) -> bool) -> Option<usize> {
    let mut depth = 0usize;
    let mut quote = None;
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match (quote, byte) {
            (_, b'\\') => _ = bytes.next(),
            // A line end ends a string that lacks its quote.
            (Some(open), _) if byte == open || byte == b'\n' => quote = None,
            (Some(_), _) => {}
            _ if depth == 0 && is_wanted(byte) => return Some(at),
            (_, b'"' | b'\'') => quote = Some(byte),
            (_, b'(' | b'[' | b'{') => depth += 1,
            (_, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}

fn split_where(text: &str, is_separator: impl Fn(u8) -> bool) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = find(text, &is_separator);
        rest = end.map(|end| &text[end + 1..]);
        Some(text[..end.unwrap_or(text.len())].trim_ascii())
    })
}

/// The trimmed pieces between the ASCII `separator`s.
pub fn split(text: &str, separator: u8) -> impl Iterator<Item = &str> {
    split_where(text, move |byte| byte == separator)
}

/// The parts of a value. A function with its arguments is one.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    split_where(text, |byte| byte.is_ascii_whitespace()).filter(|word| !word.is_empty())
}

pub fn without_comments(text: &str) -> Cow<'_, str> {
    if !text.contains('*') {
        return text.into();
    }
    let mut kept = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, comment)) = rest.split_once("/*") {
        kept.push_str(before);
        rest = comment.split_once("*/").map_or("", |(_, after)| after);
    }
    (kept + rest).into()
}
