//! Lists a site's pages and anchors in a file, so that another tree can link to them.
//!
//! The first line is `doc-hub inventory 1`. Each other line is a page: its source's path, its
//! language, its path in the site, and then its ids, all parted by tabs.

use doc_model::tree::Placement;
use doc_model::{Diagnostic, Result, Source, Target};

use super::index::{Entry, Surveyed, anchor_key};

pub const FILE_NAME: &str = "inventory.tsv";
const FIRST_LINE: &str = "doc-hub inventory 1";

/// A site that is published elsewhere, whose pages and symbols the links of a tree may name.
#[derive(Clone, Debug)]
pub struct Inventory {
    /// With a final `/`.
    url: String,
    text: String,
}

impl Inventory {
    /// The site at `url`, whose `inventory.tsv` is `file`. A relative `url` counts from the top of
    /// the output.
    pub fn new(file: &Source, url: &str) -> Result<Self> {
        let text = doc_text::decode_quietly(file.bytes());
        let mut lines = text.lines();
        if lines.next() != Some(FIRST_LINE) {
            let problem =
                Diagnostic::error("inventory.invalid", "this is not the inventory of a site")
                    .with_hint(format!(
                        "doc-hub writes one among the assets of each HTML site, as {FILE_NAME}"
                    ));
            return Err(problem.in_file(file.name()).into());
        }
        let text = lines.collect::<Vec<&str>>().join("\n");
        Ok(Self { url: format!("{}/", url.trim_end_matches('/')), text })
    }

    /// An entry for each page, with the keys of its anchors.
    pub(super) fn entries(&self) -> impl Iterator<Item = Surveyed> {
        self.text.lines().filter_map(|line| {
            let mut fields = line.split('\t');
            let path = fields.next()?.to_owned();
            let mut placement = Placement::default();
            fields.next()?.clone_into(&mut placement.language);
            let url = self.url.clone() + &crate::paths::relative("", fields.next()?);
            let is_relative =
                matches!(Target::parse(&url), Target::Document { .. }) && !url.starts_with('/');
            let entry = Entry {
                path,
                placement,
                elsewhere: Some(Elsewhere { url, is_relative }),
                ..Entry::default()
            };
            Some(Surveyed { entry, anchor_keys: fields.map(anchor_key).collect() })
        })
    }
}

/// Where a page of another site is.
pub struct Elsewhere {
    pub url: String,
    /// It counts from the top of the output.
    pub is_relative: bool,
}

/// The file for a site's pages, each given with its ids.
pub fn write<'a>(pages: impl Iterator<Item = (&'a Entry, &'a str)>) -> String {
    let mut out = format!("{FIRST_LINE}\n");
    for (entry, ids) in pages.filter(|(entry, _)| !entry.path.contains(['\t', '\n', '\r'])) {
        out.extend([
            &entry.path,
            "\t",
            &entry.placement.language,
            "\t",
            &entry.published,
            ids,
            "\n",
        ]);
    }
    out
}
