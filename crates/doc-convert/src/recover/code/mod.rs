//! Tells code by its pitch and style, and in any font by its syntax and by what is around it.

pub mod syntax;

use std::ops::Range;

use doc_model::Length;

use self::syntax::Reading;
use super::line::{Line, trim};
use super::plan::{Block, Frame, Role, previous};
use super::survey::{Face, LONGEST_CODE_LINE, Survey};
use super::words;

/// More empty lines than this part two samples.
pub const MAX_BLANK_LINES: usize = 2;
/// The least indent that sets a line off from the text before it.
const SET_OFF: Length = Length::points(8);
/// Spaces as wide as this before a line of words are meant to centre it.
const CENTRING: Length = Length::points(15);

/// Whether a paragraph is code, whatever is around it.
#[inline]
pub fn is_code(line: &Line<'_>, survey: &Survey) -> bool {
    if !could_be_code(line) {
        return false;
    }
    let is_mono = line.is_all(Face::MONO)
        && survey.is_mono_code
        && line.length / (line.breaks + 1) <= LONGEST_CODE_LINE;
    let is_code = is_mono
        || line.named.is_code && line.length <= LONGEST_CODE_LINE
        || line.breaks >= 2 && is_listing(&line.node.code_text());
    is_code && !has_heading_style(line)
}

/// A code block in most targets holds nothing but text.
fn could_be_code(line: &Line<'_>) -> bool {
    line.length > 0 && !line.has_objects && line.linked == 0 && line.marker().is_none()
}

fn has_heading_style(line: &Line<'_>) -> bool {
    line.length <= LONGEST_CODE_LINE && (line.named.is_heading || line.named.level.is_some())
}

/// Whether the broken lines of a paragraph read as a program, or depend on their alignment.
/// Programs on the Alto were set in the same proportional fonts as prose.
fn is_listing(text: &str) -> bool {
    const COMMENTS: [&str; 8] = ["#", "[", ";", "//", "/*", "--", "$(", "$)"];
    let mut lines = 0;
    let mut program_lines = 0;
    let mut aligned_lines = 0;
    // Most paragraphs have neither, and one long search is quicker than one for each line.
    let has_arrow = memchr::memchr(syntax::ARROW_START, text.as_bytes()).is_some();
    let has_gap = syntax::has_three_spaces(text.as_bytes());
    for line in doc_text::lines(text).map(|line| trim(line.text)).filter(|line| !line.is_empty()) {
        let is_program = line.ends_with([';', '{', '}', '[', ']'])
            || memchr::memchr2(b'=', b'{', line.as_bytes()).is_some()
            || has_arrow && line.contains('←')
            || COMMENTS.iter().any(|start| line.starts_with(start));
        lines += 1;
        program_lines += usize::from(is_program);
        aligned_lines +=
            usize::from(syntax::is_drawing(line) || has_gap && syntax::is_aligned(line));
    }
    lines >= 3
        && (program_lines * 5 >= lines * 2 || aligned_lines >= 3 && aligned_lines * 5 >= lines * 2)
}

