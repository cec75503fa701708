//! Puts a site's pages in the order in which its navigation shows them.
//!
//! The main language comes first, and each other one is a branch at the end. Within a language the
//! site's own menu leads, if it has one. All other pages follow by folder, sorted by title.

use std::collections::BTreeMap;
use std::sync::Arc;

use doc_model::Target;
use doc_model::theme::{Line, Page, SiteMap};
use doc_model::tree::Menu;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::Tree;
use super::files::TreeFiles;
use super::index::{Entry, Index, without_extension};
use super::menus::{Goal, SiteMenu, menus, resolve};
use crate::paths::{relative, split};

/// The label over the pages that a site's own menu does not name.
const OTHER_PAGES: &str = "More pages";

pub struct Outline {
    pub map: SiteMap,
    /// For each file of the index, its position among the map's pages.
    pub page_of: Vec<Option<usize>>,
    /// For each page, its file's number.
    pub files: Vec<usize>,
}

/// The pages of a folder, and the folders in it.
#[derive(Default)]
struct Folder<'a> {
    pages: Vec<usize>,
    folders: BTreeMap<&'a str, Folder<'a>>,
    title: Option<FolderTitle>,
}

/// What a format calls a folder.
#[derive(Clone, Copy)]
struct FolderTitle {
    /// Folders of a lower rank come first.
    rank: u8,
    label: &'static str,
}

/// The pages that are in one language.
struct Language {
    /// Empty if they state none.
    tag: String,
    pages: Vec<usize>,
}

struct Builder<'a> {
    index: &'a Index,
    outline: Outline,
    is_listed: Vec<bool>,
}

impl Outline {
    pub fn new(tree: &Tree, files: &Arc<TreeFiles>, index: &Index) -> Self {
        let mut outline = Self {
            map: SiteMap::default(),
            page_of: vec![None; index.files.len()],
            files: Vec::new(),
        };
        for (number, entry) in index.files.iter().enumerate().filter(|(_, entry)| entry.is_page()) {
            outline.page_of[number] = Some(outline.files.len());
            outline.files.push(number);
            outline.map.pages.push(Page {
                path: entry.published.clone(),
                title: title_of(entry),
                language: entry.placement.language.clone(),
                ..Page::default()
            });
        }
        let is_listed = vec![false; outline.files.len()];
        let mut builder = Builder { index, outline, is_listed };
        let menus = menus(tree, files, index);
        for (position, Language { tag: language, pages }) in
            builder.languages().into_iter().enumerate()
        {
            let depth = usize::from(position > 0);
            if depth > 0 {
                builder.push(0, doc_text::languages::own_name(&language), String::new(), None);
            }
            let first_line = builder.outline.map.lines.len();
            let is_own = |SiteMenu { from, .. }: &&SiteMenu| {
                index.files[*from].placement.language == language
                    || position == 0 && index.files[*from].placement.language.is_empty()
            };
            for (count, SiteMenu { from, menu }) in menus.iter().filter(is_own).enumerate() {
                // A further menu is that of a module.
                if count > 0 {
                    let root = index.files[*from].placement.root.trim_end_matches('/');
                    builder.push(
                        depth,
                        if menu.title.is_empty() { root } else { &menu.title },
                        String::new(),
                        None,
                    );
                } else if position == 0 {
                    builder.outline.map.title.clone_from(&menu.title);
                }
                builder.add_menu(menu, *from, depth + usize::from(count > 0));
            }
            builder.add_unlisted(&pages, depth, builder.outline.map.lines.len() > first_line);
            builder.chain(first_line);
        }
        let mut outline = builder.outline;
        let map = &mut outline.map;
        if map.title.is_empty() {
            map.title = files.name();
        }
        map.home.clone_from(&index.kept.home);
        map.contents.clone_from(&index.kept.contents);
        map.symbols.clone_from(&index.kept.symbols);
        map.assets.clone_from(&index.kept.assets);
        outline
    }
}

