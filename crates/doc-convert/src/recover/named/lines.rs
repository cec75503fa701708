//! Turns dressing's styles for single lines back into what they were: the title block, headings, figures,
//! captions, and prose that only looks like something else.
//!
//! This is for a target without looks. One that has them shows these paragraphs as they are.

use doc_model::{Children, Document, Heading, Kind, Limits, Node, Result, Rewriter, Tag};

use crate::dress::Role;

/// A document that dressing made, with those lines restored.
pub fn restore_lines(document: &Document, limits: Limits) -> Result<Document> {
    let roles = super::roles_of(document);
    let mut restorer = Restorer { out: Rewriter::new(document, limits), roles };
    let mut blocks = document.blocks();
    restorer.title_block(document, &mut blocks);
    restorer.blocks(blocks);
    restorer.out.finish()
}

struct Restorer<'a> {
    out: Rewriter<'a>,
    /// The role of each style.
    roles: Vec<Option<Role>>,
}

impl<'a> Restorer<'a> {
    /// A paragraph with a marker is left to the finder of lists.
    fn role(&self, block: Node<'a>) -> Option<Role> {
        let is_line = block.tag() == Tag::Paragraph && super::marker_of(block).is_none();
        block.look().style.filter(|_| is_line).and_then(|style| self.roles[style.index()])
    }

    /// Moves the lines that open the document into its metadata. One that says something else than
    /// the metadata, or holds more than words, has been edited and stays.
    fn title_block(&mut self, document: &Document, blocks: &mut Children<'a>) {
        let letters = |text: &str| text.split_whitespace().collect::<String>();
        while let Some(line) = blocks.peek() {
            let key = match self.role(line) {
                Some(Role::Title) => "title",
                Some(Role::Author) => "author",
                Some(Role::Date) => "date",
                _ => return,
            };
            let text = line.plain_text();
            let known: String = document.metadata().all(key).map(letters).collect();
            let is_words = line.descendants().all(|inline| inline.tag() == Tag::Text);
            if !is_words || !known.is_empty() && !known.contains(&letters(&text)) {
                return;
            }
            if known.is_empty() {
                self.out.metadata_mut().add(key, text);
            }
            blocks.next();
        }
    }

    fn blocks(&mut self, mut blocks: Children<'a>) {
        while let Some(block) = blocks.next() {
            self.out.at(block.place());
            let next = blocks.peek();
            match (self.role(block), next) {
                (Some(Role::Figure), Some(next)) if self.role(next) == Some(Role::Caption) => {
                    self.out.open(Kind::Figure);
                    self.recast(block, Kind::Plain);
                    self.recast(next, Kind::Caption);
                    self.out.close();
                    blocks.next();
                }
                (Some(Role::Caption), Some(table)) if table.tag() == Tag::Table => {
                    self.out.open_like(table);
                    self.blocks(table.children());
                    self.recast(block, Kind::Caption);
                    self.out.close();
                    blocks.next();
                }
                (Some(Role::Heading(level)), _) => {
                    self.recast(block, Kind::Heading(Heading::new(level)));
                }
                // Only paragraphs are judged by their looks, and these are known to be prose.
                (Some(Role::Body | Role::Compact | Role::Figure | Role::Caption), _) => {
                    self.recast(block, Kind::Plain);
                }
                _ if block.is_empty() || block.holds_inlines() => self.out.copy(block),
                _ => {
                    self.out.open_like(block);
                    self.blocks(block.children());
                    self.out.close();
                }
            }
        }
    }

    fn recast(&mut self, line: Node<'a>, kind: Kind<'_>) {
        let id = self.out.open(kind);
        self.out.set_look(id, line.look_id());
        for inline in line.children() {
            self.out.copy(inline);
        }
        self.out.close();
    }
}
