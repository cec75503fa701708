//! Gives a table lines, padding and column widths that suit its text.

use doc_layout::grid::{Grid, share_width};
use doc_layout::metrics::text_width;
use doc_model::{
    Align, Border, Color, Feature, Kind, Length, LineStyle, Look, LookId, Mark, Node, Result,
    Sides, Table, TextLook, VerticalAlign,
};

use super::styles::Role;
use super::{Dresser, GAP, Setting};

const PADDING: Sides<Length> = Sides {
    top: Length::points(2),
    right: Length::points(5),
    bottom: Length::points(2),
    left: Length::points(5),
};
const TEXT_WIDTH: Length = Length::points(468);

impl<'a> Dresser<'a, '_> {
    pub(super) fn table(
        &mut self,
        node: Node<'a>,
        table: Table<'a>,
        setting: Setting,
    ) -> Result<()> {
        let grid = Grid::new(node, &self.cx.limits())?;
        let keeps_caption = self.holds.has(Feature::TableCaptions);
        if let Some(caption) = grid.caption().filter(|_| !keeps_caption) {
            self.line(
                caption,
                Some(Role::Caption),
                Setting { align: Some(Align::Left), ..setting },
            )?;
        }
        if self.marker.is_some() || self.starts_page {
            self.empty_line(setting);
        }
        if setting.is_dressed {
            self.open_table(&grid, table, node.look_id(), setting);
        } else {
            self.out.open_like(node);
        }
        let mut cell_look = Look::default();
        cell_look.frame.padding = Some(PADDING);
        cell_look.frame.vertical_align = Some(VerticalAlign::Top);
        for &row in grid.rows() {
            self.out.open_like(row);
            for cell in row.children() {
                let id = self.out.open_like(cell);
                let fill = cell.look().frame.background;
                let mut inner = Setting::default();
                if let (true, Kind::Cell(cell)) = (setting.is_dressed, cell.kind()) {
                    cell_look.frame.background = fill;
                    let look = self.out.look(&cell_look);
                    self.out.set_look(id, look);
                    inner = Setting {
                        is_dressed: true,
                        role: Some(Role::Compact),
                        align: cell.align,
                        ..inner
                    };
                    inner.marks =
                        if cell.header { inner.marks.with(Mark::Bold) } else { inner.marks };
                }
                self.blocks(cell, inner)?;
                self.out.close();
            }
            self.out.close();
        }
        if let Some(caption) = grid.caption().filter(|_| keeps_caption) {
            self.out.open_like(caption);
            self.inlines(caption, setting.marks)?;
            self.out.close();
        }
        self.out.close();
        Ok(())
    }

    fn open_table(&mut self, grid: &Grid<'a>, table: Table<'a>, own: LookId, setting: Setting) {
        let room = (TEXT_WIDTH - setting.left).max(Length::INCH);
        let fitted = column_widths(grid, room);
        let mut look = Look::default();
        if !table.borderless {
            let line =
                Border::new(Length::POINT.scaled(0.5), LineStyle::Solid, Color::hex(0x808080));
            look.frame.borders = Some(Sides::all(line));
            look.frame.grid = Some(line);
        }
        self.indent(&mut look, own, setting.left);
        look.block.after = Some(GAP);
        let total = Length::POINT.scaled(fitted.iter().map(|&width| f64::from(width)).sum());
        look.frame.width =
            Some(total).filter(|&total| total < room.scaled(0.9) && table.widths.is_empty());
        let mut sized = table;
        sized.widths = if table.widths.is_empty() { &fitted } else { table.widths };
        let id = self.out.open(Kind::Table(sized));
        let look = self.out.look(&look);
        self.out.set_look(id, look);
    }
}

/// In points.
fn column_widths(grid: &Grid<'_>, room: Length) -> Vec<u32> {
    let measure = |text: &str| {
        (text_width(text, &TextLook::default()).to_points() * 1.1).min(2000.0) as usize + 13
    };
    let mut needs: Vec<(usize, usize)> = vec![(24, 24); grid.columns()];
    let mut text = String::new();
    for placed in grid.cells().iter().filter(|placed| placed.cell.columns == 1) {
        text.clear();
        placed.node.push_plain_text(&mut text);
        let longest_word = text.split([' ']).max_by_key(|word| word.len()).unwrap_or("");
        let (least, most) = &mut needs[placed.column];
        *least = measure(longest_word).min(160).max(*least);
        *most = measure(&text).max(*most);
    }
    share_width(&needs, room.to_points() as usize).into_iter().map(|width| width as u32).collect()
}
