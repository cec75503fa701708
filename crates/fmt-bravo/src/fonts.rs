//! What the font numbers stand for. A document holds only the numbers; User.Cm gives them meaning.

use std::borrow::Cow;

use doc_alto::fonts::{COURIER, TIMES, typeface};
use doc_model::{Builder, Family, Length, TextLook};

use crate::charset::Alphabet;

/// Bravo has ten fonts, and BravoX fourteen.
pub const FONT_COUNT: usize = 14;

/// The fonts of a standard disk. Authors also used 3 and 4, Math and Hippo there, for plain text,
/// so their letters become symbols only when a User.Cm says so.
const STANDARD: [(&str, Family, u8, Use); 10] = [
    (TIMES, Family::Serif, 10, Use::Text),
    (TIMES, Family::Serif, 8, Use::Text),
    ("Helvetica", Family::Sans, 24, Use::Special),
    (TIMES, Family::Serif, 10, Use::Special),
    (TIMES, Family::Serif, 10, Use::Special),
    (TIMES, Family::Serif, 12, Use::Text),
    ("Helvetica", Family::Sans, 10, Use::Text),
    ("Helvetica", Family::Sans, 8, Use::Text),
    (COURIER, Family::Mono, 10, Use::Text),
    ("Helvetica", Family::Sans, 18, Use::Text),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Use {
    Text,
    /// On the Alto it lacks the letters of ordinary text.
    Special,
}

#[derive(Clone, Debug)]
struct Face {
    name: Cow<'static, str>,
    family: Family,
    points: u8,
    usage: Use,
    alphabet: Alphabet,
}

/// The face of each font number.
#[derive(Clone, Debug)]
pub struct Fonts([Option<Face>; FONT_COUNT]);

impl Default for Fonts {
    fn default() -> Self {
        Self(std::array::from_fn(|number| {
            let &(name, family, points, usage) = STANDARD.get(number)?;
            Some(Face { name: name.into(), family, points, usage, alphabet: Alphabet::Latin })
        }))
    }
}

impl Fonts {
    /// Gives a number the family that User.Cm calls `name`, in capitals.
    pub fn define(&mut self, number: usize, name: &str, points: u8) {
        let face = match typeface(name.as_bytes()) {
            Some(known) => Face {
                name: known.name.into(),
                family: known.family,
                points,
                usage: if known.is_for_text { Use::Text } else { Use::Special },
                alphabet: known.alphabet,
            },
            None => Face {
                name: name.to_owned().into(),
                family: Family::Unknown,
                points,
                usage: Use::Text,
                alphabet: Alphabet::Latin,
            },
        };
        if let Some(slot) = self.0.get_mut(number) {
            *slot = Some(face);
        }
    }

    #[inline]
    fn face(&self, number: u8) -> Option<&Face> {
        self.0.get(usize::from(number))?.as_ref()
    }

    #[inline]
    pub fn has(&self, number: u8) -> bool {
        self.face(number).is_some()
    }

    #[inline]
    pub fn alphabet(&self, number: u8) -> Alphabet {
        self.face(number).map_or(Alphabet::Latin, |face| face.alphabet)
    }

    pub fn name(&self, number: u8) -> &str {
        self.face(number).map_or("", |face| &face.name)
    }

    pub fn size(&self, number: u8) -> Length {
        Length::points(self.face(number).map_or(10, |face| face.points).into())
    }

    /// The typeface and size of a font.
    pub fn look(&self, number: u8, out: &mut Builder) -> TextLook {
        let mut look = TextLook::default();
        look.font = self.face(number).map(|face| out.font(&face.name, face.family));
        look.size = Some(self.size(number));
        look
    }

    /// The text font that comes closest. Pitch matters most, then size, then serifs.
    pub fn nearest(&self, family: Family, size: Length) -> u8 {
        let distance = |face: &Face| {
            let pitch = (face.family == Family::Mono) != (family == Family::Mono);
            let serifs = family != Family::Unknown && face.family != family;
            let half_points = size.count(Length::HALF_POINT).abs_diff(2 * i32::from(face.points));
            (pitch, half_points + 5 * u32::from(serifs))
        };
        let faces = (0..FONT_COUNT as u8).filter_map(|number| Some((number, self.face(number)?)));
        let best = faces.filter(|(_, face)| face.usage == Use::Text);
        best.min_by_key(|(_, face)| distance(face)).map_or(0, |(number, _)| number)
    }
}
