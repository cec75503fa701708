//! Turns the paragraphs of type `PAGEHEADING` into headers and footers.
//!
//! Each has a name, and the page layout says which names the first, the left and the right pages
//! show, and whether high or low.

use doc_model::{Align, Field, Kind, Look, Pages, Running};

use crate::layout::{Layout, Page};
use crate::text::{Paragraph, TextReader};

pub struct Heading<'a> {
    pub name: &'a [u8],
    pub paragraph: Paragraph<'a>,
}

/// What one kind of page shows at its top or its bottom.
#[derive(PartialEq, Eq)]
struct Shown {
    /// Positions among the headings.
    headings: Vec<usize>,
    page_number: Option<Align>,
}

impl Shown {
    fn is_empty(&self) -> bool {
        self.headings.is_empty() && self.page_number.is_none()
    }
}

/// Adds what `headings` put in force. At the start of the document that includes the page numbers.
pub fn add(
    reader: &mut TextReader<'_>,
    layout: &Layout<'_>,
    headings: &[Heading<'_>],
    is_start: bool,
) {
    for is_footer in [false, true] {
        let shown_on = |page: &Page<'_>| {
            let margin = if is_footer { &page.footer } else { &page.header };
            let is_shown = |&index: &usize| {
                let name = headings[index].name;
                // A head that the layout forgets keeps its words, where its name suggests.
                let is_forgotten =
                    || !layout.places(name) && name.starts_with(b"FOOT") == is_footer;
                margin.headings.contains(&name) || is_forgotten()
            };
            let headings = (0..headings.len()).filter(is_shown).collect();
            Shown { headings, page_number: margin.page_number }
        };
        let [first, even, odd] = [&layout.first, &layout.even, &layout.odd].map(shown_on);
        if !is_start && [&first, &even, &odd].iter().all(|shown| shown.headings.is_empty()) {
            continue;
        }
        let mut running = Running::HEADER;
        running.footer = is_footer;
        let is_new = |index: &usize| {
            odd.headings.binary_search(index).is_err()
                && even.headings.binary_search(index).is_err()
        };
        let has_own_first = if is_start { first != odd } else { first.headings.iter().any(is_new) };
        if has_own_first {
            running.pages = Pages::First;
            add_one(reader, running, &first, headings);
        }
        running.skips_first = has_own_first;
        running.pages = if even == odd { Pages::All } else { Pages::Odd };
        add_one(reader, running, &odd, headings);
        if even != odd {
            running.pages = Pages::Even;
            add_one(reader, running, &even, headings);
        }
    }
}

fn add_one(reader: &mut TextReader<'_>, running: Running, shown: &Shown, headings: &[Heading<'_>]) {
    if shown.is_empty() {
        return;
    }
    reader.open_running(running);
    for &index in &shown.headings {
        reader.add(headings[index].paragraph);
    }
    if shown.page_number.is_some() {
        let mut look = Look::default();
        look.block.align = shown.page_number;
        let look = reader.out.look(&look);
        let paragraph = reader.out.open(Kind::Paragraph);
        reader.out.set_look(paragraph, look);
        reader.out.add(Kind::Field(Field::PageNumber));
        reader.out.close();
    }
    reader.close_running();
}
