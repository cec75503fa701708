//! Writes Office Math.
//!
//! Word draws a dotted box in an empty argument, so each holds at least a space of no width.

use doc_model::Align;

use super::{ALPHABETS, STYLES, brackets};
use crate::Element;
use crate::accents::{Accent, Shape};
use crate::letters::{self, Font};
use crate::tree::{Enclosure, Fenced, Math, Scripts, Table};

const NOTHING: &str = "\u{200b}";
/// The signs that LibreOffice takes for operators with two operands, and with one.
const INFIX: &str = "=<>≤≥≠≈≡∼∈∉⊂⊃⊆⊇*∗×⋅/∘∧∨∩∪";
const PREFIX: &str = "+-−±∓¬";
/// Each operator holds the next, and so nests the result deeper.
const MAX_OPERATORS_IN_A_ROW: usize = 8;

pub struct Writer {
    pub is_display: bool,
}

impl Writer {
    pub fn argument(&self, name: &str, math: &Math) -> Element {
        // LibreOffice shows an error for an operator without an operand, as in `x^*`. An empty
        // text is one, and other programs pass over it.
        let operand = |item: Option<&Math>, signs: &str| {
            let is_needed = item.and_then(Math::only_char).is_some_and(|c| signs.contains(c));
            is_needed.then(|| run("", vec![Element::new("nor", Vec::new())]))
        };
        let before = operand(math.items().first(), INFIX);
        let after = operand(math.items().last(), INFIX).or(operand(math.items().last(), PREFIX));
        filled(name, before.into_iter().chain(self.row(math.items())).chain(after).collect())
    }

    fn row(&self, items: &[Math]) -> Vec<Element> {
        let paired = brackets::paired(items);
        let mut items = &paired[..];
        let mut elements = Vec::new();
        while let Some(element) = self.take(&mut items, 0) {
            elements.push(element);
        }
        elements
    }

    /// Takes the first of `items`, and after a large operator also its operand.
    fn take(&self, items: &mut &[Math], depth: usize) -> Option<Element> {
        let first = items.split_off_first()?;
        let (base, scripts) = match first {
            Math::Scripts(scripts) => (&scripts.base, Some(&**scripts)),
            other => (other, None),
        };
        if let Some(Scripts { base, lower: Some(lower), upper: Some(upper), .. }) = scripts
            && *base == Math::EMPTY
            && let Some(next) = items.split_off_first()
        {
            let parts = vec![
                self.argument("sub", lower),
                self.argument("sup", upper),
                self.argument("e", next),
            ];
            return Some(Element::new("sPre", parts));
        }
        // LibreOffice shows an error for any other operator.
        if !matches!(base.only_char(), Some('∏'..='∑' | '∫'..='∰')) {
            return Some(self.element(first));
        }
        let operand = (depth < MAX_OPERATORS_IN_A_ROW).then(|| self.take(items, depth + 1));
        Some(self.operator(base, scripts, operand.flatten()))
    }

    fn element(&self, math: &Math) -> Element {
        match math {
            Math::Row(_) => Element::new("box", vec![self.argument("e", math)]),
            Math::Symbol { text, font } => symbol(text, *font),
            Math::Function(name) => run(name, font_properties(Font::Upright)),
            Math::Text { text, font } => {
                let mut properties = vec![Element::new("nor", Vec::new())];
                properties.extend(font_properties(*font));
                run(text, properties)
            }
            Math::Space { ems } if *ems <= 0.0 => run(NOTHING, Vec::new()),
            Math::Space { ems } => run(&letters::spaces(*ems), Vec::new()),
            Math::Fraction { numerator, denominator, has_bar } => {
                let parts = [self.argument("num", numerator), self.argument("den", denominator)];
                object("f", &[("type", if *has_bar { "bar" } else { "noBar" })], parts)
            }
            Math::Root { radicand, index } => {
                let hidden = [("degHide", switch(index.is_none()))];
                object(
                    "rad",
                    &hidden,
                    [self.optional("deg", index.as_deref()), self.argument("e", radicand)],
                )
            }
            Math::Scripts(scripts) => self.scripts(scripts),
            Math::Accented { base, accent } => accented(self.argument("e", base), accent),
            Math::Fenced(fenced) => self.fenced(fenced),
            Math::Table(table) if table.has_equations() => self.equations(table),
            Math::Table(table) => self.matrix(table),
            Math::Enclosed { body, enclosure } => enclosed(self.argument("e", body), *enclosure),
        }
    }

