//! Wrapped plain text.

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("plain", "Wrapped plain text");

doc_model::register!(FORMAT);
