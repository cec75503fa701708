//! Reads the XML files that describe a project, as a list of starts, ends and texts.

use doc_model::Context;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

pub enum Token {
    Start(Element),
    End,
    /// With its entities resolved. One element may have several.
    Text(String),
}

pub struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
}

impl Element {
    fn of(tag: &BytesStart<'_>) -> Self {
        let mut attributes = tag.attributes();
        let attributes = attributes.with_checks(false).flatten();
        Self {
            name: tag.local_name().as_ref().to_owned(),
            attributes: attributes
                .map(|found| (found.key.as_ref().to_owned(), resolved(&found.value)))
                .collect(),
        }
    }

    /// The value of an attribute, or nothing.
    pub fn attribute(&self, key: &str) -> &str {
        self.attributes.iter().find(|(known, _)| known == key).map_or("", |(_, value)| value)
    }
}

fn resolved(text: &str) -> String {
    unescape(text).unwrap_or(text.into()).into_owned()
}

/// Gives `take` each token of the file called `name`, up to its first fault. Returns whether there
/// is such a file.
pub fn read(cx: &Context, name: &str, mut take: impl FnMut(Token)) -> bool {
    let Ok(bytes) = cx.read_file(name) else { return false };
    let text = doc_text::decode_quietly(&bytes);
    let mut reader = quick_xml::Reader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag)) => take(Token::Start(Element::of(&tag))),
            Ok(Event::End(_)) => take(Token::End),
            Ok(Event::Text(text)) => take(Token::Text(str::to_owned(&text))),
            Ok(Event::CData(text)) => take(Token::Text(str::to_owned(&text))),
            Ok(Event::GeneralRef(name)) => take(Token::Text(resolved(&format!("&{};", &*name)))),
            Ok(Event::Eof) | Err(_) => return true,
            Ok(_) => {}
        }
    }
}

/// `text` with one space between its words.
pub fn collapsed(text: &str) -> String {
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}
