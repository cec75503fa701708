//! The formats of tables and cells: their codes, and the [`Look`]s that they stand for.
//!
//! One sequence of codes sets both, so any cell may change its table.

use doc_model::{Border, Color, Length, LineStyle, Look, Sides, VerticalAlign};

use crate::cursor::Cursor;
use crate::{color, dots};

/// The codes of the sides, in the order of the arrays below.
const SIDES: [u8; 4] = *b"trbl";
const ALIGNS: [(u8, VerticalAlign); 3] =
    [(b'^', VerticalAlign::Top), (b'=', VerticalAlign::Middle), (b'v', VerticalAlign::Bottom)];

/// The format of a table. Lengths are in dots.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TableFormat {
    left: i32,
    right: i32,
    before: i32,
    after: i32,
    frame: i32,
    frame_color: Color,
    grid: i32,
    grid_color: Color,
    pub header_rows: usize,
    keeps_together: bool,
    pub breaks_page: bool,
}

impl TableFormat {
    pub const START: Self = Self {
        left: 0,
        right: 0,
        before: 0,
        after: 0,
        frame: 10,
        frame_color: Color::BLACK,
        grid: 4,
        grid_color: Color::BLACK,
        header_rows: 0,
        keeps_together: false,
        breaks_page: false,
    };
    pub const LEGACY: Self = Self { grid: 10, ..Self::START };

    /// Follows `code`, whose argument is at the cursor. Says whether it is a table code.
    pub fn read(&mut self, code: u8, cursor: &mut Cursor<'_>) -> bool {
        match code {
            b'<' => self.left = cursor.required_number(),
            b'>' => self.right = cursor.required_number(),
            b'B' => self.before = cursor.required_number(),
            b'A' => self.after = cursor.required_number(),
            b'f' => self.frame = cursor.required_number(),
            b'F' | b'_' => self.frame_color = color::read(cursor),
            b'g' => self.grid = cursor.required_number(),
            b'G' => self.grid_color = color::read(cursor),
            b'h' => self.header_rows = cursor.number().max(0) as usize,
            b'~' | b'*' => (self.frame, self.grid) = (0, 0),
            b'K' => self.keeps_together = true,
            b'P' => self.breaks_page = true,
            _ => return false,
        }
        true
    }

    pub fn is_borderless(&self) -> bool {
        self.frame == 0 && self.grid == 0
    }

    pub fn look(&self) -> Look {
        let mut look = Look::default();
        look.block.left = unless_zero(self.left);
        look.block.right = unless_zero(self.right);
        look.block.before = unless_zero(self.before);
        look.block.after = unless_zero(self.after);
        look.block.keep_together = self.keeps_together.then_some(true);
        look.block.page_break_before = self.breaks_page.then_some(true);
        look.frame.borders = Some(Sides::all(line(self.frame, self.frame_color)));
        look.frame.grid = Some(line(self.grid, self.grid_color));
        look
    }
}

/// The format of a cell. Lengths are in dots.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CellFormat {
    borders: [i32; 4],
    margins: [i32; 4],
    border_color: Color,
    fill: Color,
    align: VerticalAlign,
    min_height: i32,
    keeps_together: bool,
    is_round: bool,
}

impl CellFormat {
    pub const START: Self = Self {
        borders: [0; 4],
        margins: [15, 25, 15, 25],
        border_color: Color::BLACK,
        fill: Color::WHITE,
        align: VerticalAlign::Middle,
        min_height: 0,
        keeps_together: false,
        is_round: false,
    };

    /// What the next cell starts from.
    pub fn inherited(&self) -> Self {
        Self { keeps_together: false, is_round: false, ..*self }
    }

    /// Follows `code`, whose argument is at the cursor. Says whether it is a cell code.
    pub fn read(&mut self, code: u8, cursor: &mut Cursor<'_>) -> bool {
        if let Some(side) = SIDES.iter().position(|&side| side == code) {
            self.read_sides(side..side + 1, cursor);
            return true;
        }
        match code {
            b'a' => self.read_sides(0..4, cursor),
            b'*' => (self.borders, self.margins) = ([0; 4], [0; 4]),
            b'H' => self.min_height = cursor.required_number(),
            b'@' => self.fill = color::read(cursor),
            b'R' => self.border_color = color::read(cursor),
            b'!' => *self = Self::START,
            b'o' => self.is_round = true,
            b'k' => self.keeps_together = true,
            _ => match ALIGNS.iter().find(|align| align.0 == code) {
                Some(&(_, align)) => self.align = align,
                None => return false,
            },
        }
        true
    }

    fn read_sides(&mut self, sides: std::ops::Range<usize>, cursor: &mut Cursor<'_>) {
        if let Some(border) = cursor.digits() {
            self.borders[sides.clone()].fill(border);
        }
        if cursor.eat(b'/') {
            self.margins[sides].fill(cursor.number().max(0));
        }
    }

    /// A cell is opaque white, but that shows only where it is nested in another.
    pub fn look(&self, is_nested: bool) -> Look {
        let mut look = Look::default();
        let has_borders = self.borders != [0; 4] || self.border_color != Color::BLACK;
        let borders = sides(self.borders.map(|width| line(width, self.border_color)));
        look.frame.borders = has_borders.then_some(borders);
        look.frame.padding = Some(sides(self.margins.map(dots)));
        look.frame.background = (is_nested || self.fill != Color::WHITE).then_some(self.fill);
        look.frame.vertical_align = Some(self.align);
        look.frame.min_height = unless_zero(self.min_height);
        look.frame.rounded = self.is_round.then_some(true);
        look.block.keep_together = self.keeps_together.then_some(true);
        look
    }
}

fn sides<T>([top, right, bottom, left]: [T; 4]) -> Sides<T> {
    Sides { top, right, bottom, left }
}

fn line(width: i32, color: Color) -> Border {
    Border::new(dots(width), LineStyle::Solid, color)
}

fn unless_zero(count: i32) -> Option<Length> {
    (count != 0).then(|| dots(count))
}
