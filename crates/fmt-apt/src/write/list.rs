//! Writes the three kinds of list. A list stands at the indent of the paragraphs around it.

use doc_layout::numbering;
use doc_model::{List, Node, Result, Tag};

use super::Printer;
use super::block::INDENT;
use super::inline::Setting;

impl<'a> Printer<'a, '_> {
    pub(super) fn list(&mut self, node: Node<'a>, list: List) -> Result<()> {
        for (item, number) in node.children().zip(1..) {
            self.start_item(number == 1);
            match list.numbering {
                Some(style) => {
                    let marker = format!("[[{}]] ", numbering::label(style, number));
                    self.item(&marker, marker.len(), [item])?;
                }
                None => self.item("* ", INDENT, [item])?,
            }
        }
        self.end_list(node);
        Ok(())
    }

    pub(super) fn definitions(&mut self, node: Node<'a>) -> Result<()> {
        let mut entries = node.children().peekable();
        let mut is_first = true;
        while entries.peek().is_some() {
            self.start_item(std::mem::take(&mut is_first));
            let term = entries.next_if(|entry| entry.tag() == Tag::Term);
            let term = term.map(|term| self.line_of(term, Setting::Term, None)).unwrap_or_default();
            let marker = match term.as_bytes().first() {
                None => "[ ] ".to_owned(),
                Some(b'[') => format!("[\\{term}] "),
                Some(_) => format!("[{term}] "),
            };
            let new_line = format!("\n{}", " ".repeat(self.indent + 1));
            let marker = marker.replace(doc_text::GLUE, " ").replace('\n', &new_line);
            let definitions =
                std::iter::from_fn(|| entries.next_if(|entry| entry.tag() != Tag::Term));
            self.item(&marker, INDENT, definitions)?;
        }
        self.end_list(node);
        Ok(())
    }

    fn start_item(&mut self, is_first: bool) {
        let indent = self.indent;
        if self.is_own && !is_first {
            // Comments that the author put into a list stay in it, where an item follows.
            self.deferred.splice(..0, self.held_comments.drain(..));
            self.add_deferred();
        }
        // What comes between two items is within their list.
        self.indent += usize::from(!is_first);
        self.start_block(indent);
        self.indent = indent;
    }

    /// Writes an item whose blocks are indented by `step`.
    fn item(
        &mut self,
        marker: &str,
        step: usize,
        parts: impl IntoIterator<Item = Node<'a>>,
    ) -> Result<()> {
        self.marker = Some(" ".repeat(self.indent) + marker);
        self.indent += step;
        parts.into_iter().try_for_each(|part| self.blocks(part))?;
        self.add_marker();
        self.indent -= step;
        Ok(())
    }

    fn end_list(&mut self, list: Node<'_>) {
        if !list.is_empty() {
            self.ended_list = Some(self.indent);
        }
    }
}
