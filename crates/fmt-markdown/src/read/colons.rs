//! Keeps the parser from taking `:warning:` or `:::` at the start of a line for a definition.
//!
//! In every renderer that has definition lists, white space must follow the colon. pulldown-cmark
//! does not ask for that.

use std::ops::Range;

use super::prepare::Change;

pub fn may_define(text: &str) -> bool {
    leading_colons(text).any(|at| starts_definition(text, at))
}

pub fn may_mislead(text: &str) -> bool {
    leading_colons(text).any(|at| !starts_definition(text, at))
}

/// The backslash for the colon of what the parser took for a definition, if that is none.
pub fn escape_if_false(text: &str, definition: Range<usize>) -> Option<Change> {
    let colon = definition.start + text[definition].find(':')?;
    (!starts_definition(text, colon)).then(|| Change::insert(colon, "\\"))
}

/// The offsets of the colons that only indentation and quotation marks precede on their lines.
fn leading_colons(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    memchr::memchr_iter(b':', bytes).filter(|&at| {
        let before = bytes[..at].iter().rfind(|byte| !matches!(byte, b' ' | b'\t' | b'>'));
        before == Some(&b'\n')
    })
}

fn starts_definition(text: &str, colon: usize) -> bool {
    matches!(text.as_bytes().get(colon + 1), None | Some(b' ' | b'\t' | b'\n'))
}
