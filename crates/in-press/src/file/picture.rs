//! Decodes a picture of dots: some settings, and then lines of samples in any of eight orders.

use doc_alto::bytes::Cursor;
use doc_picture::{Samples, encode_samples};

const WINDOW: u16 = 1;
const SIZE: u16 = 2;
const SAMPLES_FOLLOW: u16 = 3;
const PROPERTIES: u16 = 6;

/// The ways in which dots and lines may run.
const RIGHT: u16 = 0;
const LEFT: u16 = 1;
const UP: u16 = 2;
const DOWN: u16 = 3;

/// Some of the dots of a line, or some of the lines.
#[derive(Clone, Copy, Debug, Default)]
struct Window {
    skipped: usize,
    shown: usize,
}

#[derive(Debug, Default)]
pub struct Picture<'a> {
    /// Its width and height in micas.
    pub size: [i32; 2],
    /// The bits of grey in a dot, or 0 for one bit in which 1 is black.
    coding: usize,
    dots: usize,
    lines: usize,
    dot_way: u16,
    line_way: u16,
    windows: Option<[Window; 2]>,
    /// Nothing if they are in another file.
    samples: &'a [u8],
}

impl<'a> Picture<'a> {
    /// The picture as far as its settings can be read.
    pub fn parse(data: &'a [u8]) -> Self {
        let mut picture = Self { dot_way: UP, line_way: RIGHT, ..Self::default() };
        picture.samples = picture.read_settings(Cursor::new(data, 0)).unwrap_or_default();
        picture
    }

    fn read_settings(&mut self, mut cursor: Cursor<'a>) -> Option<&'a [u8]> {
        loop {
            match cursor.u16()? {
                word @ 0x100..=0x110 => {
                    self.coding = usize::from(word & 0xff);
                    self.dots = cursor.u16()?.into();
                    self.lines = cursor.u16()?.into();
                }
                word @ 0x200..=0x20f => {
                    self.dot_way = word >> 2 & 3;
                    self.line_way = word & 3;
                }
                WINDOW => {
                    let mut window = || {
                        Some(Window { skipped: cursor.u16()?.into(), shown: cursor.u16()?.into() })
                    };
                    self.windows = Some([window()?, window()?]);
                }
                SIZE => self.size = [cursor.u16()?.into(), cursor.u16()?.into()],
                PROPERTIES => {
                    let words = cursor.u16()?;
                    cursor.take(2 * usize::from(words))?;
                }
                SAMPLES_FOLLOW => return Some(cursor.rest()),
                _ => return None,
            }
        }
    }

    /// The picture as a PNG file, if its samples are there and it needs at most `max_bytes`.
    pub fn to_png(&self, is_opaque: bool, max_bytes: usize) -> Option<Vec<u8>> {
        let needed =
            self.dots.checked_mul(self.lines)?.checked_mul(self.coding.max(1))?.div_ceil(8);
        // Some copies lack their last few bytes, which are then white.
        let is_complete = self.samples.len() >= needed.div_ceil(2);
        let is_crosswise = (self.dot_way < UP) != (self.line_way < UP);
        if !is_complete || !is_crosswise || self.dots * self.lines > max_bytes {
            return None;
        }
        let whole = |count: usize| Window { skipped: 0, shown: count };
        let [dots, lines] = self.windows.unwrap_or([whole(self.dots), whole(self.lines)]);
        let dots = dots.within(self.dots);
        let lines = lines.within(self.lines);
        let [width, height] =
            if self.dot_way < UP { [dots.shown, lines.shown] } else { [lines.shown, dots.shown] };
        let (samples, rows) = match self.coding {
            0 if is_opaque => (Samples::BlackOnWhite, self.bit_rows(dots, lines, width, height)),
            0 => (Samples::BlackOnClear, self.bit_rows(dots, lines, width, height)),
            _ => (Samples::Grey, self.grey_rows(dots, lines, width, height)),
        };
        encode_samples(width as u32, height as u32, samples, &rows)
    }

    fn bit_rows(&self, dots: Window, lines: Window, width: usize, height: usize) -> Vec<u8> {
        let stride = width.div_ceil(8);
        let mut rows = vec![0; stride * height];
        let is_as_png = [self.dot_way, self.line_way] == [RIGHT, DOWN]
            && self.dots.is_multiple_of(8)
            && dots.skipped.is_multiple_of(8);
        for y in 0..height {
            let row = &mut rows[y * stride..][..stride];
            if is_as_png {
                let start = ((lines.skipped + y) * self.dots + dots.skipped) / 8;
                let present = self.samples.get(start..).unwrap_or_default();
                let count = stride.min(present.len());
                row[..count].copy_from_slice(&present[..count]);
                continue;
            }
            for x in 0..width {
                let bit = self.sample(self.index(dots, lines, x, y)).unwrap_or(0);
                row[x / 8] |= (bit as u8) << (7 - x % 8);
            }
        }
        rows
    }

    fn grey_rows(&self, dots: Window, lines: Window, width: usize, height: usize) -> Vec<u8> {
        let white = (1 << self.coding) - 1;
        let grey = |at: usize| {
            let sample = self.sample(self.index(dots, lines, at % width, at / width));
            (sample.unwrap_or(white) * 255 / white) as u8
        };
        (0..width * height).map(grey).collect()
    }

    /// Which sample shows `x` from the left and `y` from the top.
    fn index(&self, dots: Window, lines: Window, x: usize, y: usize) -> usize {
        let along = |way: u16, window: Window| {
            let steps = if way < UP { x } else { y };
            window.skipped + if way == LEFT || way == UP { window.shown - 1 - steps } else { steps }
        };
        along(self.line_way, lines) * self.dots + along(self.dot_way, dots)
    }

    fn sample(&self, index: usize) -> Option<u32> {
        let bits = self.coding.max(1);
        let mut value = 0;
        for at in index * bits..(index + 1) * bits {
            value = value << 1 | u32::from(self.samples.get(at / 8)? >> (7 - at % 8) & 1);
        }
        Some(value)
    }
}

impl Window {
    fn within(self, count: usize) -> Self {
        let skipped = self.skipped.min(count);
        Self { skipped, shown: self.shown.min(count - skipped) }
    }
}
