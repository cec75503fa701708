//! Collects pieces into paragraphs, and those into stories: the body, notes, headers, text boxes.

pub mod draft;
mod tables;

use doc_model::{Limits, Place, Result, Running};
use doc_text::Span;

use self::draft::{Block, Content, Draft, Picture, Piece, Table};
use crate::formatting::rows::RowLayout;

/// Bookmarks before a page break wait for the next paragraph, but only so many.
const MAX_WAITING_PIECES: usize = 64;
const MAX_WAITING_BYTES: usize = 4096;

/// A word that ends a part of a story, or stands in it like a character.
#[derive(Clone, Copy)]
pub enum FlowWord {
    Paragraph,
    Line,
    Tab,
    Page,
    Section,
    Cell,
    NestedCell,
    Row,
    NestedRow,
    PageNumber,
    NoteMark,
}

/// The stories that are open, and the draft that their blocks point into.
pub struct Stories {
    limits: Limits,
    draft: Draft,
    current: Story,
    /// The stories that `current` lies in. The first is the body.
    outer: Vec<Story>,
    /// Headers and footers that wait for the next block of the body.
    running: Vec<Block>,
    /// Grows with each flush by more than the draft then loses.
    flushed: usize,
}

/// A flow of text that is being read.
#[derive(Default)]
struct Story {
    blocks: Vec<Block>,
    /// The open tables, outermost first.
    tables: Vec<Table>,
    /// The pieces of the open paragraph.
    pieces: Vec<Piece>,
    /// The text boxes that go after it.
    text_boxes: Vec<Block>,
    /// The list marker that it has for old readers.
    drawn_marker: String,
    /// The last definition of a row that is not nested, and of one that is.
    outer_row: RowLayout,
    nested_row: RowLayout,
}

/// How much has been read. Two are equal if nothing was added between them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Progress {
    open_pieces: usize,
    finished: usize,
}

