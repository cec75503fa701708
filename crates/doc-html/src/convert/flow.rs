//! Turns HTML's loose flow of text into lines of the model.
//!
//! Everything opens late. A paragraph, a mark or a space is added only when text comes, so a list
//! inside `p` ends the paragraph, and a `b` around blocks opens again in each of them.

use doc_model::{Kind, LookId, Mark, Marker, NodeId};

use super::{Converter, Host};
use crate::css::WhiteSpace;

/// What an inline element that has started puts around its text.
pub enum Wrap {
    Mark(Mark),
    Link {
        href: String,
        title: String,
    },
    /// It is added once, around the first line that it reaches.
    Anchor(Option<String>),
    Generated,
    Marker(Marker),
}

pub struct Span {
    pub wrap: Wrap,
    /// The depth of the element inside it whose style undoes it.
    pub undone_by: Option<usize>,
    is_open: bool,
}

/// Something that waits for a place where it may stand.
#[derive(Debug)]
pub enum Aside {
    /// A [`Kind::Anchor`].
    Anchor(String),
    /// A [`Kind::Comment`].
    Comment(String),
    /// A [`Kind::Template`].
    Template(String),
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    #[default]
    None,
    Space,
    LineEnd,
    /// A block has started or ended inside a line that cannot be split.
    Block,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Line {
    #[default]
    Closed,
    /// Text has opened it, and a block ends it.
    Loose,
    /// An element holds it open: a heading, a term, a caption.
    Held,
    Code,
}

/// The line that is being written. A note has one of its own.
#[derive(Default)]
pub struct Flow {
    pub line: Line,
    /// Something shows since the line began or last broke.
    pub has_text: bool,
    /// Something shows that is no bullet or number.
    pub has_words: bool,
    gap: Gap,
    gap_look: LookId,
    breaks: usize,
    /// White space that is added only if more comes: any in code, and no-break spaces elsewhere.
    blanks: String,
    pub spans: Vec<Span>,
    /// How many of the spans have had their turn to open.
    reached: usize,
    asides: Vec<Aside>,
}

/// A line as it was opened.
#[derive(Clone, Copy)]
pub struct Opened {
    pub node: NodeId,
    pub look: LookId,
    /// How many blocks there are with it.
    pub number: usize,
}

impl<H: Host> Converter<H> {
    /// Whether an element holds the line open, so that no block can start.
    pub fn is_held(&self) -> bool {
        matches!(self.flow.line, Line::Held | Line::Code)
    }

    /// Whether a line is open.
    pub fn is_in_line(&self) -> bool {
        self.flow.line != Line::Closed
    }

    /// Whether the open line is a code block.
    pub fn is_in_code(&self) -> bool {
        self.flow.line == Line::Code
    }

    /// Whether blocks may stand here; between items or rows they may not.
    pub fn takes_blocks(&self) -> bool {
        self.around.takes_blocks
    }

    /// Adds text, whose white space is treated as the style says.
    #[inline]
    pub fn text(&mut self, text: &str) {
        if self.around.hidden.is_some() {
            self.hide(!text.trim().is_empty());
            return;
        }
        match self.style.white_space {
            _ if self.flow.line == Line::Code => self.code(text),
            WhiteSpace::Collapsed => self.prose(text),
            _ if !self.around.takes_blocks => self.prose(text),
            white_space => self.spaced(text, white_space),
        }
    }

    fn prose(&mut self, text: &str) {
        let is_special = |byte: u8, next: u8| (byte < b' ') | (byte == b' ') & (next <= b' ');
        let bytes = text.as_bytes();
        let mut at = 0;
        while at < bytes.len() {
            if bytes[at] > b' ' {
                let mut end = doc_text::find_by(bytes, at..bytes.len(), is_special);
                end -= usize::from(bytes[end - 1] == b' ');
                self.words(&text[at..end]);
                at = end;
            } else {
                let blanks = bytes[at..].iter().take_while(|&&byte| byte <= b' ').count();
                let ends_line = !self.is_of_looks && bytes[at..at + blanks].contains(&b'\n');
                self.gap(if ends_line { Gap::LineEnd } else { Gap::Space });
                at += blanks;
            }
        }
    }

    #[inline]
    fn gap(&mut self, gap: Gap) {
        if self.flow.has_text {
            if self.flow.gap == Gap::None {
                self.flow.gap_look = self.run_look();
            }
            self.flow.gap = self.flow.gap.max(gap);
        }
    }

