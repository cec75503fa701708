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
mod controls;
mod decode;
mod escape;
mod intern;
#[doc(hidden)]
pub mod languages;
mod lines;
mod percent;
mod prefixes;
mod string_set;
pub mod wiki;
mod wrap;

pub use decode::{Text, decode, decode_all, decode_declared, decode_quietly};
pub use escape::{ByteSet, Escapes};
pub use lines::{Line, Lines, expand_tabs, lines};
pub use percent::{decode_percent, encode_percent};
pub use wrap::{Fill, GLUE, width};

// The rest is for doc-hub's own crates, and may change in any release.
#[doc(hidden)]
pub use controls::{escape_terminal_controls_in_json, replace_terminal_controls};
#[doc(hidden)]
pub use {
    code_page::CodePage,
    decode::{decode_as, encoding_for, is_utf8, mend_utf8, wide_encoding},
    escape::{find_by, html_comment, push_number},
    intern::{Interner, Span},
    lines::{Mapping, source_offset, split_lines},
    prefixes::{Depth, Prefixes},
    string_set::{Insertion, StringSet},
};
