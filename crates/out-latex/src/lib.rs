//! LaTeX.

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("latex", "LaTeX");

doc_model::register!(FORMAT);
