//! The command line: arguments in, library calls, messages out.
//!
//! ```sh
//! doc-hub guide.qtf -o guide.html
//! doc-hub index.apt --to markdown --verify
//! doc-hub --list-formats
//! ```
//!
//! Each format is a Cargo feature, and all are on by default. `doc-hub --help` has the options.
//!
//! # A hub of one's own
//!
//! A program that links more formats and calls [`main`] is doc-hub with those formats added:
//!
//! ```no_run
//! # use fmt_qtf as fmt_mine;
//! use fmt_mine as _;
//! fn main() -> std::process::ExitCode { doc_hub::main() }
//! ```
//!
//! To convert from within a program, use the `doc-convert` crate. `use doc_hub as _;` links every
//! format for it.

mod args;
mod checks;
mod formats;
mod generate;
// For the browser page.
#[doc(hidden)]
pub mod json_report;
mod list;
mod messages;
mod metadata_file;
mod output;
mod pandoc_flags;
mod plan;
mod plugins;
mod single;
mod tree;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;
use clap::error::{ContextKind, ErrorKind};
use doc_convert::tree::Tree;
use doc_model::{Error, Registry};

use crate::args::Args;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct LibraryGuide;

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

/// Runs the command line on the process's arguments, with every format that the program links.
///
/// After `--help`, `--version` or a flag that cannot be parsed, it ends the process itself.
pub fn main() -> ExitCode {
    let (error, status) = match parse_arguments().and_then(run) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Document(error)) => (error, 1),
        Err(Failure::Usage(error)) => (error, 2),
    };
    messages::show_diagnostic(error.diagnostic());
    ExitCode::from(status)
}

fn parse_arguments() -> Result<Args, Failure> {
    let arguments: Vec<OsString> = std::env::args_os().collect();
    checks::check_has_input(arguments.len().saturating_sub(1)).map_err(Failure::Usage)?;
    pandoc_flags::check_variable(&arguments).map_err(Failure::Usage)?;
    let mut args = Args::try_parse_from(arguments).map_err(|error| {
        let unknown = error.get(ContextKind::InvalidArg);
        let unknown = unknown.filter(|_| error.kind() == ErrorKind::UnknownArgument);
        match unknown.and_then(|flag| pandoc_flags::explain(&flag.to_string())) {
            Some(problem) => Failure::Usage(problem.into()),
            None => error.exit(),
        }
    })?;
    // pandoc has a flag for what is an option of the writer here.
    args.options.extend(args.reference_doc.take().map(|file| ("reference-doc".to_owned(), file)));
    for [name, key, value] in formats::DIALECTS {
        if args.from.as_deref().is_some_and(|from| from.eq_ignore_ascii_case(name)) {
            args.options.insert(0, (key.to_owned(), value.to_owned()));
        }
    }
    Ok(args)
}

fn run(mut args: Args) -> Result<(), Failure> {
    let mut registry = Registry::linked()?;
    for input in &mut args.inputs {
        *input = doc_convert::main_file(input, registry.readers());
    }
    let args = &args;
    if let Some(what) = args.generate {
        return Ok(output::to_stdout(&generate::generate(what, &registry))?);
    }
    if args.list_formats {
        let plugins = plugins::add_all(&mut registry);
        return Ok(output::to_stdout(list::table(&registry, &plugins).as_bytes())?);
    }
    checks::check(args, &registry).map_err(Failure::Usage)?;
    plugins::add_wanted(args, &mut registry)?;
    match &args.inputs[..] {
        [input] if Tree::takes(&registry, input) => {
            plugins::add_for_tree(args, input, &mut registry);
            tree::run(args, &registry, input)
        }
        _ => single::run(args, &registry),
    }
}
