//! Reads Office Math. An element that is not known counts as what it holds.

use doc_model::Align;

use super::{ALPHABETS, STYLES};
use crate::Element;
use crate::accents::{Accent, OVERLINE, UNDERLINE};
use crate::letters::{self, Font};
use crate::tex::symbols;
use crate::tree::{Enclosure, Fenced, Math, Table};

pub fn read(math: &Element) -> Math {
    let lines: Vec<&Element> = math.elements().filter(|child| child.name == "oMath").collect();
    if lines.len() > 1 { equations(lines.into_iter()) } else { row(math) }
}

fn row(parent: &Element) -> Math {
    Math::row(parent.children.iter().map(node))
}

/// An object with its properties.
struct Object<'a> {
    element: &'a Element,
    properties: Option<&'a Element>,
}

impl<'a> Object<'a> {
    fn new(element: &'a Element) -> Self {
        Self { element, properties: element.child(&format!("{}Pr", element.name)) }
    }

    fn part(&self, name: &str) -> Math {
        self.element.child(name).map_or(Math::EMPTY, row)
    }

    fn parts(&self, name: &'a str) -> impl Iterator<Item = &'a Element> + use<'a> {
        self.element.elements().filter(move |child| child.name == name)
    }

    fn value(&self, name: &str) -> Option<&'a str> {
        Some(self.properties?.child(name)?.attribute("val").unwrap_or_default())
    }

    fn switch(&self, name: &str) -> Option<bool> {
        self.value(name).map(|value| !matches!(value, "0" | "off" | "false"))
    }

    fn is_on(&self, name: &str) -> bool {
        self.switch(name) == Some(true)
    }

    /// A character, which an empty value leaves out.
    fn sign(&self, name: &str, default: char) -> Option<char> {
        self.value(name).map_or(Some(default), |value| value.trim().chars().next())
    }
}

fn node(element: &Element) -> Math {
    let object = Object::new(element);
    let base = || object.part("e");
    match element.name.as_str() {
        "" => Math::typed(&element.text, Font::Usual),
        "r" => run(&object),
        "f" => match (object.value("type"), object.part("num"), object.part("den")) {
            (Some("lin" | "skw"), left, right) => {
                Math::row([whole(left), Math::symbol("/"), whole(right)])
            }
            (kind, above, below) => Math::fraction(above, below, kind != Some("noBar")),
        },
        "rad" if object.is_on("degHide") => Math::root(base(), Math::EMPTY),
        "rad" => Math::root(base(), object.part("deg")),
        "sSub" | "sSup" | "sSubSup" => {
            Math::scripts(base(), object.part("sub"), object.part("sup"), false)
        }
        "sPre" => Math::row([
            Math::scripts(Math::EMPTY, object.part("sub"), object.part("sup"), false),
            base(),
        ]),
        "limLow" => Math::scripts(base(), object.part("lim"), Math::EMPTY, true),
        "limUpp" => Math::scripts(base(), Math::EMPTY, object.part("lim"), true),
        "nary" => operator(&object),
        "func" => Math::row([as_function(object.part("fName")), base()]),
        "acc" => marked(base(), object.sign("chr", '\u{302}'), false),
        "groupChr" => marked(base(), object.sign("chr", '⏟'), object.value("pos") != Some("top")),
        "bar" => {
            let accent = if object.value("pos") == Some("top") { &OVERLINE } else { &UNDERLINE };
            Math::Accented { base: base().into(), accent }
        }
        "d" => Math::Fenced(Fenced {
            open: object.sign("begChr", '('),
            close: object.sign("endChr", ')'),
            separator: object.sign("sepChr", '|').unwrap_or(' '),
            parts: object.parts("e").map(row).collect(),
        }),
        "m" => matrix(&object),
        "eqArr" => equations(object.parts("e")),
        "phant" if object.switch("show") == Some(false) => base().enclosed(Enclosure::Phantom),
        "borderBox" => {
            base().enclosed(match (object.is_on("strikeBLTR"), object.is_on("strikeTLBR")) {
                (true, true) => Enclosure::Cross,
                (true, false) => Enclosure::StrikeUp,
                (false, true) => Enclosure::StrikeDown,
                (false, false) => Enclosure::Box,
            })
        }
        name if name.ends_with("Pr") => Math::EMPTY,
        _ => row(element),
    }
}

