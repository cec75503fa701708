//! Finds special bytes quickly, and replaces them.

/// A set of bytes, for skipping the plain text between them.
///
/// ```
/// const MARKUP: doc_text::ByteSet = doc_text::ByteSet::new(b"*_");
/// assert_eq!(MARKUP.find(b"plain *bold*", 0), 6);
/// assert_eq!(MARKUP.find(b"plain", 0), 5);
/// ```
#[derive(Clone, Debug)]
pub struct ByteSet([bool; 256]);

impl ByteSet {
    /// The set of these bytes.
    pub const fn new(mut bytes: &[u8]) -> Self {
        let mut set = [false; 256];
        while let [first, rest @ ..] = bytes {
            set[*first as usize] = true;
            bytes = rest;
        }
        Self(set)
    }

    /// The same and every byte from `first` to `last`.
    #[must_use]
    pub const fn with_range(mut self, first: u8, last: u8) -> Self {
        let mut byte = first as usize;
        while byte <= last as usize {
            self.0[byte] = true;
            byte += 1;
        }
        self
    }

    /// Whether `byte` is in the set.
    #[inline(always)]
    pub const fn has(&self, byte: u8) -> bool {
        self.0[byte as usize]
    }

    /// The offset of the first member at or after `from`, or else the length of `bytes`.
    #[inline(always)]
    pub fn find(&self, bytes: &[u8], mut from: usize) -> usize {
        // One branch for eight bytes, and no second scan for the one that matched.
        while let Some(chunk) = bytes.get(from..).and_then(<[u8]>::first_chunk::<8>) {
            if chunk.iter().fold(false, |found, &byte| found | self.has(byte)) {
                let flags = chunk
                    .iter()
                    .rev()
                    .fold(0u64, |flags, &byte| flags << 8 | u64::from(self.has(byte)));
                return from + flags.trailing_zeros() as usize / 8;
            }
            from += 8;
        }
        while from < bytes.len() && !self.has(bytes[from]) {
            from += 1;
        }
        from
    }
}

/// The first offset in `range` at which `is_special` holds for the byte and the one after it, or
/// else the end of the range. A test made of comparisons joined by `|` and `&` is applied to
/// sixteen bytes at once.
///
/// ```
/// let is_double = |byte, next| (byte == b' ') & (next == b' ');
/// assert_eq!(doc_text::find_by(b"a b  c", 0..6, is_double), 3);
/// ```
#[inline(always)]
pub fn find_by(
    bytes: &[u8],
    range: std::ops::Range<usize>,
    is_special: impl Fn(u8, u8) -> bool,
) -> usize {
    let mut at = range.start;
    let end = range.end;
    // Looking past the end of the range does no harm.
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let flags = flags_of(chunk, &is_special);
        if flags != 0 {
            return end.min(at + flags.trailing_zeros() as usize);
        }
        at += 16;
        if at >= end {
            return end;
        }
    }
    // Short texts are common, so the last bytes are tested at once too.
    let rest = bytes.get(at..).unwrap_or_default();
    let flags = match bytes.last_chunk::<17>() {
        Some(chunk) => {
            let last = u32::from(is_special(chunk[16], PADDING)) << 16;
            (flags_of(chunk, &is_special) | last) >> (chunk.len() - rest.len())
        }
        None => {
            let mut padded = [PADDING; 17];
            padded[..rest.len()].copy_from_slice(rest);
            flags_of(&padded, &is_special)
        }
    };
    end.min(at + flags.trailing_zeros() as usize)
}

/// What seems to follow the last byte. No text has it.
const PADDING: u8 = 0xff;

/// One bit for each of sixteen offsets, which is set if `is_special` holds there.
#[inline(always)]
fn flags_of(chunk: &[u8; 17], is_special: &impl Fn(u8, u8) -> bool) -> u32 {
    let mut flags = [0u8; 16];
    for n in 0..16 {
        flags[n] = if is_special(chunk[n], chunk[n + 1]) { 0xff } else { 0 };
    }
    wide::u8x16::from(flags).to_bitmask()
}

