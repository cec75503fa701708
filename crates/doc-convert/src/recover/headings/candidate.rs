//! Describes a line that stands out: how it does, and whether its words could be a title.

use std::hash::BuildHasher;

use doc_model::{Kind, Length, Tag};
use rustc_hash::FxBuildHasher;

use crate::recover::code::syntax::{self, Reading};
use crate::recover::line::Line;
use crate::recover::lists::typed_label;
use crate::recover::plan::{Block, Frame};
use crate::recover::survey::{Face, Ink, Survey};
use crate::recover::words::{self, SectionNumber};

/// In bytes: the longest title that a style states, and the longest that looks alone show.
const LONGEST_STATED: u32 = 300;
const LONGEST_SEEN: u32 = 240;

/// The strongest thing that sets a line apart from the body text, the strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sign {
    /// A style or an outline level gives this level.
    Stated(u8),
    /// The name of its style says that it is a heading.
    Named,
    Band,
    Size,
    /// Bold or underlined.
    Weight,
    Capitals,
    Color,
    Italic,
    /// Centred, or a title in fixed pitch.
    Display,
    Number,
    /// It is the first line of the document.
    Opening,
}

/// What a reader sees of a whole line. Lines that have the same are alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Appearance {
    pub sign: Sign,
    pub points: i32,
    /// Those of [`Face`] for bold, italic and underlining.
    pub switches: u8,
    pub color: Option<Ink>,
    pub is_centred: bool,
    pub frame: Frame,
}

#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    /// Its place among the blocks.
    pub index: usize,
    pub appearance: Appearance,
    pub is_opening: bool,
    /// `None` if its words are no title. It still shows what else its appearance is used for.
    pub title: Option<Title>,
}

/// What the words of a possible heading are like.
#[derive(Clone, Copy, Debug)]
pub struct Title {
    pub number: Option<SectionNumber>,
    pub is_capitals: bool,
    /// It has more capitals than an acronym would.
    pub is_shouted: bool,
    /// It starts as the caption of a table or a figure does.
    pub is_caption: bool,
    pub words: usize,
    /// Tabs part it into columns, apart from any after its number.
    pub has_columns: bool,
    /// Tells whether two lines say the same.
    pub hash: u64,
}

impl Candidate {
    #[inline]
    pub fn of(
        block: &Block<'_>,
        index: usize,
        is_opening: bool,
        survey: &Survey,
        buffer: &mut String,
    ) -> Option<Self> {
        let line = &block.line;
        if !block.is_prose() || line.length == 0 {
            return None;
        }
        let sign = sign(block, survey, buffer).or(is_opening.then_some(Sign::Opening))?;
        let is_short = line.length <= LONGEST_SEEN || matches!(sign, Sign::Stated(_));
        let appearance = Appearance {
            sign,
            points: line.main_size.count(Length::POINT),
            switches: line.shared & (Face::BOLD | Face::ITALIC | Face::UNDERLINE),
            color: line.color,
            is_centred: line.is_centred(),
            frame: if block.frame == Frame::Shared { Frame::None } else { block.frame },
        };
        let title = is_short.then(|| Title::of(line, line.text(buffer), sign)).flatten();
        Some(Self { index, appearance, is_opening, title })
    }

    pub fn sign(&self) -> Sign {
        self.appearance.sign
    }
}

#[inline]
fn sign(block: &Block<'_>, survey: &Survey, buffer: &mut String) -> Option<Sign> {
    let line = &block.line;
    if let Some(level) = line.named.level.filter(|_| line.length <= LONGEST_STATED) {
        return Some(Sign::Stated(level));
    }
    let is_short = line.length <= LONGEST_SEEN;
    // A long passage may hold a few smaller letters and still be in large type.
    let is_larger = if is_short { line.size } else { line.main_size } > survey.larger_size;
    let is_bold = line.is_all(Face::BOLD) && !survey.is_body_bold;
    let sign = if line.named.is_heading || line.named.is_doubtful && is_larger {
        Sign::Named
    } else if matches!(block.frame, Frame::Band(_)) {
        Sign::Band
    } else if line.named.is_no_heading {
        return None;
    } else if is_larger && (is_bold || line.main_size > survey.body_size.scaled(1.17)) {
        Sign::Size
    } else if is_bold || line.is_all(Face::UNDERLINE) && line.linked == 0 {
        Sign::Weight
    } else if is_short && line.is_all(Face::MONO) && survey.is_mono_code {
        Sign::Display
    } else if is_short && is_capitals(line, buffer) {
        Sign::Capitals
    } else if line.color.is_some() && !line.is_mixed && line.linked == 0 {
        Sign::Color
    } else if line.is_all(Face::ITALIC) {
        Sign::Italic
    } else if line.is_centred() {
        Sign::Display
    } else if line.first.is_ascii_digit() && line.marker().is_none() {
        Sign::Number
    } else {
        return None;
    };
    Some(sign)
}

