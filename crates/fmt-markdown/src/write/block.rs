//! Walks the blocks, and writes the simple ones.

use doc_model::{Foreign, Grade, Kind, LossKind, Node, Result, Tag};

use super::inline::Mode;
use super::{Page, mkdocs};
use crate::flavor::{Flavor, macro_comment};
use crate::{doxia_metadata, forms};

static SYNTAX_NOTE: LossKind = LossKind::new(
    "markdown.syntax-note",
    Grade::Look,
    "comments that point at the reference of APT's syntax were left out",
);

static MACRO: LossKind = LossKind::new(
    "markdown.macro",
    Grade::Content,
    "macros that could not be run became comments, which only Maven acts on",
)
.affecting_nothing_else();

impl<'a> Page<'a, '_> {
    /// With `is_tight`, no blank line parts the blocks.
    pub(super) fn blocks(&mut self, parent: Node<'a>, is_tight: bool) -> Result<()> {
        self.block_list(parent.children(), is_tight)
    }

    pub(super) fn block_list(
        &mut self,
        blocks: impl Iterator<Item = Node<'a>>,
        is_tight: bool,
    ) -> Result<()> {
        let mut blocks = blocks.peekable();
        while let Some(block) = blocks.next() {
            self.is_blank_due &= !is_tight;
            if !self.prefixes.is_nested() {
                self.write_definitions(forms::position(block.place()));
            }
            if block.tag() == Tag::Anchor
                && block.is_empty()
                && let Some(&next) = blocks.peek()
                && let Kind::Heading(heading) = next.kind()
            {
                self.heading(next, heading, Some(block));
                blocks.next();
            } else if let Kind::Alert(alert) = block.kind() {
                self.alert_title(block, alert, blocks.peek().copied());
            } else {
                self.block(block)?;
            }
        }
        Ok(())
    }

    pub(super) fn block(&mut self, node: Node<'a>) -> Result<()> {
        match node.kind() {
            Kind::Paragraph | Kind::Plain | Kind::Caption | Kind::Citation | Kind::Term => {
                self.paragraph(node)
            }
            Kind::Heading(heading) => self.heading(node, heading, None),
            Kind::CodeBlock(code) => self.code_block(node, code),
            Kind::Quote => self.quote(node)?,
            Kind::List(list) => self.list(node, list)?,
            Kind::Definitions => self.definitions(node)?,
            Kind::Table(_) => self.table(node)?,
            Kind::Rule => {
                // After a bullet or a line of text, hyphens would mean something else. At the top
                // of a page, Doxia takes them for the start of front matter.
                let is_first = self.out.is_empty() && self.flavor == Flavor::Doxia;
                self.verbatim_block(if self.prefixes.rest().ends_with("  ") || is_first {
                    "___"
                } else {
                    "---"
                })
            }
            Kind::Foreign(call) if self.flavor == Flavor::Doxia || node.is_empty() => {
                let comment = self.macro_call(node, call);
                self.verbatim_block(&comment);
            }
            Kind::Contents(wanted) => self.contents(wanted),
            Kind::Comment(text) => self.comment(node, text),
            Kind::Raw(raw) => self.raw_block(raw.text),
            Kind::Template(text) => self.verbatim_block(text),
            Kind::Anchor(name) => {
                if self.claims_id(name, node) {
                    self.anchor_line(&[name]);
                }
                self.blocks(node, false)?;
            }
            _ => self.blocks(node, false)?,
        }
        Ok(())
    }

    pub(super) fn paragraph(&mut self, node: Node<'a>) {
        if self.has_formulas && self.formula_block(node) {
            return;
        }
        let mut text = self.render(node, Mode::Paragraph);
        if self.flavor == Flavor::Doxia
            && self.out.is_empty()
            && let Some(colon) = doxia_metadata::leading_colon(&text)
        {
            text.replace_range(colon..=colon, "&#58;");
        }
        if !text.is_empty() {
            self.begin_block();
            self.filled(&text, self.width);
            self.is_blank_due = true;
        }
        self.line.recycle(text);
    }

    /// The comment for a macro that is kept as a call.
    pub(super) fn macro_call(&mut self, node: Node<'a>, call: Foreign<'a>) -> String {
        if self.flavor != Flavor::Doxia {
            self.cx.lose(&MACRO, node.place());
        }
        macro_comment(&String::from_utf8_lossy(call.data))
    }

    fn raw_block(&mut self, html: &str) {
        let html = if self.prefixes.pending().is_some() { html.trim_start() } else { html };
        if self.flavor == Flavor::MkDocs {
            self.verbatim_block(&mkdocs::open_to_markdown(html));
        } else {
            self.verbatim_block(html);
        }
    }

    fn comment(&mut self, node: Node<'a>, text: &str) {
        let rest = doc_maven::without_syntax_note(text);
        if let Some(rest) = &rest {
            self.cx.lose(&SYNTAX_NOTE, node.place());
            if rest.trim().is_empty() {
                return;
            }
        }
        let text = doc_text::html_comment(rest.as_deref().unwrap_or(text));
        if text.trim().contains('\n') {
            // The space after a format's comment marker is no indent.
            let lines = text.split('\n').map(|line| {
                line.strip_prefix(' ').filter(|_| text.starts_with(' ')).unwrap_or(line)
            });
            let text = lines.collect::<Vec<_>>().join("\n");
            self.verbatim_block(&format!("<!--\n{}\n-->", text.trim_matches('\n').trim_end()));
        } else {
            self.verbatim_block(&format!("<!-- {} -->", text.trim()));
        }
    }
}

/// Whether a block is one run of inlines.
pub fn is_line(block: Node<'_>) -> bool {
    matches!(block.tag(), Tag::Plain | Tag::Paragraph)
}
