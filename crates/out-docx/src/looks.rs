//! Spells looks as the properties of runs and paragraphs.
//!
//! Word's schema fixes the order of properties, and Word refuses a file that has another.

use doc_model::{
    Align, BlockLook, Border, Color, Document, Family, FrameLook, Leader, Length, LineSpacing,
    LineStyle, Numbering, Script, Sides, TabAlign, TabStop, TextLook,
};
use doc_office::ListItem;

use crate::xml::{Xml, size, twips};

/// Adds the `w:rPr` for what `text` sets.
pub fn push_text(out: &mut Xml, document: &Document, style: Option<&str>, text: &TextLook) {
    push_run(out, document, style, text, false);
}

/// The same for a run that may be right-to-left.
pub fn push_run(
    out: &mut Xml,
    document: &Document,
    style: Option<&str>,
    text: &TextLook,
    is_right_to_left: bool,
) {
    let mut xml = Xml::default();
    if let Some(style) = style {
        xml.value("w:rStyle", style);
    }
    if let Some(font) = text.font {
        push_font(&mut xml, document.name(font.name), font.family);
    }
    push_appearance(&mut xml, text);
    xml.switch("w:rtl", is_right_to_left.then_some(true));
    push_language(&mut xml, document, text);
    out.wrap("w:rPr", xml);
}

pub fn push_font(xml: &mut Xml, name: &str, family: Family) {
    // East Asian text has a font of its own, and in code that must be fixed-pitch too.
    let scripts = [("w:ascii", name), ("w:hAnsi", name), ("w:cs", name), ("w:eastAsia", name)];
    xml.empty("w:rFonts", if family == Family::Mono { &scripts } else { &scripts[..3] });
}

/// Adds the properties that follow the font.
pub fn push_characters(xml: &mut Xml, document: &Document, text: &TextLook) {
    push_appearance(xml, text);
    push_language(xml, document, text);
}

fn push_appearance(xml: &mut Xml, text: &TextLook) {
    let switches = [
        ("w:b", text.bold),
        ("w:bCs", text.bold),
        ("w:i", text.italic),
        ("w:iCs", text.italic),
        ("w:caps", text.all_caps),
        ("w:smallCaps", text.small_caps),
        ("w:strike", text.strike),
        ("w:vanish", text.hidden),
    ];
    for (name, is_on) in switches {
        xml.switch(name, is_on);
    }
    if let Some(color) = text.color {
        xml.value("w:color", &hex(color));
    }
    if let Some(size) = text.size {
        let half_points = size.count(Length::HALF_POINT).clamp(2, 3276).to_string();
        for name in ["w:sz", "w:szCs"] {
            xml.value(name, &half_points);
        }
    }
    if let Some(line) = text.underline {
        xml.value("w:u", if line == LineStyle::Dashed { "dash" } else { line_name(line) });
    }
    if let Some(fill) = text.background {
        push_fill(xml, fill);
    }
    if let Some(script) = text.script {
        let position = match script {
            Script::Normal => "baseline",
            Script::Super => "superscript",
            Script::Sub => "subscript",
        };
        xml.value("w:vertAlign", position);
    }
}

fn push_language(xml: &mut Xml, document: &Document, text: &TextLook) {
    match text.language.map(|name| document.name(name)) {
        Some("") => xml.value("w:lang", "x-none"),
        Some(tag) => xml.value("w:lang", tag),
        None => {}
    }
}

/// All that a paragraph or its style sets. Its "left" is the side at which its lines start.
#[derive(Default)]
pub struct Shape<'a> {
    pub block: BlockLook,
    pub frame: FrameLook,
    pub item: Option<ListItem>,
    pub stops: &'a [TabStop],
    /// The width of the frame that [`BlockLook::top`] asks for.
    pub room: Length,
}

impl Shape<'_> {
    /// Adds the properties between `w:pStyle` and `w:rPr`.
    pub fn push(&self, xml: &mut Xml) {
        let block = &self.block;
        xml.switch("w:keepNext", block.keep_with_next);
        xml.switch("w:keepLines", block.keep_together);
        xml.switch("w:pageBreakBefore", block.page_break_before);
        if let Some(top) = block.top {
            // A height of 0 would mean "in line with the text".
            let [width, y] = [self.room, top.max(Length::TWIP)].map(size);
            let anchors = [("w:wrap", "around"), ("w:vAnchor", "page"), ("w:hAnchor", "margin")];
            xml.empty(
                "w:framePr",
                &[&anchors[..], &[("w:w", &width), ("w:x", "1"), ("w:y", &y)]].concat(),
            );
        }
        xml.switch("w:widowControl", block.widow_control);
        if let Some(item) = self.item {
            xml.nest(&["w:numPr"], |xml| {
                xml.value("w:ilvl", &item.level.to_string());
                xml.value("w:numId", &(item.list + 1).to_string());
            });
        }
        if let Some(borders) = self.frame.borders {
            push_borders(xml, "w:pBdr", borders, self.frame.padding.unwrap_or_default());
        }
        let fill = self.frame.background.filter(|&fill| fill != Color::NONE);
        if let Some(fill) = fill {
            push_fill(xml, fill);
        }
        if !self.stops.is_empty() {
            xml.nest(&["w:tabs"], |xml| self.stops.iter().for_each(|stop| push_stop(xml, stop)));
        }
        xml.switch("w:bidi", block.right_to_left);
        push_spacing(xml, block);
        push_indents(xml, block.left, block.right, block.first_line);
        if let Some(align) = block.align {
            let name = match align {
                Align::Center => "center",
                Align::Right => "right",
                Align::Justify => "both",
                _ => "left",
            };
            xml.value("w:jc", name);
        }
        if let Some(level) = block.outline_level {
            xml.value("w:outlineLvl", &(level.clamp(1, 9) - 1).to_string());
        }
    }
}

