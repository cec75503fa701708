//! The Xerox typefaces, and what stands for each today.

use doc_model::Family;

use crate::charset::Alphabet;

/// What stands for the families with serifs.
pub const TIMES: &str = "Times New Roman";
/// What stands for those without.
pub const HELVETICA: &str = "Helvetica";
/// What stands for those of fixed pitch.
pub const COURIER: &str = "Courier New";

/// A Xerox family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Typeface {
    /// The name of the typeface that stands for it.
    pub name: &'static str,
    /// Its class.
    pub family: Family,
    /// What it draws for letters and digits.
    pub alphabet: Alphabet,
    /// It has the letters of ordinary text, as a font of signs or a logo has not.
    pub is_for_text: bool,
}

/// The usual family, which also stands for one that is not known.
pub const SERIF: Typeface =
    Typeface { name: TIMES, family: Family::Serif, alphabet: Alphabet::Latin, is_for_text: true };
const SANS: Typeface = Typeface { name: HELVETICA, family: Family::Sans, ..SERIF };
const MONO: Typeface = Typeface { name: COURIER, family: Family::Mono, ..SERIF };

/// How the names of the families start.
const FAMILIES: [(&str, Typeface); 17] = [
    ("TIMES", SERIF),
    ("CLASSIC", SERIF),
    ("CREAM", Typeface { name: "Cream", ..SERIF }),
    ("PALATINO", Typeface { name: "Palatino", ..SERIF }),
    ("HELVETICA", SANS),
    ("MODERN", SANS),
    ("OPTIMA", Typeface { name: "Optima", ..SANS }),
    ("GACHA", MONO),
    ("ELITE", MONO),
    ("HYTYPE", MONO),
    ("TERMINAL", MONO),
    ("TITAN", MONO),
    ("LETTERGOTHIC", MONO),
    ("COURIER", MONO),
    ("LOGO", Typeface { is_for_text: false, ..SANS }),
    ("MATH", Typeface { alphabet: Alphabet::Math, is_for_text: false, ..SERIF }),
    ("HIPP", Typeface { alphabet: Alphabet::Greek, is_for_text: false, ..SERIF }),
];

/// The typeface for the family called `name`, in any case, if it is known.
pub fn typeface(name: &[u8]) -> Option<Typeface> {
    let starts_with = |start: &str| {
        name.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start.as_bytes()))
    };
    FAMILIES.iter().find(|(start, _)| starts_with(start)).map(|&(_, typeface)| typeface)
}
