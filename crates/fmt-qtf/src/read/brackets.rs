//! What brackets do: change the format in force, restore it, and define styles.
//!
//! The code `s` replaces the whole format. Only the language, the charset and `P` outlive it.

use doc_model::{Result, StyleId};
use doc_text::Span;
use rustc_hash::FxHashMap;

use super::draft::{Content, ParagraphFormat};
use super::faults;
use super::parser::Parser;
use crate::chars::Chars;
use crate::shape::{self, MAX_TABS, Shape};
use crate::words::NO_WORD;

/// Brackets left open cost no nesting, only memory, so they have a limit of their own.
const MAX_OPEN_BRACKETS: usize = 1_000_000;
const MAX_SHORTCUTS: usize = 4096;

/// What a style's definition recorded.
#[derive(Clone, Copy, Default)]
struct Definition {
    format: ParagraphFormat,
    link: Span,
    label: Span,
}

/// The styles defined so far.
#[derive(Default)]
pub struct Styles {
    default: Definition,
    /// `None` is the default style, which may be defined again.
    by_number: FxHashMap<i32, Option<Definition>>,
    by_name: FxHashMap<String, Option<Definition>>,
}

impl Styles {
    pub fn default_id(&self) -> Option<StyleId> {
        self.default.format.style
    }
}

/// What short sequences of character codes made of a format, with their length. A document
/// repeats a few of them thousands of times.
#[derive(Default)]
pub struct Shortcuts(FxHashMap<(u32, u128), (u32, u8)>);

impl Shortcuts {
    /// The format, and the bytes before the next space if there are few.
    #[inline(always)]
    fn key(chars: u32, rest: &[u8]) -> Option<(u32, u128)> {
        let chunk = rest.first_chunk::<16>().filter(|chunk| chunk[0] != b's')?;
        let mut spaces = [0; 16];
        for at in 0..16 {
            spaces[at] = u8::from(chunk[at] == b' ');
        }
        let spaces = u128::from_le_bytes(spaces);
        (spaces != 0).then(|| (chars, u128::from_le_bytes(*chunk) & (spaces ^ (spaces - 1)) >> 1))
    }
}

impl<'a> Parser<'a, '_, '_> {
    /// Reads what follows `[`.
    pub fn open_bracket(&mut self) -> Result<()> {
        let start = self.cursor.at - 1;
        self.end_run();
        self.saved.push(self.state);
        let key = Shortcuts::key(self.state.chars, self.cursor.rest());
        if let Some(&(chars, length)) = key.and_then(|key| self.emitter.shortcuts.0.get(&key))
            && self.saved.len() <= MAX_OPEN_BRACKETS
        {
            self.state.chars = chars;
            self.cursor.at += usize::from(length);
            self.last = self.state;
            self.end_run();
            return Ok(());
        }
        let sets_only_chars = self.read_codes(start)?;
        if let Some(key) =
            key.filter(|_| sets_only_chars && self.emitter.shortcuts.0.len() < MAX_SHORTCUTS)
        {
            self.emitter
                .shortcuts
                .0
                .insert(key, (self.state.chars, (self.cursor.at - start - 1) as u8));
        }
        Ok(())
    }

