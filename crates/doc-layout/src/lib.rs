//! What formats work out from a document's structure: table grids, numbers, anchors, contents,
//! and about how wide text is.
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
pub mod fonts;
pub mod grid;
pub mod languages;
pub mod metrics;
pub mod numbering;
// For out-rtf and out-docx alone, and so free to change.
#[doc(hidden)]
pub mod office;
