//! The path of one document, from bytes to bytes.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use doc_model::{
    Context, Diagnostic, Document, Feature, Format, Grade, Metadata, OptionSpec, Options, Report,
    Result, Settings, Severity, Source,
};

use crate::lookup::nearest;
use crate::typeset::Engine;
use crate::{DiskFiles, ReadLog, read_source};

/// A reader, a writer, and everything that happens between them.
///
/// ```
/// let mut conversion = doc_convert::Conversion::new(&fmt_markdown::FORMAT, &fmt_markdown::FORMAT);
/// conversion.heading_shift = 1;
/// conversion.set_option("flavor", "github")?;
/// assert_eq!(conversion.convert("# Tea").output?, b"## Tea\n");
/// # Ok::<(), doc_model::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// The format to read.
    pub from: &'static Format,
    /// The format to write.
    pub to: &'static Format,
    /// The choices that are not special to one format. They act through the [`Context`], so a
    /// program that calls the steps itself gets that from [`Conversion::context`].
    pub settings: Settings,
    /// The reader's options.
    pub read_options: Options,
    /// The writer's options.
    pub write_options: Options,
    /// Metadata for a document that lacks these keys. [`Settings::metadata`] wins over both.
    pub default_metadata: Metadata,
    /// Folders in which to look for the pictures and snippets that are not beside the document.
    pub resource_path: Vec<PathBuf>,
    /// Finds headings, lists, code and emphasis in a document made of looks. On by default.
    pub recover_structure: bool,
    /// Adds a table of contents down to this level.
    pub contents_depth: Option<u8>,
    /// Numbers the headings.
    pub number_sections: bool,
    /// Moves every heading down by this many levels, or up if negative.
    pub heading_shift: i8,
    /// Saves embedded pictures as files in this folder, and links to them.
    pub media_folder: Option<String>,
    /// Where to save embedded pictures if the target cannot embed them and there is no
    /// [`Conversion::media_folder`]. Without either they are lost.
    pub fallback_media_folder: Option<String>,
    /// What changes the document on its way, in order.
    pub filters: Vec<crate::Filter>,
    /// Another copy of the program that makes PDF, as a file or a name on `PATH`.
    pub pdf_engine: Option<PathBuf>,
    /// Shows raw markup as text, in place of passing it through.
    pub safe: bool,
    /// The line ends of text output.
    pub line_end: LineEnd,
    /// Also reports links that lead nowhere, and fails on any warning.
    pub check: bool,
    /// Reads the output back with this format, and fails on a difference that no loss explains.
    pub verify_with: Option<&'static Format>,
    /// Fails on a warning, and on a loss of this grade or a graver one.
    pub strictness: Option<Grade>,
    /// Gets each file that the document reads from disk, such as a snippet or a picture.
    #[doc(hidden)]
    pub read_log: Option<ReadLog>,
    /// The document is part of a tree, which checks its links.
    pub(crate) is_in_tree: bool,
}

/// What ends a line of text output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineEnd {
    /// A line feed.
    #[default]
    Lf,
    /// A carriage return and a line feed.
    CrLf,
}

/// What a conversion gave.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The converted document, or why there is none.
    pub output: Result<Vec<u8>>,
    /// The diagnostics, losses and side files, even if it failed.
    pub report: Report,
}

impl Conversion {
    /// A conversion with the command line's defaults.
    pub fn new(from: &'static Format, to: &'static Format) -> Self {
        Self {
            from,
            to,
            settings: Settings::default(),
            read_options: Options::default(),
            write_options: Options::default(),
            default_metadata: Metadata::default(),
            resource_path: Vec::new(),
            recover_structure: true,
            contents_depth: None,
            number_sections: false,
            heading_shift: 0,
            media_folder: None,
            fallback_media_folder: None,
            filters: Vec::new(),
            pdf_engine: None,
            safe: false,
            line_end: LineEnd::Lf,
            check: false,
            verify_with: None,
            strictness: None,
            read_log: None,
            is_in_tree: false,
        }
    }

    /// A conversion that names no source format: for a document that the program builds, which
    /// goes to [`Conversion::convert_document`], or as the model of a [`Tree`](crate::tree::Tree).
    pub fn writing(to: &'static Format) -> Self {
        static BUILT: Format = Format::new("document", "A document that a program built");
        Self::new(&BUILT, to)
    }

    /// A context with these settings, for a document that has no files beside it.
    pub fn context(&self) -> Context {
        let mut cx = Context::new(self.settings.clone());
        for files in self.resource_path.iter().filter_map(|folder| DiskFiles::new(folder).ok()) {
            cx.add_fallback_files(Arc::new(files.with_log(self.read_log.as_ref())));
        }
        cx
    }

