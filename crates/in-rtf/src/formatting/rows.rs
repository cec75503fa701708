//! Row definitions. RTF has no tables, only rows that follow each other, and a row's definition may
//! come before its cells, after them, or not at all if it is like the last.

use doc_model::{Align, Border, Look, VerticalAlign};

use super::borders::{Fill, Side, sides};
use crate::definitions::colors::Colors;
use crate::twips;

/// 22 inches, the height of the largest page in Word.
const MAX_ROW_HEIGHT: u32 = 31_680;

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
    borders: [Border; 4],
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
    next: CellLayout,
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

    /// The borders of the cell that is being defined.
    #[inline]
    pub fn next_borders(&mut self) -> &mut [Border; 4] {
        &mut self.next.format.borders
    }

    #[inline]
    pub fn apply(&mut self, word: RowWord, number: Option<i32>, colors: &Colors) {
        let value = number.unwrap_or(0);
        let length = value.clamp(0, i16::MAX.into()) as i16;
        let format = &mut self.next.format;
        match word {
            RowWord::Reset => {
                // Every row is defined anew, so the allocation is kept.
                let mut cells = std::mem::take(&mut self.cells);
                cells.clear();
                *self = RowLayout { cells, ..RowLayout::default() };
            }
            RowWord::Left => self.left = value,
            RowWord::Gap => self.gap = length,
            RowWord::Header => self.is_header = number != Some(0),
            RowWord::Height => self.min_height = value.unsigned_abs().min(MAX_ROW_HEIGHT) as i16,
            RowWord::Align(align) => self.align = align,
            RowWord::RightToLeft(is_on) => self.is_right_to_left = is_on,
            RowWord::RowPadding(side) => self.padding[side.range()].fill(Some(length)),
            RowWord::Edge => {
                self.next.right = value;
                self.cells.push(std::mem::take(&mut self.next));
            }
            RowWord::Across(merge) => self.next.across = merge,
            RowWord::Down(merge) => self.next.down = merge,
            RowWord::Fill => format.fill.color = colors.fill(value),
            RowWord::Pattern => format.fill.pattern = colors.get(value),
            RowWord::Shading => format.fill.shading = length,
            RowWord::Vertical(align) => format.vertical = align,
            RowWord::Padding(side) => format.padding[side.range()].fill(Some(length)),
        }
    }
}
