//! What the formats of a Maven site share: Velocity templates, Doxia's macros, its links, and the
//! layout of `src/site`.
//!
//! It serves doc-hub's own crates and has no public interface: anything in it may change in any
//! release.

#[doc(hidden)]
pub mod links;
#[doc(hidden)]
pub mod macros;
mod project;
#[doc(hidden)]
pub mod site;
mod snippet;
#[doc(hidden)]
pub mod velocity;

/// Among a document's extras, the key that says that its outermost definition lists are questions
/// and their answers.
#[doc(hidden)]
pub const FAQ: &str = "doxia.faq";

/// `text` without the control-Z with which DOS editors end a file.
#[doc(hidden)]
pub fn without_end_mark(text: &str) -> &str {
    text.trim_end_matches('\n').strip_suffix('\u{1a}').unwrap_or(text)
}
