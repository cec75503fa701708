//! Gathers what the pages of a browsed site leave behind, and at the end makes the files they share.

use std::sync::{Arc, OnceLock};

use doc_layout::anchors::{names_in, web_id};
use doc_model::theme::{Content, Listed, Position, SharedFile, SiteMap, Summary, Theme};
use doc_model::{Context, Diagnostic, Document, Result, Settings, Source, Target, join_path};

use super::files::TreeFiles;
use super::index::Index;
use super::outline::Outline;
use super::{Tree, inventory, navigation};
use crate::lower;

/// The search index holds this part of the limit on one document's text, which makes 32 MiB. It is
/// kept until the end of the run, and a reader's browser loads it whole.
const SEARCHED_PART: usize = 8;

pub struct BrowsedSite<'a> {
    index: &'a Index,
    theme: Option<&'static dyn Theme>,
    map: Arc<SiteMap>,
    page_of: Vec<Option<usize>>,
    files: Vec<usize>,
    /// For each page that has been written.
    kept: Vec<OnceLock<Kept>>,
    /// For each file of an archive.
    listed: Vec<OnceLock<Listed>>,
    /// How much text of one page may be searched.
    text_bytes: usize,
    /// The user's style sheets by their paths in the site, with the bytes of those that it lacks.
    style_sheets: Vec<Source>,
}

pub struct Kept {
    summary: Summary,
    /// Each of its ids, after a tab.
    ids: String,
}

impl<'a> BrowsedSite<'a> {
    pub fn new(tree: &Tree, files: &Arc<TreeFiles>, index: &'a Index) -> Self {
        let Outline { map, page_of, files } = Outline::new(tree, files, index);
        let sizes = files.iter().map(|&file| index.files[file].text_bytes).collect();
        let style_sheets = tree.model.settings.style_sheets.iter().map(|sheet| {
            let inside = join_path("", sheet.name()).filter(|path| *path == sheet.name());
            let is_published =
                index.files.iter().any(|entry| Some(&entry.output) == inside.as_ref());
            if sheet.bytes().is_empty() || tree.model.settings.embed_resources {
                return sheet.clone();
            }
            match is_published {
                true => Source::new(sheet.name(), ""),
                false => Source::new(
                    format!("{}styles/{}", map.assets, crate::paths::split(sheet.name()).1),
                    sheet.bytes(),
                ),
            }
        });
        Self {
            index,
            theme: tree.model.to.site.and_then(|site| site.theme()),
            kept: files.iter().map(|_| OnceLock::new()).collect(),
            listed: index.files.iter().map(|_| OnceLock::new()).collect(),
            text_bytes: share_of(sizes, tree.model.settings.limits.unpacked_bytes / SEARCHED_PART),
            style_sheets: style_sheets.collect(),
            map: Arc::new(map),
            page_of,
            files,
        }
    }

    /// Tells the writer where the page at `path` stands. `file` is its source's number, if it has one.
    pub fn place(&self, path: &str, file: Option<usize>, settings: &mut Settings) {
        let page = file.and_then(|file| self.page_of[file]);
        match (self.theme, page) {
            (Some(_), _) => {
                settings.position =
                    Some(Position { map: self.map.clone(), path: path.to_owned(), page })
            }
            (None, Some(page)) => settings.navigation = navigation::beside(&self.map, page),
            (None, None) => {}
        }
        settings.style_sheets.clone_from(&self.style_sheets);
    }

    /// What to keep of a document that is about to be written.
    pub fn summarize(&self, document: &Document, cx: &Context) -> Option<Kept> {
        let theme = self.theme?;
        // The words and ids in raw HTML count too.
        let mut quiet = Context::new(cx.settings().clone());
        let converted = document
            .has(doc_model::Tag::Raw)
            .then(|| lower::convert_html(document.clone(), &mut quiet));
        let document =
            converted.as_ref().and_then(|result| result.as_ref().ok()).unwrap_or(document);
        let ids = names_in(document).map(|name| format!("\t{}", web_id(name))).collect();
        Some(Kept { summary: theme.summarize(document, self.text_bytes), ids })
    }

    /// Keeps that for a file whose page has been written.
    pub fn keep(&self, file: usize, kept: Kept) {
        if let Some(page) = self.page_of[file] {
            _ = self.kept[page].set(kept);
        }
    }

    /// Keeps a file's line in the catalogue.
    pub fn list(&self, file: usize, line: Listed) {
        _ = self.listed[file].set(line);
    }

    /// The files that the pages share. It can be called once.
    pub fn shared_files(&mut self, cx: &mut Context) -> Result<Vec<SharedFile>> {
        let bytes =
            |path: String, bytes: Vec<u8>| SharedFile { path, content: Content::Bytes(bytes) };
        let sheets = self
            .style_sheets
            .iter()
            .filter(|sheet| !sheet.bytes().is_empty() && !cx.settings().embed_resources);
        let sheets =
            sheets.filter(|sheet| !matches!(Target::parse(sheet.name()), Target::Address(_)));
        let mut files: Vec<SharedFile> =
            sheets.map(|sheet| bytes(sheet.name().to_owned(), sheet.bytes().to_vec())).collect();
        let Some(theme) = self.theme else {
            let content = Content::Page(Box::new(navigation::contents(&self.map, cx.limits())?));
            files.push(SharedFile { path: self.map.contents.clone(), content });
            return Ok(files);
        };
        let catalogue: Vec<Listed> = self.listed.iter_mut().filter_map(OnceLock::take).collect();
        if !catalogue.is_empty() {
            Arc::make_mut(&mut self.map).catalogue = catalogue;
        }
        let pages = self.files.iter().zip(&self.kept);
        let pages =
            pages.filter_map(|(&file, kept)| Some((&self.index.files[file], &*kept.get()?.ids)));
        files.push(bytes(
            format!("{}{}", self.map.assets, inventory::FILE_NAME),
            inventory::write(pages).into_bytes(),
        ));
        let summaries: Vec<Option<Summary>> =
            self.kept.iter_mut().map(|kept| Some(kept.take()?.summary)).collect();
        let cut = summaries.iter().flatten().filter(|summary| summary.is_cut).count();
        if cut > 0 {
            let message = format!(
                "the site is so large that in {cut} pages the search finds only the headings and the first {} KiB of text",
                self.text_bytes >> 10
            );
            cx.report(Diagnostic::note("tree.search-cut", message));
        }
        files.splice(0..0, theme.shared_files(&self.map, &summaries, cx)?);
        Ok(files)
    }
}

/// The largest cap under which `sizes` add up to no more than `total`.
fn share_of(mut sizes: Vec<usize>, mut total: usize) -> usize {
    sizes.sort_unstable();
    for (position, &size) in sizes.iter().enumerate() {
        let share = total / (sizes.len() - position);
        if size > share {
            return share;
        }
        total -= size;
    }
    usize::MAX
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_largest_pages_give_up_text() {
        assert_eq!(share_of(vec![10, 500, 20, 900], 430), 200);
        assert_eq!(share_of(vec![10, 500], 510), usize::MAX);
    }
}
