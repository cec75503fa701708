//! The document's tables of fonts, colours and styles, and the looks that its formats stand for.
//!
//! In RTF a style's formatting is repeated wherever it is used, so the text decides every property.
//! A look then says only how that differs from the style, or for a run from its paragraph.

use doc_layout::languages;
use doc_model::{
    Align, Border, Builder, Color, Length, LineSpacing, LineStyle, Look, Script, Style, StyleId,
    TextLook,
};
use doc_text::{CodePage, Interner};
use rustc_hash::FxHashMap;

use crate::borders::sides;
use crate::fonts::{Colors, Fonts};
use crate::formats::{self as flag, Chars, Formats, Shape};
use crate::rows::CellFormat;
use crate::setup::Setup;
use crate::symbols::Glyphs;
use crate::twips;

/// Single spacing, in the units of `\sl`.
const SINGLE_SPACING: i32 = 240;
/// Fewer than the model follows.
const MOST_ANCESTORS: u8 = 10;
/// The value of [`Shape::outline`] for `\outlinelevel9`.
const BODY_TEXT: u8 = 10;

#[derive(Clone, Copy)]
struct KnownStyle {
    id: StyleId,
    chars: Chars,
    /// Of a paragraph style, with every property set.
    look: Look,
    ancestors: u8,
}

pub struct Sheet {
    pub setup: Setup,
    pub fonts: Fonts,
    pub colors: Colors,
    pub formats: Formats,
    pub cells: Interner<CellFormat>,
    pub links: Interner<String>,
    shows_revisions: bool,
    /// By whether it is for runs, and its number.
    styles: FxHashMap<(bool, u16), KnownStyle>,
    /// Documents that are pasted together define the same styles again.
    defined: FxHashMap<(Box<str>, Look, bool), StyleId>,
    /// Fixed by its first use, as a later font table must not change what came before.
    base: Option<Look>,
}

impl Sheet {
    pub fn new(told: Option<CodePage>, shows_revisions: bool) -> Self {
        Self {
            setup: Setup::new(told),
            fonts: Fonts::default(),
            colors: Colors::default(),
            formats: Formats::default(),
            cells: Interner::new([CellFormat::default()]),
            links: Interner::new([String::new()]),
            shows_revisions,
            styles: FxHashMap::default(),
            defined: FxHashMap::default(),
            base: None,
        }
    }

    /// The look of plain text, with every property set.
    pub fn base(&mut self, out: &mut Builder) -> Look {
        let base =
            self.base.unwrap_or_else(|| self.whole_look(&Chars::PLAIN, &Shape::default(), out));
        *self.base.insert(base)
    }

    pub fn add_style(
        &mut self,
        name: &str,
        chars: &Chars,
        shape: &Shape,
        parent: Option<u16>,
        out: &mut Builder,
    ) {
        let for_runs = chars.style.is_some();
        let parent = parent.and_then(|number| self.styles.get(&(false, number)).copied());
        let parent = parent.filter(|parent| !for_runs && parent.ancestors < MOST_ANCESTORS);
        // Body text cannot undo an outline level in the model, so such a style stands alone.
        let mut whole = self.whole_look(chars, shape, out);
        let parent = parent.filter(|parent| {
            shape.outline != BODY_TEXT || parent.look.block.outline_level.is_none()
        });
        let mut look = less(&whole, &parent.map_or(self.base(out), |parent| parent.look));
        look.style = parent.map(|parent| parent.id);
        if for_runs {
            look = look.text.into();
            whole = look;
        }
        let id = *self.defined.entry((name.into(), look, for_runs)).or_insert_with(|| {
            let mut style = Style::new(name, look);
            style.for_runs = for_runs;
            out.add_style(style)
        });
        let ancestors = parent.map_or(0, |parent| parent.ancestors + 1);
        let known = KnownStyle { id, chars: *chars, look: whole, ancestors };
        self.styles.insert((for_runs, chars.style.unwrap_or(shape.style)), known);
    }

    /// The characters of the paragraph style with this number.
    pub fn style_chars(&self, number: u16) -> Chars {
        self.styles.get(&(false, number)).map_or(Chars::PLAIN, |style| style.chars)
    }

    pub fn paragraph_look(&mut self, chars: &Chars, shape: &Shape, out: &mut Builder) -> Look {
        let style = self.styles.get(&(false, shape.style)).copied();
        let whole = self.whole_look(chars, shape, out);
        let mut look = less(&whole, &style.map_or(self.base(out), |style| style.look));
        look.style = style.map(|style| style.id);
        look
    }

