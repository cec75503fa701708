//! Textframe, a light markup in which indentation gives the structure.
//!
//! ```
//! use doc_model::{Context, Tag};
//!
//! let source = "Tea\n\n        It's _hot_ --- wait a minute.\n";
//! let document = fmt_textframe::FORMAT.read(source, &mut Context::default())?;
//!
//! let blocks: Vec<_> = document.blocks().map(|block| (block.tag(), block.plain_text())).collect();
//! assert_eq!(blocks[0], (Tag::Heading, "Tea".to_owned()));
//! assert_eq!(blocks[1], (Tag::Paragraph, "It’s hot — wait a minute.".to_owned()));
//! # Ok::<(), doc_model::Error>(())
//! ```

mod inline;
mod read;
mod sniff;
mod syntax;
mod write;

use doc_model::Format;

/// The format's name, which also tags what it leaves in a document for its own writer.
const NAME: &str = "textframe";

/// The format.
pub static FORMAT: Format = Format::new(NAME, "Textframe, structured by indentation")
    .with_extensions(&["textframe", "frame", "txf"])
    .with_sniffer(sniff::sniff)
    .with_reader(&read::TextframeReader)
    .with_writer(&write::TextframeWriter);

doc_model::register!(FORMAT);
