//! A thin layer over `quick-xml` for the few shapes that Word's XML has.
//!
//! Characters that XML forbids are dropped here, so no text can make a part ill-formed.

use std::borrow::Cow;

use doc_model::Length;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesEnd, BytesStart, BytesText, Event};

pub type Attributes<'a> = &'a [(&'a str, &'a str)];

/// A part, or a piece of one.
pub struct Xml(Writer<Vec<u8>>);

impl Default for Xml {
    fn default() -> Self {
        Self(Writer::new(Vec::new()))
    }
}

impl Xml {
    /// A part with its root element open.
    pub fn part(root: &str, namespaces: Attributes<'_>) -> Self {
        let mut xml = Self::default();
        xml.event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), Some("yes"))));
        xml.open_with(root, namespaces);
        xml
    }

    /// Closes the root element.
    pub fn finish(mut self, root: &str) -> Vec<u8> {
        self.close(root);
        self.into_bytes()
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.0.into_inner()
    }

    pub fn len(&self) -> usize {
        self.0.get_ref().len()
    }

    #[inline]
    fn event(&mut self, event: Event<'_>) {
        // Writing to memory cannot fail.
        _ = self.0.write_event(event);
    }

    #[inline]
    pub fn open(&mut self, name: &str) {
        self.event(Event::Start(BytesStart::new(name)));
    }

    pub fn open_with(&mut self, name: &str, attributes: Attributes<'_>) {
        self.event(Event::Start(element(name, attributes)));
    }

    #[inline]
    pub fn close(&mut self, name: &str) {
        self.event(Event::End(BytesEnd::new(name)));
    }

    pub fn empty(&mut self, name: &str, attributes: Attributes<'_>) {
        self.event(Event::Empty(element(name, attributes)));
    }

    /// An element with only a `w:val`.
    pub fn value(&mut self, name: &str, value: &str) {
        self.empty(name, &[("w:val", value)]);
    }

    /// A property that is on, off or left unsaid.
    pub fn switch(&mut self, name: &str, is_on: Option<bool>) {
        match is_on {
            Some(true) => self.empty(name, &[]),
            Some(false) => self.value(name, "0"),
            None => {}
        }
    }

    /// Elements that hold only one another, and in the last what `fill` adds.
    pub fn nest(&mut self, names: &[&str], fill: impl FnOnce(&mut Self)) {
        for name in names.iter() {
            self.open(name);
        }
        fill(self);
        for name in names.iter().rev() {
            self.close(name);
        }
    }

    /// An element around `inside`, unless that is empty.
    pub fn wrap(&mut self, name: &str, inside: Self) {
        if inside.len() > 0 {
            self.nest(&[name], |xml| xml.append(&inside.into_bytes()));
        }
    }

    /// An element that holds text, with its spaces.
    #[inline]
    pub fn text(&mut self, name: &str, text: &str) {
        if (name.starts_with("w:") || name == "m:t")
            && (text.starts_with(' ') || text.ends_with(' ') || text.contains("  "))
        {
            self.open_with(name, &[("xml:space", "preserve")]);
        } else {
            self.open(name);
        }
        self.event(Event::Text(BytesText::new(&allowed(text))));
        self.close(name);
    }

    /// Appends what another `Xml` has made.
    #[inline]
    pub fn append(&mut self, piece: &[u8]) {
        self.0.get_mut().extend_from_slice(piece);
    }
}

fn element<'a>(name: &'a str, attributes: Attributes<'_>) -> BytesStart<'a> {
    let mut element = BytesStart::new(name);
    for &(key, value) in attributes.iter() {
        element.push_attribute((key, &*allowed(value)));
    }
    element
}

#[inline]
fn allowed(text: &str) -> Cow<'_, str> {
    let is_doubtful = |byte: u8, next: u8| (byte < b' ') | (byte == 0xef) & (next == 0xbf);
    if doc_text::find_by(text.as_bytes(), 0..text.len(), is_doubtful) == text.len() {
        return text.into();
    }
    let is_forbidden = |c: char| c < ' ' || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(|c| matches!(c, '\t'..='\r'), " ").replace(is_forbidden, "").into()
}

/// A length in twips. Word refuses more than 22 inches.
pub fn twips(length: Length) -> String {
    length.count(Length::TWIP).clamp(-31_680, 31_680).to_string()
}

/// The same for a length that may not be negative.
pub fn size(length: Length) -> String {
    twips(length.max(Length::ZERO))
}
