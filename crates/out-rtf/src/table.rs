//! Writes tables.
//!
//! RTF has only rows. An outer row is defined before its cells, and a nested one after them.

use doc_model::{Aspect, BlockLook, Grade, Length, LossKind, Node, Result, VerticalAlign};
use doc_office::{BlockWriter, CellBox, Inherited, Last, Merge, TableLayout};

use crate::blocks::Body;
use crate::words::Rtf;

const WIDE_TABLE: LossKind = LossKind::new(
    "rtf.wide-table",
    Grade::Structure,
    "tables of more than Word's 63 columns were split into tables one below the other",
)
.affecting(Aspect::Tables)
.affecting(Aspect::Words);

impl<'a> Body<'a, '_> {
    pub fn push_table(&mut self, node: Node<'a>, outer: Inherited) -> Result<()> {
        let mut layout = TableLayout::new(node, self.state.story.room, &self.cx.limits())?;
        // Each row has its own edges, so many columns do no harm while every row has few cells.
        let Some(parts) = layout.parts().filter(|_| layout.has_overlong_row()) else {
            return self.table_part(node, &layout, outer);
        };
        self.cx.lose(&WIDE_TABLE, node.place());
        for columns in parts {
            layout.select(columns);
            self.table_part(node, &layout, outer)?;
        }
        Ok(())
    }

    fn table_part(
        &mut self,
        node: Node<'a>,
        layout: &TableLayout<'a>,
        outer: Inherited,
    ) -> Result<()> {
        let block = node.styled_look().block;
        let inherited = self.state.sheet.inside(node, outer);
        let starts_page = block.page_break_before == Some(true) && self.state.story.depth == 0;
        if self.state.story.needs_spacer(&block, starts_page) {
            self.spacer(block.before.unwrap_or_default(), starts_page);
        }
        for row in layout.rows() {
            self.end_paragraph();
            let mut definition = String::from("\\trowd\\trgaph0");
            if block.right_to_left == Some(true) {
                definition.push_str("\\rtlrow\\taprtl");
            }
            definition.twips("\\trleft", layout.edges()[0]);
            definition.push_str(if row.is_header { "\\trhdr" } else { "" });
            if let Some(height) = row.min_height() {
                definition.twips("\\trrh", height);
            }
            for cell in &row.boxes {
                self.define_cell(&mut definition, cell);
            }
            self.row(&definition, &row.boxes, inherited, &block)?;
            self.state.story.last = Last::Table;
            self.check_size(node)?;
        }
        self.state.story.owe_space_after(&block);
        Ok(())
    }

    fn row(
        &mut self,
        definition: &str,
        boxes: &[CellBox<'a>],
        inherited: Inherited,
        table: &BlockLook,
    ) -> Result<()> {
        let depth = self.state.story.depth;
        let is_nested = depth > 0;
        if !is_nested {
            self.out.extend([definition, "\n"]);
        }
        for cell in boxes {
            self.story(cell.content, self.state.story.cell(cell, table), inherited)?;
            self.out.push_str(if is_nested { "\\nestcell\n" } else { "\\cell\n" });
        }
        if is_nested {
            self.out.word("\\pard\\intbl\\itap", depth + 1);
            self.out.extend([
                "{\\*\\nesttableprops",
                definition,
                "\\nestrow}{\\nonesttables\\par}\n",
            ]);
        } else {
            self.out.push_str("\\row\n");
        }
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
        let borders = cell.borders;
        let padding = cell.padding;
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
