//! Reads files from disk, and keeps a document from reading outside its own tree.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use doc_model::{Diagnostic, Files, Limits, Result, Source};

/// The files under one folder. A symbolic link that leads out of it is refused.
#[derive(Clone, Debug)]
pub struct DiskFiles {
    root: PathBuf,
}

impl DiskFiles {
    /// The files under `root`.
    pub fn new(root: &Path) -> io::Result<Self> {
        Ok(Self { root: fs::canonicalize(root)? })
    }

    /// The files that a document in `folder` may read: those of the project that the first of
    /// `markers` to be found marks (see [`doc_model::Format::project_markers`]), or else the folder's.
    pub fn around(folder: &Path, markers: &[&str]) -> io::Result<Self> {
        let folder =
            fs::canonicalize(if folder.as_os_str().is_empty() { Path::new(".") } else { folder })?;
        let project = markers
            .iter()
            .find_map(|marker| folder.ancestors().find(|above| above.join(marker).exists()));
        Ok(Self { root: project.unwrap_or(&folder).to_owned() })
    }

    /// The path within this tree of a file or folder on disk. The file itself may be a link.
    pub fn path_of(&self, file: &Path) -> Option<String> {
        let resolved = match (file.parent(), file.file_name()) {
            (Some(folder), Some(name)) if !file.is_dir() => {
                fs::canonicalize(Path::new(".").join(folder)).ok()?.join(name)
            }
            _ => fs::canonicalize(file).ok()?,
        };
        let parts =
            resolved.strip_prefix(&self.root).ok()?.iter().map(|part| part.to_string_lossy());
        Some(parts.collect::<Vec<_>>().join("/"))
    }

    pub(crate) fn root(&self) -> &Path {
        &self.root
    }

    pub(crate) fn resolve(&self, path: &str) -> io::Result<PathBuf> {
        // Most names that are tried do not exist, and this tells so with one system call.
        let file = self.root.join(path);
        if fs::symlink_metadata(&file)?.is_file() && self.is_direct(Path::new(path)) {
            return Ok(file);
        }
        let file = fs::canonicalize(file)?;
        if !file.starts_with(&self.root) {
            return Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "it lies outside the document's folder or project",
            ));
        }
        // Opening a pipe or a device could block for ever.
        if !file.is_file() {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "it is not a regular file"));
        }
        Ok(file)
    }

    /// Whether only real folders lead from the root to `path`, so that it cannot lie outside.
    fn is_direct(&self, path: &Path) -> bool {
        let mut folders = path.ancestors().skip(1).filter(|folder| !folder.as_os_str().is_empty());
        path.components().all(|part| matches!(part, Component::Normal(_)))
            && folders.all(|folder| {
                fs::symlink_metadata(self.root.join(folder)).is_ok_and(|found| found.is_dir())
            })
    }
}

impl Files for DiskFiles {
    fn read(&self, path: &str, limit: usize) -> io::Result<Vec<u8>> {
        read_file(&self.resolve(path)?, limit)
    }

    fn is_file(&self, path: &str) -> bool {
        self.resolve(path).is_ok()
    }
}

/// Reads a file that the user named, or standard input for `-`, within the limit on input size.
pub fn read_source(path: impl AsRef<Path>, limits: &Limits) -> Result<Source> {
    let path = path.as_ref();
    let (name, bytes) = if path == Path::new("-") {
        ("<stdin>".into(), read_bounded(io::stdin().lock(), 0, limits.input_bytes))
    } else {
        (path.to_string_lossy(), read_file(path, limits.input_bytes))
    };
    match bytes {
        Ok(bytes) => Ok(Source::new(name, bytes)),
        Err(error) => Err(unreadable(&error, limits).in_file(name).into()),
    }
}

pub(crate) fn unreadable(error: &io::Error, limits: &Limits) -> Diagnostic {
    match limits.check_input(usize::MAX) {
        Err(too_large) if error.kind() == io::ErrorKind::FileTooLarge => too_large.into(),
        _ => Diagnostic::error("file.unreadable", format!("this cannot be read: {error}")),
    }
}

fn read_file(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let size = usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX);
    read_bounded(file, size, limit)
}

fn read_bounded(input: impl Read, expected_size: usize, limit: usize) -> io::Result<Vec<u8>> {
    if expected_size > limit {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    let mut bytes = Vec::with_capacity(expected_size + 1);
    input.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    if bytes.len() > limit { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(bytes) }
}
