//! The files of a tree: those that are stored, and those inside containers, which stand as folders.
//!
//! Only the last few containers stay unpacked. Files are worked on in the order of their paths, so
//! that is enough.

use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use doc_model::archive::Timestamp;
use doc_model::tree::Site;
use doc_model::{Files, Limits, Registry, Result};
use rustc_hash::FxHashMap;

use super::Tree;
use super::containers::{self, Container, Examined, Unpacked, as_warning};
use super::store::{Attributes, Opened, Store};
use super::walk::Found;
use crate::detect::TAIL_BYTES;
use crate::disk::unreadable;
use crate::paths::split;

const UNPACKED_AT_ONCE: usize = 4;

pub struct TreeFiles {
    store: Store,
    /// The input as the user named it.
    input: PathBuf,
    /// What the path of every file in the input starts with.
    pub prefix: String,
    limits: Limits,
    registry: Registry,
    /// The stored files that have been opened as containers.
    mounted: FxHashMap<String, &'static dyn Site>,
    /// Every container, be it nested or one that could not be opened.
    containers: FxHashMap<String, Examined>,
    unpacked: Mutex<Vec<OpenContainer>>,
    /// The path of each file of the input, and once it is asked for, the same by its small letters.
    paths: Vec<String>,
    by_small_letters: OnceLock<Vec<LowercasePath>>,
}

/// A stored container that is kept unpacked.
struct OpenContainer {
    path: String,
    contents: Arc<Unpacked>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct LowercasePath {
    path: String,
    /// Where the path as it is spelt stands in [`TreeFiles::paths`].
    position: usize,
}

impl TreeFiles {
    /// Lists the files of a folder or a container in order.
    pub fn open(tree: &Tree, input: &Path, opened: Opened) -> (Self, Vec<Found>) {
        let Opened { store, prefix, found: stored } = opened;
        let mut files = Self {
            store,
            input: input.to_owned(),
            prefix,
            limits: tree.model.settings.limits,
            registry: tree.registry.clone(),
            mounted: FxHashMap::default(),
            containers: FxHashMap::default(),
            unpacked: Mutex::default(),
            paths: Vec::new(),
            by_small_letters: OnceLock::new(),
        };
        let mut found = Vec::new();
        for file in stored {
            match files.container_at(&file) {
                Some(container) => files.mount(file.path, container, &mut found),
                None => found.push(file),
            }
        }
        found.sort_by(|a, b| a.path.cmp(&b.path));
        files.paths = found.iter().map(|file| file.path.clone()).collect();
        (files, found)
    }

    fn container_at(&self, file: &Found) -> Option<Container> {
        if file.problem.is_some() || !Container::may_be(&self.registry, &file.path) {
            return None;
        }
        // A file that cannot be read is reported when it is surveyed.
        let head = self.head(&file.path, containers::HEAD_BYTES).ok()?;
        Container::of(&self.registry, &file.path, &head, self.attributes(&file.path)?.size)
    }

    fn mount(&mut self, path: String, container: Container, found: &mut Vec<Found>) {
        let is_input = !path.starts_with(&self.prefix);
        let damage = match self.unpack(&path, container.site) {
            Ok(inside) => {
                let full_path = |name: &str| format!("{path}/{name}");
                found.extend(
                    inside.files.paths().map(|name| Found { path: full_path(name), problem: None }),
                );
                let nested = inside
                    .nested
                    .iter()
                    .map(|inner| (full_path(&inner.path), inner.examined.clone()));
                self.containers.extend(nested);
                self.mounted.insert(path.clone(), container.site);
                inside.damage.clone()
            }
            Err(error) if is_input => {
                found.push(Found { path, problem: Some(Box::new(error.into())) });
                return;
            }
            Err(error) => vec![as_warning(error.into())],
        };
        if !damage.is_empty() || !is_input {
            found.push(Found { path: path.clone(), problem: None });
        }
        self.containers.insert(path, Examined { kind: container.kind, damage });
    }

    fn unpack(&self, path: &str, site: &dyn Site) -> Result<Arc<Unpacked>> {
        let mut unpacked = self.unpacked.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(open) = unpacked.iter().find(|open| open.path == path) {
            return Ok(open.contents.clone());
        }
        let bytes = self
            .store
            .files()
            .read(path, self.limits.input_bytes)
            .map_err(|error| unreadable(&error, &self.limits))?;
        let files = Arc::new(Unpacked::of(&self.registry, site, &bytes, self.limits)?);
        unpacked.truncate(UNPACKED_AT_ONCE - 1);
        unpacked.insert(0, OpenContainer { path: path.to_owned(), contents: files.clone() });
        Ok(files)
    }

