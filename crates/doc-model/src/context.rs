//! What a reader or writer has besides its input: options, other files, a place to report.

use std::borrow::Cow;
use std::sync::Arc;
use std::{fmt, io};

use crate::source::SourceMap;
use crate::{
    Diagnostic, Error, Files, Limits, Location, Loss, LossKind, MemoryFiles, Options, Place,
    Settings, Severity, Source, join_path,
};

/// How many diagnostics of one code are kept. The rest are counted.
const KEPT_PER_CODE: usize = 10;

/// The surroundings of one conversion, shared by its reader, passes and writer.
pub struct Context {
    settings: Arc<Settings>,
    options: Options,
    fills_templates: bool,
    files: Arc<dyn Files>,
    path: String,
    folders: Vec<String>,
    sources: SourceMap,
    origin: Place,
    counts: Vec<(Cow<'static, str>, usize)>,
    report: Report,
}

/// Everything that a conversion has to say, and the files that it wants saved.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The problems, in the order in which they were found.
    pub diagnostics: Vec<Diagnostic>,
    /// What is missing from the diagnostics, for each code that came too often to list.
    pub omitted: Vec<Omitted>,
    /// The losses, gravest first.
    pub losses: Vec<Loss>,
    /// Files that belong beside the output.
    pub side_files: Vec<SideFile>,
}

impl Report {
    /// Whether any diagnostic is at least this severe.
    pub fn has(&self, severity: Severity) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity >= severity)
    }
}

/// The diagnostics of one code that a [`Report`] only counts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Omitted {
    /// The first of them.
    pub first: Diagnostic,
    /// Their number, the first included.
    pub count: usize,
}

/// A file that belongs beside the output, such as an extracted picture.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SideFile {
    /// The path by which the output refers to it.
    pub path: String,
    /// Its content.
    pub bytes: Vec<u8>,
}

impl Default for Context {
    fn default() -> Self {
        Self::new(Settings::default())
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context").field("path", &self.path).finish_non_exhaustive()
    }
}

impl Context {
    /// A context with no options and no other files.
    pub fn new(settings: impl Into<Arc<Settings>>) -> Self {
        Self {
            settings: settings.into(),
            options: Options::default(),
            fills_templates: false,
            files: Arc::new(MemoryFiles::default()),
            path: String::new(),
            folders: vec![String::new()],
            sources: SourceMap::default(),
            origin: Place::NONE,
            counts: Vec::new(),
            report: Report::default(),
        }
    }

    /// The same context for the document at `path` in a tree of files, which it may read.
    #[must_use]
    pub fn with_files(mut self, files: Arc<dyn Files>, path: &str) -> Self {
        self.files = files;
        self.path = path.to_owned();
        self.folders = vec![path.rsplit_once('/').map_or("", |(folder, _)| folder).to_owned()];
        self
    }

    /// The same context for a document that lies where `other`'s does, among the same files.
    #[must_use]
    #[doc(hidden)]
    pub fn beside(self, other: &Self) -> Self {
        self.with_files(other.files.clone(), &other.path)
    }

    /// The choices that are not special to one format.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The bounds on what the document may cost.
    pub fn limits(&self) -> Limits {
        self.settings.limits
    }

    /// The options of the format that is running.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Sets the options for the format that runs next.
    pub fn set_options(&mut self, options: Options) {
        self.options = options;
    }

    /// Whether the target cannot hold templates, so that a reader may run what it can of them.
    pub fn fills_templates(&self) -> bool {
        self.fills_templates
    }

    /// Sets [`Context::fills_templates`].
    pub fn set_fills_templates(&mut self, fills: bool) {
        self.fills_templates = fills;
    }

    /// Starts on an input: offsets given to [`Context::place`] now count in it.
    pub fn open_source(&mut self, source: &Source) -> Place {
        self.origin = self.sources.add(source.clone());
        self.origin
    }

    /// Makes offsets count from `origin` again. Sources lie one byte apart, so in their texts
    /// joined by line feeds, offsets from the first one's start reach them all.
    #[doc(hidden)]
    pub fn count_from(&mut self, origin: Place) {
        self.origin = origin;
    }

