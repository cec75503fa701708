//! What a page is made of.

use doc_model::{Color, Length};

/// A file does not say what paper it is for. The printers had US Letter.
pub const PAPER: Area = Area { left: 0, bottom: 0, right: 21_590, top: 27_940 };

pub fn micas(count: i32) -> Length {
    Length::new(count, Length::MICA)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    pub left: i32,
    pub bottom: i32,
    pub right: i32,
    pub top: i32,
}

impl Area {
    pub fn width(&self) -> i32 {
        self.right - self.left
    }

    pub fn height(&self) -> i32 {
        self.top - self.bottom
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            bottom: self.bottom.min(other.bottom),
            right: self.right.max(other.right),
            top: self.top.max(other.top),
        }
    }
}

#[derive(Debug, Default)]
pub struct Page<'a> {
    /// Where it starts in the file.
    pub offset: usize,
    pub runs: Vec<Run<'a>>,
    pub shapes: Vec<Shape<'a>>,
}

/// Characters in one font that follow each other.
#[derive(Clone, Copy, Debug)]
pub struct Run<'a> {
    pub codes: &'a [u8],
    pub x: i32,
    /// Its baseline.
    pub y: i32,
    /// About where it ends. A file does not hold the widths of its characters.
    pub end: i32,
    /// How far a blank advances.
    pub blank: i16,
    /// Its position among the file's fonts.
    pub font: u16,
    pub color: Color,
    /// The file gives its `x`. Otherwise it goes on where the run before it ends.
    pub is_placed: bool,
    /// A rule lies just under it. Only reflowing finds that out.
    pub is_underlined: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Shape<'a> {
    pub form: Form<'a>,
    pub area: Area,
    pub color: Color,
    /// How many of the page's runs it covers, since later marks cover earlier ones.
    pub runs_before: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Form<'a> {
    Rectangle,
    /// Its steps count from the origin of its entity.
    Outline {
        data: &'a [u8],
        origin: [i32; 2],
    },
    /// An opaque one paints its white too.
    Picture {
        data: &'a [u8],
        is_opaque: bool,
    },
}
