//! The format of a paragraph: its codes, and the [`Look`] that it stands for.
//!
//! The indent `i` moves the first line in, but beside a bullet or number it moves the others.

use doc_model::{
    Align, Border, Builder, Color, Document, Leader, LineSpacing, LineStyle, Look, Sides, TabAlign,
    TabStop,
};
use doc_text::ByteSet;

use crate::cursor::{Cursor, write_number};
use crate::numbering::Number;
use crate::words::{self, Words};
use crate::{color, dots, in_dots};

/// The bytes that [`Shape::read`] takes.
pub const CODES: ByteSet = ByteSet::new(b"<=>#lribapHhLPFkKQnmNoOt~");
/// More than any ruler holds. Each bracket copies the stops, so their number must be bounded.
pub const MAX_TABS: usize = 64;
/// The characters of `O0` to `O3`.
pub const BULLETS: [&str; 4] = ["•", "◦", "▪", "▫"];

const ALIGNS: [(u8, Align); 4] =
    [(b'<', Align::Left), (b'=', Align::Center), (b'>', Align::Right), (b'#', Align::Justify)];
/// The letters after `p`, with percentages of single spacing.
const SPACINGS: [(u8, u16); 4] = [(b'n', 100), (b'w', 115), (b'h', 150), (b'd', 200)];
const RULER_STYLES: [LineStyle; 3] = [LineStyle::Solid, LineStyle::Dotted, LineStyle::Dashed];
const TAB_ALIGNS: [(u8, TabAlign); 3] =
    [(b'<', TabAlign::Left), (b'>', TabAlign::Right), (b'=', TabAlign::Center)];
const LEADERS: [(u8, Leader); 3] =
    [(b'.', Leader::Dots), (b'-', Leader::Dashes), (b'_', Leader::Line)];

/// What the code `O` says.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Bullet {
    None,
    /// One of [`BULLETS`].
    Drawn(u8),
    /// `O9`: only a hanging indent.
    Text,
}

/// The format of a paragraph. Lengths are in dots.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Shape {
    pub align: Align,
    pub left: i32,
    right: i32,
    pub indent: i32,
    pub before: i32,
    pub after: i32,
    spacing: u16,
    pub ruler: i32,
    ruler_ink: Color,
    ruler_style: LineStyle,
    pub breaks_page: bool,
    pub first_on_page: bool,
    keeps_together: bool,
    keeps_with_next: bool,
    controls_orphans: bool,
    pub bullet: Bullet,
    pub number: Number,
    tab_interval: i32,
    pub tabs: Vec<TabStop>,
}

impl Shape {
    /// The format at the start of a document.
    pub const START: Self = Self {
        align: Align::Left,
        left: 0,
        right: 0,
        indent: 0,
        before: 0,
        after: 0,
        spacing: 100,
        ruler: 0,
        ruler_ink: Color::BLACK,
        ruler_style: LineStyle::Solid,
        breaks_page: false,
        first_on_page: false,
        keeps_together: false,
        keeps_with_next: false,
        controls_orphans: false,
        bullet: Bullet::None,
        number: Number::NONE,
        tab_interval: 296,
        tabs: Vec::new(),
    };

    /// Follows one of the [`CODES`], whose argument is at the cursor.
    pub fn read(&mut self, code: u8, cursor: &mut Cursor<'_>, words: &mut Words) {
        match code {
            b'l' => self.left = cursor.number(),
            b'r' => self.right = cursor.number(),
            b'i' => self.indent = cursor.number(),
            b'b' => self.before = cursor.number(),
            b'a' => self.after = cursor.number(),
            b'p' => self.spacing = meaning(&SPACINGS, cursor.take().unwrap_or(0)).unwrap_or(100),
            b'H' => self.ruler = cursor.number().max(0),
            b'h' => self.ruler_ink = color::read(cursor),
            b'L' => {
                let style = RULER_STYLES.get(cursor.number() as usize);
                self.ruler_style = style.copied().unwrap_or(LineStyle::Solid);
            }
            b'P' => self.breaks_page ^= true,
            b'F' => self.first_on_page ^= true,
            b'k' => self.keeps_together ^= true,
            b'K' => self.keeps_with_next ^= true,
            b'Q' => self.controls_orphans ^= true,
            b'n' => self.number.before = words::read(cursor, b';', words),
            b'm' => self.number.after = words::read(cursor, b';', words),
            b'N' => self.number.read_levels(cursor),
            b'o' => {
                self.bullet = Bullet::Drawn(0);
                self.indent = 150;
            }
            b'O' => {
                self.bullet = match cursor.take() {
                    Some(b'_') => Bullet::None,
                    Some(b'9') => Bullet::Text,
                    Some(digit @ b'1'..=b'3') => Bullet::Drawn(digit - b'0'),
                    _ => Bullet::Drawn(0),
                }
            }
            b't' => self.tab_interval = cursor.digits().unwrap_or(self.tab_interval),
            b'~' if cursor.eat(b'~') => self.tabs.clear(),
            b'~' => self.read_tab(cursor),
            _ => self.align = meaning(&ALIGNS, code).unwrap_or(self.align),
        }
    }

