//! Renders the inlines of one block into a string, in which a space may become a line end and
//! [`GLUE`] may not.

use std::fmt::Write;

use doc_model::{Kind, Mark, Node, Tag, Target};
use doc_text::GLUE;

use super::emphasis::{Span, Spans};
use super::{Page, escape};
use crate::flavor::{Flavor, keep_punctuation};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Paragraph,
    /// On one line, without its anchors.
    Heading,
    /// The blocks of a cell, on one line.
    Cell,
    BoldCell,
    /// Inside an HTML block, where Markdown is not read.
    Html,
}

#[derive(Debug, Default)]
pub struct Line {
    pub text: String,
    pub mode: Mode,
    flavor: Flavor,
    pub is_in_link: bool,
    /// A tilde has been left unescaped, so no other may be.
    pub has_tilde: bool,
    spans: Spans,
    is_in_code: bool,
    /// Code that is not written yet, because two spans in a row would read as one with backticks in it.
    code: String,
}

impl Line {
    /// Takes back a rendered string, to use its memory again.
    pub fn recycle(&mut self, mut text: String) {
        text.clear();
        self.text = text;
    }

    /// The text so far, with any waiting code written.
    pub fn settled(&mut self) -> &mut String {
        if !self.code.is_empty() {
            escape::push_code(&mut self.text, &self.code);
            self.code.clear();
        }
        &mut self.text
    }

    pub fn push_text(&mut self, text: &str) {
        if self.mode == Mode::Html {
            escape::HTML.push(&mut self.text, text);
        } else if self.is_in_code {
            escape::CONTROLS.push(&mut self.code, text);
        } else {
            let start = self.settled().len();
            escape::push_text(self, text);
            if self.flavor == Flavor::Doxia {
                keep_punctuation(&mut self.text, start);
            }
        }
    }

    /// Whether text would be written as Markdown, and not as code or HTML.
    pub fn is_prose(&self) -> bool {
        !self.is_in_code && self.mode != Mode::Html
    }

    fn is_at_line_start(&mut self) -> bool {
        self.settled().trim_end_matches(' ').bytes().next_back().is_none_or(|last| last == b'\n')
    }
}

