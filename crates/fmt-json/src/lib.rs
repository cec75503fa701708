//! `doc-json`, the whole document model as JSON, for plugins and filters in any language.
//!
//! The form itself lives in `doc-plugin`, which speaks it. This crate makes it a listed format.
//!
//! ```
//! use doc_model::Context;
//!
//! let json = r#"{"doc-json": 1, "blocks": [{"type": "heading", "level": 2, "children": ["Tea"]}]}"#;
//! let document = fmt_json::FORMAT.read(json, &mut Context::default())?;
//! let again = fmt_json::FORMAT.write(&document, &mut Context::default())?;
//! assert!(String::from_utf8_lossy(&again).contains(r#"{"type":"heading","level":2,"children":["Tea"]}"#));
//! # Ok::<(), doc_model::Error>(())
//! ```

use doc_model::{
    Builder, Context, Document, Feature, Format, Holds, Likeness, OptionSpec, Reader, Result,
    Writer,
};
use doc_plugin::json;

const TEMPLATES: OptionSpec = OptionSpec::choice(
    "templates",
    &["fill", "keep"],
    "fill runs a Velocity template as a conversion to HTML does; keep writes it as one",
);

/// The format.
pub static FORMAT: Format = Format::new("doc-json", "doc-hub's whole model as JSON")
    .with_extensions(&["doc.json"])
    .with_sniffer(sniff)
    .with_reader(&DocJson)
    .with_write_options(&[TEMPLATES])
    .with_writer(&DocJson);

doc_model::register!(FORMAT);

struct DocJson;

impl Reader for DocJson {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        json::read(doc_text::decode(input, cx)?.as_bytes(), out, cx)
    }
}

impl Writer for DocJson {
    fn holds(&self, cx: &Context) -> Holds {
        match cx.options().get(TEMPLATES.key) {
            Some("keep") => Holds::EVERYTHING,
            _ => Holds::EVERYTHING.without(&[Feature::Templates]),
        }
    }

    fn write(&self, document: &Document, _: &mut Context) -> Result<Vec<u8>> {
        Ok(doc_text::escape_terminal_controls_in_json(json::write(document)))
    }
}

fn sniff(head: &[u8]) -> Likeness {
    let is_object = head.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'{');
    let is_marked = || doc_text::decode_quietly(head).contains("\"doc-json\"");
    if is_object && is_marked() { Likeness::Certain } else { Likeness::Unlike }
}