impl Stories {
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            draft: Draft::default(),
            current: Story::default(),
            outer: Vec::new(),
            running: Vec::new(),
            flushed: 0,
        }
    }

    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    pub fn progress(&self) -> Progress {
        let finished = self.flushed + self.draft.pieces.len();
        Progress { open_pieces: self.current.pieces.len(), finished }
    }

    #[inline]
    pub fn piece_count(&self) -> usize {
        self.current.pieces.len() + self.draft.pieces.len()
    }

    #[inline]
    pub fn is_in_body(&self) -> bool {
        self.outer.is_empty()
    }

    /// The pieces of the open paragraph.
    #[inline]
    pub fn open_pieces(&self) -> &[Piece] {
        &self.current.pieces
    }

    pub fn open_pieces_mut(&mut self) -> &mut Vec<Piece> {
        &mut self.current.pieces
    }

    #[inline]
    pub fn push_piece(&mut self, piece: Piece) {
        self.current.pieces.push(piece);
    }

    /// Adds UTF-8 to the open paragraph. It extends the last piece if that has the same format.
    #[inline]
    pub fn push_text(&mut self, text: &[u8], chars: u32, link: u32, place: impl FnOnce() -> Place) {
        let start = self.draft.text.len();
        self.draft.text.extend_from_slice(text);
        let end = self.draft.text.len();
        if let Some(last) = self.current.pieces.last_mut()
            && let Content::Text(span) = &mut last.content
            && last.chars == chars
            && last.link == link
            && span.range().end == start
        {
            *span = Span::new(span.range().start, end);
        } else {
            let content = Content::Text(Span::new(start, end));
            self.current.pieces.push(Piece { content, chars, link, place: place() });
        }
    }

    /// Keeps `text` for a piece to point to.
    pub fn store_text(&mut self, text: &str) -> Span {
        let start = self.draft.text.len();
        self.draft.text.extend_from_slice(text.as_bytes());
        Span::new(start, self.draft.text.len())
    }

    /// Keeps `picture` for a piece to point to.
    pub fn store_picture(&mut self, picture: Picture) -> u32 {
        self.draft.pictures.push(picture);
        self.draft.pictures.len() as u32 - 1
    }

    pub fn picture_mut(&mut self, index: usize) -> Option<&mut Picture> {
        self.draft.pictures.get_mut(index)
    }

    pub fn drawn_marker(&self) -> &str {
        &self.current.drawn_marker
    }

    pub fn set_drawn_marker(&mut self, marker: String) {
        self.current.drawn_marker = marker;
    }

    /// Whether the open paragraph has more in it than may wait until after a page break.
    pub fn must_end_before_break(&self) -> bool {
        let Story { pieces, text_boxes, .. } = &self.current;
        let is_crowded = pieces.len() > MAX_WAITING_PIECES
            || !pieces.is_empty() && self.draft.text.len() > MAX_WAITING_BYTES;
        is_crowded || !text_boxes.is_empty() || pieces.iter().any(|piece| piece.content.is_shown())
    }

    /// Moves the pieces of the open paragraph to the draft, and gives their range there.
    #[inline]
    pub fn end_paragraph(&mut self) -> Span {
        self.current.drawn_marker.clear();
        let start = self.draft.pieces.len();
        self.draft.pieces.append(&mut self.current.pieces);
        Span::new(start, self.draft.pieces.len())
    }

    /// Adds a block to the innermost open table, or else to the story.
    #[inline]
    pub fn push_block(&mut self, block: Block) {
        let Story { blocks, tables, text_boxes, .. } = &mut self.current;
        let blocks = tables.last_mut().map_or(blocks, |table| &mut table.blocks);
        blocks.push(block);
        if !text_boxes.is_empty() {
            blocks.append(text_boxes);
        }
    }

    pub fn push_text_box(&mut self, story: u32) {
        self.current.text_boxes.push(Block::TextBox { story });
    }

    /// Adds the text boxes that no paragraph has ended after.
    pub fn place_text_boxes(&mut self) {
        self.current.blocks.append(&mut self.current.text_boxes);
    }

    pub fn push_running(&mut self, running: Running, story: u32) {
        self.running.push(Block::Running { running, story });
    }

    pub fn start_story(&mut self) -> Result<()> {
        self.limits.check_depth(self.outer.len() + 1)?;
        self.outer.push(std::mem::take(&mut self.current));
        Ok(())
    }

    /// Moves the innermost story to the draft, and gives its index there.
    pub fn end_story(&mut self) -> u32 {
        let outer = self.outer.pop().unwrap_or_default();
        let story = std::mem::replace(&mut self.current, outer);
        self.draft.stories.push(story.blocks);
        self.draft.stories.len() as u32 - 1
    }

    /// Drops the space that stood between a note's mark and its text.
    pub fn trim_note(&mut self, story: u32) {
        let Draft { text, pieces, stories, .. } = &mut self.draft;
        if let Some(Block::Paragraph(first)) = stories[story as usize].first()
            && let [Piece { content: Content::Text(span), .. }, ..] =
                &mut pieces[first.pieces.range()]
        {
            let end = span.range().end;
            *span = Span::new(end - text[span.range()].trim_ascii_start().len(), end);
        }
    }

    /// Hands the finished blocks of the body to `emit`, and forgets them.
    #[inline]
    pub fn flush(&mut self, mut emit: impl FnMut(&[Block], &Draft) -> Result<()>) -> Result<()> {
        for blocks in [&mut self.running, &mut self.current.blocks] {
            if !blocks.is_empty() {
                self.flushed += self.draft.pieces.len() + 1;
                emit(blocks, &self.draft)?;
                blocks.clear();
            }
        }
        // What still waits points into the draft.
        if self.current.pieces.is_empty() && self.current.text_boxes.is_empty() {
            self.draft.clear();
        }
        Ok(())
    }
}