fn push_spacing(xml: &mut Xml, block: &BlockLook) {
    let line = block.line_spacing.map(|spacing| match doc_office::line_spacing(spacing) {
        LineSpacing::Percent(percent) => ((u32::from(percent) * 240 / 100).to_string(), "auto"),
        LineSpacing::Exactly(height) => (size(height), "exact"),
        LineSpacing::AtLeast(height) => (size(height), "atLeast"),
        _ => ("240".to_owned(), "auto"),
    });
    let (line, rule) = line.map(|(line, rule)| (line, rule.to_owned())).unzip();
    let values = [
        ("w:before", block.before.map(size)),
        ("w:after", block.after.map(size)),
        ("w:line", line),
        ("w:lineRule", rule),
    ];
    push_if_any(xml, "w:spacing", &values);
}

pub fn push_indents(
    xml: &mut Xml,
    left: Option<Length>,
    right: Option<Length>,
    first: Option<Length>,
) {
    let first = match first {
        Some(first) if first < Length::ZERO => ("w:hanging", Some(size(-first))),
        _ => ("w:firstLine", first.map(size)),
    };
    push_if_any(xml, "w:ind", &[("w:left", left.map(twips)), ("w:right", right.map(twips)), first]);
}

fn push_if_any(xml: &mut Xml, name: &str, values: &[(&str, Option<String>)]) {
    let given: Vec<_> =
        values.iter().filter_map(|(key, value)| Some((*key, value.as_deref()?))).collect();
    if !given.is_empty() {
        xml.empty(name, &given);
    }
}

fn push_stop(xml: &mut Xml, stop: &TabStop) {
    let align = match stop.align {
        TabAlign::Center => "center",
        TabAlign::Right => "right",
        TabAlign::Decimal => "decimal",
        _ => "left",
    };
    let leader = match stop.leader {
        Leader::Dots => "dot",
        Leader::Dashes => "hyphen",
        Leader::Line => "underscore",
        _ => "none",
    };
    xml.empty("w:tab", &[("w:val", align), ("w:leader", leader), ("w:pos", &twips(stop.position))]);
}

/// Each side with its element, in the schema's order.
pub fn sides<T>(sides: Sides<T>) -> [(&'static str, T); 4] {
    [
        ("w:top", sides.top),
        ("w:left", sides.left),
        ("w:bottom", sides.bottom),
        ("w:right", sides.right),
    ]
}

pub fn push_borders(out: &mut Xml, name: &str, borders: Sides<Border>, padding: Sides<Length>) {
    let mut xml = Xml::default();
    for ((side, border), (_, padding)) in sides(borders).into_iter().zip(sides(padding)) {
        if border.is_drawn() {
            let eighths = border.width.scaled(8.0).count(Length::POINT).clamp(2, 96).to_string();
            let space = padding.count(Length::POINT).clamp(0, 31).to_string();
            let style = line_name(border.style);
            let color = hex(border.color);
            xml.empty(
                side,
                &[("w:val", style), ("w:sz", &eighths), ("w:space", &space), ("w:color", &color)],
            );
        }
    }
    out.wrap(name, xml);
}

pub fn push_fill(xml: &mut Xml, fill: Color) {
    xml.empty("w:shd", &[("w:val", "clear"), ("w:color", "auto"), ("w:fill", &hex(fill))]);
}

fn line_name(style: LineStyle) -> &'static str {
    match style {
        LineStyle::None => "none",
        LineStyle::Double => "double",
        LineStyle::Dotted => "dotted",
        LineStyle::Dashed => "dashed",
        LineStyle::Wavy => "wave",
        _ => "single",
    }
}

fn hex(color: Color) -> String {
    color
        .components()
        .map_or("auto".to_owned(), |[red, green, blue]| format!("{red:02X}{green:02X}{blue:02X}"))
}

pub fn number_format(numbering: Option<Numbering>) -> &'static str {
    match numbering {
        None => "bullet",
        Some(Numbering::LowerAlpha) => "lowerLetter",
        Some(Numbering::UpperAlpha) => "upperLetter",
        Some(Numbering::LowerRoman) => "lowerRoman",
        Some(Numbering::UpperRoman) => "upperRoman",
        Some(_) => "decimal",
    }
}
