//! Runs a plugin once, within a time limit.
//!
//! Each of its three pipes has a thread, so that it cannot block the hub by not reading or by
//! writing too much. The threads are not joined: a child of the plugin may keep a pipe open.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use doc_model::{Diagnostic, Error, Result};

use crate::messages::{self, Answer, Question, Reply, printable};

/// Sets the time limit, in seconds.
const TIMEOUT_VARIABLE: &str = "DOC_HUB_PLUGIN_TIMEOUT";
/// How much of the end of its standard error an error message shows.
const SHOWN_BYTES: usize = 1000;

/// One command for a plugin.
pub struct Call<'a> {
    pub program: &'a Path,
    pub command: &'static str,
    pub input: Vec<u8>,
    pub time: Duration,
    pub max_bytes: usize,
    /// Answers its questions. Without this its input ends after the payload.
    pub files: Option<&'a dyn Fn(&Question) -> Answer>,
}

enum Event {
    Question(Question),
    Output(io::Result<Vec<u8>>),
}

/// Channels to the threads that serve a plugin's pipes.
struct Pipes {
    stdin: Sender<Vec<u8>>,
    stdout: Receiver<Event>,
    /// Gives the end of what the plugin wrote there.
    stderr: Receiver<String>,
}

/// Ends the plugin on every way out.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

impl Call<'_> {
    /// Gives all that the plugin wrote after its questions.
    pub fn run(mut self) -> Result<Vec<u8>> {
        let told = std::env::var(TIMEOUT_VARIABLE).ok().and_then(|seconds| seconds.parse().ok());
        self.time =
            told.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).unwrap_or(self.time);
        let started = Instant::now();
        let mut command = Command::new(self.program);
        command
            .arg(self.command)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let child = command.spawn().map_err(|error| {
            self.error("plugin.unstartable", &format!("cannot be started: {error}"))
        })?;
        let mut child = Running(child);
        let Pipes { stdin, stdout, stderr } = self.connect(&mut child.0);
        let answers = self.files.map(|files| (files, stdin));
        let output = loop {
            match (stdout.recv_timeout(self.time.saturating_sub(started.elapsed())), &answers) {
                (Ok(Event::Question(question)), Some((files, answers))) => {
                    _ = answers.send(messages::line(&files(&question)));
                }
                (Ok(Event::Question(_)), None) => {
                    return Err(self
                        .error(
                            "plugin.protocol",
                            "asks for a file without having said that it would",
                        )
                        .into());
                }
                (Ok(Event::Output(output)), _) => break output.unwrap_or_default(),
                (Err(_), _) => return Err(self.timed_out()),
            }
        };
        drop(answers);
        if output.len() > self.max_bytes {
            let cause = format!("wrote more than {} MiB, which is the limit", self.max_bytes >> 20);
            return Err(self.error("limit.plugin-output", &cause).into());
        }
        match self.wait(&mut child.0, started) {
            Some(status) if status.success() => Ok(output),
            Some(status) => {
                let message = stderr.recv_timeout(Duration::from_millis(500)).unwrap_or_default();
                let cause = format!("failed ({status})\n{}", printable(message.trim()));
                Err(self.error("plugin.failed", cause.trim_end()).into())
            }
            None => Err(self.timed_out()),
        }
    }

    /// Starts a thread for each of stdin, stdout and stderr.
    fn connect(&mut self, child: &mut Child) -> Pipes {
        let (input, to_send) = mpsc::channel::<Vec<u8>>();
        _ = input.send(std::mem::take(&mut self.input));
        if let Some(mut stdin) = child.stdin.take() {
            thread::spawn(move || to_send.iter().try_for_each(|bytes| stdin.write_all(&bytes)));
        }
        let (sender, events) = mpsc::channel();
        let max_bytes = self.max_bytes;
        if let Some(stdout) = child.stdout.take() {
            thread::spawn(move || {
                sender.send(Event::Output(read_output(stdout, max_bytes, &sender)))
            });
        }
        let (sender, errors) = mpsc::channel();
        if let Some(stderr) = child.stderr.take() {
            thread::spawn(move || sender.send(read_end(stderr)));
        }
        Pipes { stdin: input, stdout: events, stderr: errors }
    }

    fn wait(&self, child: &mut Child, started: Instant) -> Option<ExitStatus> {
        let mut pause = Duration::from_micros(50);
        loop {
            match child.try_wait() {
                Ok(None) if started.elapsed() < self.time => thread::sleep(pause),
                outcome => return outcome.ok().flatten(),
            }
            pause = (pause * 2).min(Duration::from_millis(20));
        }
    }

    fn timed_out(&self) -> Error {
        let cause =
            format!("did not finish `{}` in {:.1?}, so it was stopped", self.command, self.time);
        let hint = format!("if it is only slow, set {TIMEOUT_VARIABLE} to more seconds");
        self.error("plugin.timeout", &cause).with_hint(hint).into()
    }

    fn error(&self, code: &'static str, cause: &str) -> Diagnostic {
        error(self.program, code, cause)
    }
}

/// A fault of the plugin at `program`.
pub fn error(program: &Path, code: &'static str, cause: &str) -> Diagnostic {
    Diagnostic::error(code, format!("the plugin {} {cause}", program.display()))
}

fn read_output(
    stdout: ChildStdout,
    max_bytes: usize,
    events: &Sender<Event>,
) -> io::Result<Vec<u8>> {
    let mut stdout = BufReader::new(stdout).take(max_bytes as u64 + 1);
    let mut output = Vec::new();
    loop {
        stdout.read_until(b'\n', &mut output)?;
        let Ok(Reply { ask: Some(question), .. }) = serde_json::from_slice(&output) else { break };
        _ = events.send(Event::Question(question));
        output.clear();
    }
    stdout.read_to_end(&mut output)?;
    Ok(output)
}

fn read_end(mut pipe: impl Read) -> String {
    let mut end = Vec::new();
    let mut buffer = [0; 4096];
    while let Ok(count @ 1..) = pipe.read(&mut buffer) {
        end.extend_from_slice(&buffer[..count]);
        end.drain(..end.len().saturating_sub(SHOWN_BYTES));
    }
    String::from_utf8_lossy(&end).into_owned()
}
