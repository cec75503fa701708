//! The formats of characters and paragraphs, and the words that change them.
//!
//! Every group saves both, so they are plain values: a list of tab stops is one number.

use doc_model::{Align, Border, Color, Leader, LineStyle, Script, TabAlign, TabStop};
use doc_text::Interner;

use crate::borders::Fill;
use crate::parser::{Parser, Sink};
use crate::twips;

pub const BOLD: u8 = 1;
pub const ITALIC: u8 = 1 << 1;
pub const STRIKE: u8 = 1 << 2;
pub const HIDDEN: u8 = 1 << 3;
pub const CAPS: u8 = 1 << 4;
pub const SMALL_CAPS: u8 = 1 << 5;
pub const DELETED: u8 = 1 << 6;
pub const INSERTED: u8 = 1 << 7;

pub const KEEP: u8 = 1;
pub const KEEP_NEXT: u8 = 1 << 1;
pub const PAGE_BREAK: u8 = 1 << 2;
pub const IN_TABLE: u8 = 1 << 3;
pub const RIGHT_TO_LEFT: u8 = 1 << 4;
pub const SPACING_MULTIPLIES: u8 = 1 << 5;
pub const CONTEXTUAL_SPACE: u8 = 1 << 6;
/// The paragraph names its alignment, and so does not simply start where its text does.
pub const ALIGNED: u8 = 1 << 7;

/// Word's own limit.
const MOST_TABS: u8 = 64;

#[derive(Clone, Copy)]
pub enum CharWord {
    Plain,
    Font,
    Size,
    Switch(u8),
    Underline(LineStyle),
    Script(Script),
    Up,
    Down,
    Ink,
    Highlight,
    Paper,
    Language,
    Style,
    FallbackLength,
    /// Whether the text that follows runs from right to left.
    OtherScript(bool),
    DoubleByte,
    OtherFont,
    OtherSize,
    OtherSwitch(u8),
}

#[derive(Clone, Copy)]
pub enum ParagraphWord {
    Reset,
    Style,
    ParentStyle,
    Align(Align),
    Left,
    Right,
    /// The margins where lines start and end.
    Start,
    End,
    FirstLine,
    Before,
    After,
    Spacing,
    Switch(u8),
    Clear(u8),
    Depth,
    Outline,
    List,
    Level,
    Fill,
    Pattern,
    Shading,
    Tab,
    TabAlign(TabAlign),
    Leader(Leader),
}

/// The format of characters.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Chars {
    /// An index in the fonts; 0 is the document's default.
    pub font: u32,
    pub half_points: u16,
    pub switches: u8,
    pub underline: LineStyle,
    pub script: Script,
    /// `\up` and `\dn`, which `\nosupersub` does not end.
    pub shift: Script,
    pub ink: Color,
    pub highlight: Color,
    pub paper: Color,
    /// 0 is the document's default.
    pub language: u16,
    pub style: Option<u16>,
}

impl Chars {
    pub const PLAIN: Self = Self {
        font: 0,
        half_points: 24,
        switches: 0,
        underline: LineStyle::None,
        script: Script::Normal,
        shift: Script::Normal,
        ink: Color::NONE,
        highlight: Color::NONE,
        paper: Color::NONE,
        language: 0,
        style: None,
    };

    pub fn has(&self, switch: u8) -> bool {
        self.switches & switch != 0
    }
}

/// What the words `\af`, `\afs`, `\ab` and `\ai` say of text in another script.
#[derive(Clone, Copy, Default)]
pub struct OtherScript {
    pub is_right_to_left: bool,
    pub is_double_byte: bool,
    /// The font that decodes such text, until `\f` names one.
    pub font: Option<i32>,
    pub half_points: u16,
    pub switches: u8,
}

/// The format of a paragraph. Lengths are in twips.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Shape {
    pub style: u16,
    pub align: Align,
    pub switches: u8,
    /// Where these two are not given, a list's level gives them.
    pub left: Option<i16>,
    pub first_line: Option<i16>,
    pub right: i16,
    pub before: i16,
    pub after: i16,
    pub spacing: i16,
    /// From 1; 0 if it is not given.
    pub outline: u8,
    pub tabs: u32,
    pub frame: u32,
}

/// Where a paragraph stands, which is no part of its look.
#[derive(Clone, Copy, Default)]
pub struct Position {
    pub depth: u8,
    pub level: u8,
    pub list: i32,
    /// An index in the lists of the old form, from 1.
    pub old_list: u32,
}

/// The box around a paragraph.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Frame {
    pub borders: [Border; 4],
    pub spaces: [i16; 4],
    pub fill: Fill,
}

/// A list of tab stops as its last stop and the number of the list before that.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct TabChain {
    pub earlier: u32,
    pub length: u8,
    pub last: TabStop,
}

/// Every format that the document has used. Number 0 is the default.
pub struct Formats {
    pub chars: Interner<Chars>,
    pub frames: Interner<Frame>,
    pub tabs: Interner<TabChain>,
}

impl Default for Formats {
    fn default() -> Self {
        Self {
            chars: Interner::new([Chars::PLAIN]),
            frames: Interner::new([Frame::default()]),
            tabs: Interner::new([TabChain::default()]),
        }
    }
}

