//! Opens a Word file and finds its parts, within the limits.

use std::io::{Cursor, Read};
use std::ops::Range;

use doc_model::{Diagnostic, Error, Limits, Result, Source, join_path};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use rustc_hash::FxHashMap;
use zip::ZipArchive;

/// A Word file.
pub struct Archive<'a> {
    name: &'a str,
    zip: ZipArchive<Cursor<&'a [u8]>>,
    limits: Limits,
    /// How much has been unpacked so far.
    unpacked_bytes: usize,
}

/// A part that is XML, with a list of its elements in document order.
pub struct Parsed {
    pub text: String,
    pub elements: Vec<Element>,
}

pub struct Element {
    pub name: String,
    /// The root has 0.
    pub depth: usize,
    attributes: FxHashMap<String, String>,
    /// Where it lies in the text, with its tags.
    pub span: Range<usize>,
}

/// What one part says of another.
pub struct Relationship {
    pub id: String,
    /// The last word of its type, such as `styles`.
    pub kind: String,
    /// The other part's path in the archive.
    pub path: String,
}

impl Element {
    pub fn get(&self, attribute: &str) -> Option<&str> {
        self.attributes.get(attribute).map(String::as_str)
    }
}

impl Parsed {
    /// The elements directly inside `parent`.
    pub fn children<'p>(&'p self, parent: &'p Element) -> impl Iterator<Item = &'p Element> {
        let first =
            self.elements.partition_point(|element| element.span.start <= parent.span.start);
        let inside =
            self.elements[first..].iter().take_while(|element| element.depth > parent.depth);
        inside.filter(|element| element.depth == parent.depth + 1)
    }

    pub fn named<'p>(&'p self, name: &'p str) -> impl DoubleEndedIterator<Item = &'p Element> {
        self.elements.iter().filter(move |element| element.name == name)
    }

    /// The offset at which the last child of the root ends, or could.
    pub fn end_of_children(&self) -> usize {
        self.text[..self.elements[0].span.end].rfind("</").unwrap_or(self.text.len())
    }
}

/// The path of the part that lists the relationships of the part at `path`.
pub fn relationships_path(path: &str) -> String {
    let (folder, name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
    format!("{folder}_rels/{name}.rels")
}

fn refusal(name: &str, cause: &str) -> Error {
    Diagnostic::error("docx.bad-reference", format!("this cannot be a reference document: {cause}"))
        .in_file(name)
        .with_hint("open it in Word or LibreOffice, and save it again as .docx")
        .into()
}

impl<'a> Archive<'a> {
    pub fn open(file: &'a Source, limits: Limits) -> Result<Self> {
        let zip = ZipArchive::new(Cursor::new(file.bytes()));
        let zip =
            zip.map_err(|error| refusal(file.name(), &format!("it is no DOCX file ({error})")))?;
        Ok(Self { name: file.name(), zip, limits, unpacked_bytes: 0 })
    }

    pub fn refuse(&self, cause: &str) -> Error {
        refusal(self.name, cause)
    }

    pub fn has(&self, path: &str) -> bool {
        self.zip.index_for_name(path).is_some()
    }

    pub fn bytes(&mut self, path: &str) -> Result<Vec<u8>> {
        let name = self.name;
        let unreadable =
            |cause: String| refusal(name, &format!("its part {path} cannot be read ({cause})"));
        let file = self.zip.by_name(path).map_err(|error| unreadable(error.to_string()))?;
        let room = self.limits.input_bytes.saturating_sub(self.unpacked_bytes);
        let mut bytes = Vec::new();
        file.take(room as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| unreadable(error.to_string()))?;
        self.unpacked_bytes += bytes.len();
        let checked = self.limits.check_input(self.unpacked_bytes);
        checked.map_err(|error| Diagnostic::from(error).in_file(name))?;
        Ok(bytes)
    }

    pub fn parsed(&mut self, path: &str) -> Result<Parsed> {
        let text = String::from_utf8(self.bytes(path)?).map_err(|error| error.to_string());
        // Offsets count from the first tag.
        let parsed = text.and_then(|text| parse(text.trim_start_matches('\u{feff}').to_owned()));
        parsed.map_err(|cause| self.refuse(&format!("its part {path} is damaged ({cause})")))
    }

    /// Those of the part at `path` that lead to other parts.
    pub fn relationships(&mut self, path: &str) -> Result<Vec<Relationship>> {
        let list = relationships_path(path);
        if !self.has(&list) {
            return Ok(Vec::new());
        }
        let folder = path.rsplit_once('/').map_or("", |(folder, _)| folder);
        let relationship = |element: &Element| {
            let target =
                element.get("Target").filter(|_| element.get("TargetMode") != Some("External"))?;
            Some(Relationship {
                id: element.get("Id")?.to_owned(),
                kind: element.get("Type")?.rsplit('/').next()?.to_owned(),
                path: join_path(folder, &doc_text::decode_percent(target))?,
            })
        };
        Ok(self.parsed(&list)?.named("Relationship").filter_map(relationship).collect())
    }
}

fn parse(text: String) -> Result<Parsed, String> {
    /// Each element costs some hundred bytes here. The styles of Word's own templates have thousands.
    const MOST_ELEMENTS: usize = 1_000_000;
    let mut reader = Reader::from_str(&text);
    let mut elements: Vec<Element> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    while elements.len() <= MOST_ELEMENTS {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| error.to_string())?;
        let span = start..reader.buffer_position() as usize;
        match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                elements.push(element(tag, open.len(), span)?);
                open.extend(matches!(event, Event::Start(_)).then_some(elements.len() - 1));
            }
            Event::End(_) => {
                if let Some(closed) = open.pop() {
                    elements[closed].span.end = span.end;
                }
            }
            Event::Eof if open.is_empty() && !elements.is_empty() => {
                return Ok(Parsed { text, elements });
            }
            Event::Eof => return Err("it ends too early".to_owned()),
            _ => {}
        }
    }
    Err(format!("it has more than {MOST_ELEMENTS} elements"))
}

fn element(tag: &BytesStart<'_>, depth: usize, span: Range<usize>) -> Result<Element, String> {
    let mut attributes = FxHashMap::default();
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|error| error.to_string())?;
        let value = attribute
            .normalized_value(XmlVersion::Implicit1_0)
            .map_err(|error| error.to_string())?;
        attributes.insert(attribute.key.as_ref().to_owned(), value.into_owned());
    }
    Ok(Element { name: tag.name().as_ref().to_owned(), depth, attributes, span })
}
