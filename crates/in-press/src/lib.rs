//! Press, the page description that Xerox PARC's programs sent to its laser printers.
//!
//! A Press file holds characters at positions, rectangles, filled outlines and bitmaps. It has no
//! paragraphs, and sometimes no blanks. The reader finds those again, or with the option
//! `view=facsimile` draws each page as it was printed.
//!
//! ```
//! use doc_model::Context;
//!
//! let file = std::fs::read("../../testdata/sample.press")?;
//! let document = in_press::FORMAT.read(file, &mut Context::default())?;
//! assert_eq!(document.metadata().get("date"), Some("1979-06-15"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod draw;
mod file;
mod read;
mod reflow;

use doc_alto::kinds::plain_name;
use doc_alto::site::XeroxSite;
use doc_model::{Format, OptionSpec};

const VIEW: OptionSpec = OptionSpec::choice(
    "view",
    &["text", "facsimile"],
    "The text as paragraphs in reading order, or each page drawn as it was printed",
);

/// The format.
pub static FORMAT: Format = Format::new("press", "Press, the print files of Xerox PARC")
    .with_extensions(&["press"])
    .with_read_options(&[VIEW])
    .with_end_signature(file::has_directory)
    .with_site(&SITE)
    .with_reader(&read::PressReader);

doc_model::register!(FORMAT);

static SITE: XeroxSite = XeroxSite {
    claims: |path, head| is_named(path, head).then_some(true),
    claims_member: is_named,
    document_kind: |_| "Press file",
};

/// Whether a file without a directory was a Press file all the same, and deserves a warning.
fn is_named(path: &str, head: &[u8]) -> bool {
    plain_name(path).ends_with(".press") && !head.is_empty()
}
