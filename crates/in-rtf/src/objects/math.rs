//! Equations. Their groups have the names of Office Math's elements with an `m` before them, and a
//! property's value is the text of its group.

use doc_math::Element;
use doc_model::{Limits, Result};

use crate::faults;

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
    element_count: usize,
    /// It has been read, so its picture for old programs is not needed.
    is_read: bool,
}

impl Equation {
    /// Handles `\mmath`, the group around an equation and its picture.
    pub fn start(&mut self) {
        self.is_read = false;
    }

    pub fn is_read(&self) -> bool {
        self.is_read
    }

    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn is_in_run(&self) -> bool {
        self.open.last().is_some_and(|element| element.name == "r")
    }

    /// Checks that one more element is within the limits.
    pub fn count_element(&mut self, limits: &Limits) -> Result<()> {
        if self.open.len() == Element::MAX_DEPTH {
            let what = "levels in an equation";
            return Err(faults::too_many("limit.depth", Element::MAX_DEPTH, what).into());
        }
        self.element_count = if self.is_open() { self.element_count + 1 } else { 1 };
        limits.check_nodes(self.element_count)
    }

    pub fn open_element(&mut self, name: &str) {
        self.open.push(Element::new(name, Vec::new()));
    }

    /// Gives text to the innermost element.
    pub fn add_text(&mut self, text: &str) {
        let Some(element) = self.open.last_mut().filter(|_| !text.is_empty()) else { return };
        let mut child = Element::of_text(text);
        if element.name == "r" {
            child = Element::new("t", vec![child]);
        }
        element.children.push(child);
    }

    /// Adds a property that is written as a word with a number, and not as a group.
    pub fn add_property(&mut self, name: &str, number: Option<i32>) {
        if RUN_PROPERTIES.contains(&name) {
            let values: &[&str] = match name {
                "scr" => &ALPHABETS,
                "sty" => &STYLES,
                _ => &["off", "on"],
            };
            let value = number.and_then(|number| values.get(number as usize)).unwrap_or(&"");
            self.add_run_property(Element::property(name, value));
        } else if let Some((parent, number)) = self.open.last_mut().zip(number) {
            parent.children.push(Element::property(name, &number.to_string()));
        }
    }

    pub fn discard_element(&mut self) {
        self.open.pop();
    }

    /// Ends the innermost element. If that is the outermost too, gives the whole equation.
    pub fn close_element(&mut self) -> Option<Element> {
        let mut element = self.open.pop()?;
        let Some(parent) = self.open.last_mut() else {
            self.is_read = true;
            return Some(element);
        };
        let is_run_property = RUN_PROPERTIES.contains(&element.name.as_str());
        if is_run_property || parent.name.ends_with("Pr") && element.elements().next().is_none() {
            element = Element::property(&element.name, element.all_text().trim());
        }
        if is_run_property {
            self.add_run_property(element);
        } else {
            parent.children.push(element);
        }
        None
    }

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
