//! Finds the programs called `doc-hub-NAME` in the folders of `PATH`.
//!
//! Finding one only lists folders. It is run when it is first asked for.

use std::collections::BTreeMap;
use std::env;
use std::ffi::OsStr;
use std::fs::{self, Metadata};
use std::path::PathBuf;
use std::sync::OnceLock;

use doc_model::Result;

use crate::Plugin;

const PREFIX: &str = "doc-hub-";
/// A format whose two directions are separate programs adds these to its name.
const SUFFIXES: [&str; 3] = ["", "-reader", "-writer"];

/// The plugins in some folders.
#[derive(Debug, Default)]
pub struct Search(BTreeMap<String, Found>);

#[derive(Debug)]
struct Found {
    path: PathBuf,
    plugin: OnceLock<Result<&'static Plugin>>,
}

impl Found {
    fn load(&self) -> Result<&'static Plugin> {
        self.plugin.get_or_init(|| Plugin::load(&self.path)).clone()
    }
}

impl Search {
    /// Looks in the folders of `PATH`.
    pub fn on_path() -> Self {
        Self::in_folders(&env::var_os("PATH").unwrap_or_default())
    }

    /// Looks in a list of folders that is written as `PATH` is. The first of a name wins. Relative
    /// folders are passed over, so that a program that lies among documents is never run.
    pub fn in_folders(folders: &OsStr) -> Self {
        let mut found = BTreeMap::new();
        let folders = env::split_paths(folders).filter(|folder| folder.is_absolute());
        for entry in folders.filter_map(|folder| fs::read_dir(folder).ok()).flatten().flatten() {
            let file_name = entry.file_name();
            let name = file_name.to_str().and_then(|name| name.strip_prefix(PREFIX));
            // A dot marks something beside a program, such as its debugging data.
            let name = name.and_then(|name| name.strip_suffix(env::consts::EXE_SUFFIX));
            if let Some(name) = name.filter(|name| !name.contains('.'))
                && fs::metadata(entry.path()).is_ok_and(|metadata| is_program(&metadata))
            {
                let entry = Found { path: entry.path(), plugin: OnceLock::new() };
                found.entry(name.to_lowercase()).or_insert(entry);
            }
        }
        Self(found)
    }

    /// The plugins whose programs are named for the format `name`. It fails if one does not work.
    pub fn named(&self, name: &str) -> Result<Vec<&'static Plugin>> {
        let name = name.to_lowercase();
        let found = SUFFIXES.iter().filter_map(|suffix| self.0.get(&format!("{name}{suffix}")));
        found.map(Found::load).collect()
    }

    /// Like [`Search::all`], without running the programs that are named for a format that `is_known`.
    pub fn others(
        &self,
        is_known: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = Result<&'static Plugin>> {
        self.unknown(is_known).map(Found::load)
    }

    /// Whether [`Search::others`] has any. This runs no program.
    pub fn has_others(&self, is_known: impl Fn(&str) -> bool) -> bool {
        self.unknown(is_known).next().is_some()
    }

    fn unknown(&self, is_known: impl Fn(&str) -> bool) -> impl Iterator<Item = &Found> {
        self.0.iter().filter_map(move |(name, found)| {
            let mut formats = SUFFIXES.iter().filter_map(|suffix| name.strip_suffix(suffix));
            (!formats.any(&is_known)).then_some(found)
        })
    }

    /// Every plugin, or why it does not work.
    pub fn all(&self) -> impl Iterator<Item = Result<&'static Plugin>> {
        self.0.values().map(Found::load)
    }
}

#[cfg(unix)]
fn is_program(metadata: &Metadata) -> bool {
    use std::os::unix::fs::PermissionsExt;
    metadata.is_file() && metadata.permissions().mode() & 0o111 != 0
}

#[cfg(not(unix))]
fn is_program(metadata: &Metadata) -> bool {
    metadata.is_file()
}
