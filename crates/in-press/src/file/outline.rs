//! Decodes a filled outline of lines and cubic curves.

use doc_alto::bytes::Cursor;

pub type Point = [f64; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Move(Point),
    Line(Point),
    /// Two control points and the end, as a Bézier curve has them.
    Curve([Point; 3]),
}

impl Step {
    pub fn points(&self) -> &[Point] {
        match self {
            Self::Move(point) | Self::Line(point) => std::slice::from_ref(point),
            Self::Curve(points) => points,
        }
    }
}

/// The steps in `data`, on the page, up to any damage.
pub fn steps(data: &[u8], origin: [i32; 2]) -> impl Iterator<Item = Step> {
    let mut cursor = Cursor::new(data, 0);
    let origin = origin.map(f64::from);
    let mut at = origin;
    let next = move || {
        let step = match cursor.u16()? {
            code @ (0 | 1) => {
                let point =
                    [origin[0] + f64::from(cursor.i16()?), origin[1] + f64::from(cursor.i16()?)];
                if code == 0 { Step::Move(point) } else { Step::Line(point) }
            }
            2 => curve(&mut cursor, at)?,
            _ => return None,
        };
        at = *step.points().last()?;
        Some(step)
    };
    std::iter::from_fn(next).fuse()
}

/// A file gives the curve as `start + C t + B t² + A t³`.
fn curve(cursor: &mut Cursor<'_>, start: Point) -> Option<Step> {
    // Far beyond the paper, and small enough to add up without overflow.
    const MAX: f64 = 1e6;
    let mut pair = || Some([number(cursor.u32()?), number(cursor.u32()?)]);
    let [c, b, a] = [pair()?, pair()?, pair()?];
    let point = |offset: &dyn Fn(usize) -> f64| {
        [0, 1].map(|axis| (start[axis] + offset(axis)).clamp(-MAX, MAX))
    };
    Some(Step::Curve([
        point(&|axis| c[axis] / 3.0),
        point(&|axis| (2.0 * c[axis] + b[axis]) / 3.0),
        point(&|axis| c[axis] + b[axis] + a[axis]),
    ]))
}

/// The Alto's floating point: a sign, eight bits of exponent, and 23 of fraction. A negative number
/// is the two's complement of its magnitude.
fn number(bits: u32) -> f64 {
    let magnitude = bits.cast_signed().unsigned_abs();
    let fraction = f64::from(magnitude & 0x7f_ffff) / f64::from(1 << 23);
    let value = fraction * 2_f64.powi((magnitude >> 23 & 0xff) as i32 - 128);
    if bits.cast_signed() < 0 { -value } else { value }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_have_a_sign_an_exponent_and_a_fraction() {
        let three = 130 << 23 | 0x60_0000_u32;
        assert_eq!(number(three), 3.0);
        assert_eq!(number(three.wrapping_neg()), -3.0);
        assert_eq!(number(0), 0.0);
    }
}
