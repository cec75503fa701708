//! Undoes a careless copy between systems, which exchanged every CR and LF of a binary file.

use doc_model::Diagnostic;

/// `bytes` with each CR and LF exchanged.
pub fn exchange(bytes: &[u8]) -> Vec<u8> {
    let other = |&byte: &u8| match byte {
        b'\r' => b'\n',
        b'\n' => b'\r',
        _ => byte,
    };
    bytes.iter().map(other).collect()
}

/// The warning for a file that was read so.
pub fn repaired() -> Diagnostic {
    let message = "every CR and LF of this file had been exchanged, so it is read as it was before";
    Diagnostic::warning("alto.exchanged-line-ends", message)
        .with_hint("it was copied as text; a copy made in binary mode is better to keep")
}
