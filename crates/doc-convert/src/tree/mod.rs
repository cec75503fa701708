//! Converts every document in a folder, with the links between them.
//!
//! A first pass reads each file for its format, title and anchors, and keeps only those. A second
//! reads each document again to write it. So memory grows with the number of files and anchors, but
//! not with their size. What is special to a format comes from its [`Site`](doc_model::tree::Site).

mod catalogue;
mod code_base;
mod containers;
mod files;
mod fragments;
mod generator;
mod index;
mod inventory;
mod layout;
mod linked;
mod links;
mod litter;
mod memory;
mod menus;
mod navigation;
mod outline;
mod output;
mod parallel;
mod publish;
mod site;
mod store;
mod survey;
mod walk;

use std::fs::File;
use std::io::Read;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use doc_model::tree::Generator;
use doc_model::{Error, Format, MemoryFiles, Registry, Report, Result};

pub use self::catalogue::FileFacts;
use self::containers::Container;
use self::files::TreeFiles;
use self::index::Index;
pub use self::inventory::Inventory;
use self::memory::Shares;
use self::output::Output;
use self::publish::Publisher;
use self::store::Store;
use self::walk::Found;
use crate::Conversion;

/// The conversion of a tree.
///
/// ```
/// use doc_convert::Conversion;
/// use doc_convert::tree::{Event, Tree};
///
/// let folder = tempfile::tempdir()?;
/// let (site, public) = (folder.path().join("site"), folder.path().join("public"));
/// doc_convert::write_file(site.join("tea.qtf"), b"Serve it [* hot].")?;
///
/// let mut registry = doc_model::Registry::default();
/// registry.add(&fmt_qtf::FORMAT)?;
/// let tree = Tree::new(&registry, &Conversion::new(&fmt_qtf::FORMAT, &fmt_markdown::FORMAT));
/// let mut written = Vec::new();
/// tree.run(&site, Some(&public), |event| {
///     if let Event::Done(file) = event {
///         written.extend(file.output);
///     }
/// })?;
/// assert_eq!(written, [public.join("tea.md")]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias("directory", "folder", "batch"))]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tree {
    registry: Registry,
    /// One for each format that can be read.
    conversions: Vec<Conversion>,
    /// What the conversions share, which also writes the index page.
    model: Conversion,
    /// Only documents of this format are converted, and files without a telling name are of it.
    pub from: Option<&'static Format>,
    /// The folder under which documents may read other files. By default, the input or its project.
    pub root: Option<PathBuf>,
    /// How many threads work. By default, one for each core.
    pub jobs: Option<NonZeroUsize>,
    /// Files outside the input that no output may replace, such as those that settings came from.
    pub protected: Vec<PathBuf>,
    /// The URL of the published site. Links to files that the tree lacks, such as reports that only
    /// the site's own build makes, lead there.
    pub base_url: Option<String>,
    /// Which of the files that are no documents are copied.
    pub copying: Copying,
    /// Other sites, to which links lead if the tree lacks what they name.
    pub inventories: Vec<Inventory>,
    /// A link whose target the tree lacks is a warning, which fails a check.
    pub warns_of_dead_links: bool,
    /// Every file is also written as it is, with its date, under `originals` in the output.
    pub publishes_originals: bool,
}

/// Which of the files that are no documents a tree copies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Copying {
    /// As [`Copying::Linked`] if the tree is a code base, and else all.
    #[default]
    Auto,
    /// All of them.
    All,
    /// Those that a document links to or shows.
    Linked,
}

/// What happens while a tree is converted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// The tree has been listed. Each file will be surveyed, and then done.
    #[non_exhaustive]
    Found {
        /// How many files it has.
        files: usize,
    },
    /// One more file has been read for the first time.
    Surveyed,
    /// A file is finished. Files come in the order of their paths, however many threads work.
    Done(Box<FileOutcome>),
}

/// What became of one file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FileOutcome {
    /// Its path, starting with the input as it was given. For a generated page, the input.
    pub source: PathBuf,
    /// The file that was written.
    pub output: Option<PathBuf>,
    /// Its format, if it is a document.
    pub format: Option<&'static Format>,
    /// What was done with it.
    pub status: Status,
    /// Its diagnostics and losses.
    pub report: Report,
    /// Why it failed.
    pub error: Option<Error>,
    /// Its line in the catalogue, if the tree is an archive or its originals are published.
    pub facts: Option<FileFacts>,
}

