//! Gemtext, the markup of the Gemini protocol.

mod read;
mod write;

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("gemtext", "Gemtext, the markup of the Gemini protocol")
    .with_extensions(&["gmi", "gemtext"])
    .with_reader(&read::GemtextReader)
    .with_writer(&write::GemtextWriter);

doc_model::register!(FORMAT);
