//! Office Math (OMML), which DOCX spells as XML and RTF as groups of the same names.

mod brackets;
mod read;
mod write;

use doc_model::Formula;

use crate::letters::Font;
use crate::{Converted, Element};

/// The values of a run's `scr`.
const ALPHABETS: [(&str, Font); 5] = [
    ("script", Font::Script),
    ("fraktur", Font::Fraktur),
    ("double-struck", Font::DoubleStruck),
    ("sans-serif", Font::Sans),
    ("monospace", Font::Mono),
];

/// And of its `sty`.
const STYLES: [(&str, Font); 4] =
    [("p", Font::Upright), ("b", Font::Bold), ("i", Font::Italic), ("bi", Font::BoldItalic)];

/// An `oMath` element.
pub fn to_office(formula: Formula<'_>) -> Option<Converted<Element>> {
    let Converted { value, is_simplified } = crate::mathml::parse(formula)?;
    let writer = write::Writer { is_display: formula.display };
    Some(Converted { value: writer.argument("oMath", &value), is_simplified })
}

/// The TeX of an `oMath` element, or of an `oMathPara` with one on each line.
pub fn from_office(math: &Element) -> String {
    crate::tex::write(&read::read(math))
}