    /// The path of the stored container that holds `path`, and what opens it.
    fn mount_of<'p>(&self, path: &'p str) -> Option<(&'p str, &'static dyn Site)> {
        let mut folders = path.match_indices('/').map(|(end, _)| &path[..end]);
        folders.find_map(|folder| Some((folder, *self.mounted.get(folder)?)))
    }

    /// The container that holds `path`, and the path in it.
    fn inside<'p>(&self, path: &'p str) -> Option<(io::Result<Arc<Unpacked>>, &'p str)> {
        let (folder, site) = self.mount_of(path)?;
        Some((self.unpack(folder, site).map_err(io::Error::other), &path[folder.len() + 1..]))
    }

    pub fn is_in_container(&self, path: &str) -> bool {
        self.mount_of(path).is_some()
    }

    /// What is known of the file at `path`, if it is a container.
    pub fn container(&self, path: &str) -> Option<&Examined> {
        self.containers.get(path)
    }

    /// What opened the first container, if the tree has any.
    pub fn container_site(&self) -> Option<&'static dyn Site> {
        self.mounted.iter().min_by_key(|(path, _)| *path).map(|(_, site)| *site)
    }

    /// When a file was made, if its container says.
    pub fn created(&self, path: &str) -> Option<Timestamp> {
        let (unpacked, name) = self.inside(path)?;
        unpacked.ok()?.files.created(name)
    }

    /// Reads a file bit by bit, whatever its size.
    pub fn stream(&self, path: &str) -> io::Result<Box<dyn Read + '_>> {
        Ok(match self.inside(path) {
            Some((unpacked, name)) => {
                Box::new(Cursor::new(unpacked?.files.read(name, usize::MAX)?))
            }
            None => self.store.stream(path)?,
        })
    }

    /// At most the first `count` bytes of a file.
    pub fn head(&self, path: &str, count: usize) -> io::Result<Vec<u8>> {
        let mut head = Vec::with_capacity(count);
        self.stream(path)?.take(count as u64).read_to_end(&mut head)?;
        Ok(head)
    }

    /// The last bytes of a file, as many as a signature may need.
    pub fn tail(&self, path: &str) -> io::Result<Vec<u8>> {
        let Some((unpacked, name)) = self.inside(path) else { return self.store.tail(path) };
        let unpacked = unpacked?;
        let bytes = unpacked.files.get(name).ok_or(io::ErrorKind::NotFound)?;
        Ok(bytes[bytes.len().saturating_sub(TAIL_BYTES)..].to_vec())
    }

    pub fn attributes(&self, path: &str) -> Option<Attributes> {
        let Some((unpacked, name)) = self.inside(path) else { return self.store.attributes(path) };
        let size = unpacked.ok()?.files.get(name)?.len() as u64;
        Some(Attributes { size, mode: None, modified: None })
    }

    /// A path as the user would name it.
    pub fn shown(&self, path: &str) -> PathBuf {
        path.strip_prefix(&self.prefix)
            .filter(|rest| !rest.is_empty())
            .map_or(self.input.clone(), |rest| self.input.join(rest))
    }

    /// The name of the input's folder.
    pub fn name(&self) -> String {
        let own = split(self.prefix.trim_end_matches('/')).1;
        if own.is_empty() { self.store.root_name() } else { own.to_owned() }
    }
}

impl Files for TreeFiles {
    fn read(&self, path: &str, limit: usize) -> io::Result<Vec<u8>> {
        match self.inside(path) {
            Some((unpacked, name)) => unpacked?.files.read(name, limit),
            None => self.store.files().read(path, limit),
        }
    }

    /// Every document of a folder may ask, so the folder is not listed each time.
    fn names_starting(&self, folder: &str, start: &str) -> Vec<String> {
        let sorted = self.by_small_letters.get_or_init(|| {
            let paths = self.paths.iter().map(|path| path.to_lowercase()).enumerate();
            let mut all: Vec<_> =
                paths.map(|(position, path)| LowercasePath { path, position }).collect();
            all.sort_unstable();
            all
        });
        let wanted = folder.to_lowercase() + start;
        let rest = &sorted[sorted.partition_point(|lower| lower.path < wanted)..];
        let found = rest.iter().take_while(|lower| lower.path.starts_with(&wanted));
        let names = found.filter_map(|lower| self.paths[lower.position].strip_prefix(folder));
        names.filter(|name| !name.contains('/')).map(str::to_owned).collect()
    }

    fn is_file(&self, path: &str) -> bool {
        match self.inside(path) {
            Some((unpacked, name)) => unpacked.is_ok_and(|unpacked| unpacked.files.is_file(name)),
            None => self.store.files().is_file(path),
        }
    }
}
