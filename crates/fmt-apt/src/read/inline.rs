//! Reads the text of one block: fonts, anchors, links, escapes and white space.
//!
//! An opener looks ahead for its closer, so at most one font and one brace are ever open and each
//! knows where it ends. An opener without a closer is text.

use std::ops::Range;

use doc_model::{Kind, Link, NodeId, Target};

use super::scan::{find_unescaped, is_blank, next_special};
use super::{Parser, escape, faults};
use crate::syntax::{Dialect, ESCAPABLE, FONTS};

/// The closers of the fonts, in their order, then those of anchors and links.
const CLOSERS: [&str; 5] = [">", ">>", ">>>", "}", "}}"];
const ONE_BRACE: usize = 3;
const TWO_BRACES: usize = 4;

/// Where the text being read comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    Block,
    /// A block whose words are wanted too.
    Named,
    Cell,
    /// The lines of a cell, joined in a buffer. The first was at this offset.
    JoinedCell(usize),
}

#[derive(Clone, Copy)]
struct Font {
    index: usize,
    end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    Anchor,
    /// A link whose words are its target.
    BareLink,
    Link,
}

#[derive(Clone, Copy)]
struct Brace {
    meaning: Meaning,
    node: NodeId,
    start: usize,
    closer: usize,
    end: usize,
    first_word: usize,
}

struct Inlines<'p, 'a> {
    parser: &'p mut Parser<'a>,
    text: &'p str,
    setting: Setting,
    /// The start of the plain text that has not been added yet.
    pending: usize,
    end: usize,
    font: Option<Font>,
    brace: Option<Brace>,
    font_is_inner: bool,
    wants_words: bool,
    /// Where each closer was last found, or `usize::MAX`, so that no text is searched twice.
    found: [usize; CLOSERS.len()],
}

/// A run of white space, which may be empty.
struct Blanks {
    end: usize,
    has_line_end: bool,
}

impl Parser<'_> {
    #[inline]
    pub(super) fn inlines(&mut self, text: &str, range: Range<usize>) {
        self.inlines_in(Setting::Block, text, range);
    }

    /// Also leaves the text without its markup in `words`.
    pub(super) fn inlines_with_words(&mut self, text: &str, range: Range<usize>) {
        self.inlines_in(Setting::Named, text, range);
    }

    pub(super) fn inlines_in(&mut self, setting: Setting, text: &str, range: Range<usize>) {
        self.words.clear();
        let mut inlines = Inlines {
            parser: self,
            text,
            setting,
            pending: range.start,
            end: range.end,
            font: None,
            brace: None,
            font_is_inner: false,
            wants_words: setting == Setting::Named,
            found: [0; CLOSERS.len()],
        };
        inlines.read();
    }
}

impl Inlines<'_, '_> {
    #[inline(always)]
    fn read(&mut self) {
        let bytes = self.text.as_bytes();
        let mut at = self.pending;
        loop {
            at = next_special(bytes, at, self.end);
            if at >= self.end {
                break;
            }
            at = match bytes[at] {
                b' ' | b'\t'..=b'\r' => self.blanks(at),
                b'<' if self.font.is_none() => self.open_font(at),
                b'>' => self.close_font(at),
                b'{' if self.brace.is_none() => self.open_brace(at),
                b'}' => self.close_brace(at),
                b'\\' => self.backslash(at),
                b'~' if self.byte(at + 1) == b'~' => self.comment(at),
                ..b' ' => self.template(at),
                _ => at + 1,
            };
        }
        self.cut(self.end, self.end);
        // A closer can hide in a link's target or a comment.
        if let Some(brace) = self.brace {
            self.end_brace(brace);
        }
        if self.font.is_some() {
            self.parser.out.close();
        }
    }

    #[inline(always)]
    fn byte(&self, at: usize) -> u8 {
        if at < self.end { self.text.as_bytes()[at] } else { 0 }
    }

    #[inline(always)]
    fn add_text(&mut self, text: &str) {
        self.parser.out.text(text);
        if self.wants_words {
            self.parser.words.push_str(text);
        }
    }

    /// Adds the plain text before `at`, and goes on at `resume`.
    #[inline(always)]
    fn cut(&mut self, at: usize, resume: usize) -> usize {
        if self.pending < at {
            self.add_text(&self.text[self.pending..at]);
        }
        self.pending = resume;
        resume
    }

    #[inline(always)]
    fn add_break(&mut self, kind: Kind<'_>) {
        self.parser.out.add(kind);
        if self.wants_words {
            self.parser.words.push(' ');
        }
    }

    #[inline]
    fn offset(&self, at: usize) -> usize {
        if let Setting::JoinedCell(offset) = self.setting { offset } else { at }
    }

    fn warn(&mut self, fault: &faults::Fault, at: usize) {
        self.parser.warn(fault, self.offset(at));
    }

