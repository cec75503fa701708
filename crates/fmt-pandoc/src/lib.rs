//! pandoc's document as JSON.

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("pandoc-json", "pandoc's document as JSON");

doc_model::register!(FORMAT);
