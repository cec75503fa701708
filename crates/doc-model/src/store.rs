//! How nodes are stored: in document order in one vector, with their text in one buffer.
//!
//! A slot counts its descendants and holds no index of another slot, so a subtree can be copied as
//! a slice, and dropping a deep document does not recurse.

use std::sync::Arc;

use crate::{
    Alert, Align, Cell, CodeBlock, Contents, Field, Foreign, Formula, Heading, Image, ImageSource,
    Item, Kind, Length, Link, List, LookId, Mark, Marker, Numbering, Pages, Place, Raw, ResourceId,
    Row, Running, Table, Tag, Target,
};

/// The most looks that a slot can tell apart.
pub(crate) const MAX_LOOKS: usize = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub tag: Tag,
    /// The two flags, then the high bits of the look.
    bits: u8,
    look_low: u16,
    pub place: Place,
    /// The start of the text, small properties, or an index into `Store::words`.
    pub data: u32,
    /// The length of the text, or the number of descendants.
    pub size: u32,
}

impl Slot {
    pub const BLOCK: u8 = 0x80;
    pub const RECOVERED: u8 = 0x40;
    const FLAGS: u8 = Self::BLOCK | Self::RECOVERED;

    #[inline]
    pub fn new(tag: Tag, place: Place, data: u32, size: u32) -> Self {
        Self { tag, bits: 0, look_low: 0, place, data, size }
    }

    #[inline]
    pub fn has_text(&self) -> bool {
        matches!(self.tag, Tag::Text | Tag::Comment | Tag::Template | Tag::IndexEntry)
    }

    #[inline]
    pub fn descendants(&self) -> u32 {
        if self.has_text() { 0 } else { self.size }
    }

    #[inline]
    pub fn look(&self) -> LookId {
        LookId(u32::from(self.bits & !Self::FLAGS) << 16 | u32::from(self.look_low))
    }

    #[inline]
    pub fn set_look(&mut self, look: LookId) {
        self.bits = self.bits & Self::FLAGS | (look.0 >> 16) as u8 & !Self::FLAGS;
        self.look_low = look.0 as u16;
    }

    #[inline]
    pub fn flag(&self, flag: u8) -> bool {
        self.bits & flag != 0
    }

    #[inline]
    pub fn set_flag(&mut self, flag: u8, on: bool) {
        self.bits = self.bits & !flag | if on { flag } else { 0 };
    }
}

/// The fields of a [`Slot`] that its node's kind decides.
pub(crate) struct Packed {
    pub tag: Tag,
    pub data: u32,
    pub size: u32,
}

/// The properties of all nodes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Store {
    /// The text as it was read, which all rewritten copies of a document share.
    shared: Arc<String>,
    /// The text that follows it.
    text: String,
    /// The offset of `text`.
    text_start: usize,
    pub words: Vec<u32>,
    pub bytes: Vec<u8>,
}

/// How long the parts of a [`Store`] were at some time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lengths {
    text: usize,
    words: usize,
    bytes: usize,
}

const MARKS: [Mark; 10] = [
    Mark::Emphasis,
    Mark::Strong,
    Mark::Italic,
    Mark::Bold,
    Mark::Underline,
    Mark::Strike,
    Mark::Deleted,
    Mark::Superscript,
    Mark::Subscript,
    Mark::Code,
];
const NUMBERINGS: [Option<Numbering>; 6] = [
    None,
    Some(Numbering::Decimal),
    Some(Numbering::LowerAlpha),
    Some(Numbering::UpperAlpha),
    Some(Numbering::LowerRoman),
    Some(Numbering::UpperRoman),
];
const ALIGNS: [Option<Align>; 5] =
    [None, Some(Align::Left), Some(Align::Center), Some(Align::Right), Some(Align::Justify)];
const PAGES: [Pages; 4] = [Pages::All, Pages::First, Pages::Odd, Pages::Even];
const CHECKS: [Option<bool>; 3] = [None, Some(false), Some(true)];
const FIELDS: [Field; 2] = [Field::PageNumber, Field::PageCount];
const NO_LENGTH: u32 = i32::MIN as u32;
/// Spans are packed into this many bits each.
const SPAN_BITS: u32 = 14;
pub(crate) const MAX_SPAN: u32 = (1 << SPAN_BITS) - 1;