/// Corrects what fonts alone say: adds the code in the body font, and frees fixed-pitch titles.
pub fn find(blocks: &mut [Block<'_>], is_body: bool, survey: &Survey) {
    let mut buffer = String::new();
    let mut index = 0;
    while index < blocks.len() {
        if blocks[index].is_code() {
            let length = blocks[index..].iter().take_while(|block| block.is_code()).count();
            if is_body && is_title(blocks, index..index + length, survey, &mut buffer) {
                set_roles(&mut blocks[index..index + length], Role::Prose);
            }
            index += length;
        } else if let Some(sample) = Sample::starting_at(blocks, index) {
            if sample.is_code(blocks, is_body) {
                set_roles(&mut blocks[sample.range.clone()], Role::Code);
            }
            index = sample.range.end;
        } else {
            index += 1;
        }
    }
}

fn set_roles(blocks: &mut [Block<'_>], role: Role) {
    for block in blocks.iter_mut().filter(|block| !block.is_blank()) {
        block.role = role;
    }
}

/// Whether a line or two in fixed pitch are words that are displayed as a title is.
fn is_title(
    blocks: &[Block<'_>],
    lines: Range<usize>,
    survey: &Survey,
    buffer: &mut String,
) -> bool {
    let is_alone = previous(blocks, lines.start)
        .is_none_or(|before| !blocks[before].is_code() && !blocks[before].line.is_unfinished());
    let is_displayed = |block: &Block<'_>| {
        let line = &block.line;
        if line.named.is_code || line.breaks > 1 || line.first.is_lowercase() {
            return false;
        }
        let text = line.text(buffer);
        let is_prominent = line.size > survey.larger_size && line.is_all(Face::BOLD);
        is_prominent && syntax::read(text) < Reading::Invocation
            || line.first.is_uppercase()
                && words::is_plain_words(text)
                && (line.is_centred()
                    || line.typed_indent >= CENTRING && !line.node.code_text().starts_with('\t')
                    || words::is_capitals(text, 8))
    };
    lines.len() <= 2 && is_alone && blocks[lines].iter().all(is_displayed)
}

/// Lines in a row, none in a code font, of which none reads as prose.
struct Sample {
    range: Range<usize>,
    /// How many of the lines have each [`Reading`].
    counts: [usize; Reading::Statement as usize + 1],
}

impl Sample {
    fn starting_at(blocks: &[Block<'_>], start: usize) -> Option<Self> {
        if blocks[start].reading == Reading::Prose {
            return None;
        }
        let mut sample = Self { range: start..start, counts: Default::default() };
        let mut open_braces = 0;
        for (index, block) in blocks.iter().enumerate().skip(start) {
            let blank_lines = index - sample.range.end;
            if block.is_blank() && index > start && blank_lines < MAX_BLANK_LINES {
                continue;
            }
            let mut reading = block.reading;
            let is_indented = || block.line.text_start() > blocks[start].line.text_start();
            if open_braces > 0 && is_candidate(block) && is_indented() {
                reading = reading.max(Reading::Fragment);
            }
            open_braces += i32::from(block.line.last == '{') - i32::from(block.line.first == '}');
            // Across an empty line, only code that is sure of itself goes on.
            let is_sure = sample.count(Reading::Statement) > 0
                || reading >= Reading::Invocation
                    && sample.counts[Reading::Invocation as usize..].iter().any(|&count| count > 0);
            if reading == Reading::Prose || blank_lines > 0 && !is_sure {
                break;
            }
            sample.counts[reading as usize] += 1;
            sample.range.end = index + 1;
        }
        (!sample.range.is_empty()).then_some(sample)
    }

    fn count(&self, reading: Reading) -> usize {
        self.counts[reading as usize]
    }

    fn is_code(&self, blocks: &[Block<'_>], is_body: bool) -> bool {
        let statements = self.count(Reading::Statement);
        let before = previous(blocks, self.range.start).map(|index| &blocks[index]);
        let touches_code = before.is_some_and(Block::is_code)
            || blocks.get(self.range.end).is_some_and(Block::is_code);
        if statements > 0 && touches_code || self.count(Reading::Drawing) >= 2 {
            return true;
        }
        let first = &blocks[self.range.start];
        // A table of functions has a few declarations in each cell, with their names in bold.
        if !is_body {
            return statements >= 3 && !first.line.is_mixed;
        }
        let is_boxed = first.frame != Frame::None;
        let is_introduced = before.is_some_and(|before| before.line.is_unfinished());
        let is_announced = before.is_some_and(|before| words::is_colon(before.line.last));
        let is_set_off = before.is_some_and(|before| is_set_off(&first.line, &before.line));
        let sure_lines = statements + self.count(Reading::Command);
        sure_lines >= 2
            || sure_lines == 1 && (is_boxed || is_set_off || is_announced)
            || self.count(Reading::Invocation) > 0 && (is_boxed || is_set_off) && is_introduced
            || self.count(Reading::Aligned) >= 3
    }
}

/// Whether a block is worth reading as code.
#[inline]
fn is_candidate(block: &Block<'_>) -> bool {
    let line = &block.line;
    let is_sentence =
        line.first.is_uppercase() && line.last == '.' && line.length as usize > "END.".len();
    // A reference page labels its declarations or gives them a style, and they are no samples.
    let is_entry = line.has_anchor || line.named.is_no_heading;
    block.is_prose()
        && !is_sentence
        && !is_entry
        && line.length <= LONGEST_CODE_LINE
        && could_be_code(line)
        && !has_heading_style(line)
}

/// How much a block reads as code.
#[inline]
pub fn read(block: &Block<'_>, buffer: &mut String) -> Reading {
    if !is_candidate(block) {
        return Reading::Prose;
    }
    let text = block.line.text(buffer);

    let mut strongest = Reading::Prose;
    for line in doc_text::split_lines(text) {
        match syntax::read(trim(line)) {
            Reading::Prose => return Reading::Prose,
            reading => strongest = strongest.max(reading),
        }
    }
    let is_item = strongest != Reading::Drawing && super::lists::typed_label(text).is_some();
    if is_item { Reading::Prose } else { strongest }
}

fn is_set_off(line: &Line<'_>, before: &Line<'_>) -> bool {
    before.length > 0
        && (line.text_start() >= before.left + SET_OFF && line.text_start() != before.text_start()
            || line.main_size != before.main_size
            || line.color != before.color
            || line.shared & !before.shared & (Face::BOLD | Face::ITALIC) != 0)
}
