//! The output buffer: escapes text and breaks long lines.
//!
//! A line end means nothing in QTF, not even a space. So a line is broken before a space, where an
//! editor that trims lines cannot join two words.

use doc_text::ByteSet;

/// The commands of two bytes.
const PAIRS: [&[u8; 2]; 14] = [
    b"{{", b"}}", b"::", b"||", b"++", b"--", b"-|", b"^^", b"^H", b"^F", b"@@", b"@$", b"{:",
    b"$$",
];
/// The first byte of a no-break space in UTF-8.
const NO_BREAK_LEAD: u8 = 0xc2;
const SPECIAL: ByteSet = ByteSet::new(b"[]&_`\\{}:|+-^@$\xc2").with_range(0, 31);

pub struct Output {
    pub qtf: String,
    pub columns: usize,
    line_start: usize,
    /// The length of the output when it last ended in a character that could start a pair.
    loose_end: usize,
}

impl Output {
    pub fn new(capacity: usize, columns: usize) -> Self {
        Self { qtf: String::with_capacity(capacity), columns, line_start: 0, loose_end: usize::MAX }
    }

    /// Appends a command, escaping the character before it if the two would form another.
    #[inline]
    pub fn command(&mut self, command: &str) {
        self.guard(command);
        self.qtf.push_str(command);
    }

    /// Prepares for `next` to be appended.
    #[inline]
    pub fn guard(&mut self, next: &str) {
        if self.loose_end == self.qtf.len()
            && let (Some(last), Some(next)) = (self.qtf.bytes().next_back(), next.bytes().next())
            && (next < b' ' || is_pair(last, next))
        {
            self.qtf.insert(self.loose_end - 1, '`');
        }
    }

    /// Starts a line, unless one has just started.
    pub fn start_line(&mut self) {
        if !self.qtf.is_empty() && !self.qtf.ends_with('\n') {
            self.qtf.push('\n');
        }
        self.line_start = self.qtf.len();
    }

    /// Notes that something with line ends of its own was appended.
    pub fn find_line_start(&mut self) {
        let last_line = self.qtf[self.line_start..].rfind('\n');
        self.line_start += last_line.map_or(0, |end| end + 1);
    }

    /// Starts a line if `bytes` more would not fit on this one.
    #[inline]
    pub fn make_room(&mut self, bytes: usize) {
        if bytes > self.room() {
            self.start_line();
        }
    }

    fn room(&self) -> usize {
        self.columns.saturating_sub(self.qtf.len().saturating_sub(self.line_start))
    }

    /// Removes the `&` at `offset`, which is near the end.
    pub fn remove_mark(&mut self, offset: usize) {
        self.qtf.remove(offset);
        self.qtf.truncate(self.qtf.trim_end_matches('\n').len());
        self.line_start = self.line_start.min(self.qtf.len());
    }

    /// Appends text. Control characters are dropped.
    #[inline]
    pub fn text(&mut self, mut text: &str) {
        while text.len() > self.room() {
            let bytes = text.as_bytes();
            let room = self.room();
            let is_line_empty = self.qtf.len() == self.line_start;
            let earlier =
                memchr::memrchr(b' ', &bytes[..=room]).filter(|&at| at > 0 || !is_line_empty);
            let later = || Some(room + 1 + memchr::memchr(b' ', &bytes[room + 1..])?);
            let Some(space) = earlier.or_else(later) else { break };
            self.escape(&text[..space]);
            self.start_line();
            text = &text[space..];
        }
        self.escape(text);
    }

    #[inline]
    fn escape(&mut self, text: &str) {
        let bytes = text.as_bytes();
        let mut start = 0;
        let mut at = 0;
        self.guard(text);
        loop {
            at = SPECIAL.find(bytes, at);
            let Some(&byte) = bytes.get(at) else {
                self.qtf.push_str(&text[start..]);
                return;
            };
            let next = bytes.get(at + 1).copied();
            let (replacement, length) = match byte {
                NO_BREAK_LEAD if next == Some(0xa0) => ("_", 2),
                0..32 => ("", 1),
                b'[' | b']' | b'&' | b'_' | b'`' | b'\\' => ("`", 0),
                // A control character is dropped, which may bring a pair together.
                _ if next.is_some_and(|next| next < b' ' || is_pair(byte, next)) => ("`", 0),
                _ if at > 0 && is_pair(bytes[at - 1], byte) => ("`", 0),
                _ => {
                    if next.is_none() {
                        self.loose_end = self.qtf.len() + text.len() - start;
                    }
                    at += 1;
                    continue;
                }
            };
            self.qtf.extend([&text[start..at], replacement]);
            start = at + length;
            at += length.max(1);
        }
    }
}

fn is_pair(first: u8, second: u8) -> bool {
    PAIRS.contains(&&[first, second])
}
