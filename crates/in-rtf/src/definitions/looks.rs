//! The style sheet, and the looks that formats stand for.
//!
//! In RTF a style's formatting is repeated wherever it is used, so the text decides every property.
//! A look then says only how that differs from the style, or for a run from its paragraph.

use doc_model::{
    Align, Border, Builder, Color, Length, LineSpacing, LineStyle, Look, Script, Style, StyleId,
    TextLook,
};
use doc_text::languages;
use rustc_hash::FxHashMap;

use super::Definitions;
use crate::formatting::borders::sides;
use crate::formatting::character::{self, CharFormat};
use crate::formatting::paragraph::{self, ParagraphFormat};
use crate::text::symbols::Glyphs;
use crate::twips;

/// Single spacing, in the units of `\sl`.
const SINGLE_SPACING: i32 = 240;
/// Fewer than the model follows.
const MAX_ANCESTORS: u8 = 10;
/// The value of [`ParagraphFormat::outline`] for `\outlinelevel9`.
const BODY_TEXT: u8 = 10;

#[derive(Clone, Copy)]
struct KnownStyle {
    id: StyleId,
    chars: CharFormat,
    /// Of a paragraph style, with every property set.
    look: Look,
    ancestors: u8,
}

/// Paragraph styles and character styles are numbered apart.
#[derive(PartialEq, Eq, Hash)]
enum StyleNumber {
    Paragraph(u16),
    Character(u16),
}

#[derive(PartialEq, Eq, Hash)]
struct StyleDefinition {
    name: Box<str>,
    look: Look,
    for_runs: bool,
}

#[derive(Default)]
pub struct Styles {
    by_number: FxHashMap<StyleNumber, KnownStyle>,
    /// Documents that are pasted together define the same styles again.
    by_definition: FxHashMap<StyleDefinition, StyleId>,
    /// The number of the style that the one being defined is based on.
    parent: Option<u16>,
    /// Fixed by its first use, as a later font table must not change what came before.
    base: Option<Look>,
}

impl Styles {
    fn of_paragraph(&self, number: u16) -> Option<KnownStyle> {
        self.by_number.get(&StyleNumber::Paragraph(number)).copied()
    }
}

impl Definitions {
    /// Names the style that the one being defined is based on.
    pub fn set_parent_style(&mut self, number: Option<u16>) {
        self.styles.parent = number;
    }

    /// The look of plain text, with every property set.
    pub fn base(&mut self, out: &mut Builder) -> Look {
        let base = self.styles.base.unwrap_or_else(|| {
            self.whole_look(&CharFormat::PLAIN, &ParagraphFormat::default(), out)
        });
        *self.styles.base.insert(base)
    }

    pub fn add_style(
        &mut self,
        name: &str,
        chars: &CharFormat,
        format: &ParagraphFormat,
        out: &mut Builder,
    ) {
        let for_runs = chars.style.is_some();
        let parent = self.styles.parent.and_then(|number| self.styles.of_paragraph(number));
        let parent = parent.filter(|parent| !for_runs && parent.ancestors < MAX_ANCESTORS);
        let mut whole = self.whole_look(chars, format, out);
        // Body text cannot undo an outline level in the model, so such a style stands alone.
        let parent = parent.filter(|parent| {
            format.outline != BODY_TEXT || parent.look.block.outline_level.is_none()
        });
        let mut look = less(&whole, &parent.map_or(self.base(out), |parent| parent.look));
        look.style = parent.map(|parent| parent.id);
        if for_runs {
            look = look.text.into();
            whole = look;
        }
        let definition = StyleDefinition { name: name.into(), look, for_runs };
        let id = *self.styles.by_definition.entry(definition).or_insert_with(|| {
            let mut style = Style::new(name, look);
            style.for_runs = for_runs;
            out.add_style(style)
        });
        let ancestors = parent.map_or(0, |parent| parent.ancestors + 1);
        let known = KnownStyle { id, chars: *chars, look: whole, ancestors };
        let number =
            chars.style.map_or(StyleNumber::Paragraph(format.style), StyleNumber::Character);
        self.styles.by_number.insert(number, known);
    }

    /// The characters of the paragraph style with this number.
    pub fn style_chars(&self, number: u16) -> CharFormat {
        self.styles.of_paragraph(number).map_or(CharFormat::PLAIN, |style| style.chars)
    }

    pub fn paragraph_look(
        &mut self,
        chars: &CharFormat,
        format: &ParagraphFormat,
        out: &mut Builder,
    ) -> Look {
        let style = self.styles.of_paragraph(format.style);
        let whole = self.whole_look(chars, format, out);
        let mut look = less(&whole, &style.map_or(self.base(out), |style| style.look));
        look.style = style.map(|style| style.id);
        look
    }

