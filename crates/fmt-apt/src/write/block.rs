//! Writes blocks. Indentation says what belongs to a list, and `[]` is written only where it must be.

use std::borrow::Cow;

use doc_maven::macros::Call;
use doc_maven::velocity::{self, Role};
use doc_model::{Heading, Kind, Node, Result, Tag};
use doc_text::Fill;

use super::inline::{BOLD, Setting};
use super::{Printer, losses};
use crate::syntax::Dialect;

/// The indent of a paragraph outside lists.
pub const INDENT: usize = 2;
/// After a longer term, the definition starts on the next line.
const LONGEST_TERM: usize = 40;
const RULE_WIDTH: usize = 40;

impl<'a> Printer<'a, '_> {
    pub(super) fn block(&mut self, node: Node<'a>) -> Result<()> {
        match node.kind() {
            Kind::Paragraph | Kind::Plain | Kind::Term | Kind::Caption | Kind::Citation => {
                self.paragraph(node, None);
            }
            Kind::Heading(heading) => self.heading(node, heading),
            Kind::CodeBlock(block) => self.verbatim(node, block),
            Kind::List(list) => self.list(node, list)?,
            Kind::Definitions => self.definitions(node)?,
            Kind::Table(table) => self.table(node, table)?,
            Kind::Figure => self.figure(node)?,
            Kind::Rule => self.display(&"=".repeat(RULE_WIDTH)),
            Kind::PageBreak => self.display("\x0c"),
            Kind::Contents(contents) => {
                self.display(&format!("%{{{}}}", Call::of_contents(contents).text()))
            }
            Kind::Foreign(_) if self.is_macro(node) => {
                self.start_block(0);
                self.add_aside(node);
            }
            Kind::Comment(_) | Kind::Template(_) => self.deferred.push(node),
            Kind::Anchor(name) => {
                self.await_words(name, node);
                self.blocks(node)?;
            }
            _ => self.blocks(node)?,
        }
        Ok(())
    }

    pub(super) fn blocks(&mut self, node: Node<'a>) -> Result<()> {
        node.children().try_for_each(|child| self.block(child))
    }

    pub(super) fn is_macro(&self, node: Node<'_>) -> bool {
        self.dialect == Dialect::Apt
            && matches!(node.kind(), Kind::Foreign(foreign) if foreign.format == doc_maven::macros::FORMAT)
    }

    fn is_in_list(&self) -> bool {
        self.indent > INDENT
    }

    /// Writes all that must precede a block at `indent`, up to the blank line.
    pub(super) fn start_block(&mut self, indent: usize) {
        self.add_marker();
        if self.is_in_list() && self.dialect == Dialect::Apt {
            self.hold_comments();
        }
        self.add_deferred();
        self.end_lists(indent);
        self.blank_line();
    }

    /// In Doxia a comment ends all lists, so it waits for their end.
    fn hold_comments(&mut self) {
        self.held_comments.extend(self.deferred.extract_if(.., |node| node.tag() == Tag::Comment));
    }

    /// Writes the start of an item that has no text of its own.
    pub(super) fn add_marker(&mut self) {
        if let Some(marker) = self.marker.take() {
            self.out.extend([marker.trim_end(), "\n"]);
        }
    }

    fn end_lists(&mut self, indent: usize) {
        if let Some(list) = self.ended_list.take().filter(|&list| indent == 0 || indent >= list) {
            self.blank_line();
            self.out.extend(std::iter::repeat_n(" ", list).chain(["[]\n"]));
        }
    }

    fn blank_line(&mut self) {
        if !self.out.is_empty() {
            self.out.push('\n');
        }
    }

    pub(super) fn add_deferred(&mut self) {
        let held =
            if self.is_in_list() { Vec::new() } else { std::mem::take(&mut self.held_comments) };
        for node in held.into_iter().chain(std::mem::take(&mut self.deferred)) {
            let ends_branch =
                |text| velocity::pieces(text).next().is_some_and(|piece| piece.role == Role::Close);
            // A list must end whichever branch was taken.
            if !matches!(node.kind(), Kind::Template(text) if ends_branch(text)) {
                self.end_lists(0);
            }
            self.blank_line();
            self.add_aside(node);
        }
    }

    fn add_aside(&mut self, node: Node<'a>) {
        match node.kind() {
            Kind::Comment(text) => {
                for line in text.split(['\n', '\r']) {
                    let line = self.live(line.trim_ascii_end());
                    self.out.extend(["~~", line.trim_ascii_end(), "\n"]);
                }
            }
            Kind::Template(text) => {
                let text = self.live(text.trim_end_matches('\n'));
                self.out.extend([&text, "\n"]);
            }
            Kind::Foreign(foreign) => {
                let call = macro_text(&String::from_utf8_lossy(foreign.data));
                let call = self.live(&call);
                self.out.extend(["%{", &call, "}\n"]);
            }
            Kind::Image(image) => {
                let name = self.figure_name(node, image).unwrap_or_default();
                self.out.extend([name.trim_end(), "\n"]);
            }
            _ => {}
        }
    }

    fn display(&mut self, line: &str) {
        self.start_block(0);
        self.out.extend([line, "\n"]);
    }

    pub(super) fn fill(&mut self, first: &str, indent: usize, text: &str) {
        Fill::new(self.columns(), first, &spaces(indent)).push(&mut self.out, text);
    }

    pub(super) fn paragraph(&mut self, node: Node<'a>, font: Option<usize>) {
        let earlier = self.deferred.len();
        let mut text = self.line_of(node, Setting::Block, font);
        let later = self.deferred.split_off(earlier);
        // In APT, only a paragraph of its own under the marker is a paragraph.
        let stays_apart = self.is_own && node.tag() == Tag::Paragraph;
        if !text.is_empty() {
            if let Some(mut marker) = self.marker.take_if(|_| !stays_apart) {
                if marker.trim_start().len() > LONGEST_TERM {
                    self.out.extend([marker.trim_end(), "\n"]);
                    marker = " ".repeat(self.indent);
                }
                self.fill(&marker, self.indent, &text);
            } else {
                if text.starts_with(['*', '[']) || text.starts_with("---") {
                    text.insert(0, '\\');
                }
                self.start_block(self.indent);
                self.fill(&spaces(self.indent), self.indent, &text);
            }
        }
        self.deferred.extend(later);
        self.line.reuse(text);
    }

    fn heading(&mut self, node: Node<'a>, heading: Heading<'a>) {
        if self.is_in_list() || !has_text(node) {
            self.lose(&losses::HEADING, node.place());
            self.await_words(heading.id, node);
            self.paragraph(node, Some(BOLD));
            return;
        }
        self.sections.retain(|&open| open < heading.level);
        self.sections.push(heading.level);
        let stars = self.sections.len().min(self.dialect.section_levels().into()) - 1;
        if stars + 1 != heading.level.into() {
            self.lose(&losses::HEADING_LEVEL, node.place());
        }
        if self.deferred.is_empty() && self.held_comments.is_empty() {
            self.ended_list = None;
        }
        self.start_block(0);
        let mut text = self.heading_line(node, heading.id);
        let starts_other_block =
            ["*", "[", "---", "+--", "==="].iter().any(|mark| text.starts_with(mark));
        if stars == 0 && starts_other_block {
            text.insert(0, '\\');
        } else if stars == 0 && text.starts_with("%{") {
            text.replace_range(..1, "\\u0025");
        }
        let prefix = if stars == 0 { String::new() } else { "*".repeat(stars) + " " };
        Fill::new(usize::MAX, &prefix, &" ".repeat(prefix.len())).push(&mut self.out, &text);
        if self.dialect == Dialect::Ptf && stars == 0 {
            let width = doc_text::width(&text).clamp(3, super::COLUMNS);
            self.out.extend(std::iter::repeat_n("~", width).chain(["\n"]));
        }
        self.line.reuse(text);
    }
}

fn spaces(count: usize) -> Cow<'static, str> {
    "                ".get(..count).map_or_else(|| " ".repeat(count).into(), Cow::Borrowed)
}

fn has_text(node: Node<'_>) -> bool {
    node.descendants().any(|part| match part.kind() {
        Kind::Text(text) | Kind::Template(text) => text.contains(|c| c > ' '),
        _ => false,
    })
}

/// A macro's text without what Doxia refuses: a parameter with no value, a line end.
fn macro_text(text: &str) -> String {
    let mut call = Call::parse(text);
    let count = call.parameters.len();
    call.parameters.retain(|(_, value)| !value.is_empty());
    let text = if call.parameters.len() == count { text.to_owned() } else { call.text() };
    text.replace(['\n', '\r'], " ")
}
