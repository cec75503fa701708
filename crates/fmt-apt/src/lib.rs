//! APT, the format of Maven sites.

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("apt", "APT, the format of Maven sites");

doc_model::register!(FORMAT);
