//! Works out, once for each look in each surrounding, the attributes that give it.
//!
//! A page has a rule for each named style, and its elements state only their differences. A
//! fragment has no style sheet, so its elements state everything. In a site, `themed` gives the
//! declarations.

use std::borrow::Cow;

use doc_layout::anchors::{UniqueIds, slug};
use doc_model::{
    BlockLook, Border, Color, Document, FrameLook, Look, LookId, Script, StyleId, TextLook,
};
use rustc_hash::FxHashMap;

use crate::css::{Css, SINGLE_SPACING};
use crate::escape::attribute;
use crate::themed::{self, Classes};

/// What an element passes to its children.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Surrounding {
    pub text: TextLook,
    /// In a site, the colour behind the text, unless that is the page.
    pub ground: Option<Color>,
}

/// A [`Surrounding`], interned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Inherited(u32);

impl Inherited {
    /// That of the body.
    pub const BASE: Self = Self(0);
}

/// The kinds of element that take a look differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Run,
    /// An inline element around runs.
    Span,
    Paragraph,
    /// A block that browsers give a font of its own: a heading, `pre`.
    Display,
    /// A cell, with the look of its table.
    Cell(LookId),
}

/// All that decides the attributes of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Key {
    around: Inherited,
    look: LookId,
    role: Role,
}

/// What has been worked out for a [`Key`].
#[derive(Clone, Copy, Debug)]
struct Resolved {
    /// The index in [`Cascade::dressed`].
    index: u32,
    /// What the element passes to its children.
    inner: Inherited,
}

#[derive(Clone, Copy, Debug)]
struct CacheEntry {
    key: Key,
    resolved: Resolved,
}

/// What to write for one look in one surrounding.
#[derive(Debug, Default)]
pub struct Dressed {
    /// For a run, its whole start tag, or nothing. Otherwise the attributes.
    pub start: String,
    /// For a run, its end tag.
    pub end: &'static str,
}

#[derive(Debug)]
pub struct Cascade<'a> {
    document: &'a Document,
    base: Look,
    has_style_sheet: bool,
    classes: Vec<String>,
    /// The classes that stand for looks, if the page is part of a site.
    pub themed: Option<Classes>,
    looks: Vec<Surrounding>,
    look_ids: FxHashMap<Surrounding, Inherited>,
    dressed: Vec<Dressed>,
    known: FxHashMap<Key, Resolved>,
    /// A direct-mapped cache in front of `known`, to spare hashing. Its length is a power of two.
    recent: Vec<Option<CacheEntry>>,
}

impl<'a> Cascade<'a> {
    pub fn new(document: &'a Document, has_style_sheet: bool, is_themed: bool) -> Self {
        let base = document.base_look().copied().unwrap_or_default();
        let outermost = Surrounding { text: base.text, ground: None };
        let mut names = UniqueIds::new('-');
        Self {
            document,
            base,
            has_style_sheet,
            classes: document
                .styles()
                .map(|(_, style)| names.claim(["s-", &slug(&style.name)].concat()))
                .collect(),
            themed: is_themed.then(Classes::default),
            looks: vec![outermost],
            look_ids: [(outermost, Inherited::BASE)].into_iter().collect(),
            dressed: Vec::new(),
            known: FxHashMap::default(),
            recent: vec![None; (document.look_count() * 4).next_power_of_two().min(4096)],
        }
    }

    pub fn text_look(&self, inherited: Inherited) -> &TextLook {
        &self.looks[inherited.0 as usize].text
    }

    /// The shape that a paragraph with this look has.
    pub fn block_look(&self, look: LookId) -> BlockLook {
        self.document.styled_look(look).block.over(&self.base.block)
    }

    /// The attributes of the element around a document made of looks.
    pub fn push_base_attributes(&self, out: &mut String) {
        let mut css = Css::default();
        if self.themed.is_some() {
            let page = Surrounding::default();
            themed::push_text(&mut css, self.document, &self.looks[0], &page, Role::Span);
            css.set("--zoom", format_args!("{:.2}", themed::zoom(self.document, &self.base.text)));
        } else {
            css.text(self.document, &self.base.text, &TextLook::default());
            css.set("line-height", SINGLE_SPACING);
        }
        css.block(&self.inherited_block(), &BlockLook::default());
        css.push_attribute(out);
        attribute(out, "lang", self.base.text.language.map_or("", |name| self.document.name(name)));
    }

    /// A rule for each paragraph style that the document uses.
    pub fn push_rules(&self, out: &mut String) {
        if self.classes.is_empty() {
            return;
        }
        let mut is_look_used = vec![false; self.document.look_count()];
        for node in self.document.nodes() {
            is_look_used[node.look_id().index()] |= node.is_block();
        }
        let mut is_used = vec![false; self.classes.len()];
        let used_looks = self.document.look_ids().filter(|id| is_look_used[id.index()]);
        for style in used_looks.filter_map(|id| self.document.look(id).style) {
            is_used[style.index()] = true;
        }
        for (id, _) in self.document.styles().filter(|(id, _)| is_used[id.index()]) {
            let look = self.rule(id);
            let mut css = Css::default();
            css.text(self.document, &look.text.over(&self.base.text), &self.base.text);
            css.block(&look.block, &self.inherited_block());
            css.frame(&look.frame, &FrameLook::default());
            if !css.0.is_empty() {
                out.extend([":not(span,sup,sub).", &self.classes[id.index()], "{", &css.0, "}\n"]);
            }
        }
    }

