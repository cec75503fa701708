//! Bravo, the editor of the Xerox Alto.

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("bravo", "Bravo, the editor of the Xerox Alto");

doc_model::register!(FORMAT);
