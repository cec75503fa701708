//! Keeps document text from becoming markup: in content, attributes, addresses, CSS and comments.

use std::ops::Range;

use doc_model::Node;
use doc_text::{ByteSet, Escapes, find_by};

/// For content and for attribute values in double quotes.
pub static TEXT: Escapes = Escapes::new(&[
    (b'&', "&amp;"),
    (b'<', "&lt;"),
    (b'>', "&gt;"),
    (b'"', "&quot;"),
    (0x0c, " "),
    (b'\r', " "),
]);

/// A stretch of a document's stored text that needs no escape. Nodes mostly follow each other
/// there, so one search serves many of them.
#[derive(Default)]
pub struct PlainStretch(Range<usize>);

impl PlainStretch {
    /// How far past a node the search goes. Nodes that are out of order each search again.
    const LOOK_AHEAD: usize = 256;

    /// How many bytes at the start of a text node need no escape.
    #[inline(always)]
    pub fn length_in(&mut self, node: Node<'_>) -> usize {
        let text = node.text_range();
        if text.start < self.0.start || text.end > self.0.end {
            self.search(node);
        }
        text.end.min(self.0.end) - text.start
    }

    #[inline(never)]
    fn search(&mut self, node: Node<'_>) {
        let text = node.text_range();
        let stored = node.document().stored_text(text.start);
        let end = stored.len().min(text.len() + Self::LOOK_AHEAD);
        self.0 = text.start..text.start + find_by(stored, 0..end, |byte, _| is_special(byte));
    }
}

/// Appends text of which the first `plain` bytes are known to need no escape.
#[inline(always)]
pub fn push_checked(out: &mut String, text: &str, plain: usize) {
    if plain == text.len() { out.push_str(text) } else { push_escaped(out, text, plain) }
}

/// Appends text as [`TEXT`] does, but looks at sixteen bytes at a time.
pub fn push_text(out: &mut String, text: &str) {
    push_escaped(out, text, 0);
}

/// `text` needs no escape before `from`.
#[inline(never)]
fn push_escaped(out: &mut String, text: &str, mut from: usize) {
    let bytes = text.as_bytes();
    let mut kept = 0;
    loop {
        let at = find_by(bytes, from..bytes.len(), |byte, _| is_special(byte));
        out.push_str(&text[kept..at]);
        let Some(&byte) = bytes.get(at) else { return };
        // Strings of a known length are copied without a call.
        match byte {
            b'<' => out.push_str("&lt;"),
            b'>' => out.push_str("&gt;"),
            _ => out.push_str(TEXT.replacement(byte).unwrap_or_default()),
        }
        from = at + 1;
        kept = from;
    }
}

#[inline(always)]
fn is_special(byte: u8) -> bool {
    let is_control = (byte < b' ') & (byte.wrapping_sub(b'\t') > 1) | (byte == 0x7f);
    is_control | (byte | 2 == b'>') | (byte | 4 == b'&')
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_way_escapes_every_byte_in_every_place() {
        for length in 0..40 {
            for (at, byte) in (0..=length).flat_map(|at| (0..128u8).map(move |byte| (at, byte))) {
                let text = format!(
                    "{}{}{}",
                    "a".repeat(at),
                    char::from(byte),
                    "é".repeat((length - at) / 2)
                );
                let mut quick = String::new();
                let mut plain = String::new();
                push_text(&mut quick, &text);
                TEXT.push(&mut plain, &text);
                assert_eq!(quick, plain);
            }
        }
    }
}
