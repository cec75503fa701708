//! MathML: made by `math-core`, and read from whoever wrote it.

mod read;
mod respell;

use std::sync::LazyLock;

use doc_model::Formula;
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};

use self::respell::Cells;
use crate::tex::{self, Token};
use crate::tree::Math;
use crate::{Converted, Element};

const TEX_ENCODING: &str = "application/x-tex";

static PARSER: LazyLock<Option<LatexToMathML>> = LazyLock::new(|| {
    let macros = respell::MACROS.iter().map(|&(name, body)| (name.to_owned(), body.to_owned()));
    LatexToMathML::new(MathCoreConfig { macros: macros.collect(), ..Default::default() }).ok()
});

/// A `math` element that needs no script or style sheet, with the TeX as its annotation.
pub fn to_mathml(formula: Formula<'_>) -> Option<String> {
    let math = convert(&tex::tidy(formula.tex)?, formula.display)?;
    let (start, rest) = math.split_once('>')?;
    let body = rest.strip_suffix("</math>")?;
    let is_one_element = Element::parse(&math)?.children.len() == 1;
    let [open, close] = if is_one_element { ["", ""] } else { ["<mrow>", "</mrow>"] };
    let source = formula.tex.replace(|c: char| c.is_control() && c != '\n', " ");
    let source = quick_xml::escape::partial_escape(&source);
    Some(format!(
        "{start}><semantics>{open}{body}{close}\
         <annotation encoding=\"{TEX_ENCODING}\">{source}</annotation></semantics></math>"
    ))
}

/// The TeX of a `math` element: that which it was made from, if it says, or else a translation.
///
/// ```
/// let math = doc_math::Element::parse("<math><msup><mi>x</mi><mn>2</mn></msup></math>").unwrap();
/// assert_eq!(doc_math::from_mathml(&math), "x^2");
/// ```
pub fn from_mathml(math: &Element) -> String {
    let semantics = math.child("semantics").filter(|_| math.elements().count() == 1);
    let annotation = semantics.into_iter().flat_map(Element::elements).find(|child| {
        child.name == "annotation"
            && matches!(child.attribute("encoding"), Some(TEX_ENCODING | "TeX" | "LaTeX"))
    });
    match annotation {
        Some(annotation) => annotation.all_text().trim_ascii().to_owned(),
        None => tex::write(&read::read(math).value),
    }
}

/// The layout of a formula.
pub fn parse(formula: Formula<'_>) -> Option<Converted<Math>> {
    parse_tokens(&tex::tidy(formula.tex)?, formula.display)
}

pub fn parse_tokens(tokens: &[Token<'_>], is_display: bool) -> Option<Converted<Math>> {
    Some(read::read(&Element::parse(&convert(tokens, is_display)?)?))
}

fn convert(tokens: &[Token<'_>], is_display: bool) -> Option<String> {
    let display = if is_display { MathDisplay::Block } else { MathDisplay::Inline };
    let parser = PARSER.as_ref()?;
    let parse = |tokens, cells| {
        parser.convert_with_local_state(&respell::for_parser(tokens, cells)?, display).ok()
    };
    let has_cells =
        tokens.iter().any(|token| matches!(token, Token::Char('&') | Token::Command("\\")));
    if has_cells && respell::has_row_end_in_group(tokens) {
        return None;
    }
    let closed = has_cells.then(|| respell::with_closed_declarations(tokens));
    if let Some(closed) = &closed {
        // The parser panics if the end of a cell comes where an argument is due.
        parse(closed, Cells::Grouped)?;
    }
    let converted = parse(closed.as_deref().unwrap_or(tokens), Cells::Separated)?;
    Some(respell::draw_enclosures(&converted.mathml))
}
