//! Reduces code blocks to their text, for a target whose code blocks hold nothing else.
//!
//! A link's address is not put after its text as it is in prose, since that would change the code.

use doc_model::{Context, Document, Holds, Kind, Node, Result, Tag};

use super::{is_flat, losses};
use crate::edit::{Edit, Pass};

pub fn lower(document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    if is_flat(holds) {
        return Ok(document);
    }
    Pass { tags: &[Tag::CodeBlock], is_chosen: has_markup, state: |_| (), rule }
        .run(document, holds, cx)
}

pub fn has_markup(code: Node<'_>) -> bool {
    code.descendants()
        .any(|node| matches!(node.tag(), Tag::Link | Tag::Anchor | Tag::Mark | Tag::Image))
}

fn rule<'a>(edit: &mut Edit<'a, '_>, code: Node<'a>) -> Result<()> {
    for anchor in code.descendants().filter(|node| node.tag() == Tag::Anchor) {
        edit.out.add(anchor.kind());
    }
    edit.out.open_like(code);
    text_of(edit, code);
    edit.out.close();
    Ok(())
}

fn text_of<'a>(edit: &mut Edit<'a, '_>, parent: Node<'a>) {
    for node in parent.children() {
        match node.kind() {
            Kind::Link(_) => edit.lose(&losses::CODE_LINK, node),
            Kind::Mark(_) => edit.lose(&losses::CODE_MARKS, node),
            Kind::Image(_) => edit.lose(&losses::CODE_PICTURE, node),
            Kind::Anchor(_) => {}
            _ if has_markup(node) => {}
            _ => {
                edit.out.copy(node);
                continue;
            }
        }
        text_of(edit, node);
    }
}
