//! The format of a paragraph, and the words that change it.

use doc_model::{Align, Border, Leader, TabAlign, TabStop};

use super::borders::Fill;
use super::set;
use crate::definitions::Definitions;
use crate::syntax::groups::State;
use crate::twips;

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
const MAX_TABS: u8 = 64;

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

/// The format of a paragraph. Lengths are in twips.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ParagraphFormat {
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

#[derive(Default)]
pub struct ParagraphFormatter {
    /// The alignment and leader that the next `\tx` gives its stop.
    next_tab: TabStop,
}

impl ParagraphFormatter {
    #[inline(always)]
    pub fn apply(
        &mut self,
        word: ParagraphWord,
        number: Option<i32>,
        state: &mut State,
        definitions: &mut Definitions,
    ) {
        let value = number.unwrap_or(0);
        let length = value.clamp(i16::MIN.into(), i16::MAX.into()) as i16;
        let format = &mut state.paragraph;
        let position = &mut state.position;
        match word {
            ParagraphWord::Reset => {
                *format = ParagraphFormat::default();
                *position = Position::default();
            }
            ParagraphWord::Style => format.style = value as u16,
            ParagraphWord::ParentStyle => definitions.set_parent_style(Some(value as u16)),
            ParagraphWord::Align(align) => {
                format.align = align;
                format.switches |= ALIGNED;
            }
            // In other text they repeat `\li` and `\ri`.
            ParagraphWord::Start | ParagraphWord::End if format.switches & RIGHT_TO_LEFT == 0 => {}
            ParagraphWord::Start => format.right = length,
            ParagraphWord::End => format.left = Some(length),
            ParagraphWord::Left => format.left = Some(length),
            ParagraphWord::Right => format.right = length,
            ParagraphWord::FirstLine => format.first_line = Some(length),
            ParagraphWord::Before => format.before = length,
            ParagraphWord::After => format.after = length,
            ParagraphWord::Spacing => format.spacing = length,
            ParagraphWord::Switch(switch) => set(&mut format.switches, switch, number != Some(0)),
            ParagraphWord::Clear(switch) => set(&mut format.switches, switch, false),
            ParagraphWord::Depth => position.depth = value.clamp(0, 255) as u8,
            ParagraphWord::Outline => format.outline = value.clamp(0, 9) as u8 + 1,
            ParagraphWord::List => position.list = value,
            ParagraphWord::Level => position.level = value.clamp(0, 8) as u8,
            ParagraphWord::Fill => {
                let color = definitions.colors.fill(value);
                definitions.formats.change_frame(format, |frame| frame.fill.color = color);
            }
            ParagraphWord::Pattern => {
                let color = definitions.colors.get(value);
                definitions.formats.change_frame(format, |frame| frame.fill.pattern = color);
            }
            ParagraphWord::Shading => {
                definitions.formats.change_frame(format, |frame| frame.fill.shading = length)
            }
            ParagraphWord::TabAlign(align) => self.next_tab.align = align,
            ParagraphWord::Leader(leader) => self.next_tab.leader = leader,
            ParagraphWord::Tab => {
                let mut last = std::mem::take(&mut self.next_tab);
                last.position = twips(value);
                let tabs = &mut definitions.formats.tabs;
                let earlier = format.tabs;
                let length = tabs[earlier].length + 1;
                if length <= MAX_TABS {
                    format.tabs = tabs.id(&TabChain { earlier, length, last });
                }
            }
        }
    }
}
