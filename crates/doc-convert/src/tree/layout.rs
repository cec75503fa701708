//! Gives each file its name in the output. No two get one name, even on a disk that ignores case.

use doc_model::tree::{Destination, Site};
use doc_model::{Diagnostic, Format};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Tree;
use super::code_base::copies_only_linked;
use super::files::TreeFiles;
use super::index::{Entry, Index, path_key, without_extension};
use crate::paths::split;

pub fn lay_out(tree: &Tree, files: &TreeFiles, index: &mut Index) {
    if tree.model.safe {
        for entry in index.files.iter_mut().filter(|entry| is_unchecked_page(tree, entry)) {
            let message = "this page could hold live HTML and is not converted, so --safe skips it";
            entry.problem = Some(Box::new(Diagnostic::warning("tree.unsafe", message)));
        }
    }
    let main = main_format(&index.files).map_or(files.container_site(), |format| format.site);
    index.archive = [main, files.container_site()].into_iter().flatten().find_map(Site::archive);
    // A generator gets the menus in a file of its own.
    let menu_files: FxHashSet<String> = match tree.generator() {
        Some(_) => {
            index.files.iter().filter_map(|entry| entry.placement.menu_file.clone()).collect()
        }
        None => FxHashSet::default(),
    };
    let copies_only_linked = copies_only_linked(tree, main, &index.files, &files.prefix);
    let mut linked: FxHashSet<u64> =
        index.files.iter_mut().flat_map(|entry| std::mem::take(&mut entry.references)).collect();
    let sheets = tree.model.settings.style_sheets.iter();
    linked.extend(sheets.map(|sheet| path_key(&format!("{}{}", files.prefix, sheet.name()))));
    let is_wanted = |entry: &Entry| {
        let is_linked = || linked.contains(&path_key(&entry.placement.address));
        // The pictures of a bundle are in its document.
        let mut bundles = tree.registry.readers().filter_map(|format| format.bundle);
        let is_in_bundle = bundles.any(|bundle| bundle.around(&entry.path).is_some());
        !copies_only_linked && !is_in_bundle || entry.placement.is_resource || is_linked()
    };
    let is_kept = |entry: &Entry| {
        let is_skipped = || main.is_some_and(|site| site.skips(&entry.path, entry.is_opaque));
        entry.problem.is_none()
            && entry.container_kind.is_none()
            && !menu_files.contains(&entry.path)
            && (entry.format.is_some() || !is_skipped() && is_wanted(entry))
    };
    let layout = Layout::new(tree, files, &index.files);
    let output_folder = index.output_folder.clone();
    let mut kept: Vec<(&mut Entry, String, String)> = Vec::new();
    for entry in index.files.iter_mut().filter(|entry| is_kept(entry)) {
        entry.is_copied = !tree.model.safe
            && layout.is_mixed
            && layout.source_folder.is_some()
            && layout.is_of_target(entry);
        let (mut stem, mut extension) = layout.name(entry);
        if let Some(path) = path_for_target(tree, &output_folder, &stem, entry) {
            let (own_stem, own_extension) = path.split_at(path.rfind('.').unwrap_or(path.len()));
            stem = own_stem.to_owned();
            extension = own_extension.to_owned();
        }
        kept.push((entry, stem, extension));
    }
    // What keeps its name comes first, since whatever is outside the tree knows it by that name.
    kept.sort_by_key(|(entry, ..)| (entry.format.is_some(), !layout.is_of_target(entry)));

    let mut taken = FxHashSet::default();
    for (_, stem, _) in &kept {
        taken.extend(stem.match_indices('/').map(|(end, _)| stem[..end].to_lowercase()));
    }
    for (entry, stem, extension) in kept {
        let full = [split(&stem).0, split(&entry.path).1].concat();
        let free = claim(&mut taken, &stem, &full, &extension);
        entry.is_renamed = free != stem;
        let suffix = if entry.keeps_templates {
            entry.path.rfind('.').map_or("", |dot| &entry.path[dot..])
        } else {
            ""
        };
        entry.output = [&free, &extension, suffix].concat();
        entry.published = match layout.source_folder {
            None => free + &extension,
            Some(_) if entry.format.is_none() => entry.placement.address.clone(),
            Some(_) => [split(&entry.placement.address).0, split(&free).1, ".html"].concat(),
        };
    }
    if tree.is_browsed() && !tree.model.settings.fragment {
        let page = |stem: &str| format!("{stem}{}", layout.extension);
        let names = &mut index.kept;
        names.home = page("index");
        names.contents = page(&claim(&mut taken, "index", "contents", &layout.extension));
        names.symbols = page(&claim(&mut taken, "symbols", "all-symbols", &layout.extension));
        names.assets = claim(&mut taken, "site-assets", "site-assets", "") + "/";
        if index.files.iter().all(|entry| entry.published != names.home) {
            names.home.clone_from(&names.contents);
        }
    }
    if tree.publishes_originals {
        name_originals(&mut index.files, &files.prefix, &mut taken);
    }
    // Where the output is a generator's source, that generator makes what the tree lacks.
    let base_url = tree.base_url.as_deref().filter(|_| layout.source_folder.is_none());
    index.base_url = base_url.map(|url| format!("{}/", url.trim_end_matches('/')));
    index.base = layout.base;
}

