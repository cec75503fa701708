//! The formats of tables and cells: their codes, and the [`Look`]s that they stand for.
//!
//! One sequence of codes sets both, so any cell may change its table.

use std::fmt::Write;

use doc_model::{Border, Color, Length, LineStyle, Look, Sides, VerticalAlign};

use crate::cursor::{Cursor, write_number};
use crate::{color, dots, in_dots};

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
            b'~' | b'*' => {
                self.frame = 0;
                self.grid = 0;
            }
            b'K' => self.keeps_together = true,
            b'P' => self.breaks_page = true,
            _ => return false,
        }
        true
    }

    /// The format of a look. What it does not set is as QTF draws a table, or else without lines.
    pub fn of(look: &Look, is_borderless: bool) -> Self {
        let usual = |width| line(if is_borderless { 0 } else { width }, Color::BLACK);
        let frame = look.frame.borders.map_or(usual(Self::START.frame), |sides| sides.top);
        let grid = look.frame.grid.unwrap_or(usual(Self::START.grid));
        Self {
            left: in_dots(look.block.left).max(0),
            right: in_dots(look.block.right).max(0),
            before: in_dots(look.block.before).max(0),
            after: in_dots(look.block.after).max(0),
            frame: thickness(frame),
            frame_color: frame.color,
            grid: thickness(grid),
            grid_color: grid.color,
            header_rows: 0,
            keeps_together: look.block.keep_together == Some(true),
            breaks_page: look.block.page_break_before == Some(true),
        }
    }

    pub fn write(&self, out: &mut String) {
        let mut old = Self::START;
        if self.is_borderless() {
            out.push('~');
            old.frame = 0;
            old.grid = 0;
        }
        let numbers = [
            ('<', self.left, 0),
            ('>', self.right, 0),
            ('B', self.before, 0),
            ('A', self.after, 0),
            ('f', self.frame, old.frame),
            ('g', self.grid, old.grid),
            ('h', self.header_rows as i32, 0),
        ];
        for (code, new, _) in numbers.into_iter().filter(|(_, new, old)| new != old) {
            write_number(out, code, new);
        }
        color::write(out, 'F', self.frame_color, old.frame_color);
        color::write(out, 'G', self.grid_color, old.grid_color);
        out.extend(self.keeps_together.then_some('K'));
        out.extend(self.breaks_page.then_some('P'));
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
            b'*' => {
                self.borders = [0; 4];
                self.margins = [0; 4];
            }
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

    /// The inverse of [`CellFormat::look`].
    pub fn of(look: &Look, is_nested: bool) -> Self {
        let frame = &look.frame;
        let borders = frame.borders.unwrap_or_default().named().map(|(_, border)| border);
        let padding =
            frame.padding.map(|sides| sides.named().map(|side| in_dots(Some(side.1)).max(0)));
        Self {
            borders: borders.map(thickness),
            margins: padding.unwrap_or(Self::START.margins),
            border_color: borders.iter().find(|side| side.is_drawn()).unwrap_or(&borders[0]).color,
            fill: frame.background.unwrap_or(if is_nested { Color::NONE } else { Color::WHITE }),
            align: frame.vertical_align.unwrap_or(VerticalAlign::Top),
            min_height: in_dots(frame.min_height).max(0),
            keeps_together: look.block.keep_together == Some(true),
            is_round: frame.rounded == Some(true),
        }
    }

    /// Appends the codes that make this format of `old`.
    pub fn write(&self, old: &Self, out: &mut String) {
        if self == old {
            return;
        }
        if *self == Self::START {
            out.push('!');
            return;
        }
        let side = |format: &Self, at: usize| (format.borders[at], format.margins[at]);
        let is_even = (1..4).all(|at| side(self, at) == side(self, 0));
        let changed = (0..4).filter(|&at| side(self, at) != side(old, at));
        for at in changed.take(if is_even { 1 } else { 4 }) {
            out.push(if is_even { 'a' } else { SIDES[at].into() });
            if is_even || self.borders[at] != old.borders[at] {
                _ = write!(out, "{}", self.borders[at]);
            }
            if is_even || self.margins[at] != old.margins[at] {
                _ = write!(out, "/{}", self.margins[at]);
            }
        }
        color::write(out, '@', self.fill, old.fill);
        color::write(out, 'R', self.border_color, old.border_color);
        let align = ALIGNS.iter().find(|align| align.1 == self.align && self.align != old.align);
        out.extend(align.map(|align| char::from(align.0)));
        if self.min_height != old.min_height {
            write_number(out, 'H', self.min_height);
        }
        out.extend(self.keeps_together.then_some('k'));
        out.extend(self.is_round.then_some('o'));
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

fn thickness(border: Border) -> i32 {
    if border.is_drawn() { in_dots(Some(border.width)).max(1) } else { 0 }
}
