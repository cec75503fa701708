//! What the reader leaves in a document so that the writer can give the same file again.
//!
//! A look's extra is in the syntax of a trailer, and holds only what the look itself does not say.
//! Each extra of the whole document starts with one of the labels here.

/// Starts the `[BRAVO]` section that the document was read with.
pub const USER_CM: &str = "user-cm:";
/// Starts the paragraphs of the document profile, as they were in the file.
pub const PROFILE: &str = "profile:";
/// The file had no trailer.
pub const VANILLA: &str = "vanilla";
/// The extra of a header or footer that the kept profile describes.
pub const FROM_PROFILE: &str = "q";
/// Starts the extra of the part of a paragraph that follows a form feed.
pub const CONTINUED: char = '+';
