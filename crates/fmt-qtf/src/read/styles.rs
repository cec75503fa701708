//! Defines styles, and puts them in force.
//!
//! The code `s` replaces the whole format. Only the language, the charset and `P` outlive it.

use doc_model::{Result, StyleId};
use doc_text::{Span, push_number};
use rustc_hash::FxHashMap;

use super::draft::ParagraphFormat;
use super::faults;
use super::parser::Parser;
use crate::words::NO_WORD;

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

impl<'a> Parser<'a, '_, '_> {
    /// Reads what follows the code `s`. An unknown style is the default style.
    #[inline(always)]
    pub fn switch_style(&mut self) {
        let known = match self.cursor.peek() {
            quote @ (b'"' | b'\'') => self.style_named(quote),
            _ => self.styles.by_number.get(&self.cursor.required_number()).copied().flatten(),
        };
        self.apply(known.unwrap_or(self.styles.default));
    }

    #[cold]
    fn style_named(&mut self, quote: u8) -> Option<Definition> {
        self.cursor.at += 1;
        *self.styles.by_name.get(&self.cursor.text(quote))?
    }

    #[inline(always)]
    fn apply(&mut self, style: Definition) {
        let formats = &mut self.emitter.formats;
        let breaks_page = formats.shapes[self.state.paragraph.shape].breaks_page;
        let language = formats.chars[self.state.chars].language;
        self.state.chars = formats.in_language(style.format.chars, language);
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
            let identity = identity(number, next, uuid);
            definition.format.style =
                Some(self.emitter.add_style(&name, definition.format, &identity));
        }
        self.styles.by_number.insert(number, (!is_default).then_some(definition));
        self.styles.by_name.insert(name, (!is_default).then_some(definition));
        self.restore();
        if is_default {
            self.styles.default = definition;
            self.apply(definition);
            self.check_limits(start)?;
            self.state.paragraph.chars = self.state.chars;
        }
        self.last = None;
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
        Some(self.cursor.ascii(start + 1..self.cursor.at))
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

/// The codes that tell a style from others of its name: its number, the next style and its UUID.
fn identity(number: i32, next: i32, uuid: Option<&str>) -> String {
    let mut codes = String::with_capacity(64);
    codes.push_str("$$");
    push_number(&mut codes, number.unsigned_abs().into());
    codes.push_str(if next < 0 { ",-" } else { "," });
    push_number(&mut codes, next.unsigned_abs().into());
    if let Some(uuid) = uuid {
        codes.extend(["#", uuid]);
    }
    codes
}
