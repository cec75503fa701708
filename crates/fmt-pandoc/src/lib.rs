//! Reads and writes pandoc's document as JSON (API 1.23), which opens every pandoc format to ours.
//!
//! ```
//! use doc_model::Context;
//!
//! let json = r#"{"pandoc-api-version":[1,23],"meta":{},"blocks":[{"t":"Para","c":[{"t":"Str","c":"Tea"}]}]}"#;
//! let document = fmt_pandoc::FORMAT.read(json, &mut Context::default())?;
//! assert_eq!(document.root().plain_text(), "Tea");
//! # Ok::<(), doc_model::Error>(())
//! ```

mod read;
mod syntax;
mod write;

use doc_model::{Format, Likeness};

/// The format.
pub static FORMAT: Format = Format::new("pandoc-json", "pandoc's document as JSON")
    .with_aliases(&["json"])
    .with_sniffer(sniff)
    .with_reader(&read::PandocReader)
    .with_writer(&write::PandocWriter);

doc_model::register!(FORMAT);

fn sniff(head: &[u8]) -> Likeness {
    let has = |key: &[u8]| head.windows(key.len()).any(|window| window == key);
    match head.trim_ascii_start().first() {
        Some(b'{') if has(b"\"pandoc-api-version\"") => Likeness::Certain,
        Some(b'{') if has(b"\"blocks\"") && has(b"\"t\"") && has(b"\"c\"") => Likeness::Probable,
        _ => Likeness::Unlike,
    }
}
