//! Manual page in troff.

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("man", "Manual page in troff");

doc_model::register!(FORMAT);
