//! Writes tables.
//!
//! RTF has only rows. An outer row is defined before its cells, and a nested one after them.

use doc_model::{Length, Node, Result, VerticalAlign};
use doc_office::{CellBox, Inherited, Merge, TableLayout};

use crate::blocks::{Body, Last, Story};
use crate::words::Rtf;

impl<'a> Body<'a, '_> {
    pub fn table(&mut self, node: Node<'a>, outer: Inherited) -> Result<()> {
        let layout = TableLayout::new(node, self.story.room, &self.cx.limits())?;
        let (block, inherited) = (node.styled_look().block, self.sheet.inside(node, outer));
        let space = block.before.unwrap_or_default();
        let starts_page = block.page_break_before == Some(true) && self.story.depth == 0;
        // Rows that touch would be one table.
        if self.story.last == Last::Table || starts_page || space > Length::POINT {
            self.spacer(space, starts_page);
        }
        for (is_header, boxes) in layout.rows() {
            self.end_paragraph();
            let mut definition = String::from("\\trowd\\trgaph0");
            if block.right_to_left == Some(true) {
                definition.push_str("\\rtlrow\\taprtl");
            }
            definition.twips("\\trleft", layout.edges()[0]);
            definition.push_str(if is_header { "\\trhdr" } else { "" });
            let height = boxes.iter().map(|cell| cell.min_height).max().unwrap_or_default();
            if height > Length::ZERO {
                definition.twips("\\trrh", height);
            }
            boxes.iter().for_each(|cell| self.define_cell(&mut definition, cell));
            self.row(&definition, &boxes, inherited, block.right_to_left == Some(true))?;
            self.story.last = Last::Table;
            self.check_size(node)?;
        }
        self.story.space_due = block.after.unwrap_or_default();
        Ok(())
    }

    fn row(
        &mut self,
        definition: &str,
        boxes: &[CellBox<'a>],
        inherited: Inherited,
        is_in_reversed_table: bool,
    ) -> Result<()> {
        let outer = self.story;
        let is_nested = outer.depth > 0;
        if !is_nested {
            self.out.extend([definition, "\n"]);
        }
        for cell in boxes {
            let story = Story::new(cell.room());
            self.story = Story { depth: outer.depth + 1, is_in_reversed_table, ..story };
            cell.content.map_or(Ok(()), |content| self.blocks(content, inherited))?;
            self.leave_open_paragraph();
            self.out.push_str(if is_nested { "\\nestcell\n" } else { "\\cell\n" });
        }
        if is_nested {
            self.out.word("\\pard\\intbl\\itap", outer.depth + 1);
            self.out.extend([
                "{\\*\\nesttableprops",
                definition,
                "\\nestrow}{\\nonesttables\\par}\n",
            ]);
        } else {
            self.out.push_str("\\row\n");
        }
        self.story = outer;
        Ok(())
    }

    fn define_cell(&mut self, out: &mut String, cell: &CellBox<'_>) {
        out.push_str(match cell.merge {
            Merge::None => "\n",
            Merge::First => "\n\\clvmgf",
            Merge::Later => "\n\\clvmrg",
        });
        out.push_str(match cell.vertical_align {
            VerticalAlign::Middle => "\\clvertalc",
            VerticalAlign::Bottom => "\\clvertalb",
            _ => "",
        });
        let (borders, padding) = (cell.borders, cell.padding);
        let sides = [
            ("\\clbrdrt", borders.top),
            ("\\clbrdrl", borders.left),
            ("\\clbrdrb", borders.bottom),
            ("\\clbrdrr", borders.right),
        ];
        for (word, border) in sides.into_iter().filter(|(_, border)| border.is_drawn()) {
            self.palette.push_border(out, word, border);
        }
        if let Some(fill) = cell.fill {
            out.word("\\clcbpat", self.palette.color(fill));
        }
        // Word swaps the words for top and left, and other programs follow it.
        out.twips("\\clpadfl3\\clpadl", padding.top);
        out.twips("\\clpadft3\\clpadt", padding.left);
        out.twips("\\clpadfb3\\clpadb", padding.bottom);
        out.twips("\\clpadfr3\\clpadr", padding.right);
        out.word("\\cellx", cell.right.count(Length::TWIP));
    }
}
