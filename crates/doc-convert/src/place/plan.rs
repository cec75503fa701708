//! Decides, for the blocks between two page breaks, which flow and which stand in frames.

use std::ops::Range;

use doc_model::{Length, PageSetup};

/// Heights are estimates, so stretches may seem to overlap by this much.
const SLACK: Length = Length::points(6);

pub struct Block {
    /// Where its first line starts, if it has a height.
    pub top: Option<Length>,
    pub before: Length,
    pub height: Length,
    pub can_be_framed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It follows the text before it.
    Flow,
    /// It does so after this much space, which takes it to its height.
    FlowAfter(Length),
    Frame {
        top: Length,
        is_first: bool,
    },
}

struct Stretch {
    blocks: Range<usize>,
    top: Length,
    bottom: Length,
}

pub fn for_page(blocks: &[Block], page: &PageSetup) -> Vec<Fate> {
    let mut fates = vec![Fate::Flow; blocks.len()];
    let area = page.margins.top..page.height - page.margins.bottom;
    let stretches = stretches(blocks);
    let Some(first) = stretches.first() else { return fates };
    // Where the text that flows has got to.
    let mut cursor = blocks[..first.blocks.start].iter().fold(area.start, below);
    let main = main_stretch(&stretches, &area);
    let mut last_frame = None;
    for (index, stretch) in stretches.iter().enumerate() {
        let fits = stretch.bottom <= page.height
            && (stretch.top + SLACK >= area.end || stretch.bottom <= area.end + SLACK.scaled(4.0));
        let has_room = stretch.top.max(area.start) + SLACK >= cursor;
        let flows = !fits && stretch.top < area.end || main == Some(index) && has_room;
        let mut position = stretch.top;
        // Past the first page it is not known which page this is, nor what else stands there.
        let is_lost = cursor > page.height;
        // Two columns start at one height, and must not be taken for one frame.
        let top = if last_frame == Some(position) { position + Length::TWIP } else { position };
        let mut is_flowing = false;
        for at in stretch.blocks.clone() {
            let block = &blocks[at];
            let is_first = at == stretch.blocks.start;
            let start = if is_first { position } else { position + block.before };
            position = start + block.height;
            // What stands in the top margin cannot flow, though the rest of its stretch does.
            let is_in_margin = start + SLACK < area.start;
            if is_flowing || is_lost || !block.can_be_framed {
                cursor = below(cursor, block);
            } else if !flows || is_in_margin {
                fates[at] = Fate::Frame { top, is_first };
                last_frame = Some(top);
            } else {
                is_flowing = true;
                if start + SLACK >= cursor {
                    fates[at] = Fate::FlowAfter((start - cursor).max(Length::ZERO));
                }
                cursor = cursor.max(start) + block.height;
            }
        }
    }
    fates
}

fn below(cursor: Length, block: &Block) -> Length {
    cursor + block.before + block.height
}

fn stretches(blocks: &[Block]) -> Vec<Stretch> {
    let mut stretches: Vec<Stretch> = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        if let Some(top) = block.top {
            stretches.push(Stretch { blocks: index..index + 1, top, bottom: top + block.height });
        } else if let Some(last) = stretches.last_mut() {
            last.blocks.end = index + 1;
            last.bottom = below(last.bottom, block);
        }
    }
    stretches
}

/// The stretch with the most in the text area, unless another stands beside it: a word processor
/// would push flowing text out of that one's way.
fn main_stretch(stretches: &[Stretch], area: &Range<Length>) -> Option<usize> {
    let inside = |stretch: &Stretch| stretch.top.max(area.start)..stretch.bottom.min(area.end);
    let (index, longest) =
        stretches.iter().map(inside).enumerate().max_by_key(|(_, own)| own.end - own.start)?;
    let overlaps = |(other, stretch): (usize, &Stretch)| {
        other != index
            && stretch.top + SLACK < longest.end
            && stretch.bottom > longest.start + SLACK
    };
    (longest.end > longest.start && !stretches.iter().enumerate().any(overlaps)).then_some(index)
}
