//! Measures a document's body text, against which headings and code stand out.

use std::num::NonZeroU32;

use doc_model::{
    Align, BlockLook, Color, Document, Family, Length, LineStyle, Look, LookId, Node, Script, Tag,
    TextLook,
};
use doc_text::Interner;
use rustc_hash::FxHashMap;

use super::styles::Named;

/// A fixed-pitch line longer than this is typewriter prose, not code.
pub const LONGEST_CODE_LINE: u32 = 200;
/// Fixed-pitch lines that are this long on average suggest a typewriter.
const TYPEWRITTEN_LINE: usize = 134;

/// The properties of text that carry meaning, packed so that every run can be resolved cheaply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Face {
    /// From the lowest bit: the switches, the number of the ink, and the size.
    bits: u64,
    /// The bits of the properties that are set.
    set: u64,
}

/// A colour of text other than black, by its number in one survey.
pub type Ink = NonZeroU32;

impl Face {
    const INK_SHIFT: u32 = 8;
    /// There are no more inks than looks, whose number fits.
    const INK_MASK: u64 = 0xff_ffff << Self::INK_SHIFT;
    const SIZE_SHIFT: u32 = 32;
    const SIZE_MASK: u64 = u64::MAX << Self::SIZE_SHIFT;

    pub const BOLD: u8 = 1;
    pub const ITALIC: u8 = 2;
    pub const UNDERLINE: u8 = 4;
    pub const STRIKE: u8 = 8;
    pub const SUPER: u8 = 16;
    pub const SUB: u8 = 32;
    pub const MONO: u8 = 64;
    pub const HIDDEN: u8 = 128;

    fn of(look: &TextLook, inks: &mut Interner<Color>) -> Self {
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
        let mut face = Self::default();
        for (bit, value) in switches {
            face.set(bit.into(), value.map(|is_on| if is_on { bit.into() } else { 0 }));
        }
        let ink = look.color.map(|color| if color == Color::NONE { 0 } else { inks.id(&color) });
        face.set(Self::INK_MASK, ink.map(|ink| u64::from(ink) << Self::INK_SHIFT));
        let size = look.size.map(|size| size.count(Length::EMU).cast_unsigned());
        face.set(Self::SIZE_MASK, size.map(|size| u64::from(size) << Self::SIZE_SHIFT));
        face
    }

    fn set(&mut self, mask: u64, bits: Option<u64>) {
        if let Some(bits) = bits {
            self.bits |= bits;
            self.set |= mask;
        }
    }

    /// The face of text in `around`, which has every property set.
    #[inline]
    fn over(self, around: Self) -> Self {
        Self { bits: self.bits | around.bits & !self.set, set: u64::MAX }
    }

    /// The switches that are on.
    #[inline]
    pub fn bits(self) -> u8 {
        self.bits as u8
    }

    #[inline]
    pub fn size(self) -> Length {
        Length::new(((self.bits >> Self::SIZE_SHIFT) as u32).cast_signed(), Length::EMU)
    }

    /// The colour of the characters, unless they are black.
    #[inline]
    pub fn color(self) -> Option<Ink> {
        Ink::new(((self.bits & Self::INK_MASK) >> Self::INK_SHIFT) as u32)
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
    /// Small letters are drawn as capitals.
    pub draws_capitals: bool,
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
            draws_capitals: look.text.all_caps == Some(true) || look.text.small_caps == Some(true),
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
    /// The document has headings of its own.
    pub has_real_headings: bool,
    /// The document has headings, or some paragraph's style says that it is one.
    pub has_stated_headings: bool,
}

impl Survey {
    pub fn of(document: &Document) -> Self {
        let mut inks = Interner::new([Color::BLACK]);
        let mut base = document.base_look().map(|look| look.text).unwrap_or_default();
        base.size.get_or_insert(doc_layout::metrics::DEFAULT_SIZE);
        let base = Face::of(&base, &mut inks);
        let face_of = |id: LookId| Face::of(&document.styled_look(id).text, &mut inks);
        let faces = document.look_ids().map(face_of).collect();
        let names: Vec<Named> =
            document.styles().map(|(_, style)| Named::of(&style.name)).collect();
        let shape_of = |id: LookId| {
            let named = document.look(id).style.map(|style| names[style.index()]);
            Shape::of(document.styled_look(id), named.unwrap_or_default())
        };
        let has_real_headings = document.has(Tag::Heading);
        let mut survey = Self {
            faces,
            base,
            shapes: document.look_ids().map(shape_of).collect(),
            body_size: base.size(),
            larger_size: base.size(),
            is_body_bold: false,
            is_mono_code: true,
            has_real_headings,
            has_stated_headings: has_real_headings,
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
                let text = node.text_range();
                if text.is_empty() {
                    continue;
                }
                let face = survey.face(node, around);
                if face.bits() & Face::MONO != 0 {
                    mono_here += text.len();
                } else {
                    if face.size() != stretch.0 {
                        let (size, count) = std::mem::replace(&mut stretch, (face.size(), 0));
                        *sizes.entry(size).or_default() += count;
                    }
                    stretch.1 += text.len();
                    prose += text.len();
                    bold += if face.bits() & Face::BOLD != 0 { text.len() } else { 0 };
                }
            }
            mono += mono_here;
            typewritten += if mono_here >= TYPEWRITTEN_LINE * (breaks + 1) { mono_here } else { 0 };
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