impl<'a> Page<'a, '_> {
    pub(super) fn render(&mut self, parent: Node<'a>, mode: Mode) -> String {
        self.render_with(mode, |page| match mode {
            Mode::BoldCell => page.span(Span::Strong, |page| page.cell_blocks(parent)),
            Mode::Cell => page.cell_blocks(parent),
            _ => page.inlines(parent),
        })
    }

    /// A heading's words as a link.
    pub(super) fn render_entry(&mut self, heading: Node<'a>, target: Option<Target<'a>>) -> String {
        let text = heading.plain_text();
        let write = |page: &mut Self| page.line.push_text(text.trim());
        self.render_with(Mode::Paragraph, |page| match target {
            Some(target) => page.link_to(doc_model::Link::new(target), write),
            None => write(page),
        })
    }

    fn render_with(&mut self, mode: Mode, write: impl FnOnce(&mut Self)) -> String {
        (self.line.mode, self.line.flavor, self.line.has_tilde) = (mode, self.flavor, false);
        write(self);
        let text = std::mem::take(self.line.settled());
        let mut text = self.line.spans.resolve(text);
        text.truncate(text.trim_end_matches([' ', '\n', GLUE]).len());
        if mode == Mode::Paragraph { escape::guard_line_starts(text) } else { text }
    }

    fn cell_blocks(&mut self, cell: Node<'a>) {
        let mut has_line = false;
        for block in cell.children() {
            if !super::block::is_line(block) {
                self.inline(block);
                continue;
            }
            if std::mem::replace(&mut has_line, true) {
                self.line.settled().push_str("<br>");
            }
            self.inlines(block);
        }
    }

    pub(super) fn inlines(&mut self, parent: Node<'a>) {
        for node in parent.children() {
            match node.text() {
                Some(text) => self.line.push_text(text),
                None => self.inline(node),
            }
        }
    }

    fn inline(&mut self, node: Node<'a>) {
        let has_lines = matches!(self.line.mode, Mode::Paragraph | Mode::Html);
        match node.kind() {
            Kind::SoftBreak if self.keeps_soft_breaks && has_lines && !self.line.is_in_code => {
                if !self.line.is_at_line_start() {
                    self.line.text.push('\n');
                }
            }
            Kind::SoftBreak | Kind::Tab(_) => self.line.push_text(" "),
            // Two spaces, since MkDocs does not know the backslash. They need text before them.
            Kind::LineBreak
                if self.line.mode == Mode::Paragraph && !self.line.is_at_line_start() =>
            {
                self.line.text.truncate(self.line.text.trim_end_matches(' ').len());
                self.line.text.extend([GLUE, GLUE, '\n']);
            }
            Kind::LineBreak => self.line.settled().push_str("<br>"),
            Kind::Mark(mark) => self.mark(node, mark),
            Kind::Link(link) => self.link(node, link),
            Kind::Image(image) => self.image(node, image),
            Kind::Note => {
                self.notes.push(node);
                _ = write!(self.line.settled(), "[^{}]", self.notes.len());
            }
            Kind::Anchor(name) => {
                if !name.is_empty() && self.anchors_written.insert(name) {
                    // One `a` cannot hold another.
                    let element = if self.line.is_in_link { "span" } else { "a" };
                    escape::push_named(self.line.settled(), element, name, "\u{1}");
                }
                self.inlines(node);
            }
            Kind::Comment(text) => self.markup(
                &format!("<!--{}-->", doc_text::html_comment(&text.replace('\n', " "))),
                true,
            ),
            Kind::Raw(raw) => self.markup(raw.text, false),
            Kind::Template(text) if self.line.is_in_code && self.line.mode != Mode::Html => {
                self.line.code.push_str(text)
            }
            Kind::Template(text) => self.line.settled().push_str(&text.replace(' ', "\u{1}")),
            _ => self.inlines(node),
        }
    }

    /// Adds HTML, which at the start of a line could start an HTML block.
    fn markup(&mut self, html: &str, is_comment: bool) {
        let has_lines = matches!(self.line.mode, Mode::Paragraph | Mode::Html);
        let is_at_start = self.line.mode == Mode::Paragraph && self.line.is_at_line_start();
        let is_first = self.line.text.is_empty();
        if is_at_start && !is_first && (is_comment || !escape::is_phrasing_tag(html)) {
            self.line.text.extend([GLUE; 4]);
        }
        let kept = |c: char| match c {
            '\n' if !has_lines => GLUE,
            ' ' => GLUE,
            _ => c,
        };
        self.line
            .text
            .extend(html.chars().filter(|&c| c >= ' ' || c == '\n' || c == '\t').map(kept));
        // The block that a comment starts ends with its line.
        if is_at_start && is_first && is_comment {
            self.line.text.push('\n');
        }
    }

    fn mark(&mut self, node: Node<'a>, mark: Mark) {
        let (span, element) = match mark {
            Mark::Emphasis | Mark::Italic => (Some(Span::Emphasis), "em"),
            Mark::Strong | Mark::Bold => (Some(Span::Strong), "strong"),
            Mark::Strike | Mark::Deleted => (Some(Span::Deleted), "del"),
            Mark::Underline => (None, "ins"),
            Mark::Superscript => (None, "sup"),
            Mark::Subscript => (None, "sub"),
            Mark::Code => (None, "code"),
            _ => return self.inlines(node),
        };
        match span {
            _ if node.is_empty() => {}
            Some(span) if self.line.mode != Mode::Html => {
                // A lone tilde inside would pair with those that strike the text.
                self.line.has_tilde |= span == Span::Deleted;
                self.span(span, |page| page.inlines(node))
            }
            None if mark == Mark::Code
                && self.line.mode != Mode::Html
                && !self.breaks_cell(node) =>
            {
                let outer = std::mem::replace(&mut self.line.is_in_code, true);
                self.inlines(node);
                self.line.is_in_code = outer;
            }
            _ => {
                self.line.settled().extend(["<", element, ">"]);
                self.inlines(node);
                self.line.settled().extend(["</", element, ">"]);
            }
        }
    }

    /// Renderers disagree on a backslash before a bar in a code span in a table.
    fn breaks_cell(&self, code: Node<'a>) -> bool {
        matches!(self.line.mode, Mode::Cell | Mode::BoldCell)
            && code.descendants().any(|inner| {
                inner.tag() == Tag::Text && inner.text().is_some_and(|text| text.contains("\\|"))
            })
    }

    fn span(&mut self, span: Span, write: impl FnOnce(&mut Self)) {
        self.line.settled();
        let index = self.line.spans.open(&mut self.line.text, span);
        write(self);
        self.line.settled();
        self.line.spans.close(&mut self.line.text, index);
    }
}