    #[inline]
    fn words(&mut self, text: &str) {
        // A paragraph of no-break spaces only makes room.
        let is_spacer = || !self.is_of_looks && text.chars().all(|c| c == '\u{a0}' || c == ' ');
        if self.flow.line == Line::Closed && is_spacer() {
            self.flow.blanks.push_str(text);
            return;
        }
        self.start_content();
        self.add_run(text);
    }

    #[inline]
    fn add_run(&mut self, text: &str) {
        let look = self.run_look();
        self.host.out().run(text, look);
        if self.flow.line == Line::Held {
            self.held_words.push_str(text);
        }
    }

    fn spaced(&mut self, text: &str, white_space: WhiteSpace) {
        for (index, line) in doc_text::split_lines(text).enumerate() {
            if index > 0 {
                self.line_break();
            }
            if white_space == WhiteSpace::Lines {
                self.prose(line);
                continue;
            }
            for (index, piece) in line.split('\t').enumerate() {
                if index > 0 {
                    self.add(Kind::Tab(None));
                }
                if !piece.is_empty() {
                    self.words(piece);
                }
            }
        }
    }

    fn code(&mut self, text: &str) {
        // Only `&#13;` gives a carriage return, which a browser does not show.
        if text.contains('\r') {
            self.code(&text.replace('\r', ""));
            return;
        }
        let kept = text.trim_ascii_end();
        let words = if self.flow.has_text { kept } else { kept.trim_ascii_start() };
        self.flow.blanks.push_str(&kept[..kept.len() - words.len()]);
        if !words.is_empty() {
            self.start_content();
            self.add_run(words);
        }
        self.flow.blanks.push_str(&text[kept.len()..]);
    }

    /// Adds an inline that shows.
    pub fn add(&mut self, kind: Kind<'_>) {
        self.start_content();
        let look = if matches!(kind, Kind::Tab(_)) { self.run_look() } else { LookId::NONE };
        let node = self.host.out().add(kind);
        self.host.out().set_look(node, look);
    }

    pub(super) fn line_break(&mut self) {
        match self.flow.line {
            Line::Code => self.flow.blanks.push('\n'),
            // Between blocks it only makes room.
            Line::Closed if !self.is_of_looks || !self.around.takes_blocks => {}
            line => {
                if line == Line::Closed {
                    self.open_line();
                }
                self.flow.gap = Gap::None;
                self.flow.has_text = false;
                self.flow.breaks += 1;
            }
        }
    }

    /// Opens the line and the spans that something which shows will stand in.
    #[inline]
    pub fn start_content(&mut self) {
        let gap = std::mem::take(&mut self.flow.gap);
        match self.flow.line {
            Line::Closed => self.open_line(),
            Line::Code => self.add_blanks(),
            _ if self.flow.breaks > 0 => self.add_breaks(self.flow.breaks),
            _ if gap == Gap::None || !self.flow.has_text => {}
            line => {
                match gap {
                    Gap::Space => self.host.out().run(" ", self.flow.gap_look),
                    Gap::LineEnd => _ = self.host.out().add(Kind::SoftBreak),
                    _ => _ = self.host.out().add(Kind::LineBreak),
                }
                if line == Line::Held {
                    self.held_words.push(' ');
                }
            }
        }
        self.flow.has_text = true;
        self.flow.has_words |= !self.around.is_in_marker;
        if !self.flow.asides.is_empty() && self.flow.line != Line::Code {
            self.add_asides();
        }
        while self.flow.reached < self.flow.spans.len() {
            self.open_span();
        }
    }

    fn add_breaks(&mut self, count: usize) {
        for _ in 0..count {
            self.host.out().add(Kind::LineBreak);
        }
        if self.flow.line == Line::Held {
            self.held_words.push(' ');
        }
        self.flow.breaks = 0;
    }

    fn add_blanks(&mut self) {
        let is_first = H::KEEPS_FIRST_LINE_END && !self.flow.has_text;
        let start = self.flow.blanks.find('\n').filter(|_| is_first).map_or(0, |at| at + 1);
        self.host.out().text(&self.flow.blanks[start..]);
        self.flow.blanks.clear();
    }

    fn open_line(&mut self) {
        if self.flow.asides.iter().any(|aside| !matches!(aside, Aside::Anchor(_))) {
            self.place_asides();
        }
        // Recovery and the writers of looks know only paragraphs.
        let is_paragraph = self.around.in_paragraph || self.is_of_looks;
        self.open_block(if is_paragraph { Kind::Paragraph } else { Kind::Plain });
        self.flow.line = Line::Loose;
        self.host.out().text(&self.flow.blanks);
        self.flow.blanks.clear();
    }

