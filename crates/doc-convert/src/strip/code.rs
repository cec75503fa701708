//! Turns the runs of a code block into plain lines.

use doc_model::{Kind, Node, Tag};

use super::Stripper;

/// Tabs in proportional type stand for an indent, not for eight columns.
const TAB_COLUMNS: usize = 4;

impl<'a> Stripper<'a, '_> {
    pub(super) fn code_block(&mut self, node: Node<'a>) {
        for inner in
            node.descendants().filter(|inner| matches!(inner.tag(), Tag::Anchor | Tag::Comment))
        {
            self.out.add(inner.kind());
        }
        let text = node.code_text().replace('\u{a0}', " ");
        let text = doc_text::expand_tabs(&text, TAB_COLUMNS);
        let lines =
            || text.trim_end().lines().map(str::trim_end).skip_while(|line| line.is_empty());
        let indents = lines()
            .filter(|line| !line.is_empty())
            .map(|line| line.len() - line.trim_start_matches(' ').len());
        let Some(indent) = indents.min() else { return };
        self.out.open(node.kind());
        for (index, line) in lines().enumerate() {
            self.out.text(if index > 0 { "\n" } else { "" });
            self.out.text(line.get(indent..).unwrap_or(""));
        }
        self.out.close();
        for entry in node.descendants().filter(|inner| inner.tag() == Tag::IndexEntry) {
            self.out.open(Kind::Plain);
            self.out.add(entry.kind());
            self.out.close();
        }
    }
}
