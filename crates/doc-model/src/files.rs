//! The door to files other than the input. A disk, a disk image or memory can stand behind it.

use std::collections::BTreeMap;
use std::io;

use crate::archive::Timestamp;

/// A tree of files. Paths are relative to its root, with `/` between parts and no `.` or `..`.
#[doc(alias("filesystem", "vfs"))]
pub trait Files: Send + Sync {
    /// A file's bytes. It fails for a file of more than `limit` bytes, and for one that lies
    /// outside the tree behind a symbolic link.
    fn read(&self, path: &str, limit: usize) -> io::Result<Vec<u8>>;

    /// Whether [`Files::read`] would find a file at `path`.
    fn is_file(&self, path: &str) -> bool;

    /// The names in `folder` that start with `start` in any case. `folder` has a final `/` unless it
    /// is the root, and `start` is in small letters.
    #[doc(hidden)]
    fn names_starting(&self, _folder: &str, _start: &str) -> Vec<String> {
        Vec::new()
    }
}

/// Files held in memory.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles(BTreeMap<String, MemoryFile>);

#[derive(Clone, Debug)]
struct MemoryFile {
    bytes: Vec<u8>,
    created: Option<Timestamp>,
}

impl MemoryFiles {
    /// The same files and one more.
    #[must_use]
    pub fn with(mut self, path: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        self.add(path.into(), bytes.into(), None);
        self
    }

    /// Adds a file, or replaces the one at `path`.
    pub fn insert(&mut self, path: impl Into<String>, bytes: impl Into<Vec<u8>>) {
        self.add(path.into(), bytes.into(), None);
    }

    /// Like [`MemoryFiles::insert`], with the time at which the file was made.
    #[doc(hidden)]
    pub fn add(&mut self, path: String, bytes: Vec<u8>, created: Option<Timestamp>) {
        self.0.insert(path, MemoryFile { bytes, created });
    }

    /// The bytes of the file at `path`.
    pub fn get(&self, path: &str) -> Option<&[u8]> {
        self.0.get(path).map(|file| &*file.bytes)
    }

    /// When the file at `path` was made, if it came from a container that says so.
    #[doc(hidden)]
    pub fn created(&self, path: &str) -> Option<Timestamp> {
        self.0.get(path)?.created
    }

    /// Every path with its bytes, sorted by path.
    pub fn into_files(self) -> impl Iterator<Item = (String, Vec<u8>)> {
        self.0.into_iter().map(|(path, file)| (path, file.bytes))
    }

    /// Every path, sorted.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }
}

impl Files for MemoryFiles {
    fn read(&self, path: &str, limit: usize) -> io::Result<Vec<u8>> {
        match self.0.get(path) {
            Some(file) if file.bytes.len() <= limit => Ok(file.bytes.clone()),
            Some(_) => Err(io::ErrorKind::FileTooLarge.into()),
            None => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn is_file(&self, path: &str) -> bool {
        self.0.contains_key(path)
    }

    fn names_starting(&self, folder: &str, start: &str) -> Vec<String> {
        let names = self.paths().filter_map(|path| path.strip_prefix(folder));
        let is_wanted = |name: &&str| !name.contains('/') && name.to_lowercase().starts_with(start);
        names.filter(is_wanted).map(str::to_owned).collect()
    }
}

/// The path of `relative` as seen from `folder`, or `None` if it leaves the root. A leading `/`
/// starts from the root.
///
/// ```
/// use doc_model::join_path;
/// assert_eq!(join_path("docs/apt", "../images/./a.png").as_deref(), Some("docs/images/a.png"));
/// assert_eq!(join_path("docs", "../../secret"), None);
/// ```
pub fn join_path(folder: &str, relative: &str) -> Option<String> {
    const SEPARATORS: [char; 2] = ['/', '\\'];
    let folder = if relative.starts_with(SEPARATORS) { "" } else { folder };
    let mut parts: Vec<&str> = Vec::new();
    for part in folder.split('/').chain(relative.split(SEPARATORS)) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}
