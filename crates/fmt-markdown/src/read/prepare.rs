//! Changes a text so that pulldown-cmark reads it as other renderers do.
//!
//! Only a parse tells whether a mark stands in code. So a text is settled by parsing it, changing it
//! where the parser went wrong, and parsing it again. Most texts are spared that: a search finds no
//! box or doubtful colon in them, and they are read on a guess about their dollars. Only if the guess
//! fails is it revised, and the text read again.

use std::borrow::Cow;
use std::ops::Range;

use doc_text::Mapping;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::{boxes, colons, dollars};

/// One change can uncover another mark, which was inside what the parser misread.
const MAX_ROUNDS: usize = 8;

/// A text, and the options under which it reads rightly.
pub struct Prepared<'t> {
    pub text: Cow<'t, str>,
    pub options: Options,
    pub dollars: Dollars,
    /// For each round of changes, the mappings from the text after it to the text before it.
    origins: Vec<Vec<Mapping>>,
}

/// What is thought of the dollars in a text.
pub enum Dollars {
    /// None starts a formula, since those at these offsets, which could, stand in code or HTML.
    InCode(Vec<usize>),
    /// The parser will find no false formula.
    Trusted,
    /// No guess is left: the text has been checked, or has no possible formula.
    Settled,
}

/// A part of the text, and what takes its place.
pub struct Change {
    pub range: Range<usize>,
    pub text: &'static str,
}

impl Change {
    pub fn insert(at: usize, text: &'static str) -> Self {
        Self { range: at..at, text }
    }
}

impl<'t> Prepared<'t> {
    /// `options` has all that the flavour allows. Those that the text has no use for are turned off.
    pub fn new(text: &'t str, mut options: Options) -> Self {
        options.set(Options::ENABLE_DEFINITION_LIST, colons::may_define(text));
        let has_formulas = options.contains(Options::ENABLE_MATH);
        let openers = if has_formulas { dollars::openers(text) } else { Vec::new() };
        options.remove(Options::ENABLE_MATH);
        let dollars = if openers.is_empty() { Dollars::Settled } else { Dollars::InCode(openers) };
        let mut prepared = Self { text: text.into(), options, dollars, origins: Vec::new() };
        if prepared.may_have_box() || prepared.may_have_false_definition() {
            prepared.options.set(Options::ENABLE_MATH, !prepared.is_settled());
            prepared.settle();
        }
        prepared
    }

    pub fn is_settled(&self) -> bool {
        matches!(self.dollars, Dollars::Settled)
    }

    /// Goes on to the next guess, after one has failed.
    pub fn revise(&mut self) {
        if matches!(self.dollars, Dollars::InCode(_)) {
            self.dollars = Dollars::Trusted;
            self.options.insert(Options::ENABLE_MATH);
        } else {
            self.settle();
        }
    }

    /// Makes every change that is due.
    fn settle(&mut self) {
        self.dollars = Dollars::Settled;
        for _ in 0..MAX_ROUNDS {
            let changes = self.changes();
            if changes.is_empty() {
                return;
            }
            self.apply(changes);
        }
        // A false definition would cost its colon. A false formula can still be read as text.
        if self.changes().iter().any(|change| self.text[change.range.end..].starts_with(':')) {
            self.options.remove(Options::ENABLE_DEFINITION_LIST);
        }
    }

    fn may_have_box(&self) -> bool {
        self.options.contains(Options::ENABLE_GFM) && boxes::may_have_box(&self.text)
    }

    fn may_have_false_definition(&self) -> bool {
        self.options.contains(Options::ENABLE_DEFINITION_LIST) && colons::may_mislead(&self.text)
    }

    /// The offset in the original of an offset in the text.
    #[inline]
    pub fn origin(&self, offset: usize) -> usize {
        self.origins
            .iter()
            .rev()
            .fold(offset, |offset, round| doc_text::source_offset(round, offset))
    }

    fn changes(&self) -> Vec<Change> {
        let text = &*self.text;
        let has_boxes = self.may_have_box();
        let has_formulas = self.options.contains(Options::ENABLE_MATH);
        let mut changes = Vec::new();
        if !has_boxes && !has_formulas && !self.may_have_false_definition() {
            return changes;
        }
        let mut is_in_code = false;
        // What a box holds is looked at once it has lost its indent.
        let mut box_end = 0;
        // A false formula that took in the start of a code span or a tag hides where these end.
        let mut is_misread = false;
        for (event, range) in Parser::new_ext(text, self.options).into_offset_iter() {
            match event {
                Event::Start(Tag::CodeBlock(_)) => is_in_code = true,
                Event::End(TagEnd::CodeBlock) => is_in_code = false,
                _ if range.start < box_end => {}
                Event::Text(_) if has_boxes && !is_in_code => {
                    box_end = boxes::quote(text, range.start, &mut changes).unwrap_or(box_end);
                }
                Event::Start(Tag::DefinitionListDefinition) => {
                    changes.extend(colons::escape_if_false(text, range))
                }
                Event::InlineMath(tex) | Event::DisplayMath(tex)
                    if !is_misread && !dollars::is_formula(text, &range) =>
                {
                    changes.push(Change::insert(range.start, "\\"));
                    is_misread = tex.contains(['`', '<']);
                }
                Event::Start(Tag::Paragraph | Tag::Heading { .. } | Tag::Item | Tag::TableCell) => {
                    is_misread = false
                }
                _ => {}
            }
        }
        changes
    }

    fn apply(&mut self, mut changes: Vec<Change>) {
        changes.sort_by_key(|change| change.range.start);
        let mut text = String::with_capacity(self.text.len() + changes.len());
        let mut origins = Vec::with_capacity(changes.len());
        let mut done = 0;
        for change in changes {
            let Some(kept) = self.text.get(done..change.range.start) else { continue };
            text.extend([kept, change.text]);
            done = change.range.end;
            origins.push(Mapping { in_text: text.len(), in_source: done });
        }
        text.push_str(&self.text[done..]);
        self.text = text.into();
        self.origins.push(origins);
    }
}
