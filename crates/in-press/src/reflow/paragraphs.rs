//! Joins lines into paragraphs, and gives each its margins.
//!
//! A line was broken by the program if the first word of the next would not have fitted on it.
//! Otherwise its author ended it.

use doc_model::{Align, BlockLook, Length, Result};

use super::Sheet;
use super::heads::Heads;
use super::lines::Line;
use super::measure::Measure;
use super::write::{Joint, Placed, Writer};
use crate::file::{Fonts, PAPER, micas};

/// In micas: positions that differ by less are the same.
const TOLERANCE: i32 = 110;

pub fn write_all(
    sheets: &[Sheet<'_>],
    heads: &Heads,
    measure: &Measure,
    fonts: &Fonts,
    writer: &mut Writer<'_>,
) -> Result<()> {
    let mut open = Paragraph { lines: Vec::new(), space_before: 0, measure, fonts };
    // The pages whose heads wait for the end of the open paragraph.
    let mut heads_written = 0;
    let mut start = |open: &mut Paragraph<'_>, pages: usize, writer: &mut Writer<'_>| {
        open.write(writer)?;
        // A document's first header is often on its second page, but belongs at its start.
        let pages = pages.max(2).min(sheets.len());
        while heads_written < pages {
            let sheet = &sheets[heads_written];
            let both = heads.changes[heads_written].into_iter().zip([&sheet.header, &sheet.footer]);
            for (running, lines) in both.filter_map(|(change, lines)| Some((change?, lines))) {
                writer.running(running, sheet, lines, |line| line_look(line, measure));
            }
            heads_written += 1;
        }
        Result::<()>::Ok(())
    };
    for (index, sheet) in sheets.iter().enumerate() {
        let mut displays = sheet.displays.iter().peekable();
        let mut above: Option<&Line> = None;
        for line in sheet.lines.iter().map(Some).chain([None]) {
            let is_above = |top: i32| line.is_none_or(|line| top >= line.rank);
            while let Some(display) = displays.next_if(|display| is_above(display.area.top)) {
                start(&mut open, index + 1, writer)?;
                writer.display(display, sheet)?;
                above = None;
            }
            let Some(line) = line else { break };
            let distance = above.map(|above| above.y - line.y).filter(|&distance| distance > 0);
            let space = distance.map(|distance| distance - measure.pitch_of(line));
            let mut placed = Placed { sheet, line, joint: Joint::Start };
            placed.joint = open.joint(&placed, space);
            if placed.joint == Joint::Start {
                start(&mut open, index + 1, writer)?;
                open.space_before = space.unwrap_or(line.size);
            }
            // A short line above a paragraph of prose is its title, and no line of it.
            if placed.joint == Joint::Wrap
                && let Some(last) = open.lines.pop_if(|last| last.joint == Joint::Break)
            {
                open.write(writer)?;
                open.space_before = 0;
                open.lines.push(Placed { joint: Joint::Start, ..last });
            }
            open.lines.push(placed);
            above = Some(line);
        }
    }
    start(&mut open, sheets.len(), writer)
}

struct Paragraph<'a> {
    lines: Vec<Placed<'a>>,
    space_before: i32,
    measure: &'a Measure,
    fonts: &'a Fonts,
}

