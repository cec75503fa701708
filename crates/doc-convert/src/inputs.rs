//! Finds the files that a document may read, from where its inputs lie on disk.

use std::path::Path;
use std::sync::Arc;

use doc_model::Context;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Conversion;
use crate::disk::{DiskFiles, is_standard_input};
use crate::paths::as_prefix;

/// A folder that holds inputs, within the files of the whole document.
struct Folder {
    /// Its path with a final `/`, or nothing.
    prefix: String,
    /// The path of what would be the root if its inputs were the only ones.
    own_root: String,
}

/// A context that reads what lies under `root`, or without one, in the folder or project of any input.
///
/// Thousands of inputs may share a few folders, so the disk is asked about each folder only once.
pub fn give_files(conversion: &Conversion, inputs: &[&Path], root: Option<&Path>) -> Context {
    let cx = conversion.context();
    let markers = conversion.from.project_markers;
    let log = conversion.read_log.as_ref();
    // Standard input has no folder of its own.
    let has_files = |input: &&&Path| root.is_some() || !is_standard_input(input);
    let mut seen = FxHashSet::default();
    let folders = inputs.iter().filter(has_files).filter_map(|input| input.parent());
    let (folders, trees): (Vec<&Path>, Vec<DiskFiles>) = folders
        .filter(|folder| seen.insert(folder.as_os_str()))
        .filter_map(|folder| {
            let tree = root.map_or_else(|| DiskFiles::around(folder, markers), DiskFiles::new);
            Some((folder, tree.ok()?))
        })
        .unzip();
    let Some(files) = DiskFiles::union(&trees) else { return cx };
    let files = Arc::new(files.with_log(log));
    let mut cx = cx.with_files(files.clone(), &files.path_of(inputs[0]).unwrap_or_default());
    if trees[0].root() != files.root() {
        // A name that starts with `/` counts from the first input's own root.
        cx.add_fallback_files(Arc::new(trees[0].clone().with_log(log)));
    }
    if inputs.len() == 1 {
        return cx;
    }

    let locate = |folder: &Path, tree: &DiskFiles| {
        let path = files.path_of(&Path::new(".").join(folder))?;
        Some(Folder { prefix: as_prefix(&path), own_root: files.path_of(tree.root())? })
    };
    let located = folders.iter().zip(&trees);
    let located: FxHashMap<_, Folder> = located
        .filter_map(|(folder, tree)| Some((folder.as_os_str(), locate(folder, tree)?)))
        .collect();
    for input in inputs.iter().filter(has_files) {
        let folder = input.parent().and_then(|folder| located.get(folder.as_os_str()));
        if let Some((folder, name)) = folder.zip(input.file_name()) {
            let path = [&*folder.prefix, &name.to_string_lossy()].concat();
            cx.add_input(&input.to_string_lossy(), &path, &folder.own_root);
        }
    }
    cx
}