fn is_capitals(line: &Line<'_>, buffer: &mut String) -> bool {
    // Nearly all prose shows a small letter at either end, which saves joining the runs.
    let has_small_letter =
        line.opening.iter().any(u8::is_ascii_lowercase) || line.last.is_ascii_lowercase();
    line.draws_capitals || !has_small_letter && words::is_capitals(line.text(buffer), 4)
}

impl Title {
    fn of(line: &Line<'_>, text: &str, sign: Sign) -> Option<Self> {
        if !matches!(sign, Sign::Stated(_)) && !reads_as_title(line, text, sign) {
            return None;
        }
        let number = SectionNumber::of(text);
        let has_tab_after_number = number.is_some()
            && line.marker().is_none()
            && text.split_once('\t').is_some_and(|(label, _)| !label.trim().contains(' '));
        let is_capitals = words::is_capitals(text, 1);
        Some(Self {
            number,
            is_capitals,
            is_shouted: is_capitals && words::is_capitals(text, 6),
            is_caption: sign >= Sign::Weight && words::is_caption(text),
            words: words::count(text),
            has_columns: line.gaps > u32::from(has_tab_after_number),
            hash: FxBuildHasher.hash_one(text),
        })
    }
}

fn reads_as_title(line: &Line<'_>, text: &str, sign: Sign) -> bool {
    let is_prominent = sign <= Sign::Size;
    let max_length =
        if is_prominent || line.last == '?' && sign == Sign::Weight { 140 } else { 80 };
    let max_breaks = if sign == Sign::Size { 2 } else { u32::from(is_prominent) };
    let is_drawn_bullet = line.marker().is_some_and(
        |marker| matches!(marker.kind(), Kind::Marker(marker) if marker.numbering.is_none()),
    );
    if is_longer(text, max_length)
        || line.breaks > max_breaks
        || is_drawn_bullet
        || !text.chars().any(char::is_alphanumeric)
    {
        return false;
    }
    if sign == Sign::Named {
        return true;
    }
    let is_bold = line.is_all(Face::BOLD);
    let sentence_words = match sign {
        Sign::Band | Sign::Size if is_bold => 10,
        Sign::Opening => 10,
        Sign::Size | Sign::Weight => 4,
        _ => 0,
    };
    if words::ends_like_prose(text, sentence_words) {
        return false;
    }
    let is_typed_bullet =
        !line.first.is_alphanumeric() && line.last != line.first && typed_label(text).is_some();
    let is_capitalised = line.first.is_uppercase() || line.first.is_numeric();
    let is_code = (!is_capitalised || matches!(line.last, '{' | '}'))
        && syntax::read(text) >= Reading::Command
        || (!is_capitalised || line.is_mixed)
            && sign != Sign::Band
            && syntax::is_declaration(text, line.is_mixed);
    // An underlined tab draws the blank of a form.
    let is_form_field = line.is_all(Face::UNDERLINE)
        && line.node.children().last().is_some_and(|last| last.tag() == Tag::Tab);
    if is_typed_bullet || is_code || is_form_field {
        return false;
    }
    if is_prominent {
        return true;
    }
    let starts_well = !line.first.is_lowercase() && line.first.is_alphanumeric()
        || SectionNumber::of(text).is_some();
    !line.has_objects
        && line.linked <= line.length / 2
        && !text.starts_with(['(', '['])
        && !text.contains('=')
        && (line.marker().is_none() || is_bold)
        && (sign == Sign::Weight || starts_well && !text.contains(['_', '@', '©', '\\', '<']))
}

/// Whether `text` has more than `length` characters, if each word is followed by one space.
fn is_longer(text: &str, length: usize) -> bool {
    // This is much quicker to count, and mostly tells.
    let ascii_letters = || text.bytes().filter(u8::is_ascii_graphic).count();
    let letters = || text.split_whitespace().map(|word| word.chars().count() + 1).sum::<usize>();
    text.len() > length && (ascii_letters() > length || letters() > length)
}
