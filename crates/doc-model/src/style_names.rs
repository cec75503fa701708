//! The names of the styles that say what a paragraph is, in a document made of looks.

/// A line of a code block.
pub const CODE: &str = "Source Code";
/// A paragraph of a quotation.
pub const QUOTE: &str = "Block Text";
/// A term of a definition list.
pub const TERM: &str = "Definition Term";
