//! The style definitions at the head of a document.
//!
//! Defining the default style also puts it in force, where it would leak into every later
//! definition. So it comes last.

use std::fmt::Write;

use doc_model::{Kind, Look, Node, StyleId, Tag};
use rustc_hash::{FxHashMap, FxHashSet};

use super::formats::Formats;
use crate::chars;
use crate::cursor::{Cursor, write_argument};
use crate::shape::Shape;
use crate::words::NO_WORD;

const HEADING_LEVELS: usize = 9;
const DEFAULT_UUID: &str = "00000000000000000000000000000000";

/// What the code `s` with this number puts in force.
#[derive(Clone, Copy, Default)]
pub struct Named {
    pub number: i32,
    pub chars: u32,
    pub shape: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Style(StyleId),
    /// A level of headings, from 0, that no style names.
    Heading(usize),
}

struct Definition {
    id: Option<Key>,
    named: Named,
    next: Option<i32>,
    uuid: Option<String>,
    name: String,
}

/// Without any, as in a header, everything is written against the start of a document.
#[derive(Default)]
pub struct Styles {
    definitions: Vec<Definition>,
    by_id: FxHashMap<Key, Named>,
    pub default: Named,
}

impl Styles {
    pub fn new(formats: &mut Formats<'_>) -> Self {
        let document = formats.document;
        // Other formats define many styles that they never use.
        let mut is_wanted = vec![formats.is_own; document.styles().len()];
        let mut headings = [None; HEADING_LEVELS];
        for node in document.nodes().filter(|node| node.is_block()) {
            match (unnamed_heading(node), node.look().style) {
                (Some(level), _) => _ = headings[level].get_or_insert(node),
                (None, Some(id)) => is_wanted[id.index()] = true,
                (None, None) => {}
            }
        }
        let mut definitions = Vec::new();
        for (id, style) in document.styles() {
            // This style tells that indents are quotations, even if none has a paragraph of its own.
            let is_quote = style.name == doc_model::style_names::QUOTE;
            if (is_wanted[id.index()] || is_quote) && !style.for_runs {
                let look = document.apply_style(&style.look);
                definitions.push(define(Some(Key::Style(id)), &style.name, &look, formats));
            }
        }
        for (level, first) in headings.into_iter().enumerate() {
            let key = Some(Key::Heading(level));
            let name = format!("heading {}", level + 1);
            definitions.extend(first.map(|node| define(key, &name, node.styled_look(), formats)));
        }
        if !formats.is_own {
            let mut default = define(None, "Default", &Look::default(), formats);
            default.named.number = 0;
            default.uuid = Some(DEFAULT_UUID.to_owned());
            let is_needed = (default.named.chars, default.named.shape) != (0, 0);
            definitions.splice(..0, is_needed.then_some(default));
        }
        Self::numbered(definitions)
    }

    /// Gives a number and a uuid to each style that has none or shares one.
    fn numbered(mut definitions: Vec<Definition>) -> Self {
        let mut numbers = FxHashSet::default();
        let mut uuids = FxHashSet::default();
        let mut last_number = definitions.iter().map(|style| style.named.number).fold(0, i32::max);
        let mut styles = Self::default();
        let mut default = None;
        for (index, style) in definitions.iter_mut().enumerate() {
            let is_default =
                style.uuid.as_deref().map_or(style.named.number == 0, |uuid| uuid == DEFAULT_UUID);
            if style.named.number < 0 || !numbers.insert(style.named.number) {
                last_number += 1;
                style.named.number = last_number;
                style.next = None;
                style.uuid.get_or_insert_with(|| uuid_for(&style.name, 0));
            }
            if is_default && default.is_none() {
                default = Some(index);
                styles.default = style.named;
                style.uuid = style.uuid.take().map(|_| DEFAULT_UUID.to_owned());
            } else if is_default || style.uuid.clone().is_some_and(|uuid| !uuids.insert(uuid)) {
                style.uuid = Some(uuid_for(&style.name, style.named.number));
            }
            styles.by_id.extend(style.id.map(|id| (id, style.named)));
        }
        match default {
            Some(index) => definitions[index..].rotate_left(1),
            None if numbers.contains(&0) => styles.default.number = last_number + 1,
            None => {}
        }
        Self { definitions, ..styles }
    }

