//! What brackets do: change the format in force, and restore it.

use doc_model::{Error, Result};
use doc_text::{ByteSet, Span};

use super::draft::Content;
use super::faults;
use super::parser::Parser;
use super::shortcuts::{Key, ShapeChange, Shortcut};
use crate::chars::Chars;
use crate::shape::{self, MAX_TABS, Shape};

/// Brackets left open cost no nesting, only memory, so they have a limit of their own.
const MAX_OPEN_BRACKETS: usize = 1_000_000;
/// The codes that do more than change one format into another, or that may be at fault.
const NO_SHORTCUT: ByteSet = ByteSet::new(b"s^:I{t!nm~");

impl Parser<'_, '_, '_> {
    /// Reads what follows `[`.
    #[inline]
    pub fn open_bracket(&mut self) -> Result<()> {
        let start = self.cursor.at - 1;
        self.end_run();
        self.saved.push(self.state);
        // A style, a label or a link mostly comes first. What follows it can then have a shortcut.
        let has_style = self.cursor.eat(b's');
        if has_style {
            self.switch_style();
            self.cursor.eat(b';');
        }
        if self.cursor.eat(b':') {
            self.state.label = self.argument(b':');
        } else if self.cursor.eat(b'^') {
            self.state.link = self.argument(b'^');
        }
        let key = Key::new(self.state.chars, self.cursor.rest());
        let shortcut =
            key.and_then(|key| self.emitter.shortcuts.get(key, self.state.paragraph.shape));
        let Some(shortcut) = shortcut else { return self.read_codes(start, has_style, key) };
        self.state.chars = shortcut.chars;
        if let Some(change) = shortcut.shape {
            self.state.paragraph.shape = change.to;
        }
        self.cursor.at += usize::from(shortcut.length);
        self.check_limits(start)?;
        self.end_codes(has_style || shortcut.shape.is_some());
        self.report_arguments();
        Ok(())
    }

    /// Follows the other codes of the bracket at `start`. `key` is that of a shortcut for them.
    #[inline(never)]
    fn read_codes(
        &mut self,
        start: usize,
        mut has_style: bool,
        mut key: Option<Key>,
    ) -> Result<()> {
        let first_code = self.cursor.at;
        let old_shape = self.state.paragraph.shape;
        let mut chars = self.emitter.formats.chars[self.state.chars];
        let mut shape = None;
        let mut index_entry = Span::default();
        loop {
            let Some(code) = self.cursor.take() else {
                if self.cursor.endless_text.is_none() {
                    self.report(faults::unfinished_codes(), start);
                }
                break;
            };
            if NO_SHORTCUT.has(code) {
                key = None;
            }
            match code {
                b' ' | b'\n' | b'\r' => break,
                b';' => {}
                b's' => {
                    self.settle(&chars, shape.take(), start)?;
                    self.switch_style();
                    chars = self.emitter.formats.chars[self.state.chars];
                    has_style = true;
                }
                b'^' => self.state.link = self.argument(b'^'),
                b':' => self.state.label = self.argument(b':'),
                b'I' => index_entry = self.argument(b';'),
                b'{' => self.switch_charset(),
                b't' if self.cursor.eat(b'P') => self.read_new_margins(),
                _ if chars.read(code, &mut self.cursor, &mut self.emitter.formats.words) => {}
                _ if shape::CODES.has(code) => {
                    let formats = &mut self.emitter.formats;
                    let current = || formats.shapes[self.state.paragraph.shape].clone();
                    let shape = shape.get_or_insert_with(current);
                    shape.read(code, &mut self.cursor, &mut formats.words);
                }
                _ => {}
            }
        }
        let sets_shape = shape.is_some();
        let has_most_tabs = shape.as_ref().is_some_and(|shape| shape.tabs.len() == MAX_TABS);
        self.settle(&chars, shape, start)?;
        if has_most_tabs {
            self.report(faults::too_many_tabs(), start);
        }
        // A space that a code took as its argument would cut the key short.
        let has_space = || self.cursor.bytes[first_code..self.cursor.at - 1].contains(&b' ');
        if let Some(key) = key.filter(|_| !has_space() && !has_most_tabs) {
            let change = ShapeChange { from: old_shape, to: self.state.paragraph.shape };
            let length = (self.cursor.at - first_code) as u8;
            let shortcut =
                Shortcut { chars: self.state.chars, shape: sets_shape.then_some(change), length };
            self.emitter.shortcuts.insert(key, shortcut);
        }
        self.end_codes(has_style || sets_shape);
        if !index_entry.is_empty() && !self.cursor.rest().starts_with(b"$$") {
            self.add(Content::IndexEntry(index_entry));
        }
        self.report_arguments();
        Ok(())
    }

    #[inline(always)]
    fn end_codes(&mut self, sets_paragraph: bool) {
        if sets_paragraph {
            self.state.paragraph.chars = self.state.chars;
        }
        self.last = None;
        self.start_run();
    }

    /// Follows `]`.
    #[inline]
    pub fn close_bracket(&mut self) {
        self.end_run();
        if !self.restore() {
            self.report(faults::unmatched_bracket(), self.cursor.at - 1);
        }
        self.skip_trailing_blanks();
    }

    /// Puts back the format from before the last open bracket, if there is one.
    #[inline]
    pub fn restore(&mut self) -> bool {
        let Some(state) = self.saved.pop() else { return false };
        self.last.get_or_insert(self.state);
        self.state = state;
        self.cursor.decoder.page = state.page;
        true
    }

    /// Puts formats in force.
    #[inline]
    fn settle(&mut self, chars: &Chars, shape: Option<Shape>, offset: usize) -> Result<()> {
        let formats = &mut self.emitter.formats;
        self.state.chars = formats.chars.id(chars);
        if let Some(shape) = shape {
            self.state.paragraph.shape = formats.shapes.id(&shape);
        }
        self.check_limits(offset)
    }

    #[inline(always)]
    pub fn check_limits(&self, offset: usize) -> Result<()> {
        let formats = &self.emitter.formats;
        let most = self.emitter.limits.looks;
        let has_too_many_looks = formats.chars.count().max(formats.shapes.count()) > most;
        if has_too_many_looks || self.saved.len() > MAX_OPEN_BRACKETS {
            return Err(self.limit_error(has_too_many_looks, offset));
        }
        Ok(())
    }

    #[cold]
    fn limit_error(&self, has_too_many_looks: bool, offset: usize) -> Error {
        let error = if has_too_many_looks {
            faults::too_many("limit.looks", self.emitter.limits.looks, "distinct looks")
        } else {
            faults::too_many("limit.depth", MAX_OPEN_BRACKETS, "open brackets")
        };
        error.at(self.place(offset)).into()
    }

    fn argument(&mut self, end: u8) -> Span {
        let arguments = &mut self.emitter.formats.arguments;
        let start = arguments.len();
        self.cursor.push_text(arguments, end);
        Span::new(start, arguments.len())
    }

    fn switch_charset(&mut self) {
        let name = self.cursor.text(b'}');
        self.cursor.decoder.switch(&name);
        self.state.page = self.cursor.decoder.page;
    }
}
