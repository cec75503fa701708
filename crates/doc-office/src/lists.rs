//! Finds list definitions under which a word processor draws the labels that markers have.
//!
//! A word processor counts by itself. So an item joins a list only if that list would give it the
//! very label that it has, and otherwise starts a new one.

use doc_layout::numbering;
use doc_model::{Document, Kind, Length, Marker, Node, Numbering, Tag};
use rustc_hash::FxHashMap;

/// How many levels a list has.
pub const LEVELS: usize = 9;
const MAX_LABEL_BYTES: usize = 60;
const STEP: Length = Length::points(24);

/// How one level of a list draws its labels.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Level {
    /// `None` for a bullet.
    pub numbering: Option<Numbering>,
    /// The label, in which the characters 0 to 8 stand for the numbers of those levels.
    pub pattern: String,
    /// A tab follows the label, not a space.
    pub has_tab: bool,
    /// The first number.
    pub start: u32,
    /// The left margin of its first item.
    pub left: Length,
    /// The indent of that item's first line.
    pub first_line: Length,
}

impl Level {
    fn draws_like(&self, other: &Self) -> bool {
        self.numbering == other.numbering
            && self.pattern == other.pattern
            && self.has_tab == other.has_tab
    }
}

/// A paragraph's place in a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListItem {
    /// The list, from 0.
    pub list: usize,
    /// The level, from 0.
    pub level: usize,
}

#[derive(Debug, Default)]
struct List {
    levels: [Option<Level>; LEVELS],
    counters: [Option<u32>; LEVELS],
}

/// The lists of one document.
#[derive(Debug, Default)]
pub struct Lists {
    lists: Vec<List>,
    /// By the index of the marker.
    items: FxHashMap<usize, ListItem>,
    /// The list of the last item at each level.
    active: [Option<usize>; LEVELS],
    /// The margins of the open levels, for markers that do not give theirs.
    margins: Vec<Length>,
}

impl Lists {
    /// Puts each paragraph that starts with a drawn marker into a list.
    pub fn of(document: &Document) -> Self {
        let mut lists = Self::default();
        let is_line =
            |node: &Node<'_>| matches!(node.tag(), Tag::Paragraph | Tag::Plain | Tag::Heading);
        for line in document.nodes().filter(is_line) {
            match line.children().next().map(|first| (first, first.kind())) {
                Some((node, Kind::Marker(marker))) if !marker.typed => {
                    lists.add(line, node, marker)
                }
                _ => lists.margins.clear(),
            }
        }
        lists
    }

    /// The marker that starts `paragraph` and its place in a list, if a list draws it.
    pub fn item<'a>(&self, paragraph: Node<'a>) -> Option<(Node<'a>, ListItem)> {
        let marker = paragraph.children().next().filter(|first| first.tag() == Tag::Marker)?;
        Some((marker, *self.items.get(&marker.index())?))
    }

    /// The levels of each list. One that no item uses is like the one above it.
    pub fn definitions(&self) -> impl ExactSizeIterator<Item = [Level; LEVELS]> {
        self.lists.iter().map(|list| {
            let is_numbered = list.levels.iter().flatten().any(|level| level.numbering.is_some());
            std::array::from_fn(|depth| {
                list.levels[depth].clone().unwrap_or_else(|| Level {
                    numbering: is_numbered.then_some(Numbering::Decimal),
                    pattern: if is_numbered {
                        format!("{}.", char::from(depth as u8))
                    } else {
                        "•".into()
                    },
                    has_tab: true,
                    start: 1,
                    left: STEP.scaled(depth as f64 + 1.0),
                    first_line: -STEP,
                })
            })
        })
    }

    fn add(&mut self, line: Node<'_>, node: Node<'_>, marker: Marker) {
        let mut label = node.plain_text();
        label.retain(|c| !c.is_control());
        let label = label.trim();
        if label.is_empty() || label.len() > MAX_LABEL_BYTES {
            return;
        }
        let block = &doc_layout::direction::from_start(line.styled_look().block);
        let left = block.left.unwrap_or_default();
        self.margins.retain(|&margin| margin < left);
        let depth = marker.level.map_or(self.margins.len(), usize::from).min(LEVELS - 1);
        self.margins.truncate(LEVELS);
        self.margins.push(left);
        let level_in = |list: &List| {
            let pattern = list.pattern(label, marker, depth);
            Level {
                numbering: marker.numbering.filter(|_| pattern.is_some()),
                start: if pattern.is_some() { marker.number } else { 1 },
                pattern: pattern.unwrap_or_else(|| label.to_owned()),
                has_tab: node.descendants().any(|inner| inner.tag() == Tag::Tab),
                left,
                first_line: block.first_line.unwrap_or_default(),
            }
        };
        let mut candidates = self.active[..=depth].iter().rev().flatten().take(2);
        let known =
            candidates.find(|&&list| self.lists[list].takes(&level_in(&self.lists[list]), depth));
        let index = known.copied().unwrap_or_else(|| {
            self.lists.push(List::default());
            self.lists.len() - 1
        });
        let list = &mut self.lists[index];
        if list.levels[depth].is_none() {
            list.levels[depth] = Some(level_in(list));
        }
        list.counters[depth] = Some(marker.number);
        list.counters[depth + 1..].fill(None);
        self.active[depth] = Some(index);
        self.active[depth + 1..].fill(None);
        self.items.insert(node.index(), ListItem { list: index, level: depth });
    }
}

impl List {
    /// Whether the next item at `depth` would be drawn as `wanted`, whose start is its number.
    fn takes(&self, wanted: &Level, depth: usize) -> bool {
        let Some(level) = &self.levels[depth] else { return true };
        let next = self.counters[depth].map_or(Some(level.start), |last| last.checked_add(1));
        level.draws_like(wanted) && (level.numbering.is_none() || next == Some(wanted.start))
    }

    /// `label` with the numbers that this list would count left open, if its own number is in it.
    fn pattern(&self, label: &str, marker: Marker, depth: usize) -> Option<String> {
        let style = marker.numbering?;
        // After z, Word goes on with aa, bb, cc.
        if matches!(style, Numbering::LowerAlpha | Numbering::UpperAlpha) && marker.number > 27 {
            return None;
        }
        let (mut before, after) = label.rsplit_once(&numbering::label(style, marker.number))?;
        let mut pattern = format!("{}{after}", char::from(depth as u8));
        for upper in (0..depth).rev() {
            let style = self.levels[upper].as_ref().and_then(|level| level.numbering);
            let Some((style, number)) = style.zip(self.counters[upper]) else { continue };
            let words = before.trim_end_matches(|c: char| !c.is_alphanumeric());
            let rest = words.strip_suffix(&numbering::label(style, number));
            if let Some(rest) = rest.filter(|rest| !rest.ends_with(char::is_alphanumeric)) {
                pattern = format!("{}{}{pattern}", char::from(upper as u8), &before[words.len()..]);
                before = rest;
            }
        }
        Some(format!("{before}{pattern}"))
    }
}