/// What was done with a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It is a document, and was converted.
    Converted,
    /// It was copied as it is.
    Copied,
    /// It was left out.
    Skipped,
    /// It could not be read, converted or written.
    Failed,
    /// It is a file that the tree did not have, such as the list of pages or a style sheet.
    Generated,
}

/// The code of the note on a link whose target the tree lacks.
#[doc(hidden)]
pub const NO_TARGET: &str = "link.no-target";

impl Tree {
    /// Converts each document as `model` does, but with the reader in `registry` that it needs. So
    /// `model` may come from [`Conversion::writing`]; [`Tree::from`] restricts the sources.
    pub fn new(registry: &Registry, model: &Conversion) -> Self {
        let mut model = model.clone();
        model.settings.output_name = None;
        model.is_in_tree = true;
        Self {
            registry: registry.clone(),
            conversions: registry
                .readers()
                .map(|from| Conversion { from, ..model.clone() })
                .collect(),
            model,
            from: None,
            root: None,
            jobs: None,
            protected: Vec::new(),
            base_url: None,
            copying: Copying::Auto,
            inventories: Vec::new(),
            warns_of_dead_links: false,
            publishes_originals: false,
        }
    }

    /// Whether `path` is converted as a tree: a folder, or a file that some format reads as one.
    pub fn takes(registry: &Registry, path: impl AsRef<Path>) -> bool {
        let path = path.as_ref();
        let name = path.to_string_lossy();
        let is_container = || {
            let mut head = Vec::new();
            let mut size = 0;
            // Reading a pipe would use it up. What cannot be read is still told by its name.
            if let Some(file) = path.is_file().then(|| File::open(path).ok()).flatten() {
                size = file.metadata().map_or(0, |metadata| metadata.len());
                _ = file.take(containers::HEAD_BYTES as u64).read_to_end(&mut head);
            }
            Container::of(registry, &name, &head, size).is_some()
        };
        path.is_dir() || Container::may_be(registry, &name) && is_container()
    }

    /// Like [`Tree::takes`], for a file in memory.
    #[doc(hidden)]
    pub fn takes_file(registry: &Registry, name: &str, bytes: &[u8]) -> bool {
        Container::may_be(registry, name)
            && Container::of(registry, name, bytes, bytes.len() as u64).is_some()
    }

    /// The name of each file under `folder` that a run would look at, without its folder.
    #[doc(hidden)]
    pub fn file_names(folder: &Path) -> Vec<String> {
        let Ok(root) = std::fs::canonicalize(folder) else { return Vec::new() };
        let found = walk::walk(&root, "").into_iter().filter(|file| file.problem.is_none());
        found.map(|file| crate::paths::split(&file.path).1.to_owned()).collect()
    }

    /// Sets an option as [`Conversion::set_option`] does, for every format that takes it.
    pub fn set_option(&mut self, key: &str, value: &str) -> Result<()> {
        let own = self.model.set_option(key, value);
        let results =
            self.conversions.iter_mut().map(|conversion| conversion.set_option(key, value));
        let results: Vec<Result<()>> = results.chain([own]).collect();
        let telling = |result: &&Result<()>| {
            !result.as_ref().is_err_and(|error| error.diagnostic().code == "option.unknown")
        };
        let refusal = results.iter().filter(telling).find(|result| result.is_err());
        refusal
            .or_else(|| results.iter().find(telling))
            .or(results.last())
            .cloned()
            .unwrap_or(Ok(()))
    }

    /// Converts the tree at `input` into the folder `output`, or without one, writes nothing.
    ///
    /// It fails only if it cannot start. A file that fails is told to `observe`, and the rest go on.
    pub fn run(
        &self,
        input: impl AsRef<Path>,
        output: Option<&Path>,
        observe: impl FnMut(Event),
    ) -> Result<()> {
        let input = input.as_ref();
        let (files, found) = TreeFiles::open(self, input, Store::on_disk(self, input)?);
        let output = output.map(|folder| Output::on_disk(self, folder, input));
        self.convert(files, found, output.transpose()?.as_ref(), observe);
        Ok(())
    }

