//! Tells list items, and nests them by their indents and their kinds of number.

mod contents;
mod marker;

use std::cmp::Ordering;

pub use self::marker::{Start, opening_of, typed_label};
use super::Wanted;
use super::plan::{Block, Role};

/// Lists nest no deeper; further indents stay at this depth.
const MAX_DEPTH: usize = 9;
/// How many blocks may lie between the first two typed numbers of a list, or two typed dashes.
const NUMBER_REACH: usize = 16;
const DASH_REACH: usize = 2;
/// How many items of other lists may lie between two items of one.
const ITEM_REACH: usize = 16;

/// Gives the items among `blocks` their roles, and every block its depth.
pub fn find(blocks: &mut [Block<'_>], wanted: Wanted) {
    let mut items: Vec<usize> = Vec::new();
    for index in 0..blocks.len() {
        let block = &blocks[index];
        // A paragraph of a series may have kept the font of the sample before it.
        let may_have_slipped = block.is_code()
            && !items.is_empty()
            && block.line.last == '.'
            && blocks[index - 1].is_blank();
        if !(block.is_prose() || may_have_slipped) {
            continue;
        }
        let Some(mut start) = Start::of(&block.line) else { continue };
        if start.marker.typed && !wanted.lists {
            continue;
        }
        let has_forerunner = confirm_series(blocks, &items, index, &start);
        if has_forerunner || !may_have_slipped {
            start.is_doubtful &= !has_forerunner;
            blocks[index].role = Role::Item(start);
            items.push(index);
        }
    }
    // A typed dash or number starts an item only in a series.
    for &index in &items {
        if matches!(blocks[index].role, Role::Item(start) if start.is_doubtful) {
            blocks[index].role = Role::Prose;
        }
    }
    let has_contents = wanted.lists && blocks.len() > 1 && contents::find(blocks);
    if has_contents || !items.is_empty() {
        nest(blocks);
    }
}

/// Looks among the earlier `items` for the one that `start` follows, and ends any doubt about it.
fn confirm_series(blocks: &mut [Block<'_>], items: &[usize], index: usize, start: &Start) -> bool {
    let mut is_interrupted = false;
    for &earlier in items.iter().rev().take(ITEM_REACH) {
        let Role::Item(last) = &mut blocks[earlier].role else { continue };
        let is_near = match start.marker.numbering {
            Some(_) => index - earlier <= NUMBER_REACH || !last.is_doubtful && !is_interrupted,
            None => index - earlier <= DASH_REACH || items.last() == Some(&(index - 1)),
        };
        let mut follower = *start;
        if start.depth_against(last) != Ordering::Equal {
            continue;
        }
        if is_near && follower.follows(last) {
            last.is_doubtful = false;
            return true;
        }
        is_interrupted |= !last.is_doubtful && last.marker.numbering == start.marker.numbering;
    }
    false
}

fn nest(blocks: &mut [Block<'_>]) {
    let mut open: Vec<Start> = Vec::new();
    let mut blanks = 0;
    for index in 0..blocks.len() {
        // How many of the open lists it stays in, before any that it opens.
        let kept = match blocks[index].role {
            Role::Blank => {
                blanks += 1;
                continue;
            }
            Role::Item(mut start) => {
                open.retain(|outer| start.depth_against(outer) != Ordering::Less);
                let was_open = open.len();
                open.truncate(outer_lists(&open, &mut start).min(MAX_DEPTH - 1));
                open.push(start);
                blocks[index].role = Role::Item(start);
                was_open.min(open.len())
            }
            Role::Prose | Role::Code => {
                let line = &blocks[index].line;
                // A tab leads from a hanging first line to the margin of the others.
                let start = line.text_start().min(line.left).max(line.start);
                open.truncate(open.iter().take_while(|item| item.is_continued_at(start)).count());
                open.len()
            }
            _ => {
                open.clear();
                0
            }
        };
        blocks[index].depth = open.len() as u8;
        for blank in &mut blocks[index - blanks..index] {
            blank.depth = kept as u8;
        }
        blanks = 0;
    }
}

/// How many of the `open` items hold the one at `start`. None of them stands further in than it.
fn outer_lists(open: &[Start], start: &mut Start) -> usize {
    let further_out =
        open.iter().take_while(|item| start.depth_against(item) != Ordering::Equal).count();
    let beside = &open[further_out..];
    if let Some(at) = beside.iter().rposition(|item| start.follows(item)) {
        return further_out + at;
    }
    // A typist shows a sub-list by its kind of number alone: `a)` after `2.`.
    let is_sub_list = start.marker.typed
        && start.marker.number <= 1
        && beside.last().is_some_and(|last| last.marker.typed && last.marker.numbering.is_some())
        && beside.iter().all(|item| item.marker.numbering != start.marker.numbering);
    if is_sub_list { open.len() } else { further_out }
}
