//! Where the files of a tree are: on disk, or in memory.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::Path;
use std::time::SystemTime;

use doc_model::{Error, Files, MemoryFiles, Result, join_path};

use super::Tree;
use super::litter::is_litter;
use super::walk::{Found, walk};
use crate::detect::TAIL_BYTES;
use crate::disk::{DiskFiles, is_version_control, unreadable};
use crate::paths::{as_prefix, split};

/// The files that the documents of a tree may read, by their paths from its root.
pub enum Store {
    Disk(DiskFiles),
    Memory { files: MemoryFiles, root_name: String },
}

/// A store, and the input within it.
pub struct Opened {
    pub store: Store,
    /// What the path of every file in the input starts with.
    pub prefix: String,
    /// The files of the input, or the input itself if it is a file.
    pub found: Vec<Found>,
}

impl Store {
    pub fn on_disk(tree: &Tree, input: &Path) -> Result<Opened> {
        let refuse = |error: io::Error| refusal(tree, &input.to_string_lossy(), &error);
        let real = std::fs::canonicalize(input).map_err(refuse)?;
        let folder = if real.is_dir() { &real } else { real.parent().unwrap_or(&real) };
        let disk = match &tree.root {
            Some(root) => DiskFiles::new(root),
            None => DiskFiles::around(folder, &project_markers(tree)),
        };
        let disk = disk.map_err(refuse)?.with_log(tree.model.read_log.as_ref());
        let inside = disk.path_of(&real).ok_or_else(|| refuse(outside_root()))?;
        let prefix = as_prefix(&inside);
        let found = if real.is_dir() {
            walk(disk.root(), &prefix)
        } else {
            vec![Found { path: inside, problem: None }]
        };
        Ok(Opened { store: Self::Disk(disk), prefix, found })
    }

    /// The root is chosen as on disk, and the files outside it are dropped.
    pub fn in_memory(tree: &Tree, input: &str, all: MemoryFiles) -> Result<Opened> {
        let refuse = |error: io::Error| refusal(tree, input, &error);
        let clean = |path: &str| join_path("", path).ok_or_else(|| refuse(outside_root()));
        let all = with_clean_paths(all);
        let path = clean(input)?;
        let is_file = all.is_file(&path);
        let folder = if is_file { split(&path).0.to_owned() } else { as_prefix(&path) };
        if !path.is_empty() && !exists(&all, &path) {
            return Err(refuse(io::ErrorKind::NotFound.into()));
        }
        let root = match &tree.root {
            Some(root) => as_prefix(&clean(&root.to_string_lossy())?),
            None => project_around(&folder, &project_markers(tree), &all).to_owned(),
        };
        let prefix = as_prefix(&path);
        let prefix = prefix.strip_prefix(&root).ok_or_else(|| refuse(outside_root()))?.to_owned();

        let mut files = MemoryFiles::default();
        for (path, bytes) in all.into_files() {
            match path.strip_prefix(&root) {
                Some(inside) if !is_version_control(Path::new(inside)) => {
                    files.insert(inside, bytes)
                }
                _ => {}
            }
        }
        let is_input = |path: &&str| match is_file {
            true => prefix.strip_suffix('/') == Some(path),
            false => path.starts_with(&prefix) && !lies_in_litter(path, prefix.len(), &files),
        };
        let found = files.paths().filter(is_input);
        let found = found.map(|path| Found { path: path.to_owned(), problem: None }).collect();
        let root_name = split(root.trim_end_matches('/')).1.to_owned();
        Ok(Opened { store: Self::Memory { files, root_name }, prefix, found })
    }

    pub fn files(&self) -> &dyn Files {
        match self {
            Self::Disk(disk) => disk,
            Self::Memory { files, .. } => files,
        }
    }

