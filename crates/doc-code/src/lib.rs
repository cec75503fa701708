//! What doc-hub knows of source code: the language of a block, and the entries of an API reference.
//!
//! This crate serves doc-hub's own crates, and may change in any release.

#[doc(hidden)]
pub mod api;
#[doc(hidden)]
pub mod language;
