//! Turns flat runs into nested marks.
//!
//! White space waits until the next word, so that it falls outside the marks that end or begin at
//! it, and a line that has no word is never opened.

use doc_model::{Kind, Mark, Node, Tag};

use super::Stripper;
use crate::lower::losses;
use crate::recover::survey::Face;

/// In the order in which they open. Code is last because it can hold no other mark.
const MARKS: [(u8, Mark); 7] = [
    (Face::STRIKE, Mark::Strike),
    (Face::UNDERLINE, Mark::Underline),
    (Face::BOLD, Mark::Strong),
    (Face::ITALIC, Mark::Emphasis),
    (Face::SUPER, Mark::Superscript),
    (Face::SUB, Mark::Subscript),
    (Face::MONO, Mark::Code),
];

#[derive(Debug, Default)]
pub struct LineState {
    /// The marks that are open in the innermost container, outermost first.
    open: Vec<u8>,
    is_started: bool,
    has_words: bool,
    is_space_due: bool,
    breaks_due: usize,
}

/// What holds for all the inlines of one container.
#[derive(Clone, Copy)]
struct Around<'a> {
    face: Face,
    /// The marks that need no saying here.
    implied: u8,
    /// The block that they go into.
    line: Kind<'a>,
    /// They lie directly in it, so it may be ended and begun again.
    is_top: bool,
}