fn code<T: PartialEq>(table: &[T], value: T) -> u32 {
    table.iter().position(|known| *known == value).unwrap_or(0) as u32
}

fn pack_length(length: Option<Length>) -> u32 {
    length.map_or(NO_LENGTH, |length| length.count(Length::EMU).max(i32::MIN + 1) as u32)
}

fn unpack_length(word: u32) -> Option<Length> {
    (word != NO_LENGTH).then(|| Length::new(word as i32, Length::EMU))
}

impl Store {
    pub fn len(&self) -> usize {
        self.text_len() + self.words.len() * 4 + self.bytes.len()
    }

    #[inline]
    pub fn text_len(&self) -> usize {
        self.text_start + self.text.len()
    }

    pub fn lengths(&self) -> Lengths {
        Lengths { text: self.text.len(), words: self.words.len(), bytes: self.bytes.len() }
    }

    /// Forgets all that was stored since it had these lengths.
    pub fn truncate(&mut self, lengths: Lengths) {
        self.text.truncate(lengths.text);
        self.words.truncate(lengths.words);
        self.bytes.truncate(lengths.bytes);
    }

    pub fn reserve_text(&mut self, bytes: usize) {
        self.text.reserve(bytes);
    }

    /// Makes the text free to clone, if none is shared yet.
    pub fn share_text(&mut self) {
        if self.text_start == 0 {
            self.text_start = self.text.len();
            self.shared = Arc::new(std::mem::take(&mut self.text));
        }
    }

    #[inline]
    pub fn push_text(&mut self, text: &str) -> (u32, u32) {
        let start = self.text_len() as u32;
        self.text.push_str(text);
        (start, text.len() as u32)
    }

    /// Stores some numbers, then the bounds of strings that lie end to end.
    #[inline]
    fn record(&mut self, numbers: &[u32], strings: &[&str]) -> u32 {
        let index = self.words.len() as u32;
        self.words.extend_from_slice(numbers);
        if !strings.is_empty() {
            self.words.push(self.text_len() as u32);
        }
        for string in strings {
            self.text.push_str(string);
            self.words.push(self.text_len() as u32);
        }
        index
    }

    #[inline(always)]
    pub fn slice(&self, slot: &Slot) -> &str {
        self.text_at(slot.data as usize, slot.size as usize)
    }

    #[inline(always)]
    pub fn bytes_of(&self, slot: &Slot) -> &[u8] {
        let (text, start) = self.part_at(slot.data as usize);
        &text.as_bytes()[start..start + slot.size as usize]
    }

    #[inline(always)]
    fn text_at(&self, start: usize, length: usize) -> &str {
        let (text, start) = self.part_at(start);
        &text[start..start + length]
    }

    /// The part of the text that holds an offset, and the offset within it.
    #[inline(always)]
    pub fn part_at(&self, offset: usize) -> (&str, usize) {
        match offset.checked_sub(self.text_start) {
            None => (&self.shared, offset),
            Some(offset) => (&self.text, offset),
        }
    }

