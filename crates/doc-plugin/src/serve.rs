//! The plugin's side: answers one command of the hub with a linked format.
//!
//! A plugin opens no file. It asks the hub, so that a document is confined as it is there.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::process::ExitCode;
use std::sync::Arc;

use doc_model::{Builder, Context, Files, Format, Likeness, Place, Result, Source};
use serde::de::DeserializeOwned;

use crate::json::{self, Named, Places};
use crate::messages::{self, Answer, Description, Question, Reply, Request};

/// Runs the program as the plugin for `format`. [`main!`](crate::main) calls it.
pub fn serve(format: &Format) -> ExitCode {
    let command = std::env::args_os().nth(1).unwrap_or_default();
    let outcome = match command.to_str() {
        Some(command @ ("describe" | "sniff" | "read" | "write")) => answer(format, command),
        Some("--help" | "-h") => io::stdout().write_all(usage(format).as_bytes()),
        _ => {
            eprint!("{}", usage(format));
            return ExitCode::from(2);
        }
    };
    outcome.map_or_else(
        |error| {
            eprintln!("the {} plugin cannot follow the hub: {error}", format.name);
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn usage(format: &Format) -> String {
    let Format { name, description, .. } = format;
    let flag = if format.reader.is_some() { "--from" } else { "--to" };
    format!(
        "This is the doc-hub plugin for {name}: {description}.\n\
         With it on PATH, run: doc-hub {flag} {name} FILE\n"
    )
}

fn answer(format: &Format, command: &str) -> io::Result<()> {
    if command == "describe" {
        // A person who tries this by hand sends no request.
        let request: Request =
            if io::stdin().is_terminal() { Request::default() } else { receive()? };
        return send(&[&messages::line(&Description::new(format, &request.context()))]);
    }
    let request: Request = receive()?;
    json::check_version(request.doc_json.as_ref(), "the hub").map_err(io::Error::other)?;
    let mut inputs = Vec::new();
    for input in &request.inputs {
        let mut bytes = Vec::new();
        io::stdin().take(input.size as u64).read_to_end(&mut bytes)?;
        inputs.push(Source::new(&input.name, bytes));
    }
    let first = inputs.first().map_or(&[][..], Source::bytes);
    if command == "sniff" {
        let likeness = format.sniffer.map_or(Likeness::Unlike, |sniff| sniff(first));
        return send(&[&messages::line(&Reply {
            likeness: Some(likeness.name().into()),
            ..Reply::default()
        })]);
    }
    let mut cx = request.context().with_files(Arc::new(HubFiles), &request.path);
    let (payload, origin) = match command {
        "read" => read(format, &inputs, &mut cx),
        _ => (write(format, first, &mut cx), Some(Place::NONE)),
    };
    let mut report = cx.finish();
    let payload =
        payload.map_err(|error| report.diagnostics.push(error.into())).unwrap_or_default();
    send(&[&messages::line(&Reply::new(&report, origin)), &payload])
}

/// The document's JSON, and the place from which offsets in the hub's inputs count. There is none
/// if the reader counted in a decoded or unpacked form.
fn read(format: &Format, inputs: &[Source], cx: &mut Context) -> (Result<Vec<u8>>, Option<Place>) {
    let document = format.read_all(inputs, cx);
    let sizes = cx.sources().map(|source| source.bytes().len());
    let is_as_sent = sizes.eq(inputs.iter().map(|input| input.bytes().len()));
    let origin = is_as_sent.then_some(Place::NONE.after(1));
    (document.map(|document| json::write_with(&document, origin)), origin)
}

fn write(format: &Format, input: &[u8], cx: &mut Context) -> Result<Vec<u8>> {
    let mut out = Builder::new(cx.limits());
    json::read_with(input, Places::From(Place::NONE), &mut out, cx)?;
    format.write(&out.finish()?, cx)
}

fn receive<T: DeserializeOwned + Default>() -> io::Result<T> {
    let mut line = String::new();
    io::stdin().lock().read_line(&mut line)?;
    Ok(if line.trim().is_empty() { T::default() } else { serde_json::from_str(&line)? })
}

fn send(parts: &[&[u8]]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    parts.iter().try_for_each(|part| stdout.write_all(part))?;
    stdout.flush()
}

/// The files that the hub lets the document read.
struct HubFiles;

impl HubFiles {
    fn ask(path: &str, content: bool) -> io::Result<Vec<u8>> {
        let question = Question { path: path.to_owned(), content };
        send(&[&messages::line(&serde_json::json!({ "ask": question }))])?;
        match receive::<Option<Answer>>()? {
            Some(Answer { error: None, data }) => Ok(messages::decode(&data)),
            answer => {
                Err(io::Error::other(answer.and_then(|answer| answer.error).unwrap_or_default()))
            }
        }
    }
}

impl Files for HubFiles {
    fn read(&self, path: &str, _: usize) -> io::Result<Vec<u8>> {
        Self::ask(path, true)
    }

    fn is_file(&self, path: &str) -> bool {
        Self::ask(path, false).is_ok()
    }
}