impl Parser<'_> {
    #[inline(always)]
    pub fn char_word(&mut self, word: CharWord, number: Option<i32>) {
        let value = number.unwrap_or(0);
        let is_on = number != Some(0);
        let (chars, other) = (&mut self.state.chars, &mut self.state.other);
        let shift = |up, down| match number.unwrap_or(6) {
            0 => Script::Normal,
            1.. => up,
            _ => down,
        };
        match word {
            CharWord::Plain => (*chars, *other) = (Chars::PLAIN, OtherScript::default()),
            CharWord::Font if self.state.sink == Sink::FontName => self.start_font(value),
            CharWord::Font => (chars.font, other.font) = (self.sheet.fonts.index(value), None),
            CharWord::Size if value > 0 => chars.half_points = value.min(3276) as u16,
            CharWord::Size => chars.half_points = Chars::PLAIN.half_points,
            CharWord::Switch(switch) => set(&mut chars.switches, switch, is_on),
            CharWord::Underline(style) if is_on => chars.underline = style,
            CharWord::Underline(_) => chars.underline = LineStyle::None,
            CharWord::Script(script) => chars.script = if is_on { script } else { Script::Normal },
            CharWord::Up => chars.shift = shift(Script::Super, Script::Sub),
            CharWord::Down => chars.shift = shift(Script::Sub, Script::Super),
            CharWord::Ink => chars.ink = self.sheet.colors.get(value),
            CharWord::Highlight => chars.highlight = self.sheet.colors.fill(value),
            CharWord::Paper => chars.paper = self.sheet.colors.fill(value),
            CharWord::Language => chars.language = value as u16,
            CharWord::Style => chars.style = Some(value as u16),
            CharWord::FallbackLength => self.state.fallback_length = value.clamp(0, 255) as u8,
            CharWord::OtherScript(is_right_to_left) => {
                (other.is_right_to_left, other.is_double_byte) = (is_right_to_left, false);
                other.font = None;
            }
            CharWord::DoubleByte => (other.is_double_byte, other.font) = (true, None),
            CharWord::OtherFont if other.is_right_to_left || other.is_double_byte => {
                other.font = number;
            }
            CharWord::OtherFont => {}
            CharWord::OtherSize => other.half_points = value.clamp(0, 3276) as u16,
            CharWord::OtherSwitch(switch) => set(&mut other.switches, switch, is_on),
        }
    }

    #[inline(always)]
    pub fn paragraph_word(&mut self, word: ParagraphWord, number: Option<i32>) {
        let value = number.unwrap_or(0);
        let length = value.clamp(i16::MIN.into(), i16::MAX.into()) as i16;
        let (shape, position) = (&mut self.state.shape, &mut self.state.position);
        match word {
            ParagraphWord::Reset => (*shape, *position) = Default::default(),
            ParagraphWord::Style => shape.style = value as u16,
            ParagraphWord::ParentStyle => self.parent_style = Some(value as u16),
            ParagraphWord::Align(align) => {
                shape.align = align;
                shape.switches |= ALIGNED;
            }
            // In other text they repeat `\li` and `\ri`.
            ParagraphWord::Start | ParagraphWord::End if shape.switches & RIGHT_TO_LEFT == 0 => {}
            ParagraphWord::Start => shape.right = length,
            ParagraphWord::End => shape.left = Some(length),
            ParagraphWord::Left => shape.left = Some(length),
            ParagraphWord::Right => shape.right = length,
            ParagraphWord::FirstLine => shape.first_line = Some(length),
            ParagraphWord::Before => shape.before = length,
            ParagraphWord::After => shape.after = length,
            ParagraphWord::Spacing => shape.spacing = length,
            ParagraphWord::Switch(switch) => set(&mut shape.switches, switch, number != Some(0)),
            ParagraphWord::Clear(switch) => set(&mut shape.switches, switch, false),
            ParagraphWord::Depth => position.depth = value.clamp(0, 255) as u8,
            ParagraphWord::Outline => shape.outline = value.clamp(0, 9) as u8 + 1,
            ParagraphWord::List => position.list = value,
            ParagraphWord::Level => position.level = value.clamp(0, 8) as u8,
            ParagraphWord::Fill => {
                let color = self.sheet.colors.fill(value);
                self.change_frame(|frame| frame.fill.color = color);
            }
            ParagraphWord::Pattern => {
                let color = self.sheet.colors.get(value);
                self.change_frame(|frame| frame.fill.pattern = color);
            }
            ParagraphWord::Shading => self.change_frame(|frame| frame.fill.shading = length),
            ParagraphWord::TabAlign(align) => self.next_tab.align = align,
            ParagraphWord::Leader(leader) => self.next_tab.leader = leader,
            ParagraphWord::Tab => {
                let mut last = std::mem::take(&mut self.next_tab);
                last.position = twips(value);
                let (tabs, earlier) = (&mut self.sheet.formats.tabs, shape.tabs);
                let length = tabs[earlier].length + 1;
                if length <= MOST_TABS {
                    shape.tabs = tabs.id(&TabChain { earlier, length, last });
                }
            }
        }
    }

    pub fn change_frame(&mut self, change: impl FnOnce(&mut Frame)) {
        let (frames, id) = (&mut self.sheet.formats.frames, &mut self.state.shape.frame);
        let mut frame = frames[*id];
        change(&mut frame);
        if frame != frames[*id] {
            *id = frames.id(&frame);
        }
    }
}

#[inline(always)]
fn set(switches: &mut u8, switch: u8, is_on: bool) {
    *switches = if is_on { *switches | switch } else { *switches & !switch };
}
