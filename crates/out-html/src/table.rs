//! Writes tables.

use std::fmt::Write;

use doc_layout::direction;
use doc_model::{Align, BlockLook, FrameLook, Kind, Length, Look, LookId, Node, Table, Tag};

use doc_text::push_number;

use crate::body::Body;
use crate::cascade::Role;
use crate::css::{Css, align_name};

/// All that decides the CSS of a table in a document made of looks.
#[derive(PartialEq, Eq, Hash)]
pub struct TableKey {
    look: LookId,
    has_widths: bool,
    is_rounded: bool,
}

impl<'a> Body<'a, '_> {
    pub fn table(&mut self, node: Node<'a>, table: Table<'a>) {
        // In a site a wide table scrolls by itself, so that the page does not.
        let scrolls = self.is_themed && self.table_depth == 0;
        self.out.push_str(if scrolls { "<div class=\"table-scroller\">" } else { "" });
        self.table_depth += 1;
        self.table_element(node, table);
        self.table_depth -= 1;
        self.out.push_str(if scrolls { "</div>\n" } else { "" });
    }

    fn table_element(&mut self, node: Node<'a>, table: Table<'a>) {
        self.out.push_str(if table.borderless { "<table class=\"borderless\"" } else { "<table" });
        let is_reversed = direction::is_right_to_left(node);
        self.out.push_str(if is_reversed { " dir=\"rtl\"" } else { "" });
        if is_reversed && !self.is_presentational {
            self.out.push_str(" style=\"margin-left:auto\"");
        }
        if self.is_presentational {
            let mut cells = node.children().flat_map(Node::children);
            let is_rounded = cells.any(|cell| cell.styled_look().frame.rounded == Some(true));
            let has_widths = !table.widths.is_empty();
            let key = TableKey { look: node.look_id(), has_widths, is_rounded };
            let css = self.table_styles.entry(key);
            css.or_insert_with(|| {
                table_css(node.styled_look(), has_widths, is_rounded, self.is_themed)
            })
            .push_attribute(&mut self.out);
        }
        self.out.push_str(">\n");
        if let Some(caption) = node.children().find(|child| child.tag() == Tag::Caption) {
            self.line_block("<caption", caption, Role::Paragraph, "</caption>\n");
        }
        self.columns(table.widths);

        let rows = || node.children().filter(|child| child.tag() == Tag::Row);
        let head = head_length(rows());
        for (index, row) in rows().enumerate() {
            match index {
                0 if head > 0 => self.out.push_str("<thead>\n"),
                0 => self.out.push_str("<tbody>\n"),
                _ if index == head => self.out.push_str("</thead>\n<tbody>\n"),
                _ => {}
            }
            self.out.push_str("<tr>\n");
            for cell in row.children() {
                self.cell(cell, node);
            }
            self.out.push_str("</tr>\n");
        }
        self.out.push_str(match rows().count() {
            0 => "</table>\n",
            count if count == head => "</thead>\n</table>\n",
            _ => "</tbody>\n</table>\n",
        });
    }

    fn columns(&mut self, widths: &[u32]) {
        let total: u64 = widths.iter().map(|&width| u64::from(width)).sum();
        if widths.len() > 1 && total > 0 {
            self.out.push_str("<colgroup>");
            for &width in widths {
                let permille = (u64::from(width) * 1000 + total / 2) / total;
                self.out.push_str("<col style=\"width:");
                push_number(&mut self.out, permille / 10);
                self.out.push('.');
                push_number(&mut self.out, permille % 10);
                self.out.push_str("%\">");
            }
            self.out.push_str("</colgroup>\n");
        }
    }

    fn cell(&mut self, node: Node<'a>, table: Node<'a>) {
        let Kind::Cell(cell) = node.kind() else { return };
        self.out.push_str(if cell.header { "<th" } else { "<td" });
        for (name, count) in [("colspan", cell.columns), ("rowspan", cell.rows)] {
            if count > 1 {
                _ = write!(self.out, " {name}=\"{count}\"");
            }
        }
        // The table's direction is that of its columns, and each line has its own.
        if self.has_right_to_left
            && direction::is_right_to_left(table)
            && !direction::is_all_right_to_left(node)
        {
            self.out.push_str(" dir=\"ltr\"");
        }
        let around = self.inherited;
        let mut end = if cell.header { "</th>\n" } else { "</td>\n" };
        if self.is_presentational {
            self.dress(node, Role::Cell(table.look_id()));
        } else {
            // Only its colour is the cell's own: lines and padding stay the page's.
            let is_painted = node.look().frame.background.is_some();
            if is_painted {
                self.dress(node, Role::Paragraph);
            }
            if let Some(align) = cell.align {
                // An element has only one `style`.
                if is_painted {
                    self.out.push_str("><div");
                    end = if cell.header { "</div></th>\n" } else { "</div></td>\n" };
                }
                self.out.extend([" style=\"text-align:", align_name(align), "\""]);
            }
        }
        self.container(">", node, end);
        self.inherited = around;
    }
}

/// How many rows go into `thead`: none if a cell spans out of them, since HTML would cut it.
fn head_length<'a>(rows: impl Iterator<Item = Node<'a>>) -> usize {
    let mut length = 0;
    let mut reach = 0;
    for row in rows.take_while(|row| matches!(row.kind(), Kind::Row(row) if row.header)) {
        for cell in row.children() {
            if let Kind::Cell(cell) = cell.kind() {
                reach = reach.max(length + cell.rows as usize);
            }
        }
        length += 1;
    }
    if reach > length { 0 } else { length }
}

fn table_css(look: &Look, has_widths: bool, is_rounded: bool, is_themed: bool) -> Css {
    let mut css = Css::default();
    // Browsers draw no round corner on collapsed borders.
    if is_rounded {
        css.set("border-spacing", 0);
    } else {
        css.set("border-collapse", "collapse");
    }
    let margins = look.block.left.unwrap_or_default() + look.block.right.unwrap_or_default();
    match look.frame.width {
        Some(width) => css.set("width", width),
        None if !has_widths => {}
        None if margins == Length::ZERO => css.set("width", "100%"),
        None => css.set("width", format_args!("calc(100% - {margins})")),
    }
    css.margins(&look.block, &BlockLook::default());
    css.breaks(&look.block, &BlockLook::default());
    match look.block.align.unwrap_or(direction::start(&look.block)) {
        Align::Center => css.set("margin-inline", "auto"),
        Align::Right => css.set("margin-left", "auto"),
        _ => {}
    }
    let mut frame = look.frame;
    frame.padding = None;
    if is_themed {
        crate::themed::push_frame(&mut css, frame);
    } else {
        css.frame(&frame, &FrameLook::default());
    }
    let has_frame =
        frame.borders.is_some_and(|sides| sides.named().iter().any(|(_, side)| side.is_drawn()));
    if !has_frame && frame.grid.is_some_and(|grid| grid.is_drawn()) {
        css.set("border-style", "hidden");
    }
    css
}
