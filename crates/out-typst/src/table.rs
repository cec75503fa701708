//! Writes tables. Leading header rows repeat on each page.

use doc_layout::grid::{Grid, Square};
use doc_model::{Align, Cell, Color, Kind, Length, Node, Result, Table, Tag, VerticalAlign};
use doc_office::{BoxRow, CellBox, Merge, TableLayout};

use crate::body::{Around, Body};
use crate::syntax::{self, Arguments, length};

/// A taller header could fill the page, and leave no room for the rows under it.
const MAX_HEADER_ROWS: usize = 6;

/// A cell of the output.
struct Entry<'a> {
    content: Option<Node<'a>>,
    arguments: Arguments,
    room: Length,
}

struct Row<'a> {
    is_header: bool,
    entries: Vec<Entry<'a>>,
}

impl<'a> Body<'a, '_> {
    pub fn table(&mut self, node: Node<'a>, table: Table<'a>, around: Around) -> Result<()> {
        let has_caption =
            node.children().any(|child| child.tag() == Tag::Caption && !child.is_empty());
        let mut arguments = Arguments::default();
        let mut margins = Arguments::default();
        let rows = match self.is_presentational {
            true => self.drawn_rows(node, around, &mut arguments, &mut margins)?,
            false => self.plain_rows(node, table, around, &mut arguments)?,
        };
        self.start_block();
        let mut closing = String::new();
        if has_caption {
            self.out.code(&["#figure("]);
            self.part("caption", node, Tag::Caption, around)?;
            self.out.code(&["numbering: none, "]);
            closing.push(')');
        } else {
            self.out.code(&["#"]);
        }
        if !margins.0.is_empty() {
            self.out.code(&["pad(", &margins.joined(), ", "]);
            closing.push(')');
        }
        let mut around = around;
        if node.styled_look().block.right_to_left == Some(true) {
            // Only the columns turn round. Each paragraph has its own direction.
            self.out.code(&["text(dir: rtl, { show table.cell: set text(dir: ltr); "]);
            closing.insert_str(0, " })");
            around.is_reversed = false;
        }
        self.out.code(&["table(", &arguments.joined(), ","]);
        self.out.indent.push_str("  ");
        let header_rows = rows.iter().take_while(|row| row.is_header).count();
        let repeated = if header_rows < rows.len() && header_rows <= MAX_HEADER_ROWS {
            header_rows
        } else {
            0
        };
        let inside = Around { text: node.styled_look().text.over(&around.text), ..around };
        for (position, row) in rows.iter().enumerate() {
            self.cx
                .limits()
                .check_output(self.out.text.len())
                .map_err(|error| error.at(node.place()))?;
            self.out.new_line();
            self.out.code(&[if position == 0 && repeated > 0 { "table.header(" } else { "" }]);
            for entry in &row.entries {
                self.cell(entry, &arguments, inside)?;
            }
            self.out.code(&[if position + 1 == repeated { ")," } else { "" }]);
        }
        self.out.indent.truncate(self.out.indent.len() - 2);
        self.out.new_line();
        self.out.code(&[")", &closing]);
        Ok(())
    }

    fn cell(&mut self, entry: &Entry<'a>, of_table: &Arguments, around: Around) -> Result<()> {
        let own = entry.arguments.less(of_table);
        if !own.0.is_empty() {
            self.out.code(&["table.cell", &own.in_brackets()]);
        }
        let Some(cell) = entry.content else {
            self.out.code(&["[], "]);
            return Ok(());
        };
        let is_bold = !self.is_presentational
            && matches!(cell.kind(), Kind::Cell(cell) if cell.header)
            && !cell.is_empty();
        self.out.code(&[if is_bold { "[#strong" } else { "" }]);
        let text = cell.styled_look().text.over(&around.text);
        self.content(cell.children(), Around { text, room: entry.room, ..around })?;
        self.out.code(&[if is_bold { "], " } else { ", " }]);
        Ok(())
    }

    /// The rows of a table that leaves its look to Typst.
    fn plain_rows(
        &self,
        node: Node<'a>,
        table: Table<'a>,
        around: Around,
        arguments: &mut Arguments,
    ) -> Result<Vec<Row<'a>>> {
        let grid = Grid::new(node, &self.cx.limits())?;
        let count = grid.columns().max(1);
        let has_widths = table.widths.len() == count && table.widths.iter().all(|&width| width > 0);
        let widths: String = table.widths.iter().map(|width| format!("{width}fr, ")).collect();
        arguments.set(
            "columns",
            if has_widths { format!("({})", widths.trim_end()) } else { count.to_string() },
        );
        arguments.set("align", "start");
        if table.borderless {
            arguments.set("stroke", "none");
        }
        let room = around.room.scaled(1.0 / count as f64);
        let entry = |square: Square<'a>| match square {
            Square::Start(placed) => {
                let mut arguments = spans(placed.cell.columns as usize, placed.cell);
                match placed.cell.align {
                    Some(Align::Center) => arguments.set("align", "center"),
                    Some(Align::Right) => arguments.set("align", "right"),
                    _ => {}
                }
                Some(Entry {
                    content: Some(placed.node),
                    arguments,
                    room: room.scaled(placed.cell.columns.into()),
                })
            }
            Square::Covered(_) => None,
            Square::Missing => Some(Entry { content: None, arguments: Arguments::default(), room }),
        };
        let row = |(position, row): (usize, &Node<'a>)| Row {
            is_header: matches!(row.kind(), Kind::Row(row) if row.header),
            entries: grid.row(position).filter_map(entry).collect(),
        };
        Ok(grid.rows().iter().enumerate().map(row).collect())
    }

    /// The rows of a table that has its own widths, lines and fills.
    fn drawn_rows(
        &self,
        node: Node<'a>,
        around: Around,
        arguments: &mut Arguments,
        margins: &mut Arguments,
    ) -> Result<Vec<Row<'a>>> {
        let layout = TableLayout::new(node, around.room, &self.cx.limits())?;
        let edges = layout.edges();
        let count = edges.len() - 1;
        let widths: String =
            edges.windows(2).map(|pair| length(pair[1] - pair[0]) + ", ").collect();
        arguments.set(
            "columns",
            if count == 0 { "1".to_owned() } else { format!("({})", widths.trim_end()) },
        );
        let block = node.styled_look().block;
        let spare = around.room - (edges[count] - edges[0]);
        let left = match block.align {
            Some(Align::Center) => spare.scaled(0.5),
            Some(Align::Right) => spare,
            _ => edges[0],
        };
        // A table that reaches into the margin must not be squeezed or centred.
        for (side, space) in [
            ("left", Some(left)),
            ("right", Some((spare - left).min(Length::ZERO))),
            ("top", block.before),
            ("bottom", block.after),
        ] {
            margins.0.extend(
                space.filter(|&space| space != Length::ZERO).map(|space| (side, length(space))),
            );
        }
        let mut rows = Vec::new();
        for BoxRow { is_header, boxes } in layout.rows() {
            let mut entries: Vec<Entry<'a>> =
                boxes.iter().filter(|cell| cell.merge != Merge::Later).map(drawn_entry).collect();
            let missing = count - boxes.iter().map(|cell| cell.columns).sum::<usize>();
            if missing > 0 {
                let mut arguments = spans(missing, Cell::default());
                arguments.set("stroke", "none");
                arguments.set("fill", "none");
                entries.push(Entry { content: None, arguments, room: Length::ZERO });
            }
            rows.push(Row { is_header, entries });
        }
        // The table states what its last row starts with, which is what most cells have.
        if let Some(usual) = rows.last().and_then(|row| row.entries.first()) {
            arguments.0.extend(
                usual
                    .arguments
                    .0
                    .iter()
                    .filter(|(name, _)| !name.ends_with("span") && *name != "stroke")
                    .cloned(),
            );
        }
        // A cell's `none` would hide the line of its neighbour, so cells state only the lines they have.
        arguments.set("stroke", "none");
        Ok(rows)
    }
}

