//! Reads presentation MathML. An element that is not known counts as what it holds.

use doc_model::Align;
use unicode_normalization::UnicodeNormalization;

use super::respell::BOX_STYLE;
use crate::accents::Accent;
use crate::letters::{self, Font};
use crate::tex::symbols;
use crate::tree::{Enclosure, Fenced, Math, Table};
use crate::{Converted, Element};

const OPENING: &str = "([{⟨〈⌈⌊⟦⟮";
const CLOSING: &str = ")]}⟩〉⌉⌋⟧⟯";
/// Delimiters that may stand on either side.
const BARS: &str = "|‖∣∥";
/// Stands where `\left.` or `\right.` has no delimiter.
const NO_DELIMITER: char = '\u{2063}';

pub fn read(math: &Element) -> Converted<Math> {
    Converted { value: row(math), is_simplified: has_colours_or_rules(math) }
}

fn has_colours_or_rules(element: &Element) -> bool {
    let style = element.attribute("style").unwrap_or_default();
    style.contains("color:")
        || style.contains("border-")
        || element.elements().any(has_colours_or_rules)
}

fn node(element: &Element) -> Math {
    let part = |index: usize| element.elements().nth(index).map_or(Math::EMPTY, node);
    match element.name.as_str() {
        "mi" | "mn" | "mo" => token(element),
        "mtext" => text(element, ""),
        "ms" => text(element, "\""),
        "mspace" => space(element),
        "mfrac" => {
            let thickness = element.attribute("linethickness").and_then(ems);
            Math::fraction(part(0), part(1), thickness != Some(0.0))
        }
        "msqrt" => Math::root(row(element), Math::EMPTY),
        "mroot" => Math::root(part(0), part(1)),
        "msub" => Math::scripts(part(0), part(1), Math::EMPTY, false),
        "msup" => Math::scripts(part(0), Math::EMPTY, part(1), false),
        "msubsup" => Math::scripts(part(0), part(1), part(2), false),
        "munder" => stacked(element, part(0), part(1), true),
        "mover" => stacked(element, part(0), part(1), false),
        "munderover" => Math::scripts(part(0), part(1), part(2), true),
        "mmultiscripts" => multiscripts(element),
        "mtable" => table(element),
        "mfenced" => listed(element),
        "mphantom" => row(element).enclosed(Enclosure::Phantom),
        // It only adds height, as `\vphantom` does.
        "mpadded"
            if element.attribute("width") == Some("0") && element.child("mphantom").is_some() =>
        {
            Math::EMPTY
        }
        "mrow" if element.attribute("style") == Some(BOX_STYLE) => {
            row(element).enclosed(Enclosure::Box)
        }
        "menclose" => enclosed(element),
        "semantics" | "maction" => part(0),
        "annotation" | "annotation-xml" => Math::EMPTY,
        _ if element.elements().next().is_none() => Math::typed(&element.all_text(), Font::Usual),
        _ => row(element),
    }
}

fn row(element: &Element) -> Math {
    let children: Vec<&Element> = element.elements().collect();
    // The spaces around an arrow with a label are those that any relation has.
    if let [before, arrow, after] = children[..]
        && [before, after].iter().all(|space| space.name == "mspace")
        && arrow.child("mo").is_some()
        && arrow.elements().any(|label| label.child("mspace").is_some())
    {
        return node(arrow);
    }
    match fenced(&children) {
        Some(fenced) => Math::Fenced(fenced),
        None => sequence(&children),
    }
}

/// Joins the three dots of `\ldots`, and makes a pair of enlarged delimiters such as `\bigl(` and `\bigr)` a fence.
fn sequence(elements: &[&Element]) -> Math {
    /// Each pair nests the tree deeper.
    const MAX_OPEN: usize = 8;
    let mut items: Vec<Math> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    for element in elements {
        let item = node(element);
        let enlarged = item.only_char().filter(|_| element.attribute("minsize").is_some());
        if enlarged.is_some_and(|c| CLOSING.contains(c))
            && let Some(start) = open.pop()
        {
            let body = Math::row(items.split_off(start + 1));
            items[start] = Math::fenced(items[start].only_char(), body, enlarged);
            continue;
        }
        if enlarged.is_some_and(|c| OPENING.contains(c)) && open.len() < MAX_OPEN {
            open.push(items.len());
        }
        items.push(item);
        if let [.., a, b, c] = &items[..]
            && element.attribute("lspace").is_some()
            && [a, b, c].iter().all(|item| item.only_char() == Some('.'))
        {
            items.truncate(items.len() - 3);
            items.push(Math::symbol("…"));
        }
    }
    Math::row(items)
}

