//! Equations. Their groups have the names of Office Math's elements with an `m` before them, and a
//! property's value is the text of its group.

use doc_math::Element;
use doc_model::Result;

use crate::draft::Content;
use crate::faults;
use crate::groups::{Ending, Group};
use crate::parser::{Parser, Sink};

/// The values that a run's `\mscr` and `\msty` count.
const ALPHABETS: [&str; 6] =
    ["roman", "script", "fraktur", "double-struck", "sans-serif", "monospace"];
const STYLES: [&str; 4] = ["p", "b", "i", "bi"];
const RUN_PROPERTIES: [&str; 4] = ["scr", "sty", "nor", "lit"];

/// The equation that is being read.
#[derive(Default)]
pub struct Equation {
    /// Its open elements, outermost first.
    open: Vec<Element>,
    size: usize,
    /// It has been read, so its picture for old programs is not needed.
    pub is_read: bool,
}

impl Equation {
    fn add_run_property(&mut self, property: Element) {
        let Some(run) = self.open.last_mut().filter(|element| element.name == "r") else { return };
        if run.child("rPr").is_none() {
            run.children.insert(0, Element::new("rPr", Vec::new()));
        }
        let properties = &mut run.children[0].children;
        properties.retain(|known| known.name != property.name);
        properties.push(property);
    }
}

impl Parser<'_> {
    /// Follows the word of Office Math that the lexer has just passed.
    pub fn math_word(&mut self, number: Option<i32>) -> Result<()> {
        let passed = &self.lexer.bytes[..self.lexer.at];
        let start = passed.iter().rposition(|&byte| byte == b'\\').unwrap_or(0);
        let letters = passed[start + 2..].iter().take_while(|byte| byte.is_ascii_alphabetic());
        let name: String = letters.map(|&byte| char::from(byte)).collect();
        let before = passed[..start].trim_ascii_end();
        let opens_group =
            before.strip_suffix(b"\\*").unwrap_or(before).trim_ascii_end().ends_with(b"{");

        if self.equation.open.is_empty() {
            if name.starts_with("oMath") && self.state.sink == Sink::Text {
                self.equation.size = 0;
                return self.open_element(&name);
            }
        } else if opens_group && number.is_none() {
            return self.open_element(&name);
        } else if RUN_PROPERTIES.contains(&name.as_str()) {
            let values: &[&str] = match name.as_str() {
                "scr" => &ALPHABETS,
                "sty" => &STYLES,
                _ => &["off", "on"],
            };
            let value = number.and_then(|number| values.get(number as usize)).unwrap_or(&"");
            self.equation.add_run_property(Element::property(&name, value));
        } else if let Some((parent, number)) = self.equation.open.last_mut().zip(number) {
            parent.children.push(Element::property(&name, &number.to_string()));
        }
        Ok(())
    }

    fn open_element(&mut self, name: &str) -> Result<()> {
        if self.equation.open.len() == Element::MAX_DEPTH {
            return Err(faults::too_many(
                "limit.depth",
                Element::MAX_DEPTH,
                "levels in an equation",
            )
            .into());
        }
        self.equation.size += 1;
        self.limits.check_nodes(self.equation.size)?;
        self.end_group()?;
        if !self.equation.open.is_empty() {
            self.add_math_text();
        }
        self.equation.open.push(Element::new(name, Vec::new()));
        self.state.ending = Ending::Of(Group::MathElement);
        self.gather(Sink::Gathered);
        Ok(())
    }

    /// Gives the innermost element the text that it has gathered so far.
    fn add_math_text(&mut self) {
        let text = self.take_gathered();
        if let Some(element) = self.equation.open.last_mut().filter(|_| !text.is_empty()) {
            let text = Element::of_text(&text);
            element.children.push(if element.name == "r" {
                Element::new("t", vec![text])
            } else {
                text
            });
        }
    }

    pub fn end_math_element(&mut self) {
        self.add_math_text();
        let Some(mut element) = self.equation.open.pop() else { return };
        if element.name == "r" && self.is_unwanted() {
            return;
        }
        let Some(parent) = self.equation.open.last_mut() else {
            return self.add_equation(&element);
        };
        let is_run_property = RUN_PROPERTIES.contains(&element.name.as_str());
        if is_run_property || parent.name.ends_with("Pr") && element.elements().next().is_none() {
            element = Element::property(&element.name, element.all_text().trim());
        }
        if is_run_property {
            self.equation.add_run_property(element);
        } else {
            parent.children.push(element);
        }
    }

    fn add_equation(&mut self, math: &Element) {
        self.equation.is_read = true;
        let tex = doc_math::from_office(math);
        if !tex.is_empty() {
            let tex = self.draft.add_text(&tex);
            self.add_in_outer_format(Content::Formula { tex, display: math.name == "oMathPara" });
        }
    }

    /// Adds what an `EQ` field draws, or else its instruction.
    pub fn add_equation_field(&mut self, instruction: &str) {
        match doc_math::from_eq_field(instruction) {
            Some(tex) if tex.is_empty() => {}
            Some(tex) => {
                let tex = self.draft.add_text(&tex);
                self.add(Content::Formula { tex, display: false });
            }
            None => {
                self.cx.lose(&faults::EQUATION_FIELD, self.place());
                self.put(instruction.replace(char::is_control, " ").trim().as_bytes());
            }
        }
    }
}