    /// Opens a node of inlines, with the look of the block that it is in.
    pub(super) fn open_block(&mut self, kind: Kind<'_>) -> NodeId {
        let look = self.line_look();
        let node = self.host.out().open(kind);
        self.host.out().set_look(node, look);
        self.blocks += 1;
        self.last_line = Some(Opened { node, look, number: self.blocks });
        node
    }

    fn open_span(&mut self) {
        let span = &mut self.flow.spans[self.flow.reached];
        self.flow.reached += 1;
        match &mut span.wrap {
            _ if span.undone_by.is_some() => return,
            Wrap::Mark(mark) => _ = self.host.out().open(Kind::Mark(*mark)),
            Wrap::Anchor(name) => match name.take() {
                Some(name) => _ = self.host.out().open(Kind::Anchor(&name)),
                None => return,
            },
            Wrap::Link { href, title } => self.host.open_link(href, title),
            Wrap::Generated => _ = self.host.out().open(Kind::Generated),
            Wrap::Marker(marker) => _ = self.host.out().open(Kind::Marker(*marker)),
        }
        span.is_open = true;
    }

    pub(super) fn start_span(&mut self, wrap: Wrap) {
        self.flow.spans.push(Span { wrap, undone_by: None, is_open: false });
    }

    /// Closes the nodes of all but the first `kept` spans. They open again if more text comes.
    #[inline]
    pub(super) fn close_spans(&mut self, kept: usize) {
        while self.flow.reached > kept {
            self.flow.reached -= 1;
            if std::mem::take(&mut self.flow.spans[self.flow.reached].is_open) {
                self.host.out().close();
            }
        }
    }

    /// Ends all but the first `kept` spans.
    #[inline]
    pub(super) fn end_spans(&mut self, kept: usize) {
        self.close_spans(kept);
        while self.flow.spans.len() > kept {
            if let Some(Span { wrap: Wrap::Anchor(Some(name)), .. }) = self.flow.spans.pop() {
                self.aside(Aside::Anchor(name));
            }
        }
    }

    /// Adds `aside` at the next place where it may stand.
    pub fn aside(&mut self, aside: Aside) {
        self.flow.asides.push(aside);
    }

    fn add_asides(&mut self) {
        for aside in self.flow.asides.drain(..) {
            self.host.out().add(match &aside {
                Aside::Anchor(name) => Kind::Anchor(name),
                Aside::Comment(text) => Kind::Comment(text),
                Aside::Template(text) => Kind::Template(text),
            });
        }
    }

    #[inline]
    fn place_asides(&mut self) {
        if !self.flow.asides.is_empty() && self.around.takes_blocks {
            self.add_asides();
        }
    }

    /// Ends loose text, as the start or the end of any block does.
    #[inline]
    pub fn end_line(&mut self) {
        match self.flow.line {
            Line::Closed => self.flow.blanks.clear(),
            Line::Loose => self.release(),
            Line::Held => self.flow.gap = Gap::Block,
            Line::Code if !self.flow.has_text || self.flow.blanks.contains('\n') => {}
            Line::Code => self.flow.blanks.push('\n'),
        }
    }

    /// Ends loose text, and adds what has waited for a place among blocks.
    pub fn start_block(&mut self) {
        self.end_line();
        if self.flow.line == Line::Closed {
            self.place_asides();
        }
    }

    /// Makes the node that is open the line, until it is released.
    pub(super) fn hold(&mut self, line: Line) {
        self.flow.line = line;
        self.flow.gap = Gap::None;
        self.flow.blanks.clear();
        self.held_words.clear();
    }

    /// Closes the line's node.
    pub(super) fn release(&mut self) {
        if self.flow.breaks > 0 {
            // The last break of a block starts no line, and the others only make room.
            self.add_breaks(if self.is_of_looks { self.flow.breaks - 1 } else { 0 });
        }
        if self.is_held() {
            self.add_asides();
        }
        self.close_spans(0);
        self.host.out().close();
        self.flow.line = Line::Closed;
        self.flow.has_text = false;
        self.flow.has_words = false;
        self.flow.blanks.clear();
    }

    /// Adds all that waits, in a line that goes on after the HTML.
    pub(super) fn flush(&mut self) {
        self.add_breaks(self.flow.breaks);
        self.add_asides();
    }
}
