//! Tests that any doc-hub format can use.
//!
//! The outline of a document stays the same from release to release. The generated documents and the
//! damage may get harder.
//!
//! ```
//! # use doc_model::{Builder, Context, Format, Kind, Reader, Result};
//! # struct Lines;
//! # impl Reader for Lines {
//! #     fn read(&self, input: &[u8], out: &mut Builder, _: &mut Context) -> Result<()> {
//! #         String::from_utf8_lossy(input).lines().for_each(|line| _ = out.wrap(Kind::Paragraph, line));
//! #         Ok(())
//! #     }
//! # }
//! # static FORMAT: Format = Format::new("lines", "").with_reader(&Lines);
//! doc_testkit::check_read(&FORMAT, "one\ntwo", r#"
//!     paragraph "one"
//!     paragraph "two"
//! "#);
//! doc_testkit::check_damaged(&FORMAT, "one\ntwo");
//! ```

mod check;
mod damage;
mod generate;
mod generate_looks;
mod look;
mod outline;
mod random;
mod write;
#[doc(hidden)]
pub mod xerox;

pub use check::{assert_text, check_golden, check_read, check_read_with};
pub use damage::check_damaged;
pub use generate::generate;
pub use generate_looks::generate_looks;
pub use outline::{outline, outline_report};
// For doc-hub's own tests, and free to change.
#[doc(hidden)]
pub use random::Random;
pub use write::{check_convert, check_rewrite, check_round_trip, write};
