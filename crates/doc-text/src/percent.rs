//! Percent escapes in addresses.

use std::fmt::Write;

/// `address` with a percent escape for each byte of the characters that are barred.
///
/// ```
/// assert_eq!(doc_text::encode_percent("thé vert.png", |c| c <= ' ' || c > '~'), "th%C3%A9%20vert.png");
/// ```
pub fn encode_percent(address: &str, is_barred: impl Fn(char) -> bool) -> String {
    let (mut out, mut start) = (String::with_capacity(address.len()), 0);
    for (at, barred) in address.match_indices(is_barred) {
        out.push_str(&address[start..at]);
        barred.bytes().for_each(|byte| _ = write!(out, "%{byte:02X}"));
        start = at + barred.len();
    }
    out + &address[start..]
}

/// The file name that a relative address stands for.
///
/// ```
/// assert_eq!(doc_text::decode_percent("green%20tea.png"), "green tea.png");
/// ```
pub fn decode_percent(address: &str) -> String {
    let mut bytes = Vec::with_capacity(address.len());
    let mut at = 0;
    while let Some(&byte) = address.as_bytes().get(at) {
        let digits =
            address.get(at + 1..at + 3).filter(|digits| byte == b'%' && !digits.starts_with('+'));
        let escaped = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(escaped.unwrap_or(byte));
        at += if escaped.is_some() { 3 } else { 1 };
    }
    String::from_utf8(bytes).unwrap_or_else(|_| address.to_owned())
}
