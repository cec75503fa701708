//! Keeps escape sequences out of text output.
//!
//! Writers drop control characters from text, but what they copy as it is (front matter, raw
//! markup, comments) could still command a terminal.

use doc_model::{Context, Grade, LossKind, Place};

const LOSS: LossKind = LossKind::new(
    "escape-characters",
    Grade::Look,
    "characters that start a terminal's escape sequences became U+FFFD",
);

/// Each is replaced, since taking one out could join two halves of a tag.
pub fn replace_escapes(text: Vec<u8>, cx: &mut Context) -> Vec<u8> {
    doc_text::replace_terminal_controls(text, |_| {
        cx.lose(&LOSS, Place::NONE);
        char::REPLACEMENT_CHARACTER.to_string()
    })
}
