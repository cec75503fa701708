//! One top-level block, between parsing and building, with the notes and boxes that hang on it.

use doc_model::{Align, Field, Image, Place, Running};
use doc_text::Span;

use crate::formats::Shape;
use crate::lists::Label;
use crate::rows::{Merge, RowLayout};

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
    pub fn clear(&mut self) {
        self.text.clear();
        self.pieces.clear();
        self.stories.clear();
        self.pictures.clear();
    }

    pub fn text(&self, span: Span) -> &str {
        str::from_utf8(&self.text[span.range()]).unwrap_or_default()
    }

    /// Drops the space that stood between a note's mark and its text.
    pub fn trim_start(&mut self, story: u32) {
        if let Some(Block::Paragraph(first)) = self.stories[story as usize].first()
            && let [Piece { content: Content::Text(span), .. }, ..] =
                &mut self.pieces[first.pieces.range()]
        {
            let end = span.range().end;
            *span = Span::new(end - self.text[span.range()].trim_ascii_start().len(), end);
        }
    }

    pub fn add_text(&mut self, text: &str) -> Span {
        self.text.extend_from_slice(text.as_bytes());
        Span::new(self.text.len() - text.len(), self.text.len())
    }
}

/// A flow of text that is being read: the body, a note, a header, a text box.
#[derive(Default)]
pub struct Story {
    pub blocks: Vec<Block>,
    /// The open tables, outermost first.
    pub tables: Vec<Table>,
    /// The pieces of the open paragraph.
    pub pieces: Vec<Piece>,
    /// Blocks that go after it.
    pub floating: Vec<Block>,
    /// The marker that it has for old readers.
    pub drawn_marker: String,
    /// The last definition of an outer row and of a nested one.
    pub layouts: [RowLayout; 2],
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
    Running(Running, u32),
    TextBox(u32),
}

pub struct Paragraph {
    pub pieces: Span,
    pub shape: Shape,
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
