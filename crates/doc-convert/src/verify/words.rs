//! Compares the words of two documents.

use doc_model::Aspect;

use super::Difference;
use super::facts::{Facts, GAP};

/// The words must be the same, with nothing added outside the gaps.
pub fn words(expected: &Facts, found: &str) -> Option<Difference> {
    let Mismatch { in_pattern: in_source, in_text: in_output } = mismatch(&expected.words, found)?;
    let place = expected.place_of(in_source);
    Some(Difference {
        aspect: Aspect::Words,
        place,
        expected: excerpt(&expected.words, in_source),
        found: excerpt(found, in_output),
    })
}

/// Lowering adds words anywhere, so the source's characters need only all be there, in order.
pub fn letters(expected: &Facts, found: &str) -> Option<Difference> {
    let mut rest = found.chars();
    let (offset, _) = expected
        .words
        .char_indices()
        .find(|&(_, c)| c != ' ' && c != GAP && !rest.any(|other| other == c))?;
    let place = expected.place_of(offset);
    let expected = excerpt(&expected.words, offset);
    Some(Difference {
        aspect: Aspect::Words,
        place,
        expected,
        found: "(words are missing at or before this place)".to_owned(),
    })
}

/// The offsets at which a pattern and a text start to differ.
pub struct Mismatch {
    in_pattern: usize,
    in_text: usize,
}

/// Where `pattern` and `text` first differ, if they do. A gap matches any text.
pub fn mismatch(pattern: &str, text: &str) -> Option<Mismatch> {
    let mut at = 0;
    let mut offset = 0;
    let last = pattern.matches(GAP).count();
    for (index, stretch) in pattern.split(GAP).enumerate() {
        let wanted = stretch.trim();
        let rest = &text[at..];
        let start = match index {
            0 => (rest.starts_with(wanted) && (last > 0 || rest.trim_end() == wanted)).then_some(0),
            _ if index == last => rest.trim_end().strip_suffix(wanted).map(str::len),
            _ => memchr::memmem::find(rest.as_bytes(), wanted.as_bytes()),
        };
        let Some(start) = start else {
            // The stretch starts where its first few words do.
            let opening = &wanted.as_bytes()[..wanted.len().min(24)];
            let start = if index == 0 {
                0
            } else {
                memchr::memmem::find(rest.as_bytes(), opening).unwrap_or(0)
            };
            let same =
                wanted.bytes().zip(rest.bytes().skip(start)).take_while(|(a, b)| a == b).count();
            let leading_blanks = stretch.len() - stretch.trim_start().len();
            return Some(Mismatch {
                in_pattern: offset + leading_blanks + same,
                in_text: at + start + same,
            });
        };
        at += start + wanted.len();
        offset += stretch.len() + GAP.len_utf8();
    }
    None
}

pub fn excerpt(text: &str, at: usize) -> String {
    let start = text.floor_char_boundary(at.saturating_sub(30));
    let end = text.ceil_char_boundary(at + 40);
    format!("…{}…", text[start..end].replace(GAP, "").trim())
}
