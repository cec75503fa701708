//! Measures a document's body text, against which headings and code stand out.

use doc_model::{
    Align, BlockLook, Color, Document, Family, Length, LineStyle, Look, LookId, Node, Script, Tag,
    TextLook,
};
use rustc_hash::FxHashMap;

use super::styles::Named;

/// A fixed-pitch line longer than this is typewriter prose, not code.
pub const LONGEST_CODE_LINE: usize = 200;

/// The properties of text that carry meaning, small enough to resolve for every run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Face {
    on: u8,
    set: u8,
    size: Option<Length>,
    color: Option<Color>,
}

impl Face {
    pub const BOLD: u8 = 1;
    pub const ITALIC: u8 = 2;
    pub const UNDERLINE: u8 = 4;
    pub const STRIKE: u8 = 8;
    pub const SUPER: u8 = 16;
    pub const SUB: u8 = 32;
    pub const MONO: u8 = 64;
    pub const HIDDEN: u8 = 128;

    fn of(look: &TextLook) -> Self {
        let switches = [
            (Self::BOLD, look.bold),
            (Self::ITALIC, look.italic),
            (Self::UNDERLINE, look.underline.map(|line| line != LineStyle::None)),
            (Self::STRIKE, look.strike),
            (Self::SUPER, look.script.map(|script| script == Script::Super)),
            (Self::SUB, look.script.map(|script| script == Script::Sub)),
            (Self::MONO, look.font.map(|font| font.family == Family::Mono)),
            (Self::HIDDEN, look.hidden),
        ];
        let bits = |keep: fn(Option<bool>) -> bool| {
            switches.iter().filter(|(_, value)| keep(*value)).map(|(bit, _)| bit).sum()
        };
        Self {
            on: bits(|value| value == Some(true)),
            set: bits(|value| value.is_some()),
            size: look.size,
            color: look.color,
        }
    }

    #[inline]
    pub fn over(self, base: Self) -> Self {
        Self {
            on: self.on | base.on & !self.set,
            set: self.set | base.set,
            size: self.size.or(base.size),
            color: self.color.or(base.color),
        }
    }

    /// The switches that are on.
    #[inline]
    pub fn bits(self) -> u8 {
        self.on
    }

    #[inline]
    pub fn size(self) -> Length {
        self.size.unwrap_or(doc_layout::metrics::DEFAULT_SIZE)
    }

    /// The colour of the characters, unless they are black.
    #[inline]
    pub fn color(self) -> Option<Color> {
        self.color.filter(|&color| color != Color::BLACK && color != Color::NONE)
    }
}

/// What the look of a paragraph says. It is worked out once for each look.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub named: Named,
    /// The margin of its later lines.
    pub left: Length,
    /// Where its first line starts.
    pub start: Length,
    pub is_centred: bool,
}

impl Shape {
    fn of(look: &Look, named: Named) -> Self {
        let BlockLook { left, first_line, .. } = doc_layout::direction::from_start(look.block);
        let left = left.unwrap_or_default();
        Self {
            named: named.with_outline_level(look),
            left,
            start: left + first_line.unwrap_or_default(),
            is_centred: look.block.align == Some(Align::Center),
        }
    }
}

#[derive(Debug)]
pub struct Survey {
    faces: Vec<Face>,
    shapes: Vec<Shape>,
    pub base: Face,
    /// The size of most of the prose.
    pub body_size: Length,
    /// Text above this size stands out.
    pub larger_size: Length,
    /// Most of the prose is bold, so bold marks nothing.
    pub is_body_bold: bool,
    /// Fixed pitch marks code. It does not in a document that is all set like a typewriter's.
    pub is_mono_code: bool,
    /// The document has headings, or some paragraph's style says that it is one.
    pub has_stated_headings: bool,
}

impl Survey {
    pub fn of(document: &Document) -> Self {
        let base = document.base_look().map(|look| Face::of(&look.text)).unwrap_or_default();
        let faces =
            document.look_ids().map(|id| Face::of(&document.styled_look(id).text)).collect();
        let names: Vec<Named> =
            document.styles().map(|(_, style)| Named::of(&style.name)).collect();
        let shape_of = |id: LookId| {
            let named = document.look(id).style.map(|style| names[style.index()]);
            Shape::of(document.styled_look(id), named.unwrap_or_default())
        };
        let mut survey = Self {
            faces,
            base,
            shapes: document.look_ids().map(shape_of).collect(),
            body_size: base.size(),
            larger_size: base.size(),
            is_body_bold: false,
            is_mono_code: true,
            has_stated_headings: document.has(Tag::Heading),
        };
        let mut sizes: FxHashMap<Length, usize> = FxHashMap::default();
        let mut prose = 0;
        let mut bold = 0;
        let mut mono = 0;
        let mut typewritten = 0;
        // Neighbouring runs mostly share a size, so they are counted together.
        let mut stretch = (base.size(), 0);
        let mut cells = 0;
        let mut paragraphs = 0;
        let mut nodes = document.nodes();
        while let Some(paragraph) = nodes.next() {
            if paragraph.tag() != Tag::Paragraph {
                cells += usize::from(paragraph.tag() == Tag::Cell);
                continue;
            }
            paragraphs += 1;
            nodes.skip_inside(paragraph);
            survey.has_stated_headings |= survey.shape(paragraph).named.level.is_some();
            let around = survey.face(paragraph, base);
            let mut mono_here = 0;
            let mut breaks = 0;
            for node in paragraph.descendants() {
                breaks += usize::from(node.tag() == Tag::LineBreak);
                let text = node.text_bytes();
                if text.is_empty() {
                    continue;
                }
                let face = survey.face(node, around);
                if face.on & Face::MONO != 0 {
                    mono_here += text.len();
                } else {
                    if face.size() != stretch.0 {
                        let (size, count) = std::mem::replace(&mut stretch, (face.size(), 0));
                        *sizes.entry(size).or_default() += count;
                    }
                    stretch.1 += text.len();
                    prose += text.len();
                    bold += if face.on & Face::BOLD != 0 { text.len() } else { 0 };
                }
            }
            mono += mono_here;
            typewritten +=
                if mono_here / (breaks + 1) > LONGEST_CODE_LINE * 2 / 3 { mono_here } else { 0 };
        }
        *sizes.entry(stretch.0).or_default() += stretch.1;
        sizes.retain(|_, &mut count| count > 0);
        // Of sizes that are about as common, the smaller is the body and the larger a heading.
        let most = sizes.values().copied().max().unwrap_or(0);
        let common =
            sizes.iter().filter(|&(_, &count)| count * 10 >= most * 8).map(|(&size, _)| size);
        survey.body_size = common.min().unwrap_or(base.size());
        survey.larger_size = survey.body_size.scaled(1.12);
        survey.is_body_bold = bold * 2 > prose && prose > 200;
        let is_typed_letter = mono > prose * 3 && typewritten * 3 > mono;
        let is_typed_report = mono > prose * 10 && cells * 2 > paragraphs && cells >= 4;
        survey.is_mono_code = !is_typed_letter && !is_typed_report;
        survey
    }

    #[inline]
    pub fn shape(&self, paragraph: Node<'_>) -> Shape {
        self.shapes[paragraph.look_id().index()]
    }

    /// The face of a node that stands in text of the face `around`.
    #[inline]
    pub fn face(&self, node: Node<'_>, around: Face) -> Face {
        self.faces[node.look_id().index()].over(around)
    }
}
