//! The walk over a document's blocks, which leaves only the spelling to each format.

use doc_model::losses::BLOCK_COMMENT;
use doc_model::{Contents, Context, Kind, Node, Result};

use crate::{Inherited, State, Story};

/// A writer of blocks. `outer` is always the look of the text around a node.
pub trait BlockWriter<'a> {
    /// The state that all formats have.
    fn state(&mut self) -> &mut State;

    /// Where losses go.
    fn cx(&mut self) -> &mut Context;

    /// How many bytes count against the limit on output.
    fn output_size(&self) -> usize;

    /// Writes a paragraph or a heading.
    fn paragraph(&mut self, node: Node<'a>, outer: Inherited) -> Result<()>;

    /// Writes a field that a word processor can refresh, with the headings as its stored result.
    fn contents(&mut self, node: Node<'a>, contents: Contents);

    /// Writes a table.
    fn table(&mut self, node: Node<'a>, outer: Inherited) -> Result<()>;

    /// Writes the bookmark that `node` sets, if it sets one.
    fn bookmark(&mut self, node: Node<'_>);

    /// Adds a paragraph unless the story ends in one, as a cell, a note and a section all must.
    fn end_in_paragraph(&mut self);

    /// Writes any block.
    fn block(&mut self, node: Node<'a>, outer: Inherited) -> Result<()> {
        match node.kind() {
            Kind::Paragraph | Kind::Plain | Kind::Heading(_) => self.paragraph(node, outer)?,
            Kind::Table(_) => self.table(node, outer)?,
            Kind::Contents(contents) => self.contents(node, contents),
            // Headers and footers are written with their section.
            Kind::Running(_) => {}
            Kind::Comment(_) => self.cx().lose(&BLOCK_COMMENT, node.place()),
            _ if node.holds_inlines() => self.paragraph(node, outer)?,
            _ => {
                self.bookmark(node);
                self.blocks(node, outer)?;
            }
        }
        self.check_size(node)
    }

    /// Writes the children of `parent`.
    fn blocks(&mut self, parent: Node<'a>, outer: Inherited) -> Result<()> {
        let inherited = self.state().sheet.inside(parent, outer);
        for block in parent.children() {
            self.block(block, inherited)?;
        }
        Ok(())
    }

    /// Writes the blocks of a cell, note or header as `story`, and returns to the story around it.
    fn story(&mut self, node: Option<Node<'a>>, story: Story, outer: Inherited) -> Result<()> {
        let around = std::mem::replace(&mut self.state().story, story);
        if let Some(node) = node {
            self.blocks(node, outer)?;
        }
        self.end_in_paragraph();
        self.state().story = around;
        Ok(())
    }

    /// Spans, repeated pictures and tables of contents can make far more output than input.
    fn check_size(&mut self, node: Node<'_>) -> Result<()> {
        let size = self.output_size();
        self.cx().limits().check_output(size).map_err(|error| error.at(node.place()))
    }
}
