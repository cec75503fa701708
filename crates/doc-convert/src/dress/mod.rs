//! Gives meaning a look, for targets that have only styled paragraphs, runs and tables.
//!
//! Lists become paragraphs with markers and hanging indents, code becomes a paragraph for each
//! line, and marks become the looks of runs. What already has a look keeps it.

mod code;
mod runs;
mod styles;
mod table;

use doc_layout::numbering;
use doc_model::{
    Align, Border, Color, Context, Document, Feature, Heading, Holds, Kind, Length, LineStyle,
    List, Look, LookId, Marker, Node, Result, Rewriter, Sides, Tag, Target,
};
use rustc_hash::{FxHashMap, FxHashSet};

use self::runs::Marks;
pub use self::styles::Role;
use self::styles::Styles;
use crate::lower::losses;

/// How far a list, a quotation or a definition moves its blocks to the right.
pub const INDENT: Length = Length::points(24);
/// How far a marker hangs out to the left of its item.
pub const HANG: Length = Length::points(18);
const GAP: Length = Length::points(8);
const BULLETS: [&str; 3] = ["•", "◦", "▪"];

pub fn dress(document: Document, holds: Holds, cx: &mut Context) -> Result<Document> {
    let has_looks = document.base_look().is_some();
    if has_looks && !document.nodes().any(|node| needs_dressing(node, holds)) {
        return Ok(document);
    }
    let linked = document.nodes_of(&[Tag::Link]).filter_map(|node| match node.kind() {
        Kind::Link(doc_model::Link { target: Target::Anchor(name), .. }) => Some(name),
        _ => None,
    });
    let mut dresser = Dresser {
        out: Rewriter::new(&document, cx.limits()),
        cx,
        holds,
        styles: Styles::default(),
        linked: linked.collect(),
        run_looks: FxHashMap::default(),
        paragraph_looks: FxHashMap::default(),
        marker: None,
        waiting: Vec::new(),
        starts_page: false,
        follows_entry: false,
    };
    if !has_looks {
        dresser.out.set_base_look(Some(&Look::default()));
        dresser.title_block(&document);
    }
    dresser.blocks(document.root(), Setting { is_dressed: !has_looks, ..Setting::default() })?;
    dresser.out.finish()
}

fn needs_dressing(node: Node<'_>, holds: Holds) -> bool {
    match node.tag() {
        Tag::Heading => !holds.has(Feature::Headings),
        Tag::Rule => !holds.has(Feature::Rules),
        Tag::PageBreak => !holds.has(Feature::PageBreaks),
        Tag::Caption => !holds.has(Feature::TableCaptions),
        tag => matches!(
            tag,
            Tag::List | Tag::Definitions | Tag::CodeBlock | Tag::Quote | Tag::Figure | Tag::Mark
        ),
    }
}

/// What the blocks around a block ask of it.
#[derive(Clone, Copy, Debug, Default)]
struct Setting {
    /// Paragraphs get a style; otherwise they have looks of their own.
    is_dressed: bool,
    role: Option<Role>,
    left: Length,
    list_depth: u8,
    align: Option<Align>,
    marks: Marks,
    /// The block ends a tight list, so it needs the space that a paragraph has after it.
    ends_list: bool,
}

struct Dresser<'a, 'c> {
    out: Rewriter<'a>,
    cx: &'c mut Context,
    holds: Holds,
    styles: Styles,
    /// The names that links lead to.
    linked: FxHashSet<&'a str>,
    run_looks: FxHashMap<(LookId, Marks), LookId>,
    paragraph_looks: FxHashMap<ParagraphKey, LookId>,
    /// For the next paragraph: the marker of the item that it starts.
    marker: Option<ItemMarker>,
    /// For the next paragraph: the anchors that stood among blocks.
    waiting: Vec<&'a str>,
    starts_page: bool,
    /// The last paragraph ended a list or a definition list.
    follows_entry: bool,
}

/// All that decides the look of a paragraph that has none of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ParagraphKey {
    style: doc_model::StyleId,
    left: Length,
    align: Option<Align>,
    has_marker: bool,
    ends_list: bool,
}

/// What stands before the text of a list item.
struct ItemMarker {
    marker: Marker,
    /// The bullet or number as text.
    label: String,
    /// Empty if the item has none.
    check_box: &'static str,
}

