//! Makes an alert a quotation that starts with its title in bold.

use doc_model::{Context, Document, Feature, Holds, Kind, Mark, Node, Result, Tag};

use super::{is_flat, losses};
use crate::edit::{Edit, Pass, every};

pub fn lower(document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    Pass { tags: &[Tag::Alert], is_chosen: every, state: |_| (), rule }.run(document, holds, cx)
}

fn rule<'a>(edit: &mut Edit<'a, '_>, node: Node<'a>) -> Result<()> {
    let Kind::Alert(alert) = node.kind() else { return Ok(()) };
    edit.lose(&losses::ALERT, node);
    let has_bold = edit.holds.has(Feature::Bold) || is_flat(edit.holds);
    edit.out.open(Kind::Paragraph);
    if has_bold {
        edit.out.open(Kind::Mark(Mark::Strong));
    }
    if node.is_empty() {
        edit.generate(&alert.default_title());
    }
    edit.children(node)?;
    if has_bold {
        edit.out.close();
    }
    edit.out.close();
    Ok(())
}
