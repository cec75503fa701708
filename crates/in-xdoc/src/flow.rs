//! Turns HTML's loose flow of text into lines of the model.
//!
//! Everything opens late. A paragraph, a mark or a space is added only when text comes, so a list
//! inside `p` ends the paragraph, and a `b` around blocks opens again in each of them.

use std::borrow::Cow;

use doc_maven::velocity::{Masked, Part, Role};
use doc_model::{Builder, Kind, Link, Mark, Raw, Target};

/// An inline element that has started.
pub enum Span {
    Mark(Mark),
    Link {
        href: String,
        title: String,
        templated: bool,
    },
    /// It is added once, around the first line that it reaches.
    Anchor(Option<String>),
}

/// Something that waits for a place where it may stand.
pub enum Aside {
    Anchor(String),
    Comment(String),
    Template(String),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    None,
    Space,
    LineEnd,
    /// A block has started or ended inside a line that cannot be split.
    Block,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    Closed,
    /// Text has opened it, and a block ends it.
    Loose,
    /// An element holds it open: a heading, a term, a caption.
    Held,
    Code,
}

pub struct Flow<'a> {
    pub out: &'a mut Builder,
    masked: &'a Masked,
    /// Loose text is a paragraph, not a plain block.
    pub in_paragraph: bool,
    /// Blocks may stand here; between items or rows they may not.
    pub takes_blocks: bool,
    /// The words of the held line.
    pub words: String,
    line: Line,
    has_text: bool,
    gap: Gap,
    /// In code, the white space that is added only if more text comes.
    blanks: String,
    spans: Vec<Span>,
    open_spans: usize,
    asides: Vec<Aside>,
    buffer: String,
}

impl<'a> Flow<'a> {
    pub fn new(out: &'a mut Builder, masked: &'a Masked) -> Self {
        Self {
            out,
            masked,
            in_paragraph: true,
            takes_blocks: true,
            words: String::new(),
            line: Line::Closed,
            has_text: false,
            gap: Gap::None,
            blanks: String::new(),
            spans: Vec::new(),
            open_spans: 0,
            asides: Vec::new(),
            buffer: String::new(),
        }
    }

    pub fn is_held(&self) -> bool {
        matches!(self.line, Line::Held | Line::Code)
    }

    /// Adds text, of which every run of white space counts as one, except in code. It gives the
    /// offset of a directive that could not stay at its place.
    pub fn text(&mut self, text: &str) -> Option<usize> {
        if self.line == Line::Code {
            self.code(text);
            return None;
        }
        let is_special = |byte: u8, next: u8| (byte < b' ') | (byte == b' ') & (next <= b' ');
        let (bytes, mut at, mut moved) = (text.as_bytes(), 0, None);
        while at < bytes.len() {
            if bytes[at] > b' ' {
                let mut end = doc_text::find_by(bytes, at..bytes.len(), is_special);
                end -= usize::from(bytes[end - 1] == b' ');
                self.add_text(&text[at..end]);
                at = end;
            } else if let Some((template, length)) = self.masked.leading(&text[at..]) {
                if template.role == Role::Reference || self.is_within_line(&text[at + length..]) {
                    self.template(&template.inline_text(), &text[at..at + length]);
                } else {
                    moved = moved.or((!self.takes_blocks).then_some(at));
                    self.end_line();
                    self.asides.push(Aside::Template(template.text.clone()));
                }
                at += length;
            } else {
                let blanks = 1 + bytes[at + 1..]
                    .iter()
                    .take_while(|byte| byte.is_ascii_whitespace())
                    .count();
                let ends_line = bytes[at..at + blanks].contains(&b'\n');
                self.gap = self.gap.max(if ends_line { Gap::LineEnd } else { Gap::Space });
                at += blanks;
            }
        }
        moved
    }

    /// Whether a directive before `rest` has text beside it.
    fn is_within_line(&self, rest: &str) -> bool {
        self.line != Line::Closed
            || !rest.trim_start_matches([' ', '\t']).starts_with('\n') && !rest.is_empty()
    }

    fn code(&mut self, text: &str) {
        let kept = text.trim_ascii_end();
        for part in self.masked.parts(kept) {
            match part {
                Part::Literal(mut text) => {
                    if !self.has_text {
                        // As in HTML, the line end after the start tag is not part of the code.
                        self.blanks.push_str(&text[..text.len() - text.trim_ascii_start().len()]);
                        text = text.trim_ascii_start();
                    }
                    if !text.is_empty() {
                        self.start_content();
                        self.out.text(text);
                    }
                }
                Part::Live(template) => self.template(&template.text, ""),
            }
        }
        self.blanks.push_str(&text[kept.len()..]);
    }

    #[inline]
    fn add_text(&mut self, text: &str) {
        self.start_content();
        self.out.text(text);
        if self.line == Line::Held {
            self.words.push_str(text);
        }
    }

    fn template(&mut self, text: &str, stand_in: &str) {
        self.add(Kind::Template(text));
        self.words.push_str(stand_in);
    }

    /// Adds an inline that shows.
    pub fn add(&mut self, kind: Kind<'_>) {
        self.start_content();
        self.out.add(kind);
    }