    /// Like [`Tree::run`], with no disk: converts the folder or container at `input` among `files`,
    /// and gives the files of the output. An empty `input` stands for all of `files`.
    ///
    /// ```
    /// use doc_convert::{Conversion, tree::Tree};
    /// use doc_model::{MemoryFiles, Registry};
    ///
    /// let mut registry = Registry::default();
    /// registry.add(&fmt_qtf::FORMAT)?;
    /// let tree = Tree::new(&registry, &Conversion::writing(&fmt_markdown::FORMAT));
    /// let files = MemoryFiles::default().with("site/tea.qtf", "Serve it [* hot].");
    /// let output = tree.run_in_memory("site", files, |_| {})?;
    /// assert_eq!(output.get("tea.md"), Some(&b"Serve it **hot**.\n"[..]));
    /// # Ok::<(), doc_model::Error>(())
    /// ```
    pub fn run_in_memory(
        &self,
        input: &str,
        files: MemoryFiles,
        observe: impl FnMut(Event),
    ) -> Result<MemoryFiles> {
        let opened = Store::in_memory(self, input, files)?;
        let (files, found) = TreeFiles::open(self, Path::new(input), opened);
        let output = Output::in_memory(self.pages_folder());
        self.convert(files, found, Some(&output), observe);
        Ok(output.into_memory())
    }

    fn convert(
        &self,
        files: TreeFiles,
        found: Vec<Found>,
        output: Option<&Output>,
        mut observe: impl FnMut(Event),
    ) {
        let files = Arc::new(files);
        observe(Event::Found { files: found.len() });
        let jobs =
            self.jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from);

        let shares = Shares::new(self.model.settings.limits, jobs);

        let mut index = Index::default();
        parallel::in_order(
            &found,
            jobs,
            |found| survey::survey(self, &files, &shares, found),
            |surveyed| {
                index.add(surveyed);
                observe(Event::Surveyed);
            },
        );
        drop(found);
        fragments::find_all(self, &files, &mut index);
        index.output_folder = output.map(Output::absolute_path).unwrap_or_default();
        let numbers: Vec<usize> = (0..index.files.len()).collect();
        layout::lay_out(self, &files, &mut index);
        for page in self.inventories.iter().flat_map(Inventory::entries) {
            index.add(page);
        }
        index.seal();
        index.linked = linked::linked_anchors(self, &files, &index, &shares, jobs);

        let mut publisher = Publisher::new(self, &files, &index, &shares, output);
        parallel::in_order(
            &numbers,
            jobs,
            |&number| publisher.publish(number),
            |outcome| {
                observe(Event::Done(Box::new(outcome)));
            },
        );
        for outcome in publisher.publish_shared_files() {
            observe(Event::Done(Box::new(outcome)));
        }
        for outcome in publisher.publish_project() {
            observe(Event::Done(Box::new(outcome)));
        }
    }

    /// The folder of the output that gets the pages, with a final `/`, or nothing.
    fn pages_folder(&self) -> &'static str {
        self.generator().map_or("", |generator| generator.pages_folder())
    }

    /// The conversion for a document of `format`, with the options that its place gives it.
    fn conversion(&self, format: &'static Format, options: &[(&str, &str)]) -> Conversion {
        let known = self.conversions.iter().find(|conversion| conversion.from.name == format.name);
        let mut conversion =
            known.cloned().unwrap_or_else(|| Conversion { from: format, ..self.model.clone() });
        for (key, value) in options {
            // An option that asks for a generator's project is meant for the writer.
            let is_for_writer = self.generator().is_some()
                && conversion.read_options.get(key) == conversion.write_options.get(key);
            if (conversion.read_options.get(key).is_none() || is_for_writer)
                && format.read_options.iter().any(|spec| spec.key == *key)
            {
                conversion.read_options.set(key, value);
            }
        }
        conversion
    }

    /// The folder in which a site generator wants the output, if that is its source.
    fn source_folder(&self) -> Option<&'static str> {
        self.model.to.site?.source_folder(&self.model.write_options)
    }

    fn generator(&self) -> Option<&'static dyn Generator> {
        self.model.to.site?.generator(&self.model.write_options)
    }

    fn is_browsed(&self) -> bool {
        self.model.to.site.is_some_and(|site| site.is_browsed())
    }
}