/// The character of a delimiter that grows with its row.
fn delimiter(element: &Element) -> Option<char> {
    let is_free =
        element.attribute("stretchy") != Some("false") && element.attribute("minsize").is_none();
    let c: char =
        (element.name == "mo" && is_free).then(|| element.all_text().trim().parse().ok())??;
    let is_known = [OPENING, CLOSING, BARS].iter().any(|set| set.contains(c)) || c == NO_DELIMITER;
    (is_known || element.attribute("fence") == Some("true")).then_some(c)
}

fn fenced(children: &[&Element]) -> Option<Fenced> {
    let (first, rest) = children.split_first()?;
    let open = delimiter(first)?;
    let (close, inside) = match rest.split_last()? {
        (last, []) if last.name == "mtable" => (NO_DELIMITER, rest),
        (last, inside) => (delimiter(last)?, inside),
    };
    // In `(a)(b)` the first and the last are no pair.
    let mut inner = inside.iter().filter_map(|element| delimiter(element));
    if inner.any(|c| !BARS.contains(c) && c != NO_DELIMITER || c == open) {
        return None;
    }
    let is_separator = |element: &&Element| {
        element.attribute("stretchy") == Some("true")
            && delimiter(element).is_some_and(|c| BARS.contains(c))
    };
    let shown = |c: char| (c != NO_DELIMITER).then_some(c);
    Some(Fenced {
        open: shown(open),
        close: shown(close),
        separator: inside.iter().copied().find(is_separator).and_then(delimiter).unwrap_or('|'),
        parts: inside.split(is_separator).map(sequence).collect(),
    })
}

/// Reads `mfenced`.
fn listed(element: &Element) -> Math {
    let first = |name: &str, default: &str| {
        element.attribute(name).unwrap_or(default).trim().chars().next()
    };
    let open = first("open", "(");
    let close = first("close", ")");
    match first("separators", ",") {
        Some(separator) => Math::Fenced(Fenced {
            open,
            close,
            separator,
            parts: element.elements().map(node).collect(),
        }),
        None => Math::fenced(open, Math::row(element.elements().map(node)), close),
    }
}

fn token(element: &Element) -> Math {
    let text = element.all_text();
    let text = text.trim_ascii();
    let is_name = text.starts_with(|c: char| c.is_ascii_alphabetic());
    if is_name && (element.name == "mo" || symbols::is_function(text)) {
        return Math::Function(text.to_owned());
    }
    if element.name == "mn" && text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
        return if text.is_empty() { Math::EMPTY } else { Math::symbol(text) };
    }
    let is_word = text.chars().filter(|c| c.is_alphabetic()).count() > 1;
    Math::typed(text, variant(element).unwrap_or(if is_word { Font::Upright } else { Font::Usual }))
}

fn variant(element: &Element) -> Option<Font> {
    Some(match element.attribute("mathvariant")? {
        "normal" => Font::Upright,
        "bold" => Font::Bold,
        "italic" => Font::Italic,
        "bold-italic" => Font::BoldItalic,
        "double-struck" => Font::DoubleStruck,
        "monospace" => Font::Mono,
        name if name.contains("script") => Font::Script,
        name if name.contains("fraktur") => Font::Fraktur,
        name if name.contains("sans-serif") => Font::Sans,
        _ => return None,
    })
}

fn text(element: &Element, quote: &str) -> Math {
    let words = element.all_text();
    let words = format!("{quote}{}{quote}", words.trim_ascii());
    if words.trim().is_empty() {
        return Math::typed(&words, Font::Usual);
    }
    let styled = element.elements().next().and_then(|inner| match inner.name.as_str() {
        "b" => Some(Font::Bold),
        "i" | "em" => Some(Font::Italic),
        "code" => Some(Font::Mono),
        _ => inner.attribute("class")?.contains("sans-serif").then_some(Font::Sans),
    });
    let text =
        words.replace(char::is_whitespace, " ").replace(letters::is_invisible, "").nfc().collect();
    Math::Text { text, font: styled.or(variant(element)).unwrap_or(Font::Usual) }
}

