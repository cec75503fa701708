//! Writes Typst's notation for formulas.
//!
//! Every sign of ASCII is escaped and every word is a string, so no text can become code.

use std::fmt::Write;

use doc_model::{Align, Formula};

use crate::Converted;
use crate::accents::{Accent, Shape};
use crate::letters::Font;
use crate::tree::{Enclosure, Fenced, Math, Scripts, Table};

/// A formula with its dollars, for Typst's markup.
///
/// ```
/// let typst = doc_math::to_typst(doc_model::Formula::new(r"\sqrt{\pi}", false)).unwrap();
/// assert_eq!(typst.value, "$sqrt(π)$");
/// ```
pub fn to_typst(formula: Formula<'_>) -> Option<Converted<String>> {
    let Converted { value, is_simplified } = crate::mathml::parse(formula)?;
    let body = match &value {
        Math::Table(table) if formula.display && table.has_equations() => lines(table).join(" \\ "),
        other => write(other),
    };
    // Spaces inside the dollars make a display.
    let value = if formula.display { format!("$ {body} $") } else { format!("${body}$") };
    Some(Converted { value, is_simplified })
}

fn write(math: &Math) -> String {
    match math {
        Math::Row(items) if items.is_empty() => "\"\"".to_owned(),
        Math::Row(items) => row(items),
        Math::Symbol { text, font: Font::Usual } => symbol(text),
        Math::Symbol { text, font } => styled(symbol(text), *font),
        Math::Function(name) => format!("op({})", string(name)),
        Math::Text { text, font } => styled(string(text), *font),
        Math::Space { ems } => format!("#h({ems:.2}em)"),
        Math::Fraction { numerator, denominator, has_bar } => {
            let above = write(numerator);
            let below = write(denominator);
            if *has_bar {
                format!("frac({above}, {below})")
            } else {
                format!("mat(delim: #none, {above} ; {below})")
            }
        }
        Math::Root { radicand, index: None } => format!("sqrt({})", write(radicand)),
        Math::Root { radicand, index: Some(index) } => {
            format!("root({}, {})", write(index), write(radicand))
        }
        Math::Scripts(scripts) => attach(scripts),
        Math::Accented { base, accent } => accented(&write(base), accent),
        Math::Fenced(fenced) => fence(fenced),
        Math::Table(table) => matrix(table),
        Math::Enclosed { body, enclosure } => {
            let body = write(body);
            match enclosure {
                Enclosure::Phantom => format!("#hide(${body}$)"),
                Enclosure::Box => {
                    format!("#box(stroke: 0.5pt, inset: (x: 3pt), outset: (y: 4pt), ${body}$)")
                }
                Enclosure::StrikeUp => format!("cancel({body})"),
                Enclosure::StrikeDown => format!("cancel({body}, inverted: #true)"),
                Enclosure::Cross => format!("cancel({body}, cross: #true)"),
            }
        }
    }
}

/// Typst shows the space beside a string or a bar, and TeX does not, so there an empty content
/// parts the items.
fn row(items: &[Math]) -> String {
    let shows_space = |item: &Math| {
        let base = if let Math::Scripts(scripts) = item { &scripts.base } else { item };
        match base {
            Math::Text { .. } => true,
            Math::Symbol { text, .. } => text.contains(['|', '‖']) || !is_one_token(text),
            _ => false,
        }
    };
    let mut out = String::new();
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            let is_tight = shows_space(item) || shows_space(&items[index - 1]);
            out.push_str(if is_tight { "#[];" } else { " " });
        }
        out.push_str(&write(item));
    }
    out
}

/// Whether Typst reads it as one character or one number.
fn is_one_token(text: &str) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    text.chars().count() == 1 || text.splitn(2, '.').all(is_digits)
}

fn symbol(text: &str) -> String {
    match text.parse::<char>() {
        Ok(c @ ('+' | '=')) => c.into(),
        // The signs of roots take an operand, unless they are escaped too.
        Ok(c) if c.is_ascii_punctuation() || "√∛∜⟨⟩⌈⌉⌊⌋⟦⟧".contains(c) => {
            format!("\\{c}")
        }
        _ if is_one_token(text) => text.to_owned(),
        _ => string(text),
    }
}

fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn styled(body: String, font: Font) -> String {
    let functions: &[&str] = match font {
        Font::Usual => &[],
        Font::Upright => &["upright"],
        Font::Italic => &["italic"],
        Font::Bold => &["upright", "bold"],
        Font::BoldItalic => &["italic", "bold"],
        Font::Script => &["cal"],
        Font::Fraktur => &["frak"],
        Font::DoubleStruck => &["bb"],
        Font::Sans => &["upright", "sans"],
        Font::Mono => &["mono"],
    };
    functions.iter().fold(body, |inner, name| format!("{name}({inner})"))
}

fn attach(scripts: &Scripts) -> String {
    let base = write(&scripts.base);
    let is_movable = scripts.base.takes_limits() && !matches!(scripts.base, Math::Accented { .. });
    let mut out = match (scripts.is_stacked, is_movable) {
        (true, true) => format!("attach(limits({base}, inline: #false)"),
        (true, false) => format!("attach(limits({base})"),
        (false, _) => format!("attach({base}"),
    };
    let names = if scripts.is_stacked { ["b", "t"] } else { ["br", "tr"] };
    for (name, script) in names.into_iter().zip([&scripts.lower, &scripts.upper]) {
        if let Some(script) = script {
            _ = write!(out, ", {name}: {}", write(script));
        }
    }
    out + ")"
}

fn accented(base: &str, accent: &Accent) -> String {
    let mark = accent.mark();
    match accent.shape {
        Shape::Mark => format!("accent({base}, \"\\u{{{:x}}}\")", u32::from(mark)),
        Shape::Span if !accent.takes_label() => format!("attach(limits({base}), b: {mark})"),
        // Typst has TeX's names for lines and braces.
        Shape::Line | Shape::Span => format!("{}({base})", accent.wide),
    }
}

fn fence(fenced: &Fenced) -> String {
    let side =
        |sign: Option<char>| sign.map_or("\"\"".to_owned(), |sign| symbol(&sign.to_string()));
    let parts: Vec<String> = fenced.parts.iter().map(write).collect();
    let body = parts.join(&format!(" mid({}) ", side(Some(fenced.separator))));
    format!("lr({} {body} {})", side(fenced.open), side(fenced.close))
}

/// The rows of equations, with a mark at each place that is aligned.
fn lines(table: &Table) -> Vec<String> {
    let line = |cells: &Vec<Math>| cells.iter().map(write).collect::<Vec<_>>().join(" & ");
    table.rows.iter().map(line).collect()
}

fn matrix(table: &Table) -> String {
    if table.has_equations() {
        return format!("mat(delim: #none, {})", lines(table).join(" ; "));
    }
    // A matrix has one alignment, so a cell that has another marks the side that it keeps to.
    let cell = |(math, align): (&Math, &Align)| match align {
        Align::Left => format!("& {}", write(math)),
        Align::Right => format!("{} &", write(math)),
        _ => write(math),
    };
    let row = |cells: &Vec<Math>| {
        cells.iter().zip(&table.aligns).map(cell).collect::<Vec<_>>().join(" , ")
    };
    let rows: Vec<String> = table.rows.iter().map(row).collect();
    format!("mat(delim: #none, column-gap: #1em, {})", rows.join(" ; "))
}
