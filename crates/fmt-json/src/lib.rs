//! doc-hub's whole model as JSON.

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("doc-json", "doc-hub's whole model as JSON");

doc_model::register!(FORMAT);
