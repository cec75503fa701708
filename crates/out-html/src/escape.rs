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

static NOT_IN_ADDRESS: ByteSet =
    ByteSet::new(b"\"&'<>[\\]^`{|}").with_range(0, b' ').with_range(0x7f, 0xff);

/// Appends ` name="value"`, unless the value is empty.
pub fn attribute(out: &mut String, name: &str, value: &str) {
    if !value.is_empty() {
        out.extend([" ", name, "=\""]);
        TEXT.push(out, value);
        out.push('"');
    }
}

/// Appends an address for an attribute, percent-encoding what an address cannot hold.
pub fn address(out: &mut String, address: &str) {
    const HEX: &[u8; 16] = b"0123456789ABCDEF";
    let bytes = address.as_bytes();
    // The brackets of an IPv6 host must stay.
    let host_end =
        if address.contains("://[") { address.find(']').map_or(0, |at| at + 1) } else { 0 };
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
            Some(&bracket @ (b'[' | b']')) if at < host_end => out.push(char::from(bracket)),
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
