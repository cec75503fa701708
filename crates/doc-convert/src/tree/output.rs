//! Writes into memory, or into the output folder and never outside it or over a source.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use doc_model::{Diagnostic, MemoryFiles, Result};
use rustc_hash::FxHashSet;

use super::Tree;
use crate::ReadLog;
use crate::paths::split;
use crate::save::{Access, replace, unwritable};

/// An empty file that tells an output folder inside the input from a folder of sources.
pub const MARKER: &str = ".doc-hub-output";

pub struct Output {
    destination: Destination,
    /// The folder within it that gets the pages, with a final `/`, or nothing.
    pages_folder: &'static str,
}

enum Destination {
    Disk(Folder),
    Memory(Mutex<MemoryFiles>),
}

impl Output {
    pub fn on_disk(tree: &Tree, folder: &Path, input: &Path) -> Result<Self> {
        let destination = Destination::Disk(Folder::open(tree, folder, input)?);
        Ok(Self { destination, pages_folder: tree.pages_folder() })
    }

    pub fn in_memory(pages_folder: &'static str) -> Self {
        Self { destination: Destination::Memory(Mutex::default()), pages_folder }
    }

    /// What was written to memory.
    pub fn into_memory(self) -> MemoryFiles {
        match self.destination {
            Destination::Disk(_) => MemoryFiles::default(),
            Destination::Memory(files) => {
                files.into_inner().unwrap_or_else(PoisonError::into_inner)
            }
        }
    }

    /// The folder with `/` between its parts and after the last, or nothing if it is in memory.
    pub fn absolute_path(&self) -> String {
        match &self.destination {
            Destination::Disk(folder) => folder.real.to_string_lossy().replace('\\', "/") + "/",
            Destination::Memory(_) => String::new(),
        }
    }

    /// Writes the file at `path` among the pages. It has no `..`. Gives its name for messages.
    pub fn write(&self, path: &str, content: &mut impl Read, access: &Access) -> Result<PathBuf> {
        self.write_at_top(&[self.pages_folder, path].concat(), content, access)
    }

    /// Like [`Output::write`], for a path from the top of the output.
    pub fn write_at_top(
        &self,
        path: &str,
        content: &mut impl Read,
        access: &Access,
    ) -> Result<PathBuf> {
        match &self.destination {
            Destination::Disk(folder) => folder.write(path, content, access),
            Destination::Memory(files) => {
                let mut bytes = Vec::new();
                content
                    .read_to_end(&mut bytes)
                    .map_err(|error| unwritable(Path::new(path), &error))?;
                files.lock().unwrap_or_else(PoisonError::into_inner).insert(path, bytes);
                Ok(path.into())
            }
        }
    }

    /// Dates the file that [`Output::write_at_top`] has written at `path`. Memory keeps no dates.
    pub fn set_modified(&self, path: &str, time: SystemTime) -> Result<()> {
        let Destination::Disk(folder) = &self.destination else { return Ok(()) };
        let file = fs::File::options().write(true).open(folder.real.join(path));
        let dated = file.and_then(|file| file.set_modified(time));
        dated.map_err(|error| unwritable(&folder.shown.join(path), &error).into())
    }
}

struct Folder {
    /// The folder as the user named it.
    shown: PathBuf,
    real: PathBuf,
    /// The other files that the command reads, and the input unless the output lies inside it.
    protected: Vec<PathBuf>,
    /// What the documents have read so far, which may lie outside the input.
    read_log: Option<ReadLog>,
    /// The folders that are known to be real ones.
    made: Mutex<FxHashSet<String>>,
}

impl Folder {
    fn open(tree: &Tree, folder: &Path, input: &Path) -> Result<Self> {
        let failed = |error: io::Error| unwritable(folder, &error);
        let input = fs::canonicalize(input).map_err(failed)?;
        fs::create_dir_all(folder).map_err(failed)?;
        let real = fs::canonicalize(folder).map_err(failed)?;
        let is_inside = real.starts_with(&input);
        if real == input || is_inside && !real.join(MARKER).exists() {
            if real == input || fs::read_dir(&real).map_err(failed)?.next().is_some() {
                let message = "this folder holds sources, which could be overwritten";
                let problem =
                    Diagnostic::error("output.is-input", message).with_hint("choose a new folder");
                return Err(problem.in_file(folder.to_string_lossy()).into());
            }
            fs::write(real.join(MARKER), "").map_err(failed)?;
        }
        let also_read = tree.protected.iter().filter_map(|file| fs::canonicalize(file).ok());
        let protected = also_read.chain((!is_inside).then_some(input)).collect();
        let read_log = tree.model.read_log.clone();
        Ok(Self { shown: folder.to_owned(), real, protected, read_log, made: Mutex::default() })
    }

    fn write(&self, path: &str, content: &mut impl Read, access: &Access) -> Result<PathBuf> {
        let file = self.real.join(path);
        let shown = self.shown.join(path);
        let written = if self.protected.iter().any(|input| file.starts_with(input)) {
            Err(io::Error::other("it lies among the sources"))
        } else if self.read_log.as_ref().is_some_and(|log| log.contains(&file)) {
            if !has_content(&file, content) {
                return Err(ReadLog::refusal(&shown));
            }
            Ok(())
        } else {
            self.make_folder(split(path).0).and_then(|()| replace(&file, content, access))
        };
        written.map_err(|error| unwritable(&shown, &error))?;
        Ok(shown)
    }

    fn make_folder(&self, folder: &str) -> io::Result<()> {
        let mut made = self.made.lock().unwrap_or_else(PoisonError::into_inner);
        for (end, _) in folder.match_indices('/') {
            if made.contains(&folder[..end]) {
                continue;
            }
            let real = self.real.join(&folder[..end]);
            match fs::symlink_metadata(&real) {
                Ok(found) if found.is_dir() => {}
                Ok(_) => {
                    return Err(io::Error::other(format!(
                        "`{}` is a link or a file, not a folder",
                        &folder[..end]
                    )));
                }
                Err(_) => fs::create_dir(&real)?,
            }
            made.insert(folder[..end].to_owned());
        }
        Ok(())
    }
}

/// Whether `file` already is what would be written, as after an earlier run.
fn has_content(file: &Path, content: &mut impl Read) -> bool {
    let mut new = Vec::new();
    content.read_to_end(&mut new).is_ok() && fs::read(file).is_ok_and(|old| old == new)
}
