//! Says what to do in place of each flag that pandoc has and doc-hub lacks.

use std::ffi::OsString;

use doc_model::{Diagnostic, Result};

const THROUGH_PANDOC: &str =
    "let pandoc do that step, as in `doc-hub FILE -t pandoc-json | pandoc -f json FLAG -o OUTPUT`";

/// Flags, separated by spaces, and what to do in their place.
const ADVICE: &[(&str, &str)] = &[
    (
        "-V --variable --variable-json",
        "there are no page templates; set title, author, date or lang with `-M key=value`, and a format's options with `-O key=value`",
    ),
    (
        "--template -D --print-default-template",
        "there are no page templates; add to the page with -H, -B, -A and --css, or wrap the output of --fragment yourself",
    ),
    ("-T --title-prefix", "set the whole title with `-M title=TEXT`"),
    ("-v", "use --version"),
    ("-d --defaults", "give the flags on the command line"),
    (
        "--data-dir --print-default-data-file",
        "doc-hub has no data folder; name each file by its path",
    ),
    ("--list-input-formats --list-output-formats --list-extensions", "use --list-formats"),
    ("--bash-completion", "use `--generate bash`"),
    ("--fail-if-warnings", "use --strict"),
    ("--log", "use `--report FILE`"),
    ("--verbose --trace", "use --check, or `--report FILE` for every message"),
    (
        "--sandbox",
        "leave it out: a document reads only its own folder or project, or that of --root",
    ),
    (
        "--request-header --no-check-certificate",
        "leave it out: nothing is fetched from the network",
    ),
    ("--file-scope", "leave it out: the paths and ids of each input are its own already"),
    ("--base-header-level", "use `--shift-heading-level-by N`"),
    ("--track-changes", "use `-O revisions=show` for the tracked changes of RTF"),
    ("--markdown-headings --atx-headers", "leave it out: Markdown headings are written with `#`"),
    ("-p --preserve-tabs", "leave it out: tabs in code are kept"),
    (
        "-L --lua-filter",
        "use a JSON filter with --filter, or go through pandoc, as in `doc-hub FILE -t pandoc-json | pandoc -f json -L FILTER -t json | doc-hub -f pandoc-json`",
    ),
    (
        "-C --citeproc --bibliography --csl --citation-abbreviations --natbib --biblatex \
         --pdf-engine-opt \
         --syntax-definition --listings \
         --list-highlight-languages --list-highlight-styles --print-highlight-style \
         --mathml --mathjax --katex --webtex --gladtex --math-method \
         --epub-cover-image --epub-title-page --epub-metadata --epub-embed-font \
         --epub-subdirectory --epub-chapter-level --split-level --chunk-template \
         -i --incremental --slide-level --ipynb-output --top-level-division --number-offset \
         --lof --list-of-figures --lot --list-of-tables --list-tables --section-divs --id-prefix \
         --html-q-tags --email-obfuscation --ascii --reference-links --reference-location \
         --figure-caption-position --table-caption-position --link-images --dpi --tab-stop \
         --strip-comments --indented-code-classes --default-image-extension --abbreviations \
         --dump-args --ignore-args",
        THROUGH_PANDOC,
    ),
];

/// The error for `flag`, if pandoc has it.
pub fn explain(flag: &str) -> Option<Diagnostic> {
    let (_, advice) = ADVICE.iter().find(|(flags, _)| flags.split(' ').any(|own| own == flag))?;
    let message = format!("`{flag}` is a flag of pandoc that doc-hub does not have");
    Some(Diagnostic::error("flag.pandoc", message).with_hint(advice.replace("FLAG", flag)))
}

/// Refuses pandoc's `-V key=value`, which would otherwise print the version and report success.
pub fn check_variable(arguments: &[OsString]) -> Result<()> {
    let arguments = arguments.iter().map(|argument| argument.to_string_lossy());
    let arguments: Vec<_> = arguments.take_while(|argument| argument != "--").collect();
    let has_value = |(position, argument): (usize, &std::borrow::Cow<'_, str>)| {
        // Switches such as `-s` may stand before it in one word.
        let letters =
            argument.strip_prefix('-').map(|rest| rest.trim_start_matches(['s', 'q', 'N']));
        match letters.and_then(|letters| letters.strip_prefix('V')) {
            Some("") => arguments.get(position + 1).is_some_and(|next| !next.starts_with('-')),
            attached => attached.is_some(),
        }
    };
    match arguments.iter().enumerate().any(has_value).then(|| explain("-V")).flatten() {
        Some(problem) => Err(problem.into()),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn no_advice_is_for_a_flag_that_exists() {
        for arg in crate::args::Args::command().get_arguments() {
            let short = arg.get_short().map(|letter| format!("-{letter}"));
            for flag in short.into_iter().chain(arg.get_long().map(|name| format!("--{name}"))) {
                assert!(explain(&flag).is_none(), "{flag}");
            }
        }
    }
}
