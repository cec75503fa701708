//! Tells what operating systems, editors and version control leave in a folder from its content.

use std::path::Path;

use crate::disk::is_version_control;

const NAMES: [&str; 12] = [
    ".DS_Store",
    ".AppleDouble",
    ".Spotlight-V100",
    ".Trashes",
    ".fseventsd",
    "__MACOSX",
    "Icon\r",
    "Thumbs.db",
    "ehthumbs.db",
    "desktop.ini",
    "$RECYCLE.BIN",
    ".directory",
];

/// The Finder's data, and the lock files of Word, LibreOffice and Emacs.
const PREFIXES: [&str; 4] = ["._", "~$", ".~lock.", ".#"];

/// Whether the file or folder called `name` is no part of the tree. `is_beside` tells whether its
/// folder has a file of some name.
pub fn is_litter(name: &str, is_beside: impl FnOnce(&str) -> bool) -> bool {
    let is_swap_file = name.starts_with('.')
        && [".swp", ".swo", ".swn", ".kate-swp"].iter().any(|end| name.ends_with(end));
    let is_autosave = name.len() > 2 && name.starts_with('#') && name.ends_with('#');
    // In an archive a backup may be all that is left of a file.
    let is_backup =
        name.strip_suffix('~').is_some_and(|original| !original.is_empty() && is_beside(original));
    is_swap_file
        || is_autosave
        || is_backup
        || is_version_control(Path::new(name))
        || NAMES.iter().any(|known| known.eq_ignore_ascii_case(name))
        || PREFIXES.iter().any(|prefix| name.starts_with(prefix))
}
