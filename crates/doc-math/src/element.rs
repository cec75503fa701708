//! A tree of XML, which MathML and Office Math both are.

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

/// An element of MathML or Office Math, or a text in one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Element {
    /// Its name without a prefix. That of a text is empty.
    pub name: String,
    /// Its attributes, named without a prefix.
    pub attributes: Vec<(String, String)>,
    /// What it holds.
    pub children: Vec<Element>,
    /// The characters of a text.
    pub text: String,
}

impl Element {
    /// How deep elements may nest. Conversions recurse, so whoever builds a tree keeps to this.
    pub const MAX_DEPTH: usize = 200;

    /// An element that holds `children`.
    pub fn new(name: &str, children: Vec<Self>) -> Self {
        Self { name: name.to_owned(), children, ..Self::default() }
    }

    /// A text.
    pub fn of_text(text: &str) -> Self {
        Self { text: text.to_owned(), ..Self::default() }
    }

    /// A property of Office Math, which is an element with the attribute `val`.
    pub fn property(name: &str, value: &str) -> Self {
        let attributes = vec![("val".to_owned(), value.to_owned())];
        Self { name: name.to_owned(), attributes, ..Self::default() }
    }

    /// The root of `xml`, if that is well-formed and not too deep.
    pub fn parse(xml: &str) -> Option<Self> {
        let mut reader = quick_xml::Reader::from_str(xml);
        reader.config_mut().expand_empty_elements = true;
        let mut open: Vec<Self> = Vec::new();
        loop {
            let finished = match reader.read_event().ok()? {
                Event::Start(tag) if open.len() < Self::MAX_DEPTH => {
                    open.push(Self::of_tag(&tag)?);
                    continue;
                }
                Event::Start(_) | Event::Eof => return None,
                Event::End(_) if open.len() == 1 => return open.pop(),
                Event::End(_) => open.pop()?,
                Event::Text(text) => Self::of_text(&text),
                Event::CData(text) => Self::of_text(&text),
                Event::GeneralRef(name) => Self::of_text(&unescape(&format!("&{};", &*name)).ok()?),
                _ => continue,
            };
            if let Some(parent) = open.last_mut() {
                parent.children.push(finished);
            }
        }
    }

    fn of_tag(tag: &BytesStart<'_>) -> Option<Self> {
        let mut element = Self::new(tag.local_name().as_ref(), Vec::new());
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.ok()?;
            let value = unescape(&attribute.value).ok()?.into_owned();
            element.attributes.push((attribute.key.local_name().as_ref().to_owned(), value));
        }
        Some(element)
    }

    /// The value of an attribute.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(known, _)| known == name).map(|(_, value)| value.as_str())
    }

    /// Its children that are not texts.
    pub fn elements(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(|child| !child.name.is_empty())
    }

    /// Its first child of this name.
    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    /// All the text in it.
    pub fn all_text(&self) -> String {
        let mut text = self.text.clone();
        text.extend(self.children.iter().map(Self::all_text));
        text
    }
}
