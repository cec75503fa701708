//! Writes the pages of a document that has frames. Each page with one is as tall as its paper, so
//! that the frame can stand at its height.

use std::fmt::Write;

use doc_model::{Length, Node, Tag};

use crate::body::Body;

fn top_of(node: &Node<'_>) -> Option<Length> {
    node.look().block.top
}

impl<'a> Body<'a, '_> {
    pub fn top_blocks(&mut self) {
        let document = self.document;
        if document.look_ids().all(|id| document.look(id).block.top.is_none()) {
            self.blocks(document.root());
            return;
        }
        let blocks: Vec<Node<'a>> = document.blocks().collect();
        let is_apart = |node: &Node<'_>| matches!(node.tag(), Tag::PageBreak | Tag::Running);
        let same_page = |a: &Node<'_>, b: &Node<'_>| {
            !is_apart(a) && !is_apart(b) && b.look().block.page_break_before != Some(true)
        };
        for page in blocks.chunk_by(same_page) {
            if page.iter().any(|block| top_of(block).is_some()) {
                self.sheet(page);
            } else {
                self.some_blocks(page);
            }
        }
    }

    fn sheet(&mut self, blocks: &[Node<'a>]) {
        let page = self.document.page().copied().unwrap_or_default();
        _ = writeln!(
            self.out,
            "<div class=\"sheet\" style=\"position:relative;box-sizing:border-box;min-height:{};padding:{} 0 {}\">",
            page.height, page.margins.top, page.margins.bottom
        );
        for frame in blocks.chunk_by(|a, b| top_of(a) == top_of(b)) {
            let Some(top) = top_of(&frame[0]) else {
                self.some_blocks(frame);
                continue;
            };
            self.out
                .push_str("<div class=\"placed\" style=\"position:absolute;left:0;right:0;top:");
            // The text may make a web page longer than the paper, and the foot must stay below it.
            _ = match top >= page.height - page.margins.bottom {
                true => writeln!(self.out, "calc(100% - {})\">", page.height - top),
                false => writeln!(self.out, "{top}\">"),
            };
            self.some_blocks(frame);
            self.out.push_str("</div>\n");
        }
        self.out.push_str("</div>\n");
    }

    fn some_blocks(&mut self, blocks: &[Node<'a>]) {
        for &block in blocks {
            if self.cx.allows_output(self.out.len(), block.place()) {
                self.block(block);
            }
        }
    }
}
