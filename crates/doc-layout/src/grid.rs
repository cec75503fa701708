//! Places the cells of a table in rows and columns, as HTML does.

use doc_model::{Cell, Kind, Limits, Node, Result, Tag};

/// A cell with its place. Its spans are cut at the table's last row and at cells in their way.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Placed<'a> {
    /// The cell's node.
    pub node: Node<'a>,
    /// Its properties.
    pub cell: Cell,
    /// Its first row, from 0.
    pub row: usize,
    /// Its first column, from 0.
    pub column: usize,
}

/// What is at one row and column.
#[derive(Clone, Copy, Debug)]
pub enum Square<'a> {
    /// A cell starts here.
    Start(Placed<'a>),
    /// A cell that starts above or to the left covers it.
    Covered(Placed<'a>),
    /// The row ends before it.
    Missing,
}

/// A table as a rectangle.
///
/// ```
/// use doc_layout::grid::{Grid, Square};
/// use doc_model::{Builder, Cell, Kind, Limits, Table};
///
/// let mut out = Builder::default();
/// out.open(Kind::Table(Table::default()));
/// out.wrap(Kind::Cell(Cell::spanning(2, 1)), "Tea");
/// let document = out.finish()?;
///
/// let grid = Grid::new(document.blocks().next().unwrap(), &Limits::default())?;
/// assert_eq!(grid.columns(), 2);
/// assert!(matches!(grid.square(0, 1), Square::Covered(_)));
/// # Ok::<(), doc_model::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grid<'a> {
    rows: Vec<Node<'a>>,
    caption: Option<Node<'a>>,
    cells: Vec<Placed<'a>>,
    /// For each row, the index in `cells` plus one of what covers each column.
    squares: Vec<Vec<u32>>,
    columns: usize,
}

impl<'a> Grid<'a> {
    /// Lays out a [`Kind::Table`]. It fails if the rectangle would pass the limit on cells.
    pub fn new(table: Node<'a>, limits: &Limits) -> Result<Self> {
        let rows: Vec<Node<'a>> =
            table.children().filter(|child| child.tag() == Tag::Row).collect();
        let caption = table.children().find(|child| child.tag() == Tag::Caption);
        let mut squares: Vec<Vec<u32>> = vec![Vec::new(); rows.len()];
        let mut cells = Vec::new();
        let mut columns = 0;
        for (row, row_node) in rows.iter().enumerate() {
            let mut column = 0;
            for node in row_node.children() {
                let Kind::Cell(mut cell) = node.kind() else { continue };
                let is_taken =
                    |column: usize| squares[row].get(column).is_some_and(|&owner| owner != 0);
                while is_taken(column) {
                    column += 1;
                }
                let width =
                    (column..column + cell.columns as usize).take_while(|&c| !is_taken(c)).count();
                cell.columns = width as u32;
                cell.rows = cell.rows.min((rows.len() - row) as u32);
                columns = columns.max(column + width);
                limits.check_table(rows.len(), columns).map_err(|error| error.at(table.place()))?;
                cells.push(Placed { node, cell, row, column });
                for line in &mut squares[row..row + cell.rows as usize] {
                    line.resize(line.len().max(column + width), 0);
                    line[column..column + width].fill(cells.len() as u32);
                }
                column += width;
            }
        }
        Ok(Self { rows, caption, cells, squares, columns })
    }

    /// The row nodes.
    pub fn rows(&self) -> &[Node<'a>] {
        &self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The table's caption.
    pub fn caption(&self) -> Option<Node<'a>> {
        self.caption
    }

    /// Every cell, in document order.
    pub fn cells(&self) -> &[Placed<'a>] {
        &self.cells
    }

    /// What is at a row and column.
    pub fn square(&self, row: usize, column: usize) -> Square<'a> {
        let owner = self.squares.get(row).and_then(|line| line.get(column)?.checked_sub(1));
        match owner.map(|index| self.cells[index as usize]) {
            Some(placed) if (placed.row, placed.column) == (row, column) => Square::Start(placed),
            Some(placed) => Square::Covered(placed),
            None => Square::Missing,
        }
    }

    /// What is in each column of a row.
    pub fn row(&self, row: usize) -> impl Iterator<Item = Square<'a>> {
        (0..self.columns).map(move |column| self.square(row, column))
    }
}

/// Shares `room` among columns as a browser does. Each has the least and the most that it can use:
/// it gets the least, and of what is left a part that goes by how much more it could use.
///
/// ```
/// assert_eq!(doc_layout::grid::share_width(&[(4, 4), (5, 45), (5, 25)], 44), [4, 25, 15]);
/// ```
#[doc(hidden)]
pub fn share_width(needs: &[(usize, usize)], room: usize) -> Vec<usize> {
    let wish = |&(least, most): &(usize, usize)| most.saturating_sub(least);
    let wished: usize = needs.iter().map(wish).sum();
    let spare = room.saturating_sub(needs.iter().map(|need| need.0).sum()).min(wished);
    needs.iter().map(|need| need.0 + wish(need).saturating_mul(spare) / wished.max(1)).collect()
}

#[cfg(test)]
mod tests {
    use doc_model::{Builder, Row, Table};

    use super::*;

    #[test]
    fn spans_push_later_cells_aside() {
        let mut out = Builder::default();
        out.open(Kind::Table(Table::default()));
        for row in [&[("a", 1, 9), ("b", 2, 1)][..], &[("c", 1, 1)]] {
            out.open(Kind::Row(Row::default()));
            for &(text, x, y) in row.iter() {
                out.wrap(Kind::Cell(Cell::spanning(x, y)), text);
            }
            out.close();
        }
        let document = out.finish().unwrap();
        let grid = Grid::new(document.blocks().next().unwrap(), &Limits::default()).unwrap();
        let picture = |square| match square {
            Square::Start(placed) => placed.node.plain_text().to_uppercase(),
            Square::Covered(placed) => placed.node.plain_text(),
            Square::Missing => "-".to_owned(),
        };
        assert_eq!(
            [0, 1].map(|row| grid.row(row).map(picture).collect::<String>()),
            ["ABb", "aC-"]
        );
        assert_eq!(grid.cells()[0].cell.rows, 2);
    }
}
