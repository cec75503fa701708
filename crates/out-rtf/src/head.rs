//! Writes what comes before the text: fonts, colours, styles, lists, metadata and the paper.
//!
//! It is made after the text, when the fonts and colours in use are known.

use doc_model::{Document, Length, Metadata, Numbering};
use doc_office::{LEVELS, Level, Lists, Sheet};
use doc_text::languages;

use crate::blocks::Body;
use crate::looks::{Palette, push_block};
use crate::words::Rtf;

/// The metadata that RTF has words for, in the order in which it wants them.
const INFO: [(&str, &str); 5] = [
    ("title", "\\title"),
    ("subject", "\\subject"),
    ("author", "\\author"),
    ("keywords", "\\keywords"),
    ("description", "\\doccomm"),
];

pub fn head(document: &Document, body: &mut Body<'_, '_>, has_facing_pages: bool) -> String {
    let styles = style_sheet(&body.state.sheet, &mut body.palette);
    let mut out = String::from("{\\rtf1\\ansi\\ansicpg1252\\uc1\\deff0");
    if let Some(language) = document.metadata().get("lang").and_then(languages::to_lcid) {
        out.word("\\deflang", language);
    }
    out.extend(["\n{\\fonttbl", &body.palette.font_table, "}\n"]);
    out.extend(["{\\colortbl", &body.palette.color_table, "}\n", &styles]);
    push_lists(&mut out, &body.state.lists);
    push_metadata(&mut out, document.metadata());
    let page = &body.state.page;
    let lengths = [
        ("\\paperw", page.width),
        ("\\paperh", page.height),
        ("\\margl", page.margins.left),
        ("\\margr", page.margins.right),
        ("\\margt", page.margins.top),
        ("\\margb", page.margins.bottom),
        ("\\deftab", body.state.tab_interval),
    ];
    for (word, length) in lengths {
        out.twips(word, length);
    }
    out.push_str(if page.width > page.height { "\\landscape" } else { "" });
    out.push_str(if has_facing_pages { "\\facingp" } else { "" });
    out.push_str("\\ftnbj\\viewkind1\n");
    out
}

fn style_sheet(sheet: &Sheet, palette: &mut Palette<'_>) -> String {
    let mut out = String::from("{\\stylesheet");
    for (number, style) in (0_u32..).zip(sheet.styles()) {
        let parent = style.parent.map(|parent| &sheet.styles()[parent]);
        let mut text = style.text;
        if style.for_runs {
            out.word("\n{\\*\\cs", number);
            out.push_str("\\additive");
        } else {
            out.word("\n{\\s", number);
            let block = style.block.less(&Sheet::plain_block());
            push_block(
                &mut out,
                &parent.map_or(block, |parent| block.over(&style.block.less(&parent.block))),
            );
            text = text.less(&Sheet::plain_text());
            text = parent.map_or(text, |parent| text.over(&style.text.less(&parent.text)));
        }
        palette.push_text(&mut out, &text);
        if let Some(parent) = style.parent {
            out.word("\\sbasedon", parent as u32);
        }
        if !style.for_runs {
            out.word("\\snext", if style.block.outline_level.is_some() { 0 } else { number });
        }
        out.push(' ');
        out.text(&style.name);
        out.push_str(";}");
    }
    out + "}\n"
}

fn push_lists(out: &mut String, lists: &Lists) {
    let numbers = 1..=lists.definitions().len() as u32;
    if numbers.is_empty() {
        return;
    }
    out.push_str("{\\*\\listtable");
    for (number, levels) in numbers.clone().zip(lists.definitions()) {
        out.word("\n{\\list\\listtemplateid", number);
        for level in levels.iter() {
            push_level(out, level);
        }
        out.word("\\listid", number);
        out.push('}');
    }
    out.push_str("}\n{\\*\\listoverridetable");
    for number in numbers {
        out.word("{\\listoverride\\listid", number);
        out.word("\\listoverridecount0\\ls", number);
        out.push('}');
    }
    out.push_str("}\n");
}

/// A level's text starts with its length, and a second group says where its numbers are.
fn push_level(out: &mut String, level: &Level) {
    let form: u8 = match level.numbering {
        None => 23,
        Some(Numbering::UpperRoman) => 1,
        Some(Numbering::LowerRoman) => 2,
        Some(Numbering::UpperAlpha) => 3,
        Some(Numbering::LowerAlpha) => 4,
        Some(_) => 0,
    };
    out.word("\n{\\listlevel\\levelnfc", form);
    out.word("\\leveljc0\\levelfollow", !level.has_tab);
    out.word("\\levelstartat", level.start.min(i32::MAX as u32));
    let mut text = String::new();
    let mut places = String::new();
    let mut length = 0;
    for c in level.pattern.chars() {
        length += c.len_utf16();
        if (c as usize) < LEVELS {
            text.push_str(&format!("\\'{:02x}", c as u8));
            places.push_str(&format!("\\'{length:02x}"));
        } else {
            text.text(c.encode_utf8(&mut [0; 4]));
        }
    }
    let text = text.replace(';', "\\'3b");
    out.push_str(&format!("{{\\leveltext\\'{length:02x}{text};}}{{\\levelnumbers{places};}}"));
    out.twips("\\fi", level.first_line);
    out.twips("\\li", level.left.max(Length::ZERO));
    out.push('}');
}

fn push_metadata(out: &mut String, metadata: &Metadata) {
    if metadata.is_empty() {
        return;
    }
    out.push_str("{\\info");
    for (key, word) in INFO.into_iter().filter(|(key, _)| metadata.get(key).is_some()) {
        out.group(word, &metadata.all(key).collect::<Vec<_>>().join("; "));
    }
    out.push_str("}\n");
    let is_other = |key: &str| key != "lang" && INFO.iter().all(|(known, _)| *known != key);
    let mut others = String::new();
    for (key, value) in
        doc_office::joined_metadata(metadata).iter().filter(|(key, _)| is_other(key))
    {
        others.group("\\propname", key);
        others.push_str("\\proptype30");
        others.group("\\staticval", value);
    }
    if !others.is_empty() {
        out.extend(["{\\*\\userprops", &others, "}\n"]);
    }
}