    /// An argument that is hidden if it is empty.
    fn optional(&self, name: &str, math: Option<&Math>) -> Element {
        Element::new(name, self.row(math.map_or(&[], Math::items)))
    }

    fn operator(
        &self,
        sign: &Math,
        scripts: Option<&Scripts>,
        operand: Option<Element>,
    ) -> Element {
        let lower = scripts.and_then(|scripts| scripts.lower.as_ref());
        let upper = scripts.and_then(|scripts| scripts.upper.as_ref());
        let is_stacked = scripts.map_or(sign.takes_limits(), |scripts| scripts.is_stacked);
        let properties = [
            ("chr", &*String::from_iter(sign.only_char())),
            ("limLoc", if is_stacked { "undOvr" } else { "subSup" }),
            ("subHide", switch(lower.is_none())),
            ("supHide", switch(upper.is_none())),
        ];
        let operand = filled("e", operand.into_iter().collect());
        object(
            "nary",
            &properties,
            [self.optional("sub", lower), self.optional("sup", upper), operand],
        )
    }

    fn scripts(&self, scripts: &Scripts) -> Element {
        // Within a line, the limits of `max` move to its side. LibreOffice refuses them beside `lim`.
        let is_limit = matches!(&scripts.base, Math::Function(name) if name.starts_with("lim"));
        let moves = !self.is_display && matches!(scripts.base, Math::Function(_)) && !is_limit;
        if scripts.is_stacked && !moves {
            let mut elements = self.row(scripts.base.items());
            for (name, script) in [("limUpp", &scripts.upper), ("limLow", &scripts.lower)] {
                if let Some(script) = script {
                    let parts = vec![filled("e", elements), self.argument("lim", script)];
                    elements = vec![Element::new(name, parts)];
                }
            }
            return elements.pop().unwrap_or_default();
        }
        let name = match (&scripts.lower, &scripts.upper) {
            (Some(_), Some(_)) => "sSubSup",
            (Some(_), None) => "sSub",
            (None, _) => "sSup",
        };
        let mut parts = vec![self.argument("e", &scripts.base)];
        parts.extend(scripts.lower.iter().map(|lower| self.argument("sub", lower)));
        parts.extend(scripts.upper.iter().map(|upper| self.argument("sup", upper)));
        Element::new(name, parts)
    }

    fn fenced(&self, fenced: &Fenced) -> Element {
        let properties = [
            ("begChr", &*String::from_iter(fenced.open)),
            ("sepChr", &*fenced.separator.to_string()),
            ("endChr", &*String::from_iter(fenced.close)),
        ];
        object("d", &properties, fenced.parts.iter().map(|part| self.argument("e", part)))
    }

    /// In an array of equations, an ampersand marks each place that is aligned.
    fn equations(&self, table: &Table) -> Element {
        let line = |cells: &Vec<Math>| {
            let cells: Vec<_> = cells.iter().map(|cell| self.row(cell.items())).collect();
            filled("e", cells.join(&run("&", Vec::new())))
        };
        Element::new("eqArr", table.rows.iter().map(line).collect())
    }

    fn matrix(&self, table: &Table) -> Element {
        let column = |align: &Align| {
            let side = match align {
                Align::Left => "left",
                Align::Right => "right",
                _ => "center",
            };
            object("mc", &[("count", "1"), ("mcJc", side)], [])
        };
        let columns = Element::new("mcs", table.aligns.iter().map(column).collect());
        let mut children =
            vec![Element::new("mPr", vec![Element::property("plcHide", "on"), columns])];
        for row in &table.rows {
            // Word needs every row to be whole.
            let cells = (0..table.aligns.len()).map(|column| match row.get(column) {
                Some(cell) if *cell != Math::EMPTY => self.argument("e", cell),
                _ => Element::new("e", Vec::new()),
            });
            children.push(Element::new("mr", cells.collect()));
        }
        Element::new("m", children)
    }
}

