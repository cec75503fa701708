//! Finds the characters that start or end a terminal's escape sequences.

const ESCAPE: u8 = 0x1b;
/// In UTF-8, the first byte of U+0080 to U+00BF.
const C1_LEAD: u8 = 0xc2;
/// The characters that ECMA-48 makes the same as an escape and a letter: DCS, SOS, CSI, ST, OSC, PM
/// and APC. In UTF-8 these are also their second bytes.
const C1_SEQUENCES: [u8; 7] = [0x90, 0x98, 0x9b, 0x9c, 0x9d, 0x9e, 0x9f];

/// UTF-8 `text` with each such character replaced by what `replacement` gives for its code.
pub fn replace_terminal_controls(
    text: Vec<u8>,
    mut replacement: impl FnMut(u8) -> String,
) -> Vec<u8> {
    let mut replaced = Vec::new();
    let mut copied = 0;
    for at in memchr::memchr2_iter(ESCAPE, C1_LEAD, &text) {
        let (code, length) = match text[at..] {
            [ESCAPE, ..] => (ESCAPE, 1),
            [_, second, ..] if C1_SEQUENCES.contains(&second) => (second, 2),
            _ => continue,
        };
        replaced.extend_from_slice(&text[copied..at]);
        replaced.extend_from_slice(replacement(code).as_bytes());
        copied = at + length;
    }
    if copied == 0 {
        return text;
    }
    replaced.extend_from_slice(&text[copied..]);
    replaced
}

/// The same JSON value with those characters spelled as `\u` escapes.
pub fn escape_terminal_controls_in_json(json: Vec<u8>) -> Vec<u8> {
    replace_terminal_controls(json, |code| format!("\\u{code:04x}"))
}
