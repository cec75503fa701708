//! Reads and writes the YAML block at the start of a file.

use doc_model::Metadata;
use yaml_rust2::parser::{Event, Parser};

use crate::doxia_metadata;
use crate::flavor::Flavor;

/// The YAML and the offset of what follows it. Two rules with a line between them are also valid
/// CommonMark, so the block must start with a key.
pub fn split(text: &str) -> Option<(&str, usize)> {
    let mut lines = doc_text::lines(text);
    lines.find(|line| !line.text.trim().is_empty()).filter(|line| line.text.trim_end() == "---")?;
    let first = lines.clone().next()?;
    let (key, value) =
        lines.clone().find(|line| !line.text.starts_with('#'))?.text.split_once(':')?;
    if key.is_empty()
        || key.starts_with(' ')
        || !(value.is_empty() || value.starts_with([' ', '\t']))
    {
        return None;
    }
    let end = lines.find(|line| matches!(line.text.trim_end(), "---" | "..."))?;
    Some((&text[first.offset..end.offset], text.len().min(end.offset + end.text.len() + 1)))
}

/// Every scalar under its key. A list repeats its key, and nested keys are joined by dots.
pub fn parse(yaml: &str) -> Result<Metadata, yaml_rust2::ScanError> {
    enum Level {
        Key,
        /// A mapping's value is due; the path had this length before its key.
        Value(usize),
        Sequence,
    }
    const LONGEST_KEY: usize = 200;

    let (mut parser, mut metadata) = (Parser::new_from_str(yaml), Metadata::default());
    let (mut levels, mut path): (Vec<Level>, String) = (Vec::new(), String::new());
    loop {
        match (parser.next_token()?.0, levels.last_mut()) {
            (Event::StreamEnd, _) => return Ok(metadata),
            (Event::MappingStart(..), _) => levels.push(Level::Key),
            (Event::SequenceStart(..), _) => levels.push(Level::Sequence),
            (Event::Scalar(key, ..), Some(level @ Level::Key)) => {
                *level = Level::Value(path.len());
                path.extend([if path.is_empty() { "" } else { "." }, &key]);
            }
            (
                event @ (Event::Scalar(..)
                | Event::Alias(_)
                | Event::MappingEnd
                | Event::SequenceEnd),
                _,
            ) => {
                match event {
                    Event::Scalar(value, ..) => metadata
                        .add(&path[..path.floor_char_boundary(LONGEST_KEY)], value.trim_end()),
                    Event::Alias(_) => {}
                    _ => _ = levels.pop(),
                }
                if let Some(level) = levels.last_mut()
                    && let Level::Value(length) = *level
                {
                    path.truncate(length);
                    *level = Level::Key;
                }
            }
            _ => {}
        }
    }
}

/// The block for `metadata`. `original` is kept, with its comments and nesting, if it says the same.
pub fn write(out: &mut String, metadata: &Metadata, original: Option<&str>, flavor: Flavor) {
    let says_the_same = |yaml: &&str| match flavor {
        // Doxia would show the quotation marks that its reader here drops.
        Flavor::Doxia => !yaml.contains(['"', '\'']) && doxia_metadata::parse(yaml) == *metadata,
        _ => parse(yaml).is_ok_and(|parsed| parsed == *metadata),
    };
    if let Some(yaml) = original.filter(says_the_same) {
        return out.extend(["---\n", yaml, "---\n"]);
    }
    let push_scalar =
        if flavor == Flavor::Doxia { doxia_metadata::push_scalar } else { push_scalar };
    if metadata.is_empty() {
        return;
    }
    let mut keys: Vec<(&str, Vec<&str>)> = Vec::new();
    let mut positions: rustc_hash::FxHashMap<&str, usize> = Default::default();
    for (key, value) in metadata.iter() {
        let position = *positions.entry(key).or_insert(keys.len());
        match keys.get_mut(position) {
            Some((_, values)) => values.push(value),
            None => keys.push((key, vec![value])),
        }
    }
    out.push_str("---\n");
    for (key, values) in keys {
        push_scalar(out, key);
        out.push(':');
        for value in &values {
            out.push_str(if values.len() > 1 { "\n  - " } else { " " });
            push_scalar(out, value);
        }
        out.push('\n');
    }
    out.push_str("---\n");
}

pub fn push_scalar(out: &mut String, text: &str) {
    let is_other_type = ["true", "false", "yes", "no", "on", "off", "null"]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word))
        || text.parse::<f64>().is_ok()
        || text.starts_with(|c: char| c.is_ascii_digit()) && !is_date(text) && !text.contains(' ');
    let is_plain = text.starts_with(char::is_alphanumeric)
        && !text.ends_with([':', ' '])
        && !text.contains(": ")
        && !text.contains(" #")
        && !text.contains(char::is_control);
    if is_plain && !is_other_type {
        return out.push_str(text);
    }
    out.push('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            _ if c.is_control() => out.push(' '),
            _ => out.push(c),
        }
    }
    out.push('"');
}

/// YAML readers refuse a whole file for a date that does not exist, so a doubtful one is quoted.
fn is_date(text: &str) -> bool {
    let number =
        |range| text.get(range).and_then(|digits: &str| digits.parse::<u16>().ok()).unwrap_or(0);
    let days = match number(5..7) {
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    text.len() == 10
        && text.split('-').map(str::len).eq([4, 2, 2])
        && number(0..4) > 0
        && (1..=days).contains(&number(8..10))
}
