//! What belongs to a document as a whole: metadata, the page, embedded files.

use std::sync::Arc;

use crate::{Length, Sides};

/// Facts about a document, as ordered pairs of plain text. A key may repeat, as `author` does.
///
/// The keys that writers know are `title`, `author`, `date` and `lang` (a BCP 47 tag).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Metadata(Vec<(String, String)>);

impl Metadata {
    /// Adds a value after those that `key` has. An empty value is ignored.
    pub fn add(&mut self, key: impl Into<String>, value: impl Into<String>) {
        let value = value.into();
        if !value.is_empty() {
            self.0.push((key.into(), value));
        }
    }

    /// Replaces every value of `key`.
    pub fn set(&mut self, key: &str, value: impl Into<String>) {
        self.remove(key);
        self.add(key, value);
    }

    /// Removes every value of `key`.
    pub fn remove(&mut self, key: &str) {
        self.0.retain(|(known, _)| known != key);
    }

    /// The first value of `key`.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.iter().find_map(|(known, value)| (known == key).then_some(value))
    }

    /// Every value of `key`.
    pub fn all<'a>(&'a self, key: &'a str) -> impl Iterator<Item = &'a str> {
        self.iter().filter_map(move |(known, value)| (known == key).then_some(value))
    }

    /// Every pair, in order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, value)| (key.as_str(), value.as_str()))
    }

    /// Whether there is no pair.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// The paper and the text area on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PageSetup {
    /// The paper's width.
    pub width: Length,
    /// The paper's height.
    pub height: Length,
    /// The space around the text area.
    pub margins: Sides<Length>,
    /// The number of the first page.
    pub first_number: u32,
    /// How page numbers are written.
    pub numbering: crate::Numbering,
    /// The number of text columns.
    pub columns: u8,
    /// The space between them.
    pub column_gap: Length,
    /// The numbers in the margin beside the lines, if there are any.
    pub line_numbers: Option<LineNumbers>,
}

/// How lines are numbered. The default numbers every line, from 1 to the end of the document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LineNumbers {
    /// Only the multiples of this are shown.
    pub every: u32,
    /// The number of the first line.
    pub first: u32,
    /// Counting starts again on each page.
    pub restarts: bool,
}

impl Default for LineNumbers {
    fn default() -> Self {
        Self { every: 1, first: 1, restarts: false }
    }
}

impl PageSetup {
    /// The width of the text area.
    pub fn text_width(&self) -> Length {
        self.width - self.margins.left - self.margins.right
    }
}

/// US Letter with margins of one inch.
impl Default for PageSetup {
    fn default() -> Self {
        Self {
            width: Length::points(612),
            height: Length::points(792),
            margins: Sides::all(Length::INCH),
            first_number: 1,
            numbering: crate::Numbering::Decimal,
            columns: 1,
            column_gap: Length::points(36),
            line_numbers: None,
        }
    }
}

/// A [`Resource`] of one document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ResourceId(pub(crate) u32);

impl ResourceId {
    /// The resource's position in [`Document::resources`](crate::Document::resources).
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A file inside a document, such as a picture.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resource {
    media_type: String,
    data: Arc<Vec<u8>>,
}

impl Resource {
    /// A file of a media type such as `image/png`.
    pub fn new(media_type: impl Into<String>, data: Vec<u8>) -> Self {
        Self { media_type: media_type.into(), data: Arc::new(data) }
    }

    /// Its media type.
    pub fn media_type(&self) -> &str {
        &self.media_type
    }

    /// Its bytes.
    pub fn data(&self) -> &[u8] {
        &self.data
    }
}
