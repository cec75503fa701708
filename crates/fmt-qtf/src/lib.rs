//! QTF, the rich text of the U++ framework, and the `.tpp` topics that wrap it.
//!
//! ```
//! use doc_model::Context;
//!
//! let topic = "topic \"Tea\";\n[= Serve it [* hot]&]{{1:1 green:: black}}";
//! let document = fmt_qtf::FORMAT.read(topic, &mut Context::default())?;
//! assert_eq!(document.metadata().get("title"), Some("Tea"));
//! assert_eq!(document.root().plain_text(), "Serve it hot green black");
//!
//! let written = fmt_qtf::FORMAT.write(&document, &mut Context::default())?;
//! assert!(written.starts_with(b"topic \"Tea\";"));
//! # Ok::<(), doc_model::Error>(())
//! ```

mod cells;
mod chars;
mod charset;
mod color;
mod cursor;
mod numbering;
mod object;
mod read;
mod shape;
mod site;
mod sniff;
mod topic;
mod words;
mod write;

use doc_model::{Format, Length};

/// The name of the format, which also tags what it leaves in a document for its own writer.
const NAME: &str = "qtf";

/// The format.
pub static FORMAT: Format = Format::new(NAME, "U++ rich text and topics")
    .with_aliases(&["tpp"])
    .with_extensions(&["qtf", "tpp"])
    .with_sniffer(sniff::sniff)
    .with_site(&site::Topics)
    .with_reader(&read::QtfReader)
    .with_write_options(&[write::FORM])
    .with_writer(&write::QtfWriter);

doc_model::register!(FORMAT);

/// A length in QTF's unit, 1/600 inch.
fn dots(count: i32) -> Length {
    Length::new(count, Length::DOT)
}

/// The nearest number of dots, for a length that may not be set.
fn in_dots(length: Option<Length>) -> i32 {
    length.map_or(0, |length| length.count(Length::DOT))
}
