//! The format of characters, and the words that change it.

use doc_model::{Color, LineStyle, Script};

use super::set;
use crate::definitions::Definitions;
use crate::definitions::fonts::Fonts;
use crate::syntax::groups::State;

pub const BOLD: u8 = 1;
pub const ITALIC: u8 = 1 << 1;
pub const STRIKE: u8 = 1 << 2;
pub const HIDDEN: u8 = 1 << 3;
pub const CAPS: u8 = 1 << 4;
pub const SMALL_CAPS: u8 = 1 << 5;
pub const DELETED: u8 = 1 << 6;
pub const INSERTED: u8 = 1 << 7;

/// Word's largest size, 1638 points.
const MAX_HALF_POINTS: i32 = 3276;
/// How far `\up` and `\dn` shift text if they have no number, in half points.
const DEFAULT_SHIFT: i32 = 6;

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
    Color,
    Highlight,
    Background,
    Language,
    Style,
    FallbackLength,
    LeftToRight,
    RightToLeft,
    DoubleByte,
    AssociatedFont,
    AssociatedSize,
    AssociatedSwitch(u8),
}

/// The format of characters.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CharFormat {
    /// An index in the fonts; 0 is the document's default.
    pub font: u32,
    pub half_points: u16,
    pub switches: u8,
    pub underline: LineStyle,
    pub script: Script,
    /// `\up` and `\dn`, which `\nosupersub` does not end.
    pub shift: Script,
    pub color: Color,
    pub highlight: Color,
    pub background: Color,
    /// 0 is the document's default.
    pub language: u16,
    pub style: Option<u16>,
}

impl CharFormat {
    pub const PLAIN: Self = Self {
        font: 0,
        half_points: 24,
        switches: 0,
        underline: LineStyle::None,
        script: Script::Normal,
        shift: Script::Normal,
        color: Color::NONE,
        highlight: Color::NONE,
        background: Color::NONE,
        language: 0,
        style: None,
    };

    pub fn has(&self, switch: u8) -> bool {
        self.switches & switch != 0
    }
}

/// The associated properties: what `\af`, `\afs`, `\ab` and `\ai` say of text in another script.
#[derive(Clone, Copy, Default)]
pub struct Associated {
    is_right_to_left: bool,
    is_double_byte: bool,
    /// The font that decodes such text, until `\f` names one.
    font: Option<i32>,
    half_points: u16,
    switches: u8,
}

impl Associated {
    pub fn font(&self) -> Option<i32> {
        self.font
    }

    /// The format that text really has: from right to left, these properties count.
    #[inline]
    pub fn applied_to(&self, mut chars: CharFormat, fonts: &Fonts) -> CharFormat {
        if self.is_right_to_left {
            chars.switches |= self.switches;
            if let Some(number) = self.font {
                chars.font = fonts.index(number);
            }
            if self.half_points > 0 {
                chars.half_points = self.half_points;
            }
        }
        chars
    }
}

#[inline(always)]
pub fn apply(
    word: CharWord,
    number: Option<i32>,
    state: &mut State,
    definitions: &mut Definitions,
) {
    let value = number.unwrap_or(0);
    let is_on = number != Some(0);
    let chars = &mut state.chars;
    let associated = &mut state.associated;
    let shift = |up, down| match number.unwrap_or(DEFAULT_SHIFT) {
        0 => Script::Normal,
        1.. => up,
        _ => down,
    };
    match word {
        CharWord::Plain => {
            *chars = CharFormat::PLAIN;
            *associated = Associated::default();
        }
        CharWord::Font => {
            chars.font = definitions.fonts.index(value);
            associated.font = None;
        }
        CharWord::Size if value > 0 => chars.half_points = value.min(MAX_HALF_POINTS) as u16,
        CharWord::Size => chars.half_points = CharFormat::PLAIN.half_points,
        CharWord::Switch(switch) => set(&mut chars.switches, switch, is_on),
        CharWord::Underline(style) if is_on => chars.underline = style,
        CharWord::Underline(_) => chars.underline = LineStyle::None,
        CharWord::Script(script) => chars.script = if is_on { script } else { Script::Normal },
        CharWord::Up => chars.shift = shift(Script::Super, Script::Sub),
        CharWord::Down => chars.shift = shift(Script::Sub, Script::Super),
        CharWord::Color => chars.color = definitions.colors.get(value),
        CharWord::Highlight => chars.highlight = definitions.colors.fill(value),
        CharWord::Background => chars.background = definitions.colors.fill(value),
        CharWord::Language => chars.language = value as u16,
        CharWord::Style => chars.style = Some(value as u16),
        CharWord::FallbackLength => state.fallback_length = value.clamp(0, 255) as u8,
        CharWord::LeftToRight | CharWord::RightToLeft => {
            associated.is_right_to_left = matches!(word, CharWord::RightToLeft);
            associated.is_double_byte = false;
            associated.font = None;
        }
        CharWord::DoubleByte => {
            associated.is_double_byte = true;
            associated.font = None;
        }
        CharWord::AssociatedFont if associated.is_right_to_left || associated.is_double_byte => {
            associated.font = number;
        }
        CharWord::AssociatedFont => {}
        CharWord::AssociatedSize => associated.half_points = value.clamp(0, MAX_HALF_POINTS) as u16,
        CharWord::AssociatedSwitch(switch) => set(&mut associated.switches, switch, is_on),
    }
}
