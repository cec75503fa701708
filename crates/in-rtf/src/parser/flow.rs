//! Ends paragraphs, cells, rows, pages and stories.

use doc_model::{Field, Result, Script};

use super::Parser;
use crate::formatting::paragraph::{IN_TABLE, PAGE_BREAK, ParagraphFormat, Position};
use crate::story::FlowWord;
use crate::story::draft::{Block, Content, Paragraph};
use crate::syntax::groups::Sink;

/// The depth of a table that lies in one other.
const FIRST_NESTED_DEPTH: usize = 2;

impl Parser<'_> {
    pub(super) fn flow_word(&mut self, word: FlowWord) -> Result<()> {
        let is_in_text = self.groups.state.sink == Sink::Text;
        match word {
            FlowWord::Paragraph | FlowWord::Line if !is_in_text => self.put(b"\n"),
            FlowWord::Tab if !is_in_text => self.put(b"\t"),
            _ if !is_in_text => {}
            // Taking out a paragraph's mark joins it to the next.
            FlowWord::Paragraph if self.is_dropped_revision() => {}
            FlowWord::Paragraph => self.end_paragraph(self.table_depth())?,
            FlowWord::Line => self.add(Content::LineBreak),
            FlowWord::Tab => self.add(Content::Tab),
            FlowWord::PageNumber => self.add(Content::Field(Field::PageNumber)),
            FlowWord::NoteMark => self.winhelp.saw_note_mark(&self.stories),
            FlowWord::Page if self.table_depth() > 0 || !self.stories.is_in_body() => {}
            FlowWord::Page => {
                self.end_shown_paragraph()?;
                self.add_block(Block::PageBreak, 0)?;
            }
            FlowWord::Section => {
                self.end_shown_paragraph()?;
                self.set_table_depth(0)?;
                self.emit_body()?;
                self.definitions.setup.end_section();
            }
            FlowWord::Cell => self.end_cell(1)?,
            FlowWord::NestedCell => {
                let depth = usize::from(self.groups.state.position.depth);
                self.end_cell(depth.max(FIRST_NESTED_DEPTH))?;
            }
            FlowWord::Row => self.end_row(1, false)?,
            FlowWord::NestedRow => {
                let depth = self.stories.table_depth().max(FIRST_NESTED_DEPTH);
                self.end_row(depth, self.groups.state.is_in_nested_row)?;
            }
        }
        Ok(())
    }

    /// How many tables the open paragraph is in.
    fn table_depth(&self) -> usize {
        let state = &self.groups.state;
        // Some programs leave `\intbl` out between the cells of a row.
        let is_in_table = state.paragraph.switches & IN_TABLE != 0 || self.stories.is_in_row();
        usize::from(state.position.depth).max(usize::from(is_in_table))
    }

    fn set_table_depth(&mut self, depth: usize) -> Result<()> {
        self.stories.set_table_depth(depth, self.input.place(), &mut self.definitions)
    }

    fn end_shown_paragraph(&mut self) -> Result<()> {
        if self.stories.must_end_before_break() {
            self.end_paragraph(self.table_depth())?;
        }
        Ok(())
    }

    fn end_paragraph(&mut self, depth: usize) -> Result<()> {
        let mut format = self.groups.state.paragraph;
        format.switches &= !IN_TABLE;
        if let Some(title) =
            self.winhelp.end_paragraph(&mut format, &mut self.stories, &mut self.definitions)
        {
            self.add_named(Content::IndexEntry, &title);
        }
        let position = &self.groups.state.position;
        let drawn = self.stories.drawn_marker();
        let label = self.lists.label(position, &mut format, drawn, &self.definitions.fonts);
        if depth == 0 && self.stories.is_in_body() && self.definitions.setup.take_page_break() {
            format.switches |= PAGE_BREAK;
        }
        let first_piece = self.stories.open_pieces().first();
        let paragraph = Paragraph {
            place: first_piece.map_or(self.input.place(), |piece| piece.place),
            pieces: self.stories.end_paragraph(),
            format,
            chars: self.chars_id(),
            label: label.map(Box::new),
            is_generated: self.groups.state.is_generated,
        };
        self.add_block(Block::Paragraph(paragraph), depth)
    }

    fn add_block(&mut self, block: Block, depth: usize) -> Result<()> {
        if depth != self.stories.table_depth() {
            self.set_table_depth(depth)?;
        }
        self.stories.push_block(block);
        self.emit_body()
    }

    fn end_cell(&mut self, depth: usize) -> Result<()> {
        // A cell must end with a paragraph, so an empty one after a nested table means nothing.
        if self.stories.table_depth() > depth && self.stories.open_pieces().is_empty() {
            self.set_table_depth(depth)?;
        } else {
            self.end_paragraph(depth)?;
        }
        self.stories.end_cell()
    }

    fn end_row(&mut self, depth: usize, is_nested: bool) -> Result<()> {
        if self.stories.has_unended_cell() {
            self.end_cell(depth)?;
        }
        // What shows is now only white space. Bookmarks wait for the next paragraph.
        self.stories.open_pieces_mut().retain(|piece| !piece.content.is_shown());
        if self.stories.table_depth() >= depth {
            self.set_table_depth(depth)?;
            self.stories.end_row(is_nested, &mut self.definitions)?;
        }
        Ok(())
    }

    /// Starts a note, a header or a text box.
    pub(super) fn start_story(&mut self) -> Result<()> {
        self.stories.start_story()?;
        let state = &mut self.groups.state;
        state.paragraph = ParagraphFormat::default();
        state.position = Position::default();
        state.sink = Sink::Text;
        state.link = 0;
        // A note stands in the group of its raised mark.
        state.chars.script = Script::Normal;
        state.is_in_nested_row = false;
        state.is_generated = false;
        Ok(())
    }

    /// Ends it, and gives its index in the draft.
    pub(super) fn end_story(&mut self) -> Result<u32> {
        self.end_last_paragraph()?;
        Ok(self.stories.end_story())
    }

    pub(super) fn end_last_paragraph(&mut self) -> Result<()> {
        if !self.stories.open_pieces().is_empty() {
            self.end_paragraph(self.table_depth())?;
        }
        self.set_table_depth(0)?;
        self.stories.place_text_boxes();
        Ok(())
    }

    /// Builds the blocks of the body, unless a table or another story is still open.
    pub(super) fn emit_body(&mut self) -> Result<()> {
        if !self.stories.is_in_body() || self.stories.table_depth() > 0 {
            return Ok(());
        }
        self.definitions.check_size(&self.limits)?;
        self.stories.flush(|blocks, draft| self.emitter.emit(blocks, draft, &mut self.definitions))
    }
}
