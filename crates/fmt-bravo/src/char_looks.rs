//! The looks of a run of characters: as codes in a trailer, and as the model's looks.
//!
//! The look `t` has two meanings. On a tab it names a stop, and on anything else it is a colour.

use doc_model::{Builder, Color, Length, LineStyle, Look, Script, TextLook};
use doc_text::push_number;

use crate::fonts::{FONT_COUNT, Fonts};
use crate::trailer::{Codes, Fault};

pub const UNDERLINE: u8 = 1;
pub const BOLD: u8 = 1 << 1;
pub const ITALIC: u8 = 1 << 2;
pub const GRAPHIC: u8 = 1 << 3;
pub const VISIBLE: u8 = 1 << 4;
pub const OVERSTRIKE: u8 = 1 << 5;
pub const VANISHED: u8 = 1 << 6;

/// In Bravo's order. A small letter turns a look on, and its capital turns it off.
const SWITCHES: [(u8, u8); 7] = [
    (b'u', UNDERLINE),
    (b'b', BOLD),
    (b'i', ITALIC),
    (b'g', GRAPHIC),
    (b'v', VISIBLE),
    (b's', OVERSTRIKE),
    (b'n', VANISHED),
];

/// The inks `t1` to `t6`: cyan, green, magenta, red, violet (which prints blue) and yellow.
const INKS: [u32; 6] = [0x00ffff, 0x00ff00, 0xff00ff, 0xff0000, 0x0000ff, 0xffff00];
/// Laid over an ink, this gives its highlight.
const HALF_WHITE: u32 = 0x7f7f7f;
const LAST_TAB_NAME: u16 = 14;
/// The offsets that Bravo's own commands give: four points up and four down.
const RAISED: u8 = 4;
const LOWERED: u8 = 252;

/// Everything that a trailer says about one run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharLooks {
    pub font: u8,
    /// Points above the baseline, as a signed byte.
    pub offset: u8,
    pub tab_or_color: u8,
    pub switches: u8,
}

impl CharLooks {
    #[inline]
    pub fn has(self, switch: u8) -> bool {
        self.switches & switch != 0
    }

    pub fn set(&mut self, switch: u8, is_on: bool) {
        self.switches = if is_on { self.switches | switch } else { self.switches & !switch };
    }

    /// A number that only equal looks share. Its top bit is free.
    #[inline]
    pub fn key(self) -> u32 {
        u32::from_le_bytes([self.font, self.offset, self.tab_or_color, self.switches])
    }

    /// Applies the changes up to the next run length or the end.
    #[inline]
    pub fn read_changes(&mut self, codes: &mut Codes<'_>, fonts: &Fonts) {
        while let Some(letter) = codes.peek().filter(|byte| !byte.is_ascii_digit()) {
            let at = codes.offset();
            codes.byte();
            match letter {
                b' ' => {}
                b'f' => {
                    self.font = codes.value(letter, FONT_COUNT as u16 - 1).unwrap_or(0) as u8;
                    if !fonts.has(self.font) {
                        codes.fault(at, Fault::UnknownFont(self.font));
                        self.font = 0;
                    }
                }
                b'o' => self.offset = codes.value(letter, 255).unwrap_or(0) as u8,
                b't' => self.tab_or_color = codes.value(letter, LAST_TAB_NAME).unwrap_or(0) as u8,
                _ => match SWITCHES.iter().find(|(code, _)| *code == letter | 0x20) {
                    Some(&(code, switch)) => self.set(switch, letter == code),
                    None => codes.fault(at, Fault::UnknownLook(letter)),
                },
            }
        }
    }

    /// Appends the changes that turn `from` into these looks.
    pub fn push_changes(self, out: &mut String, from: Self) {
        let values = [
            ('f', from.font, self.font),
            ('o', from.offset, self.offset),
            ('t', from.tab_or_color, self.tab_or_color),
        ];
        for (letter, _, new) in values.into_iter().filter(|(_, old, new)| old != new) {
            out.push(letter);
            push_number(out, new.into());
        }
        for (letter, switch) in SWITCHES {
            if self.has(switch) != from.has(switch) {
                let letter = if self.has(switch) { letter } else { letter.to_ascii_uppercase() };
                out.push(letter.into());
            }
        }
    }

    /// Whether `t` is one of the names that no colour shares.
    #[inline]
    pub fn names_only_a_tab(self) -> bool {
        usize::from(self.tab_or_color) > INKS.len()
    }

    /// How these looks differ from font 0, and the codes for what the model cannot say of them.
    pub fn to_model(self, on_tab: bool, fonts: &Fonts, out: &mut Builder) -> (Look, String) {
        let flag = |switch| self.has(switch).then_some(true);
        let base = fonts.look(0, out);
        let mut text = fonts.look(self.font, out).less(&base).over(&self.paint(on_tab));
        text.bold = flag(BOLD);
        text.italic = flag(ITALIC);
        text.hidden = flag(VANISHED);
        text.script = match self.offset {
            0 => None,
            1..128 => Some(Script::Super),
            128.. => Some(Script::Sub),
        };
        let mut rest = String::new();
        self.push_changes(&mut rest, Self::nearest(&text.over(&base), on_tab, fonts));
        (text.into(), rest)
    }

    /// The colour, highlight or underline. With a colour, the underline becomes a highlight.
    pub fn paint(self, on_tab: bool) -> TextLook {
        let mut text = TextLook::default();
        let ink = INKS.get(usize::from(self.tab_or_color).wrapping_sub(1)).filter(|_| !on_tab);
        match (ink, self.has(UNDERLINE)) {
            (Some(ink), true) => text.background = Some(Color::hex(ink | HALF_WHITE)),
            (Some(&ink), false) => text.color = Some(Color::hex(ink)),
            (None, true) => text.underline = Some(LineStyle::Solid),
            (None, false) => {}
        }
        text
    }

    /// The looks that come closest to `text`.
    pub fn nearest(text: &TextLook, on_tab: bool, fonts: &Fonts) -> Self {
        let family = text.font.map(|font| font.family).unwrap_or_default();
        let mut looks = Self {
            font: fonts.nearest(family, text.size.unwrap_or(Length::points(10))),
            offset: match text.script.unwrap_or_default() {
                Script::Normal => 0,
                Script::Super => RAISED,
                Script::Sub => LOWERED,
            },
            ..Self::default()
        };
        looks.set(BOLD, text.bold == Some(true));
        looks.set(ITALIC, text.italic == Some(true));
        looks.set(VANISHED, text.hidden == Some(true));
        looks.set(UNDERLINE, text.underline.is_some_and(|line| line != LineStyle::None));
        if on_tab {
            return looks;
        }
        if let Some(ink) = text.background.and_then(nearest_ink) {
            looks.tab_or_color = ink;
            looks.set(UNDERLINE, true);
        } else if !looks.has(UNDERLINE) {
            // Underlined and coloured would be a highlight, so the line wins.
            looks.tab_or_color = text.color.and_then(nearest_ink).unwrap_or(0);
        }
        looks
    }
}

/// The ink of about the same hue. Black, white and greys have none.
fn nearest_ink(color: Color) -> Option<u8> {
    const LEAST_CHROMA: u8 = 48;
    let channels = color.components()?;
    let low = *channels.iter().min()?;
    let high = *channels.iter().max()?;
    let [red, green, blue] = channels.map(|c| if c - low > (high - low) / 2 { 0xff } else { 0 });
    let index = INKS.iter().position(|&ink| Color::hex(ink) == Color::rgb(red, green, blue))?;
    (high - low >= LEAST_CHROMA).then_some(index as u8 + 1)
}
