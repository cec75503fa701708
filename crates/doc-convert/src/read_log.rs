//! Remembers which files on disk the documents have read, so that no output replaces one.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use doc_model::{Diagnostic, Error};
use rustc_hash::FxHashSet;

/// The files that documents have read, by their canonical paths. Its clones share one list.
#[derive(Clone, Debug, Default)]
pub struct ReadLog(Arc<Mutex<FxHashSet<PathBuf>>>);

impl ReadLog {
    pub(crate) fn add(&self, canonical: PathBuf) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(canonical);
    }

    /// Whether the file at this canonical path has been read.
    pub fn contains(&self, canonical: &Path) -> bool {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).contains(canonical)
    }

    /// The error for an output at `path`, where there is a file that has been read.
    pub fn refusal(path: &Path) -> Error {
        Diagnostic::error(
            "output.is-input",
            "a document reads this file, which would be overwritten",
        )
        .in_file(path.to_string_lossy())
        .with_hint("choose another place for the output")
        .into()
    }
}
