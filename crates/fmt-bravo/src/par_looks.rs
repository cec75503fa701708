//! The looks of a paragraph: as codes in a trailer, and as the model's looks.
//!
//! Bravo measures from the edge of the paper and the model from the edge of the text area, so a
//! paragraph that starts left of the default margin has a negative one.

use doc_layout::metrics::column_width;
use doc_model::{Align, BlockLook, Builder, Length, LineSpacing, PageSetup, TabStop};
use doc_text::push_number;

use crate::trailer::{Codes, Fault};

/// The width of US Letter in micas.
pub const PAPER_WIDTH: u16 = 21_590;
/// Its height in points.
pub const PAPER_HEIGHT: u16 = 792;
pub const STOP_COUNT: usize = 14;
/// The position of a stop that is not set.
pub const CLEARED: u16 = u16::MAX;
const DEFAULT_LINE_LEADING: u16 = 1;
/// A keep of more than a page's text always starts a page.
const KEEP_A_PAGE: u16 = 648;
/// A keep of more than a few lines holds a heading to what follows.
const KEEP_SOME_LINES: u16 = 60;

pub fn micas(count: u16) -> Length {
    Length::new(count.into(), Length::MICA)
}

/// The place that is `length` from the paper's left edge.
pub fn position(length: Length) -> u16 {
    length.count(Length::MICA).clamp(0, 0xffff) as u16
}

/// The distances, in micas, that a paragraph has unless its trailer says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Defaults {
    pub first_line: u16,
    pub left: u16,
    pub right: u16,
    pub tab_interval: u16,
}

impl Defaults {
    /// 85, 527 and 60 points.
    pub const STANDARD: Self =
        Self { first_line: 2999, left: 2999, right: 18_591, tab_interval: 2116 };
}

/// The edges of the model's text area, or of its first column, in micas from the paper's left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Area {
    pub left: u16,
    pub right: u16,
    /// Nothing may stick out, since another column is beside it.
    pub is_column: bool,
}

impl Area {
    pub fn between(defaults: &Defaults) -> Self {
        Self { left: defaults.left, right: defaults.right, is_column: false }
    }

    /// The first column of `page`, or if it has only one, what lies between the default margins.
    pub fn of(page: &PageSetup, defaults: &Defaults) -> Self {
        if page.columns <= 1 {
            return Self::between(defaults);
        }
        let edges = [page.margins.left, page.margins.left + column_width(page)];
        let [left, right] = edges.map(position);
        Self { left, right, is_column: true }
    }

    /// A place on the paper, as the model measures it.
    #[inline]
    pub fn offset(&self, position: u16) -> Length {
        micas(position) - micas(self.left)
    }
}

/// The tab settings, which stay in force until a later paragraph changes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tabs {
    /// While there is an interval, the stops are remembered but not used.
    pub interval: Option<u16>,
    pub stops: [u16; STOP_COUNT],
}

impl Tabs {
    pub fn every(interval: u16) -> Self {
        Self { interval: Some(interval), stops: [CLEARED; STOP_COUNT] }
    }

    /// Where the stop that the look `t` calls `name` is, if it is in use and on the paper.
    #[inline]
    pub fn named(&self, name: u8) -> Option<u16> {
        let stop = *self.stops.get(usize::from(name).wrapping_sub(1))?;
        (self.interval.is_none() && stop <= PAPER_WIDTH).then_some(stop)
    }

    fn read_setting(&mut self, codes: &mut Codes<'_>) {
        let at = codes.offset() - 1;
        let first = codes.number().unwrap_or(0);
        let second = (codes.byte() == Some(b',')).then(|| codes.number()).flatten();
        match (u16::try_from(first), second) {
            (Ok(interval @ 1..), None) => self.set_interval(interval),
            (Ok(name), Some(position)) if usize::from(name) < STOP_COUNT => {
                // The specification misprints the value that clears as 65536.
                self.stops[usize::from(name)] = u16::try_from(position).unwrap_or(CLEARED);
                self.interval = None;
            }
            _ => codes.fault(at, Fault::BadTab),
        }
    }

    /// Bravo keeps the interval in the place of the first stop.
    pub fn set_interval(&mut self, interval: u16) {
        self.interval = Some(interval);
        self.stops[0] = CLEARED;
    }