    /// The style of a paragraph or heading.
    pub fn of(&self, node: Node<'_>) -> Named {
        let key = unnamed_heading(node).map(Key::Heading).or(node.look().style.map(Key::Style));
        key.and_then(|key| self.by_id.get(&key)).copied().unwrap_or(self.default)
    }

    /// Writes the definitions, and then opens a bracket for the charset and the main language if
    /// they need one. Says whether it did.
    pub fn write(&mut self, formats: &mut Formats<'_>, is_topic: bool, out: &mut String) -> bool {
        for style in &self.definitions {
            let Named { number, chars, shape } = style.named;
            out.push('[');
            formats.shapes[shape].write(&Shape::START, &formats.words, out);
            out.push_str(formats.change(0, chars));
            _ = write!(out, " $${number},{}", style.next.unwrap_or(number));
            out.extend(style.uuid.iter().flat_map(|uuid| ["#", uuid]));
            out.push(':');
            write_argument(out, &style.name, ']');
            out.push('\n');
        }
        let tag = formats.document.metadata().get("lang").unwrap_or_default();
        let language = chars::language_of(tag, &mut formats.words);
        if !is_topic && language == NO_WORD {
            return false;
        }
        out.push_str(if is_topic { "[{_}" } else { "[" });
        if language != NO_WORD {
            let in_language = formats.in_language(0, language);
            _ = write!(out, "s{};{}", self.default.number, formats.change(0, in_language));
        }
        out.push_str(" \n");
        // The language outlives `s`.
        for named in self.by_id.values_mut().chain([&mut self.default]) {
            named.chars = formats.in_language(named.chars, language);
        }
        true
    }
}

/// The level, from 0, of a heading whose style does not name it. Only that name marks one in QTF.
fn unnamed_heading(node: Node<'_>) -> Option<usize> {
    let Some(Kind::Heading(heading)) = (node.tag() == Tag::Heading).then(|| node.kind()) else {
        return None;
    };
    let name = node.look().style.map_or("", |id| &node.document().style(id).name);
    let is_named = name.eq_ignore_ascii_case(&format!("heading {}", heading.level));
    (!is_named).then(|| usize::from(heading.level).clamp(1, HEADING_LEVELS) - 1)
}

fn define(id: Option<Key>, name: &str, look: &Look, formats: &mut Formats<'_>) -> Definition {
    let (worked, identity) = formats.work_out(look, formats.base);
    let chars = formats.in_language(worked.chars, NO_WORD);
    let shape = formats.reshape(worked.shape, |shape| shape.breaks_page = false);
    let cursor = &mut Cursor::on(identity.trim_start_matches('$'));
    let number = cursor.digits().unwrap_or(-1);
    let next = cursor.eat(b',').then(|| cursor.number());
    let uuid = identity.split_once('#').map(|(_, uuid)| uuid.to_owned());
    let uuid = uuid.filter(|uuid| uuid.len() == 32 && uuid.bytes().all(|b| b.is_ascii_hexdigit()));
    Definition { id, named: Named { number, chars, shape }, next, uuid, name: name.to_owned() }
}

/// The same name gives the same uuid in every file, so that U++ sees one style when text is pasted
/// between them. This is FNV-1a.
fn uuid_for(name: &str, salt: i32) -> String {
    const START: u128 = 0x6c62_272e_07bb_0142_62b8_2175_6295_c58d;
    const PRIME: u128 = 1 << 88 | 0x13b;
    let bytes = salt.to_le_bytes().into_iter().chain(name.bytes());
    format!(
        "{:032X}",
        bytes.fold(START, |hash, byte| (hash ^ u128::from(byte)).wrapping_mul(PRIME))
    )
}
