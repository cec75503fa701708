//! One top-level block, between parsing and building, with the notes and boxes that hang on it.

use doc_model::{Align, Field, Image, Place, Running};
use doc_text::Span;

use crate::definitions::lists::Label;
use crate::formatting::paragraph::ParagraphFormat;
use crate::formatting::rows::Merge;

/// What the blocks point into.
#[derive(Default)]
pub struct Draft {
    /// UTF-8.
    pub text: Vec<u8>,
    /// The pieces of finished paragraphs.
    pub pieces: Vec<Piece>,
    /// Finished notes, headers and text boxes. They name each other by index, so that dropping
    /// deeply nested ones does not recurse.
    pub stories: Vec<Vec<Block>>,
    pub pictures: Vec<Picture>,
}

impl Draft {
    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.pieces.clear();
        self.stories.clear();
        self.pictures.clear();
    }

    pub fn text(&self, span: Span) -> &str {
        str::from_utf8(&self.text[span.range()]).unwrap_or_default()
    }
}

/// A part of a paragraph in one format.
#[derive(Clone, Copy)]
pub struct Piece {
    pub content: Content,
    pub chars: u32,
    /// An index in the document's links; 0 is none.
    pub link: u32,
    pub place: Place,
}

#[derive(Clone, Copy)]
pub enum Content {
    Text(Span),
    Tab,
    LineBreak,
    Field(Field),
    Anchor(Span),
    IndexEntry(Span),
    Comment(Span),
    Note(u32),
    Picture(u32),
    Formula { tex: Span, display: bool },
}

impl Content {
    pub fn is_shown(&self) -> bool {
        !matches!(self, Self::Anchor(_) | Self::IndexEntry(_) | Self::Comment(_))
    }
}

#[derive(Default)]
pub struct Picture {
    /// `None` if it cannot be shown. Its path and description are the fields below.
    pub image: Option<Image<'static>>,
    pub path: String,
    pub description: String,
}

pub enum Block {
    Paragraph(Paragraph),
    Table(Box<Table>),
    PageBreak,
    Running { running: Running, story: u32 },
    TextBox { story: u32 },
}

pub struct Paragraph {
    pub pieces: Span,
    pub format: ParagraphFormat,
    /// The format of its mark.
    pub chars: u32,
    pub label: Option<Box<Label>>,
    /// It is the stored result of a table of contents.
    pub is_generated: bool,
    pub place: Place,
}

#[derive(Default)]
pub struct Table {
    pub rows: Vec<Row>,
    /// The cells of finished rows, and then of the open one.
    pub cells: Vec<Cell>,
    /// The blocks of finished cells, and then of the open one.
    pub blocks: Vec<Block>,
    pub place: Place,
}

impl Table {
    pub fn first_open_cell(&self) -> usize {
        self.rows.last().map_or(0, |row| row.cells.range().end)
    }

    pub fn first_open_block(&self) -> usize {
        self.cells.last().map_or(0, |cell| cell.blocks.range().end)
    }
}

pub struct Row {
    pub cells: Span,
    pub is_header: bool,
    pub align: Align,
    pub is_right_to_left: bool,
}

#[derive(Clone, Copy, Default)]
pub struct Cell {
    pub blocks: Span,
    pub format: u32,
    pub left: i32,
    pub right: i32,
    pub across: Merge,
    pub down: Merge,
}
