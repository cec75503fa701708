//! What the start of a file tells: its encoding, its root element, and so whether it is a page.

use doc_model::Likeness;
use quick_xml::events::Event;

/// The encoding that the XML declaration names.
pub fn declared_encoding(input: &[u8]) -> Option<&str> {
    let head = input[..input.len().min(200)].trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = std::str::from_utf8(&head[..memchr::memchr(b'>', head)?]).ok()?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}

/// The name of the root element, and the text from its start on.
pub fn root(text: &str) -> Option<(String, &str)> {
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().allow_dangling_amp = true;
    loop {
        let start = reader.buffer_position() as usize;
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => {
                return Some((tag.local_name().as_ref().to_owned(), text.get(start..)?));
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// In a tree, most files that end in `.xml` are something else.
pub fn claims(path: &str, head: &[u8]) -> Option<bool> {
    let extension = crate::FORMAT.extension_of(path)?;
    Some(!extension.starts_with("xml") || likeness(head) > Likeness::Unlike)
}

pub fn likeness(head: &[u8]) -> Likeness {
    let text = doc_text::decode_quietly(head);
    // Velocity's comments and directives may come first.
    if !text.trim_start().starts_with(['<', '#']) {
        return Likeness::Unlike;
    }
    let Some((name, rest)) = root(&text) else { return Likeness::Unlike };
    let before = &text[..text.len() - rest.len()];
    if before.starts_with("# ") || before.contains("```") {
        return Likeness::Unlike;
    }
    let tag = rest.split('>').next().unwrap_or(rest);
    match name.as_str() {
        "faqs" => Likeness::Certain,
        "document" if tag.contains("/XDOC/") => Likeness::Certain,
        "document" if rest.contains("<section") => Likeness::Strong,
        // Maven's changes.xml has the same root and body.
        "document" if tag.contains("/changes/") || rest.contains("<release") => Likeness::Unlike,
        "document" if rest.contains("<body") || rest.contains("<properties") => Likeness::Strong,
        _ => Likeness::Unlike,
    }
}