/// A part of a fraction on one line, which needs parentheses if it is a sum.
fn whole(math: Math) -> Math {
    let is_sign = |item: &Math| matches!(item.only_char(), Some('+' | '-' | '−' | '±'));
    if math.items().iter().skip(1).any(is_sign) {
        Math::fenced(Some('('), math, Some(')'))
    } else {
        math
    }
}

fn run(run: &Object<'_>) -> Math {
    let text: String = run.parts("t").map(Element::all_text).collect();
    let look_up = |table: &[(&str, Font)], name: &str| {
        table.iter().find(|(known, _)| Some(*known) == run.value(name)).map(|&(_, font)| font)
    };
    let font = look_up(&ALPHABETS, "scr").or(look_up(&STYLES, "sty")).unwrap_or(Font::Usual);
    if run.is_on("nor") && !text.trim().is_empty() || run.is_on("lit") && text == "&" {
        return Math::Text { text: text.replace(letters::is_invisible, ""), font };
    }
    if matches!(font, Font::Upright | Font::Usual)
        && symbols::is_function(&text.replace(char::is_whitespace, ""))
    {
        return Math::Function(text);
    }
    // Word keeps the spaces that are typed in a formula, and shows them.
    Math::typed(&text.replace(' ', "\u{2005}"), font)
}

fn as_function(name: Math) -> Math {
    match name {
        Math::Symbol { text, font: Font::Upright } => Math::Function(text),
        Math::Scripts(mut scripts) => {
            scripts.base = as_function(scripts.base);
            Math::Scripts(scripts)
        }
        other => other,
    }
}

fn operator(object: &Object<'_>) -> Math {
    let sign = Math::symbol(object.sign("chr", '∫').unwrap_or('∫'));
    let is_stacked = object.value("limLoc").map_or(sign.takes_limits(), |place| place == "undOvr");
    let limit =
        |name: &str, hider: &str| if object.is_on(hider) { Math::EMPTY } else { object.part(name) };
    let sign = Math::scripts(sign, limit("sub", "subHide"), limit("sup", "supHide"), is_stacked);
    Math::row([sign, object.part("e")])
}

fn marked(base: Math, mark: Option<char>, is_under: bool) -> Math {
    let Some(mark) = mark else { return base };
    match Accent::of(mark, is_under) {
        Some(accent) => Math::Accented { base: base.into(), accent },
        None if is_under => Math::scripts(base, Math::symbol(mark), Math::EMPTY, true),
        None => Math::scripts(base, Math::EMPTY, Math::symbol(mark), true),
    }
}

fn matrix(matrix: &Object<'_>) -> Math {
    let rows = matrix.parts("mr").map(|cells| Object::new(cells).parts("e").map(row).collect());
    let columns = matrix.properties.and_then(|properties| properties.child("mcs"));
    let mut aligns = columns.into_iter().flat_map(Element::elements).flat_map(|column| {
        let column = Object::new(column);
        let align = match column.value("mcJc") {
            Some("left") => Align::Left,
            Some("right") => Align::Right,
            _ => Align::Center,
        };
        let count = column.value("count").and_then(|count| count.parse().ok());
        std::iter::repeat_n(align, count.unwrap_or(1))
    });
    Math::Table(Table::new(rows.collect(), |_| aligns.next().unwrap_or(Align::Center)))
}

fn equations<'a>(lines: impl Iterator<Item = &'a Element>) -> Math {
    let cells = |line: &Element| -> Vec<Math> {
        let line = row(line);
        let cells = line.items().split(|item| item.only_char() == Some('&'));
        cells.map(|cell| Math::row(cell.iter().cloned())).collect()
    };
    let rows: Vec<Vec<Math>> = lines.map(cells).collect();
    let has_marks = rows.iter().any(|row| row.len() > 1);
    Math::Table(Table::new(rows, if has_marks { Table::equation_align } else { |_| Align::Center }))
}
