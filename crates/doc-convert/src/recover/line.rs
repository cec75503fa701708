//! Sums up one paragraph: what its text is like, and how it is set.

use doc_model::{BlockLook, Length, Node, Tag};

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
}

impl<'a> Line<'a> {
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
        };
        line.measure(node, survey.face(node, survey.base), survey);
        line
    }

    fn measure(&mut self, parent: Node<'a>, around: Face, survey: &Survey) {
        for node in parent.children() {
            match node.tag() {
                Tag::Text => {
                    let (length, face) =
                        (node.text().map_or(0, trimmed_length), survey.face(node, around));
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
                Tag::Marker => {}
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
        self.node.children().take(3).find(|child| child.tag() == Tag::Marker)
    }

    pub fn style_name(&self) -> &'a str {
        style_name(self.node)
    }

    /// Whether its style has one of `names`, in any case.
    pub fn has_style(&self, names: &[&str]) -> bool {
        let style = self.style_name();
        names.iter().any(|name| style.eq_ignore_ascii_case(name))
    }
}

pub fn style_name(node: Node<'_>) -> &str {
    node.look().style.map_or("", |style| &node.document().style(style).name)
}

#[inline]
fn trimmed_length(text: &str) -> usize {
    match text.as_bytes().trim_ascii() {
        trimmed @ ([b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] | []) => trimmed.len(),
        _ => text.trim().len(),
    }
}
