//! Turns HTML into doc-hub's document model. It is the one way there: whole pages, raw HTML in
//! other formats, XDoc's elements and the HTML in Outlook's RTF all take it.
//!
//! ```
//! use doc_model::{Builder, Context};
//!
//! let mut out = Builder::default();
//! doc_html::read_page("<title>Tea</title><p>Serve it <b>hot.", &mut out, &mut Context::default())?;
//! let document = out.finish()?;
//! assert_eq!(document.metadata().get("title"), Some("Tea"));
//! assert_eq!(document.root().plain_text(), "Serve it hot.");
//! # Ok::<(), doc_model::Error>(())
//! ```
//!
//! `parse` builds the tree that a browser would. `walk` goes through it, asks the style sheet in
//! `css` about each element, and calls `convert`, which knows what each element means.

#[cfg(feature = "parser")]
mod alerts;
#[cfg(feature = "converter")]
#[doc(hidden)]
pub mod convert;
#[cfg(feature = "converter")]
mod css;
#[cfg(feature = "parser")]
mod formulas;
#[cfg(feature = "parser")]
mod page;
#[cfg(feature = "parser")]
mod parse;
#[cfg(feature = "parser")]
mod raw;
#[cfg(feature = "tokenizer")]
#[doc(hidden)]
pub mod scan;
#[cfg(feature = "parser")]
mod walk;

#[cfg(feature = "parser")]
pub use crate::page::read_page;
#[cfg(feature = "parser")]
#[doc(hidden)]
pub use crate::{page::Origin, page::read_page_with, raw::convert_raw};