/// A table of replacements for ASCII characters. Control characters other than tab and line feed
/// are dropped unless the table replaces them.
///
/// ```
/// const XML: doc_text::Escapes = doc_text::Escapes::new(&[(b'<', "&lt;"), (b'&', "&amp;")]);
/// let mut out = String::new();
/// XML.push(&mut out, "a < b\u{7}");
/// assert_eq!(out, "a &lt; b");
/// ```
#[derive(Clone, Debug)]
pub struct Escapes {
    special: ByteSet,
    replacements: [&'static str; 128],
}

impl Escapes {
    /// The table of these pairs.
    ///
    /// # Panics
    /// If a byte is not ASCII.
    pub const fn new(mut pairs: &[(u8, &'static str)]) -> Self {
        let mut special = ByteSet::new(&[0x7f]).with_range(0, 8).with_range(11, 31);
        let mut replacements = [""; 128];
        while let [(byte, replacement), rest @ ..] = pairs {
            special.0[*byte as usize] = true;
            replacements[*byte as usize] = replacement;
            pairs = rest;
        }
        Self { special, replacements }
    }

    /// What stands for `byte`, unless it stays.
    #[doc(hidden)]
    #[inline(always)]
    pub fn replacement(&self, byte: u8) -> Option<&'static str> {
        self.special.has(byte).then(|| self.replacements[usize::from(byte & 0x7f)])
    }

    /// Appends `text` to `out`, escaped.
    #[inline]
    pub fn push(&self, out: &mut String, text: &str) {
        let mut start = 0;
        loop {
            let at = self.special.find(text.as_bytes(), start);
            out.push_str(&text[start..at]);
            let Some(&byte) = text.as_bytes().get(at) else { return };
            out.push_str(self.replacements[usize::from(byte & 0x7f)]);
            start = at + 1;
        }
    }
}

/// What goes between `<!--` and `-->` for a comment: its text with a space on each side, and with
/// no two hyphens in a row that could end it. Maven runs a comment that starts with `MACRO`, so such
/// a one gets a word in front.
///
/// ```
/// assert_eq!(doc_text::html_comment("MACRO{toc}"), " comment: MACRO{toc} ");
/// assert_eq!(doc_text::html_comment("a --> b"), " a - -> b ");
/// ```
pub fn html_comment(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    if !text.starts_with([' ', '\n']) {
        out.push(' ');
    }
    const CONTROLS: Escapes = Escapes::new(&[]);
    let mut start = 0;
    for at in memchr::memchr_iter(b'-', text.as_bytes()) {
        CONTROLS.push(&mut out, &text[start..at]);
        out.push_str(if out.ends_with('-') { " -" } else { "-" });
        start = at + 1;
    }
    CONTROLS.push(&mut out, &text[start..]);
    if !out.ends_with([' ', '\n']) {
        out.push(' ');
    }
    if out.trim_start().starts_with("MACRO") {
        out.insert_str(out.len() - out.trim_start().len(), "comment: ");
    }
    out
}

/// Appends a number in decimal, many times faster than `write!` does.
#[inline]
pub fn push_number(out: &mut String, number: u64) {
    out.push_str(itoa::Buffer::new().format(number));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pair_is_found_at_every_offset_from_every_start() {
        let is_pair = |byte, next| (byte == b'-') & (next != b'a');
        for length in 1..50 {
            for at in 0..length {
                let mut bytes = vec![b'a'; length];
                bytes[at..length.min(at + 2)].fill(b'-');
                for start in 0..=length {
                    let next = |n: usize| bytes.get(n + 1).copied().unwrap_or(PADDING);
                    let expected = (start..length).find(|&n| is_pair(bytes[n], next(n)));
                    assert_eq!(find_by(&bytes, start..length, is_pair), expected.unwrap_or(length));
                }
            }
        }
    }
}
