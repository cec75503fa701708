//! Turns a code block into a paragraph for each line. A link over several lines is split with them.

use doc_model::{Kind, LookId, Node, Tag};

use super::runs::Marks;
use super::styles::Role;
use super::{Dresser, Setting};
use crate::lower::has_markup;

const TAB_COLUMNS: usize = 8;

/// Where the walk through a code block with markup stands.
struct Cursor<'a> {
    setting: Setting,
    lines_left: usize,
    column: usize,
    links: Vec<Node<'a>>,
}

impl<'a> Dresser<'a, '_> {
    pub(super) fn code(&mut self, node: Node<'a>, setting: Setting) {
        let text = node.code_text();
        let lines_left = text.matches('\n').count();
        let mut cursor = Cursor { setting, lines_left, column: 0, links: Vec::new() };
        if has_markup(node) {
            self.open_code_line(&mut cursor);
            self.code_runs(node, Marks::default(), &mut cursor);
            self.out.close();
            return;
        }
        for line in doc_text::split_lines(&doc_text::expand_tabs(&text, TAB_COLUMNS)) {
            self.open_code_line(&mut cursor);
            self.out.text(line.trim_end());
            self.out.close();
        }
    }

    fn open_code_line(&mut self, cursor: &mut Cursor<'a>) {
        let setting = Setting { ends_list: cursor.lines_left == 0, align: None, ..cursor.setting };
        self.open_line(Kind::Paragraph, LookId::NONE, Some(Role::CodeLine), setting);
        for &link in cursor.links.iter() {
            self.out.open_like(link);
        }
        cursor.lines_left = cursor.lines_left.saturating_sub(1);
        cursor.column = 0;
    }

    fn code_runs(&mut self, parent: Node<'a>, marks: Marks, cursor: &mut Cursor<'a>) {
        for node in parent.children() {
            match node.kind() {
                Kind::Text(text) => self.code_run(text, marks, cursor),
                Kind::LineBreak | Kind::SoftBreak => self.code_run("\n", marks, cursor),
                Kind::Tab(_) => self.code_run("\t", marks, cursor),
                Kind::Mark(mark) => self.code_runs(node, marks.with(mark), cursor),
                Kind::Link(_) => {
                    self.out.open_like(node);
                    cursor.links.push(node);
                    self.code_runs(node, marks.linked(), cursor);
                    cursor.links.pop();
                    self.out.close();
                }
                kind => {
                    if matches!(node.tag(), Tag::Anchor | Tag::Image) {
                        self.out.add(kind);
                    }
                    self.code_runs(node, marks, cursor);
                }
            }
        }
    }

    fn code_run(&mut self, text: &str, marks: Marks, cursor: &mut Cursor<'a>) {
        let look = self.run_look(LookId::NONE, marks);
        for piece in text.split_inclusive(['\n', '\t']) {
            let words = piece.trim_end_matches(['\n', '\t']);
            self.out.run(words, look);
            cursor.column += doc_text::width(words);
            if piece.ends_with('\t') {
                let spaces = TAB_COLUMNS - cursor.column % TAB_COLUMNS;
                self.out.run(&" ".repeat(spaces), look);
                cursor.column += spaces;
            } else if piece.ends_with('\n') {
                for _ in 0..=cursor.links.len() {
                    self.out.close();
                }
                self.open_code_line(cursor);
            }
        }
    }
}
