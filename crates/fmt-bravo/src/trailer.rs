//! Cuts a file into paragraphs, and holds what both halves of a trailer share.
//!
//! A control-Z alone proves nothing: it is text unless a well-formed trailer follows it.

use std::ops::Range;

use doc_model::{Diagnostic, Place};

/// The control-Z that starts a trailer.
pub const MARK: u8 = 0x1a;
/// The form feed, which ends a page.
pub const FORM_FEED: u8 = 0x0c;

/// One paragraph of a file, as offsets.
#[derive(Clone, Debug)]
pub struct Paragraph {
    pub text: Range<usize>,
    pub par_looks: Range<usize>,
    pub char_looks: Range<usize>,
    pub ending: Ending,
}

/// What follows a paragraph's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Trailer,
    /// The start of a trailer, and then the end of the file.
    CutTrailer,
    EndOfFile,
}

/// The paragraphs of a file.
#[derive(Clone, Debug)]
pub struct Paragraphs<'a> {
    bytes: &'a [u8],
    at: usize,
}

/// The paragraphs of `bytes`, without the NULs that pad its last page.
pub fn paragraphs(bytes: &[u8]) -> Paragraphs<'_> {
    let end = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    Paragraphs { bytes: &bytes[..end], at: 0 }
}

impl Iterator for Paragraphs<'_> {
    type Item = Paragraph;

    #[inline]
    fn next(&mut self) -> Option<Paragraph> {
        let bytes = self.bytes;
        let start = self.at;
        if start >= bytes.len() {
            return None;
        }
        let mut from = start;
        let (end, ending) = loop {
            let Some(mark) = memchr::memchr(MARK, &bytes[from..]).map(|at| from + at) else {
                break (bytes.len(), Ending::EndOfFile);
            };
            from = mark + 1;
            let ParLooksEnd { at: par_end, is_whole } = par_looks_end(bytes, from);
            let has_runs = is_whole && bytes.get(par_end) == Some(&b'\\');
            let char_start = par_end + usize::from(has_runs);
            let end = if has_runs { char_looks_end(bytes, char_start) } else { par_end };
            match bytes.get(end) {
                Some(b'\r' | b'\n') if is_whole => {
                    self.at = end + 1;
                    return Some(Paragraph {
                        text: start..mark,
                        par_looks: from..par_end,
                        char_looks: char_start..end,
                        ending: Ending::Trailer,
                    });
                }
                None => break (mark, Ending::CutTrailer),
                Some(_) => {}
            }
        };
        self.at = bytes.len();
        Some(Paragraph { text: start..end, par_looks: end..end, char_looks: end..end, ending })
    }
}

struct ParLooksEnd {
    at: usize,
    /// The last look before it is complete.
    is_whole: bool,
}

/// Where the par-looks that start at `at` stop.
#[inline]
fn par_looks_end(bytes: &[u8], mut at: usize) -> ParLooksEnd {
    let digits_end = |mut at: usize| {
        while bytes.get(at).is_some_and(u8::is_ascii_digit) {
            at += 1;
        }
        at
    };
    loop {
        match bytes.get(at) {
            Some(b'a'..=b'z') => at = digits_end(at + 1),
            Some(b'(') => {
                let mut start = at + 1;
                at = digits_end(start);
                if at > start && bytes.get(at) == Some(&b',') {
                    start = at + 1;
                    at = digits_end(start);
                }
                if at == start || bytes.get(at) != Some(&b')') {
                    return ParLooksEnd { at, is_whole: false };
                }
                at += 1;
            }
            _ => return ParLooksEnd { at, is_whole: true },
        }
    }
}

#[inline]
fn char_looks_end(bytes: &[u8], from: usize) -> usize {
    const ENDS: doc_text::ByteSet = doc_text::ByteSet::new(&[])
        .with_range(0, b' ' - 1)
        .with_range(b'!', b'0' - 1)
        .with_range(b'9' + 1, b'A' - 1)
        .with_range(b'Z' + 1, b'a' - 1)
        .with_range(b'z' + 1, 0xff);
    ENDS.find(bytes, from)
}

