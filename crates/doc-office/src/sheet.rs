//! The style sheet, and the looks that text inherits.
//!
//! Every look here is complete: what the document leaves unset is off. So a writer finds what to
//! write with `less`, and can turn off what a style has turned on.

use doc_layout::anchors::UniqueIds;
use doc_layout::metrics::DEFAULT_SIZE;
use doc_model::{
    Align, BlockLook, Color, Document, Family, Kind, Length, LineSpacing, LineStyle, LookId, Node,
    Script, Tag, TextLook,
};
use rustc_hash::FxHashMap;

/// The look of text at some place, with all that it inherits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Inherited(u32);

impl Inherited {
    /// The look of text that sets nothing.
    pub const BASE: Self = Self(0);
}

/// One style.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SheetStyle {
    /// No other has it, in any case.
    pub name: String,
    /// The style that it is based on.
    pub parent: Option<usize>,
    /// It is for runs, and its text look has only what it sets.
    pub for_runs: bool,
    /// The look of its characters.
    pub text: TextLook,
    /// The shape of its paragraphs, without tabs.
    pub block: BlockLook,
}

/// The styles of one document. The first is `Normal`, and each level of heading in use has one.
#[derive(Debug)]
pub struct Sheet {
    styles: Vec<SheetStyle>,
    /// By the index of the document's style.
    indices: Vec<usize>,
    headings: [usize; 10],
    base_block: BlockLook,
    texts: Vec<TextLook>,
    steps: FxHashMap<Step, Inherited>,
    /// A word processor draws a link only as it is told to. A document that was laid out for paper
    /// says how its links look, and any other leaves that to the viewer.
    draws_links: bool,
}

/// What decides the look of the text in a node.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Step {
    outer: Inherited,
    own: LookId,
    /// The node is drawn as a link.
    is_link: bool,
}

impl Sheet {
    /// The typeface of text that has none.
    pub const DEFAULT_FONT: (&str, Family) = ("Arial", Family::Sans);

    /// The colour of a link that has none.
    pub const LINK_COLOR: Color = Color::hex(0x0b57b0);

    /// The styles of `document`.
    pub fn of(document: &Document) -> Self {
        let base = document.base_look().copied().unwrap_or_default();
        let mut text = base.text.over(&Self::plain_text());
        text.size.get_or_insert(if text.font.is_none() {
            Length::points(11)
        } else {
            DEFAULT_SIZE
        });
        let block = base.block.over(&Self::plain_block());
        let normal = SheetStyle {
            name: "Normal".into(),
            parent: None,
            for_runs: false,
            text,
            block: shape(block),
        };
        let mut sheet = Self {
            styles: vec![normal],
            indices: Vec::new(),
            headings: [0; 10],
            base_block: block,
            texts: vec![text],
            steps: FxHashMap::default(),
            draws_links: document.page().is_none(),
        };
        let mut names = UniqueIds::new(' ');
        sheet.add_own_styles(document, &mut names);
        for heading in document.nodes().filter(|node| node.tag() == Tag::Heading) {
            sheet.add_heading_style(heading, &mut names);
        }
        sheet
    }

    fn add_own_styles(&mut self, document: &Document, names: &mut UniqueIds) {
        let mut has_normal = false;
        names.claim("normal".to_owned());
        for (id, own) in document.styles() {
            let look = document.apply_style(&own.look);
            let mut style = SheetStyle {
                name: own.name.replace(|c: char| c.is_control() || c == ';', " ").trim().to_owned(),
                parent: (!own.for_runs).then_some(0),
                for_runs: own.for_runs,
                text: if own.for_runs { look.text } else { look.text.over(&self.texts[0]) },
                block: shape(complete(look.block, &self.base_block)),
            };
            if !own.for_runs {
                // Not every program lets a paragraph turn off its style's highlight.
                style.text.background = Some(Color::NONE);
            }
            if !own.for_runs && style.name.eq_ignore_ascii_case("normal") && !has_normal {
                self.styles[0].text = style.text;
                self.styles[0].block = style.block;
                has_normal = true;
                self.indices.push(0);
                continue;
            }
            // A parent that comes later could close a circle.
            let parent = own.look.style.filter(|parent| parent.index() < id.index());
            let parent = parent.map(|parent| self.indices[parent.index()]);
            style.parent =
                parent.filter(|&at| self.styles[at].for_runs == own.for_runs).or(style.parent);
            if style.name.is_empty() {
                style.name.push_str("Style");
            }
            let unique = names.claim(style.name.to_ascii_lowercase());
            style.name.push_str(&unique[style.name.len()..]);
            let level = unique.strip_prefix("heading ").and_then(|level| level.parse::<u8>().ok());
            if let Some(level @ 1..=9) = level.filter(|_| !own.for_runs) {
                self.headings[usize::from(level)] = self.styles.len();
                style.block.outline_level = Some(level);
            }
            self.indices.push(self.styles.len());
            self.styles.push(style);
        }
    }

