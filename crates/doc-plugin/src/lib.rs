//! Makes a format a program that an installed doc-hub can use, and finds such programs.
//!
//! A format crate needs one line in `src/main.rs` to build its `doc-hub-NAME` executable:
//!
//! ```no_run
//! # mod fmt_gemtext { pub static FORMAT: doc_model::Format = doc_model::Format::new("gemtext", ""); }
//! doc_plugin::main!(fmt_gemtext::FORMAT);
//! ```
//!
//! A program that embeds doc-hub gets the formats on `PATH` from [`Search`]:
//!
//! ```no_run
//! let mut registry = doc_model::Registry::linked()?;
//! for plugin in doc_plugin::Search::on_path().named("gemtext")? {
//!     registry.add(plugin.format())?;
//! }
//! # Ok::<(), doc_model::Error>(())
//! ```
//!
//! The two sides exchange documents as doc-json, which the `fmt-json` crate reads and writes.

mod host;
// For fmt-json alone, and so free to change.
#[doc(hidden)]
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
