//! Doxia's rule for the part of a local link after its `#`.

use doc_layout::anchors::{push_doxia_id, web_id};
use doc_model::Target;

/// The target of a link to another file of the site. Its fragment is made an id, unless it is
/// written `##fragment`. The target may borrow from `buffer`.
///
/// ```
/// let mut buffer = String::new();
/// let target = doc_maven::links::local("./tea.html#Green tea", &mut buffer);
/// assert_eq!(target.href(), "./tea.html#Green_tea");
/// ```
pub fn local<'a>(href: &'a str, buffer: &'a mut String) -> Target<'a> {
    buffer.clear();
    match href.split_once('#') {
        None | Some((_, "")) => Target::document(href, ""),
        Some((path, fragment)) => match fragment.strip_prefix('#') {
            Some(anchor) if web_id(anchor) == anchor => Target::document(path, anchor),
            // As part of the path, no writer takes it for a name that it may respell.
            Some(literal) => {
                buffer.extend([path, "#", literal]);
                Target::document(buffer, "")
            }
            None => {
                push_doxia_id(buffer, fragment);
                Target::document(path, buffer)
            }
        },
    }
}

/// Whether `name` is an id that Doxia leaves as it is.
pub fn is_id(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.-".contains(&byte))
}