    /// What to write for an element with this look, and what it passes to its children.
    #[inline(always)]
    pub fn dress(&mut self, around: Inherited, look: LookId, role: Role) -> (&Dressed, Inherited) {
        let key = Key { around, look, role };
        // The prime spreads the same look in different surroundings over the cache.
        let slot = (look.index() + around.0 as usize * 397) & (self.recent.len() - 1);
        let Resolved { index, inner } = match self.recent[slot] {
            Some(entry) if entry.key == key => entry.resolved,
            _ => self.recall(key, slot),
        };
        (&self.dressed[index as usize], inner)
    }

    #[inline(never)]
    fn recall(&mut self, key: Key, slot: usize) -> Resolved {
        let known = self.known.get(&key).copied();
        let resolved = known.unwrap_or_else(|| self.work_out(key.around, key.look, key.role));
        self.recent[slot] = Some(CacheEntry { key, resolved });
        resolved
    }

    /// The part of the base look's shape that paragraphs inherit from the element around them.
    fn inherited_block(&self) -> BlockLook {
        let mut block = BlockLook::default();
        block.tab_interval = self.base.block.tab_interval;
        block.line_spacing = self.base.block.line_spacing;
        block
    }

    /// What the rule of a style sets.
    fn rule(&self, style: StyleId) -> Look {
        let mut look = self.document.apply_style(&self.document.style(style).look);
        look.text = look.text.less(&self.base.text);
        look.block = look.block.over(&self.base.block);
        look
    }

    #[cold]
    fn work_out(&mut self, around: Inherited, id: LookId, role: Role) -> Resolved {
        let look = self.document.styled_look(id);
        let outer = *self.text_look(around);
        let want = look.text.over(&outer);
        let mut surrounding = Surrounding { text: want, ground: None };
        let mut class = Cow::from(look.style.map_or("", |style| &self.classes[style.index()]));
        if let Some(classes) = &mut self.themed {
            let around = &self.looks[around.0 as usize];
            let (css, inner) =
                themed::declarations(self.document, look, &self.base.block, around, role);
            class = format!("{class} {}", classes.name(css)).trim().to_owned().into();
            surrounding = inner;
        }
        let mut start = String::with_capacity(128);
        attribute(&mut start, "class", &class);
        if want.language != outer.language {
            start.push_str(" lang=\"");
            crate::escape::TEXT
                .push(&mut start, want.language.map_or("", |name| self.document.name(name)));
            start.push('"');
        }
        let is_line = matches!(role, Role::Paragraph | Role::Display);
        if is_line && self.block_look(id).right_to_left == Some(true) {
            start.push_str(" dir=\"rtl\"");
        }
        if self.themed.is_none() {
            self.declarations(look, &outer, role).push_attribute(&mut start);
        }
        let dressed =
            if role == Role::Run { run(&start, &want) } else { Dressed { start, end: "" } };

        let inner = *self.look_ids.entry(surrounding).or_insert_with(|| {
            self.looks.push(surrounding);
            Inherited(self.looks.len() as u32 - 1)
        });
        let resolved = Resolved { index: self.dressed.len() as u32, inner };
        self.dressed.push(dressed);
        self.known.insert(Key { around, look: id, role }, resolved);
        resolved
    }

    fn declarations(&self, look: &Look, outer: &TextLook, role: Role) -> Css {
        let want = look.text.over(outer);
        let mut css = Css::default();
        if matches!(role, Role::Run | Role::Span) {
            let mut sized = want;
            if role == Role::Run && want.script.unwrap_or_default() != Script::Normal {
                sized.size = want.size.map(|size| size.scaled(0.7));
            }
            css.text(self.document, &sized, outer);
            if role == Role::Run {
                css.decoration(&want);
            }
            return css;
        }
        let mut have = look
            .style
            .filter(|_| self.has_style_sheet)
            .map(|style| self.rule(style))
            .unwrap_or_default();
        have.block = have.block.over(&self.inherited_block());
        if !self.has_style_sheet && self.document.base_look().is_some() {
            css.0 += match role {
                Role::Cell(_) => "padding:0;vertical-align:top",
                Role::Display => "margin:0;white-space:pre-wrap;font:inherit",
                _ => "margin:0;white-space:pre-wrap",
            };
        }
        css.text(self.document, &want, &have.text.over(outer));
        if let Role::Cell(table) = role {
            let grid = self.document.styled_look(table).frame.grid.unwrap_or_default();
            css.frame(&with_grid(look.frame, grid), &have.frame);
        } else {
            css.block(&look.block.over(&self.base.block), &have.block);
            css.frame(&look.frame, &have.frame);
        }
        css
    }
}

fn run(attributes: &str, look: &TextLook) -> Dressed {
    let hidden = if look.hidden == Some(true) { " hidden" } else { "" };
    let (name, end) = match look.script.unwrap_or_default() {
        Script::Super => ("sup", "</sup>"),
        Script::Sub => ("sub", "</sub>"),
        Script::Normal if attributes.is_empty() && hidden.is_empty() => return Dressed::default(),
        Script::Normal => ("span", "</span>"),
    };
    Dressed { start: ["<", name, attributes, hidden, ">"].concat(), end }
}

pub fn with_grid(mut frame: FrameLook, grid: Border) -> FrameLook {
    let sides = frame.borders.get_or_insert_default();
    for side in [&mut sides.top, &mut sides.right, &mut sides.bottom, &mut sides.left] {
        if !side.is_drawn() {
            *side = grid;
        }
    }
    frame
}
