//! What the first pass keeps: an entry for each file, and a hash of each anchor's name.

use std::hash::{DefaultHasher, Hasher};

use doc_layout::anchors::web_id;
use doc_model::archive::Archive;
use doc_model::tree::{PageIndex, Placement, Site};
use doc_model::{Diagnostic, Format, join_path};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::fragments::Taken;
use super::inventory::Elsewhere;
use super::linked::Linked;
use crate::paths::split;

#[derive(Default)]
pub struct Entry {
    pub path: String,
    pub placement: Placement,
    /// The format's knowledge that placed it.
    pub site: Option<&'static dyn Site>,
    pub problem: Option<Box<Diagnostic>>,
    /// Its format, if it is a document.
    pub format: Option<&'static Format>,
    pub is_opaque: bool,
    /// What a catalogue calls it, if it is a container.
    pub container_kind: Option<&'static str>,
    pub size: u64,
    /// Its Unix permissions, if it has any.
    pub mode: Option<u32>,
    pub title: String,
    /// The language that the document states, or nothing.
    pub language: String,
    /// The date that the document states, or nothing.
    pub date: String,
    /// About how much text it has.
    pub text_bytes: usize,
    /// The keys of the addresses that it links to or shows, until the tree is laid out.
    pub references: Vec<u64>,
    /// It is no file of the tree, but a page of another site.
    pub elsewhere: Option<Elsewhere>,
    /// Its output is a template too.
    pub keeps_templates: bool,
    /// Links name its anchors as its source spells them, which need not be as ids can be spelt.
    pub has_published_names: bool,
    /// It is a document that needs no converting.
    pub is_copied: bool,
    /// The file to write within the output folder; nothing if it is skipped.
    pub output: String,
    /// The path within the finished site by which links name it.
    pub published: String,
    /// Where its bytes are published as they are, from the top of the output, or nothing.
    pub original: String,
    /// Its usual name was taken.
    pub is_renamed: bool,
    /// It is no page, but a template takes its text in.
    pub taken: Option<Taken>,
    /// The files that it takes in.
    pub fragments: Vec<NamedFile>,
}

/// A file of the tree as a template names it.
pub struct NamedFile {
    pub name: String,
    /// Its number in the index.
    pub number: usize,
}

/// What the index is told of one file.
pub struct Surveyed {
    pub entry: Entry,
    pub anchor_keys: Vec<u64>,
}

impl Surveyed {
    pub fn without_anchors(entry: Entry) -> Self {
        Self { entry, anchor_keys: Vec::new() }
    }
}

/// A row of a table that finds files by the key of a name. Rows sort by their keys.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct KeyedFile {
    key: u64,
    number: u32,
}

impl Entry {
    /// Whether it is a document that gets a page.
    pub fn is_page(&self) -> bool {
        self.format.is_some() && !self.output.is_empty()
    }

    /// Its address without a document's extension.
    pub fn stem(&self) -> &str {
        without_extension(&self.placement.address, self.format)
    }
}

pub fn without_extension<'p>(path: &'p str, format: Option<&Format>) -> &'p str {
    let extension = format.and_then(|format| format.extension_of(path));
    &path[..path.len() - extension.map_or(0, |extension| extension.len() + 1)]
}

/// The paths that are kept for what a browsed site adds. In any other tree they are empty.
#[derive(Default)]
pub struct KeptNames {
    /// The front page: the tree's own, or else the list of pages.
    pub home: String,
    pub contents: String,
    pub symbols: String,
    /// A folder, with its final `/`.
    pub assets: String,
}

#[derive(Default)]
pub struct Index {
    pub files: Vec<Entry>,
    pub kept: KeptNames,
    /// What knows its files, if the tree is an archive.
    pub archive: Option<&'static dyn Archive>,
    /// The output folder as an absolute path with a final `/`, or nothing if none is written.
    pub output_folder: String,
    /// The anchors that other pages link to, if the target asks for them.
    pub linked: Linked,
    /// The address of the input folder.
    pub base: String,
    /// The URL of the site that has what the tree lacks, with a final `/`.
    pub base_url: Option<String>,
    /// This and `file_names` are sorted once the index is sealed.
    anchors: Vec<KeyedFile>,
    file_names: Vec<KeyedFile>,
    /// The file that each address names.
    addresses: FxHashMap<u64, u32>,
}

fn key(text: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(text.as_bytes());
    hasher.finish()
}