    fn read_tab(&mut self, cursor: &mut Cursor<'_>) {
        let mut stop = TabStop::default();
        for (code, align) in TAB_ALIGNS {
            stop.align = if cursor.eat(code) { align } else { stop.align };
        }
        for (code, leader) in LEADERS {
            stop.leader = if cursor.eat(code) { leader } else { stop.leader };
        }
        stop.from_right = cursor.eat(b'>');
        stop.position = dots(cursor.required_number());
        self.add_tab(stop);
    }

    /// Keeps the stops in order, one at each position.
    pub fn add_tab(&mut self, stop: TabStop) {
        let order = |stop: &TabStop| match stop.from_right {
            true => (true, -stop.position),
            false => (false, stop.position),
        };
        match self.tabs.binary_search_by_key(&order(&stop), order) {
            Ok(same) => self.tabs[same] = stop,
            Err(next) if self.tabs.len() < MAX_TABS => self.tabs.insert(next, stop),
            Err(_) => {}
        }
    }

    /// Whether the first line starts at the left margin and the others at the indent.
    pub fn hangs(&self) -> bool {
        self.bullet != Bullet::None || self.number.is_shown()
    }

    /// The look, with every property set.
    pub fn look(&self, out: &mut Builder) -> Look {
        let mut look = Look::default();
        let block = &mut look.block;
        let hang = if self.hangs() { self.indent } else { 0 };
        block.align = Some(self.align);
        block.left = Some(dots(self.left + hang));
        block.right = Some(dots(self.right));
        block.first_line = Some(dots(self.indent - 2 * hang));
        block.before = Some(dots(self.before));
        block.after = Some(dots(self.after));
        block.line_spacing = Some(LineSpacing::Percent(self.spacing));
        block.tabs = Some(out.tab_stops(&self.tabs));
        block.tab_interval = Some(dots(self.tab_interval));
        block.page_break_before = Some(self.breaks_page || self.first_on_page);
        block.keep_together = Some(self.keeps_together);
        block.keep_with_next = Some(self.keeps_with_next);
        block.widow_control = Some(self.controls_orphans);
        let top = Border::new(dots(self.ruler), self.ruler_style, self.ruler_ink);
        look.frame.borders = Some(Sides { top, ..Sides::default() });
        look
    }

    /// Appends the codes for what [`Shape::look`] cannot say.
    pub fn write_unseen(&self, words: &Words, out: &mut String) {
        // Without a code, a hanging first line would be written as `O9`.
        if self.bullet != Bullet::None || self.indent < 0 {
            self.write_bullet(out);
        }
        self.number.write(&Number::NONE, words, out);
        if self.first_on_page {
            out.push('F');
        }
    }

