//! What a reader or writer has besides its input: options, other files, a place to report.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;
use std::{fmt, io};

use crate::budget::OutputBudget;
use crate::lookup::Lookup;
use crate::source::SourceMap;
use crate::{
    Diagnostic, Error, Files, Limits, Location, Loss, LossKind, Options, Place, Result, Settings,
    Severity, Source,
};

/// How many diagnostics of one code are kept. The rest are counted.
const KEPT_PER_CODE: usize = 10;

/// The surroundings of one conversion, shared by its reader, passes and writer.
pub struct Context {
    settings: Arc<Settings>,
    options: Options,
    fills_templates: bool,
    lookup: Lookup,
    budget: OutputBudget,
    sources: SourceMap,
    origin: Place,
    /// The places of the input that [`Context::turn_to`] found last, while names are relative to it.
    turned_to: Range<Place>,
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
        f.debug_struct("Context").field("path", &self.path()).finish_non_exhaustive()
    }
}

impl Context {
    /// A context with no options and no other files.
    pub fn new(settings: impl Into<Arc<Settings>>) -> Self {
        Self {
            settings: settings.into(),
            options: Options::default(),
            fills_templates: false,
            lookup: Lookup::default(),
            budget: OutputBudget::default(),
            sources: SourceMap::default(),
            origin: Place::NONE,
            turned_to: Range::default(),
            counts: Vec::new(),
            report: Report::default(),
        }
    }

    /// The same context for the document at `path` in a tree of files, which it may read.
    #[must_use]
    pub fn with_files(mut self, files: Arc<dyn Files>, path: &str) -> Self {
        let fallbacks = std::mem::take(&mut self.lookup.fallbacks);
        self.lookup = Lookup::new(files, path);
        self.lookup.fallbacks = fallbacks;
        self
    }

    /// Says that the input called `name` lies at `path` among the files, for a document of several.
    /// `root` is the folder that would be the root of the files if it were the only input.
    #[doc(hidden)]
    pub fn add_input(&mut self, name: &str, path: &str, root: &str) {
        self.lookup.add_input(name, path, root);
    }

    /// The root that [`Context::add_input`] gave the input being read; else nothing.
    #[doc(hidden)]
    pub fn root_of_input(&self) -> &str {
        self.lookup.root()
    }

    /// The path that [`Context::add_input`] gave the input called `name`.
    #[doc(hidden)]
    pub fn path_of_input(&self, name: &str) -> Option<&str> {
        self.lookup.path_of(name)
    }

    /// Adds a tree in which to look for the files that the document's own lacks.
    #[doc(hidden)]
    pub fn add_fallback_files(&mut self, files: Arc<dyn Files>) {
        self.lookup.fallbacks.push(files);
    }

    /// The same context for a document that lies where `other`'s does, among the same files.
    #[must_use]
    #[doc(hidden)]
    pub fn beside(mut self, other: &Self) -> Self {
        self.lookup = other.lookup.afresh();
        self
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

    /// Starts on an input: offsets given to [`Context::place`] now count in it, and the names of
    /// files are relative to it.
    pub fn open_source(&mut self, source: &Source) -> Place {
        self.turned_to = Range::default();
        self.lookup.turn_to(source.name());
        self.origin = self.sources.add(source.clone());
        self.origin
    }

    /// Makes offsets count from `origin` again. Sources lie one byte apart, so in their texts
    /// joined by line feeds, offsets from the first one's start reach them all.
    #[doc(hidden)]
    pub fn count_from(&mut self, origin: Place) {
        self.origin = origin;
    }

    /// Makes the names of files relative to the input that holds `place`, and says whether that is
    /// a change. It serves a reader that opens all its inputs before it reads any.
    #[doc(hidden)]
    #[inline]
    pub fn turn_to(&mut self, place: Place) -> bool {
        if !self.lookup.has_several_inputs() || self.turned_to.contains(&place) {
            return false;
        }
        let Some((span, source)) = self.sources.span_at(place) else { return false };
        self.turned_to = span;
        self.lookup.turn_to(source.name())
    }

    /// The input that holds `place`, with all the places that are its own.
    #[doc(hidden)]
    pub fn source_at(&self, place: Place) -> Option<(Range<Place>, &Source)> {
        self.sources.span_at(place)
    }

    /// After reading, all names in the document are relative to its first input.
    pub(crate) fn end_reading(&mut self) {
        self.turned_to = Range::default();
        self.lookup.turn_to_first();
    }

    /// Whether an output that has grown to `bytes` is within [`Limits::output_bytes`]. A writer that
    /// repeats or pads asks as it goes. If the answer is no, it may stop or go on with less, and
    /// [`Format::write`](crate::Format::write) fails with an error at `place`.
    ///
    /// ```
    /// use doc_model::{Context, Place};
    ///
    /// let mut cx = Context::default();
    /// assert!(cx.allows_output(1000, Place::NONE));
    /// assert!(!cx.allows_output(usize::MAX, Place::NONE));
    /// ```
    #[inline]
    pub fn allows_output(&mut self, bytes: usize, place: Place) -> bool {
        self.budget.allows(bytes, self.settings.limits.output_bytes, place)
    }

    /// Like [`Context::allows_output`], for one more copy of a picture or other file of `bytes`.
    pub fn allows_copy(&mut self, bytes: usize, place: Place) -> bool {
        self.budget.allows_copy(bytes, self.settings.limits.output_bytes, place)
    }

    /// Fails if the writer has passed the limit on output, and starts a new account.
    pub(crate) fn end_writing(&mut self) -> Result<()> {
        match std::mem::take(&mut self.budget).exceeded_at {
            Some(place) => Err(self.limits().too_much_output().at(place).into()),
            None => Ok(()),
        }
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
        self.lookup.path()
    }

    /// Adds a folder of the tree in which to look for files after the document's own.
    pub fn add_search_folder(&mut self, folder: &str) {
        self.lookup.add_search_folder(folder);
    }

    /// The path in the tree of the file that the document calls `name`, if there is one. A name
    /// is relative to the document, or with a leading `/` to the root of the tree.
    pub fn find_file(&self, name: &str) -> Option<String> {
        self.lookup.find(name).map(|(_, path)| path)
    }

    /// The names beside the document that start with `start`, which is in small letters, in any case.
    #[doc(hidden)]
    pub fn names_beside(&self, start: &str) -> Vec<String> {
        self.lookup.names_beside(start)
    }

    /// Reads the file that the document calls `name`. One outside the tree is refused.
    pub fn read_file(&self, name: &str) -> io::Result<Vec<u8>> {
        self.lookup.read(name, self.limits().input_bytes)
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

    /// The files that are to be saved so far. The engine takes those that a typesetter uses up.
    #[doc(hidden)]
    pub fn saved_files_mut(&mut self) -> &mut Vec<SideFile> {
        &mut self.report.side_files
    }

    /// Ends the conversion and gives its report, with every location filled in.
    pub fn finish(mut self) -> Report {
        let mut report = std::mem::take(&mut self.report);
        for diagnostic in report.diagnostics.iter_mut() {
            self.fill_location(diagnostic);
        }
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
