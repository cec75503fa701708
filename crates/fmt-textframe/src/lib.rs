//! textframe, indented plain text.

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("textframe", "textframe, indented plain text");

doc_model::register!(FORMAT);
