//! Reads and writes metadata as Doxia does. Its front matter only looks like YAML: a value is the
//! rest of its line, whatever that holds.

use doc_model::Metadata;

/// The keys that, at the very start of a page, begin MultiMarkdown's metadata.
const LEADING_KEYS: [&str; 11] = [
    "title",
    "author",
    "date",
    "address",
    "affiliation",
    "copyright",
    "email",
    "keywords",
    "language",
    "phone",
    "subtitle",
];

/// The values of front matter. Quotation marks around a whole value were meant for YAML, and go.
pub fn parse(lines: &str) -> Metadata {
    let mut values: Vec<(&str, String)> = Vec::new();
    let mut key = "";
    let mut is_literal = false;
    for line in lines.lines() {
        if let Some((name, value)) = entry(line) {
            key = name;
            is_literal = value == "|";
            values.push((key, if is_literal { "" } else { unquoted(value) }.to_owned()));
        } else if let Some((_, value)) = values.last_mut().filter(|_| is_literal) {
            value.extend([line.trim(), "\n"]);
        } else if let Some(item) = line.trim_start().strip_prefix('-').filter(|_| !key.is_empty()) {
            values.push((key, unquoted(item.trim()).to_owned()));
        }
    }
    let mut metadata = Metadata::default();
    for (key, value) in values {
        metadata.add(key, value.trim());
    }
    metadata
}

fn entry(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once(':')?;
    let name = key.trim_start_matches(' ');
    let is_key = key.len() - name.len() < 4
        && !name.is_empty()
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-'));
    is_key.then_some((name, value.trim()))
}

fn unquoted(value: &str) -> &str {
    let inside = |quote| {
        value.strip_prefix(quote)?.strip_suffix(quote).filter(|text: &&str| !text.contains(quote))
    };
    inside('"').or_else(|| inside('\'')).unwrap_or(value)
}

/// The offset of the colon, if a page that starts with `text` starts with metadata.
pub fn leading_colon(text: &str) -> Option<usize> {
    let colon = text.bytes().take(20).position(|byte| byte == b':')?;
    let key = text[..colon].trim_end_matches([' ', '\t']);
    LEADING_KEYS.iter().any(|known| known.eq_ignore_ascii_case(key)).then_some(colon)
}

/// MultiMarkdown's metadata, which runs to the first blank line, and the offset of that line.
pub fn parse_leading(text: &str) -> Option<(Metadata, usize)> {
    leading_colon(text)?;
    let end = doc_text::lines(text).find(|line| line.text.trim().is_empty())?.offset;
    let mut values: Vec<(String, String)> = Vec::new();
    for line in text[..end].lines() {
        match (line.split_once(':'), values.last_mut()) {
            (Some((key, value)), _) => {
                values.push((key.trim().to_ascii_lowercase(), value.trim().to_owned()))
            }
            (None, Some((_, value))) => value.extend([" ", line.trim()]),
            (None, None) => {}
        }
    }
    let mut metadata = Metadata::default();
    for (key, value) in values {
        metadata.add(key, value.trim());
    }
    Some((metadata, end))
}

/// Appends a key or a value, on one line.
pub fn push_scalar(out: &mut String, text: &str) {
    out.extend(text.chars().map(|c| if c.is_control() { ' ' } else { c }));
}
