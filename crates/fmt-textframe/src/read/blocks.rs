//! Groups lines into blocks. A block's first line gives its kind and its indentation.
//!
//! The result is a flat list, because a link may be defined anywhere and so all text is searched
//! before any is built.

use std::ops::Range;

use doc_model::{Context, Diagnostic, Result};

use super::lines::Line;
use crate::syntax::{self, DEEPEST_HEADING, Gap, STOP};

/// Some lines, from which the markers have been taken.
#[derive(Clone, Debug)]
pub struct Block {
    pub kind: BlockKind,
    lines: Range<u32>,
    /// It is flush left, where a block of nothing but links only defines them.
    pub may_define: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    Paragraph,
    Heading(u8),
    Item {
        column: u32,
        number: Option<u32>,
    },
    /// Its first line is the opener, and the closer is not among its lines.
    Code,
    Comment,
    IgnoredComment,
    Raw,
    /// Its lines, if it has any, are the citation.
    QuoteStart,
    QuoteEnd,
}

impl BlockKind {
    pub fn has_inlines(self) -> bool {
        matches!(self, Self::Paragraph | Self::Heading(_) | Self::Item { .. } | Self::QuoteStart)
    }
}

impl Block {
    #[inline]
    pub fn lines<'a>(&self, all: &'a [Line]) -> &'a [Line] {
        &all[self.lines.start as usize..self.lines.end as usize]
    }
}

/// The blocks of `lines`.
pub fn parse(source: &str, lines: &mut [Line], cx: &mut Context) -> Result<Vec<Block>> {
    let all = 0..lines.len();
    let blocks = Vec::with_capacity(lines.len() / 4);
    let mut parser = Parser { source, lines, blocks, cx, has_comment_ends: true };
    parser.blocks(all, Scope { depth: 0, margin: 0 })?;
    Ok(parser.blocks)
}

/// The document itself, or a quotation.
#[derive(Clone, Copy)]
struct Scope {
    depth: usize,
    /// The column that indentation counts from.
    margin: usize,
}

struct Parser<'a> {
    source: &'a str,
    lines: &'a mut [Line],
    blocks: Vec<Block>,
    cx: &'a mut Context,
    /// No search for the end of an ignored comment has failed yet.
    has_comment_ends: bool,
}

