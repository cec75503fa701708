//! Lists in both forms: the list table with its overrides, and the `\pn` that WordPad writes.
//!
//! Numbers are counted here, as Word does. The marker that a file has drawn for old readers is
//! used only where no definition explains the paragraph.

use doc_layout::numbering;
use doc_model::{Marker, Numbering};
use rustc_hash::FxHashMap;

use super::fonts::Fonts;
use crate::formatting::paragraph::{ParagraphFormat, Position};
use crate::text::symbols;

const LEVELS: usize = 9;
/// The longest text around a number that Word allows. It is repeated for every item.
const MAX_LABEL_CHARS: usize = 255;

#[derive(Clone, Copy)]
pub enum ListWord {
    Id,
    Numbering,
    Start,
    Follow,
    Legal,
    NoRestart,
    OldBullet,
    OldBody,
    OldContinuation,
    OldLevel,
    OldStart,
    OldFont,
    OldNumbering(Numbering),
}

/// A bullet or number as it is drawn.
pub struct Label {
    pub marker: Marker,
    pub text: String,
    /// A tab, a space or nothing.
    pub gap: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Number(Numbering),
    /// 01, 02.
    Padded,
    Bullet,
    Nothing,
}

#[derive(Clone)]
struct Level {
    form: Form,
    start: Option<u32>,
    /// The characters 0 to 8 stand for the numbers of those levels.
    template: String,
    gap: &'static str,
    is_legal: bool,
    restarts: bool,
    left: Option<i16>,
    first_line: Option<i16>,
}

impl Default for Level {
    fn default() -> Self {
        Self {
            form: Form::Number(Numbering::Decimal),
            start: None,
            template: String::new(),
            gap: "\t",
            is_legal: false,
            restarts: true,
            left: None,
            first_line: None,
        }
    }
}

#[derive(Default)]
struct List {
    levels: Vec<Level>,
    counts: [Option<u32>; LEVELS],
}

/// A use of a list. Its levels are starts, or whole levels if they have a template.
#[derive(Default)]
struct Override {
    id: i32,
    levels: Vec<Level>,
    has_started: [bool; LEVELS],
}

/// What a `\pn` group says.
#[derive(Clone, Default, PartialEq)]
struct OldList {
    is_bullet: bool,
    is_continuation: bool,
    /// From 1 in an outline; 0 in a simple list.
    level: u8,
    numbering: Option<Numbering>,
    start: Option<u32>,
    font: Option<i32>,
    before: String,
    after: String,
}

#[derive(Clone, Copy)]
struct OldItem {
    /// An index in the old lists, from 1.
    list: u32,
    number: u32,
}

#[derive(Default)]
pub struct Lists {
    lists: FxHashMap<i32, List>,
    overrides: FxHashMap<i32, Override>,
    /// What the group that is being read has said so far.
    id: i32,
    levels: Vec<Level>,
    level: Level,
    old: OldList,
    old_lists: Vec<OldList>,
    /// The last paragraph, if it was in a simple list.
    last_old_item: Option<OldItem>,
    old_outline: [u32; LEVELS],
}

impl Lists {
    pub fn apply(&mut self, word: ListWord, number: Option<i32>) {
        let value = number.unwrap_or(0);
        let level = &mut self.level;
        let old = &mut self.old;
        match word {
            ListWord::Id => self.id = value,
            ListWord::Numbering => {
                level.form = match value {
                    1 => Form::Number(Numbering::UpperRoman),
                    2 => Form::Number(Numbering::LowerRoman),
                    3 => Form::Number(Numbering::UpperAlpha),
                    4 => Form::Number(Numbering::LowerAlpha),
                    22 => Form::Padded,
                    23 => Form::Bullet,
                    255 => Form::Nothing,
                    _ => Form::Number(Numbering::Decimal),
                }
            }
            ListWord::Start => level.start = Some(value.max(0) as u32),
            ListWord::Follow => level.gap = ["\t", " ", ""][value.clamp(0, 2) as usize],
            ListWord::Legal => level.is_legal = number != Some(0),
            ListWord::NoRestart => level.restarts = number == Some(0),
            ListWord::OldBullet => old.is_bullet = true,
            ListWord::OldBody => old.level = 0,
            ListWord::OldContinuation => old.is_continuation = true,
            // Levels 1 to 9 are those of an outline, 10 is a simple list and 11 has bullets.
            ListWord::OldLevel if value == 11 => old.is_bullet = true,
            ListWord::OldLevel => old.level = if value <= 9 { value.max(0) as u8 } else { 0 },
            ListWord::OldStart => old.start = Some(value.max(0) as u32),
            ListWord::OldFont => old.font = number,
            ListWord::OldNumbering(style) => old.numbering = Some(style),
        }
    }

