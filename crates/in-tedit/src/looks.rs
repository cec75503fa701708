//! The looks of characters and paragraphs: as the table has them, and as the model's.
//!
//! Distances in a file are points.

use doc_alto::bytes::Cursor;
use doc_alto::fonts::typeface;
use doc_model::{
    Align, BlockLook, Builder, Color, Family, Leader, Length, LineSpacing, LineStyle, Script,
    TabAlign, TabStop, TextLook,
};

use crate::lisp;

const INVERTED: u16 = 1024;
const BOLD: u16 = 512;
const ITALIC: u16 = 256;
const UNDERLINE: u16 = 128;
const OVERLINE: u16 = 64;
const STRIKE: u16 = 32;
const SMALL_CAPS: u16 = 16;
const INVISIBLE: u16 = 4;

const HAS_TABS: u8 = 1;
const HAS_MORE: u8 = 2;
const DOTTED_LEADER: u8 = 4;
const DEFAULT_TAB_INTERVAL: i16 = 36;

/// A length and that many bytes, which are a printed Lisp value.
pub fn string<'a>(cursor: &mut Cursor<'a>) -> Option<&'a [u8]> {
    let length = cursor.u16()?;
    cursor.take(length.into())
}

fn is_true(value: &[u8]) -> bool {
    !matches!(value, b"" | b"NIL" | b"OFF")
}

/// From version 3 on a look starts with its length, so that it can gain fields. This gives `parse`
/// the look alone, and then goes on after it.
fn within_length<'a, T>(
    cursor: &mut Cursor<'a>,
    version: u16,
    parse: impl FnOnce(&mut Cursor<'a>) -> Option<T>,
) -> Option<T> {
    if version < 3 {
        return parse(cursor);
    }
    let length = usize::from(cursor.u16()?).checked_sub(2)?;
    parse(&mut Cursor::new(cursor.take(length)?, 0))
}

#[derive(Clone, Copy, Debug)]
pub struct CharLook<'a> {
    pub family: &'a [u8],
    pub size: u16,
    raised: i16,
    bits: u16,
}

impl Default for CharLook<'_> {
    fn default() -> Self {
        Self { family: b"MODERN", size: 10, raised: 0, bits: 0 }
    }
}

impl<'a> CharLook<'a> {
    pub fn parse(cursor: &mut Cursor<'a>, version: u16) -> Option<Self> {
        within_length(cursor, version, |cursor| {
            let family = string(cursor)?;
            let size = cursor.u16()?;
            let mut raised = cursor.i16()?;
            let mut has_strings = true;
            if version == 1 {
                let lowered = cursor.i16()?;
                raised = if lowered == 0 { raised } else { lowered.saturating_neg() };
                cursor.u8()?;
                has_strings = cursor.u8()? != 0;
            }
            if has_strings {
                string(cursor)?;
                string(cursor)?;
            }
            Some(Self { family, size, raised, bits: cursor.u16()? }.with_screen_font())
        })
    }

    /// A family may be a class such as `(DEFAULTFONT 1 (GACHA 10) (GACHA 8))`, which has a font for
    /// the screen and then those for printers.
    fn with_screen_font(mut self) -> Self {
        if !self.family.starts_with(b"(") {
            return self;
        }
        let class = lisp::parse(self.family);
        let fonts = class.items().iter().flat_map(lisp::Value::items).map(lisp::Value::items);
        let Some([family, size, face @ ..]) = fonts.into_iter().find(|font| font.len() > 1) else {
            return Self { raised: self.raised, bits: self.bits, ..Self::default() };
        };
        self.family = family.name();
        self.size = size.number().map_or(self.size, |size| size as u16);
        // A face is three letters, as in `BIR`, or a list of three words.
        let initials: Vec<u8> = match face.first() {
            Some(lisp::Value::List(words)) => {
                words.iter().filter_map(|word| word.name().first().copied()).collect()
            }
            face => face.map(|face| face.name().to_vec()).unwrap_or_default(),
        };
        if initials.first() == Some(&b'B') {
            self.bits |= BOLD;
        }
        if initials.iter().take(2).any(|&initial| initial == b'I') {
            self.bits |= ITALIC;
        }
        self
    }

    pub fn font_alone(self) -> Self {
        Self { raised: 0, bits: 0, ..self }
    }

    pub fn has_overline(&self) -> bool {
        self.bits & OVERLINE != 0
    }

