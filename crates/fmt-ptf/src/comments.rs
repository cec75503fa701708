//! Cuts the documentation comments out of C and C++ source.
//!
//! Indentation is PTF's syntax, so removing a comment's frame also decides where column 0 is: one
//! space after the frame, or under the comment's slash if its lines have no frame.

use doc_text::{ByteSet, Mapping};

const OPENERS: ByteSet = ByteSet::new(b"/\"'");

/// The text of all the comments, with a blank line after each.
#[derive(Default)]
pub struct Manual {
    pub text: String,
    /// Where each line starts, in `text` and in the source.
    pub origins: Vec<Mapping>,
    /// The offset of a comment that never ends.
    pub unclosed: Option<usize>,
}

pub fn extract(source: &str) -> Manual {
    let mut manual = Manual::default();
    let mut at = 0;
    loop {
        at = OPENERS.find(source.as_bytes(), at);
        at = match &source.as_bytes()[at..] {
            [] => return manual,
            [b'/', b'/', ..] => manual.line_comment(source, at),
            [b'/', b'*', ..] => manual.block_comment(source, at),
            [b'/', ..] => at + 1,
            _ => literal_end(source, at),
        };
    }
}

impl Manual {
    fn push_line(&mut self, line: &str, offset: usize) {
        self.origins.push(Mapping { in_text: self.text.len(), in_source: offset });
        self.text.extend([line, "\n"]);
    }

    /// Adds what follows a frame, less the one space that belongs to the frame.
    fn push_framed(&mut self, line: &str, offset: usize) {
        let text = line.strip_prefix(' ').unwrap_or(line);
        self.push_line(text, offset + line.len() - text.len());
    }

    /// Adds a remark beside a declaration, which is a paragraph however it is spaced.
    fn push_remark(&mut self, line: &str, offset: usize) {
        self.text.push(' ');
        let text = line.strip_prefix('<').unwrap_or(line).trim_start();
        self.push_line(text, offset + line.len() - text.len());
    }

    fn line_comment(&mut self, source: &str, start: usize) -> usize {
        let end = line_end(source, start);
        if let Some(line) = documentation(&source[start..end], '/') {
            if line.starts_with("< ") {
                self.push_remark(line, start + 3);
            } else {
                self.push_framed(line, start + 3);
            }
            let next = source.get(end + 1..).unwrap_or("").trim_start_matches([' ', '\t']);
            if documentation(next, '/').is_none() {
                self.text.push('\n');
            }
        }
        end
    }

    fn block_comment(&mut self, source: &str, start: usize) -> usize {
        let closer = source[start + 2..].find("*/").map(|length| start + 2 + length);
        if closer.is_none() {
            self.unclosed = Some(start);
        }
        if let Some(inside) = documentation(&source[start..closer.unwrap_or(source.len())], '*') {
            match inside.trim_end_matches('*').split_once('\n') {
                None => self.push_remark(inside.trim_end_matches('*'), start + 3),
                Some((first, rest)) => {
                    self.push_framed(first, start + 3);
                    let before = source[..start].rsplit('\n').next().unwrap_or("");
                    let margin = &before[..before.len() - before.trim_start().len()];
                    self.push_lines(rest, start + 4 + first.len(), margin);
                }
            }
            self.text.push('\n');
        }
        closer.map_or(source.len(), |closer| closer + 2)
    }

    /// Adds the lines after a block comment's first. `margin` is the white space before its slash.
    fn push_lines(&mut self, lines: &str, offset: usize, margin: &str) {
        let after_frame = |line: &str| {
            let rest = line.strip_prefix(margin)?.strip_prefix(" *")?;
            Some(line.len() - rest.len())
        };
        let is_framed =
            lines.lines().all(|line| line.trim().is_empty() || after_frame(line).is_some());
        for line in doc_text::lines(lines) {
            let start = offset + line.offset;
            match after_frame(line.text).filter(|_| is_framed) {
                Some(frame) => self.push_framed(&line.text[frame..], start + frame),
                None => {
                    let text = line.text.strip_prefix(margin).unwrap_or(line.text.trim_start());
                    self.push_line(text, start + line.text.len() - text.len());
                }
            }
        }
    }
}

/// What follows the marker, if `comment` is documentation. A longer run of `mark` is a banner.
fn documentation(comment: &str, mark: char) -> Option<&str> {
    let rest = comment.strip_prefix('/')?.strip_prefix(mark)?;
    rest.strip_prefix('!')
        .or_else(|| rest.strip_prefix(mark).filter(|rest| !rest.starts_with(mark)))
}

fn line_end(source: &str, from: usize) -> usize {
    memchr::memchr(b'\n', &source.as_bytes()[from..]).map_or(source.len(), |length| from + length)
}

/// The offset after the string or character literal whose quote is at `start`.
fn literal_end(source: &str, start: usize) -> usize {
    let bytes = source.as_bytes();
    let quote = source.as_bytes()[start];
    let before = start.checked_sub(1).map_or(b' ', |before| bytes[before]);
    if quote == b'"'
        && before == b'R'
        && let Some(end) = raw_string_end(source, start)
    {
        return end;
    }
    if quote == b'\'' && before.is_ascii_hexdigit() && bytes.get(start + 2) != Some(&b'\'') {
        // It parts the digits of a number, as in 1'000.
        return start + 1;
    }
    let mut at = start + 1;
    while bytes.get(at).is_some_and(|&byte| byte != quote && byte != b'\n') {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    bytes.len().min(at + 1)
}

fn raw_string_end(source: &str, quote: usize) -> Option<usize> {
    const LONGEST_DELIMITER: usize = 16;
    let rest = &source[quote + 1..];
    let length = rest.bytes().take(LONGEST_DELIMITER + 1).position(|byte| byte == b'(')?;
    let closer = format!("){}\"", &rest[..length]);
    Some(rest.find(&closer).map_or(source.len(), |at| quote + 1 + at + closer.len()))
}
