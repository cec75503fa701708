//! The engine of doc-hub: it chains any reader to any writer.
//!
//! Between the two it recovers meaning from looks, and fits the document to what the writer holds,
//! reporting every loss. A program gets the command line's result from [`Conversion`].
//!
//! ```
//! use doc_convert::Conversion;
//!
//! let conversion = Conversion::new(&fmt_qtf::FORMAT, &fmt_markdown::FORMAT);
//! let outcome = conversion.convert("[*5 Tea&]Serve it [/@R hot].");
//! assert_eq!(outcome.output?, b"# Tea\n\nServe it *hot*.\n");
//! assert!(outcome.report.losses.iter().any(|loss| loss.kind.code() == "colors"));
//! # Ok::<(), doc_model::Error>(())
//! ```

mod adjust;
mod budget;
mod controls;
mod conversion;
mod detect;
mod disk;
mod drawings;
mod dress;
mod edit;
mod filter;
mod includes;
mod inputs;
mod join;
mod lookup;
mod lower;
mod media;
mod own_links;
mod passes;
mod paths;
mod place;
mod read_log;
mod recover;
mod reference;
mod save;
mod strip;
pub mod tree;
mod typeset;
mod verify;

pub use conversion::{Conversion, LineEnd, Outcome};
#[doc(hidden)]
pub use detect::Ranking;
pub use detect::{detect, format_by_extension};
use disk::DiskFiles;
pub use disk::read_source;
#[doc(hidden)]
pub use disk::{main_file, read_sources};
pub use filter::Filter;
#[doc(hidden)]
pub use lookup::check_output_name;
pub use lookup::{find_reader, find_writer};
#[doc(hidden)]
pub use read_log::ReadLog;
pub use recover::recover_structure;
pub use save::write_file;
#[doc(hidden)]
pub use save::write_file_under;
