//! Where text is going, and what the blocks so far leave for the next one to do.

use doc_model::{BlockLook, Length};

use crate::CellBox;

/// A flow of text that is being written: the page, a cell, a note or a header.
#[derive(Clone, Copy, Debug, Default)]
pub struct Story {
    /// How many tables are around it.
    pub depth: u32,
    /// The width that its lines have.
    pub room: Length,
    /// What it ends in so far.
    pub last: Last,
    /// It is a cell of a right-to-left table, whose direction LibreOffice gives to its paragraphs.
    pub is_in_reversed_table: bool,
    /// The space that a table asked for after it. Only a paragraph can have space.
    space_due: Length,
    /// Its first paragraph must start with the note's number.
    pub(crate) needs_note_mark: bool,
    /// The open paragraph is justified.
    pub(crate) is_justified: bool,
}

/// The last block of a story.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Last {
    /// There is none, or none that is still to be ended.
    #[default]
    Nothing,
    /// A paragraph.
    Paragraph,
    /// A table.
    Table,
}

impl Story {
    /// An empty story that is `room` wide.
    pub fn new(room: Length) -> Self {
        Self { room, ..Self::default() }
    }

    /// The story of a cell in a table of this story, whose look is `table`.
    pub fn cell(&self, cell: &CellBox<'_>, table: &BlockLook) -> Self {
        let is_in_reversed_table = table.right_to_left == Some(true);
        Self { depth: self.depth + 1, is_in_reversed_table, ..Self::new(cell.room()) }
    }

    /// Whether a paragraph must come before a table with the look `table`. Tables that touch would
    /// be one, and a table can neither have space above it nor start a page.
    pub fn needs_spacer(&self, table: &BlockLook, starts_page: bool) -> bool {
        self.last == Last::Table || starts_page || table.before.unwrap_or_default() > Length::POINT
    }

    /// Leaves the space below a table to the next paragraph.
    pub fn owe_space_after(&mut self, table: &BlockLook) {
        self.space_due = table.after.unwrap_or_default();
    }

    /// The space that a table has left to the paragraph that starts now.
    pub fn take_space_due(&mut self) -> Length {
        std::mem::take(&mut self.space_due)
    }
}