fn space(element: &Element) -> Math {
    let margin = || element.attribute("style")?.strip_prefix("margin-left:")?.strip_suffix(';');
    match element.attribute("width").or_else(margin).and_then(ems) {
        Some(ems) if ems != 0.0 => Math::Space { ems },
        _ => Math::EMPTY,
    }
}

fn ems(length: &str) -> Option<f32> {
    let number = length.trim().trim_end_matches(char::is_alphabetic);
    let unit = match &length.trim()[number.len()..] {
        "" | "em" | "rem" => 1.0,
        "ex" => 0.43,
        "pt" => 0.1,
        "px" => 0.075,
        _ => return None,
    };
    Some(number.parse::<f32>().ok()? * unit).filter(|ems| ems.is_finite())
}

fn stacked(element: &Element, base: Math, script: Math, is_under: bool) -> Math {
    // `\overset{\to}{x}` marks its arrow as one that keeps its size.
    let is_arrow_script = element.attributes.is_empty()
        && element
            .elements()
            .nth(1)
            .is_some_and(|mark| mark.attribute("stretchy") == Some("false"));
    let accent = script.only_char().and_then(|mark| Accent::of(mark, is_under));
    match (accent.filter(|_| !is_arrow_script), script) {
        (Some(accent), _) => Math::Accented { base: base.into(), accent },
        // It only widens the label of an arrow, as the spaces around that do.
        (None, Math::Space { .. }) => Math::row(
            base.items().iter().filter(|item| !matches!(item, Math::Space { .. })).cloned(),
        ),
        (None, script) if is_under => Math::scripts(base, script, Math::EMPTY, true),
        (None, script) => Math::scripts(base, Math::EMPTY, script, true),
    }
}

/// Each further pair of scripts stands on an empty base, as in TeX.
fn multiscripts(element: &Element) -> Math {
    let children: Vec<&Element> = element.elements().collect();
    let Some((base, scripts)) = children.split_first() else { return Math::EMPTY };
    let mut sides = scripts.split(|script| script.name == "mprescripts");
    let after = sides.next().unwrap_or_default();
    let before = sides.next().unwrap_or_default();
    let attach = |base: Math, pair: &[&Element]| {
        let script = |index: usize| pair.get(index).map_or(Math::EMPTY, |script| node(script));
        Math::scripts(base, script(0), script(1), false)
    };
    let alone = |pair| attach(Math::EMPTY, pair);
    let mut items: Vec<Math> = before.chunks(2).map(alone).collect();
    items.push(attach(node(base), after));
    items.extend(after.chunks(2).skip(1).map(alone));
    Math::row(items)
}

fn table(table: &Element) -> Math {
    let rows = table.elements().map(|row| row.elements().map(node).collect()).collect();
    let mut widest: Vec<&Element> = Vec::new();
    for row in table.elements() {
        widest.extend(row.elements().skip(widest.len()));
    }
    let by_column: Vec<&str> =
        table.attribute("columnalign").unwrap_or_default().split(' ').collect();
    Math::Table(Table::new(rows, |column| {
        let cell = widest[column];
        let styled = || cell.attribute("style")?.split("text-align:").nth(1);
        let own = cell.attribute("columnalign").or_else(styled);
        match own.unwrap_or(by_column[column.min(by_column.len() - 1)]).trim_start() {
            side if side.starts_with("left") => Align::Left,
            side if side.starts_with("right") => Align::Right,
            _ => Align::Center,
        }
    }))
}

fn enclosed(element: &Element) -> Math {
    let has =
        |name: &str| symbols::is_listed(element.attribute("notation").unwrap_or_default(), name);
    let body = row(element);
    match (has("updiagonalstrike"), has("downdiagonalstrike")) {
        (true, true) => body.enclosed(Enclosure::Cross),
        (true, false) => body.enclosed(Enclosure::StrikeUp),
        (false, true) => body.enclosed(Enclosure::StrikeDown),
        _ if has("radical") => Math::root(body, Math::EMPTY),
        _ if has("top") => Math::Accented { base: body.into(), accent: &crate::accents::OVERLINE },
        _ if has("bottom") => {
            Math::Accented { base: body.into(), accent: &crate::accents::UNDERLINE }
        }
        _ if has("horizontalstrike") => body.enclosed(Enclosure::StrikeUp),
        _ => body.enclosed(Enclosure::Box),
    }
}
