//! PTF, the ancestor of APT.

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("ptf", "PTF, the ancestor of APT");

doc_model::register!(FORMAT);
