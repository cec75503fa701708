//! Writes tables, with fixed columns and each cell's own borders.

use doc_model::{BlockLook, Grade, Length, LossKind, Node, Result, Sides, VerticalAlign};
use doc_office::{BlockWriter, BoxRow, CellBox, Inherited, Last, Merge, TableLayout};

use crate::blocks::Body;
use crate::looks;
use crate::xml::{Xml, size, twips};

const WIDE_TABLE: LossKind = LossKind::new(
    "docx.wide-table",
    Grade::Structure,
    "tables of more than Word's 63 columns were split into tables one below the other",
);

impl<'a> Body<'a, '_> {
    pub fn push_table(&mut self, node: Node<'a>, outer: Inherited) -> Result<()> {
        let mut layout = TableLayout::new(node, self.state.story.room, &self.cx.limits())?;
        let Some(parts) = layout.parts() else { return self.table_part(node, &layout, outer) };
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
        let edges = layout.edges();
        let mut rows = layout.rows().peekable();
        // Word refuses a table without a cell.
        if rows.peek().is_none() {
            return Ok(());
        }
        let block = node.styled_look().block;
        let inherited = self.state.sheet.inside(node, outer);
        let starts_page = block.page_break_before == Some(true);
        if self.state.story.needs_spacer(&block, starts_page) {
            self.spacer(block.before.unwrap_or_default(), starts_page, &[]);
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
            for pair in edges.windows(2) {
                xml.empty("w:gridCol", &[("w:w", &size(pair[1] - pair[0]))]);
            }
        });
        for row in rows {
            self.row(&row, edges.len() - 1, inherited, &block)?;
            self.check_size(node)?;
        }
        self.part.xml.close("w:tbl");
        self.state.story.last = Last::Table;
        self.state.story.owe_space_after(&block);
        Ok(())
    }

    fn row(
        &mut self,
        row: &BoxRow<'a>,
        columns: usize,
        outer: Inherited,
        table: &BlockLook,
    ) -> Result<()> {
        let mut properties = Xml::default();
        let missing = columns - row.boxes.iter().map(|cell| cell.columns).sum::<usize>();
        if missing > 0 {
            properties.value("w:gridAfter", &missing.to_string());
        }
        if let Some(height) = row.min_height() {
            properties.value("w:trHeight", &size(height));
        }
        properties.switch("w:tblHeader", row.is_header.then_some(true));
        self.part.xml.open("w:tr");
        self.part.xml.wrap("w:trPr", properties);
        for cell in &row.boxes {
            self.part.xml.open("w:tc");
            self.part.xml.nest(&["w:tcPr"], |xml| push_cell(xml, cell));
            self.story(cell.content, self.state.story.cell(cell, table), outer)?;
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
    if let Some(fill) = cell.fill {
        looks::push_fill(xml, fill);
    }
    xml.nest(&["w:tcMar"], |xml| {
        for (side, width) in looks::sides(cell.padding) {
            push_width(xml, side, width);
        }
    });
    match cell.vertical_align {
        VerticalAlign::Middle => xml.value("w:vAlign", "center"),
        VerticalAlign::Bottom => xml.value("w:vAlign", "bottom"),
        _ => {}
    }
}
