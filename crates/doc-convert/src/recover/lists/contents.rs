//! Tells typed contents and lists of links, whose lines have no bullets.
//!
//! They become bulleted lists. A section's number stays in its entry, since few targets could
//! draw `2.1` themselves.

use super::Start;
use crate::recover::line::Line;
use crate::recover::plan::{Block, Role, previous};
use crate::recover::words::SectionNumber;

const LONGEST_ENTRY: u32 = 200;

#[derive(Clone, Copy)]
struct Entry {
    index: usize,
    /// How many parts the number of its section has.
    parts: Option<u8>,
    /// The page that it names, if it is no link.
    page: Option<u32>,
}

/// Makes items of the entries among `blocks`, and tells whether there are any.
pub fn find(blocks: &mut [Block<'_>]) -> bool {
    let mut buffer = String::new();
    let entries: Vec<Entry> = blocks
        .iter()
        .enumerate()
        .filter(|(_, block)| block.is_prose() || is_numbered_with_page(block))
        .filter_map(|(index, block)| entry(&block.line, index, &mut buffer))
        .collect();
    let goes_on = |last: &Entry, entry: &Entry| {
        let is_spaced = entry.index == last.index + 2 && blocks[last.index + 1].is_blank();
        (entry.index == last.index + 1 || is_spaced) && last.page <= entry.page
    };
    let lists: Vec<&[Entry]> =
        entries.chunk_by(goes_on).filter(|run| is_list(run, blocks)).collect();
    for list in &lists {
        let margin = blocks[list[0].index].line.text_start();
        for entry in *list {
            let block = &mut blocks[entry.index];
            let level_by_margin = (block.line.text_start() <= margin).then_some(0);
            let level = entry.parts.map(|parts| parts - 1).or(level_by_margin);
            block.role = Role::Item(Start::unmarked(&block.line, level));
        }
    }
    !lists.is_empty()
}

/// The entry `3. Care`, with its page after a tab, has been taken for an ordinary item.
fn is_numbered_with_page(block: &Block<'_>) -> bool {
    matches!(block.role, Role::Item(_))
        && block.line.first.is_ascii_digit()
        && !block.line.is_link()
}

#[inline]
fn entry(line: &Line<'_>, index: usize, buffer: &mut String) -> Option<Entry> {
    let has_page = (1..=2).contains(&line.gaps) && line.last.is_ascii_digit();
    if !(line.is_link() || has_page) || line.length > LONGEST_ENTRY || line.breaks > 0 {
        return None;
    }
    // A reference page links the names in its declarations, which have styles of their own.
    let is_declaration = line.named.is_no_heading && !has_page;
    if is_declaration || line.has_objects || line.marker().is_some() || line.is_centred() {
        return None;
    }
    let text = line.text(buffer);
    let parts = match SectionNumber::of(text) {
        Some(SectionNumber::Decimal(parts)) => Some(parts),
        _ => None,
    };
    if line.is_link() {
        return Some(Entry { index, parts, page: None });
    }
    let (title, page) = text.rsplit_once('\t')?;
    let is_title = title.chars().any(char::is_alphabetic) && (line.gaps == 1 || parts.is_some());
    Some(Entry { index, parts, page: Some(page.trim().parse().ok().filter(|_| is_title)?) })
}

fn is_list(run: &[Entry], blocks: &[Block<'_>]) -> bool {
    let first = run[0];
    let has_numbers = run.iter().any(|entry| entry.parts.is_some());
    if first.page.is_some() {
        // Without section numbers or a style, rising numbers may be any column of a table.
        return run.len() >= 2 && (has_numbers || blocks[first.index].line.named.is_no_heading);
    }
    let is_under_heading =
        previous(blocks, first.index).is_some_and(|at| matches!(blocks[at].role, Role::Heading(_)));
    run.len() >= 2 || has_numbers && is_under_heading
}
