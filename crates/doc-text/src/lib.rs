//! What text formats share: decoding files as people save them, scanning, escaping and wrapping.
//!
//! ```
//! use doc_model::Context;
//!
//! let mut cx = Context::default();
//! let text = doc_text::decode(b"caf\xe9\r\nau lait\r\n", &mut cx)?;
//! assert_eq!(&*text, "café\nau lait\n");
//! # Ok::<(), doc_model::Error>(())
//! ```

mod code_page;
mod decode;
mod escape;
pub mod html;
mod intern;
mod lines;
mod wrap;

pub use code_page::CodePage;
pub use decode::{
    Text, decode, decode_all, decode_declared, decode_quietly, encoding_for, wide_encoding,
};
pub use escape::{ByteSet, Escapes, find_by, html_comment, push_number};
pub use intern::{Interner, Span};
pub use lines::{Line, Lines, expand_tabs, lines, source_offset};
pub use wrap::{Fill, GLUE, width};
