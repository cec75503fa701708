//! Reads the menus that a tree has of its own, and finds the files that they name.

use std::collections::BTreeMap;
use std::sync::Arc;

use doc_model::tree::{Menu, MenuItem};
use doc_model::{Context, Target};

use super::Tree;
use super::files::TreeFiles;
use super::index::Index;
use super::links::find;

/// Where a line of a menu leads.
pub enum Goal<'a> {
    /// To the file of this number, and perhaps a place in it.
    File {
        number: usize,
        anchor: &'a str,
    },
    Url(String),
    /// It only heads other lines.
    None,
}

/// The menu of one site and language.
pub struct SiteMenu {
    /// The number of a file that shows it, from which its links are resolved.
    pub from: usize,
    pub menu: Menu,
}

/// The menu of each site and language. That of the outermost comes first.
pub fn menus(tree: &Tree, files: &Arc<TreeFiles>, index: &Index) -> Vec<SiteMenu> {
    let mut menus = BTreeMap::new();
    for (number, entry) in
        index.files.iter().enumerate().filter(|(_, entry)| entry.format.is_some())
    {
        if let (Some(site), Some(file)) = (entry.site, &entry.placement.menu_file) {
            let root = &entry.placement.root;
            menus.entry((root.matches('/').count(), root)).or_insert_with(|| {
                let mut cx =
                    Context::new(tree.model.settings.clone()).with_files(files.clone(), file);
                cx.set_fills_templates(true);
                SiteMenu { from: number, menu: site.menu(&cx) }
            });
        }
    }
    menus.into_values().collect()
}

/// The lines of the menu that the page `from` shows, less those that lead nowhere and head no other.
pub fn resolve<'a>(menu: &'a Menu, index: &Index, from: usize) -> Vec<(&'a MenuItem, Goal<'a>)> {
    let root = &index.files[from].placement.root;
    let mut lines: Vec<(&MenuItem, Goal<'_>)> = Vec::new();
    // From the end, so that it is known whether a line heads any that are kept.
    for item in menu.items.iter().rev() {
        let goal = match Target::parse(&item.href) {
            target if target.runs_code() => None,
            Target::Address(_) => Some(Goal::Url(item.href.clone())),
            Target::Document { path, anchor, .. } if !path.is_empty() => {
                let file = find(index, from, root, path.trim_start_matches('/'));
                let outside = || index.outside(root, item.href.trim_start_matches('/'));
                file.map(|number| Goal::File { number, anchor })
                    .or_else(|| outside().map(Goal::Url))
            }
            _ => None,
        };
        let heads_others = lines.last().is_some_and(|(next, _)| next.depth > item.depth);
        lines.extend(goal.or(heads_others.then_some(Goal::None)).map(|goal| (item, goal)));
    }
    lines.reverse();
    lines
}
