//! Row definitions. RTF has no tables, only rows that follow each other, and a row's definition may
//! come before its cells, after them, or not at all if it is like the last.

use doc_model::{Align, Border, Look, VerticalAlign};

use crate::borders::{Fill, Side, sides};
use crate::parser::Parser;
use crate::twips;

#[derive(Clone, Copy)]
pub enum RowWord {
    Reset,
    Left,
    Gap,
    Header,
    Height,
    Align(Align),
    RightToLeft(bool),
    RowPadding(Side),
    Edge,
    Across(Merge),
    Down(Merge),
    Fill,
    Pattern,
    Shading,
    Vertical(VerticalAlign),
    Padding(Side),
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Merge {
    #[default]
    None,
    First,
    /// It is a part of the cell before or above it.
    Joined,
}

/// The look of a cell. Lengths are in twips.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct CellFormat {
    pub borders: [Border; 4],
    padding: [Option<i16>; 4],
    fill: Fill,
    vertical: VerticalAlign,
    min_height: i16,
}

impl CellFormat {
    pub fn is_borderless(&self) -> bool {
        !self.borders.iter().any(Border::is_drawn)
    }

    pub fn look(&self) -> Look {
        let mut look = Look::default();
        let drawn = |border: Border| if border.is_drawn() { border } else { Border::default() };
        look.frame.borders = Some(sides(self.borders.map(drawn)));
        look.frame.padding = Some(sides(self.padding.map(|side| twips(side.unwrap_or(0).into()))));
        look.frame.background = self.fill.mixed().components().map(|_| self.fill.mixed());
        look.frame.vertical_align = Some(self.vertical);
        look.frame.min_height = (self.min_height > 0).then(|| twips(self.min_height.into()));
        look
    }
}

#[derive(Clone, Copy, Default)]
pub struct CellLayout {
    pub format: CellFormat,
    pub right: i32,
    pub across: Merge,
    pub down: Merge,
}

#[derive(Default)]
pub struct RowLayout {
    pub left: i32,
    pub is_header: bool,
    pub align: Align,
    pub is_right_to_left: bool,
    pub cells: Vec<CellLayout>,
    /// The cell that the next `\cellx` ends.
    pub next: CellLayout,
    gap: i16,
    padding: [Option<i16>; 4],
    min_height: i16,
}

impl RowLayout {
    /// A cell's format, with what its row adds.
    pub fn format_of(&self, cell: &CellLayout) -> CellFormat {
        let gaps = [0, self.gap, 0, self.gap];
        let side = |at: usize| cell.format.padding[at].or(self.padding[at]).or(Some(gaps[at]));
        let padding = std::array::from_fn(side);
        CellFormat { padding, min_height: self.min_height, ..cell.format }
    }
}

impl Parser<'_> {
    /// The definition that row words change. Nested rows have their own.
    #[inline]
    pub fn row_layout(&mut self) -> &mut RowLayout {
        &mut self.story.layouts[usize::from(self.state.is_in_nested_row)]
    }

    #[inline]
    pub fn row_word(&mut self, word: RowWord, number: Option<i32>) {
        let value = number.unwrap_or(0);
        let length = value.clamp(0, i16::MAX.into()) as i16;
        let colors = &self.sheet.colors;
        let row = &mut self.story.layouts[usize::from(self.state.is_in_nested_row)];
        let format = &mut row.next.format;
        match word {
            RowWord::Reset => {
                let mut cells = std::mem::take(&mut row.cells);
                cells.clear();
                *row = RowLayout { cells, ..RowLayout::default() };
            }
            RowWord::Left => row.left = value,
            RowWord::Gap => row.gap = length,
            RowWord::Header => row.is_header = number != Some(0),
            RowWord::Height => row.min_height = value.unsigned_abs().min(31_680) as i16,
            RowWord::Align(align) => row.align = align,
            RowWord::RightToLeft(is_on) => row.is_right_to_left = is_on,
            RowWord::RowPadding(side) => row.padding[side.range()].fill(Some(length)),
            RowWord::Edge => {
                row.next.right = value;
                row.cells.push(std::mem::take(&mut row.next));
            }
            RowWord::Across(merge) => row.next.across = merge,
            RowWord::Down(merge) => row.next.down = merge,
            RowWord::Fill => format.fill.color = colors.fill(value),
            RowWord::Pattern => format.fill.pattern = colors.get(value),
            RowWord::Shading => format.fill.shading = length,
            RowWord::Vertical(align) => format.vertical = align,
            RowWord::Padding(side) => format.padding[side.range()].fill(Some(length)),
        }
    }
}
