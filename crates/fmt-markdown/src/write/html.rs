//! Writes, as HTML, the blocks that Markdown has no form for.
//!
//! Renderers disagree on Markdown inside HTML. GitHub and Doxia read it between blank lines, and
//! MkDocs only where each element around it has a `markdown` attribute. So an entry is HTML
//! throughout unless it needs Markdown: MkDocs follows no path in raw HTML, and a footnote has no
//! other form.

use std::fmt::Write;

use doc_layout::anchors::name_of;
use doc_layout::{contents, numbering};
use doc_model::{Align, ImageSource, Kind, List, Node, Numbering, Result, Tag, Target};

use super::block::is_line;
use super::inline::Mode;
use super::{Page, escape};
use crate::flavor::Flavor;

/// Whether a node is a link or a picture with a relative path.
pub fn is_local(node: Node<'_>) -> bool {
    let target = match node.kind() {
        Kind::Link(link) => link.target,
        Kind::Image(image) => match image.source {
            ImageSource::Linked(path) => Target::parse(path),
            _ => return false,
        },
        _ => return false,
    };
    matches!(target, Target::Document { path, .. } if !path.starts_with('/'))
}

impl<'a> Page<'a, '_> {
    /// Writes a list or a table as one block of HTML.
    pub(super) fn html(&mut self, node: Node<'a>) -> Result<()> {
        self.begin_block();
        self.html_block(node)?;
        self.is_blank_due = true;
        Ok(())
    }

    /// Writes lines of HTML, none of which is blank.
    fn html_block(&mut self, node: Node<'a>) -> Result<()> {
        match node.kind() {
            Kind::List(list) => self.html_list(node, list)?,
            Kind::Definitions => self.html_entries(node, "dl", "")?,
            Kind::Table(_) => self.html_table(node)?,
            Kind::Quote => self.html_entry(node, "blockquote", "")?,
            Kind::Heading(heading) => {
                let name = format!("h{}", heading.level.clamp(1, 6));
                let mut start = format!("<{name}>");
                if self.claims_id(heading.id, node) {
                    escape::push_anchor(&mut start, heading.id, " ");
                }
                self.html_line(&start, node, &format!("</{name}>"));
            }
            Kind::CodeBlock(code) => self.html_code(node, code),
            Kind::Rule => self.verbatim("<hr>"),
            Kind::Contents(wanted) => self.html_contents(&contents::entries(self.document, wanted)),
            Kind::Comment(text) => {
                self.unbroken(&format!("<!--{}-->", doc_text::html_comment(text)))
            }
            Kind::Raw(raw) => self.unbroken(raw.text),
            Kind::Template(text) => self.unbroken(text),
            Kind::Foreign(call) if node.is_empty() => {
                let comment = self.macro_call(node, call);
                self.verbatim(&comment);
            }
            _ if node.holds_inlines() => self.html_line("<p>", node, "</p>"),
            _ => {
                if let Some(name) = name_of(node).filter(|name| self.claims_id(name, node)) {
                    let mut line = String::new();
                    escape::push_anchor(&mut line, name, " ");
                    self.verbatim(&line);
                }
                for block in node.children() {
                    self.html_block(block)?;
                }
            }
        }
        Ok(())
    }

    fn unbroken(&mut self, text: &str) {
        for line in text.lines().filter(|line| !line.trim().is_empty()) {
            self.verbatim(line);
        }
    }

    fn html_line(&mut self, start: &str, line: Node<'a>, end: &str) {
        let text = self.render(line, Mode::Html);
        self.filled(&format!("{start}{text}{end}"), usize::MAX);
        self.line.recycle(text);
    }

    fn html_list(&mut self, node: Node<'a>, list: List) -> Result<()> {
        let Some(style) = list.numbering else { return self.html_entries(node, "ul", "") };
        let mut attributes = String::new();
        if style != Numbering::Decimal {
            _ = write!(attributes, " type=\"{}\"", numbering::symbol(style));
        }
        if list.start != 1 {
            _ = write!(attributes, " start=\"{}\"", list.start);
        }
        self.html_entries(node, "ol", &attributes)
    }

    fn html_entries(&mut self, list: Node<'a>, name: &str, attributes: &str) -> Result<()> {
        self.open_element(list, name, attributes);
        for entry in list.children() {
            let name = match entry.tag() {
                Tag::Term => "dt",
                Tag::Definition => "dd",
                _ => "li",
            };
            self.html_entry(entry, name, "")?;
        }
        self.verbatim(&format!("</{name}>"));
        Ok(())
    }

    fn html_table(&mut self, table: Node<'a>) -> Result<()> {
        self.open_element(table, "table", "");
        for row in table.children().filter(|row| row.tag() == Tag::Row) {
            self.open_element(row, "tr", "");
            for node in row.children() {
                let Kind::Cell(cell) = node.kind() else { continue };
                let mut attributes = String::new();
                for (attribute, count) in [("colspan", cell.columns), ("rowspan", cell.rows)] {
                    if count > 1 {
                        _ = write!(attributes, " {attribute}=\"{count}\"");
                    }
                }
                attributes += match cell.align {
                    Some(Align::Center) => " align=\"center\"",
                    Some(Align::Right) => " align=\"right\"",
                    _ => "",
                };
                self.html_entry(node, if cell.header { "th" } else { "td" }, &attributes)?;
            }
            self.verbatim("</tr>");
        }
        self.verbatim("</table>");
        Ok(())
    }

    /// Writes the start tag of an element that holds only other elements.
    fn open_element(&mut self, node: Node<'a>, name: &str, attributes: &str) {
        let is_marked = self.flavor != Flavor::Doxia && self.needs_markdown(node);
        let mark = if is_marked { " markdown=\"1\"" } else { "" };
        self.verbatim(&format!("<{name}{attributes}{mark}>"));
    }

    fn needs_markdown(&self, node: Node<'a>) -> bool {
        node.descendants().any(|inner| match (inner.tag(), self.flavor) {
            (Tag::Note | Tag::Formula | Tag::Alert, _) => true,
            (_, Flavor::Doxia) => false,
            // MkDocs highlights only fenced code.
            (Tag::CodeBlock, Flavor::MkDocs) => !self.prefixes.is_nested(),
            (Tag::Link | Tag::Image, _) => is_local(inner),
            _ => false,
        })
    }

    fn html_entry(&mut self, entry: Node<'a>, name: &str, attributes: &str) -> Result<()> {
        let is_term = entry.tag() == Tag::Term;
        let check_box = match entry.kind() {
            Kind::Item(item) => {
                item.checked.map_or("", |is_done| if is_done { "[x] " } else { "[ ] " })
            }
            _ => "",
        };
        if !check_box.is_empty() {
            self.cx.lose(&doc_model::losses::TASK, entry.place());
        }
        let line = if is_term || entry.is_empty() {
            Some(entry)
        } else {
            entry.only_child().filter(|&block| is_line(block))
        };
        let end = format!("</{name}>");
        let is_doxia = self.flavor == Flavor::Doxia;
        if self.needs_markdown(entry) || is_doxia && line.is_none() {
            let mark = if is_doxia { "" } else { " markdown=\"block\"" };
            self.verbatim_block(&format!("<{name}{attributes}{mark}>{check_box}"));
            if is_term {
                self.paragraph(entry);
            } else {
                self.blocks(entry, false)?;
            }
            self.begin_block();
            self.verbatim(&end);
            return Ok(());
        }
        let start = format!("<{name}{attributes}>{check_box}");
        if let Some(line) = line {
            self.html_line(&start, line, &end);
            return Ok(());
        }
        let mut blocks = entry.children().peekable();
        match blocks.next_if(|first| first.tag() == Tag::Plain) {
            Some(first) => self.html_line(&start, first, ""),
            None => self.verbatim(&start),
        }
        for block in blocks {
            self.html_block(block)?;
        }
        self.verbatim(&end);
        Ok(())
    }
}