    #[inline(always)]
    fn blanks_at(&self, mut at: usize) -> Blanks {
        let mut has_line_end = false;
        for &byte in self.text.as_bytes()[at..self.end].iter().take_while(|&&byte| is_blank(byte)) {
            has_line_end |= byte == b'\n';
            at += 1;
        }
        Blanks { end: at, has_line_end }
    }

    #[inline(always)]
    fn blanks(&mut self, at: usize) -> usize {
        let Blanks { end: next, has_line_end } = self.blanks_at(at);
        self.cut(at, next);
        if has_line_end {
            self.add_break(Kind::SoftBreak);
            self.parser.out.at(self.parser.place(self.offset(next)));
        } else {
            self.add_text(" ");
        }
        next
    }

    #[inline]
    fn find(&mut self, closer: usize, from: usize) -> Option<usize> {
        if self.found[closer] < from {
            let found = find_unescaped(self.text, from..self.end, CLOSERS[closer]);
            self.found[closer] = found.unwrap_or(usize::MAX);
        }
        Some(self.found[closer]).filter(|&found| found != usize::MAX)
    }

    /// The closer of an anchor or a bare link, unless another such opener comes first.
    fn find_first(&mut self, closer: usize, opener: &str, from: usize) -> Option<usize> {
        self.find(closer, from)
            .filter(|&end| find_unescaped(self.text, from..end, opener).is_none())
    }

    /// How many of the byte at `at` stand there, up to three.
    #[inline]
    fn repeats(&self, at: usize) -> usize {
        (0..3).take_while(|n| self.byte(at + n) == self.byte(at)).count()
    }

    fn open_font(&mut self, at: usize) -> usize {
        let index = self.repeats(at) - 1;
        let start = at + index + 1;
        let Some(end) = self.find(index, start) else {
            self.warn(&faults::UNCLOSED_FONT, at);
            return start;
        };
        self.cut(at, start);
        self.parser.out.open(Kind::Mark(FONTS[index]));
        self.font = Some(Font { index, end });
        self.font_is_inner = true;
        start
    }

    fn close_font(&mut self, at: usize) -> usize {
        let closes = |font: &Font| at == font.end || at > font.end && self.repeats(at) > font.index;
        let Some(font) = self.font.filter(closes) else { return at + 1 };
        let resume = self.cut(at, at + font.index + 1);
        if self.brace.is_some() && !self.font_is_inner {
            // The font ends inside a link that began in it. The model cannot overlap the two, so
            // the font lasts until the link ends.
            self.warn(&faults::OVERLAP, at);
            self.font = Some(Font { end: usize::MAX, ..font });
            return resume;
        }
        self.font = None;
        self.parser.out.close();
        resume
    }

    fn open_brace(&mut self, at: usize) -> usize {
        match self.repeats(at) {
            1 => self.open_anchor(at),
            2 => self.open_link(at, at + 2, None),
            _ => match self.target_end(at + 3) {
                Some(end) => self.open_link(at, end + 1, Some(at + 3..end)),
                None => {
                    self.warn(&faults::UNCLOSED_LINK, at);
                    at + 3
                }
            },
        }
    }

    /// The brace that ends a link's target. One that ends a `${property}` does not.
    fn target_end(&mut self, start: usize) -> Option<usize> {
        // Looking further would make a text full of unclosed links slow.
        const LONGEST_WITH_PROPERTIES: usize = 500;
        let mut from = start;
        let mut end = self.find(ONE_BRACE, start)?;
        let furthest = self.end.min(start + LONGEST_WITH_PROPERTIES);
        while end < furthest && has_property(&self.text[from..end]) {
            let Some(next) = find_unescaped(self.text, end + 1..furthest, "}") else { break };
            from = end;
            end = next;
        }
        Some(end)
    }

    fn open_anchor(&mut self, at: usize) -> usize {
        let before = at.checked_sub(1).map_or(0, |before| self.text.as_bytes()[before]);
        if before == doc_maven::velocity::MARK as u8 {
            // The template before it may well print a dollar sign.
        } else if before == b'$' && self.parser.dialect == Dialect::Apt {
            self.warn(&faults::PROPERTY, at);
        } else if self.byte(self.blanks_at(at + 1).end) == b'}' {
            self.warn(&faults::EMPTY_ANCHOR, at);
        } else if let Some(end) = self.find_first(ONE_BRACE, "{", at + 1) {
            self.cut(at, at + 1);
            self.parser.out.at(self.parser.place(self.offset(at)));
            let node = self.parser.out.open(Kind::Anchor(""));
            self.start_brace(Meaning::Anchor, node, at, ONE_BRACE, end);
        } else {
            self.warn(&faults::UNCLOSED_ANCHOR, at);
        }
        at + 1
    }

