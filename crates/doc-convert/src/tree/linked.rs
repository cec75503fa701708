//! Finds, for each page, the anchors that the other pages and the menus link to.

use std::collections::BTreeSet;
use std::sync::Arc;

use doc_model::tree::Followed;
use doc_model::{Document, Kind, Tag, Target};
use rustc_hash::FxHashMap;

use super::files::TreeFiles;
use super::index::Index;
use super::links::find;
use super::memory::Shares;
use super::menus::{SiteMenu, menus};
use super::{Tree, parallel, survey};
use crate::lower;
use crate::paths::split;

/// The names by the number of the page that has them.
pub type Linked = FxHashMap<usize, BTreeSet<String>>;

pub fn linked_anchors(
    tree: &Tree,
    files: &Arc<TreeFiles>,
    index: &Index,
    shares: &Shares,
    jobs: usize,
) -> Linked {
    let mut linked = Linked::default();
    let target = tree.model.to.site;
    if !target.is_some_and(|site| site.wants_linked_anchors(&tree.model.write_options)) {
        return linked;
    }
    let links_of = |&number: &usize| {
        let entry = &index.files[number];
        let Some(format) = entry.format else { return Vec::new() };
        let read = |limits| {
            let mut conversion = tree.conversion(format, entry.placement.read_options);
            conversion.settings.limits = limits;
            let mut cx = conversion.context().with_files(files.clone(), &entry.path);
            let document = survey::read(&conversion, files, &entry.path, &mut cx)?;
            lower::convert_html(document, &mut cx)
                .map(|document| links_in(&document, index, number))
        };
        // A document that cannot be read is reported when it is converted.
        shares.run(entry.size, read, |result| result.as_ref().err()).unwrap_or_default()
    };
    let numbers: Vec<usize> = (0..index.files.len()).collect();
    parallel::in_order(&numbers, jobs, links_of, |links| {
        for (page, anchor) in links {
            linked.entry(page).or_default().insert(anchor);
        }
    });
    for SiteMenu { from, menu } in menus(tree, files, index) {
        for item in &menu.items {
            if let Target::Document { path, anchor, .. } = Target::parse(&item.href)
                && let Some(page) = find(
                    index,
                    from,
                    &index.files[from].placement.root,
                    path.trim_start_matches('/'),
                )
            {
                linked.entry(page).or_default().insert(anchor.to_owned());
            }
        }
    }
    linked
}

/// The page and the anchor of each link that names both.
fn links_in(document: &Document, index: &Index, from: usize) -> Vec<(usize, String)> {
    let entry = &index.files[from];
    let site = entry.format.and_then(|format| format.site);
    let follow =
        |target: Target<'_>| match (site.map(|site| site.follow(target, from, index)), target) {
            (Some(Followed::Page { page, anchor, .. }), _) => Some((page, anchor)),
            (_, Target::Document { path, anchor, .. }) => {
                // A fragment that must not be respelled is part of the path.
                let (path, anchor) = path.split_once('#').unwrap_or((path, anchor));
                let (folder, path) = match path.strip_prefix('/') {
                    Some(rest) => (&*entry.placement.root, rest),
                    None => (split(&entry.placement.address).0, path),
                };
                Some((find(index, from, folder, path)?, anchor.to_owned()))
            }
            _ => None,
        };
    let links = document.nodes_of(&[Tag::Link]).filter_map(|node| match node.kind() {
        Kind::Link(link) => follow(link.target),
        _ => None,
    });
    links.filter(|(_, anchor)| !anchor.is_empty()).collect()
}