    /// Gives the first free name to a stop at `position`, unless one is there or none is free.
    pub fn add_stop(&mut self, position: u16) {
        self.interval = None;
        if let Some(stop) = self.stops.iter_mut().find(|stop| [position, CLEARED].contains(stop)) {
            *stop = position;
        }
    }

    /// Appends the settings that turn `from` into these.
    pub fn push_changes(&self, out: &mut String, from: &Self) {
        if let Some(interval) = self.interval {
            if self.interval != from.interval {
                out.push('(');
                push_number(out, interval.into());
                out.push(')');
            }
            return;
        }
        for (name, (&new, &old)) in self.stops.iter().zip(&from.stops).enumerate() {
            if new != old || name == 0 && from.interval.is_some() {
                out.push('(');
                push_number(out, name as u64);
                out.push(',');
                push_number(out, new.into());
                out.push(')');
            }
        }
    }
}

/// Everything that a trailer says about its paragraph, apart from tabs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ParLooks {
    pub right: Option<u16>,
    pub left: Option<u16>,
    pub first_line: Option<u16>,
    /// Points up from the bottom of the paper.
    pub vertical_tab: Option<u16>,
    pub line_leading: Option<u16>,
    pub leading: Option<u16>,
    pub profile: bool,
    pub justified: bool,
    pub centered: bool,
    pub keep: Option<u16>,
}

impl ParLooks {
    /// Applies the codes to these looks and to the tab settings.
    #[inline]
    pub fn read(&mut self, codes: &mut Codes<'_>, tabs: &mut Tabs) {
        while let Some(letter) = codes.byte() {
            match letter {
                b'z' => self.right = codes.value(letter, u16::MAX),
                b'l' => self.left = codes.value(letter, u16::MAX),
                b'd' => self.first_line = codes.value(letter, u16::MAX),
                b'y' => self.vertical_tab = codes.value(letter, u16::MAX),
                b'x' => self.line_leading = codes.value(letter, u16::MAX),
                b'e' => self.leading = codes.value(letter, u16::MAX),
                b'q' => self.profile = true,
                b'j' => self.justified = true,
                b'c' => self.centered = true,
                b'k' => self.keep = codes.value(letter, u16::MAX),
                b'(' => tabs.read_setting(codes),
                // Hardcopy, `w`, only changes how the screen shows the paragraph.
                b'w' | b')' | b'0'..=b'9' => {}
                _ => codes.fault(codes.offset() - 1, Fault::UnknownLook(letter)),
            }
        }
    }

    /// Appends the codes in Bravo's order.
    pub fn push(&self, out: &mut String) {
        let push_value = |out: &mut String, letter, value: Option<u16>| {
            if let Some(value) = value {
                out.push(letter);
                push_number(out, value.into());
            }
        };
        push_value(out, 'z', self.right);
        push_value(out, 'l', self.left);
        push_value(out, 'd', self.first_line);
        push_value(out, 'y', self.vertical_tab);
        push_value(out, 'x', self.line_leading);
        push_value(out, 'e', self.leading);
        let switches = [('q', self.profile), ('j', self.justified), ('c', self.centered)];
        out.extend(switches.iter().filter(|(_, is_on)| *is_on).map(|(letter, _)| letter));
        push_value(out, 'k', self.keep);
    }

