//! Finds Bravo's looks for the model's, once for each look.
//!
//! Each is the nearest that Bravo has, with whatever Bravo's reader kept laid over it. So a look
//! that came from Bravo comes back exactly, and one that a filter has changed follows the change.

use doc_layout::metrics::DEFAULT_SIZE;
use doc_model::{
    Align, BlockLook, Color, Context, Document, Leader, Length, Look, LookId, Node, TabAlign,
    TextLook,
};
use rustc_hash::FxHashMap;

use super::losses;
use crate::char_looks::CharLooks;
use crate::par_looks::{Area, ParLooks, STOP_COUNT, Tabs, micas, position};
use crate::trailer::Codes;
use crate::user_cm::UserCm;
use crate::{NAME, kept};

/// The look of text at some place, with all that it inherits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Inherited(u32);

impl Inherited {
    pub const BASE: Self = Self(0);
}

struct Resolved {
    text: TextLook,
    on_text: CharLooks,
    on_tab: CharLooks,
}

/// What a paragraph's look comes to.
#[derive(Clone, Copy)]
pub struct Shape {
    pub looks: ParLooks,
    pub tabs: Tabs,
    pub after: Length,
    /// It is the part of a paragraph after a form feed.
    pub is_continued: bool,
    /// It has a line above it.
    pub is_ruled: bool,
}

pub struct Looks<'a> {
    document: &'a Document,
    pub user: &'a UserCm,
    pub area: Area,
    base: Look,
    /// Makes the size of a document that gives none the size of font 0.
    scale: f64,
    resolved: Vec<Resolved>,
    steps: FxHashMap<(Inherited, LookId), Inherited>,
    shapes: Vec<Option<Shape>>,
}

impl<'a> Looks<'a> {
    pub fn new(document: &'a Document, user: &'a UserCm, area: Area) -> Self {
        let mut base = document.base_look().copied().unwrap_or_default();
        let ratio = user.fonts.size(0).to_points() / DEFAULT_SIZE.to_points();
        let scale = if base.text.size.is_none() { ratio } else { 1.0 };
        base.text.size.get_or_insert(DEFAULT_SIZE);
        let resolved = Vec::new();
        let steps = FxHashMap::default();
        let shapes = vec![None; document.look_count()];
        let mut looks = Self { document, user, area, base, scale, resolved, steps, shapes };
        looks.resolve(base.text, "");
        looks
    }

    #[inline]
    pub fn of(&self, inherited: Inherited, on_tab: bool) -> CharLooks {
        let resolved = &self.resolved[inherited.0 as usize];
        if on_tab { resolved.on_tab } else { resolved.on_text }
    }

    /// The look of the text in `node`.
    #[inline]
    pub fn inside(&mut self, node: Node<'_>, outer: Inherited, cx: &mut Context) -> Inherited {
        if node.look_id() == LookId::NONE {
            return outer;
        }
        let known = self.steps.get(&(outer, node.look_id())).copied();
        known.unwrap_or_else(|| self.step(node, outer, cx))
    }

    #[cold]
    fn step(&mut self, node: Node<'_>, outer: Inherited, cx: &mut Context) -> Inherited {
        let own = &node.styled_look().text;
        let extra = node.extra(NAME).unwrap_or_default();
        let codes = if node.is_block() { split_extra(extra).char_looks } else { extra };
        let inner = if *own == TextLook::default() && codes.is_empty() {
            outer
        } else {
            self.resolve(own.over(&self.resolved[outer.0 as usize].text), codes)
        };
        self.steps.insert((outer, node.look_id()), inner);
        self.report_text(node, own, self.of(inner, false), cx);
        inner
    }

    fn resolve(&mut self, text: TextLook, codes: &str) -> Inherited {
        let mut scaled = text;
        scaled.size = text.size.map(|size| size.scaled(self.scale));
        let [on_text, on_tab] = [false, true].map(|on_tab| {
            let mut looks = CharLooks::nearest(&scaled, on_tab, &self.user.fonts);
            looks.read_changes(&mut Codes::of(codes), &self.user.fonts);
            looks
        });
        self.resolved.push(Resolved { text, on_text, on_tab });
        Inherited(self.resolved.len() as u32 - 1)
    }