impl<'a> Parser<'a> {
    #[inline]
    fn text(&self, index: usize) -> &'a str {
        self.lines[index].text(self.source)
    }

    #[inline]
    fn push(&mut self, kind: BlockKind, lines: Range<usize>) {
        let lines = lines.start as u32..lines.end as u32;
        self.blocks.push(Block { kind, lines, may_define: false });
    }

    fn blocks(&mut self, range: Range<usize>, scope: Scope) -> Result<()> {
        let mut at = range.start;
        let mut blanks = 0;
        let mut is_first = true;
        while at < range.end {
            if self.lines[at].is_blank() {
                blanks += self.lines[at].blanks();
                at += 1;
                continue;
            }
            at = self.block(at..range.end, blanks >= 2 && !is_first, scope)?;
            blanks = 0;
            is_first = false;
        }
        Ok(())
    }

    /// Reads the block that starts `rest`, and gives the line after it.
    fn block(&mut self, rest: Range<usize>, is_set_off: bool, scope: Scope) -> Result<usize> {
        let line = self.lines[rest.start];
        let text = self.text(rest.start);
        if scope.depth == 0 && line.column() == 0 && matches!(text.as_bytes(), [b'/', b'*', ..]) {
            return Ok(self.ignored_comment(rest));
        }
        if let Some((closer, _)) = syntax::code_opener(text) {
            return Ok(self.code(rest, closer));
        }
        let block = rest.start..self.block_end(rest);
        match self.prefix(block.start) {
            Some(b'>') => self.quote(block.start..block.start, block.clone(), scope)?,
            Some(marker) => {
                self.strip(block.clone(), marker);
                let kind = if marker == b'#' { BlockKind::Comment } else { BlockKind::Raw };
                self.push(kind, block.clone());
            }
            None => match self.citation_end(block.clone()) {
                Some(end) => self.quote(block.start..end, end..block.end, scope)?,
                None => self.prose(block.clone(), is_set_off, scope),
            },
        }
        Ok(block.end)
    }

    fn block_end(&self, mut rest: Range<usize>) -> usize {
        rest.find(|&at| self.lines[at].is_blank()).unwrap_or(rest.end)
    }

    fn ignored_comment(&mut self, rest: Range<usize>) -> usize {
        let closes = |&at: &usize| {
            let text = if at == rest.start { &self.text(at)[2..] } else { self.text(at) };
            self.lines[at].column() <= 1 && text.ends_with("*/")
        };
        let last = self.has_comment_ends.then(|| rest.clone().find(closes)).flatten();
        if last.is_none() {
            self.has_comment_ends = false;
            let message = "this comment never ends, so only its first block is ignored";
            let hint = "end it with `*/` on a line indented by at most one space";
            self.warn(rest.start, "textframe.unclosed-comment", message, hint);
        }
        let end = last.map_or_else(|| self.block_end(rest.clone()), |last| last + 1);
        self.push(BlockKind::IgnoredComment, rest.start..end);
        end
    }

    fn code(&mut self, rest: Range<usize>, closer: &str) -> usize {
        let column = self.lines[rest.start].column();
        let closes = |&at: &usize| self.lines[at].column() <= column && self.text(at) == closer;
        if let Some(end) = rest.clone().find(closes) {
            self.push(BlockKind::Code, rest.start..end);
            return end + 1;
        }
        let message = "this code block never ends, so all that follows is shown as code";
        let hint = "end it with `»` or `>>`, as it began, indented no deeper than the opener";
        self.warn(rest.start, "textframe.unclosed-code", message, hint);
        let last = rest.clone().rfind(|&at| !self.lines[at].is_blank()).unwrap_or(rest.start);
        self.push(BlockKind::Code, rest.start..last + 1);
        rest.end
    }

    /// The `>`, `#` or `|` that starts a block at this line.
    #[inline]
    fn prefix(&self, index: usize) -> Option<u8> {
        match &self.source.as_bytes()[self.lines[index].offset()..] {
            [marker @ (b'>' | b'#' | b'|'), rest @ ..] if Gap::before(rest) == Gap::Indent => {
                Some(*marker)
            }
            _ => None,
        }
    }

    /// Takes `marker` off each line that has it.
    fn strip(&mut self, block: Range<usize>, marker: u8) {
        for line in &mut self.lines[block] {
            if let [first] | [first, b' ' | b'\t', ..] = line.text(self.source).as_bytes()
                && *first == marker
            {
                line.skip(self.source, 1);
            }
        }
    }

    /// The line at which the quotation starts, if the block starts with `From <link>:`.
    fn citation_end(&self, block: Range<usize>) -> Option<usize> {
        let after_from =
            Some(self.text(block.start)).filter(|_| block.len() > 1)?.strip_prefix("From")?;
        if !after_from.trim_start_matches([' ', '\t']).starts_with('<') {
            return None;
        }
        let last = block.clone().find(|&at| self.text(at).contains('>'))?;
        let (_, after_link) = self.text(last).split_once('>')?;
        (after_link == ":" && last + 1 < block.end && self.prefix(last + 1) == Some(b'>'))
            .then_some(last + 1)
    }

    fn quote(&mut self, citation: Range<usize>, body: Range<usize>, outer: Scope) -> Result<()> {
        let first = self.lines[body.start];
        let scope = Scope { depth: outer.depth + 1, margin: first.column() };
        let place = self.cx.place(first.offset());
        self.cx.limits().check_depth(scope.depth).map_err(|error| error.at(place))?;
        self.strip(body.clone(), b'>');
        self.push(BlockKind::QuoteStart, citation);
        self.blocks(body, scope)?;
        self.push(BlockKind::QuoteEnd, 0..0);
        Ok(())
    }

    /// A heading, the items of a list, or a paragraph.
    fn prose(&mut self, mut block: Range<usize>, is_set_off: bool, scope: Scope) {
        let indent = self.lines[block.start].column().saturating_sub(scope.margin);
        let heading = BlockKind::Heading((1 + indent / STOP).min(DEEPEST_HEADING.into()) as u8);
        if self.strip_fence(block.clone()) {
            self.push(heading, block);
            return;
        }
        if syntax::item_marker(self.text(block.start)).is_some() {
            self.items(block);
            return;
        }
        let last = self.text(block.end - 1);
        let is_one_line = block.len() == 1;
        let is_ruled = !is_one_line && syntax::is_rule(last);
        let is_heading = is_ruled
            || is_set_off && (is_one_line || !syntax::ends_in_stop(last))
            || is_one_line && scope.depth == 0 && syntax::is_heading_by_itself(last);
        block.end -= usize::from(is_ruled);
        self.blocks.push(Block {
            kind: if is_heading { heading } else { BlockKind::Paragraph },
            lines: block.start as u32..block.end as u32,
            may_define: scope.depth == 0 && indent == 0 && !is_ruled && last.ends_with('>'),
        });
    }

    /// Takes off the runs of `=` or `-` at both ends of a heading, if the block has them.
    fn strip_fence(&mut self, block: Range<usize>) -> bool {
        let first = self.text(block.start);
        let last = self.text(block.end - 1);
        let Some(fence) = ['=', '-'].into_iter().find(|&c| first.starts_with(c)) else {
            return false;
        };
        let inside = first.trim_start_matches(fence);
        let length = first.len() - inside.len();
        let gap = Gap::before(inside.as_bytes());
        let is_item = length == 1 && gap >= Gap::TwoSpaces;
        let is_struck = length == 2 && gap == Gap::None && !inside.is_empty();
        let has_text = |at| self.text(at).contains(|c| c != fence && c != ' ' && c != '\t');
        if !last.ends_with(fence)
            || fence == '-' && (is_item || is_struck)
            || !block.clone().any(has_text)
        {
            return false;
        }
        self.lines[block.start].skip(self.source, length);
        let last = self.text(block.end - 1);
        self.lines[block.end - 1].cut(self.source, last.len() - last.trim_end_matches(fence).len());
        true
    }

    /// One block may hold many items, but a wrapped line that starts `1998. It` is not one.
    fn items(&mut self, block: Range<usize>) {
        let mut text_column = usize::MAX;
        for at in block {
            let column = self.lines[at].column();
            let marker = syntax::item_marker(self.text(at))
                .filter(|marker| column < text_column || marker.gap >= Gap::TwoSpaces);
            if let Some(marker) = marker {
                self.lines[at].skip(self.source, marker.length);
                text_column = self.lines[at].column();
                let kind = BlockKind::Item { column: column as u32, number: marker.number };
                self.push(kind, at..at + 1);
            } else if let Some(item) = self.blocks.last_mut() {
                item.lines.end += 1;
            }
        }
    }

    #[cold]
    fn warn(&mut self, line: usize, code: &'static str, what: &'static str, hint: &'static str) {
        let place = self.cx.place(self.lines[line].offset());
        self.cx.report(Diagnostic::warning(code, what).at(place).with_hint(hint));
    }
}
