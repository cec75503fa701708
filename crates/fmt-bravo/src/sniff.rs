//! Tells a Bravo file by its content, since few have an extension.

use doc_model::Likeness;

use crate::trailer::{Ending, FORM_FEED, MARK, paragraphs};

/// The first byte of a dump archive, which holds trailers among binary blocks.
const ARCHIVE: u8 = 0xff;

pub fn sniff(bytes: &[u8]) -> Likeness {
    let end = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    let bytes = &bytes[..end];
    let is_text =
        |byte: &&u8| matches!(**byte, b' '..=b'~' | b'\t' | b'\n' | b'\r' | FORM_FEED | MARK);
    let odd_bytes = bytes.len() - bytes.iter().filter(is_text).count();
    if bytes.first() == Some(&ARCHIVE) || odd_bytes > bytes.len() / 8 {
        return Likeness::Unlike;
    }
    let mut trailers = paragraphs(bytes).filter(|paragraph| paragraph.ending == Ending::Trailer);
    if trailers.clone().any(|found| found.char_looks.end > found.par_looks.start) {
        Likeness::Certain
    } else if trailers.any(|found| found.text.end > 0 && bytes[found.text.end - 1] != b'\n') {
        // A DOS file ends in a bare control-Z too, but on a line of its own.
        Likeness::Strong
    } else if bytes.is_ascii() && bytes.contains(&b'\r') && !bytes.contains(&b'\n') {
        Likeness::Probable
    } else {
        Likeness::Unlike
    }
}
