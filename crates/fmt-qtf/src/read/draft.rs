//! One top-level block, between parsing and building. Formats are numbers in [`Formats`].

use std::hash::{Hash, Hasher};

use doc_model::{Field, Place, Running, StyleId};
use doc_text::{Interner, Span};

use super::picture::Object;
use crate::cells::{CellFormat, TableFormat};
use crate::chars::Chars;
use crate::shape::Shape;
use crate::words::{self, Words};

/// Every format that the document has used. Number 0 is the one at its start.
pub struct Formats {
    pub words: Words,
    pub chars: Interner<Chars>,
    pub shapes: Interner<Shape>,
    pub cells: Interner<CellFormat>,
    /// Links, labels and index entries, end to end.
    pub arguments: String,
    /// For each format of a style, the one that [`Formats::in_language`] last made of it.
    translations: Vec<u32>,
}

impl Default for Formats {
    fn default() -> Self {
        Self {
            words: words::standard(),
            chars: Interner::new([Chars::START]),
            shapes: Interner::new([Shape::START]),
            cells: Interner::new([CellFormat::START]),
            arguments: String::new(),
            translations: Vec::new(),
        }
    }
}

impl Formats {
    /// The format of characters that is `chars` in another language.
    #[inline]
    pub fn in_language(&mut self, chars: u32, language: u32) -> u32 {
        let index = chars as usize;
        let known = self.translations.get(index).copied().unwrap_or(chars);
        if self.chars[known].language == language {
            return known;
        }
        let mut translated = self.chars[chars];
        translated.language = language;
        self.translations.extend(self.translations.len() as u32..=chars);
        self.translations[index] = self.chars.id(&translated);
        self.translations[index]
    }

    pub fn argument(&self, span: Span) -> &str {
        &self.arguments[span.range()]
    }
}

/// What the paragraphs of the block point into.
#[derive(Default)]
pub struct Draft {
    pub text: String,
    pub pieces: Vec<Piece>,
    pub objects: Vec<Object>,
}

/// A part of a paragraph in one format.
#[derive(Clone, Copy)]
pub struct Piece {
    pub content: Content,
    pub chars: u32,
    pub link: Span,
    pub place: Place,
}

#[derive(Clone, Copy)]
pub enum Content {
    Text(Span),
    Tab,
    IndexEntry(Span),
    Field(Field),
    Object(u32),
}

pub enum Block {
    Paragraph(Paragraph),
    Table(Box<Table>),
}

#[derive(Clone, Copy)]
pub struct Paragraph {
    pub pieces: Span,
    pub format: ParagraphFormat,
    pub label: Span,
    pub place: Place,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct ParagraphFormat {
    pub chars: u32,
    pub shape: u32,
    pub style: Option<StyleId>,
}

impl Hash for ParagraphFormat {
    // Every paragraph hashes one, so it goes in as one number.
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        let style = self.style.map_or(0, |style| style.index() as u64);
        state.write_u64(style << 42 ^ u64::from(self.shape) << 21 ^ u64::from(self.chars));
    }
}

pub struct Table {
    pub format: TableFormat,
    pub layout: Layout,
    pub cells: Vec<Cell>,
    /// The content of all cells, end to end.
    pub blocks: Vec<Block>,
    pub place: Place,
}

pub enum Layout {
    /// Cells fill rows of columns with these widths.
    Columns(Vec<u32>),
    /// Each row divides the width by itself. These are the numbers of cells before each later row.
    Legacy(Vec<usize>),
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub blocks: Span,
    pub format: u32,
    /// Further columns that it spans; in a legacy table, its relative width.
    pub across: u32,
    /// Further rows that it spans; in a legacy table, all its rows.
    pub down: u32,
    pub place: Place,
}

/// A header or footer that is still QTF.
pub struct Margin {
    pub running: Running,
    pub is_global: bool,
    pub qtf: Vec<u8>,
    pub place: Place,
}
