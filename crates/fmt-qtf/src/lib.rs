//! U++ rich text and topics.

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("qtf", "U++ rich text and topics");

doc_model::register!(FORMAT);
