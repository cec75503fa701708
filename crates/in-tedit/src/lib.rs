//! TEdit, the word processor of Interlisp-D and Medley.
//!
//! A TEdit file is its text, then a table that gives each piece of the text its looks, then a
//! trailer of eight bytes that says where the table starts. A file without looks is only its text.
//!
//! ```
//! use doc_model::Context;
//!
//! let document = in_tedit::FORMAT.read("Tea\rfor two\r", &mut Context::default())?;
//! assert_eq!(document.blocks().count(), 2);
//! # Ok::<(), doc_model::Error>(())
//! ```

mod charset;
mod layout;
mod lisp;
mod looks;
mod objects;
mod read;
mod repair;
mod running;
mod table;
mod text;

use doc_alto::kinds::{is_text, plain_name};
use doc_alto::site::XeroxSite;
use doc_model::Format;

const NAME: &str = "tedit";

/// The format.
pub static FORMAT: Format = Format::new(NAME, "TEdit, the word processor of Interlisp")
    .with_extensions(&["tedit"])
    .with_end_signature(table::has_trailer)
    .with_site(&SITE)
    .with_reader(&read::TEditReader);

doc_model::register!(FORMAT);

static SITE: XeroxSite = XeroxSite {
    claims: |path, head| is_named(path, head).then_some(true),
    claims_member: is_named,
    document_kind: |_| "TEdit document",
};

/// Whether a file without a trailer is TEdit's all the same: it has no looks, or was cut short.
fn is_named(path: &str, head: &[u8]) -> bool {
    plain_name(path).ends_with(".tedit") && is_text(&head[..head.len().min(128)])
}
