//! Borders and fills. One word names a border, and the words after it describe that one.

use std::ops::Range;

use doc_model::{Border, Color, LineStyle, Sides};

use super::paragraph::ParagraphFormat;
use super::rows::RowLayout;
use crate::definitions::Definitions;
use crate::twips;

/// The width of a border that states none.
const HAIRLINE: i32 = 10;

#[derive(Clone, Copy)]
pub enum Side {
    Top,
    Right,
    Bottom,
    Left,
    All,
}

impl Side {
    /// Its part of an array that runs clockwise from the top.
    pub fn range(self) -> Range<usize> {
        match self {
            Self::All => 0..4,
            side => side as usize..side as usize + 1,
        }
    }
}

pub fn sides<T>([top, right, bottom, left]: [T; 4]) -> Sides<T> {
    Sides { top, right, bottom, left }
}

/// What a border belongs to.
#[derive(Clone, Copy, Default)]
pub enum BorderTarget {
    Paragraph(Side),
    Cell(Side),
    /// A row, a page or characters. Word draws a row's borders only through its cells'.
    #[default]
    Other,
}

#[derive(Clone, Copy)]
pub enum BorderWord {
    Of(BorderTarget),
    Style(LineStyle),
    Width,
    Color,
    Space,
}

/// A background with a pattern over it, which is shown as their mixture.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fill {
    pub color: Color,
    pub pattern: Color,
    /// The share of the pattern, in hundredths of a percent.
    pub shading: i16,
}

impl Default for Fill {
    fn default() -> Self {
        Self { color: Color::NONE, pattern: Color::NONE, shading: 0 }
    }
}

impl Fill {
    pub fn mixed(&self) -> Color {
        if self.shading <= 0 {
            return self.color;
        }
        let share = i32::from(self.shading).min(10_000);
        let back = self.color.components().unwrap_or([255; 3]).map(i32::from);
        let front = self.pattern.components().unwrap_or([0; 3]).map(i32::from);
        let mix = |at: usize| ((back[at] * (10_000 - share) + front[at] * share) / 10_000) as u8;
        Color::rgb(mix(0), mix(1), mix(2))
    }
}

#[derive(Default)]
pub struct BorderFormatter {
    /// The border that was named last.
    target: BorderTarget,
}

impl BorderFormatter {
    #[inline]
    pub fn apply(
        &mut self,
        word: BorderWord,
        number: Option<i32>,
        paragraph: &mut ParagraphFormat,
        row: &mut RowLayout,
        definitions: &mut Definitions,
    ) {
        if let BorderWord::Of(target) = word {
            self.target = target;
            return;
        }
        let value = number.unwrap_or(0);
        let Definitions { colors, formats, .. } = definitions;
        let change = |border: &mut Border| match word {
            BorderWord::Style(style) => {
                border.style = style;
                border.width = border.width.max(twips(HAIRLINE));
            }
            BorderWord::Width => border.width = twips(value.clamp(0, 255)),
            BorderWord::Color => {
                let color = colors.get(value);
                border.color = if color.components().is_some() { color } else { Color::BLACK };
            }
            _ => {}
        };
        match self.target {
            BorderTarget::Cell(side) => {
                for border in &mut row.next_borders()[side.range()] {
                    change(border);
                }
            }
            BorderTarget::Paragraph(side) => formats.change_frame(paragraph, |frame| {
                if matches!(word, BorderWord::Space) {
                    frame.spaces[side.range()].fill(value.clamp(0, 720) as i16);
                }
                for border in &mut frame.borders[side.range()] {
                    change(border);
                }
            }),
            BorderTarget::Other => {}
        }
    }
}
