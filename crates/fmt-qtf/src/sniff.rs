//! Tells QTF from other text. Bare QTF has no signature, so its brackets are counted.

use doc_model::Likeness;

use crate::topic;

/// Commands that ordinary text hardly ever holds.
const RARE: [&[u8]; 8] =
    [b"&]", b"`:`:", b"@@iml:", b"{:VALUE:", b"@@image:", b"@@rawimage:", b"@@PNG:", b"@@PING:"];

pub fn sniff(head: &[u8]) -> Likeness {
    let text = doc_text::decode_quietly(head);
    let bytes = text.as_bytes();
    if topic::is_topic(bytes) {
        return Likeness::Certain;
    }
    let after = |byte| memchr::memchr_iter(byte, bytes).map(|at| &bytes[at + 1..]);
    let marks = after(b'[').filter(|rest| opens_format(rest)).count()
        + 2 * after(b'{').filter(|rest| opens_table(rest)).count()
        + 2 * after(b'+').filter(|rest| opens_legacy_table(rest)).count()
        + RARE.iter().map(|mark| memchr::memmem::find_iter(bytes, mark).count()).sum::<usize>();
    // Line ends mean nothing in QTF, so unlike other text it has few empty lines.
    let empty_lines = memchr::memmem::find_iter(bytes.trim_ascii(), b"\n\n").count();
    let is_dense = marks > empty_lines && marks * 1000 > bytes.len();
    let starts_with_codes = bytes.trim_ascii_start().strip_prefix(b"[").is_some_and(opens_format);
    match marks {
        0 => Likeness::Unlike,
        _ if starts_with_codes && marks > empty_lines => Likeness::Strong,
        1 if is_dense => Likeness::Probable,
        _ if is_dense => Likeness::Strong,
        _ => Likeness::Unlike,
    }
}

/// Whether what follows a `[` is codes, and not a word as in `[see below]`.
fn opens_format(rest: &[u8]) -> bool {
    let length = rest.iter().take(200).position(u8::is_ascii_whitespace);
    match &rest[..length.unwrap_or(0)] {
        [] => rest.starts_with(b" $$"),
        codes if codes.contains(&b']') && !codes.contains(&b'`') => false,
        [b'A' | b'R' | b'C' | b'o' | b'0'..=b'9'] => true,
        [first, ..] if b"*/_`,=<>#@$^+%!:~{".contains(first) => true,
        [b's' | b'l' | b'r' | b'i' | b'b' | b'a' | b'O' | b'N' | b'H', second, ..] => {
            second.is_ascii_digit()
        }
        _ => false,
    }
}

/// Whether what follows a `{` is another and then the widths of columns.
fn opens_table(rest: &[u8]) -> bool {
    let Some(rest) = rest.strip_prefix(b"{") else { return false };
    let digits = rest.iter().take(8).take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0 && rest.get(digits).is_some_and(|next| b": ~@*".contains(next))
}

/// Whether what follows a `+` is another and then a first cell.
fn opens_legacy_table(rest: &[u8]) -> bool {
    let mut cell = rest.iter().skip(1).take(40).take_while(|&&byte| !b"+\n;)".contains(&byte));
    rest.starts_with(b"+") && cell.any(|&byte| byte == b'|') && cell.next() == Some(&b'|')
}
