//! Sums up one paragraph: what its text is like, and how it is set.

use doc_model::{BlockLook, Length, Node, Tag};

use super::styles::Named;
use super::survey::{Face, Survey};

#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    pub node: Node<'a>,
    /// The bytes of its text, blanks at the ends of runs aside.
    pub length: usize,
    /// The switches of [`Face`] that all of its text has.
    pub shared: u8,
    /// The smallest size in it, scripts aside.
    pub size: Length,
    /// The margin of its later lines.
    pub left: Length,
    /// Where its first line starts.
    pub start: Length,
    pub breaks: usize,
    /// The tabs that have text before them.
    pub tabs: usize,
    /// How many bytes of its text are in links.
    pub linked: usize,
    /// It holds a picture, a note or an object.
    pub has_objects: bool,
    has_marker: bool,
    pub named: Named,
}

impl<'a> Line<'a> {
    #[inline]
    pub fn of(node: Node<'a>, survey: &Survey) -> Self {
        let BlockLook { left, first_line, .. } = node.styled_look().block;
        let left = left.unwrap_or_default();
        let mut line = Self {
            node,
            length: 0,
            shared: u8::MAX,
            size: Length::new(100, Length::INCH),
            left,
            start: left + first_line.unwrap_or_default(),
            breaks: 0,
            tabs: 0,
            linked: 0,
            has_objects: false,
            has_marker: false,
            named: survey.named(node),
        };
        line.measure(node, survey.face(node, survey.base), survey);
        line
    }

    fn measure(&mut self, parent: Node<'a>, around: Face, survey: &Survey) {
        for node in parent.children() {
            match node.tag() {
                Tag::Text => {
                    let (length, face) = (trimmed_length(node), survey.face(node, around));
                    if length > 0 && face.bits() & Face::HIDDEN == 0 {
                        self.length += length;
                        if face.bits() & (Face::SUPER | Face::SUB) == 0 {
                            self.shared &= face.bits();
                            self.size = self.size.min(face.size());
                        }
                    }
                }
                Tag::LineBreak => self.breaks += usize::from(self.length > 0),
                Tag::Tab => self.tabs += usize::from(self.length > 0),
                Tag::Image | Tag::Note | Tag::Foreign | Tag::Field | Tag::Generated => {
                    self.has_objects = true
                }
                Tag::Marker => self.has_marker = true,
                tag => {
                    let before = self.length;
                    self.measure(node, survey.face(node, around), survey);
                    self.linked += if tag == Tag::Link { self.length - before } else { 0 };
                }
            }
        }
    }

    pub fn is_blank(&self) -> bool {
        self.length == 0 && !self.has_objects && self.marker().is_none()
    }

    pub fn is_all(&self, switch: u8) -> bool {
        self.length > 0 && self.shared != u8::MAX && self.shared & switch != 0
    }

    /// The bullet or number that the format draws before it.
    pub fn marker(&self) -> Option<Node<'a>> {
        let is_marker = |child: &Node<'_>| child.tag() == Tag::Marker;
        self.has_marker.then(|| self.node.children().take(3).find(is_marker))?
    }
}

#[inline]
fn trimmed_length(text: Node<'_>) -> usize {
    match text.text_bytes().trim_ascii() {
        trimmed @ ([b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] | []) => trimmed.len(),
        _ => text.text().map_or(0, |text| text.trim().len()),
    }
}