    pub fn to_model(self, out: &mut Builder) -> TextLook {
        let switch = |bit: u16| (self.bits & bit != 0).then_some(true);
        let mut look = TextLook::default();
        look.font = Some(match typeface(self.family) {
            Some(known) => out.font(known.name, known.family),
            None => {
                let letters = self.family.iter().filter(|byte| byte.is_ascii_graphic()).take(40);
                out.font(&letters.copied().map(char::from).collect::<String>(), Family::Unknown)
            }
        });
        let size = if self.size == 0 { Self::default().size } else { self.size };
        look.size = Some(Length::points(size.into()));
        look.bold = switch(BOLD);
        look.italic = switch(ITALIC);
        look.underline = switch(UNDERLINE).map(|_| LineStyle::Solid);
        look.strike = switch(STRIKE);
        look.small_caps = switch(SMALL_CAPS);
        look.hidden = switch(INVISIBLE);
        look.color = switch(INVERTED).map(|_| Color::WHITE);
        look.background = switch(INVERTED).map(|_| Color::BLACK);
        // Authors nudge signs by a point to line them up, which makes no script.
        look.script = match self.raised {
            2.. => Some(Script::Super),
            ..-1 => Some(Script::Sub),
            _ => None,
        };
        look
    }
}

#[derive(Clone, Debug, Default)]
pub struct ParaLook<'a> {
    first_line: i16,
    left: i16,
    /// A position, or 0 for the edge of the text area.
    right: i16,
    before: i16,
    after: i16,
    leading: i16,
    align: Option<Align>,
    tab_interval: i16,
    stops: Vec<TabStop>,
    /// It stands at a place of its own on the page.
    pub is_fixed: bool,
    /// The name of the running head that it is, which the page layout places.
    pub heading: Option<&'a [u8]>,
    starts_page: bool,
    pub ends_page: bool,
    keeps_with_next: bool,
}

impl<'a> ParaLook<'a> {
    pub fn parse(cursor: &mut Cursor<'a>, version: u16) -> Option<Self> {
        within_length(cursor, version, |cursor| {
            let mut look = Self {
                first_line: cursor.i16()?,
                left: cursor.i16()?,
                right: cursor.i16()?,
                before: cursor.i16()?,
                after: cursor.i16()?,
                leading: cursor.i16()?,
                ..Self::default()
            };
            let flags = cursor.u8()?;
            look.align = match cursor.u8()? {
                2 => Some(Align::Right),
                3 => Some(Align::Center),
                4 => Some(Align::Justify),
                _ => None,
            };
            if flags & HAS_TABS != 0 {
                look.read_tabs(cursor)?;
            }
            if flags & HAS_MORE != 0 {
                look.read_more(cursor, version)?;
            }
            Some(look)
        })
    }

    fn read_tabs(&mut self, cursor: &mut Cursor<'a>) -> Option<()> {
        self.tab_interval = cursor.i16()?;
        for _ in 0..cursor.u8()? {
            let mut stop = TabStop::new(points(cursor.i16()?));
            let kind = cursor.u8()?;
            stop.align = [TabAlign::Left, TabAlign::Right, TabAlign::Center, TabAlign::Decimal]
                [usize::from(kind & 3)];
            stop.leader = if kind & DOTTED_LEADER != 0 { Leader::Dots } else { Leader::None };
            self.stops.push(stop);
        }
        self.stops.sort_by_key(|stop| stop.position);
        Some(())
    }

    fn read_more(&mut self, cursor: &mut Cursor<'a>, version: u16) -> Option<()> {
        self.is_fixed = [cursor.i16()?, cursor.i16()?] != [0, 0];
        let _user_data = string(cursor)?;
        let kind = string(cursor)?;
        let subtype = string(cursor)?;
        self.heading = kind.ends_with(b"PAGEHEADING").then_some(subtype);
        let _style = string(cursor)?;
        let _character_styles = string(cursor)?;
        self.starts_page = is_true(string(cursor)?);
        self.ends_page = is_true(string(cursor)?);
        self.keeps_with_next = version >= 3 && string(cursor).is_some_and(is_true);
        Some(())
    }

    /// Its shape in a text area of `width`.
    pub fn to_model(&self, width: Length, out: &mut Builder) -> BlockLook {
        let distance = |length: Length| Some(length).filter(|&length| length != Length::ZERO);
        let mut block = BlockLook::default();
        block.align = self.align;
        block.left = distance(points(self.left));
        block.first_line = distance(points(self.first_line) - points(self.left));
        let right = (self.right > self.left.max(0)).then(|| width - points(self.right));
        block.right = right.filter(|&right| right > Length::ZERO);
        block.before = distance(points(self.before.max(0)));
        block.after = distance(points(self.after.max(0)));
        block.line_spacing = distance(points(self.leading.max(0))).map(LineSpacing::Leading);
        let interval = if self.tab_interval > 1 { self.tab_interval } else { DEFAULT_TAB_INTERVAL };
        block.tab_interval = Some(points(interval));
        block.tabs = (!self.stops.is_empty()).then(|| out.tab_stops(&self.stops));
        block.page_break_before = (self.starts_page && self.heading.is_none()).then_some(true);
        block.keep_with_next = self.keeps_with_next.then_some(true);
        block
    }
}

pub fn points(count: i16) -> Length {
    Length::points(count.into())
}