impl<'a> Stripper<'a, '_> {
    /// Adds the inlines of `node` as a block of `kind`; with `is_item`, without its marker.
    pub(super) fn line(&mut self, node: Node<'a>, kind: Kind<'a>, implied: u8, is_item: bool) {
        let inlines = node.children().filter(|inline| !is_item || inline.tag() != Tag::Marker);
        self.line_of(node, inlines, kind, implied);
    }

    /// Adds a line of `inlines`, in the face of `node`.
    pub(super) fn line_of(
        &mut self,
        node: Node<'a>,
        inlines: impl Iterator<Item = Node<'a>>,
        kind: Kind<'a>,
        implied: u8,
    ) {
        let implied = implied | if self.survey.is_mono_code { 0 } else { Face::MONO };
        let around = Around {
            face: self.survey.face(node, self.survey.base),
            implied,
            line: kind,
            is_top: true,
        };
        let outer = std::mem::take(&mut self.line);
        for inline in inlines {
            self.inline(inline, around);
        }
        self.end_line();
        self.line = outer;
    }

    /// The marks that all the words in `node` have.
    pub(super) fn shared_marks(&self, node: Node<'a>) -> u8 {
        self.shared_within(node, self.survey.face(node, self.survey.base)) & !Face::MONO
    }

    fn shared_within(&self, parent: Node<'a>, around: Face) -> u8 {
        parent.children().fold(u8::MAX, |shared, node| {
            let face = self.survey.face(node, around);
            match node.text() {
                Some(text) if text.trim().is_empty() => shared,
                Some(_) => shared & face.bits(),
                None if matches!(node.tag(), Tag::Note | Tag::Marker) => shared,
                None => shared & self.shared_within(node, face),
            }
        })
    }

    fn inline(&mut self, node: Node<'a>, around: Around<'a>) {
        let face = self.survey.face(node, around.face);
        self.out.at(node.place());
        match node.kind() {
            Kind::Text(text) if face.bits() & Face::HIDDEN != 0 => {
                if !text.trim().is_empty() {
                    self.cx.lose(&losses::HIDDEN, node.place());
                }
            }
            Kind::Text(text) => self.words(text, face.bits(), around),
            Kind::SoftBreak => self.line.is_space_due = true,
            Kind::Tab(_) => {
                if self.line.has_words && !self.line.is_space_due {
                    self.cx.lose(&losses::TAB, node.place());
                }
                self.line.is_space_due = true;
            }
            Kind::LineBreak if matches!(around.line, Kind::Heading(_)) => {
                self.line.is_space_due = true
            }
            Kind::LineBreak => self.line.breaks_due += 1,
            Kind::Marker(marker) if !marker.typed => {
                self.container(node, Kind::Generated, Around { face, ..around })
            }
            Kind::Group | Kind::Marker(_) => {
                for inner in node.children() {
                    self.inline(inner, Around { face, ..around });
                }
            }
            Kind::Note => {
                self.begin(0, around);
                self.out.open(Kind::Note);
                self.blocks(node, Kind::Paragraph, 0);
                self.out.close();
            }
            // Among blocks, if no words come before it, so that it does not keep an empty line.
            Kind::Anchor(_) | Kind::Comment(_)
                if node.is_empty() && !self.line.is_started && around.line == Kind::Paragraph =>
            {
                self.out.add(node.kind());
            }
            Kind::Link(_) if !super::has_content(node) => {
                for inner in node.children() {
                    self.inline(inner, around);
                }
            }
            kind if node.is_empty() => {
                let shows =
                    matches!(node.tag(), Tag::Image | Tag::Field | Tag::Foreign | Tag::Formula);
                let had = (self.line.has_words, self.line.is_space_due && !shows);
                self.line.is_space_due &= shows;
                self.begin(0, around);
                self.out.add(kind);
                self.line.has_words = had.0 || shows;
                self.line.is_space_due = had.1;
            }
            kind => self.container(node, kind, Around { face, ..around }),
        }
    }

    /// Adds a link or the like. The marks that all its words share stay open around it.
    fn container(&mut self, node: Node<'a>, kind: Kind<'a>, around: Around<'a>) {
        let is_link = node.tag() == Tag::Link;
        let implied = around.implied | if is_link { Face::UNDERLINE } else { 0 };
        let shared = Some(self.shared_within(node, around.face))
            .filter(|&shared| shared != u8::MAX)
            .unwrap_or(0)
            & !Face::MONO;
        let first = node.descendants().next().and_then(Node::text);
        self.line.is_space_due |= first.is_some_and(|text| text.starts_with(char::is_whitespace));
        self.begin(shared, Around { implied, ..around });
        self.out.open(kind);
        let outer = std::mem::take(&mut self.line.open);
        self.line.has_words = false;
        for inner in node.children() {
            self.inline(inner, Around { implied: implied | shared, is_top: false, ..around })
        }
        self.close_marks(0);
        self.out.close();
        self.line.open = outer;
        self.line.has_words = true;
    }

    fn words(&mut self, text: &str, marks: u8, around: Around<'a>) {
        let rest = text.trim_start();
        self.line.is_space_due |= rest.len() < text.len();
        let words = rest.trim_end();
        if words.is_empty() {
            return;
        }
        self.begin(marks, around);
        let mut start = 0;
        for at in memchr::memchr_iter(b' ', words.as_bytes())
            .filter(|&at| words.as_bytes()[at + 1] == b' ')
        {
            self.out.text(&words[start..at]);
            start = at + 1;
        }
        self.out.text(&words[start..]);
        self.line.is_space_due = words.len() < rest.len();
    }

    /// Gets ready for something that shows, with these marks.
    fn begin(&mut self, marks: u8, around: Around<'a>) {
        if self.line.breaks_due > 1 && around.is_top && around.line == Kind::Paragraph {
            self.end_line();
        }
        if !std::mem::replace(&mut self.line.is_started, true) {
            self.out.open(around.line);
        }
        let mut marks = marks & !around.implied & !Face::HIDDEN;
        // Fixed pitch is often set bold to match the weight of the text around it.
        if marks & Face::MONO != 0 && !self.line.open.contains(&Face::BOLD) {
            marks &= !Face::BOLD;
        }
        let mut kept = self.line.open.iter().take_while(|&&open| marks & open != 0).count();
        let is_open = |open: &[u8], bit: u8| open.contains(&bit);
        let opens_more = MARKS
            .iter()
            .any(|&(bit, _)| marks & bit != 0 && !is_open(&self.line.open[..kept], bit));
        if kept > 0
            && self.line.open[kept - 1] == Face::MONO
            && (opens_more || self.line.breaks_due > 0)
        {
            kept -= 1;
        }
        self.close_marks(kept);
        if self.line.has_words && self.line.breaks_due > 0 {
            self.out.add(Kind::LineBreak);
        } else if self.line.has_words && self.line.is_space_due {
            self.out.text(" ");
        }
        self.line.has_words = true;
        self.line.is_space_due = false;
        self.line.breaks_due = 0;
        for (bit, mark) in MARKS {
            if marks & bit != 0 && !is_open(&self.line.open, bit) {
                self.out.open(Kind::Mark(mark));
                self.line.open.push(bit);
            }
        }
    }

    fn close_marks(&mut self, kept: usize) {
        for _ in self.line.open.drain(kept..) {
            self.out.close();
        }
    }

    fn end_line(&mut self) {
        self.close_marks(0);
        if std::mem::take(&mut self.line.is_started) {
            self.out.close();
        }
        self.line.has_words = false;
    }
}
