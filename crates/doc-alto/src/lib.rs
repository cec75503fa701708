//! What the Xerox formats share: the containers that hold their files, and their dates, fonts and
//! characters.
//!
//! ```
//! use doc_model::{Context, Files};
//!
//! // A dump archive with one member, `Tea`, of two bytes.
//! let dump = b"\xff\0\0Tea\0\xfe\0\x02\x68\x6bhi\xfc";
//! let files = doc_alto::unpack(dump, &mut Context::default())?;
//! assert_eq!(files.read("Tea", 100)?, b"hi");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod compress;
mod container;
mod disk;
mod dump;
mod names;

pub use container::{read_disk, unpack};

// The rest is for doc-hub's own crates, and may change in any release.
#[doc(hidden)]
pub mod bytes;
#[doc(hidden)]
pub mod charset;
#[doc(hidden)]
pub mod date;
#[doc(hidden)]
pub mod fonts;
#[doc(hidden)]
pub mod kinds;
#[doc(hidden)]
pub mod line_ends;
#[doc(hidden)]
pub mod site;
#[doc(hidden)]
pub use disk::is_whole_image;
