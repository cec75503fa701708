//! CommonMark and GitHub Markdown.

use doc_model::Format;

/// The format.
pub static FORMAT: Format = Format::new("markdown", "CommonMark and GitHub Markdown");

doc_model::register!(FORMAT);
