//! Reads files from disk, and keeps a document from reading outside its own tree.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use doc_model::{Diagnostic, Files, Format, Limits, Result, Source};
use unicode_normalization::UnicodeNormalization;

use crate::ReadLog;

/// The folders of version control. They can hold access tokens, so nothing in them is ever read.
const VERSION_CONTROL: [&str; 5] = [".git", ".hg", ".svn", ".bzr", ".jj"];

/// Whether `path` is, or leads through, a folder of version control.
pub(crate) fn is_version_control(path: &Path) -> bool {
    path.iter().any(|part| VERSION_CONTROL.iter().any(|name| part.eq_ignore_ascii_case(name)))
}

/// The files under one folder. A symbolic link that leads out of it is refused.
#[derive(Clone, Debug)]
pub struct DiskFiles {
    root: PathBuf,
    /// If there are any, only files in these folders under `root` may be read.
    allowed: Vec<PathBuf>,
    log: Option<ReadLog>,
}

impl DiskFiles {
    /// The files under `root`.
    pub fn new(root: &Path) -> io::Result<Self> {
        Ok(Self::under(fs::canonicalize(root)?))
    }

    fn under(root: PathBuf) -> Self {
        Self { root, allowed: Vec::new(), log: None }
    }

    /// The same files, of which each that is read whole is noted in `log`.
    pub(crate) fn with_log(self, log: Option<&ReadLog>) -> Self {
        Self { log: log.cloned(), ..self }
    }

    /// The files that a document in `folder` may read: those of the project that the first of
    /// `markers` to be found marks (see [`doc_model::Format::project_markers`]), or else the folder's.
    pub fn around(folder: &Path, markers: &[&str]) -> io::Result<Self> {
        let folder =
            fs::canonicalize(if folder.as_os_str().is_empty() { Path::new(".") } else { folder })?;
        let project = markers
            .iter()
            .find_map(|marker| folder.ancestors().find(|above| above.join(marker).exists()));
        Ok(Self::under(project.unwrap_or(&folder).to_owned()))
    }

    /// The files of all `trees` and no others, under the nearest folder that holds them all.
    pub fn union(trees: &[Self]) -> Option<Self> {
        let holds_all = |above: &&Path| trees.iter().all(|tree| tree.root.starts_with(above));
        let root = trees.first()?.root.ancestors().find(holds_all)?.to_owned();
        Some(Self {
            allowed: trees.iter().map(|tree| tree.root.clone()).collect(),
            ..Self::under(root)
        })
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

    /// The regular file that `path` names, in whichever Unicode form the disk has its name.
    pub(crate) fn resolve(&self, path: &str) -> io::Result<PathBuf> {
        self.resolve_exactly(path).or_else(|error| {
            if path.is_ascii() || error.kind() != io::ErrorKind::NotFound {
                return Err(error);
            }
            self.resolve_exactly(&self.stored_form(path).ok_or(error)?)
        })
    }

    /// `path` with each name as the disk spells it. Archives from macOS hold decomposed names.
    fn stored_form(&self, path: &str) -> Option<String> {
        let mut stored = String::new();
        for name in path.split('/') {
            let forms = [name.to_owned(), name.nfc().collect(), name.nfd().collect()];
            let mut candidates = forms.into_iter().map(|form| format!("{stored}{form}"));
            stored = candidates.find(|candidate| self.root.join(candidate).exists())? + "/";
        }
        stored.pop();
        Some(stored)
    }

    fn resolve_exactly(&self, path: &str) -> io::Result<PathBuf> {
        // Most names that are tried do not exist, and this tells so with one system call.
        let file = self.root.join(path);
        if fs::symlink_metadata(&file)?.is_file() && self.is_direct(Path::new(path)) {
            return self.check_allowed(&file).map(|()| file);
        }
        let file = fs::canonicalize(file)?;
        self.check_allowed(&file)?;
        // Opening a pipe or a device could block for ever.
        if !file.is_file() {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "it is not a regular file"));
        }
        Ok(file)
    }

    fn check_allowed(&self, file: &Path) -> io::Result<()> {
        let is_allowed =
            self.allowed.is_empty() || self.allowed.iter().any(|folder| file.starts_with(folder));
        let cause = match file.strip_prefix(&self.root) {
            Ok(inside) if is_version_control(inside) => "it belongs to version control",
            Ok(_) if is_allowed => return Ok(()),
            _ => "it lies outside the document's folder or project",
        };
        Err(io::Error::new(io::ErrorKind::PermissionDenied, cause))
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
        let file = self.resolve(path)?;
        let bytes = read_file(&file, limit);
        if let Some(log) = &self.log {
            log.add(file);
        }
        bytes
    }

    fn names_starting(&self, folder: &str, start: &str) -> Vec<String> {
        let entries = fs::read_dir(self.root.join(folder)).into_iter().flatten().flatten();
        let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        let is_wanted = |name: &String| {
            name.to_lowercase().starts_with(start) && self.is_file(&[folder, name].concat())
        };
        let mut names: Vec<String> = names.filter(is_wanted).collect();
        names.sort_unstable();
        names
    }

    fn is_file(&self, path: &str) -> bool {
        self.resolve(path).is_ok()
    }
}