fn spans(columns: usize, cell: Cell) -> Arguments {
    let mut arguments = Arguments::default();
    if columns > 1 {
        arguments.set("colspan", columns.to_string());
    }
    if cell.rows > 1 {
        arguments.set("rowspan", cell.rows.to_string());
    }
    arguments
}

fn drawn_entry<'a>(cell: &CellBox<'a>) -> Entry<'a> {
    let properties = match cell.content.map(Node::kind) {
        Some(Kind::Cell(properties)) if cell.merge == Merge::First => properties,
        _ => Cell::default(),
    };
    let mut arguments = spans(cell.columns, properties);
    let lines = cell.borders.named().map(|(side, border)| (side, syntax::stroke(border)));
    let drawn = Arguments(lines.iter().filter(|(_, line)| line != "none").cloned().collect());
    match drawn.0.len() {
        0 => {}
        4 => arguments.set("stroke", syntax::sides(cell.borders, syntax::stroke)),
        _ => arguments.set("stroke", drawn.in_brackets()),
    }
    arguments.set("inset", syntax::sides(cell.padding, length));
    arguments.set("fill", syntax::color(cell.fill.unwrap_or(Color::NONE)));
    arguments.set(
        "align",
        match cell.vertical_align {
            VerticalAlign::Middle => "horizon",
            VerticalAlign::Bottom => "bottom",
            _ => "top",
        },
    );
    Entry { content: cell.content, arguments, room: cell.room() }
}
