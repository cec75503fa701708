//! Sets running heads and page numbers apart, which a file has as ordinary text.
//!
//! A head stands in the margin, clear of the body. On the first page that is also where a title
//! stands, so there it must be a number or come again.

use doc_model::{Pages, Running};

use super::Sheet;
use super::lines::Line;
use crate::file::{Fonts, PAPER};

/// In micas: text as near to the edge of the paper as this is in the margin.
const MARGIN: i32 = 2400;
const MAX_LINES: usize = 2;

pub struct Heads {
    /// The number that the first page has, or would have.
    pub first_number: Option<u32>,
    /// For each page, the header and the footer that come into force with it.
    pub changes: Vec<[Option<Running>; 2]>,
}

impl Heads {
    pub fn take_out(sheets: &mut [Sheet<'_>], fonts: &Fonts) -> Self {
        for sheet in sheets.iter_mut() {
            let count = count_apart(sheet.lines.iter(), |line| line.y > PAPER.top - MARGIN);
            sheet.header = sheet.lines.drain(..count).collect();
            let count = count_apart(sheet.lines.iter().rev(), |line| line.y < MARGIN);
            sheet.footer = sheet.lines.split_off(sheet.lines.len() - count);
        }
        let first_number = first_number(sheets, fonts);
        let wordings = |lines_of: for<'s> fn(&'s Sheet<'_>) -> &'s [Line]| -> Vec<String> {
            sheets.iter().map(|sheet| wording(&text_of(sheet, lines_of(sheet), fonts))).collect()
        };
        let mut headers = wordings(|sheet| &sheet.header);
        let footers = wordings(|sheet| &sheet.footer);
        if let [first, later @ ..] = &mut headers[..]
            && !first.is_empty()
            && first != "#"
            && !later.contains(first)
        {
            first.clear();
            let title = std::mem::take(&mut sheets[0].header);
            sheets[0].lines.splice(..0, title);
        }
        let changes = changes(&headers, false).into_iter().zip(changes(&footers, true));
        Self { first_number, changes: changes.map(|(header, footer)| [header, footer]).collect() }
    }
}

/// How many of the first `lines` are in the margin with a clear gap after them.
fn count_apart<'l>(
    lines: impl Iterator<Item = &'l Line>,
    is_in_margin: fn(&Line) -> bool,
) -> usize {
    let lines: Vec<&Line> = lines.take(MAX_LINES + 1).collect();
    let is_apart = |&count: &usize| {
        let last = lines[count - 1];
        lines[..count].iter().all(|line| is_in_margin(line))
            && lines.get(count).is_none_or(|next| (last.y - next.y).abs() > 2 * last.size)
    };
    (1..=MAX_LINES.min(lines.len())).find(is_apart).unwrap_or(0)
}

fn text_of(sheet: &Sheet<'_>, lines: &[Line], fonts: &Fonts) -> String {
    let mut text = String::new();
    for run in lines.iter().flat_map(|line| sheet.runs_of(line)) {
        if run.is_placed {
            text.push(' ');
        }
        fonts[run.font].push_text(&mut text, run.codes);
    }
    text
}

/// The words of a head with `#` for a number at either end, so that it is the same on each page.
fn wording(text: &str) -> String {
    let mut words: Vec<&str> = text.split_whitespace().collect();
    for end in [0, words.len().saturating_sub(1)] {
        if let Some(word) = words.get_mut(end).filter(|word| page_number(word).is_some()) {
            *word = "#";
        }
    }
    words.join(" ")
}

/// A year is none.
pub fn page_number(word: &str) -> Option<u32> {
    word.parse()
        .ok()
        .filter(|&number| number < 1000 && word.bytes().all(|byte| byte.is_ascii_digit()))
}

fn first_number(sheets: &[Sheet<'_>], fonts: &Fonts) -> Option<u32> {
    sheets.iter().zip(0..).find_map(|(sheet, index)| {
        [&sheet.header, &sheet.footer].into_iter().find_map(|lines| {
            let text = text_of(sheet, lines, fonts);
            let mut words = text.split_whitespace();
            let number =
                [words.next_back(), words.next()].into_iter().flatten().find_map(page_number)?;
            // A title page may come before page 1.
            Some(number.saturating_sub(index))
        })
    })
}

/// For each page with one of these `wordings`, what comes into force there.
fn changes(wordings: &[String], is_footer: bool) -> Vec<Option<Running>> {
    // What odd and even pages show, counting from 1.
    let mut in_force = ["", ""];
    let change = |(index, wording): (usize, &'_ String)| {
        let side = index % 2;
        if wording.is_empty() || in_force[side] == wording {
            return None;
        }
        let later = |pages: usize| wordings.get(index + pages).map(String::as_str);
        let comes_again = |pages: usize| later(pages) == Some(wording);
        let mut running = Running::HEADER;
        running.footer = is_footer;
        running.skips_first = index == 1 && wordings[0] != *wording;
        running.pages = if index == 0 && wordings.len() > 1 && !comes_again(1) && !comes_again(2) {
            Pages::First
        } else if comes_again(2) && !comes_again(1) && later(1) != Some("") {
            in_force[side] = &wordings[index];
            [Pages::Odd, Pages::Even][side]
        } else {
            in_force = [&wordings[index]; 2];
            Pages::All
        };
        Some(running)
    };
    wordings.iter().enumerate().map(change).collect()
}
