//! Writes, as HTML, the blocks that Markdown has no form for.
//!
//! A short entry is HTML throughout. A longer one is Markdown between blank lines, which ends the
//! HTML block so that the Markdown is read.

use std::fmt::Write;

use doc_model::{Align, Kind, Node, Result, Tag};

use super::Page;
use super::block::is_line;
use super::inline::Mode;

impl<'a> Page<'a, '_> {
    pub(super) fn html_list(&mut self, node: Node<'a>, start: &str, end: &str) -> Result<()> {
        self.begin_block();
        self.verbatim(start);
        for entry in node.children() {
            let name = match entry.tag() {
                Tag::Term => "dt",
                Tag::Definition => "dd",
                _ => "li",
            };
            let check_box = match entry.kind() {
                Kind::Item(item) => {
                    item.checked.map_or("", |is_done| if is_done { "[x] " } else { "[ ] " })
                }
                _ => "",
            };
            if !check_box.is_empty() {
                self.cx.lose(&doc_layout::losses::TASK, entry.place());
            }
            self.html_entry(entry, &format!("<{name}>{check_box}"), name)?;
        }
        self.verbatim_block(end);
        Ok(())
    }

    pub(super) fn html_table(&mut self, node: Node<'a>) -> Result<()> {
        self.begin_block();
        self.verbatim("<table>");
        for row in node.children().filter(|row| row.tag() == Tag::Row) {
            self.verbatim("<tr>");
            for node in row.children() {
                let Kind::Cell(cell) = node.kind() else { continue };
                let name = if cell.header { "th" } else { "td" };
                let mut start = format!("<{name}");
                for (attribute, count) in [("colspan", cell.columns), ("rowspan", cell.rows)] {
                    if count > 1 {
                        _ = write!(start, " {attribute}=\"{count}\"");
                    }
                }
                start += match cell.align {
                    Some(Align::Center) => " align=\"center\">",
                    Some(Align::Right) => " align=\"right\">",
                    _ => ">",
                };
                self.html_entry(node, &start, name)?;
            }
            self.verbatim("</tr>");
        }
        self.verbatim_block("</table>");
        Ok(())
    }

    fn html_entry(&mut self, entry: Node<'a>, start: &str, name: &str) -> Result<()> {
        let is_term = entry.tag() == Tag::Term;
        let line = if is_term || entry.is_empty() {
            Some(entry)
        } else {
            entry.only_child().filter(|&block| is_line(block))
        };
        match line.filter(|line| line.descendants().all(|inner| inner.tag() != Tag::Note)) {
            Some(line) => {
                let text = self.render(line, Mode::Html);
                self.filled(&format!("{start}{text}</{name}>"), usize::MAX);
            }
            None => {
                self.verbatim_block(start);
                if is_term {
                    self.paragraph(entry)
                } else {
                    self.blocks(entry, false)?
                }
                self.begin_block();
                self.verbatim(&format!("</{name}>"));
            }
        }
        Ok(())
    }
}
