//! The losses that several writers report.

use crate::{Aspect, Grade, LossKind};

/// A browser or a word processor would run such a link, so no writer leaves it live.
pub const SCRIPT_LINK: LossKind =
    LossKind::new("script-link", Grade::Content, "links that would run a script became plain text")
        .affecting(Aspect::Links);

/// In a word processor, comments within a line become notes in the margin. Those between blocks are
/// about the source file, as its licence is, and would only clutter the page.
pub const BLOCK_COMMENT: LossKind =
    LossKind::new("block-comment", Grade::Structure, "comments between blocks were left out")
        .affecting_nothing_else();

/// The target has no check boxes, or none in this kind of list.
pub const TASK: LossKind =
    LossKind::new("task", Grade::Structure, "check boxes became `[ ]` and `[x]`")
        .affecting_nothing_else();

/// A code block that is written as plain lines has no place for a link.
pub const CODE_LINK: LossKind =
    LossKind::new("code-link", Grade::Content, "links in code blocks became plain text")
        .affecting(Aspect::Links);

/// Nor for a picture.
pub const CODE_PICTURE: LossKind =
    LossKind::new("code-picture", Grade::Content, "pictures in code blocks were left out")
        .affecting(Aspect::Pictures);

/// Nor for emphasis.
pub const CODE_MARKS: LossKind =
    LossKind::new("code-marks", Grade::Look, "emphasis in code blocks was left out");

/// The target has only one direction.
pub const DIRECTION: LossKind = LossKind::new(
    "direction",
    Grade::Look,
    "right-to-left paragraphs and tables lost their direction",
);
