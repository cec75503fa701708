//! Ends paragraphs, cells, rows, pages and stories.
//!
//! Nothing opens or closes a table: each paragraph says how deep in tables it is.

use doc_model::{Field, Result, Script};
use doc_text::Span;

use crate::draft::{Block, Cell, Content, Paragraph, Row, Story, Table};
use crate::faults;
use crate::formats::{IN_TABLE, PAGE_BREAK};
use crate::parser::{Parser, Sink};
use crate::rows::CellLayout;

/// A table, a row and a cell.
const NODES_PER_LEVEL: usize = 3;
/// Bookmarks before a page break wait for the next paragraph, but only so many.
const MOST_WAITING_PIECES: usize = 64;
const MOST_WAITING_BYTES: usize = 4096;
/// The width of a cell that its row does not define.
const SPARE_CELL_WIDTH: i32 = 1440;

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

impl Parser<'_> {
    pub fn flow_word(&mut self, word: FlowWord) -> Result<()> {
        let nested_depth = usize::from(self.state.position.depth).max(2);
        match word {
            FlowWord::Paragraph | FlowWord::Line if self.state.sink != Sink::Text => {
                self.put(b"\n")
            }
            FlowWord::Tab if self.state.sink != Sink::Text => self.put(b"\t"),
            _ if self.state.sink != Sink::Text => {}
            // Taking out a paragraph's mark joins it to the next.
            FlowWord::Paragraph if self.is_unwanted() => {}
            FlowWord::Paragraph => self.end_paragraph(self.depth())?,
            FlowWord::Line => self.add(Content::LineBreak),
            FlowWord::Tab => self.add(Content::Tab),
            FlowWord::PageNumber => self.add(Content::Field(Field::PageNumber)),
            FlowWord::NoteMark => self.help.note_mark_at = Some(self.story.pieces.len()),
            FlowWord::Page if self.depth() > 0 || !self.outer_stories.is_empty() => {}
            FlowWord::Page => {
                self.end_shown_paragraph()?;
                self.add_block(Block::PageBreak, 0)?;
            }
            FlowWord::Section => {
                self.end_shown_paragraph()?;
                self.set_depth(0)?;
                self.emit_body()?;
                (self.follows_section, self.sheet.setup.is_past_first_section) = (true, true);
            }
            FlowWord::Cell => self.end_cell(1)?,
            FlowWord::NestedCell => self.end_cell(nested_depth)?,
            FlowWord::Row => self.end_row(1, 0)?,
            FlowWord::NestedRow => {
                let layout = usize::from(self.state.is_in_nested_row);
                self.end_row(self.story.tables.len().max(2), layout)?;
            }
        }
        Ok(())
    }

    /// How many tables the open paragraph is in.
    fn depth(&self) -> usize {
        let is_in_table = self.state.shape.switches & IN_TABLE != 0;
        // Some programs leave `\intbl` out between the cells of a row.
        let is_in_row = self.story.tables.first().is_some_and(has_open_row);
        usize::from(self.state.position.depth).max(usize::from(is_in_table || is_in_row))
    }

    fn end_shown_paragraph(&mut self) -> Result<()> {
        let Story { pieces, floating, .. } = &self.story;
        let is_crowded = pieces.len() > MOST_WAITING_PIECES
            || !pieces.is_empty() && self.draft.text.len() > MOST_WAITING_BYTES;
        if is_crowded || !floating.is_empty() || pieces.iter().any(|piece| piece.content.is_shown())
        {
            self.end_paragraph(self.depth())?;
        }
        Ok(())
    }

    fn end_paragraph(&mut self, depth: usize) -> Result<()> {
        let mut shape = self.state.shape;
        shape.switches &= !IN_TABLE;
        if self.help.is_active {
            self.finish_help_paragraph(&mut shape);
        }
        self.help.note_mark_at = None;
        let (position, drawn) = (&self.state.position, &self.story.drawn_marker);
        let label = self.lists.label(position, &mut shape, drawn, &self.sheet.fonts).map(Box::new);
        self.story.drawn_marker.clear();
        if depth == 0 && self.starts_page() {
            shape.switches |= PAGE_BREAK;
        }
        let place = self.story.pieces.first().map_or(self.place(), |piece| piece.place);
        let start = self.draft.pieces.len();
        self.draft.pieces.append(&mut self.story.pieces);
        let pieces = Span::new(start, self.draft.pieces.len());
        let (chars, is_generated) = (self.chars_id(), self.state.is_generated);
        let paragraph = Paragraph { pieces, shape, chars, label, is_generated, place };
        self.add_block(Block::Paragraph(paragraph), depth)
    }

    /// Whether the next block of the body is the first of a section that starts a page.
    fn starts_page(&mut self) -> bool {
        self.outer_stories.is_empty()
            && std::mem::take(&mut self.follows_section)
            && !self.sheet.setup.is_on_same_page
    }

    fn add_block(&mut self, block: Block, depth: usize) -> Result<()> {
        if depth != self.story.tables.len() {
            self.set_depth(depth)?;
        }
        let Story { blocks, tables, floating, .. } = &mut self.story;
        let blocks = tables.last_mut().map_or(blocks, |table| &mut table.blocks);
        blocks.push(block);
        if !floating.is_empty() {
            blocks.append(floating);
        }
        self.emit_body()
    }

    /// Opens or closes tables until `depth` are open.
    fn set_depth(&mut self, depth: usize) -> Result<()> {
        self.limits.check_depth(depth * NODES_PER_LEVEL)?;
        if depth > 0 && self.story.tables.is_empty() && self.starts_page() {
            self.story.blocks.push(Block::PageBreak);
        }
        while self.story.tables.len() < depth {
            let place = self.place();
            self.story.tables.push(Table { place, ..Table::default() });
        }
        while self.story.tables.len() > depth {
            self.close_row(usize::from(self.story.tables.len() > 1))?;
            let Story { blocks, tables, .. } = &mut self.story;
            let Some(mut table) = tables.pop() else { break };
            // Paragraphs that no `\cell` ended were not in the table after all.
            let rest = table.blocks.split_off(table.first_open_block());
            let blocks = tables.last_mut().map_or(blocks, |outer| &mut outer.blocks);
            if !table.rows.is_empty() {
                blocks.push(Block::Table(Box::new(table)));
            }
            blocks.extend(rest);
        }
        Ok(())
    }

    fn end_cell(&mut self, depth: usize) -> Result<()> {
        // A cell must end with a paragraph, so an empty one after a nested table means nothing.
        if self.story.tables.len() > depth && self.story.pieces.is_empty() {
            self.set_depth(depth)?;
        } else {
            self.end_paragraph(depth)?;
        }
        let Some(table) = self.story.tables.last_mut() else { return Ok(()) };
        let blocks = Span::new(table.first_open_block(), table.blocks.len());
        table.cells.push(Cell { blocks, ..Cell::default() });
        self.limits.check_table(1, table.cells.len())
    }

    fn end_row(&mut self, depth: usize, layout: usize) -> Result<()> {
        let is_blank = |content: &Content| match content {
            Content::Text(span) => self.draft.text(*span).trim_ascii().is_empty(),
            other => !other.is_shown(),
        };
        let pieces = &self.story.pieces;
        if pieces.len() > MOST_WAITING_PIECES
            || !pieces.iter().all(|piece| is_blank(&piece.content))
        {
            self.end_cell(depth)?;
        }
        self.story.pieces.retain(|piece| !piece.content.is_shown());
        if self.story.tables.len() >= depth {
            self.set_depth(depth)?;
            self.close_row(layout)?;
        }
        Ok(())
    }

    /// Gives the cells of the innermost open row their layout.
    fn close_row(&mut self, layout: usize) -> Result<()> {
        let layout = &self.story.layouts[layout];
        let Some(table) = self.story.tables.last_mut().filter(|table| has_open_row(table)) else {
            return Ok(());
        };
        let cells = Span::new(table.first_open_cell(), table.cells.len());
        let mut left = layout.left;
        for (index, cell) in table.cells[cells.range()].iter_mut().enumerate() {
            let spare = || CellLayout {
                right: left.saturating_add(SPARE_CELL_WIDTH),
                ..Default::default()
            };
            let defined = layout.cells.get(index).copied().unwrap_or_else(spare);
            cell.format = self.sheet.cells.id(&layout.format_of(&defined));
            (cell.across, cell.down) = (defined.across, defined.down);
            (cell.left, cell.right) = (left, defined.right.max(left.saturating_add(1)));
            left = cell.right;
        }
        table.rows.push(Row {
            cells,
            is_header: layout.is_header,
            align: layout.align,
            is_right_to_left: layout.is_right_to_left,
        });
        self.check_formats()
    }

    /// Starts a note, a header or a text box.
    pub fn start_story(&mut self) -> Result<()> {
        self.limits.check_depth(self.outer_stories.len() + 1)?;
        self.outer_stories.push(std::mem::take(&mut self.story));
        let state = &mut self.state;
        (state.shape, state.position) = Default::default();
        (state.sink, state.link, state.chars.script) = (Sink::Text, 0, Script::Normal);
        (state.is_in_nested_row, state.is_generated) = (false, false);
        Ok(())
    }

    /// Ends it, and gives its index in the draft.
    pub fn end_story(&mut self) -> Result<u32> {
        self.end_last_paragraph()?;
        let outer = self.outer_stories.pop().unwrap_or_default();
        self.draft.stories.push(std::mem::replace(&mut self.story, outer).blocks);
        Ok(self.draft.stories.len() as u32 - 1)
    }

    pub fn end_body(&mut self) -> Result<()> {
        self.end_last_paragraph()?;
        self.emit_body()
    }

    fn end_last_paragraph(&mut self) -> Result<()> {
        if !self.story.pieces.is_empty() {
            self.end_paragraph(self.depth())?;
        }
        self.set_depth(0)?;
        self.story.blocks.append(&mut self.story.floating);
        Ok(())
    }

    /// Builds the blocks of the body, unless a table or another story is still open.
    fn emit_body(&mut self) -> Result<()> {
        if !self.outer_stories.is_empty() || !self.story.tables.is_empty() {
            return Ok(());
        }
        self.check_formats()?;
        for blocks in [&mut self.margins, &mut self.story.blocks] {
            if !blocks.is_empty() {
                self.emitter.emit(blocks, &self.draft, &mut self.sheet)?;
                blocks.clear();
            }
        }
        if self.story.pieces.is_empty() && self.story.floating.is_empty() {
            self.draft.clear();
        }
        Ok(())
    }

    fn check_formats(&self) -> Result<()> {
        let (formats, most) = (&self.sheet.formats, self.limits.looks);
        if formats.chars.count().max(self.sheet.cells.count()).max(self.sheet.fonts.len()) > most {
            return Err(faults::too_many("limit.looks", most, "distinct looks").into());
        }
        Ok(())
    }
}

fn has_open_row(table: &Table) -> bool {
    table.cells.len() > table.first_open_cell()
}