/// The same for a path in any Unicode form. Archives from macOS hold decomposed names.
pub fn path_key(path: &str) -> u64 {
    if path.is_ascii() { key(path) } else { key(&path.nfc().collect::<String>()) }
}

/// Names that one id stands for are the same name.
pub fn anchor_key(name: &str) -> u64 {
    key(&web_id(name))
}

impl Index {
    pub fn add(&mut self, Surveyed { entry, anchor_keys }: Surveyed) {
        let number = self.files.len() as u32;
        self.anchors.extend(anchor_keys.into_iter().map(|key| KeyedFile { key, number }));
        if entry.format.is_some() || entry.elsewhere.is_some() {
            self.file_names.push(KeyedFile { key: path_key(split(&entry.path).1), number });
        }
        self.files.push(entry);
    }

    /// Makes the tables ready for looking up, once the outputs are known.
    pub fn seal(&mut self) {
        self.anchors.sort_unstable();
        self.anchors.dedup();
        self.file_names.sort_unstable();
        let mut addresses = FxHashMap::default();
        // A name in its own form comes first, since a tree may have it in both.
        for key_of in [key, path_key] {
            let kept = || self.files.iter().zip(0..).filter(|(entry, _)| !entry.output.is_empty());
            for (entry, number) in kept() {
                addresses.entry(key_of(&entry.placement.address)).or_insert(number);
            }
            // A link may name a page as its source is called, or as it will be once it is built.
            for (entry, number) in kept().filter(|(entry, _)| entry.format.is_some()) {
                let address = &entry.placement.address;
                let rendered = address.strip_suffix(".vm").unwrap_or(address);
                for name in [&format!("{}.html", entry.stem()), rendered, &entry.path] {
                    addresses.entry(key_of(name)).or_insert(number);
                }
            }
        }
        self.addresses = addresses;
    }

    /// The file at an address. A folder stands for its index page.
    pub fn at(&self, address: &str) -> Option<usize> {
        let find = |address: &str| {
            let exact = self.addresses.get(&key(address));
            exact.or_else(|| self.addresses.get(&path_key(address)))
        };
        let separator = if address.is_empty() { "" } else { "/" };
        let found = find(address).or_else(|| find(&format!("{address}{separator}index.html")));
        found.map(|&number| number as usize)
    }

    /// The URL of what `href` names from the address `folder`, for a file that the tree lacks.
    pub fn outside(&self, folder: &str, href: &str) -> Option<String> {
        let base_url = self.base_url.as_deref()?;
        let folder = folder.strip_prefix(&self.base).unwrap_or("");
        let (path, rest) = href.split_at(href.find(['?', '#']).unwrap_or(href.len()));
        // A path that climbs out of the tree is for the browser to resolve.
        let mut inside = join_path(folder, path).unwrap_or_else(|| [folder, path].concat());
        if path.ends_with('/') && !inside.is_empty() && !inside.ends_with('/') {
            inside.push('/');
        }
        Some([base_url, &inside, rest].concat())
    }

    /// The URL of a path from the root of the server that has the base URL.
    pub fn on_server(&self, path: &str) -> Option<String> {
        let base_url = self.base_url.as_deref().filter(|_| !path.starts_with("//"))?;
        let (host_end, _) = base_url.match_indices('/').nth(2)?;
        Some([&base_url[..host_end], path].concat())
    }

    pub fn has_anchor(&self, page: usize, name: &str) -> bool {
        self.anchors
            .binary_search(&KeyedFile { key: anchor_key(name), number: page as u32 })
            .is_ok()
    }
}

fn all_with(table: &[KeyedFile], key: u64) -> Vec<usize> {
    // Among thousands of namesakes the first are as good as any, and the time stays linear.
    const MOST: usize = 256;
    let rest = &table[table.partition_point(|row| row.key < key)..];
    rest.iter().take_while(|row| row.key == key).take(MOST).map(|row| row.number as usize).collect()
}

impl PageIndex for Index {
    fn path(&self, page: usize) -> &str {
        &self.files[page].path
    }

    fn language(&self, page: usize) -> &str {
        &self.files[page].placement.language
    }

    fn pages_called(&self, name: &str) -> Vec<usize> {
        all_with(&self.file_names, path_key(name))
    }

    fn pages_with_anchor(&self, name: &str) -> Vec<usize> {
        all_with(&self.anchors, anchor_key(name))
    }
}