    /// The paragraph's shape, and the codes for what the model cannot say of it.
    pub fn to_model(
        self,
        tabs: &Tabs,
        defaults: &Defaults,
        area: &Area,
        out: &mut Builder,
    ) -> (BlockLook, String) {
        // Versions of Bravo round their default margins differently.
        let nonzero = |length: Length| (length.max(-length) > Length::MICA).then_some(length);
        let points = |count: u16| Length::points(count.min(PAPER_HEIGHT).into());
        let left = self.left.unwrap_or(defaults.left);
        let first_line = self.first_line.or(self.left).unwrap_or(defaults.first_line);
        let right = micas(area.right) - micas(self.right.unwrap_or(defaults.right));
        let keep = self.keep.unwrap_or(0);

        let mut block = BlockLook::default();
        block.align =
            self.justified.then_some(Align::Justify).or(self.centered.then_some(Align::Center));
        block.left = nonzero(area.offset(left));
        block.first_line = nonzero(micas(first_line) - micas(left));
        block.right = nonzero(if area.is_column { right.max(Length::ZERO) } else { right });
        block.before = self.leading.map(points).and_then(nonzero);
        let leading = self.line_leading.filter(|&leading| leading != DEFAULT_LINE_LEADING);
        block.line_spacing = leading.map(|leading| LineSpacing::Leading(points(leading)));
        block.page_break_before = (keep > KEEP_A_PAGE).then_some(true);
        block.keep_with_next = (keep > KEEP_SOME_LINES).then_some(true);
        // The height of a running head only says whether it is a header or a footer.
        let above_bottom = self.vertical_tab.filter(|&y| y <= PAPER_HEIGHT && !self.profile);
        block.top = above_bottom.map(|y| points(PAPER_HEIGHT - y));
        block.widow_control = (keep > 0).then_some(true);
        block.tab_interval = Some(micas(tabs.interval.unwrap_or(defaults.tab_interval)));
        let mut stops: Vec<u16> = (1..=STOP_COUNT as u8).filter_map(|n| tabs.named(n)).collect();
        stops.sort_unstable();
        stops.dedup();
        let stops: Vec<_> = stops.into_iter().map(|stop| TabStop::new(area.offset(stop))).collect();
        block.tabs = (!stops.is_empty()).then(|| out.tab_stops(&stops));

        let mut rest = String::new();
        self.less(&Self::nearest(&block, defaults, area)).push(&mut rest);
        if tabs.interval.is_none() {
            tabs.push_changes(&mut rest, &Tabs::every(defaults.tab_interval));
        }
        (block, rest)
    }

    /// The looks that come closest to `block`, with nothing that is a default.
    pub fn nearest(block: &BlockLook, defaults: &Defaults, area: &Area) -> Self {
        let points = |length: Length| length.count(Length::POINT).clamp(0, 0xffff) as u16;
        let indent = micas(area.left) + block.left.unwrap_or_default();
        let first_line = position(indent + block.first_line.unwrap_or_default());
        let left = Some(position(indent)).filter(|&left| left != defaults.left);
        let right = position(micas(area.right) - block.right.unwrap_or_default());
        // A line of font 0 is about this many points high.
        let line = Length::points(12);
        let line_leading = block.line_spacing.map(|spacing| match spacing {
            LineSpacing::Leading(leading) => points(leading),
            LineSpacing::Percent(percent) => {
                points(line.scaled(f64::from(percent) / 100.0) - line).max(DEFAULT_LINE_LEADING)
            }
            LineSpacing::AtLeast(height) | LineSpacing::Exactly(height) => {
                points(height - line).max(DEFAULT_LINE_LEADING)
            }
            _ => DEFAULT_LINE_LEADING,
        });
        let keeps = [
            (block.page_break_before, PAPER_HEIGHT),
            (block.keep_with_next, 80),
            (block.widow_control.or(block.keep_together), 40),
        ];
        Self {
            right: (right != defaults.right).then_some(right),
            left,
            first_line: (first_line != left.unwrap_or(defaults.first_line)).then_some(first_line),
            vertical_tab: block.top.map(|top| PAPER_HEIGHT.saturating_sub(points(top))),
            line_leading: line_leading.filter(|&leading| leading != DEFAULT_LINE_LEADING),
            leading: block.before.map(points).filter(|&leading| leading > 0),
            justified: block.align == Some(Align::Justify),
            centered: block.align == Some(Align::Center),
            keep: keeps.iter().find(|(is_on, _)| *is_on == Some(true)).map(|&(_, keep)| keep),
            ..Self::default()
        }
    }

    /// Only the looks that `other` does not have.
    fn less(&self, other: &Self) -> Self {
        let value = |own: Option<u16>, other| own.filter(|_| own != other);
        Self {
            right: value(self.right, other.right),
            left: value(self.left, other.left),
            first_line: value(self.first_line, other.first_line),
            vertical_tab: value(self.vertical_tab, other.vertical_tab),
            line_leading: value(self.line_leading, other.line_leading),
            leading: value(self.leading, other.leading),
            profile: self.profile,
            justified: self.justified && !other.justified,
            centered: self.centered && !other.centered,
            keep: value(self.keep, other.keep),
        }
    }
}
