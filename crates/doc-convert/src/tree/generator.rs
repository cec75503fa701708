//! Makes the output a project of the target's site generator, with the tree's menus.

use std::collections::BTreeMap;
use std::sync::Arc;

use doc_model::tree::{Generator, Menu, MenuItem};
use doc_model::{Context, Result, SideFile, Target};

use super::Tree;
use super::files::TreeFiles;
use super::index::Index;
use super::links::find;

/// The files that the generator needs besides the pages.
pub fn project_files(
    generator: &dyn Generator,
    tree: &Tree,
    files: &Arc<TreeFiles>,
    index: &Index,
) -> Result<Vec<SideFile>> {
    let mut whole = Menu::default();
    for (position, (from, menu)) in menus(tree, files, index).into_iter().enumerate() {
        if whole.title.is_empty() {
            whole.title.clone_from(&menu.title);
        }
        let mut items = resolved(&menu, index, from);
        // A generator has one menu for all pages, so each translation is a part of it.
        if position > 0 && !items.is_empty() {
            let placement = &index.files[from].placement;
            let label =
                if placement.language.is_empty() { &menu.title } else { &placement.language };
            whole.items.push(MenuItem::new(0, label, ""));
            for item in &mut items {
                item.depth += 1;
            }
        }
        whole.items.append(&mut items);
    }
    if whole.title.is_empty() {
        whole.title = files.name();
    }
    let written = index.files.iter().filter(|entry| !entry.output.is_empty());
    let all: Vec<MenuItem> =
        written.map(|entry| MenuItem::new(0, &entry.title, &entry.output)).collect();
    let mut cx = tree.model.context();
    generator.save_project(&whole, &all, &mut cx)?;
    Ok(cx.finish().side_files)
}

/// The menu of each site and language, with the number of a page that shows it. That of the
/// outermost comes first.
pub fn menus(tree: &Tree, files: &Arc<TreeFiles>, index: &Index) -> Vec<(usize, Menu)> {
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
                (number, site.menu(&cx))
            });
        }
    }
    menus.into_values().collect()
}

/// The items with the outputs that they lead to, less those that lead nowhere.
fn resolved(menu: &Menu, index: &Index, from: usize) -> Vec<MenuItem> {
    let root = &index.files[from].placement.root;
    let mut items: Vec<MenuItem> = Vec::new();
    for item in menu.items.iter().rev() {
        let href = match Target::parse(&item.href) {
            Target::Address(_) => Some(item.href.clone()),
            Target::Document { path, .. } if !path.is_empty() => {
                let page = find(index, from, root, path.trim_start_matches('/'));
                let output = page.map(|page| index.files[page].output.clone());
                output.or_else(|| index.outside(root, item.href.trim_start_matches('/')))
            }
            _ => None,
        };
        let heads_others = items.last().is_some_and(|next| next.depth > item.depth);
        if href.is_some() || heads_others {
            items.push(MenuItem::new(item.depth, &item.label, href.unwrap_or_default()));
        }
    }
    items.reverse();
    items
}
