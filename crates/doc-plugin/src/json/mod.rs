//! The whole model as JSON.
//!
//! The form is a promise to programs in other languages, so every name in it is spelt out in this
//! module. Renaming something in the model does not change it.

mod kinds;
mod nodes;
mod parse;
mod read;
mod values;
mod write;

use doc_model::{Builder, Context, Diagnostic, Document, Result};

pub(crate) use self::read::{Places, read_with};
pub(crate) use self::values::Named;
pub(crate) use self::write::write_with;

/// The version of the form and of the plugin protocol. Additions do not change it.
pub const VERSION: u64 = 1;

/// Adds the document in `input` to `out`. Nodes and properties that it does not know are passed
/// over, and the text inside them is kept.
pub fn read(input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
    read_with(input, Places::InJson, out, cx)
}

/// The JSON of a document, with a line for each top-level block.
pub fn write(document: &Document) -> Vec<u8> {
    write_with(document, None)
}

/// Fails unless `stated` is [`VERSION`]. `what` is the subject of the message.
pub(crate) fn check_version(stated: Option<&serde_json::Value>, what: &str) -> Result<()> {
    let problem = match stated {
        Some(version) if version.as_u64() == Some(VERSION) => return Ok(()),
        Some(version) => {
            let version: String = version.to_string().chars().take(20).collect();
            let message = format!(
                "{what} has version {version} of doc-json, and this program has version {VERSION}"
            );
            Diagnostic::error("doc-json.version", message)
                .with_hint("install matching releases of doc-hub and its plugins")
        }
        None => Diagnostic::error(
            "doc-json.version",
            format!("{what} does not state its version of doc-json"),
        )
        .with_hint(format!("the outermost object needs \"doc-json\": {VERSION}")),
    };
    Err(problem.into())
}
