//! The files of a tree: those that are stored, and those inside containers, which stand as folders.
//!
//! Only the last few containers stay unpacked. Files are worked on in the order of their paths, so
//! that is enough.

use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use doc_model::tree::Site;
use doc_model::{Context, Diagnostic, Files, Limits, MemoryFiles, Registry, Result, Settings};
use rustc_hash::FxHashMap;

use super::Tree;
use super::store::{Attributes, Opened, Store};
use super::walk::Found;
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
    containers: FxHashMap<String, &'static dyn Site>,
    unpacked: Mutex<Vec<(String, Arc<MemoryFiles>)>>,
}

pub fn container_site(registry: &Registry, name: &str) -> Option<&'static dyn Site> {
    registry.readers().filter_map(|format| format.site).find(|site| site.is_container(name))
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
            containers: FxHashMap::default(),
            unpacked: Mutex::default(),
        };
        let mut found = Vec::new();
        for file in stored {
            match container_site(&tree.registry, &file.path).filter(|_| file.problem.is_none()) {
                Some(site) => files.mount(file.path, site, &mut found),
                None => found.push(file),
            }
        }
        found.sort_by(|a, b| a.path.cmp(&b.path));
        (files, found)
    }

    fn mount(&mut self, path: String, site: &'static dyn Site, found: &mut Vec<Found>) {
        let mut cx = self.context();
        match self.unpack(&path, site, &mut cx) {
            Ok(inside) => {
                let damage = cx.finish().diagnostics.into_iter().reduce(|mut all, next| {
                    all.message = format!("{}\n{}", all.message, next.message).into();
                    all
                });
                found.extend(
                    damage.map(|damage| Found {
                        path: path.clone(),
                        problem: Some(Box::new(damage)),
                    }),
                );
                found.extend(
                    inside
                        .paths()
                        .map(|name| Found { path: format!("{path}/{name}"), problem: None }),
                );
                self.containers.insert(path, site);
            }
            Err(error) => {
                found.push(Found { path, problem: Some(Box::new(Diagnostic::from(error))) })
            }
        }
    }

    fn context(&self) -> Context {
        let mut settings = Settings::default();
        settings.limits = self.limits;
        Context::new(settings)
    }

    fn unpack(&self, path: &str, site: &dyn Site, cx: &mut Context) -> Result<Arc<MemoryFiles>> {
        let mut unpacked = self.unpacked.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, files)) = unpacked.iter().find(|(known, _)| known == path) {
            return Ok(files.clone());
        }
        let bytes = self
            .store
            .files()
            .read(path, self.limits.input_bytes)
            .map_err(|error| unreadable(&error, &self.limits))?;
        let files = Arc::new(site.unpack(&bytes, cx)?);
        unpacked.truncate(UNPACKED_AT_ONCE - 1);
        unpacked.insert(0, (path.to_owned(), files.clone()));
        Ok(files)
    }

    /// The container that holds `path`, and the path in it.
    fn inside<'p>(&self, path: &'p str) -> Option<(io::Result<Arc<MemoryFiles>>, &'p str)> {
        let mut folders = path.match_indices('/').map(|(end, _)| &path[..end]);
        let (folder, site) =
            folders.find_map(|folder| Some((folder, *self.containers.get(folder)?)))?;
        Some((
            self.unpack(folder, site, &mut self.context()).map_err(io::Error::other),
            &path[folder.len() + 1..],
        ))
    }

    /// Reads a file bit by bit, whatever its size.
    pub fn stream(&self, path: &str) -> io::Result<Box<dyn Read + '_>> {
        Ok(match self.inside(path) {
            Some((files, name)) => Box::new(Cursor::new(files?.read(name, usize::MAX)?)),
            None => self.store.stream(path)?,
        })
    }

    /// Its size and permissions, unless it lies in a container.
    pub fn attributes(&self, path: &str) -> Option<Attributes> {
        self.store.attributes(path)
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
            Some((files, name)) => files?.read(name, limit),
            None => self.store.files().read(path, limit),
        }
    }

    fn is_file(&self, path: &str) -> bool {
        match self.inside(path) {
            Some((files, name)) => files.is_ok_and(|files| files.is_file(name)),
            None => self.store.files().is_file(path),
        }
    }
}