fn switch(is_on: bool) -> &'static str {
    if is_on { "on" } else { "off" }
}

fn filled(name: &str, mut children: Vec<Element>) -> Element {
    if children.is_empty() {
        children.push(run(NOTHING, Vec::new()));
    }
    Element::new(name, children)
}

/// An element that starts with its properties, which must be in the order of the schema.
fn object(
    name: &str,
    properties: &[(&str, &str)],
    parts: impl IntoIterator<Item = Element>,
) -> Element {
    let properties = properties.iter().map(|(name, value)| Element::property(name, value));
    let mut children = vec![Element::new(&format!("{name}Pr"), properties.collect())];
    children.extend(parts);
    Element::new(name, children)
}

fn run(text: &str, properties: Vec<Element>) -> Element {
    let properties = (!properties.is_empty()).then(|| Element::new("rPr", properties));
    let text = Element::new("t", vec![Element::of_text(text)]);
    Element::new("r", properties.into_iter().chain([text]).collect())
}

fn symbol(text: &str, font: Font) -> Element {
    // LibreOffice takes no alphabet from a run's properties, and Word takes it either way.
    if matches!(font, Font::Script | Font::Fraktur | Font::DoubleStruck)
        && let Some(styled) =
            text.chars().map(|c| letters::styled(c, font)).collect::<Option<String>>()
    {
        return run(&styled, font_properties(font));
    }
    let is_upright = |c: char| letters::is_upright(c) && !c.is_ascii_digit();
    let font =
        if font == Font::Usual && text.chars().all(is_upright) { Font::Upright } else { font };
    // Word keeps the asterisk as it is typed, and centres it.
    let text = if text == "∗" { "*" } else { text };
    // Unless it is literal, an ampersand aligns equations.
    let literal = (text == "&").then(|| Element::new("lit", Vec::new()));
    run(text, literal.into_iter().chain(font_properties(font)).collect())
}

fn font_properties(font: Font) -> Vec<Element> {
    let name_in = |table: &[(&'static str, Font)]| {
        table.iter().find(|(_, own)| *own == font).map(|&(name, _)| name)
    };
    match (name_in(&ALPHABETS), name_in(&STYLES)) {
        (Some(alphabet), _) => {
            vec![Element::property("scr", alphabet), Element::property("sty", "p")]
        }
        (None, Some(style)) => vec![Element::property("sty", style)],
        (None, None) => Vec::new(),
    }
}

fn accented(base: Element, accent: &Accent) -> Element {
    let mark = accent.mark().to_string();
    let [side, other] = if accent.is_under { ["bot", "top"] } else { ["top", "bot"] };
    match accent.shape {
        Shape::Mark => object("acc", &[("chr", &mark)], [base]),
        Shape::Line => object("bar", &[("pos", side)], [base]),
        Shape::Span => {
            object("groupChr", &[("chr", &mark), ("pos", side), ("vertJc", other)], [base])
        }
    }
}

fn enclosed(body: Element, enclosure: Enclosure) -> Element {
    let strokes: &[&str] = match enclosure {
        Enclosure::Phantom => return object("phant", &[("show", "off")], [body]),
        Enclosure::Box => return object("borderBox", &[], [body]),
        Enclosure::StrikeUp => &["strikeBLTR"],
        Enclosure::StrikeDown => &["strikeTLBR"],
        Enclosure::Cross => &["strikeBLTR", "strikeTLBR"],
    };
    let names = ["hideTop", "hideBot", "hideLeft", "hideRight"].iter().chain(strokes);
    object("borderBox", &names.map(|&name| (name, "1")).collect::<Vec<_>>(), [body])
}