fn title_of(entry: &Entry) -> String {
    if !entry.title.is_empty() {
        return entry.title.clone();
    }
    without_extension(split(&entry.path).1, entry.format).to_owned()
}

/// Sorts as a reader expects: whatever the case and accents, and with numbers by their value.
fn sort_key(title: &str) -> String {
    const DIGITS: usize = 12;
    let letters = title.trim_start_matches(|c: char| !c.is_alphanumeric()).nfd();
    let folded: String =
        letters.filter(|&c| !is_combining_mark(c)).flat_map(char::to_lowercase).collect();
    let mut key = String::with_capacity(folded.len());
    let mut rest = folded.as_str();
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        let length = rest[start..].bytes().take_while(u8::is_ascii_digit).count();
        key += &format!("{}{:0>DIGITS$}", &rest[..start], &rest[start..start + length]);
        rest = &rest[start + length..];
    }
    key + rest
}

impl<'a> Builder<'a> {
    fn entry(&self, page: usize) -> &'a Entry {
        &self.index.files[self.outline.files[page]]
    }

    /// The pages of each language, the main one first. Pages that state none belong to that.
    fn languages(&self) -> Vec<Language> {
        let mut by_language = BTreeMap::<String, Vec<usize>>::new();
        for (number, page) in self.outline.map.pages.iter().enumerate() {
            by_language.entry(page.language.clone()).or_default().push(number);
        }
        // Where translations have folders of their own, the pages outside them are the original.
        let has_own_folders = (0..self.is_listed.len())
            .any(|page| self.entry(page).placement.fallback_root.is_some());
        let mut unstated = by_language.remove("").unwrap_or_default();
        let mut languages: Vec<_> =
            by_language.into_iter().map(|(tag, pages)| Language { tag, pages }).collect();
        languages.sort_by_key(|Language { tag, pages }| {
            (std::cmp::Reverse(pages.len()), !tag.starts_with("en"))
        });
        // A stray page in another region's form of the main language is no translation.
        let primary = |tag: &str| tag.split('-').next().unwrap_or_default().to_owned();
        let main = languages.first().map(|Language { tag, pages }| (primary(tag), pages.len()));
        let is_stray = |Language { tag, pages }: &mut Language| {
            main.as_ref()
                .is_some_and(|(main, count)| *main == primary(tag) && pages.len() * 4 < *count)
        };
        if !has_own_folders {
            unstated.extend(languages.extract_if(.., is_stray).flat_map(|stray| stray.pages));
        }
        match languages.first_mut() {
            Some(main) if !has_own_folders => main.pages.extend(unstated),
            _ if unstated.is_empty() => {}
            _ => languages.insert(0, Language { tag: String::new(), pages: unstated }),
        }
        languages
    }

    fn push(&mut self, depth: usize, label: &str, href: String, page: Option<usize>) {
        let lines = &mut self.outline.map.lines;
        let depth = depth.min(lines.last().map_or(0, |last| last.depth + 1));
        let mut above =
            std::iter::successors(lines.len().checked_sub(1), |&line| lines[line].parent);
        let parent = above.find(|&line| lines[line].depth < depth);
        if let Some(page) = page.filter(|&page| !self.is_listed[page]) {
            self.is_listed[page] = true;
            self.outline.map.pages[page].line = lines.len();
        }
        lines.push(Line { depth, parent, label: label.to_owned(), href, page });
    }

    fn push_page(&mut self, depth: usize, label: &str, page: usize) {
        self.push(depth, label, relative("", &self.outline.map.pages[page].path), Some(page));
    }

    /// Adds the menu that the file `from` shows.
    fn add_menu(&mut self, menu: &Menu, from: usize, depth: usize) {
        let language = &self.index.files[from].placement.language;
        for (item, goal) in resolve(menu, self.index, from) {
            let (href, page) = match goal {
                Goal::File { number, anchor } => {
                    let entry = &self.index.files[number];
                    let href = Target::document(&relative("", &entry.published), anchor)
                        .href()
                        .into_owned();
                    (
                        href,
                        self.outline.page_of[number]
                            .filter(|_| entry.placement.language == *language),
                    )
                }
                Goal::Url(url) => (url, None),
                Goal::None => (String::new(), None),
            };
            self.push(depth + item.depth, &item.label, href, page);
        }
    }

    fn add_unlisted(&mut self, pages: &[usize], depth: usize, follows_menu: bool) {
        let mut top = Folder::default();
        for &page in pages.iter().filter(|&&page| !self.is_listed[page]) {
            let entry = self.entry(page);
            let mut folder = &mut top;
            for name in split(&entry.published).0.split_terminator('/') {
                folder = folder.folders.entry(name).or_default();
                folder.title = folder.title.or_else(|| {
                    let (rank, label) = entry.site?.folder_title(name)?;
                    Some(FolderTitle { rank, label })
                });
            }
            folder.pages.push(page);
        }
        // A folder that holds everything tells nothing.
        while top.pages.is_empty() && top.folders.len() == 1 {
            top = top.folders.into_values().next().unwrap_or_default();
        }
        if top.pages.is_empty() && top.folders.is_empty() {
            return;
        }
        if follows_menu {
            self.push(depth, OTHER_PAGES, String::new(), None);
        }
        self.add_folder(top, depth + usize::from(follows_menu));
    }

    fn is_front_page(&self, page: usize) -> bool {
        let name = split(self.entry(page).stem()).1;
        name.eq_ignore_ascii_case("index") || name.eq_ignore_ascii_case("readme")
    }

    fn add_folder(&mut self, mut folder: Folder<'a>, depth: usize) {
        let title = |builder: &Self, page: usize| builder.outline.map.pages[page].title.clone();
        folder
            .pages
            .sort_by_cached_key(|&page| (!self.is_front_page(page), sort_key(&title(self, page))));
        for (position, &page) in folder.pages.iter().enumerate() {
            let mut label = title(self, page);
            let neighbours = [position.checked_sub(1), Some(position + 1)];
            let mut neighbours =
                neighbours.into_iter().flatten().filter_map(|other| folder.pages.get(other));
            if neighbours.any(|&other| title(self, other) == label) {
                label = format!("{label} ({})", split(self.entry(page).stem()).1);
            }
            self.push_page(depth, &label, page);
        }
        let mut folders: Vec<(&str, Folder<'a>)> = folder.folders.into_iter().collect();
        folders.sort_by_cached_key(|(name, inner)| {
            (inner.title.map_or(u8::MAX, |title| title.rank), sort_key(name))
        });
        for (name, mut inner) in folders {
            let mut label = inner.title.map_or(name, |title| title.label).to_owned();
            // A folder that holds only one other shares its line.
            while inner.pages.is_empty() && inner.folders.len() == 1 {
                let Some((name, only)) = inner.folders.pop_first() else { break };
                if only.title.is_none() {
                    label = format!("{label}/{name}");
                }
                inner = only;
            }
            self.push(depth, &label, String::new(), None);
            self.add_folder(inner, depth + 1);
        }
    }

    /// Gives the pages from `first_line` on their previous and next ones.
    fn chain(&mut self, first_line: usize) {
        let SiteMap { lines, pages, .. } = &mut self.outline.map;
        let mut previous: Option<usize> = None;
        for (position, line) in lines.iter().enumerate().skip(first_line) {
            let Some(page) = line.page.filter(|&page| pages[page].line == position) else {
                continue;
            };
            pages[page].previous = previous;
            if let Some(previous) = previous.replace(page) {
                pages[previous].next = Some(page);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn titles_sort_whatever_their_case_and_accents_and_by_the_value_of_numbers() {
        let sorted = ["Čaj", "kettle", "Part 2", "Part 10", "Pot", "PotLid", "“Urn”"];
        assert!(sorted.is_sorted_by_key(|title| sort_key(title)));
    }
}
