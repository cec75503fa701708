//! Tells headings by their style, size, weight and band, and gives them levels.

use std::cmp::Reverse;

use doc_model::{Align, Color, Kind, Length, Node, Tag};

use super::line::Line;
use super::survey::{Face, Survey};

/// How a heading stands out. The less, the higher its level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    points: Reverse<i32>,
    is_bare: bool,
    is_off_center: bool,
    is_light: bool,
    is_mixed_case: bool,
    /// How many parts its typed number has: 2 for `3.1`.
    number_depth: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prominence {
    Stated(u8),
    Seen(Rank),
}

/// The one paragraph of a coloured one-cell table, as U++ draws its headings.
pub fn band<'a>(table: Node<'a>, survey: &Survey) -> Option<Line<'a>> {
    let cell = table.only_child()?.only_child()?;
    cell.styled_look()
        .frame
        .background
        .filter(|&fill| fill != Color::WHITE && fill != Color::NONE)?;
    if cell.children().any(|block| block.tag() != Tag::Paragraph) {
        return None;
    }
    let mut lines =
        cell.children().map(|node| Line::of(node, survey)).filter(|line| !line.is_blank());
    lines.next().filter(|_| lines.next().is_none())
}

/// How `line` stands out as a heading, if it does.
#[inline]
pub fn prominence(line: &Line<'_>, is_band: bool, survey: &Survey) -> Option<Prominence> {
    if line.length == 0 || line.length > 300 {
        return None;
    }
    if let Some(level) = line.named.level(line.node) {
        return Some(Prominence::Stated(level));
    }
    let is_larger = line.size > survey.larger_size;
    let signs = Signs {
        is_band,
        is_larger,
        is_bold: line.is_all(Face::BOLD) && !survey.is_body_bold,
        is_underlined: line.is_all(Face::UNDERLINE) && line.linked == 0,
        is_named: is_centred_title(line)
            || line.named.is_heading
            || line.named.is_doubtful && is_larger,
    };
    let is_italic = line.is_all(Face::ITALIC) && line.length <= 80;
    let is_set_off = is_italic || is_larger || signs.is_bold || signs.is_underlined;
    if !(signs.is_named || is_band || is_set_off && !is_other(line, signs, survey)) {
        return None;
    }
    let text = line.node.plain_text();
    let text = text.trim();
    reads_as_heading(line, text, signs, survey).then(|| Prominence::Seen(rank(line, text, signs)))
}

/// What speaks for a heading, before its words are read.
#[derive(Clone, Copy)]
struct Signs {
    is_band: bool,
    is_larger: bool,
    is_bold: bool,
    is_underlined: bool,
    /// Its style or its place makes it a title.
    is_named: bool,
}

fn is_code(line: &Line<'_>, signs: Signs, survey: &Survey) -> bool {
    line.is_all(Face::MONO) && survey.is_mono_code && !(signs.is_larger && signs.is_bold)
}

/// Whether a line that stands out does so as code, a label, a picture or a link.
fn is_other(line: &Line<'_>, signs: Signs, survey: &Survey) -> bool {
    is_code(line, signs, survey)
        || line.named.is_no_heading
        || (line.has_objects || line.linked * 2 > line.length) && !signs.is_larger
}