    /// Stores the properties of `kind`, and returns what a slot needs to find them again.
    #[inline(always)]
    pub fn pack(&mut self, kind: Kind<'_>) -> Packed {
        let data = match kind {
            Kind::Text(text)
            | Kind::Comment(text)
            | Kind::Template(text)
            | Kind::IndexEntry(text) => {
                let (start, length) = self.push_text(text);
                return Packed { tag: kind.tag(), data: start, size: length };
            }
            Kind::Mark(mark) => mark as u32,
            Kind::Item(item) => code(&CHECKS, item.checked),
            Kind::Row(row) => u32::from(row.header),
            Kind::Cell(cell) => {
                // From the high bits down: column span, row span, alignment (3 bits), header (1).
                let span = |count: u32| count.clamp(1, MAX_SPAN);
                (span(cell.columns) << SPAN_BITS | span(cell.rows)) << 4
                    | code(&ALIGNS, cell.align) << 1
                    | u32::from(cell.header)
            }
            Kind::Tab(stop) => pack_length(stop),
            Kind::Field(field) => code(&FIELDS, field),
            Kind::Running(running) => {
                code(&PAGES, running.pages) << 2
                    | u32::from(running.skips_first) << 1
                    | u32::from(running.footer)
            }
            Kind::Heading(_)
            | Kind::CodeBlock(_)
            | Kind::List(_)
            | Kind::Table(_)
            | Kind::Contents(_)
            | Kind::Link(_)
            | Kind::Image(_)
            | Kind::Marker(_)
            | Kind::Anchor(_)
            | Kind::Raw(_)
            | Kind::Formula(_)
            | Kind::Alert(_)
            | Kind::Foreign(_) => self.pack_record(&kind),
            _ => 0,
        };
        Packed { tag: kind.tag(), data, size: 0 }
    }

    fn pack_record(&mut self, kind: &Kind<'_>) -> u32 {
        match *kind {
            Kind::Heading(heading) => {
                let level = u32::from(heading.level.clamp(1, 9));
                self.record(&[u32::from(heading.unnumbered) << 8 | level], &[heading.id])
            }
            Kind::CodeBlock(block) => self.record(&[block.boxed.into()], &[block.language]),
            Kind::List(list) => self.record(&[code(&NUMBERINGS, list.numbering), list.start], &[]),
            Kind::Table(table) => {
                let index = self.record(&[table.borderless.into(), table.widths.len() as u32], &[]);
                self.words.extend_from_slice(table.widths);
                index
            }
            Kind::Contents(contents) => {
                self.record(&[contents.from.into(), contents.to.into(), contents.section], &[])
            }
            Kind::Link(link) => {
                let (variant, first, second) = match link.target {
                    Target::Address(address) => (0, address, ""),
                    Target::Anchor(name) => (1, name, ""),
                    Target::Symbol(name) => (2, name, ""),
                    Target::Document { path, anchor } => (3, path, anchor),
                };
                self.record(
                    &[variant << 1 | u32::from(link.templated)],
                    &[first, second, link.title],
                )
            }
            Kind::Image(image) => {
                let (resource, path) = match image.source {
                    ImageSource::Linked(path) => (0, path),
                    ImageSource::Embedded(id) => (id.0 + 1, ""),
                };
                let numbers = [resource, pack_length(image.width), pack_length(image.height)];
                self.record(&numbers, &[path, image.alt, image.title])
            }
            Kind::Marker(marker) => {
                let level = marker.level.map_or(0, |level| u32::from(level) + 1);
                let numbering = code(&NUMBERINGS, marker.numbering);
                self.record(&[numbering, marker.number, level, marker.typed.into()], &[])
            }
            Kind::Anchor(name) => self.record(&[], &[name]),
            Kind::Formula(formula) => self.record(&[formula.display.into()], &[formula.tex]),
            Kind::Alert(alert) => self.record(&[], &[alert.class]),
            Kind::Raw(raw) => self.record(&[], &[raw.format, raw.text]),
            Kind::Foreign(foreign) => {
                let start = self.bytes.len() as u32;
                self.bytes.extend_from_slice(foreign.data);
                self.record(&[start, self.bytes.len() as u32], &[foreign.format, foreign.name])
            }
            _ => 0,
        }
    }

