//! Lengths and colours.

use std::fmt;
use std::ops::{Add, Neg, Sub};

/// A length in EMUs, 914,400 to the inch, in which every format's unit is a whole number.
///
/// Arithmetic saturates, so a number from a document cannot overflow.
///
/// ```
/// use doc_model::Length;
/// assert_eq!(Length::new(600, Length::DOT), Length::INCH);
/// assert_eq!(Length::INCH.count(Length::TWIP), 1440);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Length(i32);

impl Length {
    /// No length.
    pub const ZERO: Self = Self(0);
    /// The smallest length.
    pub const EMU: Self = Self(1);
    /// Bravo's unit, 1/2540 inch.
    pub const MICA: Self = Self(360);
    /// RTF's unit, 1/1440 inch.
    pub const TWIP: Self = Self(635);
    /// QTF's unit, 1/600 inch.
    pub const DOT: Self = Self(1524);
    /// The unit of font sizes in RTF and DOCX.
    pub const HALF_POINT: Self = Self(6350);
    /// A CSS pixel, 1/96 inch.
    pub const PIXEL: Self = Self(9525);
    /// 1/72 inch.
    pub const POINT: Self = Self(12_700);
    /// One inch.
    pub const INCH: Self = Self(914_400);

    /// `count` times `unit`.
    pub const fn new(count: i32, unit: Self) -> Self {
        Self(count.saturating_mul(unit.0))
    }

    /// A whole number of points.
    pub const fn points(count: i32) -> Self {
        Self::new(count, Self::POINT)
    }

    /// The nearest whole number of `unit`s.
    pub fn count(self, unit: Self) -> i32 {
        nearest(f64::from(self.0) / f64::from(unit.0))
    }

    /// The length in points, with its fraction.
    pub fn to_points(self) -> f64 {
        f64::from(self.0) / f64::from(Self::POINT.0)
    }

    /// The length times `factor`.
    #[must_use]
    pub fn scaled(self, factor: f64) -> Self {
        Self(nearest(f64::from(self.0) * factor))
    }
}

/// `round` is a call into the C library on most processors.
#[inline]
fn nearest(value: f64) -> i32 {
    (value + 0.5f64.copysign(value)) as i32
}

impl Add for Length {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Length {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Neg for Length {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.saturating_neg())
    }
}

/// Shows points to two decimals, as CSS takes them: `10.08pt`.
impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hundredths = self.count(Self(Self::POINT.0 / 100));
        // Style sheets hold many lengths, and `write!` is slow.
        let mut text = *b"-000000.00pt";
        let mut start = 7;
        let mut whole = hundredths.unsigned_abs() / 100;
        let part = hundredths.unsigned_abs() % 100;
        while whole > 0 || start == 7 {
            start -= 1;
            text[start] = b'0' + (whole % 10) as u8;
            whole /= 10;
        }
        if hundredths < 0 {
            start -= 1;
            text[start] = b'-';
        }
        text[8..10].copy_from_slice(&[b'0' + (part / 10) as u8, b'0' + (part % 10) as u8]);
        let end = if part == 0 {
            7
        } else if part.is_multiple_of(10) {
            9
        } else {
            10
        };
        text[end..end + 2].copy_from_slice(b"pt");
        f.write_str(str::from_utf8(&text[start..end + 2]).unwrap_or_default())
    }
}

/// An sRGB colour, or the absence of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Color(u32);

impl Color {
    /// Black.
    pub const BLACK: Self = Self(0);
    /// White.
    pub const WHITE: Self = Self(0xff_ffff);
    /// No paint: a transparent background, or text in the page's own colour.
    pub const NONE: Self = Self(1 << 24);

    /// The colour with these components.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self(u32::from_be_bytes([0, red, green, blue]))
    }

    /// The colour `0xRRGGBB`.
    pub const fn hex(value: u32) -> Self {
        Self(value & 0xff_ffff)
    }

    /// Red, green and blue, unless this is [`Color::NONE`].
    pub const fn components(self) -> Option<[u8; 3]> {
        match self.0.to_be_bytes() {
            [0, red, green, blue] => Some([red, green, blue]),
            _ => None,
        }
    }
}

/// Shows `#rrggbb` or `transparent`, as CSS takes them.
impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.components() {
            Some(_) => {
                let digit =
                    |place: usize| b"0123456789abcdef"[(self.0 >> (24 - 4 * place) & 15) as usize];
                let text: [u8; 7] =
                    std::array::from_fn(|place| if place == 0 { b'#' } else { digit(place) });
                f.write_str(str::from_utf8(&text).unwrap_or_default())
            }
            None => f.write_str("transparent"),
        }
    }
}
