//! What `--generate` prints. All of it comes from the definitions that the program itself uses.

use clap::{CommandFactory, ValueEnum};
use clap_complete::Shell;
use doc_model::{Format, Registry};

use crate::args::Args;
use crate::list;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum What {
    Man,
    Bash,
    Elvish,
    Fish,
    Powershell,
    Zsh,
    Formats,
}

pub fn generate(what: What, registry: &Registry) -> Vec<u8> {
    let mut out = Vec::new();
    let shell = match what {
        What::Formats => return list::markdown(registry).into_bytes(),
        What::Man => {
            // Writing to a vector cannot fail.
            _ = clap_mangen::Man::new(Args::command()).render(&mut out);
            return out;
        }
        What::Bash => Shell::Bash,
        What::Elvish => Shell::Elvish,
        What::Fish => Shell::Fish,
        What::Powershell => Shell::PowerShell,
        What::Zsh => Shell::Zsh,
    };
    let name = |format: &Format| format.name;
    let readers: Vec<&'static str> = registry.readers().map(name).collect();
    let writers: Vec<&'static str> = registry.writers().map(name).collect();
    let mut command = Args::command()
        .mut_arg("from", |from| from.value_parser(readers))
        .mut_arg("to", |to| to.value_parser(writers));
    clap_complete::generate(shell, &mut command, "doc-hub", &mut out);
    out
}