    pub fn run_look(&self, chars: &CharFormat, paragraph: &CharFormat, out: &mut Builder) -> Look {
        let style = chars
            .style
            .and_then(|number| self.styles.by_number.get(&StyleNumber::Character(number)));
        let around = self.text_look(paragraph, out);
        let around = style.map_or(around, |style| style.look.text.over(&around));
        let mut look = Look::from(self.text_look(chars, out).less(&around));
        look.style = style.map(|style| style.id);
        look
    }

    fn text_look(&self, chars: &CharFormat, out: &mut Builder) -> TextLook {
        let mut font = self.fonts.get(chars.font);
        // Its text has become Unicode, which the font itself would show wrongly.
        if font.glyphs() == Some(Glyphs::Symbol) || font.face().is_empty() {
            font = self.fonts.get(0);
        }
        let is_revised = |switch| self.shows_revisions && chars.has(switch);
        let language = if chars.language == 0 { self.setup.language() } else { chars.language };
        let mut look = TextLook::default();
        look.font = Some(out.font(font.face(), font.family()));
        look.size = Some(Length::new(chars.half_points.into(), Length::HALF_POINT));
        look.bold = Some(chars.has(character::BOLD));
        look.italic = Some(chars.has(character::ITALIC));
        look.underline =
            Some(if is_revised(character::INSERTED) { LineStyle::Solid } else { chars.underline });
        look.strike = Some(chars.has(character::STRIKE) || is_revised(character::DELETED));
        look.small_caps = Some(chars.has(character::SMALL_CAPS));
        look.all_caps = Some(chars.has(character::CAPS));
        look.hidden = Some(chars.has(character::HIDDEN));
        look.script = Some(if chars.script == Script::Normal { chars.shift } else { chars.script });
        look.color = Some(chars.color);
        look.background =
            Some(if chars.highlight == Color::NONE { chars.background } else { chars.highlight });
        look.language = Some(out.name(languages::from_lcid(language).unwrap_or_default()));
        look
    }

    fn whole_look(&self, chars: &CharFormat, format: &ParagraphFormat, out: &mut Builder) -> Look {
        let mut look = Look::from(self.text_look(chars, out));
        let block = &mut look.block;
        let has = |switch: u8| Some(format.switches & switch != 0);
        let length = |count: i16| twips(count.into());
        let starts_at_right = format.switches & (paragraph::RIGHT_TO_LEFT | paragraph::ALIGNED)
            == paragraph::RIGHT_TO_LEFT;
        block.align = Some(if starts_at_right { Align::Right } else { format.align });
        block.left = Some(length(format.left.unwrap_or(0)));
        block.right = Some(length(format.right));
        block.first_line = Some(length(format.first_line.unwrap_or(0)));
        block.before = Some(length(format.before));
        block.after = Some(length(format.after));
        block.line_spacing = Some(line_spacing(format));
        block.page_break_before = has(paragraph::PAGE_BREAK);
        block.keep_together = has(paragraph::KEEP);
        block.keep_with_next = has(paragraph::KEEP_NEXT);
        block.right_to_left = has(paragraph::RIGHT_TO_LEFT);
        block.outline_level = (1..BODY_TEXT).contains(&format.outline).then_some(format.outline);
        let mut chain = &self.formats.tabs[format.tabs];
        let mut stops = Vec::new();
        while chain.length > 0 {
            stops.push(chain.last);
            chain = &self.formats.tabs[chain.earlier];
        }
        stops.sort_by_key(|stop| stop.position);
        stops.dedup_by_key(|stop| stop.position);
        block.tabs = Some(out.tab_stops(&stops));
        let frame = &self.formats.frames[format.frame];
        let drawn = |border: Border| if border.is_drawn() { border } else { Border::default() };
        let space =
            |at: usize| length(if frame.borders[at].is_drawn() { frame.spaces[at] } else { 0 });
        look.frame.borders = Some(sides(frame.borders.map(drawn)));
        look.frame.padding = Some(sides(std::array::from_fn(space)));
        look.frame.background = Some(frame.fill.mixed());
        look
    }
}

fn line_spacing(format: &ParagraphFormat) -> LineSpacing {
    match i32::from(format.spacing) {
        // Old files write 1000 for automatic spacing.
        0 | 1000 => LineSpacing::Percent(100),
        exact @ ..0 => LineSpacing::Exactly(twips(-exact)),
        spacing if format.switches & paragraph::SPACING_MULTIPLIES != 0 => {
            LineSpacing::Percent(((spacing * 100 + SINGLE_SPACING / 2) / SINGLE_SPACING) as u16)
        }
        least => LineSpacing::AtLeast(twips(least)),
    }
}

/// What `look` says that `base` does not.
fn less(look: &Look, base: &Look) -> Look {
    let mut less = Look::from(look.text.less(&base.text));
    less.block = look.block.less(&base.block);
    // A paragraph that turns round would otherwise take its alignment from its new direction.
    if less.block.right_to_left.is_some() {
        less.block.align = look.block.align;
    }
    less.frame = look.frame.less(&base.frame);
    less
}
