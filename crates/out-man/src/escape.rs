//! Keeps text from reading as requests or escapes.

use std::fmt::Write;

use doc_text::ByteSet;

static SPECIAL: ByteSet = ByteSet::new(b"\\-'`^~\"").with_range(0, 31).with_range(0x7f, 0xff);

/// A longer word gets places at which troff may break it.
const LONGEST_WORD: usize = 24;

/// Appends text that may start a line, as it is.
pub fn push_literal(out: &mut String, text: &str) {
    if (out.is_empty() || out.ends_with('\n')) && (text.starts_with('.') || text.starts_with("T}"))
    {
        out.push_str("\\&");
    }
    let mut start = 0;
    loop {
        let at = SPECIAL.find(text.as_bytes(), start);
        out.push_str(&text[start..at]);
        let Some(c) = text[at..].chars().next() else { return };
        start = at + c.len_utf8();
        match c {
            '\\' => out.push_str("\\e"),
            '-' => out.push_str("\\-"),
            '\'' => out.push_str("\\(aq"),
            '`' => out.push_str("\\(ga"),
            '^' => out.push_str("\\(ha"),
            '~' => out.push_str("\\(ti"),
            '"' => out.push_str("\\(dq"),
            '\u{a0}' => out.push_str("\\~"),
            '\u{ad}' => out.push_str("\\%"),
            '\t' | '\n' => out.push(' '),
            _ if c.is_control() => {}
            _ => _ = write!(out, "\\[u{:04X}]", u32::from(c)),
        }
    }
}

/// How many characters wide the one that starts with `byte` may print. Most of Unicode past Latin
/// is not in a printer's fonts, and shows as its number.
fn weight(byte: u8) -> usize {
    match byte {
        0x80..0xc0 => 0,
        0xc4.. => 8,
        _ => 1,
    }
}

/// In ens, the room that the widest unbreakable piece of `text` may need.
pub fn least_room(text: &str) -> usize {
    let longest =
        text.split(' ').map(|word| word.bytes().map(weight).sum::<usize>()).max().unwrap_or(0);
    longest.min(LONGEST_WORD) * 3 / 2 + 2
}

/// About how many characters `text` prints as.
pub fn printed_length(text: &str) -> usize {
    text.bytes().map(weight).sum()
}

/// Appends prose, which troff will fill.
pub fn push_text(out: &mut String, mut text: &str) {
    if out.is_empty() || out.ends_with('\n') {
        text = text.trim_start_matches([' ', '\t']);
    }
    if text.len() <= LONGEST_WORD && text.is_ascii() {
        push_literal(out, text);
        return;
    }
    let bytes = text.as_bytes();
    let mut start = 0;
    let mut at = 0;
    let mut length = 0;
    while at < bytes.len() {
        // Short ASCII words need no breaks, and are most of any text.
        if length == 0
            && let Some(chunk) = bytes[at..].first_chunk::<{ LONGEST_WORD / 2 + 1 }>()
            && chunk.is_ascii()
            && let Some(space) = chunk.iter().rposition(|&byte| byte == b' ')
        {
            at += space + 1;
            continue;
        }
        let byte = bytes[at];
        length = if byte == b' ' { 0 } else { length + weight(byte) };
        // Chinese, Japanese and Korean may break before any character.
        let is_ideograph =
            (0xe3..0xf0).contains(&byte) && (at > 0 || !out.is_empty() && !out.ends_with('\n'));
        if is_ideograph
            || length > LONGEST_WORD
            || length > LONGEST_WORD / 2 && matches!(byte, b'/' | 0xc2)
        {
            push_literal(out, &text[start..at]);
            out.push_str("\\:");
            start = at;
            length = weight(byte);
        }
        at += byte.leading_ones().max(1) as usize;
    }
    push_literal(out, &text[start..]);
}

/// Whether the filler may start a line with this word.
pub fn may_start_line(text: &str) -> bool {
    !text.starts_with('.') && !text.starts_with("T}")
}
