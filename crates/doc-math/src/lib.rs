//! Converts formulas between TeX, in which the model holds them, and the notations of other formats.
//!
//! ```
//! use doc_model::Formula;
//!
//! let half = Formula::new(r"\frac12", false);
//! let mathml = doc_math::to_mathml(half).ok_or("not understood")?;
//! assert!(mathml.starts_with("<math><semantics><mfrac><mn>1</mn><mn>2</mn></mfrac>"));
//! let office = doc_math::to_office(half).ok_or("not understood")?;
//! assert_eq!(doc_math::from_office(&office.value), r"\frac{1}{2}");
//! # Ok::<(), &str>(())
//! ```
//!
//! `math-core` reads the TeX. Its MathML, or anyone's, becomes a small tree, from which the other
//! notations are written. A function gives `None` for a formula that it does not understand; the
//! writer then shows [`source`] and reports [`UNKNOWN`].

mod accents;
mod element;
mod eq_field;
mod latex;
mod letters;
mod mathml;
mod office;
mod tex;
mod tree;
mod typst;

use doc_model::{Aspect, Formula, Grade, LossKind};

pub use self::element::Element;
pub use self::eq_field::from_eq_field;
pub use self::latex::{Latex, to_latex};
pub use self::mathml::{from_mathml, to_mathml};
pub use self::office::{from_office, to_office};
pub use self::typst::to_typst;

/// A formula could not be converted, and its [`source`] stands in its place.
pub const UNKNOWN: LossKind = LossKind::new(
    "formula-source",
    Grade::Structure,
    "formulas with unknown commands or faulty TeX are shown as their source",
)
.affecting(Aspect::Formulas);

/// See [`Converted::is_simplified`].
pub const SIMPLIFIED: LossKind =
    LossKind::new("formula-look", Grade::Look, "formulas lost their colours or their ruled lines");

/// A formula in another notation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Converted<T> {
    /// The formula.
    pub value: T,
    /// It had colours, or lines in a table, which are left out.
    pub is_simplified: bool,
}

/// A formula's TeX on one line, between the dollars that tell a reader what it is.
pub fn source(formula: Formula<'_>) -> String {
    let dollars = if formula.display { "$$" } else { "$" };
    format!("{dollars}{}{dollars}", on_one_line(formula.tex))
}

/// The same TeX with one space between its words. Comments go, since nothing would end them.
///
/// ```
/// assert_eq!(doc_math::on_one_line("5\\% % of all\n  + x"), r"5\% + x");
/// ```
pub fn on_one_line(tex: &str) -> String {
    let mut lines: Vec<&str> = tex.trim_ascii().lines().collect();
    if let Some((_, earlier)) = lines.split_last_mut() {
        for line in earlier {
            *line = tex::without_comment(line);
        }
    }
    let words: Vec<&str> = lines.iter().flat_map(|line| line.split_ascii_whitespace()).collect();
    let line = words.join(" ");
    // A final control space must keep its space, or it would escape what follows the formula.
    let backslashes = line.len() - line.trim_end_matches('\\').len();
    if backslashes % 2 == 1 { line + " {}" } else { line }
}
