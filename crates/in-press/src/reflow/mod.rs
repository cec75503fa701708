//! Finds the document in the marks of its pages.
//!
//! `figures` takes out drawings, rules and underlines. `lines` puts the remaining runs in reading
//! order, and `heads` sets running heads apart. `measure` finds the document's margins and line
//! pitch, by which `paragraphs` joins the lines, also across pages. `write` makes the nodes.

mod figures;
mod heads;
mod lines;
mod measure;
mod paragraphs;
pub mod spacing;
mod write;

use doc_model::{Builder, Context, Result};

use self::figures::Display;
use self::heads::Heads;
use self::lines::Line;
use self::measure::Measure;
use self::write::Writer;
use crate::file::{Fonts, Page, Run};

/// A page with its marks sorted out.
struct Sheet<'a> {
    /// Where it starts in the file.
    offset: usize,
    /// Those of each line follow each other.
    runs: Vec<Run<'a>>,
    /// The body, in reading order.
    lines: Vec<Line>,
    /// From the top down.
    displays: Vec<Display<'a>>,
    header: Vec<Line>,
    footer: Vec<Line>,
}

impl<'a> Sheet<'a> {
    fn runs_of(&self, line: &Line) -> &[Run<'a>] {
        &self.runs[line.runs.clone()]
    }
}

pub fn read(
    pages: Vec<Page<'_>>,
    fonts: &Fonts,
    out: &mut Builder,
    cx: &mut Context,
) -> Result<()> {
    let mut sheets = Vec::with_capacity(pages.len());
    for mut page in pages {
        let displays = figures::take_out(&mut page, fonts, cx);
        let (runs, lines) = lines::in_reading_order(page.runs, fonts);
        let [header, footer] = Default::default();
        sheets.push(Sheet { offset: page.offset, runs, lines, displays, header, footer });
    }
    let heads = Heads::take_out(&mut sheets, fonts);
    let measure = Measure::of(&sheets, fonts);
    let mut writer = Writer::new(fonts, &measure, heads.first_number, out, cx);
    paragraphs::write_all(&sheets, &heads, &measure, fonts, &mut writer)
}
