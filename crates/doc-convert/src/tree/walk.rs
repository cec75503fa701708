//! Lists the files under a folder. A symbolic link is followed only within the tree, and never
//! into a folder that has been listed, so loops end.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::{fs, io};

use doc_model::Diagnostic;
use rustc_hash::FxHashSet;

use super::litter::is_litter;
use super::output::MARKER;
use crate::disk::is_version_control;

/// A file, or something in its place that cannot be read.
pub struct Found {
    pub path: String,
    pub problem: Option<Box<Diagnostic>>,
}

/// Lists `root` joined with `prefix`, by paths from `root`. `root` is canonical.
pub fn walk(root: &Path, prefix: &str) -> Vec<Found> {
    let mut walk = Walk { root, found: Vec::new(), folders: VecDeque::from([prefix.to_owned()]) };
    let mut listed = FxHashSet::<PathBuf>::default();
    while let Some(folder) = walk.folders.pop_front() {
        let listing = fs::canonicalize(root.join(&folder)).and_then(|real| {
            if real.join(MARKER).exists() && folder != prefix {
                Ok(())
            } else if listed.insert(real.clone()) {
                walk.list(&real, &folder)
            } else {
                let message =
                    "this leads to a folder that is converted under another name, so it is skipped";
                walk.refuse(
                    folder.trim_end_matches('/'),
                    Diagnostic::note("tree.link-loop", message),
                );
                Ok(())
            }
        });
        if let Err(error) = listing {
            walk.refuse(
                &folder,
                Diagnostic::error("file.unreadable", format!("this cannot be listed: {error}")),
            );
        }
    }
    walk.found
}

struct Walk<'a> {
    root: &'a Path,
    found: Vec<Found>,
    /// Real folders come before links, so that a folder keeps its own name.
    folders: VecDeque<String>,
}

impl Walk<'_> {
    fn list(&mut self, real: &Path, folder: &str) -> io::Result<()> {
        let mut entries = fs::read_dir(real)?.collect::<io::Result<Vec<_>>>()?;
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        for entry in entries {
            let name = entry.file_name();
            let path = format!("{folder}{}", name.to_string_lossy());
            match (name.to_str(), entry.file_type()?) {
                (None, _) => {
                    let problem =
                        Diagnostic::error("tree.bad-name", "this name is not valid Unicode");
                    self.refuse(&path, problem.with_hint("rename the file"));
                }
                (Some(name), _)
                    if is_litter(name, |other| real.join(other).is_file()) || name == MARKER => {}
                (_, kind) if kind.is_dir() => self.folders.push_front(path + "/"),
                (_, kind) if kind.is_file() => self.found.push(Found { path, problem: None }),
                _ => self.follow(&entry.path(), path),
            }
        }
        Ok(())
    }

    fn follow(&mut self, link: &Path, path: String) {
        let message = match fs::canonicalize(link) {
            Ok(real) if !real.starts_with(self.root) => {
                "this link leads out of the tree, so it is skipped"
            }
            Ok(real) if real.strip_prefix(self.root).is_ok_and(is_version_control) => {
                "this link leads into version control, so it is skipped"
            }
            Ok(real) if real.is_dir() => {
                self.folders.push_back(path + "/");
                return;
            }
            Ok(real) if real.is_file() => {
                self.found.push(Found { path, problem: None });
                return;
            }
            Ok(_) => "this is not a regular file, so it is skipped",
            Err(_) => "this link leads nowhere, so it is skipped",
        };
        self.refuse(&path, Diagnostic::warning("tree.skipped", message));
    }

    fn refuse(&mut self, path: &str, problem: Diagnostic) {
        self.found.push(Found { path: path.to_owned(), problem: Some(Box::new(problem)) });
    }
}
