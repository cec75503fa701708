//! Makes the list of all pages, and the links beside each page: the site's own menu if it has one,
//! and else the neighbours in the same folder and language.

use std::collections::BTreeMap;
use std::sync::Arc;

use doc_model::tree::{Menu, MenuItem};
use doc_model::{
    Builder, Context, Document, Heading, Item, Kind, Limits, Link, List, Result, Target,
};

use super::Tree;
use super::files::TreeFiles;
use super::index::{Entry, Index};
use super::links::find;
use crate::paths::{relative, split};

/// A page lists no more neighbours than this, or a large folder's output would be quadratic.
const MOST_NEIGHBOURS: usize = 40;

pub struct Navigation<'a> {
    index: &'a Index,
    title: String,
    /// The pages of each language and folder.
    groups: BTreeMap<(&'a str, &'a str), Vec<usize>>,
    menus: BTreeMap<&'a str, Menu>,
}

fn group_of(entry: &Entry) -> (&str, &str) {
    (&entry.placement.language, split(&entry.published).0)
}

fn label(entry: &Entry) -> &str {
    if entry.title.is_empty() { split(&entry.path).1 } else { &entry.title }
}

impl<'a> Navigation<'a> {
    pub fn new(tree: &Tree, files: &Arc<TreeFiles>, index: &'a Index) -> Self {
        let (mut groups, mut menus) = (BTreeMap::<_, Vec<usize>>::new(), BTreeMap::new());
        for (number, entry) in
            index.files.iter().enumerate().filter(|(_, entry)| entry.format.is_some())
        {
            groups.entry(group_of(entry)).or_default().push(number);
            if let (Some(site), Some(file)) = (entry.site, &entry.placement.menu_file) {
                menus.entry(file.as_str()).or_insert_with(|| {
                    let mut cx =
                        Context::new(tree.model.settings.clone()).with_files(files.clone(), file);
                    cx.set_fills_templates(true);
                    site.menu(&cx)
                });
            }
        }
        let named = menus.values().map(|menu| &menu.title).find(|title| !title.is_empty());
        Self { index, title: named.cloned().unwrap_or_else(|| files.name()), groups, menus }
    }

    pub fn of_page(&self, number: usize) -> Vec<MenuItem> {
        let entry = &self.index.files[number];
        let own_menu = entry.placement.menu_file.as_deref().and_then(|file| self.menus.get(file));
        let own = own_menu
            .map(|menu| self.menu(menu, number, &entry.placement.root))
            .filter(|items| !items.is_empty());
        let contents = relative(&entry.published, &self.index.contents);
        match own {
            Some(items) => {
                let (home, all) =
                    (MenuItem::new(0, &self.title, ""), MenuItem::new(0, "All pages", contents));
                [home].into_iter().chain(items).chain([all]).collect()
            }
            None => [MenuItem::new(0, &self.title, contents)]
                .into_iter()
                .chain(self.neighbours(number))
                .collect(),
        }
    }

    fn item(&self, depth: usize, label: &str, from: usize, to: usize) -> MenuItem {
        let href = relative(&self.index.files[from].published, &self.index.files[to].published);
        let mut item = MenuItem::new(depth, label, href);
        item.is_current = from == to;
        item
    }

    /// The site's menu without the pages that only its own build makes.
    fn menu(&self, menu: &Menu, from: usize, folder: &str) -> Vec<MenuItem> {
        let mut items: Vec<MenuItem> = Vec::new();
        for item in menu.items.iter().rev() {
            let heads_others = items.last().is_some_and(|next| next.depth > item.depth);
            let aimed = match Target::parse(&item.href) {
                Target::Address(_) => Some(item.clone()),
                Target::Document { path, anchor, .. } if !path.is_empty() => {
                    find(self.index, from, folder, path.trim_start_matches('/'))
                        .map(|to| {
                            let mut aimed = self.item(item.depth, &item.label, from, to);
                            aimed.href = Target::document(&aimed.href, anchor).href().into_owned();
                            aimed
                        })
                        .or_else(|| {
                            let url =
                                self.index.outside(folder, item.href.trim_start_matches('/'))?;
                            Some(MenuItem::new(item.depth, &item.label, url))
                        })
                }
                _ => None,
            };
            items.extend(
                aimed.or_else(|| heads_others.then(|| MenuItem::new(item.depth, &item.label, ""))),
            );
        }
        items.reverse();
        items
    }

    fn neighbours(&self, number: usize) -> Vec<MenuItem> {
        let group = group_of(&self.index.files[number]);
        let pages = self.groups.get(&group).map_or(&[][..], Vec::as_slice);
        let middle = pages.partition_point(|&page| page < number);
        let start = middle
            .saturating_sub(MOST_NEIGHBOURS / 2)
            .min(pages.len().saturating_sub(MOST_NEIGHBOURS));
        let folder =
            (!group.1.is_empty()).then(|| MenuItem::new(0, group.1.trim_end_matches('/'), ""));
        let near = pages[start..].iter().take(MOST_NEIGHBOURS);
        folder
            .into_iter()
            .chain(near.map(|&page| self.item(1, label(&self.index.files[page]), number, page)))
            .collect()
    }

    /// The page that lists all others, by language and folder.
    pub fn contents(&self, limits: Limits) -> Result<Document> {
        let mut out = Builder::new(limits);
        out.metadata_mut().set("title", &self.title);
        let has_languages = self.groups.keys().next().map(|key| key.0)
            != self.groups.keys().last().map(|key| key.0);
        let mut last_language = "";
        for (&(language, folder), pages) in &self.groups {
            if has_languages && std::mem::replace(&mut last_language, language) != language {
                out.wrap(Kind::Heading(Heading::new(1)), &format!("Language: {language}"));
            }
            if !folder.is_empty() {
                out.wrap(Kind::Heading(Heading::new(2)), folder.trim_end_matches('/'));
            }
            out.open(Kind::List(List::bullets()));
            for entry in pages.iter().map(|&page| &self.index.files[page]) {
                let path = relative(&self.index.contents, &entry.published);
                out.open(Kind::Item(Item::default()));
                out.wrap(Kind::Link(Link::new(Target::document(&path, ""))), label(entry));
                out.close();
            }
            out.close();
        }
        out.finish()
    }
}