/// A fault, and its offset in the file.
#[derive(Clone, Copy, Debug)]
pub struct PlacedFault {
    pub at: usize,
    pub fault: Fault,
}

/// Reads the letters and numbers of one half of a trailer.
#[derive(Debug)]
pub struct Codes<'a> {
    bytes: &'a [u8],
    at: usize,
    /// Each fault with its offset.
    pub faults: Vec<PlacedFault>,
}

impl<'a> Codes<'a> {
    /// The codes in `range` of `bytes`.
    #[inline]
    pub fn new(bytes: &'a [u8], range: Range<usize>) -> Self {
        Self { bytes: &bytes[..range.end], at: range.start, faults: Vec::new() }
    }

    /// The codes that are all of `text`.
    pub fn of(text: &'a str) -> Self {
        Self::new(text.as_bytes(), 0..text.len())
    }

    #[inline]
    pub fn offset(&self) -> usize {
        self.at
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.bytes.get(self.at).copied()
    }

    #[inline]
    pub fn byte(&mut self) -> Option<u8> {
        self.peek().inspect(|_| self.at += 1)
    }

    /// The number that comes next, if one does. It saturates.
    #[inline]
    pub fn number(&mut self) -> Option<u32> {
        let start = self.at;
        let mut value = 0_u64;
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            value = (value * 10 + u64::from(digit - b'0')).min(u32::MAX.into());
            self.at += 1;
        }
        (self.at > start).then_some(value as u32)
    }

    /// The value of the look `letter` that was just read. One above `most` is a fault.
    #[inline]
    pub fn value(&mut self, letter: u8, most: u16) -> Option<u16> {
        let at = self.at - 1;
        let value = self.number().filter(|&value| value <= most.into());
        if value.is_none() {
            self.fault(at, Fault::BadValue { letter, most });
        }
        value.map(|value| value as u16)
    }

    #[cold]
    pub fn fault(&mut self, at: usize, fault: Fault) {
        // A trailer of garbage needs no more than this to be understood.
        const MAX_FAULTS: usize = 8;
        if self.faults.len() < MAX_FAULTS {
            self.faults.push(PlacedFault { at, fault });
        }
    }
}

/// Something wrong in a trailer. None costs the paragraph its text.
#[derive(Clone, Copy, Debug)]
pub enum Fault {
    UnknownLook(u8),
    BadValue { letter: u8, most: u16 },
    BadTab,
    UnknownFont(u8),
    EmptyRun,
    OverlongRun,
    TabNameOnText(u8),
}

impl Fault {
    pub fn diagnostic(self, place: Place) -> Diagnostic {
        let (code, message, hint) = match self {
            Self::UnknownLook(letter) => (
                "bravo.unknown-look",
                format!("Bravo has no look `{}` here, so it is skipped", char::from(letter)),
                "remove it from the trailer",
            ),
            Self::BadValue { letter, most } => (
                "bravo.bad-value",
                format!("`{}` needs a number up to {most}, so it is skipped", char::from(letter)),
                "correct the number after the letter",
            ),
            Self::BadTab => (
                "bravo.bad-value",
                "this tab setting is out of range, so it is skipped".to_owned(),
                "stops are named 0 to 13, and distances are micas up to 65535",
            ),
            Self::UnknownFont(number) => (
                "bravo.unknown-font",
                format!("font {number} is not defined, so font 0 stands in for it"),
                "name the User.Cm that defines it with `-O profile=User.Cm`",
            ),
            Self::EmptyRun => (
                "bravo.empty-run",
                "this run has a length of 0, so it is skipped".to_owned(),
                "remove the 0; Bravo halts on it",
            ),
            Self::OverlongRun => (
                "bravo.overlong-run",
                "this run reaches past the end of its paragraph, so it is cut there".to_owned(),
                "the text may have been edited outside Bravo; check this paragraph's looks",
            ),
            Self::TabNameOnText(name) => (
                "bravo.tab-name-on-text",
                format!("`t{name}` names a tab but is on text, which is shown without colour"),
                "colours are `t1` to `t6`",
            ),
        };
        Diagnostic::warning(code, message).at(place).with_hint(hint)
    }
}
