//! HTML5.

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("html", "HTML5");

doc_model::register!(FORMAT);