impl<'a> Dresser<'a, '_> {
    fn title_block(&mut self, document: &Document) {
        if self.cx.settings().fragment {
            return;
        }
        for (key, role) in [("title", Role::Title), ("author", Role::Author), ("date", Role::Date)]
        {
            for value in doc_layout::contents::in_title_block(document, key) {
                self.open_line(Kind::Paragraph, LookId::NONE, Some(role), Setting::default());
                self.out.wrap(Kind::Generated, &value.replace('\n', " "));
                self.out.close();
            }
        }
    }

    fn blocks(&mut self, parent: Node<'a>, setting: Setting) -> Result<()> {
        let mut blocks = parent.children();
        while let Some(block) = blocks.next() {
            self.out.at(block.place());
            self.block(
                block,
                Setting { ends_list: setting.ends_list && blocks.peek().is_none(), ..setting },
            )?;
        }
        if !self.waiting.is_empty()
            && !matches!(parent.tag(), Tag::Anchor | Tag::Group | Tag::Generated)
        {
            self.empty_line(setting);
        }
        self.out.check()
    }

    /// Whether recovery could not tell `quote` from the item or definition
    /// before or around it. Only a paragraph of its own has the style that says so.
    fn hides_quote(&self, quote: Node<'a>) -> bool {
        let is_paragraph = |first: Node<'_>| matches!(first.tag(), Tag::Paragraph | Tag::Plain);
        (self.follows_entry || self.marker.is_some())
            && !quote.children().find(|first| !first.is_empty()).is_none_or(is_paragraph)
    }

    fn block(&mut self, node: Node<'a>, setting: Setting) -> Result<()> {
        let inner = |role: Role, indent: Length| Setting {
            is_dressed: true,
            role: Some(role),
            left: setting.left + indent,
            ..setting
        };
        let own_or = |role: Role| setting.is_dressed.then(|| setting.role.unwrap_or(role));
        match node.kind() {
            Kind::Paragraph if setting.role == Some(Role::ListItem) => {
                self.line(node, Some(Role::Body), setting)?
            }
            Kind::Paragraph | Kind::Plain => self.line(node, own_or(Role::Body), setting)?,
            Kind::Heading(heading) => self.heading(node, heading, setting)?,
            Kind::CodeBlock(_) if node.is_recovered() => self.line(node, None, setting)?,
            Kind::CodeBlock(_) => self.code(node, setting),
            Kind::Quote => {
                if self.hides_quote(node) {
                    self.cx.lose(&losses::QUOTE_PLACE, node.place());
                }
                // The style tells a writer that indents may be quotations, even if no line has it.
                self.styles.id(&mut self.out, Role::Quote);
                self.blocks(node, inner(Role::Quote, INDENT))?;
            }
            Kind::Citation => {
                self.open_line(Kind::Paragraph, node.look_id(), Some(Role::Quote), setting);
                self.out.wrap(Kind::Generated, "— ");
                self.inlines(node, setting.marks)?;
                self.out.close();
            }
            Kind::List(list) if !node.is_recovered() => self.list(node, list, setting)?,
            Kind::Term => self.line(node, Some(Role::Term), setting)?,
            Kind::Definition => self.blocks(node, inner(Role::Body, INDENT))?,
            Kind::Figure => self.blocks(node, inner(Role::Figure, Length::ZERO))?,
            Kind::Caption => self.line(node, Some(Role::Caption), setting)?,
            Kind::Table(table) => self.table(node, table, setting)?,
            Kind::Rule if !self.holds.has(Feature::Rules) => self.rule(setting),
            Kind::PageBreak if !self.holds.has(Feature::PageBreaks) => self.starts_page = true,
            Kind::Anchor(name) => {
                self.waiting.push(name);
                self.blocks(node, setting)?;
            }
            Kind::Definitions => {
                // Only the term before it says that an indented paragraph is a definition.
                if node.children().next().is_some_and(|first| first.tag() != Tag::Term) {
                    self.cx.lose(&losses::TERMLESS, node.place());
                    self.styles.id(&mut self.out, Role::Quote);
                }
                self.blocks(node, setting)?;
                self.follows_entry = true;
            }
            Kind::List(_) | Kind::Item(_) => self.blocks(node, setting)?,
            _ if node.is_empty() => self.out.copy(node),
            _ => {
                self.out.open_like(node);
                self.blocks(node, setting)?;
                self.out.close();
            }
        }
        Ok(())
    }

    fn line(&mut self, node: Node<'a>, role: Option<Role>, setting: Setting) -> Result<()> {
        self.open_line(Kind::Paragraph, node.look_id(), role, setting);
        self.inlines(node, setting.marks)?;
        self.out.close();
        Ok(())
    }

    fn empty_line(&mut self, setting: Setting) {
        self.open_line(Kind::Paragraph, LookId::NONE, Some(Role::Compact), setting);
        self.out.close();
    }

    /// Opens a paragraph with the style for `role` under its own look, and with whatever waits
    /// for the next paragraph.
    fn open_line(&mut self, kind: Kind<'_>, own: LookId, role: Option<Role>, setting: Setting) {
        let look = self.line_look(own, role, setting);
        self.follows_entry = false;
        let line = self.out.open(kind);
        self.out.set_look(line, look);
        if let Some(ItemMarker { marker, label, check_box }) = self.marker.take() {
            self.out.open(Kind::Marker(marker));
            self.out.text(&label);
            self.out.add(Kind::Tab(None));
            self.out.close();
            if !check_box.is_empty() {
                self.out.wrap(Kind::Generated, check_box);
            }
        }
        for &name in self.waiting.iter() {
            self.out.add(Kind::Anchor(name));
        }
        self.waiting.clear();
    }

    fn line_look(&mut self, own: LookId, role: Option<Role>, setting: Setting) -> LookId {
        let style = role.map(|role| self.styles.id(&mut self.out, role));
        let is_usual = own == LookId::NONE && !self.starts_page;
        let key = style.filter(|_| is_usual).map(|style| ParagraphKey {
            style,
            left: setting.left,
            align: setting.align,
            has_marker: self.marker.is_some(),
            ends_list: setting.ends_list,
        });
        if let Some(&known) = key.and_then(|key| self.paragraph_looks.get(&key)) {
            return known;
        }
        let id = self.new_line_look(own, style, setting);
        self.paragraph_looks.extend(key.map(|key| (key, id)));
        id
    }

    #[inline(never)]
    fn new_line_look(
        &mut self,
        own: LookId,
        style: Option<doc_model::StyleId>,
        setting: Setting,
    ) -> LookId {
        let mut look = Look::default();
        if style.is_some() {
            look.style = style;
            self.indent(&mut look, own, setting.left);
            look.block.first_line = self.marker.as_ref().map(|_| -HANG);
            look.block.align = setting.align;
            look.block.after = setting.ends_list.then_some(GAP);
        }
        look.block.page_break_before = std::mem::take(&mut self.starts_page).then_some(true);
        let look = self.out.look_of(own).over(&look);
        self.out.look(&look)
    }

    /// Moves a block away from the side at which its lines start.
    fn indent(&self, look: &mut Look, own: LookId, distance: Length) {
        let distance = Some(distance).filter(|&distance| distance != Length::ZERO);
        if self.out.look_of(own).block.right_to_left == Some(true) {
            look.block.right_to_left = Some(true);
            look.block.right = distance;
        } else {
            look.block.left = distance;
        }
    }

    fn heading(&mut self, node: Node<'a>, heading: Heading<'a>, setting: Setting) -> Result<()> {
        let role = (!node.is_recovered()).then_some(Role::Heading(heading.level));
        if self.holds.has(Feature::Headings) {
            self.open_line(node.kind(), node.look_id(), role, setting);
        } else {
            self.cx.lose(&losses::HEADING, node.place());
            if self.linked.contains(heading.id) {
                self.waiting.push(heading.id);
            }
            self.open_line(Kind::Paragraph, node.look_id(), role, setting);
        }
        self.inlines(node, setting.marks)?;
        self.out.close();
        Ok(())
    }

    fn list(&mut self, node: Node<'a>, list: List, outer: Setting) -> Result<()> {
        if self.marker.is_some() {
            self.empty_line(outer);
        }
        let depth = outer.list_depth;
        let mut items = node.children();
        let mut number = list.start;
        while let Some(item) = items.next() {
            let level = Some(depth.min(8));
            let (marker, label) = match list.numbering {
                Some(style) => {
                    (Marker::number(style, number, level), numbering::label(style, number) + ".")
                }
                None => {
                    (Marker::bullet(level), BULLETS[usize::from(depth) % BULLETS.len()].to_owned())
                }
            };
            let check_box = match item.kind() {
                Kind::Item(item) => {
                    item.checked.map_or("", |is_done| if is_done { "[x] " } else { "[ ] " })
                }
                _ => "",
            };
            self.marker = Some(ItemMarker { marker, label, check_box });
            let setting = Setting {
                is_dressed: true,
                role: Some(Role::ListItem),
                left: outer.left + INDENT,
                list_depth: depth.saturating_add(1),
                ends_list: items.peek().is_none() && (depth == 0 || outer.ends_list),
                ..outer
            };
            self.blocks(item, setting)?;
            if self.marker.is_some() {
                self.empty_line(setting);
            }
            number = number.saturating_add(1);
        }
        self.follows_entry = true;
        Ok(())
    }

    fn rule(&mut self, setting: Setting) {
        let mut look = Look::default();
        let top = Border::new(Length::POINT.scaled(0.75), LineStyle::Solid, Color::hex(0x808080));
        look.frame.borders = Some(Sides { top, ..Sides::default() });
        look.block.before = Some(GAP);
        let look = self.out.look(&look);
        self.open_line(Kind::Paragraph, look, Some(Role::Compact), setting);
        self.out.close();
    }
}
