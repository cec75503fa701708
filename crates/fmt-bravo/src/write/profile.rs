//! Writes the document profile from the page set-up and the headers and footers.
//!
//! A profile that came from Bravo is written as it was, since it says more than the model holds.

use std::fmt::Write;

use doc_layout::metrics::column_width;
use doc_model::{Document, Field, Kind, Length, Node, Numbering, PageSetup, Pages, Running, Tag};

use super::looks::Inherited;
use super::{File, kept_value, losses};
use crate::char_looks::CharLooks;
use crate::par_looks::ParLooks;
use crate::trailer::{Codes, paragraphs};
use crate::{NAME, kept};

/// Where headings and page numbers go, in points from the bottom of the paper.
const HIGH: u16 = 756;
const LOW: u16 = 36;

/// The document's page, as far as a profile can describe it.
pub fn paper(document: &Document) -> PageSetup {
    let mut page = document.page().copied().unwrap_or_default();
    if kept_value(document, kept::PROFILE).is_some() {
        return page;
    }
    let letter = PageSetup::default();
    let whole = |length: Length| Length::points(length.count(Length::POINT).clamp(0, 288));
    page.width = letter.width;
    page.height = letter.height;
    page.margins.top = whole(page.margins.top);
    page.margins.bottom = whole(page.margins.bottom);
    page.margins.left = whole(page.margins.left);
    page.margins.right = page.margins.left;
    page.column_gap = whole(page.column_gap);
    if column_width(&page) < Length::INCH {
        page.columns = 1;
    }
    page
}

pub fn write(file: &mut File<'_>, document: &Document, page: &PageSetup) {
    let runnings = document.nodes().filter(|node| node.tag() == Tag::Running);
    if let Some(profile) = kept_value(document, kept::PROFILE).filter(|text| text.is_ascii()) {
        let is_described = |node: &Node<'_>| node.extra(NAME) == Some(kept::FROM_PROFILE);
        file.heads.extend(runnings.filter(is_described).map(Node::index));
        file.out.push_str(profile);
        for paragraph in paragraphs(profile.as_bytes()) {
            let mut codes = Codes::new(profile.as_bytes(), paragraph.par_looks);
            ParLooks::default().read(&mut codes, &mut file.tabs);
        }
        return;
    }
    if !file.is_from_bravo && document.page().is_some() {
        file.cx.lose(&losses::PAPER, document.root().place());
    }
    let plan = Plan::new(runnings, &mut file.heads);
    let settings = plan.settings(page);
    if !settings.is_empty() {
        write_line(file, settings.trim_end());
    }
    for &(node, running) in &plan.heads {
        let side = match running.pages {
            Pages::Odd => "Odd ",
            Pages::Even => "Even ",
            _ => "",
        };
        let skips = if running.skips_first && plan.shows_first { " Not-on-first-page" } else { "" };
        write_line(file, &format!("{side}Heading:{skips}"));
        write_head(file, node, running);
    }
}

/// Which headers and footers a profile can hold: one for each side of the paper, and a number.
#[derive(Default)]
struct Plan<'a> {
    heads: Vec<(Node<'a>, Running)>,
    number: Option<Running>,
    shows_first: bool,
}

impl<'a> Plan<'a> {
    fn new(runnings: impl Iterator<Item = Node<'a>>, taken: &mut Vec<usize>) -> Self {
        let mut plan = Self::default();
        let mut texts = Vec::new();
        for node in runnings {
            let Kind::Running(running) = node.kind() else { continue };
            if node.descendants().any(|inner| inner.kind() == Kind::Field(Field::PageNumber)) {
                plan.number.get_or_insert(running);
            }
            let overlaps = |(_, other): &(_, Running)| {
                other.pages == running.pages || [other.pages, running.pages].contains(&Pages::All)
            };
            let text = node.plain_text();
            let has_news = has_text(node) && !texts.contains(&text);
            if has_text(node) && running.pages != Pages::First && !plan.heads.iter().any(overlaps) {
                plan.heads.push((node, running));
                texts.push(text);
            } else if has_news {
                continue;
            }
            taken.push(node.index());
        }
        let mut shown = plan.heads.iter().map(|&(_, running)| running).chain(plan.number);
        plan.shows_first = shown.any(|running| !running.skips_first);
        plan
    }

    fn settings(&self, page: &PageSetup) -> String {
        let mut lines = String::new();
        if let Some(number) = self.number {
            let y = if number.footer { LOW } else { HIGH };
            _ = write!(lines, "Page Numbers: Yes  X: 527  Y: {y}");
        }
        if self.shows_first || page.first_number != 1 {
            lines += if lines.is_empty() { "Page Numbers: No" } else { "" };
            _ = write!(lines, "  First Page: {}", page.first_number);
        }
        if let Some(number) = self.number {
            lines += match page.numbering {
                Numbering::LowerRoman => "  Roman",
                Numbering::UpperRoman => "  Roman  Uppercase",
                _ => "",
            };
            lines += if number.skips_first { "  Not-on-first-page" } else { "" };
        }
        lines += if lines.is_empty() { "" } else { "\r" };
        let [top, bottom, edge, gap] =
            [page.margins.top, page.margins.bottom, page.margins.left, page.column_gap]
                .map(|length| length.count(Length::POINT));
        if [page.margins.top, page.margins.bottom] != [Length::INCH; 2] {
            _ = write!(lines, "Margins: Top: {top}  Bottom: {bottom}\r");
        }
        if let Some(numbers) = page.line_numbers {
            _ = write!(lines, "Line Numbers: Yes  Modulus: {}", numbers.every);
            if numbers.first != 1 {
                _ = write!(lines, "  First Line: {}", numbers.first);
            }
            lines += if numbers.restarts { "  Page-relative\r" } else { "\r" };
        }
        if let columns @ 2.. = page.columns {
            _ = write!(lines, "Columns: {columns}  Edge Margin: {edge}  Between Columns: {gap}");
        }
        lines
    }
}

fn has_text(node: Node<'_>) -> bool {
    node.descendants().filter_map(Node::text).any(|text| !text.trim().is_empty())
}

fn write_line(file: &mut File<'_>, line: &str) {
    let looks = ParLooks { profile: true, ..ParLooks::default() };
    file.paragraph.open(looks, file.tabs, file.out.len());
    file.paragraph.push_codes(&mut file.out, line, CharLooks::default());
    file.end_paragraph();
}

/// A heading is one paragraph, so the paragraphs of a header become its lines.
fn write_head(file: &mut File<'_>, node: Node<'_>, running: Running) {
    let is_line = |inner: &Node<'_>| inner.holds_inlines();
    let lines = node.descendants().filter(|inner| inner.is_block()).filter(is_line);
    for line in lines.filter(|&line| has_text(line)) {
        let inherited = file.looks.inside(line, Inherited::BASE, file.cx);
        if file.paragraph.is_open() {
            file.paragraph.push_codes(&mut file.out, "\r", file.looks.of(inherited, false));
        } else {
            file.start_paragraph(line);
            let looks = &mut file.paragraph.looks;
            looks.vertical_tab.get_or_insert(if running.footer { LOW } else { HIGH });
            looks.profile = true;
        }
        file.inlines(line, inherited);
    }
    file.end_paragraph();
    file.space_due = Length::ZERO;
}
