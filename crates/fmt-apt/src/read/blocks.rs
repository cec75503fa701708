//! Cuts a text into blocks. A block's first line alone decides what it is.

use std::ops::Range;

use doc_layout::numbering;
use doc_maven::velocity::{Masked, Role};
use doc_model::Numbering;

use crate::syntax::{Dialect, TAB_WIDTH};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListKind {
    Bullets,
    Numbered(Numbering),
    Definitions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    Title,
    Section(u8),
    Paragraph,
    Item(ListKind),
    ListBreak,
    Verbatim {
        boxed: bool,
        closed: bool,
    },
    Figure,
    Table,
    Rule,
    PageBreak,
    Macro,
    Comment,
    /// The stand-in of a Velocity directive or comment.
    Directive,
}

#[derive(Clone, Debug)]
pub struct Block {
    pub kind: BlockKind,
    pub indent: usize,
    /// The offset of its first character that is not blank.
    pub start: usize,
    /// Its text from `start` to the end of its last line; of verbatim text, only the inside.
    pub body: Range<usize>,
}

/// The blocks of a text. Cloning it is free, which gives look-ahead.
#[derive(Clone)]
pub struct Blocks<'a> {
    text: &'a str,
    dialect: Dialect,
    masked: &'a Masked,
    at: usize,
    may_be_title: bool,
    /// The offsets of title blocks that do not come first, in order.
    later_titles: &'a [usize],
    /// Directives before this offset have been found to lie within one block.
    balanced_until: usize,
}

struct FirstLine {
    /// The offset of its text.
    start: usize,
    /// In columns.
    indent: usize,
}

impl Iterator for Blocks<'_> {
    type Item = Block;

    fn next(&mut self) -> Option<Block> {
        let FirstLine { start, indent } = self.first_line()?;
        if let Some(end) = self.directive_block_end(start, indent) {
            self.at = end;
            return Some(Block { kind: BlockKind::Directive, indent, start, body: start..end });
        }
        let kind = if self.byte(start) == b'-' && self.is_later_title(start) {
            BlockKind::Title
        } else {
            self.kind(&self.text.as_bytes()[start..], indent)
        };
        self.may_be_title &= kind == BlockKind::Comment;
        let line_end = self.line_end(start);
        let end = match kind {
            BlockKind::Verbatim { boxed, .. } => {
                return Some(self.verbatim(start, line_end, boxed));
            }
            BlockKind::Macro | BlockKind::PageBreak => line_end,
            BlockKind::Comment => self.while_lines_start_with(line_end, "~~"),
            BlockKind::Rule => self.while_lines_start_with(line_end, "==="),
            BlockKind::ListBreak => self.while_lines_start_with(line_end, "[]"),
            _ => self.block_end(line_end),
        };
        self.at = end;
        Some(Block { kind, indent, start, body: start..end })
    }
}

impl<'a> Blocks<'a> {
    pub fn new(text: &'a str, dialect: Dialect, masked: &'a Masked) -> Self {
        Self {
            text,
            dialect,
            masked,
            at: 0,
            may_be_title: true,
            later_titles: &[],
            balanced_until: 0,
        }
    }

    pub fn with_titles_at(mut self, offsets: &'a [usize]) -> Self {
        self.later_titles = offsets;
        self
    }

    #[inline]
    pub fn is_later_title(&self, start: usize) -> bool {
        !self.later_titles.is_empty() && self.later_titles.binary_search(&start).is_ok()
    }

    /// Whether text stands on the line right after the last block, with no blank line between.
    pub fn is_followed_closely(&self) -> bool {
        let end = self.after_blanks(self.at);
        self.byte(end) == b'\n' && !self.ends_block(self.after_blanks(end + 1))
    }

    /// Whether the line right after the last block is a comment.
    #[inline]
    pub fn touches_comment(&self) -> bool {
        self.byte(self.after_blanks(self.at + 1)) == b'~'
    }

