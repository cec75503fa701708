//! Writes lists and definitions.

use doc_layout::numbering;
use doc_model::{Kind, List, Node, Numbering, Result, Tag};

use crate::body::{Around, Body};
use crate::syntax::string;

/// About how much of the line a level of a list takes.
const INDENT: doc_model::Length = doc_model::Length::points(18);

impl<'a> Body<'a, '_> {
    pub fn list(
        &mut self,
        node: Node<'a>,
        list: List,
        previous: Option<Node<'a>>,
        around: Around,
    ) -> Result<()> {
        let around = Around { room: around.room - INDENT, ..around };
        let is_tight = node
            .children()
            .flat_map(Node::children)
            .all(|block| matches!(block.tag(), Tag::Plain | Tag::List));
        let follows = |tag: Tag| previous.is_some_and(|block| block.tag() == tag);
        // A sublist right under its item's words keeps the list tight.
        if follows(Tag::Plain) && !self.out.indent.is_empty() {
            self.out.new_line();
        } else {
            self.start_block();
        }
        let is_usual =
            list.numbering.is_none_or(|style| style == Numbering::Decimal && list.start == 1);
        // Markers would join it to the list before.
        if !is_usual || follows(Tag::List) {
            return self.list_as_call(node, list, is_tight, around);
        }
        for (position, item) in node.children().enumerate() {
            if position > 0 {
                self.next_item(is_tight);
            }
            self.out.code(&[if list.numbering.is_some() { "+ " } else { "- " }]);
            self.check_box(item);
            self.indented(item.children(), around)?;
        }
        Ok(())
    }

    fn next_item(&mut self, is_tight: bool) {
        self.out.new_line();
        if !is_tight {
            self.out.new_line();
        }
    }

    fn check_box(&mut self, item: Node<'a>) {
        if let Kind::Item(doc_model::Item { checked: Some(is_done), .. }) = item.kind() {
            // Typst has this font built in, but does not fall back on it for these signs.
            self.out.code(&[
                "#text(font: \"DejaVu Sans Mono\")[",
                if is_done { "☒" } else { "☐" },
                "] ",
            ]);
        }
    }

    /// Writes the blocks of an item, whose marker has been written.
    fn indented(&mut self, blocks: impl Iterator<Item = Node<'a>>, around: Around) -> Result<()> {
        self.out.indent.push_str("  ");
        let mut blocks = blocks.peekable();
        // The items of a list must be indented alike, so its first cannot follow other words.
        if blocks.peek().is_some_and(|first| !matches!(first.tag(), Tag::Plain | Tag::Paragraph)) {
            self.out.new_line();
        }
        self.out.mark_start();
        self.block_list(blocks, around.in_block())?;
        self.out.indent.truncate(self.out.indent.len() - 2);
        Ok(())
    }

    fn list_as_call(
        &mut self,
        node: Node<'a>,
        list: List,
        is_tight: bool,
        around: Around,
    ) -> Result<()> {
        let start = match list.numbering {
            Some(style) => format!(
                "#enum(numbering: {}, start: {}, ",
                string(&format!("{}.", numbering::symbol(style))),
                list.start
            ),
            None => "#list(".to_owned(),
        };
        self.out.code(&[&start, "tight: ", &is_tight.to_string(), ","]);
        for item in node.children() {
            self.out.new_line();
            self.out.code(&["  "]);
            if matches!(item.kind(), Kind::Item(item) if item.checked.is_some()) {
                self.out.code(&["["]);
                self.check_box(item);
                self.out.code(&["] + "]);
            }
            self.content(item.children(), around)?;
            self.out.code(&[","]);
        }
        self.out.new_line();
        self.out.code(&[")"]);
        Ok(())
    }

    pub fn definitions(&mut self, node: Node<'a>, around: Around) -> Result<()> {
        let around = Around { room: around.room - INDENT, ..around };
        let parts: Vec<Node<'a>> = node.children().collect();
        self.start_block();
        for (position, entry) in parts.chunk_by(|_, next| next.tag() != Tag::Term).enumerate() {
            if position > 0 {
                self.next_item(false);
            }
            let term = Some(entry[0]).filter(|first| first.tag() == Tag::Term);
            self.out.code(&["/ "]);
            if let Some(term) = term {
                let width = self.out.width.take();
                self.out.is_in_term = true;
                // In brackets, neither a colon in a label nor a line end can end the term.
                let is_plain = term
                    .descendants()
                    .all(|inner| matches!(inner.tag(), Tag::Text | Tag::Mark | Tag::SoftBreak));
                self.out.code(&[if is_plain { "" } else { "#[" }]);
                self.inlines(term, around.in_block())?;
                self.out.code(&[if is_plain { "" } else { "]" }]);
                self.out.is_in_term = false;
                self.out.width = width;
            }
            self.out.code(&[": "]);
            self.indented(
                entry[usize::from(term.is_some())..].iter().flat_map(|part| part.children()),
                around,
            )?;
        }
        Ok(())
    }
}