    /// Adds raw markup, within the line if one is open.
    pub fn add_raw(&mut self, raw: Raw<'_>) {
        if self.line == Line::Closed {
            self.start_block();
        }
        self.out.add(Kind::Raw(raw));
    }

    pub fn line_break(&mut self) {
        match self.line {
            Line::Code => self.blanks.push('\n'),
            // Between blocks it only makes room.
            Line::Closed => {}
            _ => {
                self.gap = Gap::None;
                self.add(Kind::LineBreak);
                self.has_text = false;
                self.words.push(' ');
            }
        }
    }

    #[inline]
    fn start_content(&mut self) {
        match (self.line, std::mem::replace(&mut self.gap, Gap::None)) {
            (Line::Closed, _) => self.open_line(),
            (Line::Code, _) => self.add_blanks(),
            (_, gap) if gap == Gap::None || !self.has_text => {}
            (line, gap) => {
                match gap {
                    Gap::Space => self.out.text(" "),
                    Gap::LineEnd => _ = self.out.add(Kind::SoftBreak),
                    _ => _ = self.out.add(Kind::LineBreak),
                }
                if line == Line::Held {
                    self.words.push(' ');
                }
            }
        }
        self.has_text = true;
        if !self.asides.is_empty() && self.line != Line::Code {
            self.add_asides();
        }
        while self.open_spans < self.spans.len() {
            self.open_span();
        }
    }

    fn add_blanks(&mut self) {
        let first_line_end = self.blanks.find('\n').filter(|_| !self.has_text);
        self.out.text(&self.blanks[first_line_end.map_or(0, |at| at + 1)..]);
        self.blanks.clear();
    }

    fn open_line(&mut self) {
        if self.asides.iter().any(|aside| !matches!(aside, Aside::Anchor(_))) {
            self.start_block();
        }
        self.out.open(if self.in_paragraph { Kind::Paragraph } else { Kind::Plain });
        self.line = Line::Loose;
    }

    fn open_span(&mut self) {
        match &mut self.spans[self.open_spans] {
            Span::Mark(mark) => self.out.open(Kind::Mark(*mark)),
            Span::Anchor(name) => match name.take() {
                Some(name) => self.out.open(Kind::Anchor(&name)),
                None => self.out.open(Kind::Group),
            },
            Span::Link { href, title, templated } => {
                let mut link =
                    Link::new(target(href, *templated, &mut self.buffer)).with_title(title);
                link.templated = *templated;
                self.out.open(Kind::Link(link))
            }
        };
        self.open_spans += 1;
    }

    pub fn start_span(&mut self, span: Span) {
        self.spans.push(span);
    }

    pub fn end_span(&mut self) {
        if let Some(Span::Anchor(Some(name))) = self.spans.pop() {
            self.aside(Aside::Anchor(name));
        }
        if self.open_spans > self.spans.len() {
            self.open_spans -= 1;
            self.out.close();
        }
    }

    pub fn aside(&mut self, aside: Aside) {
        self.asides.push(aside);
    }

    fn add_asides(&mut self) {
        for aside in self.asides.drain(..) {
            self.out.add(match &aside {
                Aside::Anchor(name) => Kind::Anchor(name),
                Aside::Comment(text) => Kind::Comment(text),
                Aside::Template(text) => Kind::Template(text),
            });
        }
    }

    /// Ends loose text, as the start or the end of any block does.
    #[inline]
    pub fn end_line(&mut self) {
        match self.line {
            Line::Closed => {}
            Line::Loose => self.release(),
            Line::Held => self.gap = Gap::Block,
            Line::Code if self.blanks.contains('\n') => {}
            Line::Code => self.blanks.push('\n'),
        }
    }

    /// Ends loose text, and adds what has waited for a place among blocks.
    pub fn start_block(&mut self) {
        self.end_line();
        if self.takes_blocks && self.line == Line::Closed {
            self.add_asides();
        }
    }

    /// Makes the node that was just opened the line, until [`Flow::release`].
    pub fn hold(&mut self, is_code: bool) {
        self.line = if is_code { Line::Code } else { Line::Held };
        (self.has_text, self.gap) = (false, Gap::None);
        self.words.clear();
        self.blanks.clear();
    }

    /// Closes the line's node.
    pub fn release(&mut self) {
        if self.line == Line::Held {
            self.add_asides();
        }
        (0..=std::mem::take(&mut self.open_spans)).for_each(|_| self.out.close());
        self.line = Line::Closed;
    }
}

/// Doxia makes an id of the fragment, unless the link leads outside the site.
fn target<'a>(href: &'a str, templated: bool, buffer: &'a mut String) -> Target<'a> {
    match Target::parse(href) {
        _ if templated && href.starts_with('$') => Target::Address(href),
        Target::Anchor(name) if !templated => {
            buffer.clear();
            doc_layout::anchors::push_doxia_id(buffer, name);
            Target::Anchor(buffer)
        }
        Target::Document { .. } if !templated => doc_maven::links::local(href, buffer),
        other => other,
    }
}

/// `text` on one line, with single spaces.
pub fn collapsed(text: &str) -> Cow<'_, str> {
    if !text.contains(['\n', '\t']) && !text.contains("  ") {
        return text.trim_ascii().into();
    }
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ").into()
}
