//! Finds the files that a document names.

use std::io;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{Files, MemoryFiles, join_path};

/// The files that a document may read, and where among them each of its inputs lies.
#[derive(Clone)]
pub(crate) struct Lookup {
    files: Arc<dyn Files>,
    /// One for each input, and at least one.
    inputs: Vec<Input>,
    /// The position in `inputs` of each, by the name of its [`Source`](crate::Source).
    positions: FxHashMap<String, usize>,
    /// The position in `inputs` of the one that names are relative to.
    current: usize,
    /// Other trees, which are searched from their roots for what `files` lacks.
    pub fallbacks: Vec<Arc<dyn Files>>,
}

#[derive(Clone)]
struct Input {
    path: String,
    /// The folder that would be the root if it were the only input.
    root: String,
    /// Where to look for the files that it names. Its own folder is the first.
    folders: Vec<String>,
}

impl Input {
    fn new(path: &str) -> Self {
        let folder = path.rsplit_once('/').map_or("", |(folder, _)| folder);
        Self { path: path.to_owned(), root: String::new(), folders: vec![folder.to_owned()] }
    }
}

impl Default for Lookup {
    fn default() -> Self {
        Self::new(Arc::new(MemoryFiles::default()), "")
    }
}

impl Lookup {
    pub fn new(files: Arc<dyn Files>, path: &str) -> Self {
        Self {
            files,
            inputs: vec![Input::new(path)],
            positions: FxHashMap::default(),
            current: 0,
            fallbacks: Vec::new(),
        }
    }

    /// The same files for the first input, without the folders that its reader added.
    pub fn afresh(&self) -> Self {
        let fallbacks = self.fallbacks.clone();
        Self { fallbacks, ..Self::new(self.files.clone(), &self.inputs[0].path) }
    }

    pub fn add_input(&mut self, name: &str, path: &str, root: &str) {
        if self.positions.contains_key(name) {
            return;
        }
        let input = Input { root: root.to_owned(), ..Input::new(path) };
        let is_first = self.inputs[0].path == path;
        self.positions.insert(name.to_owned(), if is_first { 0 } else { self.inputs.len() });
        if is_first {
            self.inputs[0] = input;
        } else {
            self.inputs.push(input);
        }
    }

    pub fn root(&self) -> &str {
        &self.inputs[self.current].root
    }

    pub fn has_several_inputs(&self) -> bool {
        self.inputs.len() > 1
    }

    /// The path of the input called `name`.
    pub fn path_of(&self, name: &str) -> Option<&str> {
        self.positions.get(name).map(|&position| &*self.inputs[position].path)
    }

    /// Makes names relative to the input called `name`, and says whether that is a change.
    pub fn turn_to(&mut self, name: &str) -> bool {
        let next = self.positions.get(name).copied().unwrap_or(self.current);
        std::mem::replace(&mut self.current, next) != next
    }

    pub fn turn_to_first(&mut self) {
        self.current = 0;
    }

    pub fn path(&self) -> &str {
        &self.inputs[self.current].path
    }

    pub fn add_search_folder(&mut self, folder: &str) {
        let folders = &mut self.inputs[self.current].folders;
        if folders.iter().all(|known| known != folder) {
            folders.push(folder.to_owned());
        }
    }

    /// The tree that has the file called `name`, and its path there.
    pub fn find(&self, name: &str) -> Option<(&dyn Files, String)> {
        let own = self.inputs[self.current].folders.iter().map(|folder| (&self.files, &**folder));
        let mut places = own.chain(self.fallbacks.iter().map(|files| (files, "")));
        places.find_map(|(files, folder)| {
            let path = join_path(folder, name)?;
            files.is_file(&path).then_some((&**files, path))
        })
    }

    pub fn names_beside(&self, start: &str) -> Vec<String> {
        let path = self.path();
        self.files.names_starting(&path[..path.rfind('/').map_or(0, |slash| slash + 1)], start)
    }

    pub fn read(&self, name: &str, limit: usize) -> io::Result<Vec<u8>> {
        if let Some((files, path)) = self.find(name) {
            return files.read(&path, limit);
        }
        // Reading what was not found gives the cause.
        match join_path(&self.inputs[self.current].folders[0], name) {
            Some(path) => self.files.read(&path, limit),
            None => Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "it lies outside the document's folder or project",
            )),
        }
    }
}
