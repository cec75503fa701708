//! Tells the tables that only place their content from those that hold data.

use doc_model::{Kind, Node, Tag};

/// A cell with more text than this holds a passage, and not a value.
pub const PASSAGE_BYTES: usize = 400;

/// Whether a table is a box, a stack of boxes, or the frame of a whole page.
pub fn is_layout(table: Node<'_>) -> bool {
    table.children().all(|row| row.tag() == Tag::Row && row.children().nth(1).is_none())
        || is_page_frame(table)
}

/// Old web pages set a menu beside their text with a table without lines. It is then most of the
/// document, and one cell has most of its words, with a heading or a further table.
fn is_page_frame(table: Node<'_>) -> bool {
    let is_main = |cell: Node<'_>| {
        cell.children().any(|block| matches!(block.tag(), Tag::Heading | Tag::Table))
            && text_bytes(cell) > (text_bytes(table) / 2).max(PASSAGE_BYTES)
    };
    let largest_cell =
        || table.children().flat_map(Node::children).max_by_key(|&it| text_bytes(it));
    matches!(table.kind(), Kind::Table(table) if table.borderless)
        && table.extent().len() > table.document().root().extent().len() / 2
        && table.children().all(|row| row.tag() == Tag::Row)
        && largest_cell().is_some_and(is_main)
}

pub fn text_bytes(node: Node<'_>) -> usize {
    node.descendants().map(|inner| inner.text_bytes().len()).sum()
}