fn reads_as_heading(line: &Line<'_>, text: &str, signs: Signs, survey: &Survey) -> bool {
    let Signs { is_band, is_larger, is_bold, is_underlined, is_named } = signs;
    let is_short = text.len() <= if is_larger || is_named { 140 } else { 80 }
        && line.breaks <= usize::from(is_larger) * 2 + 1;
    let is_bulleted = line.marker().is_some_and(
        |marker| matches!(marker.kind(), Kind::Marker(marker) if marker.numbering.is_none()),
    );
    if !is_short || is_bulleted || !text.chars().any(char::is_alphanumeric) {
        return false;
    }
    let number_depth = number_depth(text);
    let is_numbered = number_depth > 0;
    match () {
        () if is_named => true,
        () if is_band => !is_code(line, signs, survey) && !text.ends_with([';', '.', '{', '}']),
        () if line.tabs > usize::from(is_numbered) && has_inner_tab(line.node, is_numbered) => {
            false
        }
        () if is_larger => {
            (is_bold || line.size > survey.body_size.scaled(1.17))
                && !ends_like_prose(text, is_bold)
        }
        // Where styles mark the headings, a bold line is just a bold line.
        () if survey.has_stated_headings => false,
        () if !is_bold && !is_underlined => number_depth > 1,
        () => {
            line.size >= survey.body_size
                && line.breaks == usize::from(ends_in_break(line.node))
                && !ends_like_prose(text, false)
                && !text.ends_with(':')
                && (line.marker().is_none() || is_bold)
        }
    }
}

fn rank(line: &Line<'_>, text: &str, signs: Signs) -> Rank {
    let number_depth = number_depth(text);
    let points = if is_centred_title(line) { i32::MAX } else { line.size.count(Length::POINT) };
    Rank {
        points: Reverse(points),
        is_bare: !signs.is_band,
        is_off_center: line.node.styled_look().block.align != Some(Align::Center),
        is_light: !line.is_all(Face::BOLD),
        is_mixed_case: number_depth > 0
            || signs.is_larger
            || signs.is_band
            || text.chars().any(char::is_lowercase)
            || text.len() < 5,
        number_depth: number_depth.max(1),
    }
}

/// A centred line that opens a longer document is its title, however small it is set.
fn is_centred_title(line: &Line<'_>) -> bool {
    let is_centred = |node: Node<'_>| node.styled_look().block.align == Some(Align::Center);
    line.node.index() == 1
        && is_centred(line.node)
        && line.length <= 80
        && line.breaks == 0
        && line.node.document().blocks().nth(1).is_some_and(|next| !is_centred(next))
}

fn ends_like_prose(text: &str, is_bold: bool) -> bool {
    text.ends_with([',', ';'])
        || text.ends_with(['.', '!'])
            && !text.ends_with("...")
            && text.split_whitespace().count() > if is_bold { 10 } else { 4 }
}

fn ends_in_break(paragraph: Node<'_>) -> bool {
    paragraph.descendants().last().is_some_and(|last| last.tag() == Tag::LineBreak)
}

/// Whether a tab parts two stretches of text, as in a row of columns.
fn has_inner_tab(paragraph: Node<'_>, is_numbered: bool) -> bool {
    let (mut stretches, mut is_in_text) = (0, false);
    for node in paragraph.descendants() {
        let is_text = node.text().is_some_and(|text| !text.trim().is_empty());
        stretches += usize::from(is_text && !is_in_text);
        is_in_text = is_text || is_in_text && node.tag() != Tag::Tab;
    }
    stretches > 1 + usize::from(is_numbered)
}

/// How many parts the number at the start of `text` has; 0 if there is none.
fn number_depth(text: &str) -> u8 {
    if !text.starts_with(|c: char| c.is_ascii_digit()) {
        return 0;
    }
    let Some((number, _)) = text.split_once(char::is_whitespace) else { return 0 };
    let parts = number.trim_end_matches(['.', ')']).trim_end_matches(".0").split('.');
    let is_number = parts.clone().all(|part| {
        (1..=3).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit())
    });
    if is_number { parts.count().min(9) as u8 } else { 0 }
}

/// Gives each heading a level one below the nearest heading before it that stands out more.
#[derive(Debug, Default)]
pub struct Levels {
    open: Vec<Rank>,
    last_stated: u8,
}

impl Levels {
    pub fn next(&mut self, prominence: Prominence) -> u8 {
        match prominence {
            Prominence::Stated(level) => {
                self.open.clear();
                self.last_stated = level;
                level
            }
            Prominence::Seen(rank) => {
                self.open.retain(|&open| open < rank);
                self.open.push(rank);
                (self.last_stated + self.open.len().min(6) as u8).min(6)
            }
        }
    }
}
