//! From the bytes of the file to the characters that the document keeps.

pub mod decoder;
pub mod revisions;
pub mod symbols;
