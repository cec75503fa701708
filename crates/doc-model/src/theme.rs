//! What the engine and the theme of a browsed site tell each other.
//!
//! The engine lays the pages out in a [`SiteMap`]. The writer frames each page by its [`Position`].
//! The [`Theme`] takes a [`Summary`] of each page, and at the end makes the files that all share.

use std::sync::Arc;

use crate::{Context, Document, Result};

/// Makes the pages of a tree one site.
pub trait Theme: Sync {
    /// What the site keeps of a page, with at most about `text_bytes` of its running text.
    fn summarize(&self, document: &Document, text_bytes: usize) -> Summary;

    /// The files that the pages share. `summaries` has one for each of [`SiteMap::pages`], except
    /// where a page failed. `cx` has the writer's options.
    fn shared_files(
        &self,
        map: &SiteMap,
        summaries: &[Option<Summary>],
        cx: &Context,
    ) -> Result<Vec<SharedFile>>;
}

/// A site's pages and their order. Every path is one within the output folder.
#[derive(Clone, Debug, Default)]
pub struct SiteMap {
    /// The name of the site.
    pub title: String,
    /// Its documents.
    pub pages: Vec<Page>,
    /// Its navigation, in reading order. Every page is on some line.
    pub lines: Vec<Line>,
    /// The path of the front page.
    pub home: String,
    /// The path that is kept for the list of all pages.
    pub contents: String,
    /// The path that is kept for the index of symbols.
    pub symbols: String,
    /// The folder that is kept for the theme's files, with a final `/`.
    pub assets: String,
    /// Every file of an archive in the order of their paths, once all are done. Otherwise nothing.
    pub catalogue: Vec<Listed>,
}

/// One file of an archive.
#[derive(Clone, Debug, Default)]
pub struct Listed {
    /// Its path in the input.
    pub path: String,
    /// The path of its page or its copy, or nothing.
    pub published: String,
    /// The path at which its bytes are published as they are, or nothing.
    pub original: String,
    /// What it is, in a word or two.
    pub kind: &'static str,
    /// Its size in bytes.
    pub size: u64,
    /// When it was made, or nothing.
    pub created: String,
    /// Its SHA-256, in hexadecimal.
    pub sha256: String,
}

/// One document of a site.
#[derive(Clone, Debug, Default)]
pub struct Page {
    /// Its path.
    pub path: String,
    /// Its title, or else its file's name.
    pub title: String,
    /// Its language as a BCP 47 tag, or nothing.
    pub language: String,
    /// The position in [`SiteMap::lines`] of the first line that leads to it.
    pub line: usize,
    /// The page before it in its language.
    pub previous: Option<usize>,
    /// The page after it in its language.
    pub next: Option<usize>,
}

/// One line of a site's navigation.
#[derive(Clone, Debug, Default)]
pub struct Line {
    /// How far it is indented, from 0; at most one more than the line before.
    pub depth: usize,
    /// The position of the line that it stands under.
    pub parent: Option<usize>,
    /// Its words.
    pub label: String,
    /// Where it leads, as a URI reference from the top of the site; nothing if it only heads others.
    pub href: String,
    /// The page that it leads to.
    pub page: Option<usize>,
}

/// Where the page that is being written stands in its site.
#[derive(Clone, Debug)]
pub struct Position {
    /// The site.
    pub map: Arc<SiteMap>,
    /// The page's path.
    pub path: String,
    /// Its position in [`SiteMap::pages`], unless the theme made it.
    pub page: Option<usize>,
}

/// What is kept of a page until the site is finished.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// Its parts, in order. The first is the top of the page.
    pub sections: Vec<Section>,
    /// Some of its text is missing from those.
    pub is_cut: bool,
}

/// A part of a page that a search can lead to.
#[derive(Clone, Debug, Default)]
pub struct Section {
    /// The id at which it starts, or nothing.
    pub id: String,
    /// Its heading, or the qualified name that it declares.
    pub title: String,
    /// For an entry of an API reference, its declaration; else nothing.
    pub signature: String,
    /// Its words.
    pub text: String,
}

/// A file that the theme adds to a site.
#[derive(Clone, Debug)]
pub struct SharedFile {
    /// Its path.
    pub path: String,
    /// What it holds.
    pub content: Content,
}

/// What a [`SharedFile`] holds.
#[derive(Clone, Debug)]
pub enum Content {
    /// Bytes to write as they are.
    Bytes(Vec<u8>),
    /// A document to write like the site's other pages.
    Page(Box<Document>),
}
