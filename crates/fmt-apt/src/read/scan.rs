//! Finds the next place in a text at which something happens.

use std::ops::Range;

/// Whether the inline parser must look at `byte`. A lone space is plain text; a run is not.
#[inline(always)]
fn is_special(byte: u8, next: u8) -> bool {
    (byte < b' ')
        | (byte | 2 == b'>')
        | (byte == b'\\')
        | (byte.wrapping_sub(b'{') < 4)
        | (byte == b' ') & (next <= b' ')
}

/// The offset of the first special byte from `at` on, or `end` if none is before it.
#[inline(always)]
pub fn next_special(bytes: &[u8], at: usize, end: usize) -> usize {
    doc_text::find_by(bytes, at..end, is_special)
}

/// The offset of the first `mark` in `range` that no backslash escapes.
#[inline]
pub fn find_unescaped(text: &str, range: Range<usize>, mark: &str) -> Option<usize> {
    let bytes = &text.as_bytes()[..range.end];
    let mark = mark.as_bytes();
    let mut at = range.start;
    loop {
        at += memchr::memchr2(mark[0], b'\\', bytes.get(at..)?)?;
        if bytes[at] == b'\\' {
            at += 2;
        } else if (1..mark.len()).all(|n| bytes.get(at + n) == Some(&mark[n])) {
            return Some(at);
        } else {
            at += 1;
        }
    }
}

#[inline(always)]
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// `range` without the blanks at its ends.
#[inline]
pub fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let bytes = text.as_bytes();
    let Range { mut start, mut end } = range;
    while start < end && is_blank(bytes[start]) {
        start += 1;
    }
    while start < end && is_blank(bytes[end - 1]) {
        end -= 1;
    }
    start..end.max(start)
}