    /// The byte at `at`. The text seems to be followed by line feeds.
    #[inline]
    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(b'\n')
    }

    #[inline]
    fn line_end(&self, from: usize) -> usize {
        let rest = &self.text.as_bytes()[from..];
        from + memchr::memchr(b'\n', rest).unwrap_or(rest.len())
    }

    #[inline]
    fn after_blanks(&self, mut at: usize) -> usize {
        while matches!(self.byte(at), b' ' | b'\t') {
            at += 1;
        }
        at
    }

    /// Skips blank lines, and gives the first line of the next block.
    #[inline]
    fn first_line(&self) -> Option<FirstLine> {
        let mut indent = 0;
        for (offset, byte) in self.text.as_bytes()[self.at..].iter().enumerate() {
            match byte {
                b' ' => indent += 1,
                b'\n' => indent = 0,
                b'\t' => indent += TAB_WIDTH,
                _ => return Some(FirstLine { start: self.at + offset, indent }),
            }
        }
        None
    }

    #[inline]
    fn kind(&self, line: &[u8], indent: usize) -> BlockKind {
        match (line, indent) {
            ([b'~', b'~', ..], _) => BlockKind::Comment,
            ([b'[', b']', ..], _) => BlockKind::ListBreak,
            ([b'*', b'-', b'-', ..], 0) => BlockKind::Table,
            ([first @ (b'-' | b'+'), b'-', b'-', ..], 0) => {
                BlockKind::Verbatim { boxed: *first == b'+', closed: true }
            }
            ([b'=', b'=', b'=', ..], 0) => BlockKind::Rule,
            ([b'[', ..], 0) => BlockKind::Figure,
            ([b'\x0c', ..], 0) => BlockKind::PageBreak,
            ([b'%', b'{', ..], 0) if self.dialect == Dialect::Apt => BlockKind::Macro,
            (_, 0) => {
                let deepest = usize::from(self.dialect.section_levels());
                let stars = line.iter().take(deepest - 1).take_while(|&&byte| byte == b'*');
                BlockKind::Section(stars.count() as u8 + 1)
            }
            ([b'*', ..], _) => BlockKind::Item(ListKind::Bullets),
            ([b'[', b'[', label @ ..], _) => {
                let named = label.first().and_then(|&symbol| numbering::from_symbol(symbol.into()));
                BlockKind::Item(ListKind::Numbered(named.unwrap_or(Numbering::Decimal)))
            }
            ([b'[', ..], _) => BlockKind::Item(ListKind::Definitions),
            ([b'-', b'-', b'-', ..], _) if self.may_be_title => BlockKind::Title,
            _ => BlockKind::Paragraph,
        }
    }

    fn while_lines_start_with(&self, mut end: usize, mark: &str) -> usize {
        loop {
            let start = self.after_blanks(end + 1);
            if !self.text.get(start..).is_some_and(|line| line.starts_with(mark)) {
                return end;
            }
            end = self.line_end(start);
        }
    }

    /// Whether the line whose text starts at `start` is blank, a comment or the next input's title.
    #[inline]
    fn ends_block(&self, start: usize) -> bool {
        match self.byte(start) {
            b'\n' => true,
            b'~' => self.byte(start + 1) == b'~',
            b'-' => self.is_later_title(start),
            _ => false,
        }
    }

    #[inline]
    fn block_end(&mut self, mut end: usize) -> usize {
        loop {
            let start = self.after_blanks(end + 1);
            if self.ends_block(start) || !self.masked.is_empty() && self.parts_blocks(start) {
                return end;
            }
            end = self.line_end(start);
        }
    }

    fn verbatim(&mut self, start: usize, line_end: usize, boxed: bool) -> Block {
        let bytes = self.text.as_bytes();
        let mut ends = memchr::memchr_iter(b'\n', &bytes[line_end..]).map(|at| line_end + at);
        let fence =
            ends.find(|&end| bytes.get(end + 1..end + 4) == Some(&[bytes[start], b'-', b'-']));
        let end = fence.unwrap_or(bytes.len() - usize::from(bytes.ends_with(b"\n")));
        self.at = fence.map_or(bytes.len(), |fence| self.line_end(fence + 1));
        let kind = BlockKind::Verbatim { boxed, closed: fence.is_some() };
        Block { kind, indent: 0, start, body: (line_end + 1).min(end)..end }
    }

    /// The role and the end of the directive at `start`, if there is one.
    fn directive(&self, start: usize) -> Option<(Role, usize)> {
        let (template, length) = self.masked.leading(&self.text[start..])?;
        (template.role != Role::Reference).then_some((template.role, start + length))
    }

    /// Where a directive ends that is a block. At the margin it is one even with text after it,
    /// since Velocity removes it and leaves that text to start the line.
    #[inline]
    fn directive_block_end(&self, start: usize, indent: usize) -> Option<usize> {
        if self.masked.is_empty() {
            return None;
        }
        let (_, end) = self.directive(start)?;
        (indent == 0 || self.byte(self.after_blanks(end)) == b'\n').then_some(end)
    }

    /// Whether the line at `start` is a directive whose other half lies outside the open block.
    fn parts_blocks(&mut self, start: usize) -> bool {
        let Some((role, _)) = self.directive(start).filter(|_| start >= self.balanced_until) else {
            return false;
        };
        match role {
            Role::Open => {
                let end = self.body_end_in_block(start);
                self.balanced_until = end.unwrap_or(0);
                end.is_none()
            }
            Role::Branch | Role::Close => true,
            _ => self.ends_block(self.after_blanks(self.line_end(start) + 1)),
        }
    }

    /// The end of the line that closes the directive at `start`, if no blank line comes first.
    fn body_end_in_block(&self, mut start: usize) -> Option<usize> {
        // A body of more lines than this is taken for blocks, which keeps the time linear.
        const MAX_LINES: usize = 60;
        let mut depth = 0usize;
        for _ in 0..MAX_LINES {
            let end = self.line_end(start);
            depth = self.masked.depth_after(&self.text[start..end], depth);
            if depth == 0 {
                return Some(end);
            }
            start = self.after_blanks(end + 1);
            if self.ends_block(start) {
                break;
            }
        }
        None
    }
}
