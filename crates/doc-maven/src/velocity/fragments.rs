//! The files that `#parse` and `#include` take into a template that is kept.

use doc_model::tree::{Fragment, MOVED_FRAGMENTS};
use doc_model::{Document, Kind, Node, Tag};

use super::scan::call_of;

/// The fragments that the document names by plain strings.
pub fn fragments(document: &Document) -> Vec<Fragment> {
    let mut found = Vec::new();
    collect(document.root(), false, &mut found);
    found
}

fn collect(parent: Node<'_>, is_code: bool, found: &mut Vec<Fragment>) {
    for node in parent.children() {
        let Kind::Template(text) = node.kind() else {
            collect(node, is_code || node.tag() == Tag::CodeBlock, found);
            continue;
        };
        let (directive, arguments) = call_of(text);
        if matches!(directive, "parse" | "include") {
            for name in plain_names(arguments).unwrap_or_default() {
                let mut fragment = Fragment::new(name);
                fragment.is_code = is_code;
                fragment.template_suffix = if directive == "parse" { ".vm" } else { "" };
                found.push(fragment);
            }
        }
    }
}

/// The arguments, if each is a string without references.
fn plain_names(arguments: &str) -> Option<Vec<&str>> {
    let mut names = Vec::new();
    let mut rest = arguments.trim();
    while let Some(quote) = rest.chars().next() {
        let (name, after) = rest.strip_prefix(['"', '\''])?.split_once(quote)?;
        if quote == '"' && name.contains('$') {
            return None;
        }
        names.push(name);
        rest = after.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
    }
    Some(names)
}

/// `template` with the names that its fragments have in the output. It is `None` if the template
/// takes in a file that has not been converted along with `document`.
pub fn with_moved_fragments(template: &str, document: &Document) -> Option<String> {
    let (directive, arguments) = call_of(template);
    let mut text = template.to_owned();
    if !matches!(directive, "parse" | "include") {
        return Some(text);
    }
    for name in plain_names(arguments)? {
        let mut moved = document.extras().all(MOVED_FRAGMENTS);
        let new_name = moved.find_map(|pair| pair.strip_prefix(name)?.strip_prefix('\n'))?;
        for quote in ['"', '\''] {
            text = text
                .replace(&format!("{quote}{name}{quote}"), &format!("{quote}{new_name}{quote}"));
        }
    }
    Some(text)
}