    /// Sets an option as `-O key=value` does. `key` may start with a format's name and a dot.
    /// It fails, suggesting the nearest name, unless one of the two formats takes it.
    pub fn set_option(&mut self, key: &str, value: &str) -> Result<()> {
        let (prefix, name) =
            key.split_once('.').map_or((None, key), |(prefix, name)| (Some(prefix), name));
        let find = |format: &Format, specs: &'static [OptionSpec]| {
            specs.iter().find(|spec| {
                spec.key == name && prefix.is_none_or(|prefix| format.is_called(prefix))
            })
        };
        let read = find(self.from, self.from.read_options);
        let write = find(self.to, self.to.write_options);
        if read.is_none() && write.is_none() {
            return Err(self.unknown_option(key, name).into());
        }
        if read.is_some() && write.is_some() && self.from.name != self.to.name {
            let message =
                format!("both {} and {} have an option `{name}`", self.from.name, self.to.name);
            let hint = format!("say whose it is, as in -O {}.{name}={value}", self.to.name);
            return Err(Diagnostic::error("option.ambiguous", message).with_hint(hint).into());
        }
        for (spec, options) in [(read, &mut self.read_options), (write, &mut self.write_options)] {
            match spec {
                None => {}
                Some(spec) if spec.is_file => {
                    options.set_file(name, read_source(value, &self.settings.limits)?)
                }
                Some(spec) if spec.choices.is_empty() || spec.choices.contains(&value) => {
                    options.set(name, value)
                }
                Some(spec) => {
                    let hint = format!("its values are {}", spec.choices.join(", "));
                    return Err(Diagnostic::error(
                        "option.value",
                        format!("`{name}` cannot be `{value}`"),
                    )
                    .with_hint(hint)
                    .into());
                }
            }
        }
        Ok(())
    }

    fn unknown_option(&self, key: &str, name: &str) -> Diagnostic {
        let keys: Vec<&str> = self
            .from
            .read_options
            .iter()
            .chain(self.to.write_options)
            .map(|spec| spec.key)
            .collect();
        let hint = match nearest(name, keys.iter().copied()) {
            Some(near) => format!("did you mean `{near}`?"),
            None if keys.is_empty() => "they take no options".to_owned(),
            None => format!("their options are {}", keys.join(", ")),
        };
        let message = format!(
            "neither reading {} nor writing {} has an option `{key}`",
            self.from.name, self.to.name
        );
        Diagnostic::error("option.unknown", message).with_hint(hint)
    }

    /// Fails if no document could be converted with these settings, as with an unknown encoding.
    /// Without this call, the same error comes with the first document that it affects.
    pub fn validate(&self) -> Result<()> {
        if let Some(engine) = self.engine() {
            engine.check()?;
        }
        let label = self.settings.encoding.as_deref();
        label.map_or(Ok(()), |label| doc_text::encoding_for(label).map(drop))
    }

    /// The program that finishes the target, if it has one.
    pub(crate) fn engine(&self) -> Option<Engine> {
        Some(Engine::new(self.to.typesetter?, self.pdf_engine.as_deref()))
    }

    /// Converts one input that has no files beside it.
    pub fn convert(&self, input: impl Into<Vec<u8>>) -> Outcome {
        self.convert_in(vec![Source::new("input", input)], self.context())
    }

    /// Converts a document that is already built, and has no files beside it.
    ///
    /// ```
    /// use doc_model::{Builder, Heading, Kind};
    ///
    /// let mut out = Builder::default();
    /// out.wrap(Kind::Heading(Heading::new(1)), "Tea");
    /// let conversion = doc_convert::Conversion::writing(&fmt_markdown::FORMAT);
    /// assert_eq!(conversion.convert_document(out.finish()?).output?, b"# Tea\n");
    /// # Ok::<(), doc_model::Error>(())
    /// ```
    pub fn convert_document(&self, mut document: Document) -> Outcome {
        let mut cx = self.context();
        self.add_metadata(&mut document, &cx);
        let output = self.write(document, &mut cx);
        self.finish(output, cx)
    }

    /// Converts a file on disk, or standard input for `-`. A file may refer to others in its folder
    /// or project.
    pub fn convert_file(&self, path: impl AsRef<Path>) -> Outcome {
        let path = &crate::main_file(path.as_ref(), [self.from]);
        match read_source(path, &self.settings.limits) {
            Ok(source) => self.convert_in(vec![source], self.context_for(path, None)),
            Err(error) => Outcome { output: Err(error), report: Report::default() },
        }
    }

    /// A context for the document at `path`, in which it may read the files under `root`, or
    /// without one, those of its folder or project.
    pub fn context_for(&self, path: impl AsRef<Path>, root: Option<&Path>) -> Context {
        self.context_for_all(&[path], root)
    }

    /// Like [`Conversion::context_for`], for a document of several inputs whose sources are named
    /// as [`read_source`] names them. The paths in each input are relative to that input.
    pub fn context_for_all(&self, paths: &[impl AsRef<Path>], root: Option<&Path>) -> Context {
        let paths: Vec<&Path> = paths.iter().map(AsRef::as_ref).collect();
        crate::inputs::give_files(self, &paths, root)
    }

    /// Converts several inputs as one document, in a context that gives it its settings and files.
    pub fn convert_in(&self, inputs: Vec<Source>, mut cx: Context) -> Outcome {
        let document = self.read(&inputs, &mut cx);
        drop(inputs);
        let output = document.and_then(|document| self.write(document, &mut cx));
        self.finish(output, cx)
    }

    /// The first step alone, for a program that changes the document on its way.
    ///
    /// ```
    /// use doc_model::Source;
    ///
    /// let conversion = doc_convert::Conversion::new(&fmt_markdown::FORMAT, &fmt_markdown::FORMAT);
    /// let mut cx = conversion.context();
    /// let mut document = conversion.read(&[Source::new("tea.md", "Serve it hot.")], &mut cx)?;
    /// document.metadata_mut().set("title", "Tea");
    /// let output = conversion.write(document, &mut cx);
    /// let markdown = conversion.finish(output, cx).output?;
    /// assert_eq!(markdown, b"---\ntitle: Tea\n---\n\nServe it hot.\n");
    /// # Ok::<(), doc_model::Error>(())
    /// ```
    pub fn read(&self, inputs: &[Source], cx: &mut Context) -> Result<Document> {
        cx.set_options(self.write_options.clone());
        let holds = self.to.writer.map(|writer| writer.holds(cx));
        cx.set_fills_templates(holds.is_some_and(|holds| !holds.has(Feature::Templates)));
        cx.set_options(self.read_options.clone());
        let mut document = self.from.read_all(inputs, cx)?;
        if inputs.len() > 1 {
            document = crate::join::join(document, cx)?;
        }
        self.add_metadata(&mut document, cx);
        Ok(document)
    }

    fn add_metadata(&self, document: &mut Document, cx: &Context) {
        let own = document.metadata().clone();
        for (key, value) in self.default_metadata.iter().filter(|(key, _)| own.get(key).is_none()) {
            document.metadata_mut().add(key, value);
        }
        // A name such as `project.version` is a value for templates, and no fact about a page.
        let given = || cx.settings().metadata.iter().filter(|(key, _)| !key.contains('.'));
        for (key, _) in given() {
            document.metadata_mut().remove(key);
        }
        for (key, value) in given() {
            document.metadata_mut().add(key, value);
        }
    }

    /// The last step, after [`Conversion::write`]: ends the context, and turns what
    /// [`Conversion::strictness`] or [`Conversion::check`] forbids into a failure.
    pub fn finish(&self, output: Result<Vec<u8>>, cx: Context) -> Outcome {
        let name = cx.source_name().to_owned();
        let output = output.map_err(|error| cx.locate_error(error));
        let mut report = cx.finish();
        report
            .diagnostics
            .retain(|diagnostic| self.check || diagnostic.severity > Severity::Advice);
        report.omitted.retain(|omitted| self.check || omitted.first.severity > Severity::Advice);
        let output = output.and_then(|bytes| self.judge(&report, &name).map(|()| bytes));
        Outcome { output, report }
    }

    /// Fails if [`Conversion::strictness`] or [`Conversion::check`] forbids what `report` tells.
    pub(crate) fn judge(&self, report: &Report, file: &str) -> Result<()> {
        let is_faulty = report.has(Severity::Warning);
        let gravest = report.losses.first().map(|loss| loss.kind.grade());
        let refusal = match (self.strictness, gravest) {
            _ if is_faulty && self.check => {
                Diagnostic::error("check.failed", "the check found faults")
            }
            (Some(_), _) if is_faulty => {
                Diagnostic::error("strict.warning", "a strict conversion allows no warning")
            }
            (Some(limit), Some(grade)) if grade >= limit => {
                let message = format!("this strict conversion allows no loss of {grade}");
                Diagnostic::error("strict.loss", message)
            }
            _ => return Ok(()),
        };
        Err(refusal.in_file(file).into())
    }
}