    /// A level without a style gets a bold one in the type of its first heading.
    fn add_heading_style(&mut self, node: Node<'_>, names: &mut UniqueIds) {
        let Kind::Heading(heading) = node.kind() else { return };
        let level = heading.level.clamp(1, 9);
        if self.headings[usize::from(level)] != 0 {
            return;
        }
        let mut text = node.styled_look().text.over(&self.texts[0]);
        if let Some(run) = node.descendants().find(|inner| inner.tag() == Tag::Text) {
            let first = run.styled_look().text.over(&text);
            text.font = first.font;
            text.size = first.size;
        }
        text.bold = Some(true);
        text.background = Some(Color::NONE);
        let mut block = self.styles[0].block;
        block.outline_level = Some(level);
        block.keep_with_next = Some(true);
        self.headings[usize::from(level)] = self.styles.len();
        let name = names.claim(format!("heading {level}"));
        self.styles.push(SheetStyle { name, parent: Some(0), for_runs: false, text, block });
    }

    /// Every style.
    pub fn styles(&self) -> &[SheetStyle] {
        &self.styles
    }

    /// The index of a paragraph's or heading's style.
    pub fn paragraph_style(&self, node: Node<'_>) -> usize {
        match node.kind() {
            Kind::Heading(heading) => self.headings[usize::from(heading.level.clamp(1, 9))],
            _ => self.own_style(node, false).unwrap_or(0),
        }
    }

    /// The index of a run's style, if it has one.
    pub fn run_style(&self, node: Node<'_>) -> Option<usize> {
        self.own_style(node, true)
    }

    fn own_style(&self, node: Node<'_>, for_runs: bool) -> Option<usize> {
        let index = *self.indices.get(node.look().style?.index())?;
        (self.styles[index].for_runs == for_runs).then_some(index)
    }

    /// A paragraph's complete shape.
    pub fn block(&self, node: Node<'_>) -> BlockLook {
        let mut block = complete(node.styled_look().block, &self.base_block);
        if let Kind::Heading(heading) = node.kind() {
            block.outline_level = Some(heading.level);
            block.keep_with_next = Some(true);
        }
        block
    }

    /// The look of the text in `node`.
    #[inline]
    pub fn inside(&mut self, node: Node<'_>, outer: Inherited) -> Inherited {
        let is_link = self.draws_links && node.tag() == Tag::Link;
        if node.look_id() == LookId::NONE && !is_link {
            return outer;
        }
        *self.steps.entry(Step { outer, own: node.look_id(), is_link }).or_insert_with(|| {
            let around = &self.texts[outer.0 as usize];
            let mut text = node.styled_look().text;
            if is_link {
                text.color.get_or_insert(Self::LINK_COLOR);
                text.underline.get_or_insert(LineStyle::Solid);
            }
            let text = text.over(around);
            if text == *around {
                return outer;
            }
            self.texts.push(text);
            Inherited(self.texts.len() as u32 - 1)
        })
    }

    /// The complete look that `inherited` stands for. Only its font and language may be unset.
    pub fn text(&self, inherited: Inherited) -> &TextLook {
        &self.texts[inherited.0 as usize]
    }

    /// What a run of the look `text` must set among text of the look `around`. That includes what
    /// its style sets, which programs do not all apply.
    pub fn run_look(&self, text: &TextLook, around: &TextLook, style: Option<usize>) -> TextLook {
        let styled = style.map_or(*around, |style| self.styles[style].text.over(around));
        text.less(around).over(&text.less(&styled))
    }

    /// Text with every switch off.
    pub fn plain_text() -> TextLook {
        let mut text = TextLook::default();
        text.bold = Some(false);
        text.italic = Some(false);
        text.strike = Some(false);
        text.small_caps = Some(false);
        text.all_caps = Some(false);
        text.hidden = Some(false);
        text.underline = Some(LineStyle::None);
        text.script = Some(Script::Normal);
        text.color = Some(Color::NONE);
        text.background = Some(Color::NONE);
        text
    }

    /// A paragraph with no margin and every switch off.
    pub fn plain_block() -> BlockLook {
        let mut block = BlockLook::default();
        let zero = Some(Length::ZERO);
        let off = Some(false);
        block.left = zero;
        block.right = zero;
        block.first_line = zero;
        block.before = zero;
        block.after = zero;
        block.align = Some(Align::Left);
        block.line_spacing = Some(LineSpacing::Percent(100));
        block.page_break_before = off;
        block.keep_together = off;
        block.keep_with_next = off;
        block.widow_control = off;
        block.right_to_left = off;
        block
    }
}

/// `block` with `base` filling in. Without an alignment, right-to-left lines start at the right.
fn complete(mut block: BlockLook, base: &BlockLook) -> BlockLook {
    if block.right_to_left == Some(true) {
        block.align.get_or_insert(Align::Right);
    }
    block.over(base)
}

/// Tabs are given to each paragraph, since a paragraph cannot simply replace its style's.
fn shape(mut block: BlockLook) -> BlockLook {
    block.tabs = None;
    block.tab_interval = None;
    block
}
