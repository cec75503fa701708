//! Turns the runs of a code block into plain lines.

use doc_model::{Kind, Node, Tag};

use super::Stripper;
use crate::lower::losses;
use crate::recover::survey::Face;

/// Tabs in proportional type stand for an indent, not for eight columns.
const TAB_COLUMNS: usize = 4;

impl<'a> Stripper<'a, '_> {
    pub(super) fn code_block(&mut self, node: Node<'a>) {
        for inner in
            node.descendants().filter(|inner| matches!(inner.tag(), Tag::Anchor | Tag::Comment))
        {
            self.out.add(inner.kind());
        }
        let mut text = String::with_capacity(256);
        self.push_code(&mut text, node, self.survey.face(node, self.survey.base));
        if !text.is_ascii() {
            text = text.replace('\u{a0}', " ");
        }
        let text = doc_text::expand_tabs(&text, TAB_COLUMNS);
        let lines = || {
            doc_text::split_lines(text.trim_end())
                .map(str::trim_end)
                .skip_while(|line| line.is_empty())
        };
        let indents = lines()
            .filter(|line| !line.is_empty())
            .map(|line| line.len() - line.trim_start_matches(' ').len());
        let Some(indent) = indents.min() else { return };
        // The indent of a block that the source states is part of its text.
        let indent = if node.is_recovered() { indent } else { 0 };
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

    /// Appends the text that shows in `parent`.
    fn push_code(&mut self, code: &mut String, parent: Node<'a>, around: Face) {
        for node in parent.children() {
            let face = self.survey.face(node, around);
            let has = |bit: u8| face.bits() & bit != 0;
            match node.kind() {
                Kind::Text(text) | Kind::Template(text) => {
                    if has(Face::HIDDEN | Face::STRIKE) && !text.trim().is_empty() {
                        let loss =
                            if has(Face::HIDDEN) { &losses::HIDDEN } else { &losses::STRIKE };
                        self.cx.lose(loss, node.place());
                    }
                    code.push_str(if has(Face::HIDDEN) { "" } else { text });
                }
                Kind::Tab(_) => code.push('\t'),
                Kind::LineBreak | Kind::SoftBreak => code.push('\n'),
                Kind::Image(_) => self.cx.lose(&losses::CODE_PICTURE, node.place()),
                Kind::Link(_) => {
                    self.cx.lose(&losses::CODE_LINK, node.place());
                    self.push_code(code, node, face);
                }
                _ => self.push_code(code, node, face),
            }
        }
    }
}
