//! Tasks for doc-hub's developers: `cargo xtask --help`.

mod bench;
mod docs;
mod fuzz;
mod new_format;
mod readme;
mod web;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Tasks for doc-hub's developers
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Time doc-hub beside the peers that are installed, and print ratios
    Bench(bench::Options),
    /// Make a crate for a new format, with a working reader, writer, tests and docs page
    NewFormat {
        /// The format's name, in small letters, digits and hyphens
        name: String,
        /// Make the crate in DIR, outside the workspace, and change nothing here
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
    },
    /// Write the generated docs: the table of formats, included code and the crates' READMEs
    Docs {
        /// Write nothing, and fail if any is out of date
        #[arg(long)]
        check: bool,
    },
    /// Build the page that converts in the browser
    Web {
        /// The folder for its files [default: target/site]
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
    },
    /// Fuzz the parsers through to the writers, with cargo-fuzz
    Fuzz {
        /// The parsers to fuzz, such as apt or rtf [default: all]
        parsers: Vec<String>,
        /// How long to fuzz each
        #[arg(long, default_value_t = 300)]
        seconds: u32,
    },
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Bench(options) => bench::run(root(), &options),
        Task::NewFormat { name, out } => new_format::run(root(), &name, out.as_deref()),
        Task::Docs { check } => docs::run(root(), check),
        Task::Web { out } => web::run(root(), &out.unwrap_or_else(|| root().join("target/site"))),
        Task::Fuzz { parsers, seconds } => fuzz::run(root(), &parsers, seconds),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

/// The workspace's folder.
fn root() -> &'static Path {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    here.parent().unwrap_or(here)
}

fn read(path: &Path) -> Result<String> {
    Ok(fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?)
}

fn write(path: &Path, text: &str) -> Result {
    let written =
        path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, text));
    Ok(written.map_err(|error| format!("{}: {error}", path.display()))?)
}