    /// The format of a look, with `indent` as the first line's and nothing hanging yet.
    pub fn of(look: &Look, document: &Document) -> Self {
        let block = &look.block;
        let is_on = |switch: Option<bool>| switch == Some(true);
        let percent = match block.line_spacing {
            Some(LineSpacing::Percent(percent)) => percent,
            _ => 100,
        };
        let spacings = SPACINGS.iter().map(|spacing| spacing.1);
        // One side of a box would be a stray line.
        let borders = look.frame.borders.filter(|sides| !sides.left.is_drawn()).unwrap_or_default();
        let ruler = borders.top;
        let mut shape = Self {
            align: block.align.unwrap_or_default(),
            left: in_dots(block.left),
            right: in_dots(block.right),
            indent: in_dots(block.first_line),
            before: in_dots(block.before),
            after: in_dots(block.after),
            spacing: spacings.min_by_key(|spacing| spacing.abs_diff(percent)).unwrap_or(100),
            ruler: if ruler.is_drawn() { in_dots(Some(ruler.width)).max(1) } else { 0 },
            ruler_ink: ruler.color,
            ruler_style: *RULER_STYLES
                .iter()
                .find(|&&style| style == ruler.style)
                .unwrap_or(&LineStyle::Solid),
            breaks_page: is_on(block.page_break_before),
            keeps_together: is_on(block.keep_together),
            keeps_with_next: is_on(block.keep_with_next),
            controls_orphans: is_on(block.widow_control),
            tab_interval: in_dots(block.tab_interval.or(Some(dots(Self::START.tab_interval))))
                .max(0),
            ..Self::START
        };
        for mut stop in block.tabs.into_iter().flat_map(|id| document.tab_stops(id)).copied() {
            stop.position = dots(in_dots(Some(stop.position)).max(0));
            // QTF has no decimal stop, and reads a bare `>` as the alignment, not as the side.
            let is_unsayable = stop.from_right && (stop.align, stop.leader) == Default::default();
            if stop.align == TabAlign::Decimal || is_unsayable {
                stop.align = TabAlign::Right;
            }
            shape.add_tab(stop);
        }
        shape
    }

    /// Turns the margins of [`Shape::of`] into those of a paragraph that [`Shape::hangs`].
    pub fn hang(&mut self) {
        self.left += self.indent;
        self.indent = -self.indent;
    }

    /// Appends the codes that make this format of `old`.
    pub fn write(&self, old: &Self, words: &Words, out: &mut String) {
        if self.align != old.align {
            out.extend(code_of(&ALIGNS, self.align));
        }
        let style =
            |shape: &Self| RULER_STYLES.iter().position(|&style| style == shape.ruler_style);
        let numbers = [
            ('l', self.left, old.left),
            ('r', self.right, old.right),
            ('i', self.indent, old.indent),
            ('b', self.before, old.before),
            ('a', self.after, old.after),
            ('H', self.ruler, old.ruler),
            ('L', style(self).unwrap_or(0) as i32, style(old).unwrap_or(0) as i32),
            ('t', self.tab_interval, old.tab_interval),
        ];
        for (code, new, _) in numbers.into_iter().filter(|(_, new, old)| new != old) {
            write_number(out, code, new);
        }
        color::write(out, 'h', self.ruler_ink, old.ruler_ink);
        if self.spacing != old.spacing {
            out.push('p');
            out.extend(code_of(&SPACINGS, self.spacing));
        }
        let toggles = [
            ('P', self.breaks_page != old.breaks_page),
            ('F', self.first_on_page != old.first_on_page),
            ('k', self.keeps_together != old.keeps_together),
            ('K', self.keeps_with_next != old.keeps_with_next),
            ('Q', self.controls_orphans != old.controls_orphans),
        ];
        out.extend(toggles.into_iter().filter_map(|(code, differs)| differs.then_some(code)));
        if self.bullet != old.bullet {
            self.write_bullet(out);
            out.push(';');
        }
        self.number.write(&old.number, words, out);
        if self.tabs != old.tabs {
            out.push_str(if old.tabs.is_empty() { "" } else { "~~" });
            for stop in self.tabs.iter() {
                write_tab(stop, out);
            }
        }
    }

    fn write_bullet(&self, out: &mut String) {
        out.push('O');
        out.push(match self.bullet {
            Bullet::None => '_',
            Bullet::Drawn(index) => char::from(b'0' + index),
            Bullet::Text => '9',
        });
    }
}

fn meaning<T: Copy>(table: &[(u8, T)], code: u8) -> Option<T> {
    table.iter().find(|entry| entry.0 == code).map(|entry| entry.1)
}

fn code_of<T: PartialEq>(table: &[(u8, T)], meaning: T) -> Option<char> {
    table.iter().find(|entry| entry.1 == meaning).map(|entry| char::from(entry.0))
}

fn write_tab(stop: &TabStop, out: &mut String) {
    out.push('~');
    if stop.align != TabAlign::Left {
        out.extend(code_of(&TAB_ALIGNS, stop.align));
    }
    out.extend(code_of(&LEADERS, stop.leader));
    out.push_str(if stop.from_right { ">" } else { "" });
    out.extend([&in_dots(Some(stop.position)).to_string(), ";"]);
}