    #[inline(always)]
    pub fn unpack(&self, slot: &Slot) -> Kind<'_> {
        let data = slot.data;
        let word = |n: usize| self.words[data as usize + n];
        let string = |n: usize| self.text_at(word(n) as usize, (word(n + 1) - word(n)) as usize);
        match slot.tag {
            Tag::Text => Kind::Text(self.slice(slot)),
            Tag::Comment => Kind::Comment(self.slice(slot)),
            Tag::Template => Kind::Template(self.slice(slot)),
            Tag::IndexEntry => Kind::IndexEntry(self.slice(slot)),
            Tag::Document => Kind::Document,
            Tag::Paragraph => Kind::Paragraph,
            Tag::Plain => Kind::Plain,
            Tag::Heading => Kind::Heading(Heading {
                level: word(0) as u8,
                id: string(1),
                unnumbered: word(0) >> 8 != 0,
            }),
            Tag::CodeBlock => {
                Kind::CodeBlock(CodeBlock { boxed: word(0) != 0, language: string(1) })
            }
            Tag::Quote => Kind::Quote,
            Tag::Citation => Kind::Citation,
            Tag::List => {
                Kind::List(List { numbering: NUMBERINGS[word(0) as usize], start: word(1) })
            }
            Tag::Item => Kind::Item(Item { checked: CHECKS[data as usize] }),
            Tag::Definitions => Kind::Definitions,
            Tag::Term => Kind::Term,
            Tag::Definition => Kind::Definition,
            Tag::Table => Kind::Table(Table {
                borderless: word(0) != 0,
                widths: &self.words[data as usize + 2..][..word(1) as usize],
            }),
            Tag::Row => Kind::Row(Row { header: data != 0 }),
            Tag::Cell => Kind::Cell(Cell {
                columns: data >> (4 + SPAN_BITS),
                rows: data >> 4 & MAX_SPAN,
                align: ALIGNS[(data >> 1 & 7) as usize],
                header: data & 1 != 0,
            }),
            Tag::Figure => Kind::Figure,
            Tag::Caption => Kind::Caption,
            Tag::Rule => Kind::Rule,
            Tag::PageBreak => Kind::PageBreak,
            Tag::Contents => Kind::Contents(Contents {
                from: word(0) as u8,
                to: word(1) as u8,
                section: word(2),
            }),
            Tag::Running => Kind::Running(Running {
                pages: PAGES[(data >> 2) as usize],
                skips_first: data & 2 != 0,
                footer: data & 1 != 0,
            }),
            Tag::SoftBreak => Kind::SoftBreak,
            Tag::LineBreak => Kind::LineBreak,
            Tag::Tab => Kind::Tab(unpack_length(data)),
            Tag::Mark => Kind::Mark(MARKS[data as usize]),
            Tag::Link => Kind::Link(Link {
                target: match word(0) >> 1 {
                    0 => Target::Address(string(1)),
                    1 => Target::Anchor(string(1)),
                    2 => Target::Symbol(string(1)),
                    _ => Target::Document { path: string(1), anchor: string(2) },
                },
                title: string(3),
                templated: word(0) & 1 != 0,
            }),
            Tag::Image => Kind::Image(Image {
                source: match word(0) {
                    0 => ImageSource::Linked(string(3)),
                    resource => ImageSource::Embedded(ResourceId(resource - 1)),
                },
                width: unpack_length(word(1)),
                height: unpack_length(word(2)),
                alt: string(4),
                title: string(5),
            }),
            Tag::Note => Kind::Note,
            Tag::Field => Kind::Field(FIELDS[data as usize]),
            Tag::Marker => Kind::Marker(Marker {
                numbering: NUMBERINGS[word(0) as usize],
                number: word(1),
                level: word(2).checked_sub(1).map(|level| level as u8),
                typed: word(3) != 0,
            }),
            Tag::Anchor => Kind::Anchor(string(0)),
            Tag::Raw => Kind::Raw(Raw { format: string(0), text: string(1) }),
            Tag::Foreign => Kind::Foreign(Foreign {
                data: &self.bytes[word(0) as usize..word(1) as usize],
                format: string(2),
                name: string(3),
            }),
            Tag::Generated => Kind::Generated,
            Tag::Group => Kind::Group,
            Tag::Formula => Kind::Formula(Formula { display: word(0) != 0, tex: string(1) }),
            Tag::Alert => Kind::Alert(Alert { class: string(0) }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_node_takes_sixteen_bytes() {
        assert_eq!(size_of::<Slot>(), 16);
    }

    #[test]
    fn marks_are_listed_in_the_order_of_their_codes() {
        assert!(MARKS.iter().enumerate().all(|(code, &mark)| mark as usize == code));
    }
}