/// Mirrors the input under one folder. A container is a folder there too, and lies in that itself.
fn name_originals(entries: &mut [Entry], prefix: &str, taken: &mut FxHashSet<String>) {
    let top = claim(taken, "originals", "original-files", "");
    let mut wanted = Vec::new();
    for entry in entries.iter_mut().filter(|entry| entry.problem.is_none()) {
        let Some(inside) = entry.path.strip_prefix(prefix) else { continue };
        let path = match entry.container_kind {
            Some(_) => format!("{top}/{inside}/{}", split(inside).1),
            None => format!("{top}/{inside}"),
        };
        taken.extend(path.match_indices('/').map(|(end, _)| path[..end].to_lowercase()));
        wanted.push((entry, path));
    }
    for (entry, path) in wanted {
        entry.original = claim(taken, &path, &path, "");
    }
}

/// The path that the target's format demands for a document, if it demands one.
fn path_for_target(tree: &Tree, folder: &str, stem: &str, entry: &Entry) -> Option<String> {
    let mut page = Destination::default();
    page.folder = folder;
    page.stem = stem;
    page.language =
        if entry.language.is_empty() { &entry.placement.language } else { &entry.language };
    entry.format.and(tree.model.to.site)?.output_path(&page, &tree.model.write_options)
}

/// Whether a file that would be copied is one that a browser or a site generator shows as a page.
fn is_unchecked_page(tree: &Tree, entry: &Entry) -> bool {
    const BROWSED: [&str; 6] = ["html", "htm", "xhtml", "xht", "shtml", "mht"];
    let has_browsed_extension = || {
        let mut extensions = split(&entry.path).1.split('.').skip(1);
        extensions.any(|own| BROWSED.iter().any(|known| known.eq_ignore_ascii_case(own)))
    };
    let to = tree.model.to;
    // Only a target with a site of its own makes pages of the files in its format.
    let is_of_target = to.site.is_some() && to.extension_of(&entry.path).is_some();
    entry.format.is_none() && entry.problem.is_none() && (is_of_target || has_browsed_extension())
}

/// Takes `stem`, else `other`, else that with a number, each followed by `extension`.
fn claim(taken: &mut FxHashSet<String>, stem: &str, other: &str, extension: &str) -> String {
    let numbered = (2..).map(|number| format!("{other}-{number}"));
    let mut names = [stem.to_owned(), other.to_owned()].into_iter().chain(numbered);
    names.find(|name| taken.insert([name, extension].concat().to_lowercase())).unwrap_or_default()
}

/// The format of most documents.
fn main_format(entries: &[Entry]) -> Option<&'static Format> {
    let mut counts = FxHashMap::<&str, (usize, &Format)>::default();
    for format in entries.iter().filter_map(|entry| entry.format) {
        counts.entry(format.name).or_insert((0, format)).0 += 1;
    }
    counts
        .into_values()
        .max_by_key(|(count, format)| (*count, format.name))
        .map(|(_, format)| format)
}

struct Layout<'a> {
    to: &'static Format,
    /// The target's extension, with its dot.
    extension: String,
    source_folder: Option<&'static str>,
    /// Some documents are not of the target's format.
    is_mixed: bool,
    prefix: &'a str,
    /// The address of the input folder.
    base: String,
}

impl<'a> Layout<'a> {
    fn new(tree: &Tree, files: &'a TreeFiles, entries: &[Entry]) -> Self {
        let to = tree.model.to;
        let mut sites = tree.registry.readers().filter_map(|format| format.site);
        let placed = sites.find_map(|site| site.placement(&files.prefix, files));
        Self {
            to,
            extension: format!(".{}", to.extensions.first().unwrap_or(&to.name)),
            source_folder: tree.source_folder(),
            is_mixed: entries
                .iter()
                .filter_map(|entry| entry.format)
                .any(|format| format.name != to.name),
            prefix: &files.prefix,
            base: placed.map_or(files.prefix.clone(), |placement| placement.address),
        }
    }

    fn is_of_target(&self, entry: &Entry) -> bool {
        entry.format.is_some_and(|format| format.name == self.to.name)
    }

    /// The path that a file would like in the output, and the extension to add to it.
    fn name(&self, entry: &Entry) -> (String, String) {
        let in_source = entry.path.strip_prefix(self.prefix).unwrap_or(&entry.path);
        let path = match (self.source_folder, entry.placement.format_folder.clone()) {
            (None, _) => {
                entry.placement.address.strip_prefix(&self.base).unwrap_or(in_source).to_owned()
            }
            (Some(folder), Some(old))
                if (entry.format.is_some() || entry.taken.is_some())
                    && old.start >= self.prefix.len() =>
            {
                [&entry.path[self.prefix.len()..old.start], folder, &entry.path[old.end..]].concat()
            }
            (Some(_), _) => in_source.to_owned(),
        };
        let Some(format) = entry.format else { return (path, String::new()) };
        if let Some(stem) = format.bundle.and_then(|bundle| bundle.of_main_file(&path)) {
            return (stem.to_owned(), self.extension.clone());
        }
        // A format with several forms keeps the one that the file has.
        let own = self
            .to
            .extension_of(&path)
            .filter(|own| self.is_of_target(entry) && !own.contains('.'));
        let extension = own.map_or(self.extension.clone(), |own| format!(".{own}"));
        (without_extension(&path, Some(format)).to_owned(), extension)
    }
}
