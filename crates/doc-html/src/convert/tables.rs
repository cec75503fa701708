//! What tables, rows and cells add to the document.

use doc_model::{
    Align, Border, Cell, Color, Kind, Length, LineStyle, Look, LookId, NodeId, Row, Sides, Table,
};

use super::blocks::Container;
use super::style::sides;
use super::{Attributes, Converter, Ending, Host};
use crate::css::Declared;
use crate::css::value::{self, Size};

/// Browsers take no wider span.
const MAX_COLUMNS: u32 = 1000;

pub struct OpenTable {
    node: NodeId,
    borderless: bool,
    has_rows: bool,
    pub has_caption: bool,
    /// The width of each `col`, or 0.
    widths: Vec<u32>,
    padding: Option<Length>,
}

pub struct OpenCell {
    node: NodeId,
    cell: Cell,
    blocks_before: usize,
}

impl<H: Host> Converter<H> {
    pub(super) fn table(&mut self, attributes: &impl Attributes, declared: &Declared) -> Ending {
        let border = attributes.get("border").map(|_| attributes.number("border").unwrap_or(1));
        // Without a word on the matter, a table of meaning gets the lines that the target likes.
        let borderless = border == Some(0)
            || border.is_none() && self.is_of_looks
            || attributes.has_class("borderless")
            || attributes.text("role") == "presentation";
        let pixels = |count: u32| Length::PIXEL.scaled(count.into());
        let node = self.open_container(Kind::Table(Table::default()));
        let mut look = Look::default();
        look.block.right_to_left = self.style.block.right_to_left;
        if self.is_of_looks {
            let line = Border::new(Length::PIXEL, LineStyle::Solid, Color::hex(0x80_8080));
            look.frame.grid = Some(line).filter(|_| !borderless);
            look.frame.borders = sides(declared.borders).or(look.frame.grid.map(Sides::all));
            look.frame.width = declared.width.and_then(|width| width.length(self.style.em));
            look.block.align = value::align(&attributes.text("align").to_ascii_lowercase());
        }
        if self.is_of_looks || look.is_visible() {
            let look = self.host.out().look(&look);
            self.host.out().set_look(node, look);
        }
        let padding = attributes.number("cellpadding").map(pixels);
        let table = OpenTable {
            node,
            borderless,
            has_rows: false,
            has_caption: false,
            widths: Vec::new(),
            padding,
        };
        self.containers.push(Container::Table(table));
        self.around.is_in_table_head = false;
        Ending::Container
    }

    pub(super) fn end_table(&mut self, open: &OpenTable) {
        let mut table = Table::new(if open.widths.contains(&0) { &[] } else { &open.widths });
        table.borderless = open.borderless;
        if table != Table::default() {
            self.host.out().amend(open.node, Kind::Table(table));
        }
    }

    pub(super) fn column(&mut self, attributes: &impl Attributes, declared: &Declared) -> Ending {
        let width = match declared.width {
            Some(Size::Percent(percent)) => (percent * 10.0).round() as u32,
            Some(Size::Absolute(length)) => length.count(Length::PIXEL).max(0) as u32,
            _ => 0,
        };
        if let Some(Container::Table(table)) = self.containers.last_mut() {
            let room = (MAX_COLUMNS as usize).saturating_sub(table.widths.len());
            let count = attributes.number("span").unwrap_or(1) as usize;
            table.widths.extend(std::iter::repeat_n(width, count.min(room)));
        }
        Ending::Nothing
    }

    /// A row heads its table if it is in `thead`, or is the first and has only header cells.
    pub(super) fn row(&mut self) -> Ending {
        let may_head = match self.containers.last_mut() {
            Some(Container::Table(table)) => !std::mem::replace(&mut table.has_rows, true),
            _ => false,
        };
        let node = self.open_container(Kind::Row(Row::new(self.around.is_in_table_head)));
        self.containers.push(Container::Row { node, may_head });
        Ending::Container
    }

    pub(super) fn cell(
        &mut self,
        header: bool,
        attributes: &impl Attributes,
        declared: Option<&Declared>,
    ) -> Ending {
        if let Some(Container::Row { may_head, .. }) = self.containers.last_mut() {
            *may_head &= header;
        }
        let max_span = if H::REFUSES_HUGE_SPANS { u32::MAX } else { self.limits.span };
        let columns = attributes.number("colspan").unwrap_or(1);
        let rows = match attributes.number("rowspan") {
            // This means all the rows that follow.
            Some(0) => self.limits.span,
            rows => rows.unwrap_or(1),
        };
        let mut cell = Cell::spanning(columns.min(max_span).max(1), rows.min(max_span).max(1));
        cell.header = header;
        let node = self.open_container(Kind::Cell(cell));
        if let Some(declared) = declared {
            let look = self.cell_look(declared);
            self.host.out().set_look(node, look);
            self.style.end_fill();
        }
        self.containers.push(Container::Cell(OpenCell { node, cell, blocks_before: self.blocks }));
        Ending::Container
    }

    fn cell_look(&mut self, declared: &Declared) -> LookId {
        let mut look = Look::default();
        look.frame.background = self.style.fill;
        if self.is_of_looks {
            let length = |size: Option<Size>| size?.length(self.style.em);
            look.frame.borders = sides(declared.borders);
            look.frame.padding = sides(declared.padding.map(length));
            look.frame.vertical_align = declared.vertical_align;
            if let [.., Container::Table(table), _] = &mut self.containers[..] {
                look.frame.padding = look.frame.padding.or(table.padding.map(Sides::all));
                table.borderless &= !declared.borders.iter().flatten().any(Border::is_drawn);
            }
        }
        if look.is_visible() { self.host.out().look(&look) } else { LookId::NONE }
    }

    /// The alignment of a cell's only line is the cell's, which more formats can hold.
    pub(super) fn end_cell(&mut self, open: OpenCell) {
        let OpenCell { node, mut cell, blocks_before } = open;
        if self.is_of_looks || self.blocks > blocks_before + 1 {
            return;
        }
        cell.align = self.style.block.align;
        if let Some(line) = self.last_line.filter(|line| line.number > blocks_before) {
            let mut look = *self.host.out().look_of(line.look);
            cell.align = look.block.align.take().or(cell.align.filter(|&it| it == Align::Left));
            if line.look != LookId::NONE {
                let look = self.host.out().look(&look);
                self.host.out().set_look(line.node, look);
            }
        }
        if cell.align.is_some() {
            self.host.out().amend(node, Kind::Cell(cell));
        }
    }
}
