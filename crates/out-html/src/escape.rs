//! Keeps document text from becoming markup: in content, attributes, addresses, CSS and comments.

use doc_text::{ByteSet, Escapes};

/// For content and for attribute values in double quotes.
pub static TEXT: Escapes = Escapes::new(&[
    (b'&', "&amp;"),
    (b'<', "&lt;"),
    (b'>', "&gt;"),
    (b'"', "&quot;"),
    (0x0c, " "),
    (b'\r', " "),
]);

/// Appends text as [`TEXT`] does. Most text needs no escape, which is told sixteen bytes at a time.
#[inline]
pub fn push_text(out: &mut String, text: &str) {
    let is_special = |byte: u8| {
        let is_control = (byte < b' ') & (byte.wrapping_sub(b'\t') > 1) | (byte == 0x7f);
        is_control | (byte | 2 == b'>') | (byte | 4 == b'&')
    };
    let has_special =
        |chunk: &[u8; 16]| chunk.iter().fold(false, |has, &byte| has | is_special(byte));
    let bytes = text.as_bytes();
    let is_plain = match (bytes.last_chunk(), bytes.first_chunk::<8>(), bytes.last_chunk::<8>()) {
        (Some(last), ..) => !has_special(last) && !bytes.as_chunks().0.iter().any(has_special),
        (_, Some(first), Some(last)) => {
            let mut both = [0; 16];
            both[..8].copy_from_slice(first);
            both[8..].copy_from_slice(last);
            !has_special(&both)
        }
        _ => false,
    };
    if is_plain { out.push_str(text) } else { TEXT.push(out, text) }
}

static NOT_IN_ADDRESS: ByteSet =
    ByteSet::new(b"\"&'<>[\\]^`{|}").with_range(0, b' ').with_range(0x7f, 0xff);

/// Appends ` name="value"`, unless the value is empty.
pub fn attribute(out: &mut String, name: &str, value: &str) {
    if !value.is_empty() {
        out.extend([" ", name, "=\""]);
        push_text(out, value);
        out.push('"');
    }
}

/// Appends an address for an attribute, percent-encoding what an address cannot hold.
pub fn address(out: &mut String, address: &str) {
    const HEX: &[u8; 16] = b"0123456789ABCDEF";
    let bytes = address.as_bytes();
    // The brackets of an IPv6 host must stay.
    let mut host_end = None;
    let find_host_end =
        || if address.contains("://[") { address.find(']').map_or(0, |at| at + 1) } else { 0 };
    let mut start = 0;
    while start < bytes.len() {
        let at = NOT_IN_ADDRESS.find(bytes, start);
        if at > start {
            out.push_str(&address[start..at]);
        }
        match bytes.get(at) {
            None => {}
            Some(b'&') => out.push_str("&amp;"),
            Some(b'\'') => out.push_str("&#x27;"),
            Some(&bracket @ (b'[' | b']')) if at < *host_end.get_or_insert_with(find_host_end) => {
                out.push(char::from(bracket))
            }
            Some(&byte) => out.extend(
                [b'%', HEX[usize::from(byte >> 4)], HEX[usize::from(byte & 15)]].map(char::from),
            ),
        }
        start = at + 1;
    }
}

/// Appends a CSS string that is safe in a `style` attribute and in a `style` element.
pub fn css_string(out: &mut String, text: &str) {
    use std::fmt::Write;
    out.push('\'');
    for c in text.chars() {
        if c.is_alphanumeric() || matches!(c, ' ' | '-' | '_' | '.') {
            out.push(c);
        } else {
            _ = write!(out, "\\{:06x}", u32::from(c));
        }
    }
    out.push('\'');
}
