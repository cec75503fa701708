//! Gives headings their levels. Those that look alike get the same.
//!
//! Each kind of heading goes one level below the deepest kind that it is ever found under. So two
//! kinds that never hold each other share a level, even if one is a little larger.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use doc_model::Kind;
use rustc_hash::FxHashMap;

use super::candidate::{Candidate, Sign};
use crate::recover::Wanted;
use crate::recover::line::Line;
use crate::recover::plan::{Block, Frame, Role};
use crate::recover::survey::{Face, Survey};
use crate::recover::words::SectionNumber;

/// The deepest level that looks alone give, and the deepest of all.
const DEEPEST_SEEN: u8 = 6;
const DEEPEST_STATED: u8 = 9;

/// How a heading stands out. The less, the more it does; the fields count in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Rank {
    is_section: bool,
    points: Reverse<i32>,
    has_no_band: bool,
    is_off_centre: bool,
    is_light: bool,
    is_mixed_case: bool,
    /// Nothing says whether italic or underlining stands out more, so the first that is used does.
    first_use: usize,
    /// `None` also for the highest kind of number that headings of this look have.
    number: Option<SectionNumber>,
}

/// The level of each of `headings`.
pub fn assign(headings: &[Candidate], blocks: &[Block<'_>], wanted: Wanted) -> Vec<u8> {
    let ranks = ranks(headings);
    let shift = u8::from(!wanted.keeps_looks && has_title_above_styles(headings, &ranks, blocks));
    let stated_level = |heading: &Candidate| match heading.sign() {
        Sign::Stated(level) => Some((level + shift).min(DEEPEST_STATED)),
        _ => None,
    };

    let mut levels: FxHashMap<Rank, u8> = FxHashMap::default();
    let mut parents: BTreeMap<Rank, Vec<Rank>> = BTreeMap::new();
    let mut open: Vec<Rank> = Vec::new();
    for (heading, &rank) in headings.iter().zip(&ranks) {
        while open.pop_if(|last| *last >= rank).is_some() {}
        parents.entry(rank).or_default().extend(open.last());
        open.push(rank);
        if let Some(level) = stated_level(heading) {
            levels.entry(rank).or_insert(level);
        }
    }
    // A parent has a lesser rank, so its level is known by then.
    for (rank, parents) in parents {
        let above = parents.iter().map(|parent| levels[parent]).max().unwrap_or(0);
        levels.entry(rank).or_insert((above + 1).min(DEEPEST_SEEN));
    }
    let level = |(heading, rank)| stated_level(heading).unwrap_or_else(|| levels[rank]);
    headings.iter().zip(&ranks).map(level).collect()
}

/// Puts each heading that was found below the real ones before it that are set at least as large.
pub fn fit_under_real_headings(blocks: &mut [Block<'_>], survey: &Survey) {
    // For each level, the size of the real heading whose section is open.
    let mut open = [None; DEEPEST_SEEN as usize];
    for block in blocks {
        if matches!(block.role, Role::Other)
            && let Kind::Heading(real) = block.line.node.kind()
        {
            let index = usize::from(real.level.clamp(1, DEEPEST_SEEN)) - 1;
            open[index..].fill(None);
            open[index] = Some(Line::of(block.line.node, survey).main_size);
        } else if let Role::Heading(level) = &mut block.role
            && let Some(index) = open.iter().rposition(|&size| size >= Some(block.line.main_size))
        {
            *level = (*level).max((index as u8 + 2).min(DEEPEST_SEEN));
        }
    }
}

fn ranks(headings: &[Candidate]) -> Vec<Rank> {
    let mut first_uses: FxHashMap<(i32, u8), usize> = FxHashMap::default();
    let mut ranks: Vec<Rank> = Vec::with_capacity(headings.len());
    for (index, heading) in headings.iter().enumerate() {
        let look = heading.appearance;
        let is_band = matches!(look.frame, Frame::Band(_));
        // A band outweighs the type in it.
        let switches = if is_band { Face::BOLD } else { look.switches };
        ranks.push(Rank {
            is_section: true,
            points: Reverse(look.points),
            has_no_band: !is_band,
            is_off_centre: !look.is_centred,
            is_light: switches & Face::BOLD == 0,
            is_mixed_case: true,
            first_use: *first_uses.entry((look.points, switches)).or_insert(index),
            number: None,
        });
    }
    let has_title = has_title(headings, &ranks);
    raise_capitals(headings, &mut ranks);
    lower_numbers(headings, &mut ranks);
    if has_title {
        ranks[0].is_section = false;
    }
    ranks
}

/// Whether the first line is a title however small it is set: no later heading is just like it.
fn has_title(headings: &[Candidate], ranks: &[Rank]) -> bool {
    let Some(first) = headings.first().filter(|first| first.is_opening) else { return false };
    let is_alike =
        |at: usize| ranks[at] == ranks[0] && is_capitals(&headings[at]) == is_capitals(first);
    first.sign() == Sign::Opening
        || first.appearance.is_centred
            && first.sign() > Sign::Stated(9)
            && !(1..headings.len()).any(is_alike)
}

fn is_capitals(heading: &Candidate) -> bool {
    heading.title.is_some_and(|title| title.is_capitals)
}

/// Capitals mark a level only in small type, and where they recur: else they are acronyms.
fn raise_capitals(headings: &[Candidate], ranks: &mut [Rank]) {
    let has_capitals = |heading: &Candidate| heading.sign() >= Sign::Weight && is_capitals(heading);
    let mut counts: FxHashMap<Rank, usize> = FxHashMap::default();
    for (heading, &rank) in headings.iter().zip(&*ranks) {
        *counts.entry(rank).or_default() +=
            usize::from(heading.title.is_some_and(|title| title.is_shouted));
    }
    for (heading, rank) in headings.iter().zip(ranks) {
        rank.is_mixed_case = !(has_capitals(heading) && counts[rank] >= 2);
    }
}

/// Puts `2.1` below `2.`, and leaves a heading without a number level with the highest.
fn lower_numbers(headings: &[Candidate], ranks: &mut [Rank]) {
    let number = |heading: &Candidate| heading.title?.number;
    let mut highest: FxHashMap<Rank, SectionNumber> = FxHashMap::default();
    for (heading, &rank) in headings.iter().zip(&*ranks) {
        if let Some(number) = number(heading) {
            let known = highest.entry(rank).or_insert(number);
            *known = number.min(*known);
        }
    }
    for (heading, rank) in headings.iter().zip(ranks) {
        rank.number = number(heading).filter(|number| highest.get(rank) != Some(number));
    }
}

/// Whether a title stands above the first level that styles state, which then becomes the second.
/// A `Title` in a document whose metadata has one is a title block, and stands outside the outline.
fn has_title_above_styles(headings: &[Candidate], ranks: &[Rank], blocks: &[Block<'_>]) -> bool {
    let Some(first) = headings.first().filter(|first| first.is_opening) else { return false };
    let paragraph = blocks[first.index].line.node;
    let document = paragraph.document();
    let is_title_block = document.metadata().get("title").is_some()
        && paragraph.look().style.is_some_and(|id| document.style(id).name == "Title");
    !matches!(first.sign(), Sign::Stated(_))
        && !is_title_block
        && headings.iter().any(|heading| heading.sign() == Sign::Stated(1))
        && ranks[1..].iter().all(|&rank| ranks[0] < rank)
}
