//! XDoc and FML, the XML formats of Maven sites.

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("xdoc", "XDoc and FML, the XML formats of Maven sites");

doc_model::register!(FORMAT);
