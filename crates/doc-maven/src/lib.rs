//! What the formats of a Maven site share: Velocity templates, Doxia's macros, its links, and the
//! layout of `src/site`.
//!
//! It serves doc-hub's own crates and has no public interface: anything in it may change in any
//! release.

#[doc(hidden)]
pub mod links;
#[doc(hidden)]
pub mod macros;
mod menu;
mod pom;
#[doc(hidden)]
pub mod site;
mod snippet;
#[doc(hidden)]
pub mod velocity;
mod xml;

/// Among a document's extras, the key that says that its outermost definition lists are questions
/// and their answers.
#[doc(hidden)]
pub const FAQ: &str = "doxia.faq";

/// `text` without the control-Z with which DOS editors end a file.
#[doc(hidden)]
pub fn without_end_mark(text: &str) -> &str {
    text.trim_end_matches('\n').strip_suffix('\u{1a}').unwrap_or(text)
}

/// A comment without the note with which Maven's pages point at the reference of APT's syntax, if
/// it has that note.
///
/// ```
/// let comment = " NOTE: For help with the syntax of this file, see:\n \
///                http://maven.apache.org/doxia/references/apt-format.html\n Mine.";
/// assert_eq!(doc_maven::without_syntax_note(comment).as_deref(), Some(" Mine."));
/// ```
#[doc(hidden)]
pub fn without_syntax_note(comment: &str) -> Option<String> {
    let lines: Vec<&str> = comment.lines().collect();
    let is_address = |line: &str| {
        line.contains("maven.apache.org/") && line.trim_end().ends_with("apt-format.html")
    };
    let last = lines.iter().position(|line| is_address(line))?;
    let is_opening = |line: &str| line.contains("For help with the syntax of this file");
    let first = (last.saturating_sub(1)..=last).find(|&index| is_opening(lines[index]))?;
    Some([&lines[..first], &lines[last + 1..]].concat().join("\n"))
}
