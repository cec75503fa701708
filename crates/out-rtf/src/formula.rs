//! Writes formulas as Word's own equations, whose groups have the names of Office Math.

use doc_math::Element;
use doc_model::{Formula, Node};

use crate::blocks::Body;
use crate::words::Rtf;

/// The values that a run's `\mscr` and `\msty` count.
const ALPHABETS: [&str; 6] =
    ["roman", "script", "fraktur", "double-struck", "sans-serif", "monospace"];
const STYLES: [&str; 4] = ["p", "b", "i", "bi"];

impl Body<'_, '_> {
    pub fn formula(&mut self, node: Node<'_>, formula: Formula<'_>) {
        let Some(math) = doc_office::equation(node, formula, self.cx) else {
            self.out.text(&doc_math::source(formula));
            return;
        };
        let [start, end] = if formula.display { ["{\\*\\moMathPara", "}"] } else { ["", ""] };
        self.out.extend(["{\\mmath", start, "{\\*\\moMath"]);
        for child in math.elements() {
            push_element(&mut self.out, child);
        }
        self.out.extend(["}", end]);
        // A program that knows no equations shows this group.
        self.out.group("\\mmathPict", &doc_math::source(formula));
        self.out.push('}');
    }
}

fn push_element(out: &mut String, element: &Element) {
    out.extend(["{\\m", &element.name]);
    if let Some(value) = element.attribute("val") {
        out.push(' ');
        out.text(value);
    } else if element.name == "r" {
        push_run(out, element);
    } else {
        for child in element.elements() {
            push_element(out, child);
        }
    }
    out.push('}');
}

fn push_run(out: &mut String, run: &Element) {
    for property in run.child("rPr").into_iter().flat_map(Element::elements) {
        out.extend(["\\m", &property.name]);
        let values: &[&str] = if property.name == "scr" { &ALPHABETS } else { &STYLES };
        if let Some(number) =
            values.iter().position(|&value| Some(value) == property.attribute("val"))
        {
            out.word("", number as u32);
        }
    }
    out.push(' ');
    out.text(&run.all_text());
}
