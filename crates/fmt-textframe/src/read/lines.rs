//! The lines of a document, measured once.
//!
//! A marker is taken off a line by moving its start, so a nested block is parsed without a copy.

use crate::syntax::STOP;

/// A line without the white space at its ends, or a run of blank lines.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    start: u32,
    end: u32,
    /// The column of its first character; for blank lines, their number.
    column: u32,
}

/// The lines of `text`.
pub fn split(text: &str) -> Vec<Line> {
    let bytes = text.as_bytes();
    let mut lines: Vec<Line> = Vec::with_capacity(bytes.len() / 40);
    let mut start = 0;
    while start <= bytes.len() {
        let end = doc_text::find_by(bytes, start..bytes.len(), |byte, _| byte == b'\n');
        let kept = bytes[start..end].iter().rposition(|byte| !matches!(byte, b' ' | b'\t'));
        match (kept, lines.last_mut()) {
            (None, Some(last)) if last.is_blank() => last.column += 1,
            _ => {
                let end = start + kept.map_or(0, |last| last + 1);
                let mut line = Line { start: start as u32, end: end as u32, column: 0 };
                line.skip(text, 0);
                lines.push(line);
            }
        }
        start = end + 1;
    }
    lines
}

impl Line {
    #[inline]
    pub fn text(self, source: &str) -> &str {
        &source[self.start as usize..self.end as usize]
    }

    #[inline]
    pub fn offset(self) -> usize {
        self.start as usize
    }

    #[inline]
    pub fn column(self) -> usize {
        self.column as usize
    }

    #[inline]
    pub fn is_blank(self) -> bool {
        self.start == self.end
    }

    /// How many blank lines it stands for.
    #[inline]
    pub fn blanks(self) -> usize {
        if self.is_blank() { self.column() } else { 0 }
    }

    /// Takes off a marker of `length` bytes and the white space after it.
    #[inline]
    pub fn skip(&mut self, source: &str, length: usize) {
        let mut at = self.offset() + length;
        let end = self.end as usize;
        let mut column = self.column()
            + if length <= 1 { length } else { source[self.offset()..at].chars().count() };
        let bytes = &source.as_bytes()[..end];
        while bytes.get(at..at + STOP) == Some(b"    ") {
            at += STOP;
            column += STOP;
        }
        while let Some(&byte @ (b' ' | b'\t')) = bytes.get(at) {
            column += if byte == b'\t' { STOP - column % STOP } else { 1 };
            at += 1;
        }
        self.start = at as u32;
        self.column = if self.is_blank() { 1 } else { column as u32 };
    }

    /// Takes `length` bytes off its end.
    pub fn cut(&mut self, source: &str, length: usize) {
        let text = self.text(source);
        let kept = text[..text.len() - length].trim_end_matches([' ', '\t']);
        self.end = self.start + kept.len() as u32;
        if self.is_blank() {
            self.column = 1;
        }
    }
}

/// The offsets at which a line starts.
#[derive(Clone, Copy, Debug, Default)]
struct LineStart {
    in_text: u32,
    in_source: u32,
}

/// Some lines as one string, in which each run of white space is a space or a line feed.
#[derive(Debug, Default)]
pub struct Joined {
    pub text: String,
    /// Lines are joined by line feeds, not by spaces.
    keeps_line_ends: bool,
    starts: Vec<LineStart>,
}

impl Joined {
    pub fn new(keeps_line_ends: bool) -> Self {
        Self { keeps_line_ends, ..Self::default() }
    }

    pub fn fill(&mut self, source: &str, lines: &[Line]) {
        self.text.clear();
        self.starts.clear();
        for line in lines.iter().filter(|line| !line.is_blank()) {
            if !self.text.is_empty() {
                self.text.push(self.line_end());
            }
            self.starts.push(LineStart { in_text: self.text.len() as u32, in_source: line.start });
            self.text.push_str(line.text(source));
        }
        let bytes = self.text.as_bytes();
        let is_gap = |byte, next| (byte == b'\t') | (byte == b' ') & (next == b' ');
        if doc_text::find_by(bytes, 0..bytes.len(), is_gap) < bytes.len() {
            self.collapse(source, lines);
        }
    }

    fn line_end(&self) -> char {
        if self.keeps_line_ends { '\n' } else { ' ' }
    }

    #[cold]
    fn collapse(&mut self, source: &str, lines: &[Line]) {
        let line_end = self.line_end();
        self.text.clear();
        for (line, start) in lines.iter().filter(|line| !line.is_blank()).zip(&mut self.starts) {
            start.in_text = self.text.len() as u32;
            for word in line.text(source).split([' ', '\t']).filter(|word| !word.is_empty()) {
                self.text.extend([word, " "]);
            }
            self.text.pop();
            self.text.push(line_end);
        }
        self.text.pop();
    }

    /// About where in the source the byte at `offset` is: the line is exact.
    pub fn source_offset(&self, offset: usize) -> usize {
        let line = self.starts.partition_point(|start| start.in_text as usize <= offset);
        let start = self.starts.get(line.wrapping_sub(1)).copied().unwrap_or_default();
        start.in_source as usize + offset - start.in_text as usize
    }
}
