//! Collects the parts of a document and the relationships between them, and zips them.
//!
//! The archive has no clock in it, so the same document gives the same bytes.

use std::io::{Cursor, Write};

use doc_model::{Diagnostic, Metadata, Result};
use rustc_hash::FxHashMap;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::xml::Xml;

const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const WORD_TYPE: &str = "application/vnd.openxmlformats-officedocument.wordprocessingml";

const NAMESPACES: &[(&str, &str)] = &[
    ("xmlns:w", "http://schemas.openxmlformats.org/wordprocessingml/2006/main"),
    ("xmlns:r", "http://schemas.openxmlformats.org/officeDocument/2006/relationships"),
    ("xmlns:m", "http://schemas.openxmlformats.org/officeDocument/2006/math"),
    ("xmlns:wp", "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing"),
    ("xmlns:a", "http://schemas.openxmlformats.org/drawingml/2006/main"),
    ("xmlns:pic", "http://schemas.openxmlformats.org/drawingml/2006/picture"),
];

/// The metadata that has an element among the core properties.
const CORE: [(&str, &str); 6] = [
    ("title", "dc:title"),
    ("subject", "dc:subject"),
    ("author", "dc:creator"),
    ("keywords", "cp:keywords"),
    ("description", "dc:description"),
    ("lang", "dc:language"),
];

/// A part in Word's own XML, with what it refers to.
pub struct Part {
    root: &'static str,
    pub xml: Xml,
    relationships: Relationships,
}

impl Part {
    pub fn new(root: &'static str) -> Self {
        Self { root, xml: Xml::part(root, NAMESPACES), relationships: Relationships::default() }
    }

    /// The id by which this part refers to `target`, which is a `kind` such as `image`.
    pub fn refer(&mut self, kind: &str, target: &str) -> String {
        self.relationships.id(&format!("{OFFICE}/relationships/{kind}"), target)
    }
}

#[derive(PartialEq, Eq, Hash)]
struct Relationship {
    kind: String,
    target: String,
}

struct Relationships {
    xml: Xml,
    ids: FxHashMap<Relationship, usize>,
}

impl Default for Relationships {
    fn default() -> Self {
        let xml = Xml::part("Relationships", &[("xmlns", &format!("{PACKAGE}/relationships"))]);
        Self { xml, ids: FxHashMap::default() }
    }
}

impl Relationships {
    fn id(&mut self, kind: &str, target: &str) -> String {
        let next = self.ids.len() + 1;
        let relationship = Relationship { kind: kind.to_owned(), target: target.to_owned() };
        let number = *self.ids.entry(relationship).or_insert(next);
        let id = format!("rId{number}");
        if number == next {
            let all =
                [("Id", &*id), ("Type", kind), ("Target", target), ("TargetMode", "External")];
            self.xml
                .empty("Relationship", if kind.ends_with("/hyperlink") { &all } else { &all[..3] });
        }
        id
    }
}

pub struct Package {
    files: Vec<(String, Vec<u8>)>,
    types: Xml,
    relationships: Relationships,
}

impl Default for Package {
    fn default() -> Self {
        let mut types = Xml::part("Types", &[("xmlns", &format!("{PACKAGE}/content-types"))]);
        let relationships = "application/vnd.openxmlformats-package.relationships+xml";
        types.empty("Default", &[("Extension", "rels"), ("ContentType", relationships)]);
        types.empty("Default", &[("Extension", "xml"), ("ContentType", "application/xml")]);
        Self { files: Vec::new(), types, relationships: Relationships::default() }
    }
}

impl Package {
    pub fn add_file(&mut self, path: String, media_type: &str, bytes: Vec<u8>) {
        self.types
            .empty("Override", &[("PartName", &format!("/{path}")), ("ContentType", media_type)]);
        self.files.push((path, bytes));
    }

    /// Adds `word/NAME`, which is a `kind` such as `header`.
    pub fn add_part(&mut self, name: &str, kind: &str, part: Part) {
        if !part.relationships.ids.is_empty() {
            let bytes = part.relationships.xml.finish("Relationships");
            self.files.push((format!("word/_rels/{name}.rels"), bytes));
        }
        self.add_word_file(name, kind, part.xml.finish(part.root));
    }

    /// Like [`Package::add_part`], for a part that is written already.
    pub fn add_word_file(&mut self, name: &str, kind: &str, bytes: Vec<u8>) {
        self.add_file(format!("word/{name}"), &format!("{WORD_TYPE}.{kind}+xml"), bytes);
    }

    pub fn add_document(&mut self, part: Part) {
        self.relationships
            .id(&format!("{OFFICE}/relationships/officeDocument"), "word/document.xml");
        self.add_part("document.xml", "document.main", part);
    }

    pub fn add_metadata(&mut self, metadata: &Metadata) {
        let namespace = format!("{PACKAGE}/metadata/core-properties");
        let namespaces =
            [("xmlns:cp", &*namespace), ("xmlns:dc", "http://purl.org/dc/elements/1.1/")];
        let mut core = Xml::part("cp:coreProperties", &namespaces);
        let own = format!("{OFFICE}/custom-properties");
        let types = format!("{OFFICE}/docPropsVTypes");
        let mut custom = Xml::part("Properties", &[("xmlns", &own), ("xmlns:vt", &types)]);
        // The format of the author's own properties, whose ids start at 2.
        let format = "{D5CDD505-2E9C-101B-9397-08002B2CF9AE}";
        let mut id = 1;
        for (key, value) in doc_office::joined_metadata(metadata) {
            if let Some((_, name)) = CORE.iter().find(|(known, _)| *known == key) {
                core.text(name, &value);
                continue;
            }
            id += 1;
            custom.open_with(
                "property",
                &[("fmtid", format), ("pid", &id.to_string()), ("name", key)],
            );
            custom.text("vt:lpwstr", &value);
            custom.close("property");
        }
        let path = "docProps/core.xml";
        let media_type = "application/vnd.openxmlformats-package.core-properties+xml";
        self.relationships.id(&format!("{PACKAGE}/relationships/metadata/core-properties"), path);
        self.add_file(path.into(), media_type, core.finish("cp:coreProperties"));
        if id > 1 {
            let path = "docProps/custom.xml";
            let media_type = "application/vnd.openxmlformats-officedocument.custom-properties+xml";
            self.relationships.id(&format!("{OFFICE}/relationships/custom-properties"), path);
            self.add_file(path.into(), media_type, custom.finish("Properties"));
        }
    }

    pub fn zip(self) -> Result<Vec<u8>> {
        let first = [
            ("[Content_Types].xml".to_owned(), self.types.finish("Types")),
            ("_rels/.rels".to_owned(), self.relationships.xml.finish("Relationships")),
        ];
        zip_files(first.into_iter().chain(self.files)).map_err(|error| {
            Diagnostic::error("docx.archive", format!("the archive cannot be made: {error}")).into()
        })
    }
}

fn zip_files(files: impl Iterator<Item = (String, Vec<u8>)>) -> zip::result::ZipResult<Vec<u8>> {
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let packed = stored.compression_method(CompressionMethod::Deflated).compression_level(Some(2));
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in files {
        let is_packed_already = path.ends_with(".png") || path.ends_with(".jpg");
        archive.start_file(path, if is_packed_already { stored } else { packed })?;
        archive.write_all(&bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}
