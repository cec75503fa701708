//! The passes between a reader and a writer.

mod lower;
mod recover;
mod verify;
