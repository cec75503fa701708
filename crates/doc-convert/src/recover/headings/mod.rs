//! Tells headings by evidence from the whole document.
//!
//! Every line that stands out is a candidate. A strong sign, such as a style or large type, is
//! believed unless the line's neighbours look the same. A weak one, such as a colour, counts only if
//! it recurs, and mostly on short lines that stand alone above text.

mod candidate;
mod levels;

use rustc_hash::{FxHashMap, FxHashSet};

use self::candidate::{Appearance, Candidate, Sign, Title};
use super::Wanted;
use super::line::Line;
use super::lists::Start;
use super::plan::{Block, Frame, Role, next, previous};
use super::survey::{Face, Survey};
use super::words::{self, SectionNumber};

/// Gives the headings among `blocks` their roles.
pub fn find(blocks: &mut [Block<'_>], survey: &Survey, wanted: Wanted) {
    let opening =
        blocks.iter().position(|block| block.line.length > 0 || matches!(block.role, Role::Other));
    let mut buffer = String::new();
    let candidates: Vec<Candidate> = blocks
        .iter()
        .enumerate()
        .filter_map(|(index, block)| {
            Candidate::of(block, index, Some(index) == opening, survey, &mut buffer)
        })
        .collect();
    let judge = Judge::new(blocks, &candidates, survey);
    let mut headings: Vec<Candidate> =
        (0..candidates.len()).filter(|&at| judge.is_heading(at)).map(|at| candidates[at]).collect();
    // A plain first line is a title only above headings that are about as plain.
    let has_plain_title = headings.first().is_some_and(|first| first.sign() == Sign::Opening);
    if has_plain_title && (headings.len() < 3 || headings.iter().any(|h| h.sign() < Sign::Capitals))
    {
        headings.remove(0);
    }
    let levels = levels::assign(&headings, blocks, wanted);
    for (heading, level) in headings.iter().zip(levels) {
        blocks[heading.index].role = Role::Heading(level);
    }
    if survey.has_real_headings {
        levels::fit_under_real_headings(blocks, survey);
    }
}

/// How the whole document uses one appearance.
#[derive(Clone, Copy, Debug, Default)]
struct Usage {
    lines: usize,
    /// The titles that stand between unlike blocks.
    alone: usize,
    /// Those of them that are above a full line of text.
    above_text: usize,
    /// One is above more than a few words: such a line, a list, code or a table.
    heads_something: bool,
    first_hash: Option<u64>,
    /// They do not all say the same, as the labels `Note:` would.
    is_varied: bool,
}

impl Usage {
    /// Whether the appearance is mostly used as that of a heading is.
    fn is_established(&self) -> bool {
        self.alone >= 2 && self.alone * 2 >= self.lines && self.is_varied
    }
}

/// What a candidate's neighbours of the same appearance are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Company {
    Alone,
    /// One other title, as in a heading of two lines.
    Pair,
    /// More titles, as in a list or an address.
    Crowd,
    /// Prose, so the appearance is that of a passage.
    Passage,
}

struct Judge<'j, 'a> {
    blocks: &'j [Block<'a>],
    candidates: &'j [Candidate],
    survey: &'j Survey,
    company: Vec<Company>,
    usage: FxHashMap<Appearance, Usage>,
    /// The hashes of the titles that stand alone, which typed contents repeat.
    lone_titles: FxHashSet<u64>,
}

