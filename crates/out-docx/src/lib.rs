//! Word document.

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("docx", "Word document");

doc_model::register!(FORMAT);
