//! Runs filters: functions, and programs that read and write pandoc's JSON.

use std::fmt;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;

use doc_model::{Context, Diagnostic, Document, Format, Registry, Result, Source};

use crate::disk::read_bounded;
use crate::{Conversion, find_reader, find_writer};

/// The format that filters speak.
const PROTOCOL: &str = "pandoc-json";

/// The release of pandoc whose JSON a filter gets. Filters choose their ways by it.
const PANDOC_VERSION: &str = "3.1.1";

/// pandoc's defaults for the options of its readers, which a filter may look up.
const READER_OPTIONS: &str = concat!(
    r#"{"extensions":[],"standalone":false,"columns":72,"tab-stop":4,"indented-code-classes":[],"#,
    r#""abbreviations":[],"default-image-extension":"","track-changes":"accept-changes","#,
    r#""strip-comments":false}"#,
);

/// As in pandoc, a script that is not executable is run by the interpreter for its extension.
const INTERPRETERS: &[(&str, &str)] =
    &[("py", "python3"), ("js", "node"), ("pl", "perl"), ("rb", "ruby"), ("php", "php")];

/// Changes a document between its reader and its writer: a program, or a function.
#[derive(Clone, Debug)]
pub struct Filter(Step);

#[derive(Clone)]
enum Step {
    Program(Program),
    Function(Arc<Function>),
}

type Function = dyn Fn(Document, &mut Context) -> Result<Document> + Send + Sync;

impl fmt::Debug for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Program(program) => program.fmt(f),
            Self::Function(_) => f.write_str("Function"),
        }
    }
}

impl Filter {
    /// The filter `program`, a file or a name on `PATH`, which speaks pandoc's JSON. It gets the
    /// target's name as its argument, and its standard error is the user's.
    ///
    /// It fails if `registry` lacks pandoc's JSON.
    pub fn new(program: impl Into<PathBuf>, registry: &Registry) -> Result<Self> {
        Ok(Self(Step::Program(Program {
            program: program.into(),
            writer: find_writer(registry, PROTOCOL)?,
            reader: find_reader(registry, PROTOCOL)?,
        })))
    }

    /// A filter in this process. It sees the whole model: looks, and the structure that was
    /// recovered from them. In a tree it is called for each document, from several threads.
    ///
    /// ```
    /// use doc_convert::{Conversion, Filter};
    /// use doc_model::Tag;
    ///
    /// let mut conversion = Conversion::new(&fmt_qtf::FORMAT, &fmt_markdown::FORMAT);
    /// conversion.filters.push(Filter::from_fn(|document, _| {
    ///     document.without(document.nodes_of(&[Tag::Heading]))
    /// }));
    /// assert_eq!(conversion.convert("[*5 Tea&]Serve it hot.").output?, b"Serve it hot.\n");
    /// # Ok::<(), doc_model::Error>(())
    /// ```
    pub fn from_fn(
        function: impl Fn(Document, &mut Context) -> Result<Document> + Send + Sync + 'static,
    ) -> Self {
        Self(Step::Function(Arc::new(function)))
    }

    pub(crate) fn is_program(&self) -> bool {
        matches!(self.0, Step::Program(_))
    }

    pub(crate) fn apply(
        &self,
        document: Document,
        conversion: &Conversion,
        cx: &mut Context,
    ) -> Result<Document> {
        match &self.0 {
            Step::Program(program) => program.apply(document, conversion, cx),
            Step::Function(function) => function(document, cx),
        }
    }
}

#[derive(Clone, Debug)]
struct Program {
    program: PathBuf,
    writer: &'static Format,
    reader: &'static Format,
}

impl Program {
    fn apply(
        &self,
        document: Document,
        conversion: &Conversion,
        cx: &mut Context,
    ) -> Result<Document> {
        let mut outward = Conversion::new(conversion.from, self.writer);
        outward.recover_structure = conversion.recover_structure;
        let json = outward.write(document, cx)?;
        cx.set_options(conversion.write_options.clone());
        let name = self.program.to_string_lossy();
        let limit = cx.limits().input_bytes;
        let output = self.run(&json, conversion.to.name, limit).map_err(|cause| {
            Diagnostic::error("filter.failed", format!("the filter failed: {cause}"))
                .in_file(&*name)
        })?;
        drop(json);
        self.reader.read_all(&[Source::new(format!("<output of {name}>"), output)], cx)
    }

    fn run(&self, json: &[u8], target: &str, limit: usize) -> Result<Vec<u8>, String> {
        let file = if self.program.is_file() {
            Path::new(".").join(&self.program)
        } else {
            self.program.clone()
        };
        let spawn = |command: &mut Command| {
            command
                .env("PANDOC_VERSION", PANDOC_VERSION)
                .env("PANDOC_READER_OPTIONS", READER_OPTIONS);
            command.arg(target).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()
        };
        let interpreter = INTERPRETERS.iter().find(|(extension, _)| {
            file.is_file() && file.extension().is_some_and(|own| own == *extension)
        });
        let mut child = spawn(&mut Command::new(&file))
            .or_else(|error| {
                interpreter.map_or(Err(error), |(_, interpreter)| {
                    spawn(Command::new(interpreter).arg(&file))
                })
            })
            .map_err(|error| format!("it cannot be started: {error}"))?;
        let stdin = child.stdin.take();
        let stdout = child.stdout.take().ok_or("it has no output")?;
        // A filter may write before it has read everything.
        let output = std::thread::scope(|scope| {
            scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(json)));
            let output = read_bounded(stdout, 0, limit);
            if output.is_err() {
                // That also frees the thread above, if the filter never read its input.
                _ = child.kill();
            }
            output
        });
        let status = child.wait().map_err(|error| error.to_string())?;
        match output {
            Ok(output) if status.success() => Ok(output),
            Ok(_) => Err(status.to_string()),
            Err(error) if error.kind() == ErrorKind::FileTooLarge => {
                Err(format!("it printed more than {} MiB, which is the limit", limit >> 20))
            }
            Err(error) => Err(error.to_string()),
        }
    }
}
