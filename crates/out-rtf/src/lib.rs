//! Rich Text Format.

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("rtf", "Rich Text Format");

doc_model::register!(FORMAT);
