//! Makes a format a program that an installed doc-hub can use, and finds such programs.
//!
//! A format crate needs one line in `src/main.rs` to build its `doc-hub-NAME` executable:
//!
//! ```no_run
//! # mod fmt_gemtext { pub static FORMAT: doc_model::Format = doc_model::Format::new("gemtext", ""); }
//! doc_plugin::main!(fmt_gemtext::FORMAT);
//! ```
//!
//! A program that embeds doc-hub gets the formats on `PATH` from [`Search`]. The two sides exchange
//! documents in the form that [`json`] reads and writes:
//!
//! ```
//! use doc_model::{Builder, Context};
//!
//! let text = r#"{"doc-json": 1, "blocks": [{"type": "paragraph", "children": ["Tea"]}]}"#;
//! let mut out = Builder::default();
//! doc_plugin::json::read(text.as_bytes(), &mut out, &mut Context::default())?;
//! assert_eq!(out.finish()?.root().plain_text(), "Tea");
//! # Ok::<(), doc_model::Error>(())
//! ```

mod host;
pub mod json;
mod messages;
mod process;
mod search;
mod serve;

pub use host::Plugin;
pub use search::Search;
pub use serve::serve;

/// Defines the `main` function of a plugin for the [`Format`](doc_model::Format) in a `static`.
#[macro_export]
macro_rules! main {
    ($format:path) => {
        fn main() -> ::std::process::ExitCode {
            $crate::serve(&$format)
        }
    };
}
