//! Finds formulas: MathML, and TeX that a page leaves to MathJax or KaTeX.

use doc_math::Element;
use doc_model::{Formula, Kind};

use crate::convert::{Attributes, Converter, Host};
use crate::parse::{Data, Dom, Id};

/// The classes around a formula that is there twice, as MathML and as a drawing: KaTeX's and
/// Wikipedia's.
const TWOFOLD: [&str; 2] = ["katex", "mwe-math-element"];
/// Those around TeX: pandoc's and Sphinx's, MkDocs', and GitHub's.
const TEX: [&str; 4] = ["math", "arithmatex", "js-inline-math", "js-display-math"];
/// Such a wrapper has its MathML among its first nodes.
const MAX_BEFORE_MATHML: usize = 8;

/// Adds the formula that an element is, and says whether it is one. `slot` gives the text that a
/// slot stands for.
pub fn convert(
    converter: &mut Converter<impl Host>,
    dom: &Dom,
    id: Id,
    slot: &dyn Fn(u32) -> String,
) -> bool {
    let source = Source { dom, slot };
    let Some(Found { tex, is_display }) = source.formula(id).filter(|_| converter.is_shown())
    else {
        return false;
    };
    converter.anchor(dom.attribute(id, "id").unwrap_or_default());
    if !tex.is_empty() {
        converter.add(Kind::Formula(Formula::new(&tex, is_display)));
    }
    true
}

struct Found {
    tex: String,
    /// It is set on a line of its own.
    is_display: bool,
}

struct Source<'a> {
    dom: &'a Dom,
    slot: &'a dyn Fn(u32) -> String,
}

impl Source<'_> {
    /// The formula that an element is, if it is one.
    fn formula(&self, id: Id) -> Option<Found> {
        let dom = self.dom;
        let has_class = |classes: &[&str]| {
            let own = dom.attribute(id, "class").unwrap_or_default();
            own.split_ascii_whitespace().any(|class| classes.contains(&class))
        };
        match dom.name(id) {
            "math" => Some(self.mathml(id)),
            "script" => {
                let mode = dom.attribute(id, "type")?.strip_prefix("math/tex")?;
                let tex = self.text(id)?.trim_ascii().to_owned();
                Some(Found { tex, is_display: mode.contains("display") })
            }
            "span" | "div" if has_class(&TWOFOLD) => {
                let mut first = dom.descendants(id).take(MAX_BEFORE_MATHML);
                first.find(|&inner| dom.name(inner) == "math").map(|math| self.mathml(math))
            }
            "span" | "div" | "math-renderer" if has_class(&TEX) => {
                let text = self.text(id)?;
                let pairs = [
                    ("\\[", "\\]", true),
                    ("$$", "$$", true),
                    ("\\(", "\\)", false),
                    ("$", "$", false),
                ];
                pairs.into_iter().find_map(|(start, end, is_display)| {
                    let tex = text.trim_ascii().strip_prefix(start)?.strip_suffix(end)?;
                    Some(Found { tex: tex.trim_ascii().to_owned(), is_display })
                })
            }
            _ => None,
        }
    }

    /// The text of an element that holds nothing else.
    fn text(&self, id: Id) -> Option<String> {
        let text = |child: Id| match self.dom.data(child) {
            Data::Text(text) => Some(text.to_string()),
            _ => None,
        };
        self.dom.children(id).map(text).collect()
    }

    fn mathml(&self, math: Id) -> Found {
        let is_display = self.dom.attribute(math, "display") == Some("block");
        Found { tex: doc_math::from_mathml(&self.element(math, 1)), is_display }
    }

    fn element(&self, id: Id, depth: usize) -> Element {
        let dom = self.dom;
        match dom.data(id) {
            Data::Text(text) => return Element::of_text(text),
            Data::Slot(number) => return Element::of_text(&(self.slot)(*number)),
            _ => {}
        }
        let children = if depth < Element::MAX_DEPTH {
            dom.children(id).map(|child| self.element(child, depth + 1)).collect()
        } else {
            // What is too deep keeps only its text.
            let leaves = dom.descendants(id).filter(|&inner| dom.first_child(inner).is_none());
            leaves.map(|leaf| self.element(leaf, depth)).collect()
        };
        let mut element = Element::new(dom.name(id), children);
        let attributes = dom.attributes(id);
        let pair = |name: &str| (name.to_owned(), attributes.text(name).to_owned());
        element.attributes = attributes.names().map(pair).collect();
        element
    }
}
