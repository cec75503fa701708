//! TeX: its tokens, the forms that authors use beyond one parser's, and writing it.

pub mod symbols;
mod tidy;
mod tokens;
mod write;

pub use self::tidy::{inner_environment, is_text_command, tidy};
pub use self::tokens::{Token, argument_length, ends_in_command, push_token, without_comment};
pub use self::write::{push_text, write};
