//! Writes formulas as Word's own equations.

use doc_math::Element;
use doc_model::{Family, Formula, Node};

use crate::blocks::Body;
use crate::looks::push_font;
use crate::xml::Xml;

impl Body<'_, '_> {
    /// Writes a formula, and says whether it was understood.
    pub fn equation(&mut self, node: Node<'_>, formula: Formula<'_>) -> bool {
        let Some(math) = doc_office::equation(node, formula, self.cx) else { return false };
        let around: &[&str] = if formula.display { &["m:oMathPara"] } else { &[] };
        self.part.xml.nest(around, |xml| push_element(xml, &math));
        true
    }
}

fn push_element(xml: &mut Xml, element: &Element) {
    let name = format!("m:{}", element.name);
    match element.attribute("val") {
        Some(value) => xml.empty(&name, &[("m:val", value)]),
        None if element.name == "t" => xml.text(&name, &element.all_text()),
        None => xml.nest(&[&name], |xml| {
            for child in element.elements() {
                // The schema gives a run of normal text no alphabet or style of its own.
                let is_normal = element.child("nor").is_some();
                if !is_normal || child.name == "nor" {
                    push_element(xml, child);
                }
                if child.child("nor").is_some() {
                    push_text_style(xml, child);
                }
            }
        }),
    }
}

/// Says the style in a formula's run `properties` as that of any other text.
fn push_text_style(xml: &mut Xml, properties: &Element) {
    let style =
        properties.child("sty").and_then(|style| style.attribute("val")).unwrap_or_default();
    let mut switches = Xml::default();
    match properties.child("scr").and_then(|alphabet| alphabet.attribute("val")) {
        Some("monospace") => push_font(&mut switches, "Courier New", Family::Mono),
        Some("sans-serif") => push_font(&mut switches, "Arial", Family::Sans),
        _ => {}
    }
    switches.switch("w:b", style.contains('b').then_some(true));
    switches.switch("w:i", style.contains('i').then_some(true));
    xml.wrap("w:rPr", switches);
}
