//! Tells whether a tree is a code base, of which only the documents and what they link to are
//! published.

use doc_model::tree::Site;

use super::index::Entry;
use super::{Copying, Tree};

/// Files that build a program.
const MANIFESTS: [&str; 9] = [
    "Cargo.toml",
    "CMakeLists.txt",
    "build.gradle",
    "go.mod",
    "meson.build",
    "package.json",
    "pom.xml",
    "pyproject.toml",
    "setup.py",
];

/// `main` is the site of the format that most documents have, and `prefix` the input folder's path.
pub fn copies_only_linked(
    tree: &Tree,
    main: Option<&dyn Site>,
    entries: &[Entry],
    prefix: &str,
) -> bool {
    let paths = || entries.iter().filter_map(|entry| entry.path.strip_prefix(prefix));
    match tree.copying {
        Copying::All => false,
        Copying::Linked => true,
        // A tree that stays in its format, or goes on to a generator, is still the user's sources.
        Copying::Auto if tree.source_folder().is_some() => false,
        Copying::Auto
            if entries
                .iter()
                .filter_map(|entry| entry.format)
                .all(|from| from.name == tree.model.to.name) =>
        {
            false
        }
        Copying::Auto => {
            let is_program = paths().any(|path| MANIFESTS.contains(&path))
                && paths().any(|path| path.starts_with("src/"));
            is_program && tree.is_browsed()
                || main.is_some_and(|site| paths().any(|path| site.marks_code_base(path)))
        }
    }
}
