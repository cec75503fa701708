//! Writes the parts that the text refers to: styles, numbering, fonts and settings.

use doc_layout::direction::from_start;
use doc_model::{Document, Family, Length};
use doc_office::{LEVELS, Level, Lists, Sheet};
use rustc_hash::FxHashSet;

use crate::looks::{self, Shape};
use crate::package::Part;
use crate::xml::{Xml, size};

/// The id of each style. Programs know the headings by theirs.
pub fn style_ids(sheet: &Sheet) -> Vec<String> {
    let id = |(index, name): (usize, &str)| match name.to_ascii_lowercase().strip_prefix("heading ")
    {
        Some(level) if matches!(level.as_bytes(), [b'1'..=b'9']) => format!("Heading{level}"),
        _ if index == 0 => "Normal".to_owned(),
        _ => {
            name.chars().filter(char::is_ascii_alphabetic).take(30).collect::<String>()
                + &format!("-{index}")
        }
    };
    sheet.styles().iter().map(|style| &*style.name).enumerate().map(id).collect()
}

pub fn styles(document: &Document, sheet: &Sheet, ids: &[String]) -> Part {
    let mut part = Part::new("w:styles");
    let xml = &mut part.xml;
    let normal = &sheet.styles()[0];
    xml.nest(&["w:docDefaults", "w:rPrDefault", "w:rPr"], |xml| {
        let text = normal.text.less(&Sheet::plain_text());
        let (name, family) =
            text.font.map_or(Sheet::DEFAULT_FONT, |font| (document.name(font.name), font.family));
        looks::push_font(xml, name, family);
        looks::push_characters(xml, document, &text);
        if let (None, Some(tag)) = (text.language, document.metadata().get("lang")) {
            xml.value("w:lang", tag);
        }
    });
    push_styles(xml, document, sheet, ids, &[]);
    part
}

/// Adds each style but those that `is_defined` says a reference document has.
pub fn push_styles(
    xml: &mut Xml,
    document: &Document,
    sheet: &Sheet,
    ids: &[String],
    is_defined: &[bool],
) {
    let normal = &sheet.styles()[0];
    let mut defined = sheet.styles().iter().zip(is_defined);
    let house_body =
        defined.position(|(style, &is_defined)| is_defined && style.name == "Body Text");
    for (index, (style, id)) in sheet.styles().iter().zip(ids).enumerate() {
        if is_defined.get(index) == Some(&true) {
            continue;
        }
        let kind = if style.for_runs { "character" } else { "paragraph" };
        let attributes = [("w:type", kind), ("w:styleId", id), ("w:default", "1")];
        xml.open_with(
            "w:style",
            if index == 0 && is_defined.is_empty() { &attributes } else { &attributes[..2] },
        );
        xml.value("w:name", &style.name);
        // Many a house sets its type in the style of body text, which lists are a part of.
        let base = house_body.filter(|_| style.name == "List Paragraph").or(style.parent);
        if let Some(base) = base {
            xml.value("w:basedOn", &ids[base]);
        }
        if !style.for_runs && style.block.outline_level.is_some() {
            xml.value("w:next", &ids[0]);
        }
        xml.empty("w:qFormat", &[]);
        let parent = style.parent.map(|parent| &sheet.styles()[parent]);
        let mut text = style.text;
        if !style.for_runs {
            let mut block = from_start(style.block)
                .less(&parent.map_or(Sheet::plain_block(), |parent| from_start(parent.block)));
            if !is_defined.is_empty() {
                // The house's spacing would come between lines of code.
                block.before = style.block.before.or(Some(doc_model::Length::ZERO));
                block.after = style.block.after.or(Some(doc_model::Length::ZERO));
            }
            let mut properties = Xml::default();
            Shape { block, ..Shape::default() }.push(&mut properties);
            xml.wrap("w:pPr", properties);
            text = text.less(&parent.unwrap_or(normal).text);
        }
        looks::push_text(xml, document, None, &text);
        xml.close("w:style");
    }
}

