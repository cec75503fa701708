//! The commands that open, divide and close tables, in today's form and in the legacy `++` form.

use doc_model::Result;
use doc_text::Span;

use super::draft::{Block, Cell, Layout, Paragraph, ParagraphFormat, Table};
use super::faults;
use super::parser::Parser;
use crate::cells::{CellFormat, TableFormat};

/// A table, a row and a cell.
const NODES_PER_LEVEL: usize = 3;

/// A table with the cell that is being read.
pub struct OpenTable {
    table: Box<Table>,
    format: CellFormat,
    across: u32,
    down: u32,
    first_block: usize,
    cell_offset: usize,
    offset: usize,
}

impl OpenTable {
    pub fn add(&mut self, block: Block) {
        self.table.blocks.push(block);
    }

    fn is_legacy(&self) -> bool {
        matches!(self.table.layout, Layout::Legacy(_))
    }
}

impl Parser<'_, '_, '_> {
    /// Reads what follows `{{`.
    pub fn open_table(&mut self) -> Result<()> {
        let offset = self.cursor.at - 2;
        self.end_text_before_table()?;
        let mut widths = vec![self.cursor.digits().unwrap_or(1) as u32];
        while self.cursor.peek() == b':' && !self.cursor.rest().starts_with(b"::") {
            self.cursor.at += 1;
            widths.push(self.cursor.required_number() as u32);
        }
        self.push_table(TableFormat::START, Layout::Columns(widths), offset)?;
        self.read_cell_codes();
        Ok(())
    }

    /// Follows `++`.
    pub fn toggle_legacy_table(&mut self) -> Result<()> {
        if self.tables.last().is_some_and(OpenTable::is_legacy) {
            return self.close_table();
        }
        self.end_text_before_table()?;
        self.push_table(TableFormat::LEGACY, Layout::Legacy(Vec::new()), self.cursor.at - 2)
    }

    fn end_text_before_table(&mut self) -> Result<()> {
        if self.has_content() {
            self.end_paragraph()?;
        }
        self.follows_table = false;
        self.last = None;
        Ok(())
    }

    fn push_table(&mut self, mut format: TableFormat, layout: Layout, offset: usize) -> Result<()> {
        let place = self.place(offset);
        let depth = (self.tables.len() + 1) * NODES_PER_LEVEL;
        self.emitter.limits.check_depth(depth).map_err(|error| error.at(place))?;
        format.breaks_page = std::mem::take(&mut self.breaks_page);
        self.tables.push(OpenTable {
            table: Box::new(Table { format, layout, cells: Vec::new(), blocks: Vec::new(), place }),
            format: CellFormat::START,
            across: 0,
            down: 0,
            first_block: 0,
            cell_offset: offset,
            offset,
        });
        Ok(())
    }

    /// Follows `}}`, `::`, `||` or `--`, of which `command` is the first byte.
    pub fn table_command(&mut self, command: u8) -> Result<()> {
        match (command, self.tables.last().map(OpenTable::is_legacy)) {
            (_, None) | (b'}', Some(true)) => {
                self.keep_as_text("qtf.not-in-table", "is a table command outside a table");
            }
            (b'}', _) => self.close_table()?,
            (b':', Some(true)) => self.read_cell_codes(),
            (b':', _) => {
                self.end_cell()?;
                self.read_cell_codes();
            }
            _ => self.end_cell()?,
        }
        if let (b'-', Some(open)) = (command, self.tables.last_mut())
            && let Layout::Legacy(rows) = &mut open.table.layout
        {
            rows.push(open.table.cells.len());
        }
        Ok(())
    }

    fn read_cell_codes(&mut self) {
        let Some(mut open) = self.tables.pop() else { return };
        let cursor_span = |parser: &mut Self| parser.cursor.number().max(0) as u32;
        loop {
            if open.is_legacy() && self.cursor.peek().is_ascii_digit() {
                open.across = cursor_span(self);
            }
            // An empty cell is often written without the space.
            if matches!(self.cursor.rest(), [b':', b':', ..] | [b'}', b'}', ..]) {
                break;
            }
            match self.cursor.take() {
                None | Some(b' ') => break,
                Some(b';' | 2..32) => {}
                Some(b'-') => open.across = cursor_span(self),
                Some(b'|' | b'+') => open.down = cursor_span(self),
                Some(b'T') => {
                    self.read_new_margins();
                    open.table.format.breaks_page |= std::mem::take(&mut self.breaks_page);
                }
                // `*` is a code of both.
                Some(code)
                    if open.table.format.read(code, &mut self.cursor)
                        | open.format.read(code, &mut self.cursor) => {}
                Some(_) => {
                    self.cursor.at -= 1;
                    self.report(faults::unknown_cell_code(), self.cursor.at);
                    break;
                }
            }
        }
        self.tables.push(open);
        self.end_run();
        self.report_arguments();
    }

    fn end_cell(&mut self) -> Result<()> {
        self.end_paragraph()?;
        self.push_cell()
    }

    fn push_cell(&mut self) -> Result<()> {
        let Some(offset) = self.tables.last().map(|open| open.cell_offset) else { return Ok(()) };
        let place = self.place(offset);
        let Some(open) = self.tables.last_mut() else { return Ok(()) };
        let first = open.first_block;
        let end = open.table.blocks.len();
        open.table.cells.push(Cell {
            blocks: Span::new(first, end),
            format: self.emitter.formats.cells.id(&open.format),
            across: std::mem::take(&mut open.across),
            down: std::mem::take(&mut open.down),
            place,
        });
        open.first_block = end;
        open.cell_offset = self.cursor.at;
        open.format = open.format.inherited();
        let count = open.table.cells.len();
        self.emitter.limits.check_table(1, count).map_err(|error| error.at(open.table.place))
    }

    fn close_table(&mut self) -> Result<()> {
        self.end_cell()?;
        let style = self.styles.default_id();
        let format = ParagraphFormat { style, ..self.state.paragraph };
        while let Some(open) = self.tables.last_mut()
            && let Layout::Columns(widths) = &open.table.layout
            && !open.table.cells.len().is_multiple_of(widths.len())
        {
            let nothing = Span::default();
            let place = open.table.place;
            let format = ParagraphFormat { shape: 0, ..format };
            open.add(Block::Paragraph(Paragraph {
                pieces: nothing,
                format,
                label: nothing,
                place,
            }));
            self.push_cell()?;
        }
        let Some(open) = self.tables.pop() else { return Ok(()) };
        self.follows_table = !open.is_legacy();
        self.add_block(Block::Table(open.table))
    }

    /// Closes the tables that are open at the end of the text.
    pub fn close_tables(&mut self) -> Result<()> {
        while let Some(open) = self.tables.last() {
            if open.is_legacy() {
                self.report(faults::endless_legacy_table(), open.offset);
            }
            self.close_table()?;
        }
        Ok(())
    }
}
