//! The passes between a reader and a writer.

mod apt_to_markdown;
mod holds;
mod lower;
mod named_styles;
mod recover;
mod verify;
mod verify_structure;