    /// Takes the text of `\leveltext`, whose first character is its length.
    pub fn set_template(&mut self, text: &str) {
        let mut chars = text.strip_suffix(';').unwrap_or(text).chars();
        let length = chars.next().map_or(0, |length| length as usize);
        self.level.template = chars.take(length.min(MAX_LABEL_CHARS)).collect();
    }

    /// Ends a `\listlevel`, in whose group `format` and the font of `glyphs` were set.
    pub fn end_level(&mut self, format: &ParagraphFormat, glyphs: Option<symbols::Glyphs>) {
        let mut level = std::mem::take(&mut self.level);
        level.left = format.left;
        level.first_line = format.first_line;
        if level.form == Form::Bullet {
            level.template = symbols::bullet(&level.template, glyphs);
        }
        if self.levels.len() < LEVELS {
            self.levels.push(level);
        }
    }

    /// How many levels the list or override has so far.
    pub fn level_count(&self) -> usize {
        self.levels.len()
    }

    pub fn end_list(&mut self) {
        let levels = std::mem::take(&mut self.levels);
        self.lists.insert(self.id, List { levels, ..List::default() });
    }

    pub fn end_override(&mut self, number: i32) {
        let levels = std::mem::take(&mut self.levels);
        self.overrides.insert(number, Override { id: self.id, levels, ..Override::default() });
    }

    pub fn set_old_text_before(&mut self, text: &str) {
        self.old.before = label_text(text);
    }

    pub fn set_old_text_after(&mut self, text: &str) {
        self.old.after = label_text(text);
    }

    /// Ends a `\pn` group, and gives its index.
    pub fn end_old_list(&mut self) -> u32 {
        let old = std::mem::take(&mut self.old);
        if self.old_lists.last() != Some(&old) {
            self.old_lists.push(old);
        }
        self.old_lists.len() as u32
    }

    /// Counts a paragraph and gives its label. `drawn` is what it has for old readers.
    pub fn label(
        &mut self,
        position: &Position,
        format: &mut ParagraphFormat,
        drawn: &str,
        fonts: &Fonts,
    ) -> Option<Label> {
        if let Some(label) = self.count(position, format) {
            return (!label.text.trim().is_empty()).then_some(label);
        }
        if position.old_list > 0 {
            return self.count_old(position.old_list, drawn.trim(), fonts);
        }
        self.last_old_item = None;
        drawn_label(drawn.trim())
    }

