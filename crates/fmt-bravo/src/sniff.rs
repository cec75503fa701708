//! Tells a Bravo file by its content, since few have an extension.

use doc_alto::kinds::is_text;
use doc_model::Likeness;

use crate::trailer::{Ending, FORM_FEED, MARK, paragraphs};

/// The first byte of a dump archive, which holds trailers among binary blocks.
const ARCHIVE: u8 = 0xff;

pub fn sniff(bytes: &[u8]) -> Likeness {
    let returns = memchr::memchr_iter(b'\r', bytes);
    let lone_returns = returns.filter(|&at| bytes.get(at + 1) != Some(&b'\n')).count();
    let line_feeds = memchr::memchr_iter(b'\n', bytes).count();
    match by_trailers(bytes) {
        _ if bytes.first() == Some(&ARCHIVE) => Likeness::Unlike,
        // The messages in it may have trailers.
        _ if is_mailbox(bytes) => Likeness::Probable,
        // Text of today may have a stray CR, but not at a third of its line ends.
        Likeness::Unlike
            if lone_returns > 0 && lone_returns * 2 >= line_feeds && is_text(bytes) =>
        {
            Likeness::Probable
        }
        likeness => likeness,
    }
}

pub fn is_mailbox(bytes: &[u8]) -> bool {
    bytes.starts_with(b"*start*")
}

pub fn has_trailers(bytes: &[u8]) -> bool {
    by_trailers(bytes) != Likeness::Unlike
}

fn by_trailers(bytes: &[u8]) -> Likeness {
    let end = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    let bytes = &bytes[..end];
    let is_usual =
        |byte: &&u8| matches!(**byte, b' '..=b'~' | b'\t' | b'\n' | b'\r' | FORM_FEED | MARK);
    let odd_bytes = bytes.len() - bytes.iter().filter(is_usual).count();
    let mut trailers = paragraphs(bytes).filter(|paragraph| paragraph.ending == Ending::Trailer);
    if odd_bytes > bytes.len() / 8 {
        Likeness::Unlike
    } else if trailers.clone().any(|found| found.char_looks.end > found.par_looks.start) {
        Likeness::Certain
    } else if trailers.any(|found| found.text.end > 0 && bytes[found.text.end - 1] != b'\n') {
        // A DOS file ends in a bare control-Z too, but on a line of its own.
        Likeness::Strong
    } else {
        Likeness::Unlike
    }
}
