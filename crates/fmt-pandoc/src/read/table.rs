//! Reads pandoc's tables and figures, which both have captions.

use doc_model::{Align, Cell, Kind, Result, Row, Table};
use serde::de::IgnoredAny;

use super::{Attributes, Element, Elements, Walk};
use crate::syntax::{ALIGNS, value_of};

type Caption<'a> = (IgnoredAny, Elements<'a>);
type Rows<'a> = Vec<(IgnoredAny, Vec<(IgnoredAny, Element<'a>, u32, u32, Elements<'a>)>)>;
type Section<'a> = (IgnoredAny, Rows<'a>);
/// How many columns head the rows, the rows that head this part, and the others.
type Body<'a> = (IgnoredAny, usize, Rows<'a>, Rows<'a>);
type Parts<'a> = (
    Attributes,
    Caption<'a>,
    Vec<(Element<'a>, Element<'a>)>,
    Section<'a>,
    Vec<Body<'a>>,
    Section<'a>,
);

impl<'a> Walk<'a, '_> {
    pub(super) fn table(&mut self, element: Element<'a>) -> Result<()> {
        let (attributes, (_, caption), columns, (_, head), bodies, (_, foot)): Parts<'a> =
            self.content(element)?;
        let aligns: Vec<Option<Align>> =
            columns.iter().map(|(align, _)| value_of(ALIGNS, align.name)).collect();
        let share = |(_, width): &(Element<'a>, Element<'a>)| {
            Some((width.content?.get().parse::<f64>().ok()? * 10_000.0).round() as u32)
        };
        let widths: Vec<u32> = columns.iter().map(share).collect::<Option<_>>().unwrap_or_default();
        self.anchor(&attributes);
        self.out.open(Kind::Table(Table::new(&widths)));
        self.caption(&caption)?;
        self.rows(&head, true, usize::MAX, &aligns)?;
        for (_, head_columns, own_head, rows) in &bodies {
            self.rows(own_head, false, usize::MAX, &aligns)?;
            self.rows(rows, false, *head_columns, &aligns)?;
        }
        self.rows(&foot, false, 0, &aligns)?;
        self.out.close();
        Ok(())
    }

    fn rows(
        &mut self,
        rows: &Rows<'a>,
        is_head: bool,
        head_columns: usize,
        aligns: &[Option<Align>],
    ) -> Result<()> {
        for (_, cells) in rows {
            self.out.open(Kind::Row(Row::new(is_head)));
            let mut column = 0usize;
            for (_, align, down, across, blocks) in cells {
                let mut cell = Cell::spanning(*across, *down);
                cell.header = column < head_columns;
                cell.align = value_of(ALIGNS, align.name).or(aligns.get(column).copied().flatten());
                self.inside(Kind::Cell(cell), |walk| walk.blocks(blocks))?;
                column = column.saturating_add(*across as usize);
            }
            self.out.close();
        }
        Ok(())
    }

    pub(super) fn figure(&mut self, element: Element<'a>) -> Result<()> {
        let (attributes, (_, caption), blocks): (Attributes, Caption<'a>, Elements<'a>) =
            self.content(element)?;
        self.anchor(&attributes);
        self.inside(Kind::Figure, |walk| walk.blocks(&blocks).and_then(|()| walk.caption(&caption)))
    }

    /// A caption holds only inlines, so the builder drops the blocks around them.
    fn caption(&mut self, blocks: &[Element<'a>]) -> Result<()> {
        if blocks.is_empty() {
            return Ok(());
        }
        self.inside(Kind::Caption, |walk| {
            blocks.chunks(1).try_for_each(|block| {
                walk.out.space();
                walk.blocks(block)
            })
        })
    }
}
