//! Reads and writes the YAML block at the start of a file.

use doc_model::Document;
use doc_model::typed_metadata::{self, Entry, MAX_DEPTH, Value, flatten, is_always_text, truth};
use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::TScalarStyle;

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

/// A list or a map that is being read.
struct Collection {
    is_map: bool,
    /// In a map, keys and values in turn.
    items: Vec<Value>,
}

impl Collection {
    fn finish(self) -> Value {
        if !self.is_map {
            return Value::List(self.items);
        }
        let mut items = self.items.into_iter();
        let pairs = std::iter::from_fn(|| items.next().zip(items.next()));
        let entry = |(key, value)| match (key, value) {
            (Value::Text(key), Value::Literal(text))
                if is_always_text(&key) && truth(&text).is_some() =>
            {
                Some(Entry { key, value: Value::Text(text) })
            }
            (Value::Text(key) | Value::Literal(key), value) => Some(Entry { key, value }),
            _ => None,
        };
        Value::Map(pairs.filter_map(entry).collect())
    }
}

/// The values of a YAML map. An alias is not followed.
pub fn parse(yaml: &str) -> Result<Vec<Entry>, yaml_rust2::ScanError> {
    let mut parser = Parser::new_from_str(yaml);
    let mut entries = Vec::new();
    let mut open: Vec<Collection> = Vec::new();
    // Whatever is deeper than the limit joins the list at the limit.
    let mut too_deep = 0;
    loop {
        let value = match parser.next_token()?.0 {
            Event::StreamEnd => return Ok(entries),
            Event::MappingStart(..) | Event::SequenceStart(..) if open.len() == MAX_DEPTH => {
                too_deep += 1;
                continue;
            }
            event @ (Event::MappingStart(..) | Event::SequenceStart(..)) => {
                let is_map = matches!(event, Event::MappingStart(..)) && open.len() + 1 < MAX_DEPTH;
                open.push(Collection { is_map, items: Vec::new() });
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd if too_deep > 0 => {
                too_deep -= 1;
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd => match open.pop() {
                Some(collection) => collection.finish(),
                None => continue,
            },
            Event::Scalar(text, TScalarStyle::Plain, ..) if is_literal(&text) => {
                Value::Literal(text)
            }
            Event::Scalar(text, ..) => Value::Text(text.trim_end().to_owned()),
            Event::Alias(_) => Value::Text(String::new()),
            _ => continue,
        };
        match (open.last_mut(), value) {
            (Some(parent), value) => parent.items.push(value),
            (None, Value::Map(own)) => entries.extend(own),
            (None, _) => {}
        }
    }
}

fn is_literal(text: &str) -> bool {
    truth(text).is_some() || text.parse::<f64>().is_ok()
}

/// The block for `metadata`. `original` is kept, with its comments and nesting, if it says the same.
pub fn write(out: &mut String, document: &Document, original: Option<&str>, flavor: Flavor) {
    let metadata = document.metadata();
    let says_the_same = |yaml: &&str| match flavor {
        // Doxia would show the quotation marks that its reader here drops.
        Flavor::Doxia => !yaml.contains(['"', '\'']) && doxia_metadata::parse(yaml) == *metadata,
        _ => parse(yaml).is_ok_and(|parsed| flatten(&parsed) == *metadata),
    };
    if let Some(yaml) = original.filter(says_the_same) {
        out.extend(["---\n", yaml, "---\n"]);
        return;
    }
    if metadata.is_empty() {
        return;
    }
    let untyped = |_: &str, texts: &[&str]| match texts {
        [text] => Value::Text((*text).to_owned()),
        _ => Value::List(texts.iter().map(|&text| Value::Text(text.to_owned())).collect()),
    };
    let mut yaml = if flavor == Flavor::Doxia {
        // Doxia reads no nesting.
        Yaml { out, push_scalar: doxia_metadata::push_scalar }
    } else {
        Yaml { out, push_scalar }
    };
    let entries = match flavor {
        Flavor::Doxia => typed_metadata::flat_entries(metadata, untyped),
        _ => typed_metadata::entries(document, untyped),
    };
    yaml.out.push_str("---\n");
    yaml.map(&entries, 0);
    yaml.out.push_str("---\n");
}

struct Yaml<'o> {
    out: &'o mut String,
    push_scalar: fn(&mut String, &str),
}

impl Yaml<'_> {
    /// The first key continues the line, and the others stand at `indent`.
    fn map(&mut self, entries: &[Entry], indent: usize) {
        for (index, entry) in entries.iter().enumerate() {
            self.out.push_str(&" ".repeat(if index > 0 { indent } else { 0 }));
            (self.push_scalar)(self.out, &entry.key);
            self.out.push(':');
            match &entry.value {
                Value::Map(inner) if !inner.is_empty() => {
                    self.out.extend(["\n", &" ".repeat(indent + 2)]);
                    self.map(inner, indent + 2);
                }
                value => self.value(value, indent + 2),
            }
        }
    }

    /// Writes what follows a colon or a hyphen.
    fn value(&mut self, value: &Value, indent: usize) {
        match value {
            Value::List(items) if items.is_empty() => self.out.push_str(" []\n"),
            Value::Map(entries) if entries.is_empty() => self.out.push_str(" {}\n"),
            Value::List(items) => {
                self.out.push('\n');
                for item in items {
                    self.out.extend([&" ".repeat(indent), "-"]);
                    self.value(item, indent + 2);
                }
            }
            Value::Map(entries) => {
                self.out.push(' ');
                self.map(entries, indent);
            }
            Value::Literal(text) if is_literal(text) => self.out.extend([" ", text, "\n"]),
            Value::Text(text) | Value::Literal(text) | Value::Rich { text, .. } => {
                self.out.push(' ');
                (self.push_scalar)(self.out, text);
                self.out.push('\n');
            }
        }
    }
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
        out.push_str(text);
        return;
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