    fn open_link(&mut self, at: usize, start: usize, target: Option<Range<usize>>) -> usize {
        let end = match target {
            Some(_) => self.find(TWO_BRACES, start),
            None => self.find_first(TWO_BRACES, "{{", start),
        };
        let whole = end.map(|end| (TWO_BRACES, end));
        let half = || Some((ONE_BRACE, target.as_ref().and_then(|_| self.find(ONE_BRACE, start))?));
        let Some((closer, end)) = whole.or_else(half) else {
            self.warn(&faults::UNCLOSED_LINK, at);
            return at + self.repeats(at);
        };
        if closer == ONE_BRACE {
            self.warn(&faults::HALF_CLOSED_LINK, at);
        }
        self.cut(at, start);
        let offset = self.offset(at);
        self.parser.out.at(self.parser.place(offset));
        let (meaning, node) = match target {
            Some(target) => (Meaning::Link, self.parser.open_link(&self.text[target], offset)),
            None => {
                let unknown = Kind::Link(Link::new(Target::Anchor("")));
                (Meaning::BareLink, self.parser.out.open(unknown))
            }
        };
        self.start_brace(meaning, node, at, closer, end);
        start
    }

    fn start_brace(
        &mut self,
        meaning: Meaning,
        node: NodeId,
        start: usize,
        closer: usize,
        end: usize,
    ) {
        let first_word = self.parser.words.len();
        self.brace = Some(Brace { meaning, node, start, closer, end, first_word });
        self.font_is_inner = false;
        self.wants_words |= meaning != Meaning::Link;
    }

    fn close_brace(&mut self, at: usize) -> usize {
        let Some(brace) = self.brace.filter(|brace| at >= brace.end) else { return at + 1 };
        let resume =
            self.cut(at, self.end.min(at + CLOSERS[brace.closer].len().min(self.repeats(at))));
        self.end_brace(brace);
        resume
    }

    fn end_brace(&mut self, brace: Brace) {
        let inner_font = self.font.filter(|_| self.font_is_inner);
        if inner_font.is_some() {
            self.parser.out.close();
        }
        self.parser.out.close();
        match brace.meaning {
            Meaning::Anchor => self.parser.name_anchor(brace.node, brace.first_word),
            Meaning::BareLink => {
                self.parser.aim_link(brace.node, brace.first_word, self.offset(brace.start))
            }
            Meaning::Link => {}
        }
        if let Some(font) = inner_font {
            self.warn(&faults::OVERLAP, brace.end);
            self.parser.out.open(Kind::Mark(FONTS[font.index]));
        } else if self.font.take_if(|font| font.end == usize::MAX).is_some() {
            self.parser.out.close();
        }
        self.brace = None;
        self.wants_words = self.setting == Setting::Named;
    }

    fn backslash(&mut self, at: usize) -> usize {
        let is_in_cell = matches!(self.setting, Setting::Cell | Setting::JoinedCell(_));
        let is_last = at + 1 == self.end;
        let Blanks { end: next, has_line_end: ends_line } = self.blanks_at(at + 1);
        let escaped = self.byte(at + 1);
        if ends_line && (escaped == b'\n' || self.parser.dialect == Dialect::Ptf) {
            self.cut(at, next);
            self.add_break(Kind::LineBreak);
            next
        } else if ESCAPABLE.has(escaped) {
            self.cut(at, at + 1);
            at + 2
        } else if self.text.as_bytes().get(at + 1) == Some(&b' ') || is_last && is_in_cell {
            self.add_character('\u{a0}', at, self.end.min(at + 2))
        } else if let Some((character, length)) =
            escape::numbered(&self.text.as_bytes()[at + 1..self.end])
        {
            self.add_character(character, at, at + 1 + length)
        } else {
            if is_in_cell {
                self.warn(&faults::CELL_BACKSLASH, at);
            }
            at + 1
        }
    }

    fn add_character(&mut self, character: char, at: usize, resume: usize) -> usize {
        self.cut(at, resume);
        self.parser.out.text(character.encode_utf8(&mut [0; 4]));
        if self.wants_words {
            self.parser.words.push(if character == '\u{a0}' { ' ' } else { character });
        }
        resume
    }

    /// Inside a font or a link, tildes are text: a comment would swallow the closer.
    fn comment(&mut self, at: usize) -> usize {
        if self.font.is_some() || self.brace.is_some() {
            return at + 2;
        }
        let end = self.text[at..self.end].find('\n').map_or(self.end, |length| at + length);
        self.warn(&faults::INLINE_COMMENT, at);
        self.cut(at, end);
        let comment = self.parser.masked.as_written(self.text[at + 2..end].trim_end());
        self.parser.out.add(Kind::Comment(&comment));
        end
    }

    fn template(&mut self, at: usize) -> usize {
        let Some((template, length)) = self.parser.masked.leading(&self.text[at..self.end]) else {
            return at + 1;
        };
        let resume = self.cut(at, at + length);
        self.parser.out.add(Kind::Template(&template.inline_text()));
        if self.wants_words {
            self.parser.words.push_str(&self.text[at..resume]);
        }
        resume
    }
}

fn has_property(text: &str) -> bool {
    memchr::memchr_iter(b'$', text.as_bytes()).any(|at| text[at..].starts_with("${"))
}
