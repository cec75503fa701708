//! Builds the tree for HTML that is nothing but empty anchors, without the parser.
//!
//! Markdown has no other way to give a place an id, so a document may have one for each heading.
//! Starting the parser for each would take a tenth of the whole conversion.

use html5ever::{Attribute, QualName, local_name, ns};

use super::Part;
use super::dom::{Data, Dom, Id, Space};

/// The tree of `parts`, if each is a slot in a line or belongs to a pair `<a id="…">`, `</a>`.
pub fn tree_of<'a>(mut parts: impl Iterator<Item = Part<'a>>) -> Option<Dom> {
    let mut dom = Dom::default();
    dom.add(Data::Root, 0);
    while let Some(part) = parts.next() {
        let node = match part {
            Part::Slot { is_block: true, .. } => return None,
            Part::Slot { number, offset, .. } => dom.add(Data::Slot(number), offset),
            Part::Html { text, offset } => {
                let id = plain_id(text)?;
                let Part::Html { text: "</a>", .. } = parts.next()? else { return None };
                let name = QualName::new(None, ns!(), local_name!("id"));
                let attributes = dom.add_attributes([Attribute { name, value: id.into() }]);
                let name = local_name!("a");
                dom.add(Data::Element { name, space: Space::Html, attributes }, offset)
            }
        };
        dom.insert(node, Id::ROOT, None);
    }
    Some(dom)
}

/// The id in `<a id="…">`, if it has no character that the tokenizer would change or stop at.
fn plain_id(tag: &str) -> Option<&str> {
    let id = tag.strip_prefix("<a id=\"")?.strip_suffix("\">")?;
    (!id.bytes().any(|byte| matches!(byte, b'"' | b'&' | b'\r' | b'\0'))).then_some(id)
}
