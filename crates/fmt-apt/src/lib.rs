//! APT ("Almost Plain Text"), the format of Maven sites, with its Velocity templates.
//!
//! ```
//! use doc_model::{Context, Tag};
//!
//! let document = fmt_apt::FORMAT.read("Tea\n\n  Serve it <hot>.", &mut Context::default())?;
//! let tags: Vec<Tag> = document.blocks().map(|block| block.tag()).collect();
//! assert_eq!(tags, [Tag::Heading, Tag::Paragraph]);
//! # Ok::<(), doc_model::Error>(())
//! ```

// For fmt-ptf alone, and so free to change.
#[doc(hidden)]
pub mod ptf;
mod read;
mod sniff;
mod syntax;
mod write;

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("apt", "APT, the format of Maven sites")
    .with_extensions(&["apt", "apt.vm"])
    .with_project_markers(doc_maven::site::PROJECT_MARKERS)
    .with_sniffer(sniff::likeness)
    .with_site(&doc_maven::site::MavenSite::writing(|_| Some("apt")))
    .with_reader(&read::AptReader)
    .with_writer(&write::AptWriter(syntax::Dialect::Apt));

doc_model::register!(FORMAT);
