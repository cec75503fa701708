//! The instructions of fields, which RTF and DOCX spell alike.

use doc_model::{Contents, Field};

/// `href` with percent escapes for what a field or a relationship cannot hold.
///
/// ```
/// assert_eq!(doc_office::escape_url(r#"a "b".html"#), "a%20%22b%22.html");
/// ```
pub fn escape_url(href: &str) -> String {
    doc_text::encode_percent(href.trim(), |c| c.is_control() || matches!(c, ' ' | '"' | '“' | '”'))
}

/// `text` as one argument of a field, which nothing in it can end.
///
/// ```
/// assert_eq!(doc_office::quoted(r#"a\"b"#), r#""a\\\"b""#);
/// ```
pub fn quoted(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    out.push('"');
    for c in text.chars() {
        match c {
            '\\' => out.push_str("\\\\"),
            // Word takes curly quotes for straight ones.
            '"' | '“' | '”' => out.push_str("\\\""),
            _ => out.push(if c.is_control() { ' ' } else { c }),
        }
    }
    out + "\""
}

/// The field that shows a page number or the number of pages.
pub fn page_instruction(field: Field) -> &'static str {
    if field == Field::PageCount { "NUMPAGES" } else { "PAGE" }
}

/// The field that makes a table of contents.
pub fn contents_instruction(contents: Contents) -> String {
    let from = contents.from.clamp(1, 9);
    format!("TOC \\o \"{from}-{}\" \\h \\z", contents.to.clamp(from, 9))
}
