//! Makes the output a project of the target's site generator, with the tree's menus.

use std::sync::Arc;

use doc_model::tree::{Generator, Menu, MenuItem};
use doc_model::{Context, Diagnostic, Report, Result};

use super::Tree;
use super::files::TreeFiles;
use super::index::Index;
use super::menus::{Goal, SiteMenu, menus, resolve};

/// A report whose side files are those that the generator needs besides the pages.
pub fn project_files(
    generator: &dyn Generator,
    tree: &Tree,
    files: &Arc<TreeFiles>,
    index: &Index,
) -> Result<Report> {
    let mut cx = tree.model.context();
    let mut whole = Menu::default();
    for (position, SiteMenu { from, menu }) in menus(tree, files, index).into_iter().enumerate() {
        if whole.title.is_empty() {
            whole.title.clone_from(&menu.title);
        }
        let mut items = resolved(&menu, index, from, &mut cx);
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
    generator.save_project(&whole, &all, &mut cx)?;
    Ok(cx.finish())
}

/// The lines of a menu, with the outputs that they lead to.
fn resolved(menu: &Menu, index: &Index, from: usize, cx: &mut Context) -> Vec<MenuItem> {
    let item = |(item, goal): (&MenuItem, Goal<'_>)| {
        let href = match goal {
            Goal::File { number, anchor } => {
                if !anchor.is_empty() {
                    let message = format!(
                        "a generator's menu names only pages, so `{}` leads to the top of its page and not to `#{anchor}`",
                        item.label
                    );
                    cx.report(Diagnostic::note("tree.menu-anchor", message));
                }
                index.files[number].output.clone()
            }
            Goal::Url(url) => url,
            Goal::None => String::new(),
        };
        MenuItem::new(item.depth, &item.label, href)
    };
    resolve(menu, index, from).into_iter().map(item).collect()
}