    fn report_text(&self, node: Node<'_>, own: &TextLook, looks: CharLooks, cx: &mut Context) {
        let fonts = &self.user.fonts;
        let shown = looks.paint(false);
        let differs = |own: Option<Color>, shown: Option<Color>, usual: Color| {
            own.is_some_and(|own| own != Color::NONE && own != shown.unwrap_or(usual))
        };
        let changes_font = own.size.is_some_and(|size| size != fonts.size(looks.font))
            || own.font.is_some_and(|font| self.document.name(font.name) != fonts.name(looks.font))
            || own.small_caps == Some(true)
            || own.all_caps == Some(true);
        let changes_color = differs(own.color, shown.color, Color::BLACK)
            || differs(own.background, shown.background, Color::WHITE);
        let lost = [
            (changes_font, &losses::FONT),
            (changes_color, &losses::COLOR),
            (own.strike == Some(true), &losses::STRIKE),
        ];
        for (_, loss) in lost.into_iter().filter(|(is_lost, _)| *is_lost) {
            cx.lose(loss, node.place());
        }
    }

    #[inline]
    pub fn shape(&mut self, node: Node<'_>, cx: &mut Context) -> Shape {
        self.shapes[node.look_id().index()].unwrap_or_else(|| self.new_shape(node, cx))
    }

    #[cold]
    fn new_shape(&mut self, node: Node<'_>, cx: &mut Context) -> Shape {
        let Look { block, frame, .. } = node.styled_look().over(&self.base);
        let extra = node.extra(NAME).unwrap_or_default();
        let codes = split_extra(extra).par_looks.trim_start_matches(kept::CONTINUED);
        let mut looks = ParLooks::nearest(&block, &self.user.defaults, &self.area);
        let (mut tabs, has_plain_stops) = self.tabs(&block);
        if codes.contains('(') {
            tabs = Tabs::every(self.user.defaults.tab_interval);
        }
        looks.read(&mut Codes::of(codes), &mut tabs);
        let borders = frame.borders.unwrap_or_default();
        let has_box = borders.named().iter().any(|(_, side)| side.is_drawn()) && !node.is_empty();
        if block.align == Some(Align::Right) || has_box || !has_plain_stops {
            cx.lose(&losses::LAYOUT, node.place());
        }
        let shape = Shape {
            looks,
            tabs,
            after: block.after.unwrap_or_default(),
            is_continued: extra.starts_with(kept::CONTINUED),
            is_ruled: borders.top.is_drawn(),
        };
        *self.shapes[node.look_id().index()].insert(shape)
    }

    /// The nearest tab settings, and whether they are the same as those of `block`.
    fn tabs(&self, block: &BlockLook) -> (Tabs, bool) {
        let interval = block.tab_interval.map(position).filter(|&interval| interval > 0);
        let mut tabs = Tabs::every(interval.unwrap_or(self.user.defaults.tab_interval));
        let stops = block.tabs.map_or(&[][..], |id| self.document.tab_stops(id));
        let width = self.area.offset(self.area.right);
        // In other formats a hanging indent is a stop by itself.
        let hangs = block.first_line.is_some_and(|first| first < Length::ZERO);
        let is_from_bravo = self.document.extras().get(NAME).is_some();
        let hanging = (hangs && !is_from_bravo).then(|| block.left.unwrap_or_default());
        for offset in hanging.into_iter().chain(stops.iter().map(|stop| stop.offset(width))) {
            tabs.add_stop(position(micas(self.area.left) + offset));
        }
        let are_plain = stops.len() <= STOP_COUNT
            && stops.iter().all(|stop| stop.align == TabAlign::Left && stop.leader == Leader::None);
        (tabs, are_plain)
    }
}

/// The codes in a paragraph's extra.
struct ExtraCodes<'a> {
    par_looks: &'a str,
    char_looks: &'a str,
}

fn split_extra(extra: &str) -> ExtraCodes<'_> {
    let (par_looks, char_looks) = extra.split_once('\\').unwrap_or((extra, ""));
    ExtraCodes { par_looks, char_looks }
}