impl Paragraph<'_> {
    /// How `next` follows. `space` is the extra room above it, unless it starts a page or a column.
    fn joint(&self, next: &Placed<'_>, space: Option<i32>) -> Joint {
        let Some(last) = self.lines.last() else { return Joint::Start };
        let [above, line] = [last.line, next.line];
        let [font_above, font] = [above, line].map(|line| &self.fonts[line.font]);
        let is_apart = space.is_some_and(|space| space > line.size / 3);
        let is_other_type = (above.size - line.size).abs() * 4 > line.size
            || font_above.is_bold && !font.is_bold && last.is_in_one_font() && !next.starts_small();
        if is_apart
            || is_other_type
            || line.after_tab.is_some()
            || next.starts_with_bullet(self.fonts)
        {
            return Joint::Start;
        }
        let shift = self.indent(line) - self.indent(above);
        let is_aligned = shift.abs() <= TOLERANCE;
        if !self.is_full(last, next) {
            let is_centred = [above, line].iter().all(|line| is_centred(line, self.measure));
            let goes_on =
                space.is_some() && above.after_tab.is_none() && (is_aligned || is_centred);
            // The lines of a program are indented in all ways.
            let is_code = space.is_some() && font_above.is_mono() && font.is_mono() && shift > 0;
            return if goes_on && !is_code { Joint::Break } else { Joint::Start };
        }
        let may_shift = last.joint != Joint::Wrap && shift.abs() < PAPER.width() / 3;
        let is_new_sentence = last.ends_sentence() && !next.starts_small();
        if (is_aligned || may_shift) && (space.is_some() || !is_new_sentence) {
            Joint::Wrap
        } else {
            Joint::Start
        }
    }

    fn indent(&self, line: &Line) -> i32 {
        line.left - self.measure.edges_of(line).left
    }

    fn is_full(&self, last: &Placed<'_>, next: &Placed<'_>) -> bool {
        let edges = self.measure.edges_of(last.line);
        let width = edges.right - edges.left;
        let room = edges.right - last.line.right;
        // What ends a line of a table of contents, or labels an entry, stands at the margin.
        if last.line.after_tab.is_some_and(|tab| edges.right - tab < width / 4) {
            return false;
        }
        // A paragraph may have a right margin of its own, which shows in how its lines go on.
        let is_prose = !self.fonts[last.line.font].is_mono()
            && last.line.right - last.line.left > width / 2
            && next.starts_small()
            && !last.ends_sentence();
        // The widths are estimates.
        is_prose || next.first_word_width(self.fonts) + width / 25 > room
    }

    fn write(&mut self, writer: &mut Writer<'_>) -> Result<()> {
        let Some(first) = self.lines.first().map(|placed| placed.line) else { return Ok(()) };
        let measure = self.measure;
        let mut look = BlockLook::default();
        if self.lines.iter().all(|placed| is_centred(placed.line, measure)) {
            look.align = Some(Align::Center);
        } else {
            let left = self.indent(self.lines.get(1).map_or(first, |second| second.line));
            look.left = distance(left);
            look.first_line = distance(self.indent(first) - left);
            look.align = self.is_justified().then_some(Align::Justify);
        }
        look.before = distance(self.space_before.max(0));
        writer.paragraph(&self.lines, look);
        self.lines.clear();
        writer.out.check()
    }

    /// Whether the lines that were broken all reach the margin.
    fn is_justified(&self) -> bool {
        let broken = self.lines.windows(2).filter(|pair| pair[1].joint == Joint::Wrap);
        let mut broken = broken.map(|pair| pair[0].line).peekable();
        broken.peek().is_some()
            && broken.all(|line| {
                let edges = self.measure.edges_of(line);
                edges.right - line.right < (edges.right - edges.left) / 40
            })
    }
}

/// The look of a line that stands by itself.
fn line_look(line: &Line, measure: &Measure) -> BlockLook {
    let mut look = BlockLook::default();
    let indent = line.left - measure.text.left;
    if is_centred(line, measure) {
        look.align = Some(Align::Center);
    } else if line.after_tab.is_none()
        && indent > (measure.text.right - line.right).max(0) * 4 + TOLERANCE
    {
        look.align = Some(Align::Right);
    } else {
        look.left = distance(indent);
    }
    look
}

fn is_centred(line: &Line, measure: &Measure) -> bool {
    let edges = measure.edges_of(line);
    let [before, after] = [line.left - edges.left, edges.right - line.right];
    let width = edges.right - edges.left;
    line.after_tab.is_none() && before > width / 8 && (before - after).abs() < width / 30
}

/// In whole points, so that like paragraphs have one look. `None` if it is next to nothing.
fn distance(count: i32) -> Option<Length> {
    (count.abs() > TOLERANCE / 2).then(|| Length::points(micas(count).count(Length::POINT)))
}