    /// Reads a file bit by bit, whatever its size.
    pub fn stream(&self, path: &str) -> io::Result<Box<dyn Read + '_>> {
        Ok(match self {
            Self::Disk(disk) => Box::new(File::open(disk.resolve(path)?)?),
            Self::Memory { files, .. } => {
                Box::new(Cursor::new(files.get(path).ok_or(io::ErrorKind::NotFound)?))
            }
        })
    }

    /// The last bytes of a file, as many as a signature may need.
    pub fn tail(&self, path: &str) -> io::Result<Vec<u8>> {
        fn read_end(mut file: impl Read + Seek) -> io::Result<Vec<u8>> {
            let size = file.seek(SeekFrom::End(0))?;
            file.seek(SeekFrom::Start(size.saturating_sub(TAIL_BYTES as u64)))?;
            let mut tail = Vec::new();
            file.take(TAIL_BYTES as u64).read_to_end(&mut tail)?;
            Ok(tail)
        }

        match self {
            Self::Disk(disk) => read_end(File::open(disk.resolve(path)?)?),
            Self::Memory { files, .. } => {
                read_end(Cursor::new(files.get(path).ok_or(io::ErrorKind::NotFound)?))
            }
        }
    }

    pub fn attributes(&self, path: &str) -> Option<Attributes> {
        match self {
            Self::Disk(disk) => {
                let metadata = std::fs::metadata(disk.resolve(path).ok()?).ok()?;
                #[cfg(unix)]
                let mode = Some(std::os::unix::fs::MetadataExt::mode(&metadata) & 0o777);
                #[cfg(not(unix))]
                let mode = None;
                Some(Attributes { size: metadata.len(), mode, modified: metadata.modified().ok() })
            }
            Self::Memory { files, .. } => {
                Some(Attributes { size: files.get(path)?.len() as u64, mode: None, modified: None })
            }
        }
    }

    pub fn root_name(&self) -> String {
        match self {
            Self::Disk(disk) => {
                disk.root().file_name().unwrap_or_default().to_string_lossy().into()
            }
            Self::Memory { root_name, .. } => root_name.clone(),
        }
    }
}

/// What is known of a file without reading it.
pub struct Attributes {
    pub size: u64,
    /// Its permissions, where the system has them.
    pub mode: Option<u32>,
    /// When it was last written, if it is on a disk.
    pub modified: Option<SystemTime>,
}

fn refusal(tree: &Tree, input: &str, error: &io::Error) -> Error {
    unreadable(error, &tree.model.settings.limits).in_file(input).into()
}

fn outside_root() -> io::Error {
    io::Error::other("it is not under the root")
}

fn project_markers(tree: &Tree) -> Vec<&'static str> {
    tree.registry.readers().flat_map(|format| format.project_markers).copied().collect()
}

/// The caller may save the output on disk, so a path with `..` must not lead out of it.
fn with_clean_paths(files: MemoryFiles) -> MemoryFiles {
    let mut clean = MemoryFiles::default();
    for (path, bytes) in files.into_files() {
        let inside = join_path("", &path).unwrap_or_else(|| path.replace(['/', '\\'], "_"));
        if !matches!(&*inside, "" | "..") {
            clean.insert(inside, bytes);
        }
    }
    clean
}

/// Whether `path` is a file, or a folder that holds one.
fn exists(files: &MemoryFiles, path: &str) -> bool {
    let prefix = as_prefix(path);
    files.is_file(path) || files.paths().any(|other| other.starts_with(&prefix))
}

/// As [`DiskFiles::around`]. `folder` and the result end with `/`, or are empty.
fn project_around<'a>(folder: &'a str, markers: &[&str], files: &MemoryFiles) -> &'a str {
    let ancestors = || folder.rmatch_indices('/').map(|(end, _)| &folder[..=end]).chain([""]);
    let marked_by =
        |marker: &&str| ancestors().find(|above| exists(files, &[*above, *marker].concat()));
    markers.iter().find_map(marked_by).unwrap_or(folder)
}

/// Whether a part of `path` after its first `start` bytes is litter.
fn lies_in_litter(path: &str, mut start: usize, files: &MemoryFiles) -> bool {
    path[start..].split('/').any(|name| {
        let folder = &path[..start];
        start += name.len() + 1;
        is_litter(name, |other| files.is_file(&[folder, other].concat()))
    })
}
