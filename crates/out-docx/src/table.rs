//! Writes tables, with fixed columns and each cell's own borders.

use doc_model::{Grade, Length, LossKind, Node, Result, Sides, Tag, VerticalAlign};
use doc_office::{CellBox, Inherited, Merge, TableLayout};

use crate::blocks::{Body, Story};
use crate::looks;
use crate::xml::{Xml, size, twips};

/// Word calls a file with a wider table damaged.
const MAX_COLUMNS: usize = 63;

const WIDE_TABLE: LossKind = LossKind::new(
    "docx.wide-table",
    Grade::Structure,
    "tables of more than Word's 63 columns were split into tables one below the other",
);

impl<'a> Body<'a, '_> {
    pub fn table(&mut self, node: Node<'a>, outer: Inherited) -> Result<()> {
        let mut layout = TableLayout::new(node, self.story.room, &self.cx.limits())?;
        let columns = layout.edges().len() - 1;
        if columns <= MAX_COLUMNS {
            return self.table_part(node, &layout, outer);
        }
        self.cx.lose(&WIDE_TABLE, node.place());
        // Parts of equal width, so that the last is not a single column.
        let per_part = columns.div_ceil(columns.div_ceil(MAX_COLUMNS));
        for first in (0..columns).step_by(per_part) {
            layout.select(first..columns.min(first + per_part));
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
        let (edges, mut rows) = (layout.edges(), layout.rows().peekable());
        // Word refuses a table without a cell.
        if rows.peek().is_none() {
            return Ok(());
        }
        let (block, inherited) = (node.styled_look().block, self.sheet.inside(node, outer));
        let (space, starts_page) =
            (block.before.unwrap_or_default(), block.page_break_before == Some(true));
        // Tables that touch would be one.
        if self.story.last == Some(Tag::Table) || starts_page || space > Length::POINT {
            self.spacer(space, starts_page, &[]);
        }
        let xml = &mut self.part.xml;
        xml.open("w:tbl");
        xml.nest(&["w:tblPr"], |xml| {
            xml.switch("w:bidiVisual", block.right_to_left.filter(|&is_on| is_on));
            push_width(xml, "w:tblW", edges[edges.len() - 1] - edges[0]);
            xml.empty("w:tblInd", &[("w:w", &twips(edges[0])), ("w:type", "dxa")]);
            xml.empty("w:tblLayout", &[("w:type", "fixed")]);
        });
        xml.nest(&["w:tblGrid"], |xml| {
            edges
                .windows(2)
                .for_each(|pair| xml.empty("w:gridCol", &[("w:w", &size(pair[1] - pair[0]))]));
        });
        for (is_header, boxes) in rows {
            self.row(
                is_header,
                &boxes,
                edges.len() - 1,
                inherited,
                block.right_to_left == Some(true),
            )?;
            self.check_size(node)?;
        }
        self.part.xml.close("w:tbl");
        (self.story.last, self.story.space_due) =
            (Some(Tag::Table), block.after.unwrap_or_default());
        Ok(())
    }

    fn row(
        &mut self,
        is_header: bool,
        boxes: &[CellBox<'a>],
        columns: usize,
        outer: Inherited,
        is_in_reversed_table: bool,
    ) -> Result<()> {
        let mut properties = Xml::default();
        let missing = columns - boxes.iter().map(|cell| cell.columns).sum::<usize>();
        if missing > 0 {
            properties.value("w:gridAfter", &missing.to_string());
        }
        let height = boxes.iter().map(|cell| cell.min_height).max().unwrap_or_default();
        if height > Length::ZERO {
            properties.value("w:trHeight", &size(height));
        }
        properties.switch("w:tblHeader", is_header.then_some(true));
        self.part.xml.open("w:tr");
        self.part.xml.wrap("w:trPr", properties);
        for cell in boxes {
            self.part.xml.open("w:tc");
            self.part.xml.nest(&["w:tcPr"], |xml| push_cell(xml, cell));
            let story = Story { room: cell.room(), is_in_reversed_table, ..Story::default() };
            self.story(cell.content, story, outer)?;
            self.part.xml.close("w:tc");
        }
        self.part.xml.close("w:tr");
        Ok(())
    }
}

fn push_width(xml: &mut Xml, name: &str, width: Length) {
    xml.empty(name, &[("w:w", &size(width)), ("w:type", "dxa")]);
}

fn push_cell(xml: &mut Xml, cell: &CellBox<'_>) {
    push_width(xml, "w:tcW", cell.width);
    if cell.columns > 1 {
        xml.value("w:gridSpan", &cell.columns.to_string());
    }
    match cell.merge {
        Merge::None => {}
        Merge::First => xml.value("w:vMerge", "restart"),
        Merge::Later => xml.empty("w:vMerge", &[]),
    }
    looks::push_borders(xml, "w:tcBorders", cell.borders, Sides::default());
    cell.fill.into_iter().for_each(|fill| looks::push_fill(xml, fill));
    xml.nest(&["w:tcMar"], |xml| {
        looks::sides(cell.padding)
            .into_iter()
            .for_each(|(side, width)| push_width(xml, side, width));
    });
    match cell.vertical_align {
        VerticalAlign::Middle => xml.value("w:vAlign", "center"),
        VerticalAlign::Bottom => xml.value("w:vAlign", "bottom"),
        _ => {}
    }
}
