//! Lowers lists: their numbering, check boxes and long items, or the whole list.

use doc_model::{
    Context, Document, Feature, Holds, Item, Kind, List, Node, Numbering, Result, Tag,
};

use super::blocks::as_paragraph;
use super::{is_flat, losses};
use crate::edit::{Edit, Pass, item_label};

pub const CONCERNS: &[(Tag, Feature)] = &[
    (Tag::List, Feature::Lists),
    (Tag::List, Feature::ListStart),
    (Tag::List, Feature::ListNumbering),
    (Tag::List, Feature::Tasks),
    (Tag::List, Feature::ItemBlocks),
];

pub fn lower(document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    if is_flat(holds) {
        return Ok(document);
    }
    let is_chosen = |node: Node<'_>| needs_lowering(node, holds);
    Pass {
        tags: &[Tag::List],
        is_chosen,
        state: |_| (),
        rule: |edit, node| match node.kind() {
            Kind::List(list) if is_dissolved(list, edit.holds) => {
                dissolve(edit, node, node.children(), list)
            }
            Kind::List(list) => rebuild(edit, node, list),
            _ => edit.keep(node),
        },
    }
    .run(document, holds, cx)
}

fn is_dissolved(list: List, holds: Holds) -> bool {
    !holds.has(Feature::Lists)
        || list.numbering.is_some() && list.start != 1 && !holds.has(Feature::ListStart)
}

fn needs_lowering(node: Node<'_>, holds: Holds) -> bool {
    let Kind::List(list) = node.kind() else { return false };
    is_dissolved(list, holds)
        || list.numbering.is_some_and(|style| style != Numbering::Decimal)
            && !holds.has(Feature::ListNumbering)
        || !holds.has(Feature::Tasks) && node.children().any(|item| check_box(item).is_some())
        || !holds.has(Feature::ItemBlocks)
            && node.children().any(|item| short_part(item, holds) < item.children().count())
}

/// How many of an item's blocks a target without [`Feature::ItemBlocks`] can keep in it: a
/// paragraph, then sublists that stay whole.
fn short_part(item: Node<'_>, holds: Holds) -> usize {
    let stays_whole = |block: Node<'_>| match block.kind() {
        Kind::List(list) => {
            !is_dissolved(list, holds)
                && block.children().all(|item| short_part(item, holds) == item.children().count())
        }
        _ => false,
    };
    let mut blocks = item.children().peekable();
    let has_line =
        blocks.next_if(|block| matches!(block.tag(), Tag::Plain | Tag::Paragraph)).is_some();
    usize::from(has_line) + blocks.take_while(|&block| stays_whole(block)).count()
}

fn check_box(item: Node<'_>) -> Option<&'static str> {
    match item.kind() {
        Kind::Item(Item { checked: Some(is_done), .. }) => {
            Some(if is_done { "[x] " } else { "[ ] " })
        }
        _ => None,
    }
}

fn rebuild<'a>(edit: &mut Edit<'a, '_>, node: Node<'a>, mut list: List) -> Result<()> {
    if list.numbering.is_some_and(|style| style != Numbering::Decimal)
        && !edit.holds.has(Feature::ListNumbering)
    {
        edit.lose(&losses::LIST_NUMBERING, node);
        list.numbering = Some(Numbering::Decimal);
    }
    let mut is_open = false;
    let mut items = node.children();
    while let Some(item) = items.peek() {
        // What follows a split is a list of its own, which does not start at 1.
        if !is_open && is_dissolved(list, edit.holds) {
            return dissolve(edit, item, items, list);
        }
        items.next();
        edit.out.at(item.place());
        if !std::mem::replace(&mut is_open, true) {
            edit.out.open(Kind::List(list));
        }
        list.start = if list.numbering.is_some() { list.start.saturating_add(1) } else { 1 };
        let kept = if edit.holds.has(Feature::ItemBlocks) {
            usize::MAX
        } else {
            short_part(item, edit.holds)
        };
        let mut blocks = item.children();
        match check_box(item).filter(|_| !edit.holds.has(Feature::Tasks)) {
            Some(label) => {
                edit.lose(&losses::TASK, item);
                edit.out.open(Kind::Item(Item::default()));
                let had_line = labelled_line(edit, &mut blocks, label, None)?;
                blocks
                    .by_ref()
                    .take(kept - usize::from(had_line))
                    .try_for_each(|block| edit.node(block))?;
            }
            None => {
                edit.out.open_like(item);
                blocks.by_ref().take(kept).try_for_each(|block| edit.node(block))?;
            }
        }
        edit.out.close();
        // The list ends for what the item cannot hold, and goes on after it.
        if blocks.peek().is_some() {
            edit.lose(&losses::ITEM_BLOCKS, item);
            edit.out.close();
            is_open = false;
            blocks.try_for_each(|block| as_paragraph(edit, block))?;
        }
    }
    if is_open {
        edit.out.close();
    }
    Ok(())
}

/// Makes paragraphs of `items`, and reports the loss at `node`.
fn dissolve<'a>(
    edit: &mut Edit<'a, '_>,
    node: Node<'a>,
    items: doc_model::Children<'a>,
    list: List,
) -> Result<()> {
    edit.lose(
        if edit.holds.has(Feature::Lists) { &losses::LIST_START } else { &losses::LIST },
        node,
    );
    for (index, item) in items.enumerate() {
        edit.out.at(item.place());
        let label = item_label(list, list.start.saturating_add(index as u32))
            + check_box(item).unwrap_or("");
        let mut blocks = item.children();
        labelled_line(edit, &mut blocks, &label, Some(Kind::Paragraph))?;
        blocks.try_for_each(|block| as_paragraph(edit, block))?;
    }
    Ok(())
}

/// Adds `label` and, if the next block is a line of text, that line. Says whether it was.
fn labelled_line<'a>(
    edit: &mut Edit<'a, '_>,
    blocks: &mut doc_model::Children<'a>,
    label: &str,
    kind: Option<Kind<'a>>,
) -> Result<bool> {
    let line = blocks.peek().filter(|block| matches!(block.tag(), Tag::Plain | Tag::Paragraph));
    edit.out.open(kind.or(line.map(Node::kind)).unwrap_or(Kind::Plain));
    edit.generate(if line.is_some() { label } else { label.trim_end() });
    if let Some(line) = line.and_then(|_| blocks.next()) {
        edit.children(line)?;
    }
    edit.out.close();
    Ok(line.is_some())
}