    /// Says that offsets in the source opened last count in `bytes`, a decoded or unpacked form.
    pub fn replace_source<T: AsRef<[u8]> + Send + Sync + 'static>(&mut self, bytes: T) -> Arc<T> {
        let bytes = Arc::new(bytes);
        if let Some(source) = self.sources.last_mut() {
            source.replace(bytes.clone());
        }
        bytes
    }

    /// The sources opened so far, each in the form in which its offsets count.
    #[doc(hidden)]
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.sources.iter()
    }

    /// The name of the source opened last.
    pub fn source_name(&self) -> &str {
        self.sources.last().map_or("", Source::name)
    }

    /// The place of a byte of the input.
    #[inline]
    pub fn place(&self, offset: usize) -> Place {
        Place(self.origin.0.saturating_add(offset as u32))
    }

    /// A place as people name it. This counts lines, so it is slow.
    pub fn locate(&self, place: Place) -> Option<Location> {
        self.sources.locate(place)
    }

    /// The same error with its location filled in; without a place, that is the last source.
    #[doc(hidden)]
    pub fn locate_error(&self, mut error: Error) -> Error {
        self.fill_location(&mut error.0);
        error
    }

    /// Records a problem that does not stop the work.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        let index =
            self.counts.iter().position(|(code, _)| *code == diagnostic.code).unwrap_or_else(
                || {
                    self.counts.push((diagnostic.code.clone(), 0));
                    self.counts.len() - 1
                },
            );
        self.counts[index].1 += 1;
        if self.counts[index].1 <= KEPT_PER_CODE {
            self.report.diagnostics.push(diagnostic);
        } else if let Some(omitted) =
            self.report.omitted.iter_mut().find(|omitted| omitted.first.code == diagnostic.code)
        {
            omitted.count += 1;
        } else {
            self.report.omitted.push(Omitted { first: diagnostic, count: 1 });
        }
    }

    /// Records that something could not be carried over.
    pub fn lose(&mut self, kind: &LossKind, place: Place) {
        self.lose_many(kind, place, 1);
    }

    /// Records `count` losses of one kind, of which the first is at `place`.
    pub fn lose_many(&mut self, kind: &LossKind, place: Place, count: usize) {
        match self.report.losses.iter_mut().find(|loss| loss.kind.code() == kind.code()) {
            Some(loss) => loss.count += count,
            None if count == 0 => {}
            None => {
                self.report.losses.push(Loss { kind: kind.clone(), count, place, location: None })
            }
        }
    }

    /// The diagnostics that have been kept so far.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.report.diagnostics
    }

    /// The losses so far, in the order of their first occurrence.
    pub fn losses(&self) -> &[Loss] {
        &self.report.losses
    }

    /// The document's path in its tree of files; empty if it has none.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Adds a folder of the tree in which to look for files after the document's own.
    pub fn add_search_folder(&mut self, folder: &str) {
        self.folders.push(folder.to_owned());
    }

    /// The path in the tree of the file that the document calls `name`, if there is one. A name
    /// is relative to the document, or with a leading `/` to the root of the tree.
    pub fn find_file(&self, name: &str) -> Option<String> {
        let mut paths = self.folders.iter().filter_map(|folder| join_path(folder, name));
        paths.find(|path| self.files.is_file(path))
    }

    /// Reads the file that the document calls `name`. One outside the tree is refused.
    pub fn read_file(&self, name: &str) -> io::Result<Vec<u8>> {
        let path = self.find_file(name).or_else(|| join_path(&self.folders[0], name)).ok_or_else(
            || {
                io::Error::new(
                    io::ErrorKind::PermissionDenied,
                    "it lies outside the document's folder or project",
                )
            },
        )?;
        self.files.read(&path, self.limits().input_bytes)
    }

    /// Asks for a file to be saved at `path`, relative to the output. The first of a path wins.
    pub fn save_file(&mut self, path: impl Into<String>, bytes: Vec<u8>) {
        let path = path.into();
        if self.report.side_files.iter().all(|file| file.path != path) {
            self.report.side_files.push(SideFile { path, bytes });
        }
    }

    /// The content of a file that is to be saved at `path`.
    pub fn saved_file(&self, path: &str) -> Option<&[u8]> {
        self.report.side_files.iter().find(|file| file.path == path).map(|file| &*file.bytes)
    }

    /// Ends the conversion and gives its report, with every location filled in.
    pub fn finish(mut self) -> Report {
        let mut report = std::mem::take(&mut self.report);
        report.diagnostics.iter_mut().for_each(|diagnostic| self.fill_location(diagnostic));
        for loss in &mut report.losses {
            loss.location = self.locate(loss.place);
        }
        report.losses.sort_by_key(|loss| std::cmp::Reverse(loss.kind.grade()));
        report
    }

    fn fill_location(&self, diagnostic: &mut Diagnostic) {
        if diagnostic.location.is_none() {
            let whole_file = || self.sources.last().map(|source| Location::file(source.name()));
            diagnostic.location = self.locate(diagnostic.place).or_else(whole_file);
        }
    }
}
