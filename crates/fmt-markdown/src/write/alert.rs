//! Writes quotations, and alerts in GitHub's form or as MkDocs' boxes.

use doc_model::{Alert, Grade, Kind, LossKind, Node, Result};

use super::Page;
use super::block::is_line;
use super::inline::Mode;
use crate::admonition::Header;
use crate::flavor::Flavor;
use crate::forms::Form;

static TITLE: LossKind = LossKind::new(
    "markdown.alert-title",
    Grade::Look,
    "alerts became the nearest of GitHub's five, with their own titles in bold",
);

impl<'a> Page<'a, '_> {
    pub(super) fn quote(&mut self, node: Node<'a>) -> Result<()> {
        let header =
            node.children().next().and_then(|title| Some((title, self.box_header(title)?)));
        let Some((title, header)) = header else {
            return self.indented("> ", "> ", |page| page.blocks(node, false));
        };
        self.verbatim_block(&header);
        self.is_blank_due = !self.is_own || self.forms.has(title, Form::Gap);
        if node.only_child().is_none() {
            self.indented("    ", "    ", |page| page.block_list(node.children().skip(1), false))?;
        }
        self.is_blank_due = true;
        Ok(())
    }

    /// The line that starts a box, if `title` is that of an alert which is written as one.
    fn box_header(&self, title: Node<'a>) -> Option<String> {
        let Kind::Alert(alert) = title.kind() else { return None };
        let words = title.plain_text().replace(char::is_control, " ");
        let says_the_same = |line: &&str| {
            Header::parse(line).is_some_and(|old| {
                old.class == alert.class && old.title.unwrap_or_default() == words
            })
        };
        match self.forms.get(title, Form::Header).filter(says_the_same) {
            Some(line) => Some(line.to_owned()),
            // A box needs a line to itself, and a title that is only words.
            None if self.flavor != Flavor::MkDocs || self.prefixes.pending().is_some() => None,
            None if title.descendants().any(|inner| inner.text().is_none())
                || words.contains(['<', '&', '[']) =>
            {
                None
            }
            None => {
                let is_word = !alert.class.is_empty()
                    && alert.class.bytes().all(|byte| byte.is_ascii_lowercase());
                let class = if is_word { alert.class } else { alert.nearest_class() };
                Some(if words.is_empty() {
                    format!("!!! {class}")
                } else {
                    format!("!!! {class} \"{words}\"")
                })
            }
        }
    }

    /// Writes the first line of GitHub's form. `next` is the block after it.
    pub(super) fn alert_title(&mut self, node: Node<'a>, alert: Alert<'a>, next: Option<Node<'a>>) {
        let marker = format!("[!{}]", alert.nearest_class().to_uppercase());
        let written = self.forms.get(node, Form::Header);
        self.verbatim_block(
            written.filter(|line| line.trim_end().eq_ignore_ascii_case(&marker)).unwrap_or(&marker),
        );
        self.is_blank_due = self.forms.has(node, Form::Gap) || !next.is_some_and(is_line);
        if node.is_empty() && alert.class == alert.nearest_class() {
            return;
        }
        self.cx.lose(&TITLE, node.place());
        let title = match node.is_empty() {
            true => {
                format!("**{}**", alert.default_title().replace(|c: char| !c.is_alphanumeric(), ""))
            }
            false => self.render(node, Mode::BoldLine),
        };
        self.filled(&title, usize::MAX);
        self.is_blank_due = true;
    }
}
