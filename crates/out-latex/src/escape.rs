//! Keeps text from reading as commands, and from forming ligatures that it does not have.

use std::fmt::Write;

use doc_text::ByteSet;

static SPECIAL: ByteSet = ByteSet::new(b"\\{}$&#%_^~<>|`'-,[]\x7f\xc2").with_range(0, 31);

pub fn push_text(out: &mut String, text: &str, is_code: bool) {
    let bytes = text.as_bytes();
    let mut start = 0;
    loop {
        let at = SPECIAL.find(bytes, start);
        out.push_str(&text[start..at]);
        let Some(&byte) = bytes.get(at) else { return };
        start = at + if byte == 0xc2 { 2 } else { 1 };
        let is_doubled = out.as_bytes().last() == Some(&byte);
        match byte {
            b'\\' => out.push_str("\\textbackslash{}"),
            b'^' => out.push_str("\\textasciicircum{}"),
            b'~' => out.push_str("\\textasciitilde{}"),
            b'<' => out.push_str("\\textless{}"),
            b'>' => out.push_str("\\textgreater{}"),
            b'|' => out.push_str("\\textbar{}"),
            b'`' => out.push_str("\\textasciigrave{}"),
            b'\'' if is_code => out.push_str("\\textquotesingle{}"),
            b'\'' | b'-' | b',' => {
                out.extend([if is_doubled { "{}" } else { "" }, &text[at..start]])
            }
            // After a command, a bracket would start or end its optional argument.
            b'[' | b']' => out.extend(["{", &text[at..start], "}"]),
            b'\t' | b'\n' => out.push(' '),
            0..32 | 0x7f => {}
            0xc2 => match bytes[at + 1] {
                0xa0 => out.push('~'),
                0xad => out.push_str("\\-"),
                0x80..0xa0 => {}
                _ => out.push_str(&text[at..start]),
            },
            _ => out.extend(['\\', char::from(byte)]),
        }
    }
}

/// An address as `\href` takes it, even inside another command's argument.
pub fn push_address(out: &mut String, address: &str) {
    for byte in address.bytes() {
        match byte {
            b'%' | b'#' | b'&' => out.extend(['\\', char::from(byte)]),
            b'\\' | b'{' | b'}' | b'^' | b'$' | b'"' | b'`' | ..=b' ' | 0x7f.. => {
                _ = write!(out, "\\%{byte:02X}")
            }
            _ => out.push(char::from(byte)),
        }
    }
}

/// A label for an anchor's name, in characters that no package makes active.
pub fn push_label(out: &mut String, name: &str) {
    for byte in name.bytes() {
        match byte {
            b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'-' | b'_' | b'.' => {
                out.push(char::from(byte))
            }
            _ => _ = write!(out, "+{byte:02X}"),
        }
    }
}

/// One level of an index entry, with the characters that `makeindex` reads quoted.
pub fn push_index_term(out: &mut String, term: &str) {
    let mut escaped = String::new();
    // `\index` reads its argument verbatim, and needs its braces to match.
    push_text(&mut escaped, &term.replace(['{', '}'], ""), false);
    for c in escaped.chars() {
        out.extend(matches!(c, '!' | '@' | '"').then_some('"'));
        out.push(c);
    }
}
