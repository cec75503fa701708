//! Runs the program that finishes a format, such as `typst` for PDF.
//!
//! It runs in a scratch folder that holds only the source and its pictures, so that a document reads
//! nothing outside its tree through it.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use doc_model::{Context, Diagnostic, Document, Error, Result, SideFile, Typesetter};

use crate::disk::read_bounded;

/// Sets the time limit, in seconds.
const TIMEOUT_VARIABLE: &str = "DOC_HUB_PDF_TIMEOUT";
/// A run gets this, and a second for every [`BYTES_A_SECOND`] of source.
const LEAST_TIME: Duration = Duration::from_secs(60);
const BYTES_A_SECOND: usize = 20_000;
/// How much of its standard error is read, and how many lines of that an error shows.
const MAX_MESSAGE_BYTES: u64 = 1 << 20;
const SHOWN_LINES: usize = 12;

pub struct Engine {
    typesetter: &'static dyn Typesetter,
    program: PathBuf,
}

impl Engine {
    /// `program` is another copy of it, as a file or a name on `PATH`.
    pub fn new(typesetter: &'static dyn Typesetter, program: Option<&Path>) -> Self {
        let program = program.unwrap_or(Path::new(typesetter.program()));
        // It runs in another folder, from which a relative path would lead nowhere.
        let is_path = program.components().nth(1).is_some();
        let whole = is_path.then(|| std::path::absolute(program).ok()).flatten();
        Self { typesetter, program: whole.unwrap_or_else(|| program.to_owned()) }
    }

    /// Fails if the program cannot be started.
    pub fn check(&self) -> Result<()> {
        let mut command = Command::new(&self.program);
        command.arg("--version").stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        let mut child = command.spawn().map_err(|error| self.unstartable(&error))?;
        _ = child.kill();
        _ = child.wait();
        Ok(())
    }

    fn unstartable(&self, error: &io::Error) -> Error {
        let program = self.program.display();
        let message = match error.kind() {
            io::ErrorKind::NotFound => {
                format!("this format is made by the program `{program}`, which was not found")
            }
            _ => format!("`{program}` cannot be started: {error}"),
        };
        Diagnostic::error("engine.missing", message)
            .with_hint(self.typesetter.how_to_install())
            .into()
    }

    /// Makes the output of `source`, which was written from `document` and refers to `files`.
    pub fn run(
        &self,
        source: &[u8],
        files: &[SideFile],
        document: &Document,
        cx: &mut Context,
    ) -> Result<Vec<u8>> {
        const SOURCE: &str = "source";
        const OUTPUT: &str = "output";
        let failure = |cause: String| {
            Diagnostic::error("engine.failed", format!("`{}` {cause}", self.program.display()))
        };
        let no_room = |error: io::Error| failure(format!("has no scratch folder: {error}"));
        let scratch = tempfile::Builder::new().prefix("doc-hub-").tempdir().map_err(no_room)?;
        let folder = scratch.path();
        crate::write_file_under(folder, SOURCE, source)?;
        for file in files {
            crate::write_file_under(folder, &file.path, &file.bytes)?;
        }
        // Unlike a pipe, a file never blocks the program, nor us if its child lives on.
        let mut stderr = tempfile::tempfile().map_err(no_room)?;
        let mut command = Command::new(&self.program);
        command.args(self.typesetter.arguments(SOURCE, OUTPUT, cx)).current_dir(folder);
        command
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(stderr.try_clone().map_err(no_room)?);
        let mut child = command.spawn().map_err(|error| self.unstartable(&error))?;
        let time = time_for(source.len());
        let status = wait(&mut child, time);
        let messages = messages_in(&mut stderr);
        let words = || {
            let has_errors = messages.contains("error");
            let lines = messages.lines().filter(|line| !has_errors || !line.contains("warning:"));
            lines.take(SHOWN_LINES).map(|line| format!("\n{line}")).collect::<String>()
        };
        match status {
            Some(status) if status.success() => {}
            Some(status) => return Err(failure(format!("failed ({status}){}", words())).into()),
            None => {
                let message = format!(
                    "`{}` did not finish in {time:.1?}, so it was stopped{}",
                    self.program.display(),
                    words()
                );
                let hint = format!("if it is only slow, set {TIMEOUT_VARIABLE} to more seconds");
                return Err(Diagnostic::error("engine.timeout", message).with_hint(hint).into());
            }
        }
        self.typesetter.report(&messages, document, cx);
        let output = File::open(folder.join(OUTPUT))
            .and_then(|file| read_bounded(file, 0, cx.limits().output_bytes));
        Ok(output.map_err(|error| failure(format!("gave no output: {error}{}", words())))?)
    }
}

fn time_for(source_bytes: usize) -> Duration {
    let told = std::env::var(TIMEOUT_VARIABLE).ok().and_then(|seconds| seconds.parse().ok());
    let told = told.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    told.unwrap_or(LEAST_TIME + Duration::from_secs((source_bytes / BYTES_A_SECOND) as u64))
}

/// `None` if the program had to be stopped.
fn wait(child: &mut Child, time: Duration) -> Option<ExitStatus> {
    let started = Instant::now();
    while started.elapsed() < time {
        match child.try_wait() {
            Ok(Some(status)) => return Some(status),
            Ok(None) => std::thread::sleep(Duration::from_millis(5)),
            Err(_) => break,
        }
    }
    _ = child.kill();
    _ = child.wait();
    None
}

fn messages_in(file: &mut File) -> String {
    use io::{Read, Seek};
    let mut bytes = Vec::new();
    _ = file.rewind().and_then(|()| file.take(MAX_MESSAGE_BYTES).read_to_end(&mut bytes));
    String::from_utf8_lossy(&bytes).into_owned()
}
