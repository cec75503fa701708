//! Runs a pandoc JSON filter: a program that reads a document and writes the changed one.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use doc_model::{Context, Diagnostic, Document, Format, Registry, Result, Source};

use crate::disk::read_bounded;
use crate::{Conversion, find_reader, find_writer};

/// The format that filters speak.
const PROTOCOL: &str = "pandoc-json";

/// As in pandoc, a script that is not executable is run by the interpreter for its extension.
const INTERPRETERS: &[(&str, &str)] =
    &[("py", "python3"), ("js", "node"), ("pl", "perl"), ("rb", "ruby"), ("php", "php")];

/// A program that changes a document, speaking pandoc's JSON. It gets the target's name as its
/// argument, and its standard error is the user's.
#[derive(Clone, Debug)]
pub struct Filter {
    program: PathBuf,
    writer: &'static Format,
    reader: &'static Format,
}

impl Filter {
    /// The filter `program`, a file or a name on `PATH`. It fails if `registry` lacks pandoc's JSON.
    pub fn new(program: impl Into<PathBuf>, registry: &Registry) -> Result<Self> {
        Ok(Self {
            program: program.into(),
            writer: find_writer(registry, PROTOCOL)?,
            reader: find_reader(registry, PROTOCOL)?,
        })
    }

    pub(crate) fn apply(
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