    pub fn run_look(&self, chars: &Chars, paragraph: &Chars, out: &mut Builder) -> Look {
        let style = chars.style.and_then(|number| self.styles.get(&(true, number)));
        let around = self.text_look(paragraph, out);
        let around = style.map_or(around, |style| style.look.text.over(&around));
        let mut look = Look::from(self.text_look(chars, out).less(&around));
        look.style = style.map(|style| style.id);
        look
    }

    fn text_look(&self, chars: &Chars, out: &mut Builder) -> TextLook {
        let mut font = self.fonts.get(chars.font);
        // Its text has become Unicode, which the font itself would show wrongly.
        if font.glyphs == Some(Glyphs::Symbol) || font.face().is_empty() {
            font = self.fonts.get(0);
        }
        let is_revised = |switch| self.shows_revisions && chars.has(switch);
        let language = if chars.language == 0 { self.setup.language } else { chars.language };
        let mut look = TextLook::default();
        look.font = Some(out.font(font.face(), font.family()));
        look.size = Some(Length::new(chars.half_points.into(), Length::HALF_POINT));
        look.bold = Some(chars.has(flag::BOLD));
        look.italic = Some(chars.has(flag::ITALIC));
        look.underline =
            Some(if is_revised(flag::INSERTED) { LineStyle::Solid } else { chars.underline });
        look.strike = Some(chars.has(flag::STRIKE) || is_revised(flag::DELETED));
        look.small_caps = Some(chars.has(flag::SMALL_CAPS));
        look.all_caps = Some(chars.has(flag::CAPS));
        look.hidden = Some(chars.has(flag::HIDDEN));
        look.script = Some(if chars.script == Script::Normal { chars.shift } else { chars.script });
        look.color = Some(chars.ink);
        look.background =
            Some(if chars.highlight == Color::NONE { chars.paper } else { chars.highlight });
        look.language = Some(out.name(languages::from_lcid(language).unwrap_or_default()));
        look
    }

    fn whole_look(&self, chars: &Chars, shape: &Shape, out: &mut Builder) -> Look {
        let mut look = Look::from(self.text_look(chars, out));
        let (block, has) = (&mut look.block, |switch: u8| Some(shape.switches & switch != 0));
        let length = |count: i16| twips(count.into());
        let starts_at_right =
            shape.switches & (flag::RIGHT_TO_LEFT | flag::ALIGNED) == flag::RIGHT_TO_LEFT;
        block.align = Some(if starts_at_right { Align::Right } else { shape.align });
        block.left = Some(length(shape.left.unwrap_or(0)));
        block.right = Some(length(shape.right));
        block.first_line = Some(length(shape.first_line.unwrap_or(0)));
        block.before = Some(length(shape.before));
        block.after = Some(length(shape.after));
        block.line_spacing = Some(line_spacing(shape));
        block.page_break_before = has(flag::PAGE_BREAK);
        block.keep_together = has(flag::KEEP);
        block.keep_with_next = has(flag::KEEP_NEXT);
        block.right_to_left = has(flag::RIGHT_TO_LEFT);
        block.outline_level = (1..BODY_TEXT).contains(&shape.outline).then_some(shape.outline);
        let (mut chain, mut stops) = (&self.formats.tabs[shape.tabs], Vec::new());
        while chain.length > 0 {
            stops.push(chain.last);
            chain = &self.formats.tabs[chain.earlier];
        }
        stops.sort_by_key(|stop| stop.position);
        stops.dedup_by_key(|stop| stop.position);
        block.tabs = Some(out.tab_stops(&stops));
        let frame = &self.formats.frames[shape.frame];
        let drawn = |border: Border| if border.is_drawn() { border } else { Border::default() };
        let space =
            |at: usize| length(if frame.borders[at].is_drawn() { frame.spaces[at] } else { 0 });
        look.frame.borders = Some(sides(frame.borders.map(drawn)));
        look.frame.padding = Some(sides(std::array::from_fn(space)));
        look.frame.background = Some(frame.fill.mixed());
        look
    }
}

fn line_spacing(shape: &Shape) -> LineSpacing {
    match i32::from(shape.spacing) {
        // Old files write 1000 for automatic spacing.
        0 | 1000 => LineSpacing::Percent(100),
        exact @ ..0 => LineSpacing::Exactly(twips(-exact)),
        spacing if shape.switches & flag::SPACING_MULTIPLIES != 0 => {
            LineSpacing::Percent(((spacing * 100 + SINGLE_SPACING / 2) / SINGLE_SPACING) as u16)
        }
        least => LineSpacing::AtLeast(twips(least)),
    }
}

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
