//! Finds the files that kept templates take in. Their text becomes part of a page, so they move and
//! are converted with it.

use std::sync::Arc;

use doc_model::tree::{Fragment, MOVED_FRAGMENTS};
use doc_model::{Context, Document, Files, Format, Result, Source, join_path};
use rustc_hash::FxHashMap;

use super::Tree;
use super::files::TreeFiles;
use super::index::{Entry, Index, NamedFile};
use crate::Conversion;
use crate::disk::unreadable;
use crate::paths::split;

/// How a file that is no page is taken in.
#[derive(Clone, Copy)]
pub struct Taken {
    /// The format that its text is read in; none for code.
    pub format: Option<&'static Format>,
    pub template_suffix: &'static str,
    /// The first page that takes it in, to which its links are relative.
    pub page: usize,
}

pub fn find_all(tree: &Tree, files: &Arc<TreeFiles>, index: &mut Index) {
    let to = tree.model.to;
    let changes = |entry: &Entry| entry.format.is_some_and(|format| format.name != to.name);
    let mut waiting: Vec<usize> = (0..index.files.len())
        .filter(|&number| index.files[number].keeps_templates && changes(&index.files[number]))
        .collect();
    if waiting.is_empty() || to.site.is_none() {
        return;
    }
    let numbers: FxHashMap<String, usize> =
        index.files.iter().zip(0..).map(|(entry, number)| (entry.path.clone(), number)).collect();
    while let Some(from) = waiting.pop() {
        let entry = &index.files[from];
        let Some(format) = entry.format.or(entry.taken.and_then(|taken| taken.format)) else {
            continue;
        };
        let page = entry.taken.map_or(from, |taken| taken.page);
        let folder = split(&entry.path).0.to_owned();
        let format_folder =
            entry.placement.format_folder.clone().map(|range| entry.path[..range.end].to_owned());
        for fragment in fragments_of(tree, files, entry, format) {
            let path = join_path(&folder, &fragment.name).filter(|path| {
                // Only what moves along with the template keeps its place beside it.
                format_folder.as_ref().is_none_or(|start| {
                    path.strip_prefix(start).is_some_and(|rest| rest.starts_with('/'))
                })
            });
            let Some(&number) = path.and_then(|path| numbers.get(&path)) else { continue };
            let is_new = index.files[number].taken.is_none();
            if take(&mut index.files[number], &fragment, format, page) {
                index.files[from].fragments.push(NamedFile { name: fragment.name, number });
                if is_new && index.files[number].taken.is_some() {
                    waiting.push(number);
                }
            }
        }
    }
}

fn fragments_of(
    tree: &Tree,
    files: &Arc<TreeFiles>,
    entry: &Entry,
    format: &'static Format,
) -> Vec<Fragment> {
    let conversion = tree.conversion(format, entry.placement.read_options);
    let mut cx = conversion.context().with_files(files.clone(), &entry.path);
    match (format.site, read(&conversion, files, entry, &mut cx)) {
        (Some(site), Ok(document)) => site.fragments(&document),
        _ => Vec::new(),
    }
}

/// Makes `entry` fit to be taken in, if it can be.
fn take(entry: &mut Entry, fragment: &Fragment, format: &'static Format, page: usize) -> bool {
    let is_page = entry.format.is_some_and(|own| own.extension_of(&entry.path).is_some());
    if is_page {
        // A page is converted anyway, and stays what its name makes it.
        let is_run = !fragment.template_suffix.is_empty();
        let fits = !fragment.is_code
            && entry.format.is_some_and(|own| own.name == format.name)
            && if is_run {
                entry.path.ends_with(fragment.template_suffix)
            } else {
                !entry.keeps_templates
            };
        entry.keeps_templates |= fits && is_run;
        return fits;
    }
    let format = (!fragment.is_code).then_some(format);
    entry.format = None;
    entry.keeps_templates = false;
    let taken = entry.taken.get_or_insert(Taken {
        format,
        template_suffix: fragment.template_suffix,
        page,
    });
    taken.format.is_some() == format.is_some() && taken.template_suffix == fragment.template_suffix
}

/// Reads a page, or a fragment under a name that says whether it is a template.
pub fn read(
    conversion: &Conversion,
    files: &TreeFiles,
    entry: &Entry,
    cx: &mut Context,
) -> Result<Document> {
    let limits = cx.limits();
    let mut name = files.shown(&entry.path).to_string_lossy().into_owned();
    let bytes = files
        .read(&entry.path, limits.input_bytes)
        .map_err(|error| unreadable(&error, &limits).in_file(&name))?;
    if let Some(taken) = entry.taken.filter(|taken| !name.ends_with(taken.template_suffix)) {
        name.push_str(taken.template_suffix);
    }
    conversion.read(&[Source::new(name, bytes)], cx)
}

/// Tells the writer which fragments have moved along, and their new names.
pub fn announce(document: &mut Document, index: &Index, entry: &Entry) {
    for NamedFile { name, number } in &entry.fragments {
        let new_name = [split(name).0, split(&index.files[*number].output).1].concat();
        document.extras_mut().add(MOVED_FRAGMENTS, format!("{name}\n{new_name}"));
    }
}
