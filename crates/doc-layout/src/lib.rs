//! What formats work out from a document's structure: table grids, numbers, anchors, contents.
//!
//! ```
//! use doc_layout::{anchors, numbering};
//! use doc_model::Numbering;
//!
//! assert_eq!(numbering::label(Numbering::LowerRoman, 14), "xiv");
//! assert_eq!(anchors::slug("Care & repair"), "care--repair");
//! ```

pub mod anchors;
pub mod contents;
pub mod grid;
pub mod numbering;

// The rest is for doc-hub's own crates, and may change in any release.
#[doc(hidden)]
pub mod direction;
#[doc(hidden)]
pub mod fonts;
#[doc(hidden)]
pub mod metrics;
