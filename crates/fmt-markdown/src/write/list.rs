//! Writes bulleted, numbered and definition lists.

use doc_model::{Grade, Heading, Kind, List, LossKind, Node, Numbering, Result, Tag};

use super::Page;
use super::block::is_line;
use crate::flavor::Flavor;

/// CommonMark reads no longer number as one.
const LARGEST_NUMBER: u32 = 999_999_999;

static QUESTIONS: LossKind =
    LossKind::new("markdown.faq-list", Grade::Look, "the questions of a FAQ became headings")
        .affecting(doc_model::Aspect::Definitions);

impl<'a> Page<'a, '_> {
    pub(super) fn list(&mut self, node: Node<'a>, list: List) -> Result<()> {
        if list.numbering.is_some_and(|style| style != Numbering::Decimal) {
            return self.html(node);
        }
        let kind = if list.numbering.is_some() { '.' } else { '-' };
        // Python-Markdown joins any two lists that touch, and knows no `1)`.
        if self.last_list.is_some_and(|last| last == kind || self.is_for_mkdocs()) {
            let is_blank_due = self.is_blank_due;
            self.verbatim_block("<!-- -->");
            self.is_blank_due = is_blank_due;
        }
        // Three bare hyphens on a line would be a rule.
        let is_third = self
            .prefixes
            .pending()
            .is_some_and(|prefix| prefix.split_whitespace().rev().take(2).eq(["-", "-"]));
        let mark = if is_third && kind == '-' { '*' } else { kind };
        let is_tight = node.children().all(|item| self.is_tight(item));
        for (index, item) in node.children().enumerate() {
            let mut marker = match list.numbering {
                Some(_) => format!(
                    "{}{mark} ",
                    list.start.saturating_add(index as u32).min(LARGEST_NUMBER)
                ),
                None => [mark, ' '].into_iter().collect(),
            };
            // MkDocs nests only at four columns, and a list on this line starts after the marker.
            if self.is_for_mkdocs() && item.children().peek().is_some_and(is_markdown_list) {
                marker = format!("{marker:4}");
            }
            self.is_blank_due &= index == 0 || !is_tight;
            self.indented(&marker, &" ".repeat(marker.len()), |page| {
                page.item(item, marker.len(), is_tight)
            })?;
        }
        self.last_list = Some(kind);
        Ok(())
    }

    fn item(&mut self, item: Node<'a>, marker_width: usize, is_tight: bool) -> Result<()> {
        let starts_with_line =
            item.children().peek().is_some_and(|first| is_line(first) && !first.is_empty());
        if let Kind::Item(task) = item.kind()
            && let Some(is_done) = task.checked
        {
            self.prefixes.extend_marker(if is_done { "[x] " } else { "[ ] " });
            if !starts_with_line {
                self.verbatim("");
            }
        }
        let needs_first_line = self.needs_first_line(item);
        if needs_first_line {
            self.verbatim_block("<!-- -->");
        }
        for (index, block) in item.children().enumerate() {
            // MkDocs nests only at four columns. Raw HTML would keep the extra ones.
            if (index == 1 && starts_with_line || index == 0 && needs_first_line)
                && self.prefixes.pending().is_none()
                && item.children().all(|block| block.tag() != Tag::Raw)
            {
                // It ends with the item.
                _ = self.prefixes.indent(&" ".repeat(4usize.saturating_sub(marker_width)));
            }
            self.is_blank_due &= !is_tight;
            self.block(block)?;
        }
        Ok(())
    }

    /// Answers are long, and as headings the questions get into the renderer's contents.
    fn questions(&mut self, node: Node<'a>) -> Result<()> {
        self.cx.lose(&QUESTIONS, node.place());
        self.is_faq = false;
        for entry in node.children() {
            match entry.tag() {
                Tag::Term => self.heading(entry, Heading::new(2), None),
                _ => self.blocks(entry, false)?,
            }
        }
        self.is_faq = true;
        Ok(())
    }

    /// GitHub has no syntax for these, so it is used only for a renderer that is known to have one.
    pub(super) fn definitions(&mut self, node: Node<'a>) -> Result<()> {
        if self.is_faq {
            return self.questions(node);
        }
        let tags = || node.children().map(Node::tag);
        let is_regular = tags().next() == Some(Tag::Term)
            && tags()
                .zip(tags().skip(1).chain([Tag::Term]))
                .all(|pair| pair != (Tag::Term, Tag::Term))
            && node.children().all(|entry| !entry.is_empty());
        // Renderers disagree on a list inside a definition.
        let nests = || node.descendants().any(|inner| inner.tag() == Tag::Definitions);
        // Python-Markdown starts no block on the line of a marker.
        let starts_with_block = || {
            let mut definitions = node.children().filter(|entry| entry.tag() == Tag::Definition);
            self.prefixes.pending().is_some()
                || definitions.any(|entry| !entry.children().peek().is_some_and(is_line))
        };
        if !self.has_definition_syntax
            || self.flavor == Flavor::MkDocs && starts_with_block()
            || !is_regular
            || self.prefixes.is_nested() && self.flavor == Flavor::Doxia
            || nests()
        {
            return self.html(node);
        }
        for entry in node.children() {
            if entry.tag() == Tag::Term {
                let text = self.render(entry, super::inline::Mode::Heading);
                self.begin_block();
                self.filled(&self.guard_line_starts(text), usize::MAX);
                self.is_blank_due = true;
            } else {
                self.is_blank_due &= entry.children().any(|block| block.tag() == Tag::Paragraph);
                self.indented(":   ", "    ", |page| page.blocks(entry, false))?;
            }
        }
        Ok(())
    }

    /// Whether lists must be right in Python-Markdown, though that may loosen them. The author of
    /// Markdown has a renderer in mind already.
    fn is_for_mkdocs(&self) -> bool {
        self.flavor == Flavor::MkDocs || self.flavor == Flavor::GitHub && !self.is_own
    }

    /// Python-Markdown starts no code, table or HTML on the line of a marker, so a comment takes it.
    fn needs_first_line(&self, item: Node<'a>) -> bool {
        let is_display = |first: Node<'a>| match first.tag() {
            Tag::List => !is_markdown_list(first),
            tag => matches!(tag, Tag::CodeBlock | Tag::Table | Tag::Definitions),
        };
        self.is_for_mkdocs() && item.children().peek().is_some_and(is_display)
    }

    /// Whether an item's blocks stay apart without blank lines, which would make its text a paragraph.
    fn is_tight(&self, item: Node<'a>) -> bool {
        let is_strict = self.is_for_mkdocs();
        let mut last: Option<Tag> = None;
        let mut blocks = item.children();
        while let Some(block) = blocks.next() {
            let follows_text = matches!(last, Some(Tag::Plain | Tag::List | Tag::Quote));
            let stays_apart = match block.kind() {
                // Python-Markdown ends a list only at a blank line.
                _ if is_strict && last == Some(Tag::List) => false,
                Kind::Plain => !follows_text,
                Kind::List(list) => {
                    let may_interrupt = list.numbering.is_none_or(|_| list.start == 1)
                        && block.children().peek().is_some_and(|first| !first.is_empty());
                    list.numbering.is_none_or(|style| style == Numbering::Decimal)
                        && (may_interrupt || !follows_text)
                        && (!is_strict || block.children().all(|inner| self.is_tight(inner)))
                }
                Kind::Quote => last != Some(Tag::Quote) && (last.is_none() || !is_strict),
                Kind::Heading(_) => last.is_none() || !follows_text,
                // A `pre` ends only at a blank line, and an anchor line is a paragraph.
                Kind::CodeBlock(_) => {
                    !self.keeps_markup(block)
                        && block.descendants().all(|part| part.tag() != Tag::Anchor)
                }
                Kind::Rule => !is_strict,
                Kind::Comment(_) => true,
                Kind::Raw(raw) => {
                    (last.is_none() || raw.text.starts_with("<!--"))
                        && (blocks.peek().is_none() || raw.text.ends_with("-->"))
                }
                _ => false,
            };
            if !stays_apart {
                return false;
            }
            last = Some(block.tag());
        }
        !self.needs_first_line(item)
    }
}

fn is_markdown_list(block: Node<'_>) -> bool {
    matches!(block.kind(), Kind::List(list) if list.numbering.is_none_or(|style| style == Numbering::Decimal))
}
