//! What the user typed.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Parser, ValueEnum};

const EXAMPLES: &str = "\
Examples:
  doc-hub guide.qtf -o guide.html              a page, with the formats told by the names
  doc-hub index.apt --to markdown --verify     Markdown, read back and compared
  doc-hub --from bravo --to rtf < Memo > Memo.rtf
  doc-hub src/site --to markdown -o new-site   a whole tree, with its links rewritten
  doc-hub --check *.apt                        only report what is wrong

Exit status: 0 converted (perhaps with warnings), 1 a document failed, 2 the command was wrong.";

/// pandoc's names.
const HIGHLIGHT_STYLES: [&str; 11] = [
    "default",
    "none",
    "idiomatic",
    "pygments",
    "tango",
    "kate",
    "haddock",
    "monochrome",
    "breezedark",
    "espresso",
    "zenburn",
];

/// Converts what pandoc cannot read: APT, XDoc, PTF, QTF, Bravo, Press, TEdit, Laurel and textframe
#[derive(Debug, Parser)]
#[command(name = "doc-hub", version, after_help = EXAMPLES)]
pub struct Args {
    /// Files that make one document, or one folder or disk image to convert as a tree [default: standard input]
    #[arg(value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,

    /// The format to read [default: by extension, then by content]
    #[arg(short, long, short_alias = 'r', alias = "read", value_name = "FORMAT")]
    pub from: Option<String>,

    /// The format to write [default: by the extension of --output, else html]
    #[arg(short, long, short_alias = 'w', alias = "write", value_name = "FORMAT")]
    pub to: Option<String>,

    /// The file or, for a tree, the folder to write [default: standard output]
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,

    /// Set an option of the reader or the writer; --list-formats shows them
    #[arg(short = 'O', long = "option", value_name = "[FORMAT.]KEY=VALUE", value_parser = key_and_value)]
    pub options: Vec<(String, String)>,

    /// How many files of a tree to convert at once [default: one for each core]
    #[arg(short, long, value_name = "N", help_heading = "Trees")]
    pub jobs: Option<NonZeroUsize>,

    /// Where a tree's links lead if it lacks their target, as it does Maven's apidocs/ and reports
    #[arg(long, value_name = "URL", value_parser = absolute_url, help_heading = "Trees")]
    pub base_url: Option<String>,

    /// Which other files of a tree to copy; auto copies all, but of a code base only the linked ones
    #[arg(long, value_name = "WHICH", default_value = "auto", help_heading = "Trees")]
    pub copy: Copying,

    /// Also write every file as it is, with its date, under originals/; this takes files off a disk image
    #[arg(long, help_heading = "Trees")]
    pub originals: bool,

    /// Link what the tree lacks to the site at URL, whose site-assets/inventory.tsv is FILE
    #[arg(long, value_name = "FILE=URL", value_parser = key_and_value, help_heading = "Trees")]
    pub inventory: Vec<(String, String)>,

    /// Show the formats with their options, and exit
    #[arg(long)]
    pub list_formats: bool,

    /// Print a man page, a shell's completions or the table of formats as Markdown, and exit
    #[arg(long, value_name = "WHAT")]
    pub generate: Option<crate::generate::What>,

    /// The encoding of text input [default: UTF-8, UTF-16 or Windows-1252, by the bytes]
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    pub encoding: Option<String>,

    /// The folder under which a document may read other files [default: its folder or project]
    #[arg(long, value_name = "DIR", help_heading = "Reading")]
    pub root: Option<PathBuf>,

    /// More folders in which to look for pictures and snippets, separated as in PATH
    #[arg(long, value_name = "DIRS", help_heading = "Reading")]
    pub resource_path: Vec<OsString>,

    /// Do not look for headings, lists, code and emphasis in a document made of looks
    #[arg(long, help_heading = "Reading")]
    pub no_structure: bool,

    /// Show raw HTML in the source as text, in place of passing it through
    #[arg(long, help_heading = "Reading")]
    pub safe: bool,

    /// Set metadata such as title, author, date or lang, or a value for ${KEY} in a template
    #[arg(short = 'M', long, value_name = "KEY=VALUE", value_parser = metadata, help_heading = "Changing the document")]
    pub metadata: Vec<(String, String)>,

    /// Take the metadata that the document and -M lack from a YAML or JSON file
    #[arg(long, value_name = "FILE", help_heading = "Changing the document")]
    pub metadata_file: Vec<PathBuf>,

    /// Run a pandoc JSON filter on the document
    #[arg(short = 'F', long, value_name = "PROGRAM", help_heading = "Changing the document")]
    pub filter: Vec<PathBuf>,

    /// Add a table of contents
    #[arg(long, alias = "table-of-contents", help_heading = "Changing the document")]
    pub toc: bool,