    /// Follows the codes of the bracket at `start`. Says whether all are simple character codes.
    #[inline(never)]
    fn read_codes(&mut self, start: usize) -> Result<bool> {
        let mut chars = self.emitter.formats.chars[self.state.chars];
        let mut shape = None;
        let mut sets_paragraph = false;
        let mut is_simple = true;
        let mut index_entry = Span::default();
        loop {
            let Some(code) = self.cursor.take() else {
                if self.cursor.endless_text.is_none() {
                    self.report(faults::unfinished_codes(), start);
                }
                break;
            };
            is_simple &= !matches!(code, b'^' | b':' | b'I' | b'{' | b't' | b'!');
            match code {
                b' ' | b'\n' | b'\r' => break,
                b';' => {}
                b's' => {
                    let definition = self.read_style_name();
                    self.apply(definition, &mut chars, &mut shape);
                    sets_paragraph = true;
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
                    sets_paragraph = true;
                }
                _ => {}
            }
        }
        self.settle(&chars, shape, start)?;
        if sets_paragraph {
            self.state.paragraph.chars = self.state.chars;
        }
        self.last = self.state;
        self.end_run();
        if !index_entry.is_empty() && !self.cursor.rest().starts_with(b"$$") {
            self.add(Content::IndexEntry(index_entry));
        }
        self.report_arguments();
        // A space that a code took as its argument would cut the key short.
        let codes = &self.cursor.bytes[start..self.cursor.at - 1];
        Ok(is_simple && !sets_paragraph && !codes.contains(&b' '))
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

    #[inline]
    fn restore(&mut self) -> bool {
        let Some(state) = self.saved.pop() else { return false };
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
            if shape.tabs.len() == MAX_TABS {
                self.report(faults::too_many_tabs(), offset);
            }
        }
        let formats = &self.emitter.formats;
        let most = self.emitter.limits.looks;
        let error = if formats.chars.count().max(formats.shapes.count()) > most {
            faults::too_many("limit.looks", most, "distinct looks")
        } else if self.saved.len() > MAX_OPEN_BRACKETS {
            faults::too_many("limit.depth", MAX_OPEN_BRACKETS, "open brackets")
        } else {
            return Ok(());
        };
        Err(error.at(self.place(offset)).into())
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

    /// The style that follows `s`. An unknown one is the default style.
    fn read_style_name(&mut self) -> Definition {
        let known = match self.cursor.peek() {
            quote @ (b'"' | b'\'') => {
                self.cursor.at += 1;
                self.styles.by_name.get(&self.cursor.text(quote))
            }
            _ => self.styles.by_number.get(&self.cursor.required_number()),
        };
        known.copied().flatten().unwrap_or(self.styles.default)
    }

    fn apply(&mut self, style: Definition, chars: &mut Chars, shape: &mut Option<Shape>) {
        let formats = &self.emitter.formats;
        let old_shape = shape.take();
        let old_shape = old_shape.as_ref().unwrap_or(&formats.shapes[self.state.paragraph.shape]);
        let breaks_page = old_shape.breaks_page;
        let language = chars.language;
        *chars = formats.chars[style.format.chars];
        chars.language = language;
        self.state.paragraph = style.format;
        self.state.link = style.link;
        self.state.label = style.label;
        if breaks_page {
            self.state.paragraph.shape = self.with_page_break(style.format.shape);
        }
    }

    pub fn with_page_break(&mut self, shape: u32) -> u32 {
        let shapes = &mut self.emitter.formats.shapes;
        let mut shape = shapes[shape].clone();
        shape.breaks_page = true;
        shapes.id(&shape)
    }

    /// Reads what follows `$$`.
    pub fn define_style(&mut self) -> Result<()> {
        let start = self.cursor.at - 2;
        let Some(number) = self.cursor.digits() else {
            self.keep_as_text("qtf.bad-style", "is not followed by the number of a style");
            return Ok(());
        };
        self.end_run();
        let next = if self.cursor.eat(b',') { self.cursor.number() } else { number };
        let uuid = self.read_uuid();
        let name = if self.cursor.eat(b':') { self.cursor.text(b']') } else { String::new() };
        if name.is_empty() && self.cursor.bytes[self.cursor.at - 1] != b']' {
            self.cursor.eat(b']');
        }
        let is_default = uuid.map_or(number == 0, |uuid| uuid.bytes().all(|digit| digit == b'0'));
        let mut definition = self.record();
        // A header's styles are its own, and would clash with the document's.
        if self.outer_place.is_none() {
            let uuid = uuid.map(|uuid| format!("#{uuid}")).unwrap_or_default();
            let identity = format!("$${number},{next}{uuid}");
            definition.format.style =
                Some(self.emitter.add_style(&name, definition.format, &identity));
        }
        self.styles.by_number.insert(number, (!is_default).then_some(definition));
        self.styles.by_name.insert(name, (!is_default).then_some(definition));
        self.restore();
        if is_default {
            self.styles.default = definition;
            let mut chars = self.emitter.formats.chars[self.state.chars];
            self.apply(definition, &mut chars, &mut None);
            self.settle(&chars, None, start)?;
            self.state.paragraph.chars = self.state.chars;
        }
        self.last = self.state;
        self.skip_trailing_blanks();
        self.emitter.out.check()
    }

    fn read_uuid(&mut self) -> Option<&'a str> {
        let start = self.cursor.at;
        if !self.cursor.eat(b'#') {
            return None;
        }
        let digits = self.cursor.take_while(|byte| byte.is_ascii_hexdigit());
        if digits.len() != 32 {
            self.report(faults::bad_uuid(), start);
            return None;
        }
        str::from_utf8(digits).ok()
    }

    /// The format in force, without what a style does not set.
    fn record(&mut self) -> Definition {
        let formats = &mut self.emitter.formats;
        let mut chars = formats.chars[self.state.chars];
        let mut shape = formats.shapes[self.state.paragraph.shape].clone();
        chars.language = NO_WORD;
        shape.breaks_page = false;
        let chars = formats.chars.id(&chars);
        let shape = formats.shapes.id(&shape);
        let format = ParagraphFormat { chars, shape, style: None };
        Definition { format, link: self.state.link, label: self.state.label }
    }
}
