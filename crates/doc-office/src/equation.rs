//! Formulas as Word's equations.

use doc_math::Element;
use doc_model::{Context, Formula, Node};

/// The equation for the formula `node`, if its TeX is understood. What is lost is reported.
pub fn equation(node: Node<'_>, formula: Formula<'_>, cx: &mut Context) -> Option<Element> {
    let Some(math) = doc_math::to_office(formula) else {
        cx.lose(&doc_math::UNKNOWN, node.place());
        return None;
    };
    if math.is_simplified {
        cx.lose(&doc_math::SIMPLIFIED, node.place());
    }
    Some(math.value)
}