    /// The deepest level in the table of contents
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..=9), help_heading = "Changing the document")]
    pub toc_depth: u8,

    /// Number the headings
    #[arg(short = 'N', long, help_heading = "Changing the document")]
    pub number_sections: bool,

    /// Move headings down by N levels, or up if N is negative
    #[arg(
        long,
        value_name = "N",
        default_value_t = 0,
        allow_negative_numbers = true,
        help_heading = "Changing the document"
    )]
    pub shift_heading_level_by: i8,

    /// Write only the body, not a complete document
    #[arg(long, overrides_with = "standalone", help_heading = "Writing")]
    pub fragment: bool,

    /// Write a complete document, which is the default
    #[arg(short, long, help_heading = "Writing")]
    pub standalone: bool,

    /// Link to a style sheet: in place of the built-in one, or in a tree after it
    #[arg(short, long, value_name = "FILE", help_heading = "Writing")]
    pub css: Vec<String>,

    /// Put a file into the head or preamble, as it is
    #[arg(short = 'H', long, value_name = "FILE", help_heading = "Writing")]
    pub include_in_header: Vec<PathBuf>,

    /// Put a file at the start of the body, as it is
    #[arg(short = 'B', long, value_name = "FILE", help_heading = "Writing")]
    pub include_before_body: Vec<PathBuf>,

    /// Put a file at the end of the body, as it is
    #[arg(short = 'A', long, value_name = "FILE", help_heading = "Writing")]
    pub include_after_body: Vec<PathBuf>,

    /// Put linked pictures and style sheets into the output
    #[arg(long, visible_alias = "self-contained", help_heading = "Writing")]
    pub embed_resources: bool,

    /// The copy of typst that makes PDF [default: the one on PATH]
    #[arg(long, value_name = "PROGRAM", help_heading = "Writing")]
    pub pdf_engine: Option<PathBuf>,

    /// For DOCX, take the styles, page set-up, headers and footers from this Word file
    #[arg(long, value_name = "FILE", help_heading = "Writing")]
    pub reference_doc: Option<String>,

    /// Colour code in HTML [default: in a tree, but not in a single page]
    #[arg(long, alias = "highlight-style", value_name = "STYLE", value_parser = HIGHLIGHT_STYLES, help_heading = "Writing")]
    pub syntax_highlighting: Option<String>,

    /// The same as --syntax-highlighting none
    #[arg(long, hide = true, conflicts_with = "syntax_highlighting")]
    pub no_highlight: bool,

    /// Save embedded pictures as files in DIR, and link to them
    #[arg(long, value_name = "DIR", conflicts_with = "embed_resources", help_heading = "Writing")]
    pub extract_media: Option<PathBuf>,

    /// How to break lines of prose [default: the format's own habit]
    #[arg(long, value_name = "HOW", help_heading = "Writing")]
    pub wrap: Option<Wrap>,

    /// The width to wrap at
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(10..), help_heading = "Writing")]
    pub columns: Option<u16>,

    /// The line ends of text output
    #[arg(long, value_name = "END", default_value = "lf", help_heading = "Writing")]
    pub eol: Eol,

    /// Write nothing; report faults and dead links, and fail on any warning
    #[arg(long, default_value_if("check_links", "true", "true"), help_heading = "Checking")]
    pub check: bool,

    /// As --check, and in a tree also fail on a link to a file or anchor that it lacks
    #[arg(long, help_heading = "Checking")]
    pub check_links: bool,

    /// Read the output back, and fail on a difference that no reported loss explains
    #[arg(long, help_heading = "Checking")]
    pub verify: bool,

    /// Fail on a warning, and on a loss of GRADE or a graver one
    #[arg(long, value_name = "GRADE", num_args = 0..=1, require_equals = true, default_missing_value = "content", help_heading = "Checking")]
    pub strict: Option<Grade>,

    /// Write every diagnostic and loss to FILE as JSON
    #[arg(long, value_name = "FILE", help_heading = "Checking")]
    pub report: Option<PathBuf>,

    /// Show only errors
    #[arg(short, long, help_heading = "Checking")]
    pub quiet: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Copying {
    Auto,
    All,
    Linked,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Wrap {
    Auto,
    None,
    Preserve,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Eol {
    Lf,
    Crlf,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Grade {
    Content,
    Structure,
    Look,
}

fn key_and_value(text: &str) -> Result<(String, String), String> {
    let (key, value) = text.split_once('=').ok_or("it needs the form KEY=VALUE")?;
    Ok((key.to_owned(), value.to_owned()))
}

/// As in pandoc, a colon will do for the equals sign, and a bare key is true.
fn metadata(text: &str) -> Result<(String, String), String> {
    match text.split_once(['=', ':']).unwrap_or((text, "true")) {
        ("", _) => Err("it needs the form KEY=VALUE".to_owned()),
        (key, value) => Ok((key.to_owned(), value.to_owned())),
    }
}

fn absolute_url(text: &str) -> Result<String, &'static str> {
    let is_absolute = ["https://", "http://"].iter().any(|scheme| text.starts_with(scheme));
    if is_absolute { Ok(text.to_owned()) } else { Err("it must start with https:// or http://") }
}
