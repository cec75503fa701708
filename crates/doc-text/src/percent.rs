//! Percent escapes in addresses.

use percent_encoding::{percent_decode_str, percent_encode_byte};

/// `address` with a percent escape for each byte of the characters that are barred.
///
/// ```
/// assert_eq!(doc_text::encode_percent("thé vert.png", |c| c <= ' ' || c > '~'), "th%C3%A9%20vert.png");
/// ```
pub fn encode_percent(address: &str, is_barred: impl Fn(char) -> bool) -> String {
    let mut out = String::with_capacity(address.len());
    let mut start = 0;
    for (at, barred) in address.match_indices(is_barred) {
        out.push_str(&address[start..at]);
        out.extend(barred.bytes().map(percent_encode_byte));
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
    percent_decode_str(address).decode_utf8().unwrap_or(address.into()).into_owned()
}
