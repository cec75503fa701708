//! Writes bulleted, numbered and definition lists.

use doc_layout::numbering;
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
        if let Some(style) = list.numbering.filter(|&style| style != Numbering::Decimal) {
            let start =
                if list.start == 1 { String::new() } else { format!(" start=\"{}\"", list.start) };
            return self.html_list(
                node,
                &format!("<ol type=\"{}\"{start}>", numbering::symbol(style)),
                "</ol>",
            );
        }
        let [usual, other] = if list.numbering.is_some() { ['.', ')'] } else { ['-', '*'] };
        // Three bare hyphens on a line would be a rule.
        let is_third = self.first_prefix.as_deref().is_some_and(|prefix| prefix.ends_with("- - "));
        let mark =
            if self.last_list == Some(usual) || is_third && usual == '-' { other } else { usual };
        let is_tight = node.children().all(is_tight);
        for (index, item) in node.children().enumerate() {
            let marker = match list.numbering {
                Some(_) => format!(
                    "{}{mark} ",
                    list.start.saturating_add(index as u32).min(LARGEST_NUMBER)
                ),
                None => [mark, ' '].into_iter().collect(),
            };
            self.is_blank_due &= index == 0 || !is_tight;
            self.indented(&marker, &" ".repeat(marker.len()), |page| {
                page.item(item, marker.len(), is_tight)
            })?;
        }
        self.last_list = Some(mark);
        Ok(())
    }

    fn item(&mut self, item: Node<'a>, marker_width: usize, is_tight: bool) -> Result<()> {
        let starts_with_line =
            item.children().peek().is_some_and(|first| is_line(first) && !first.is_empty());
        if let (Kind::Item(task), Some(prefix)) = (item.kind(), &mut self.first_prefix)
            && let Some(is_done) = task.checked
        {
            prefix.push_str(if is_done { "[x] " } else { "[ ] " });
            if !starts_with_line {
                self.verbatim("");
            }
        }
        for (index, block) in item.children().enumerate() {
            // MkDocs nests only at four columns. Raw HTML would keep the extra ones.
            if index == 1
                && starts_with_line
                && self.first_prefix.is_none()
                && item.children().all(|block| block.tag() != Tag::Raw)
            {
                self.prefix.push_str(&" ".repeat(4usize.saturating_sub(marker_width)));
            }
            self.is_blank_due &= !is_tight;
            self.block(block)?;
        }
        Ok(())
    }

    /// Answers are long and full of links and code, which MkDocs does not read inside HTML.
    fn questions(&mut self, node: Node<'a>) -> Result<()> {
        self.cx.lose(&QUESTIONS, node.place());
        self.is_faq = false;
        for entry in node.children() {
            match entry.tag() {
                Tag::Term => self.heading(entry, Heading::new(2)),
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
        if !self.has_definition_syntax
            || !is_regular
            || !self.prefix.is_empty() && self.flavor == Flavor::Doxia
            || nests()
        {
            return self.html_list(node, "<dl>", "</dl>");
        }
        for entry in node.children() {
            if entry.tag() == Tag::Term {
                let text = self.render(entry, super::inline::Mode::Heading);
                self.begin_block();
                self.filled(&super::escape::guard_line_starts(text), usize::MAX);
                self.is_blank_due = true;
            } else {
                self.is_blank_due &= entry.children().any(|block| block.tag() == Tag::Paragraph);
                self.indented(":   ", "    ", |page| page.blocks(entry, false))?;
            }
        }
        Ok(())
    }
}

/// Whether an item's blocks stay apart without blank lines, which would make its text a paragraph.
fn is_tight(item: Node<'_>) -> bool {
    let mut last: Option<Tag> = None;
    let mut blocks = item.children();
    while let Some(block) = blocks.next() {
        let follows_text = matches!(last, Some(Tag::Plain | Tag::List | Tag::Quote));
        let stays_apart = match block.kind() {
            Kind::Plain => !follows_text,
            Kind::List(list) => {
                let may_interrupt = list.numbering.is_none_or(|_| list.start == 1)
                    && block.children().peek().is_some_and(|first| !first.is_empty());
                list.numbering.is_none_or(|style| style == Numbering::Decimal)
                    && (may_interrupt || !follows_text)
            }
            Kind::Quote => last != Some(Tag::Quote),
            Kind::Heading(_) => last.is_none() || !follows_text,
            Kind::CodeBlock(_) | Kind::Rule | Kind::Comment(_) => true,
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
    true
}
