//! Shows the TeX of formulas, for a target that cannot set them.

use doc_model::{Context, Document, Feature, Holds, Kind, Mark, Node, Result, Tag};

use super::{is_flat, losses};
use crate::edit::{Edit, Pass, every};

pub fn lower(document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    Pass { tags: &[Tag::Formula], is_chosen: every, state: |_| (), rule }.run(document, holds, cx)
}

fn rule<'a>(edit: &mut Edit<'a, '_>, node: Node<'a>) -> Result<()> {
    let Kind::Formula(formula) = node.kind() else { return Ok(()) };
    edit.lose(&losses::FORMULA, node);
    let source = doc_math::source(formula);
    let has_code = edit.holds.has(Feature::Code) || is_flat(edit.holds);
    if has_code && !edit.out.is_in_code_block() {
        edit.out.wrap(Kind::Mark(Mark::Code), &source);
    } else {
        edit.out.run(&source, node.look_id());
    }
    Ok(())
}
