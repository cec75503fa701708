//! The door to files other than the input. A disk, a disk image or memory can stand behind it.

use std::collections::BTreeMap;
use std::io;

/// A tree of files. Paths are relative to its root, with `/` between parts and no `.` or `..`.
pub trait Files: Send + Sync {
    /// A file's bytes. It fails for a file of more than `limit` bytes, and for one that lies
    /// outside the tree behind a symbolic link.
    fn read(&self, path: &str, limit: usize) -> io::Result<Vec<u8>>;

    /// Whether [`Files::read`] would find a file at `path`.
    fn is_file(&self, path: &str) -> bool;
}

/// Files held in memory.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles(BTreeMap<String, Vec<u8>>);

impl MemoryFiles {
    /// The same files and one more.
    #[must_use]
    pub fn with(mut self, path: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        self.0.insert(path.into(), bytes.into());
        self
    }

    /// Adds a file, or replaces the one at `path`.
    pub fn insert(&mut self, path: impl Into<String>, bytes: impl Into<Vec<u8>>) {
        self.0.insert(path.into(), bytes.into());
    }

    /// The bytes of the file at `path`.
    pub fn get(&self, path: &str) -> Option<&[u8]> {
        self.0.get(path).map(Vec::as_slice)
    }

    /// Every path with its bytes, sorted by path.
    pub fn into_files(self) -> impl Iterator<Item = (String, Vec<u8>)> {
        self.0.into_iter()
    }

    /// Every path, sorted.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }
}

impl Files for MemoryFiles {
    fn read(&self, path: &str, limit: usize) -> io::Result<Vec<u8>> {
        match self.0.get(path) {
            Some(bytes) if bytes.len() <= limit => Ok(bytes.clone()),
            Some(_) => Err(io::ErrorKind::FileTooLarge.into()),
            None => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn is_file(&self, path: &str) -> bool {
        self.0.contains_key(path)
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
