//! The files of a tree: those on disk, and those inside containers, which stand as folders.
//!
//! Only the last few containers stay unpacked. Files are worked on in the order of their paths, so
//! that is enough.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use doc_model::tree::Site;
use doc_model::{Context, Diagnostic, Files, Limits, MemoryFiles, Registry, Result, Settings};
use rustc_hash::FxHashMap;

use super::Tree;
use super::walk::{Found, walk};
use crate::disk::{DiskFiles, unreadable};
use crate::paths::split;

const UNPACKED_AT_ONCE: usize = 4;

pub struct TreeFiles {
    disk: DiskFiles,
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
    /// Opens a folder or a container, and lists its files in order.
    pub fn open(tree: &Tree, input: &Path) -> Result<(Self, Vec<Found>)> {
        let limits = tree.model.settings.limits;
        let refuse =
            |error: io::Error| unreadable(&error, &limits).in_file(input.to_string_lossy());
        let real = std::fs::canonicalize(input).map_err(refuse)?;
        let folder = if real.is_dir() { &real } else { real.parent().unwrap_or(&real) };
        let markers: Vec<&str> =
            tree.registry.readers().flat_map(|format| format.project_markers).copied().collect();
        let disk = tree
            .root
            .as_deref()
            .map_or_else(|| DiskFiles::around(folder, &markers), DiskFiles::new);
        let disk = disk.map_err(refuse)?;
        let inside = disk
            .path_of(&real)
            .ok_or_else(|| refuse(io::Error::other("it is not under the root")))?;
        let prefix = if inside.is_empty() { String::new() } else { format!("{inside}/") };
        let on_disk = if real.is_dir() {
            walk(disk.root(), &prefix)
        } else {
            vec![Found { path: inside, problem: None }]
        };
        let (containers, unpacked) = Default::default();
        let mut files =
            Self { disk, input: input.to_owned(), prefix, limits, containers, unpacked };
        let mut found = Vec::new();
        for file in on_disk {
            match container_site(&tree.registry, &file.path).filter(|_| file.problem.is_none()) {
                Some(site) => files.mount(file.path, site, &mut found),
                None => found.push(file),
            }
        }
        found.sort_by(|a, b| a.path.cmp(&b.path));
        Ok((files, found))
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
            .disk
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
    pub fn stream(&self, path: &str) -> io::Result<Box<dyn Read>> {
        Ok(match self.inside(path) {
            Some((files, name)) => Box::new(Cursor::new(files?.read(name, usize::MAX)?)),
            None => Box::new(File::open(self.disk.resolve(path)?)?),
        })
    }

    /// What the disk knows of a file, unless it lies in a container.
    pub fn metadata(&self, path: &str) -> Option<std::fs::Metadata> {
        std::fs::metadata(self.disk.resolve(path).ok()?).ok()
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
        let root = self.disk.root().file_name().unwrap_or_default().to_string_lossy();
        if own.is_empty() { root.into_owned() } else { own.to_owned() }
    }
}

impl Files for TreeFiles {
    fn read(&self, path: &str, limit: usize) -> io::Result<Vec<u8>> {
        match self.inside(path) {
            Some((files, name)) => files?.read(name, limit),
            None => self.disk.read(path, limit),
        }
    }

    fn is_file(&self, path: &str) -> bool {
        match self.inside(path) {
            Some((files, name)) => files.is_ok_and(|files| files.is_file(name)),
            None => self.disk.is_file(path),
        }
    }
}
