//! Writes tables for `tbl`.

use std::fmt::Write;

use doc_layout::grid::{Grid, share_width};
use doc_model::{Align, Grade, Kind, LossKind, Node, Result, Tag, Target};

use crate::block::Page;
use crate::escape::{least_room, printed_length};
use crate::inline::{Font, Freedom};

/// In ens: the room for a table at the usual indent, and the space between its columns.
const LINE: usize = 68;
const GAP: usize = 3;
/// `tbl` cannot split a cell between pages.
const TALLEST_CELL: usize = 40;

static TALL_TABLE: LossKind = LossKind::new(
    "man.tall-table",
    Grade::Structure,
    "tables with a cell taller than a page became a paragraph for each cell",
);

impl Page<'_> {
    pub fn table(&mut self, node: Node<'_>) -> Result<()> {
        let grid = Grid::new(node, &self.cx.limits())?;
        if grid.columns() == 0 {
            return Ok(());
        }
        let mut needs = vec![(1, 1); grid.columns()];
        let mut aligns = vec![None; grid.columns()];
        for placed in grid.cells() {
            let mut text = placed.node.plain_text();
            for node in placed.node.descendants() {
                if let Kind::Link(link) = node.kind()
                    && !matches!(link.target, Target::Anchor(_) | Target::Symbol(_))
                {
                    _ = write!(text, " <{}>", link.target.href());
                }
            }
            let (least, most) = &mut needs[placed.column];
            *least = least_room(&text).max(*least);
            *most = (*most).max(doc_text::width(&text) * 5 / 4 + 1);
            aligns[placed.column] = placed.cell.align;
        }
        let widths = share_width(&needs, LINE.saturating_sub(GAP * grid.columns()));
        let height = |cell: Node<'_>, width: usize| {
            let breaks = cell.descendants().filter(|inner| inner.tag() == Tag::LineBreak).count();
            breaks + printed_length(&cell.plain_text()) * 3 / 2 / width.max(1)
        };
        let heights = grid.cells().iter().map(|placed| height(placed.node, widths[placed.column]));
        let tallest = heights.max().unwrap_or(0);
        if tallest > TALLEST_CELL {
            self.cx.lose(&TALL_TABLE, node.place());
            return self.blocks(node);
        }
        // At the foot of a page, `tbl` takes a first row of several lines for one that fits no page.
        if tallest > 1 {
            _ = writeln!(self.out, ".ne {}", tallest + 4);
        }
        // A wide table may stick out, as a long line of code does.
        self.out.push_str(".PP\n.TS\ntab(@) nowarn;\n");
        for (width, align) in widths.iter().zip(aligns) {
            let letter = match align {
                Some(Align::Center) => 'c',
                Some(Align::Right) => 'r',
                _ => 'l',
            };
            _ = write!(self.out, "{letter}w({width}n) ");
        }
        self.out.pop();
        self.out.push_str(".\n");
        for row in grid.cells().chunk_by(|a, b| a.row == b.row) {
            for placed in row {
                self.out.push_str(if placed.column > 0 { "@T{\n" } else { "T{\n" });
                let font = if placed.cell.header { Font::BOLD } else { Font::default() };
                for line in placed.node.children() {
                    self.lines(line, font, Freedom::All);
                }
                self.out.push_str("T}");
            }
            self.out.push_str(if row.iter().all(|placed| placed.cell.header) {
                "\n_\n"
            } else {
                "\n"
            });
        }
        self.out.push_str(".TE\n");
        self.index_entries(node);
        Ok(())
    }
}
