//! The command line: arguments in, library calls, messages out.

#[cfg(target_os = "linux")]
mod allocator;
mod args;
mod formats;
mod generate;
mod json_report;
mod list;
mod messages;
mod output;
mod plan;
mod plugins;
mod single;
mod tree;

use std::process::ExitCode;

use clap::Parser;
use doc_convert::tree::Tree;
use doc_model::{Diagnostic, Error, Registry};

use crate::args::Args;

/// Why the command did not succeed.
enum Failure {
    /// The command was wrong.
    Usage(Error),
    /// A document failed.
    Document(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Document(error)
    }
}

fn main() -> ExitCode {
    let (error, status) = match run(&Args::parse()) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Document(error)) => (error, 1),
        Err(Failure::Usage(error)) => (error, 2),
    };
    messages::show_diagnostic(error.diagnostic());
    ExitCode::from(status)
}

fn run(args: &Args) -> Result<(), Failure> {
    let mut registry = Registry::linked()?;
    if let Some(what) = args.generate {
        return Ok(output::to_stdout(&generate::generate(what, &registry))?);
    }
    if args.list_formats {
        let plugins = plugins::add_all(&mut registry);
        return Ok(output::to_stdout(list::table(&registry, &plugins).as_bytes())?);
    }
    plan::check_paths(args).map_err(Failure::Usage)?;
    plugins::add_wanted(args, &mut registry)?;
    match &args.inputs[..] {
        [input] if Tree::takes(&registry, input) => tree::run(args, &registry, input),
        inputs if inputs.iter().any(|input| Tree::takes(&registry, input)) => {
            let problem =
                Diagnostic::error("input.folder", "a folder or disk image must be the only input");
            Err(Failure::Usage(
                problem
                    .with_hint("convert each by itself, or the folder that holds them all")
                    .into(),
            ))
        }
        _ => single::run(args, &registry),
    }
}
