//! Places the paragraphs that move the text to a height on the page.
//!
//! Such a paragraph and those after it, up to the next, are a stretch. On each page the longest
//! stretch stays ordinary text after some space, so that it can be edited and run on to further
//! pages. The others become frames. `plan` decides which, from the estimates of `height`.

mod height;
mod plan;

use doc_model::{
    Context, Document, Feature, Holds, Kind, Length, Look, Node, PageSetup, Result, Rewriter, Tag,
};

use self::plan::{Block, Fate};
use crate::lower::{is_flat, losses};

pub fn place(document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    let has_heights = document.look_ids().any(|id| document.look(id).block.top.is_some());
    if !has_heights || holds.has(Feature::Heights) || holds.is_whole_model() {
        return Ok(document);
    }
    if !holds.has(Feature::Frames) {
        for node in document.nodes().filter(|&node| top_of(node).is_some()) {
            cx.lose(&losses::HEIGHT, node.place());
        }
        return Ok(document);
    }
    let page = document.page().copied().unwrap_or_default();
    let base = document.base_look().copied().unwrap_or_default();
    let mut nodes = Vec::new();
    for block in document.blocks() {
        list_blocks(block, &mut nodes);
    }
    let mut out = Rewriter::new(&document, cx.limits());
    let same_page = |a: &Node<'_>, b: &Node<'_>| a.tag() != Tag::PageBreak && !starts_page(*b);
    for nodes in nodes.chunk_by(same_page) {
        if !nodes.iter().copied().any(has_top) {
            for &node in nodes {
                out.copy(node);
            }
            continue;
        }
        let fates = plan::for_page(&measure(nodes, &page, &base), &page);
        let is_frame = |index: usize| matches!(fates.get(index), Some(Fate::Frame { .. }));
        for (index, (&node, &fate)) in nodes.iter().zip(&fates).enumerate() {
            // A word processor puts a frame on the page of the ordinary paragraphs around it.
            if index == 0 && is_frame(0) && (is_flat(holds) || starts_page(node)) {
                add_anchor(starts_page(node), &mut out);
            }
            write(node, fate, &mut out, cx);
            let is_last = nodes.get(index + 1).is_none_or(|next| next.tag() == Tag::PageBreak);
            if is_last && is_frame(index) && is_flat(holds) {
                add_anchor(false, &mut out);
            }
        }
    }
    out.finish()
}

fn measure(nodes: &[Node<'_>], page: &PageSetup, base: &Look) -> Vec<Block> {
    // The height of the stretch so far.
    let mut filled = Length::ZERO;
    let to_block = |&node: &Node<'_>| {
        let before = space_before(node);
        let top = top_of(node).map(|top| top + before);
        if top.is_some() {
            filled = Length::ZERO;
        }
        // Measuring is slow, and it does not matter how far a stretch runs on past its page.
        let height = if filled > page.height { Length::ZERO } else { height::of(node, page, base) };
        filled = filled + height;
        Block {
            top,
            before,
            height,
            can_be_framed: node.holds_inlines() || is_recovered_list(node),
        }
    };
    nodes.iter().map(to_block).collect()
}

fn top_of(node: Node<'_>) -> Option<Length> {
    node.look().block.top
}

/// Whether a block, or one inside it, has a height. Lines of text hold none that matter.
fn has_top(block: Node<'_>) -> bool {
    top_of(block).is_some() || !block.holds_inlines() && block.children().any(has_top)
}

fn space_before(node: Node<'_>) -> Length {
    node.styled_look().block.before.unwrap_or_default()
}

fn starts_page(node: Node<'_>) -> bool {
    node.styled_look().block.page_break_before == Some(true)
}

/// Its paragraphs have their own markers and margins, so it can be taken apart.
fn is_recovered_list(node: Node<'_>) -> bool {
    matches!(node.tag(), Tag::List | Tag::Item) && node.is_recovered()
}

fn list_blocks<'a>(node: Node<'a>, blocks: &mut Vec<Node<'a>>) {
    let is_part = node.tag() == Tag::Item;
    if is_part || is_recovered_list(node) && node.descendants().any(|inner| top_of(inner).is_some())
    {
        for child in node.children() {
            list_blocks(child, blocks);
        }
    } else {
        blocks.push(node);
    }
}

fn add_anchor(starts_page: bool, out: &mut Rewriter<'_>) {
    let mut look = Look::default();
    look.text.size = Some(Length::POINT);
    look.block.page_break_before = starts_page.then_some(true);
    let look = out.look(&look);
    let paragraph = out.open(Kind::Paragraph);
    out.set_look(paragraph, look);
    out.close();
}

fn write<'a>(node: Node<'a>, fate: Fate, out: &mut Rewriter<'a>, cx: &mut Context) {
    // Within a line, only the paragraphs of a note can have one.
    let holds_no_top = node.holds_inlines() && !node.holds(Tag::Note)
        || node.descendants().all(|inner| top_of(inner).is_none());
    if fate == Fate::Flow && top_of(node).is_none() && holds_no_top {
        out.copy(node);
        return;
    }
    let mut look = *node.look();
    look.block.top = None;
    match fate {
        Fate::Flow if top_of(node).is_some() => cx.lose(&losses::HEIGHT, node.place()),
        Fate::Flow => {}
        Fate::FlowAfter(space) => look.block.before = Some(space),
        Fate::Frame { top, .. } if !node.holds_inlines() => {
            for child in node.children() {
                write(child, Fate::Frame { top, is_first: false }, out, cx);
            }
            return;
        }
        Fate::Frame { top, is_first } => {
            look.block.top = Some(top);
            look.block.before = look.block.before.filter(|_| !is_first);
            look.block.page_break_before = None;
            look.block.keep_with_next = None;
        }
    }
    if look == *node.look() && holds_no_top {
        out.copy(node);
        return;
    }
    let look = out.look(&look);
    let id = out.open_like(node);
    out.set_look(id, look);
    for child in node.children() {
        write(child, Fate::Flow, out, cx);
    }
    out.close();
}
