//! Escapes the words and links that the theme writes.

use doc_model::Target;
use doc_text::Escapes;

/// For content, and for attribute values in double quotes.
pub static TEXT: Escapes =
    Escapes::new(&[(b'&', "&amp;"), (b'<', "&lt;"), (b'>', "&gt;"), (b'"', "&quot;")]);

/// A path within the site as a URI reference from its top.
pub fn href_of(path: &str) -> String {
    doc_text::encode_percent(path, |c| matches!(c, '%' | '#' | '?' | ' ' | ':' | '\\'))
}

/// The reference by which the page at `path` names the top of the site.
pub fn to_top(path: &str) -> String {
    "../".repeat(path.matches('/').count())
}

/// `href`, a reference from the top of the site, as the page at `path` must write it.
pub fn seen_from(path: &str, href: &str) -> String {
    if matches!(Target::parse(href), Target::Address(_)) {
        href.to_owned()
    } else {
        to_top(path) + href
    }
}

/// Appends a link with `attributes`, which are markup.
pub fn push_link(out: &mut String, attributes: &str, href: &str, label: &str) {
    out.extend(["<a ", attributes, if attributes.is_empty() { "" } else { " " }, "href=\""]);
    TEXT.push(out, href);
    out.push_str("\">");
    TEXT.push(out, label);
    out.push_str("</a>");
}