    fn count(&mut self, position: &Position, format: &mut ParagraphFormat) -> Option<Label> {
        let used = self.overrides.get_mut(&position.list).filter(|_| position.list != 0)?;
        let List { levels, counts } = self.lists.get_mut(&used.id)?;
        let depth = usize::from(position.level).min(levels.len().checked_sub(1)?);
        let level_at = |depth: usize| {
            let own = used.levels.get(depth).filter(|level| !level.template.is_empty());
            own.unwrap_or(&levels[depth.min(levels.len() - 1)])
        };
        let start_at = |depth: usize| level_at(depth).start.unwrap_or(1);
        let is_first = !std::mem::replace(&mut used.has_started[depth], true);
        let own_start = used.levels.get(depth).and_then(|level| level.start).filter(|_| is_first);
        let next = counts[depth].map(|count| count.saturating_add(1));
        let number = own_start.or(next).unwrap_or(start_at(depth));
        counts[depth] = Some(number);
        for deeper in (depth + 1..levels.len()).filter(|&deeper| level_at(deeper).restarts) {
            counts[deeper] = None;
        }
        let level = level_at(depth);
        let mut text = String::new();
        for c in level.template.chars() {
            let shown = c as usize;
            if shown >= LEVELS {
                if !c.is_control() {
                    text.push(c);
                }
                continue;
            }
            let count = *counts[shown].get_or_insert(start_at(shown));
            match level_at(shown).form {
                Form::Padded => text += &format!("{count:02}"),
                Form::Number(_) if level.is_legal => text += &count.to_string(),
                Form::Number(style) => text += &numbering::label(style, count),
                Form::Bullet | Form::Nothing => {}
            }
        }
        format.left = format.left.or(level.left);
        format.first_line = format.first_line.or(level.first_line);
        let depth = Some(position.level);
        let marker = match level.form {
            Form::Number(style) if !level.is_legal => Marker::number(style, number, depth),
            Form::Number(_) | Form::Padded => Marker::number(Numbering::Decimal, number, depth),
            Form::Bullet | Form::Nothing => Marker::bullet(depth),
        };
        Some(Label { marker, text, gap: level.gap })
    }

    fn count_old(&mut self, index: u32, drawn: &str, fonts: &Fonts) -> Option<Label> {
        let old = &self.old_lists[index as usize - 1];
        if old.is_continuation {
            return None;
        }
        if old.is_bullet {
            let glyphs = old.font.and_then(|number| fonts.get(fonts.index(number)).glyphs());
            let text =
                symbols::bullet(if old.before.is_empty() { "•" } else { &old.before }, glyphs);
            return Some(Label { marker: Marker::bullet(None), text, gap: "\t" });
        }
        let style = old.numbering.unwrap_or(Numbering::Decimal);
        let start = old.start.unwrap_or(1);
        let depth = old.level.checked_sub(1);
        let number = match (depth.map(usize::from), self.last_old_item) {
            (Some(depth), _) => {
                self.old_outline[depth + 1..].fill(0);
                self.old_outline[depth] += 1;
                start.saturating_add(self.old_outline[depth] - 1)
            }
            (None, Some(OldItem { list, number })) if self.old_lists[list as usize - 1] == *old => {
                number.saturating_add(1)
            }
            (None, _) => start,
        };
        self.last_old_item = if depth.is_none() {
            Some(OldItem { list: index, number })
        } else {
            self.last_old_item
        };
        // An outline's label may show the levels above it, in ways that only Word 6 knew.
        let text = match depth {
            Some(_) if !drawn.is_empty() => drawn.to_owned(),
            _ => [old.before.as_str(), &numbering::label(style, number), &old.after].concat(),
        };
        Some(Label { marker: Marker::number(style, number, depth), text, gap: "\t" })
    }
}

fn label_text(text: &str) -> String {
    text.chars().filter(|c| !c.is_control()).take(MAX_LABEL_CHARS).collect()
}

/// The label of a paragraph that has only a drawn marker, such as `2.1.` or `(iv)`.
fn drawn_label(drawn: &str) -> Option<Label> {
    if drawn.is_empty() {
        return None;
    }
    let last = drawn.rsplit(|c: char| !c.is_ascii_alphanumeric()).find(|part| !part.is_empty());
    // Word's second bullet is a letter o.
    let number = last.filter(|_| drawn != "o").and_then(|last| {
        // A single letter counts from a, unless it is an i. Longer ones are Roman numerals.
        let symbols = if last.len() == 1 && !"iI".contains(last) { "1aA" } else { "1iI" };
        let mut styles = symbols.chars().filter_map(numbering::from_symbol);
        styles.find_map(|style| Some(Marker::number(style, numbering::value(style, last)?, None)))
    });
    let text = symbols::bullet(&drawn.replace(char::is_control, " "), None);
    Some(Label { marker: number.unwrap_or(Marker::bullet(None)), text, gap: "\t" })
}
