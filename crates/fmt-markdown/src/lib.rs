//! Reads and writes Markdown: CommonMark with GitHub's tables, strikethrough, task lists,
//! footnotes, bare addresses, alerts and formulas, and with definition lists and YAML front matter.
//!
//! ```
//! use doc_model::Context;
//!
//! let mut cx = Context::default();
//! let document = fmt_markdown::FORMAT.read("Tea\n===\n\n+ __green__\n+ black", &mut cx)?;
//! let tidy = fmt_markdown::FORMAT.write(&document, &mut cx)?;
//! assert_eq!(tidy, b"# Tea\n\n- **green**\n- black\n");
//! # Ok::<(), doc_model::Error>(())
//! ```

mod address;
mod admonition;
mod doxia_metadata;
mod flavor;
mod forms;
mod front_matter;
mod mkdocs;
mod read;
mod site;
mod sniff;
mod typography;
mod velocity;
mod write;

use doc_maven::site::PROJECT_MARKERS;
use doc_model::Format;

use self::flavor::{ANCHORS, FLAVOR, LANGUAGES, TEMPLATES};

/// The format.
pub static FORMAT: Format = Format::new("markdown", "CommonMark and GitHub Markdown")
    .with_aliases(&["gfm", "commonmark", "md"])
    .with_extensions(&["md", "markdown", "md.vm"])
    .with_read_options(&[FLAVOR])
    .with_write_options(&[FLAVOR, TEMPLATES, ANCHORS, LANGUAGES])
    .with_project_markers(PROJECT_MARKERS)
    .with_site(&site::MarkdownSite)
    .with_sniffer(sniff::sniff)
    .with_reader(&read::MarkdownReader)
    .with_writer(&write::MarkdownWriter);

doc_model::register!(FORMAT);

/// The keys of the extras that the reader leaves for the writer.
mod extras {
    /// Set if the source is Markdown, whose author has made the choices that a converter would.
    pub const AS_WRITTEN: &str = "markdown.as-written";
    /// The front matter as it was written.
    pub const FRONT_MATTER: &str = "markdown.front-matter";
    /// Set if the source has definition lists, which shows that its renderer knows them.
    pub const DEFINITIONS: &str = "markdown.definitions";
}