/// Reads a file that the user named, or standard input for `-`, within the limit on input size.
pub fn read_source(path: impl AsRef<Path>, limits: &Limits) -> Result<Source> {
    let path = path.as_ref();
    let bytes = if is_standard_input(path) {
        read_bounded(io::stdin().lock(), 0, limits.input_bytes)
    } else {
        read_file(path, limits.input_bytes)
    };
    match bytes {
        Ok(bytes) => Ok(Source::new(source_name(path), bytes)),
        Err(error) => Err(unreadable(&error, limits).in_file(source_name(path)).into()),
    }
}

/// Like [`read_source`] for each of `paths`, up to the first that fails. The sources share one
/// buffer, which for thousands of small files is much cheaper than one for each.
#[doc(hidden)]
pub fn read_sources(paths: &[PathBuf], limits: &Limits) -> Vec<Result<Source>> {
    if let [path] = paths {
        return vec![read_source(path, limits)];
    }
    let mut buffer = Vec::new();
    let mut ranges = Vec::with_capacity(paths.len());
    let mut failure = None;
    for path in paths {
        let start = buffer.len();
        let read = if is_standard_input(path) {
            append_bounded(io::stdin().lock(), 0, limits.input_bytes, &mut buffer)
        } else {
            append_file(path, limits.input_bytes, &mut buffer)
        };
        if let Err(error) = read {
            failure = Some(Err(unreadable(&error, limits).in_file(source_name(path)).into()));
            break;
        }
        ranges.push(start..buffer.len());
    }
    let buffer = Arc::new(buffer);
    let sources = paths.iter().zip(ranges);
    sources
        .map(|(path, range)| Ok(Source::part(&source_name(path), buffer.clone(), range)))
        .chain(failure)
        .collect()
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn source_name(path: &Path) -> Cow<'_, str> {
    if is_standard_input(path) { "<stdin>".into() } else { path.to_string_lossy() }
}

/// The file that has the text of the document at `path`: that itself, unless it is a bundle of one
/// of `formats`, such as `Notes.rtfd`.
#[doc(hidden)]
pub fn main_file<'f>(path: &Path, formats: impl IntoIterator<Item = &'f Format>) -> PathBuf {
    let inside = formats.into_iter().filter_map(|format| format.bundle).find_map(|bundle| {
        let file = path.join(bundle.main_file);
        (bundle.of_main_file(&file.to_string_lossy()).is_some() && file.is_file()).then_some(file)
    });
    inside.unwrap_or_else(|| path.to_owned())
}

pub(crate) fn unreadable(error: &io::Error, limits: &Limits) -> Diagnostic {
    match limits.check_input(usize::MAX) {
        Err(too_large) if error.kind() == io::ErrorKind::FileTooLarge => too_large.into(),
        _ => Diagnostic::error("file.unreadable", format!("this cannot be read: {error}")),
    }
}

fn read_file(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    append_file(path, limit, &mut bytes)?;
    Ok(bytes)
}

fn append_file(path: &Path, limit: usize, buffer: &mut Vec<u8>) -> io::Result<()> {
    let file = File::open(path)?;
    let size = usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX);
    append_bounded(file, size, limit, buffer)
}

pub(crate) fn read_bounded(
    input: impl Read,
    expected_size: usize,
    limit: usize,
) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    append_bounded(input, expected_size, limit, &mut bytes)?;
    Ok(bytes)
}

fn append_bounded(
    input: impl Read,
    expected_size: usize,
    limit: usize,
    buffer: &mut Vec<u8>,
) -> io::Result<()> {
    if expected_size > limit {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    // With room for one more byte, the end is found without growing the buffer.
    buffer.reserve(expected_size + 1);
    let count = input.take((limit as u64).saturating_add(1)).read_to_end(buffer)?;
    if count > limit { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(()) }
}
