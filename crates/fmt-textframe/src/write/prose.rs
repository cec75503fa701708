//! Writes the blocks that hold inlines: paragraphs, headings and items.
//!
//! A first word that looks like a marker, and the last word of a paragraph that looks like a
//! heading, are put in bars.

use doc_model::Node;
use doc_text::Fill;

use super::atoms::AtomKind;
use super::{INDENT, NOTHING, Page, losses};
use crate::syntax::{self, STOP};

impl Page<'_, '_> {
    pub(super) fn paragraph(&mut self, node: Node<'_>) {
        if !self.compose(node, false) {
            return;
        }
        if self.would_be_heading() {
            self.unlike_a_heading(node);
        }
        self.start_block();
        let is_quoted = self.is_quoted();
        let prefix = if is_quoted { self.prefixes.rest() } else { "        " };
        fill(self.width, prefix, prefix).push(&mut self.out, &self.line.text);
    }

    fn would_be_heading(&self) -> bool {
        let text = &self.line.text;
        !self.is_quoted()
            && syntax::is_heading_by_itself(text)
            && !text.contains('\n')
            && (2 * STOP + doc_text::width(text) <= self.width
                || !text.contains(' ')
                || text.ends_with('-'))
    }

    /// Gives the line a last bar, or failing that a second line.
    fn unlike_a_heading(&mut self, node: Node<'_>) {
        if self.atoms.list.last().is_some_and(|atom| atom.kind == AtomKind::Text) {
            let guards = [self.atoms.buffer.len() - 1, 0];
            let count = 1 + usize::from(self.line.text.starts_with('|') && self.starts_with_text());
            self.write_line(node, &guards[..count]);
        }
        let text = &mut self.line.text;
        if syntax::is_heading_by_itself(text) {
            match text.rfind(' ') {
                Some(space) => text.replace_range(space..=space, "\n"),
                None => text.extend([" |", NOTHING, "|"]),
            }
        }
    }

    pub(super) fn heading(&mut self, node: Node<'_>, mut level: u8) {
        if !self.compose(node, true) {
            return;
        }
        if self.is_quoted() && level < 2 {
            self.cx.lose(&losses::HEADING, node.place());
            level = 2;
        }
        let prefix = match self.is_quoted() {
            true => self.prefixes.rest().to_owned() + &INDENT.repeat(usize::from(level) - 2),
            false => INDENT.repeat(usize::from(level.max(1)) - 1),
        };
        let is_set_off = !self.is_at_start;
        self.start_block();
        if is_set_off {
            self.blank_line();
        }
        let start = self.out.len();
        let text = &self.line.text;
        fill(self.width, &prefix, &prefix).push(&mut self.out, text);

        let lines = || self.out[start..].lines();
        let is_one_line = lines().nth(1).is_none();
        let is_hinted = match is_set_off {
            true => is_one_line || !syntax::ends_in_stop(text),
            false => is_one_line && !self.is_quoted() && syntax::is_heading_by_itself(text),
        };
        // Flush left, a block of links only defines them.
        if !is_hinted || prefix.is_empty() && text.starts_with('<') && text.ends_with('>') {
            let width = lines().map(doc_text::width).max().unwrap_or(0) - prefix.len();
            self.out.extend([&prefix, &*"-".repeat(width.clamp(2, syntax::WIDTH)), "\n"]);
        }
    }

    /// `first` is all that comes before the item's text.
    pub(super) fn item(&mut self, line: Option<Node<'_>>, first: &str) {
        self.line.text.clear();
        if let Some(line) = line {
            self.fill_atoms(line);
            self.write_line(line, &[]);
        }
        if self.line.text.is_empty() {
            // A marker alone would be text.
            self.line.text.push('\u{a0}');
        }
        self.start_block();
        let rest = format!("{:1$}", self.prefixes.rest(), first.chars().count());
        fill(self.width, first, &rest).push(&mut self.out, &self.line.text);
    }

    /// Writes the inlines of a paragraph or heading to the line, and tells whether there are any.
    fn compose(&mut self, node: Node<'_>, is_heading: bool) -> bool {
        self.fill_atoms(node);
        self.write_line(node, &[]);
        if self.starts_with_text() && starts_other_block(&self.line.text, is_heading) {
            self.write_line(node, &[0]);
        }
        !self.line.text.is_empty()
    }

    fn fill_atoms(&mut self, node: Node<'_>) {
        self.atoms.fill(node, &self.anchors, &self.links, self.cx);
        self.anchors.clear();
    }

    fn starts_with_text(&self) -> bool {
        self.atoms.list.first().is_some_and(|atom| atom.kind == AtomKind::Text)
    }

    fn write_line(&mut self, node: Node<'_>, guards: &[usize]) {
        let lost = self.line.write(&mut self.atoms, guards, &self.links.shared);
        if lost > 0 {
            self.cx.lose_many(&losses::SPAN, node.place(), lost);
        }
    }
}

/// A line of nothing but hyphens would rule off a heading.
fn fill<'p>(width: usize, first: &'p str, rest: &'p str) -> Fill<'p> {
    Fill::new(width, first, rest).guarded(|text| !syntax::is_rule(text))
}

/// Whether a block that starts with `text` could be read as an item, code, a comment or a fenced
/// heading.
fn starts_other_block(text: &str, is_heading: bool) -> bool {
    let is_fenced = |fence: char| text.starts_with(fence) && text.ends_with(fence);
    syntax::item_marker(text).is_some()
        || syntax::CODE_FENCES.iter().any(|(opener, _)| text.starts_with(opener))
        || is_fenced('=')
        || is_fenced('-')
        || is_heading && (text.starts_with('-') || text.starts_with("/*"))
}
