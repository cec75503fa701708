//! What MkDocs needs of raw HTML, and what its `attr_list` extension would misread.

use std::borrow::Cow;

/// The elements in which authors put Markdown between blank lines.
const WRAPPERS: [&str; 6] = ["div", "details", "section", "center", "aside", "blockquote"];

/// Marks a wrapper that `html` leaves open, so that the Markdown after it is read.
pub fn open_to_markdown(html: &str) -> Cow<'_, str> {
    let name = html.strip_prefix('<').and_then(|rest| rest.split(['>', ' ', '\n']).next());
    match name.filter(|name| WRAPPERS.contains(name)) {
        Some(name) if !html.contains(&format!("</{name}")) && !html.contains("markdown=") => {
            format!("<{name} markdown=\"1\"{}", &html[1 + name.len()..]).into()
        }
        _ => html.into(),
    }
}

/// Escapes, in `text` from `start` on, each `{` that would start attributes: one that starts a line
/// or follows an element, or with `is_label`, in a heading, a term or a cell, one after a space.
pub fn keep_braces(text: &mut String, start: usize, is_label: bool) {
    if !text[start..].contains('{') {
        return;
    }
    let added = text.split_off(start);
    for (at, c) in added.char_indices() {
        if c == '{' && (at == 0 || is_label && text.ends_with(' ')) {
            text.push('\\');
        }
        text.push(c);
    }
}