/// The `w:abstractNum` and the `w:num` elements of the lists, whose ids count from `first_id`.
pub fn numbering(lists: &Lists, first_id: usize) -> (Xml, Xml) {
    let mut abstract_lists = Xml::default();
    let mut instances = Xml::default();
    for (id, levels) in (first_id..).zip(lists.definitions()) {
        abstract_lists.open_with("w:abstractNum", &[("w:abstractNumId", &id.to_string())]);
        abstract_lists.value("w:multiLevelType", "multilevel");
        for (depth, level) in levels.iter().enumerate() {
            push_level(&mut abstract_lists, depth, level);
        }
        abstract_lists.close("w:abstractNum");
        instances.open_with("w:num", &[("w:numId", &(id + 1).to_string())]);
        instances.value("w:abstractNumId", &id.to_string());
        instances.close("w:num");
    }
    (abstract_lists, instances)
}

fn push_level(xml: &mut Xml, depth: usize, level: &Level) {
    let mut text = String::new();
    for c in level.pattern.chars() {
        match c as usize {
            number @ ..LEVELS => text.push_str(&format!("%{}", number + 1)),
            _ => text.push(c),
        }
    }
    xml.open_with("w:lvl", &[("w:ilvl", &depth.to_string())]);
    xml.value("w:start", &level.start.min(i32::MAX as u32).to_string());
    xml.value("w:numFmt", looks::number_format(level.numbering));
    xml.value("w:suff", if level.has_tab { "tab" } else { "space" });
    xml.value("w:lvlText", &text);
    xml.value("w:lvlJc", "left");
    xml.nest(&["w:pPr"], |xml| {
        looks::push_indents(xml, Some(level.left), None, Some(level.first_line))
    });
    xml.close("w:lvl");
}

/// Says what kind each font is, so that a like one stands in where it is not installed.
pub fn fonts(document: &Document) -> Part {
    let mut part = Part::new("w:fonts");
    let looks =
        document.base_look().into_iter().chain(document.nodes().map(|node| node.styled_look()));
    let mut seen = FxHashSet::default();
    let used = looks.filter_map(|look| look.text.font).filter(|font| seen.insert(font.name));
    for font in used {
        let (family, pitch) = match font.family {
            Family::Serif => ("roman", "variable"),
            Family::Sans => ("swiss", "variable"),
            Family::Mono => ("modern", "fixed"),
            _ => ("auto", "default"),
        };
        part.xml.open_with("w:font", &[("w:name", document.name(font.name))]);
        part.xml.value("w:family", family);
        part.xml.value("w:pitch", pitch);
        part.xml.close("w:font");
    }
    part
}

pub fn settings(tab_interval: Length, has_facing_pages: bool, has_notes: bool) -> Part {
    let mut part = Part::new("w:settings");
    let xml = &mut part.xml;
    xml.value("w:defaultTabStop", &size(tab_interval));
    xml.switch("w:evenAndOddHeaders", has_facing_pages.then_some(true));
    if has_notes {
        xml.nest(&["w:footnotePr"], |xml| {
            for (id, _) in SEPARATORS.iter() {
                xml.empty("w:footnote", &[("w:id", id)]);
            }
        });
    }
    // Without this, Word opens the file in its compatibility mode.
    let mode = [
        ("w:name", "compatibilityMode"),
        ("w:uri", "http://schemas.microsoft.com/office/word"),
        ("w:val", "15"),
    ];
    xml.nest(&["w:compat"], |xml| xml.empty("w:compatSetting", &mode));
    part
}

/// The lines above the notes of a page are notes themselves.
const SEPARATORS: [(&str, &str); 2] = [("-1", "separator"), ("0", "continuationSeparator")];

/// The part for footnotes, before the first one.
pub fn notes() -> Part {
    let mut part = Part::new("w:footnotes");
    for (id, kind) in SEPARATORS {
        part.xml.open_with("w:footnote", &[("w:type", kind), ("w:id", id)]);
        part.xml.nest(&["w:p", "w:r"], |xml| xml.empty(&format!("w:{kind}"), &[]));
        part.xml.close("w:footnote");
    }
    part
}