impl<'j, 'a> Judge<'j, 'a> {
    fn new(blocks: &'j [Block<'a>], candidates: &'j [Candidate], survey: &'j Survey) -> Self {
        let company = company(blocks, candidates);
        let mut usage: FxHashMap<Appearance, Usage> = FxHashMap::default();
        let mut lone_titles = FxHashSet::default();
        for (candidate, &company) in candidates.iter().zip(&company) {
            let usage = usage.entry(candidate.appearance).or_default();
            usage.lines += 1;
            let Some(title) = candidate.title else { continue };
            usage.is_varied |= *usage.first_hash.get_or_insert(title.hash) != title.hash;
            if let Some(after) = next(blocks, candidate.index).filter(|_| company == Company::Alone)
            {
                lone_titles.insert(title.hash);
                usage.alone += 1;
                let after = &blocks[after];
                usage.above_text += usize::from(is_text(after));
                usage.heads_something = usage.heads_something
                    || is_text(after)
                    || !after.is_prose()
                    || Start::of(&after.line).is_some();
            }
        }
        Self { blocks, candidates, survey, company, usage, lone_titles }
    }

    fn is_heading(&self, at: usize) -> bool {
        let candidate = &self.candidates[at];
        let Some(title) = candidate.title else { return false };
        if candidate.sign() <= Sign::Named {
            return true;
        }
        let setting = Setting {
            line: &self.blocks[candidate.index].line,
            before: previous(self.blocks, candidate.index).map(|index| &self.blocks[index]),
            after: next(self.blocks, candidate.index).map(|index| &self.blocks[index]),
            usage: self.usage[&candidate.appearance],
        };
        if !self.stands_apart(at, &setting) || self.is_something_else(candidate, title, &setting) {
            return false;
        }
        match candidate.sign() {
            Sign::Band => self.is_band_heading(&setting),
            Sign::Size => true,
            _ if candidate.is_opening && candidate.appearance.is_centred => setting.after.is_some(),
            // Where styles mark the headings, a bold line is just a bold line.
            _ if self.survey.has_stated_headings => false,
            _ => self.is_small_heading(candidate, title, &setting),
        }
    }

    /// Whether the line is unlike its neighbours, or has a reason to be like them.
    fn stands_apart(&self, at: usize, setting: &Setting<'_, '_>) -> bool {
        let candidate = &self.candidates[at];
        let is_prominent = candidate.sign() <= Sign::Size;
        let is_established = setting.usage.is_established();
        let is_title = candidate.is_opening && (is_prominent || candidate.appearance.is_centred);
        let is_numbered_section = candidate.sign() <= Sign::Weight
            && setting.usage.alone > 0
            && candidate.title.is_some_and(|title| {
                title.number.is_some() && !self.lone_titles.contains(&title.hash)
            });
        match self.company[at] {
            Company::Alone => true,
            // A stamp such as DRAFT is repeated.
            _ if !setting.usage.is_varied => false,
            Company::Pair => {
                candidate.is_opening
                    || is_prominent
                    || is_established && candidate.sign() == Sign::Weight
            }
            Company::Crowd => is_title || is_established && (is_prominent || is_numbered_section),
            Company::Passage => {
                is_numbered_section || is_established && candidate.sign() <= Sign::Color
            }
        }
    }

    /// Whether the line stands out as a link, a logo, a row of columns or a part of a title block.
    fn is_something_else(
        &self,
        candidate: &Candidate,
        title: Title,
        setting: &Setting<'_, '_>,
    ) -> bool {
        let Setting { line, before, after, usage } = *setting;
        let is_above_text = after.is_some_and(|after| is_text(after) && !after.line.is_link());
        let is_link = line.is_link()
            && candidate.sign() != Sign::Band
            && !candidate.is_opening
            && (!is_above_text || before.is_some_and(|before| before.line.is_link()));
        let is_logo = title.words == 1
            && title.is_capitals
            && !usage.is_varied
            && candidate.sign() == Sign::Size
            && line.size >= self.survey.body_size.scaled(2.0)
            && !(line.is_all(Face::BOLD) && (candidate.is_opening || is_above_text));
        let is_row = title.has_columns
            && !(usage.above_text >= 2 && after.is_some_and(|after| after.line.gaps == 0));

        let heads_nothing = after.is_none() && !candidate.is_opening && !usage.is_established();
        let ends_box = self.blocks[candidate.index].frame == Frame::Shared
            && before.is_some_and(|before| before.frame == Frame::Shared)
            && self.blocks[candidate.index + 1..]
                .iter()
                .find(|block| !block.is_blank())
                .is_some_and(|block| matches!(block.role, Role::Close));
        is_link
            || is_logo
            || is_row
            || heads_nothing
            || ends_box
            || self.is_byline(candidate, setting)
    }

    /// Whether the line is an author, a date or the like, in a look that heads no section.
    fn is_byline(&self, candidate: &Candidate, setting: &Setting<'_, '_>) -> bool {
        let Setting { before: Some(before), after: Some(after), usage, .. } = *setting else {
            return false;
        };
        let is_centred = |block: &Block<'_>| block.line.length > 0 && block.line.is_centred();
        let title = self
            .candidates
            .first()
            .filter(|first| first.is_opening && first.sign() <= Sign::Display);
        let is_under_title = candidate.sign() >= Sign::Weight
            && title.is_some_and(|title| {
                self.blocks[title.index].line.node.index() == before.line.node.index()
            });
        if is_under_title && candidate.sign() == Sign::Display {
            return true;
        }
        let is_above_details = after.is_prose()
            && !after.line.is_long()
            && after.line.first.is_alphabetic()
            && after.line.marker().is_none();
        !usage.is_established()
            && (is_under_title && is_above_details
                || candidate.appearance.is_centred
                    && is_centred(before)
                    && (is_under_title || !is_text(after)))
    }

    /// A band in the body's type may as well hold a command or a note.
    fn is_band_heading(&self, setting: &Setting<'_, '_>) -> bool {
        let line = setting.line;
        line.is_all(Face::BOLD)
            || line.size > self.survey.larger_size
            || !line.first.is_lowercase() && !setting.is_inside_sentence()
    }

    /// Judges a line that is about as large as the body text.
    fn is_small_heading(
        &self,
        candidate: &Candidate,
        title: Title,
        setting: &Setting<'_, '_>,
    ) -> bool {
        let Setting { line, before, after, usage } = *setting;
        let Some(after) = after else { return false };
        let is_above_text = is_text(after);
        // The label of a form's field is smaller than what is filled in.
        let is_smaller = line.main_size < self.survey.body_size
            && (after.line.length == 0 || line.main_size < after.line.main_size || !is_above_text);
        let is_caption = before
            .is_some_and(|before| before.line.has_objects && before.line.length == 0)
            && (candidate.sign() > Sign::Weight || line.is_centred());
        if is_smaller
            || is_caption
            || title.is_caption && !candidate.is_opening
            || setting.is_inside_sentence()
        {
            return false;
        }
        let recurs = usage.is_established();
        let recurs_above_text =
            recurs && usage.above_text >= 2 && usage.above_text * 2 >= usage.alone;
        if words::is_colon(line.last) {
            let is_doubly_marked = line.is_all(Face::BOLD)
                && (line.is_all(Face::UNDERLINE) || line.size > self.survey.body_size);
            // The labels of a form recur too, but have only a few words under each.

            return title.words <= 5
                && (is_doubly_marked
                    || recurs && usage.heads_something && candidate.sign() <= Sign::Color);
        }
        let is_subsection = matches!(title.number, Some(SectionNumber::Decimal(2..)));
        match candidate.sign() {
            Sign::Weight => true,
            Sign::Capitals => {
                recurs_above_text
                    || is_above_text && title.is_shouted
                    || (recurs || candidate.is_opening) && title.words > 1
            }
            Sign::Color => recurs,
            Sign::Italic => is_subsection || recurs_above_text && is_above_text,
            Sign::Display if line.is_all(Face::MONO) => candidate.is_opening || is_above_text,
            Sign::Display => recurs_above_text && is_above_text && !after.line.is_centred(),
            // An item of a list has the next item under it, or text that is indented.
            Sign::Number => {
                title.number.is_some()
                    && usage.above_text >= 3
                    && usage.above_text * 4 >= usage.lines * 3
                    && after.line.left <= line.start
            }
            _ => self.blocks[candidate.index + 1].is_blank(),
        }
    }
}

/// A candidate's line and what is around it.
#[derive(Clone, Copy)]
struct Setting<'j, 'a> {
    line: &'j Line<'a>,
    before: Option<&'j Block<'a>>,
    after: Option<&'j Block<'a>>,
    usage: Usage,
}

impl Setting<'_, '_> {
    /// Whether a sentence leads up to the line, and goes on in it or after it.
    fn is_inside_sentence(&self) -> bool {
        let goes_on_after =
            self.after.is_some_and(|after| after.is_prose() && after.line.first.is_lowercase());
        self.before.is_some_and(|before| before.is_prose() && before.line.is_unfinished())
            && (goes_on_after
                || !self.line.first.is_alphanumeric()
                || self.line.first.is_lowercase())
    }
}

fn is_text(block: &Block<'_>) -> bool {
    block.is_prose() && block.line.is_long()
}

/// The company of each candidate.
fn company(blocks: &[Block<'_>], candidates: &[Candidate]) -> Vec<Company> {
    let are_alike = |first: &Candidate, second: &Candidate| {
        // A section and its first subsection may differ only in their numbers or capitals.
        let differ_in_words = first.title.zip(second.title).is_some_and(|(first, second)| {
            second.number.is_some() && first.number != second.number
                || first.is_capitals && first.words > 1 && !second.is_capitals
        });
        first.appearance == second.appearance
            && !differ_in_words
            && next(blocks, first.index) == Some(second.index)
    };
    let mut company = Vec::with_capacity(candidates.len());
    for run in candidates.chunk_by(are_alike) {
        let of_run = match run.len() {
            1 => Company::Alone,
            _ if run.iter().any(|candidate| candidate.title.is_none()) => Company::Passage,
            2 => Company::Pair,
            _ => Company::Crowd,
        };
        company.extend(std::iter::repeat_n(of_run, run.len()));
    }
    company
}
