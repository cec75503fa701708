//! Turns each of pulldown-cmark's events into nodes.

use doc_maven::macros::Macros;
use doc_model::{
    Align, Builder, Cell, CodeBlock, Contents, Context, Error, Heading, Image, ImageSource, Item,
    Kind, Link, List, Mark, NodeId, Numbering, Raw, Row, Table, Target,
};
use pulldown_cmark::{Alignment, CodeBlockKind, Event, LinkType, Tag, TagEnd};

use crate::extras;
use crate::flavor::{CONTENTS_MARKER, Flavor, HeadingIds, macro_call};
use crate::forms::Record;
use crate::typography::{Words, with_dashes};

/// The outermost open picture. Its description may hold others.
#[derive(Default)]
struct Picture {
    source: String,
    title: String,
    /// How many are open.
    depth: usize,
}

/// A heading whose end has not been read yet.
pub struct OpenHeading {
    node: NodeId,
    level: u8,
}

pub struct Walk<'b> {
    pub out: &'b mut Builder,
    pub cx: &'b mut Context,
    pub source: &'b str,
    pub forms: Record,
    has_formulas: bool,
    /// The fence that is being gathered is a formula.
    is_in_formula: bool,
    ids: HeadingIds,
    /// In Doxia's flavour, what runs the macros.
    macros: Option<Macros>,
    pub failure: Option<Error>,
    /// Where the last event that was not gathered starts.
    pub offset: usize,
    pub heading: Option<OpenHeading>,
    pub heading_text: Words,
    /// The heading's last event was text, so a quotation mark that starts the next was escaped.
    follows_text: bool,
    /// The id that the open heading names itself.
    heading_id: Option<String>,
    /// Gathers the text of a code block, an HTML block or a picture's description.
    gathered: String,
    pub is_gathering: bool,
    picture: Picture,
    item: Option<NodeId>,
    pub aligns: Vec<Option<Align>>,
    pub column: usize,
    pub is_in_head: bool,
}

impl<'b> Walk<'b> {
    pub fn new(
        source: &'b str,
        has_formulas: bool,
        out: &'b mut Builder,
        cx: &'b mut Context,
    ) -> Self {
        let flavor = Flavor::of(cx.options());
        Self {
            out,
            cx,
            source,
            forms: Record::default(),
            has_formulas,
            is_in_formula: false,
            ids: HeadingIds::new(flavor),
            macros: (flavor == Flavor::Doxia).then(Macros::default),
            failure: None,
            offset: 0,
            heading: None,
            heading_text: Words::default(),
            follows_text: false,
            heading_id: None,
            gathered: String::new(),
            is_gathering: false,
            picture: Picture::default(),
            item: None,
            aligns: Vec::new(),
            column: 0,
            is_in_head: false,
        }
    }

    #[inline(always)]
    pub fn event(&mut self, event: &Event<'_>, offset: usize) {
        if self.is_gathering {
            self.gather(event);
            return;
        }
        self.offset = offset;
        self.out.at(self.cx.place(offset));
        if self.heading.is_some() {
            self.add_to_heading(event);
        }
        match event {
            Event::Text(text) => self.out.text(text),
            Event::SoftBreak => _ = self.out.add(Kind::SoftBreak),
            Event::Start(tag) => self.start(tag),
            Event::End(TagEnd::Heading(_)) => self.end_heading(),
            Event::End(_) => self.out.close(),
            Event::Code(text) => _ = self.out.wrap(Kind::Mark(Mark::Code), text),
            Event::HardBreak => _ = self.out.add(Kind::LineBreak),
            Event::Rule => _ = self.out.add(Kind::Rule),
            Event::Html(marker) if &**marker == CONTENTS_MARKER => {
                _ = self.out.add(Kind::Contents(Contents::new(1, 6)))
            }
            Event::InlineHtml(html) | Event::Html(html) => {
                self.out.start_line();
                self.out.add(Kind::Raw(Raw::new("html", html)));
            }
            Event::TaskListMarker(is_done) => {
                if let Some(item) = self.item {
                    self.out.amend(item, Kind::Item(Item::task(*is_done)));
                }
            }
            Event::FootnoteReference(label) => self.out.text(&format!("[^{label}]")),
            Event::InlineMath(inside) => self.formula(inside, false),
            Event::DisplayMath(inside) => self.formula(inside, true),
        }
    }

    #[inline]
    fn start(&mut self, tag: &Tag<'_>) {
        let out = &mut *self.out;
        match tag {
            Tag::Paragraph => _ = out.open(Kind::Paragraph),
            Tag::Heading { level, id, .. } => {
                self.heading_id = id.as_deref().map(str::to_owned);
                let node = out.open(Kind::Heading(Heading::new(1)));
                self.heading = Some(OpenHeading { node, level: *level as u8 });
            }
            Tag::BlockQuote(alert) => {
                out.open(Kind::Quote);
                if let Some(kind) = alert {
                    self.alert(*kind);
                }
            }
            Tag::CodeBlock(CodeBlockKind::Fenced(info))
                if &**info == "math" && self.has_formulas =>
            {
                self.is_in_formula = true;
                self.is_gathering = true;
            }
            Tag::CodeBlock(kind) => {
                let info = if let CodeBlockKind::Fenced(info) = kind { &**info } else { "" };
                let mut block = CodeBlock::new(info);
                block.boxed = self.macros.is_some() && !info.is_empty();
                out.open(Kind::CodeBlock(block));
                self.is_gathering = true;
            }
            Tag::HtmlBlock => self.is_gathering = true,
            Tag::List(None) => _ = out.open(Kind::List(List::bullets())),
            Tag::List(Some(start)) => {
                _ = out.open(Kind::List(List::numbered(Numbering::Decimal, *start as u32)))
            }
            Tag::Item => self.item = Some(out.open(Kind::Item(Item::default()))),
            Tag::DefinitionList => {
                out.extras_mut().set(extras::DEFINITIONS, "yes");
                out.open(Kind::Definitions);
            }
            Tag::DefinitionListTitle => _ = out.open(Kind::Term),
            Tag::DefinitionListDefinition => _ = out.open(Kind::Definition),
            Tag::Table(aligns) => {
                self.aligns = aligns.iter().map(|&alignment| align(alignment)).collect();
                out.open(Kind::Table(Table::default()));
            }
            Tag::TableHead | Tag::TableRow => {
                self.column = 0;
                self.is_in_head = *tag == Tag::TableHead;
                out.open(Kind::Row(Row::new(self.is_in_head)));
            }
            Tag::TableCell => {
                let mut cell = Cell::default();
                cell.header = self.is_in_head;
                cell.align = self.aligns.get(self.column).copied().flatten();
                self.column += 1;
                out.open(Kind::Cell(cell));
            }
            Tag::Emphasis => _ = out.open(Kind::Mark(Mark::Emphasis)),
            Tag::Strong => _ = out.open(Kind::Mark(Mark::Strong)),
            Tag::Strikethrough => _ = out.open(Kind::Mark(Mark::Deleted)),
            Tag::Link { link_type: LinkType::Email, dest_url, .. } => {
                out.open(Kind::Link(Link::new(Target::Address(&format!("mailto:{dest_url}")))));
            }
            Tag::Link { link_type, dest_url, title, id } => {
                out.open(Kind::Link(Link::new(Target::parse(dest_url)).with_title(title)));
                self.note_link(*link_type, id);
            }
            Tag::Image { link_type, dest_url, title, id } => {
                self.note_link(*link_type, id);
                self.picture =
                    Picture { source: dest_url.to_string(), title: title.to_string(), depth: 1 };
                self.is_gathering = true;
            }
            _ => _ = out.open(Kind::Group),
        }
    }

    fn add_to_heading(&mut self, event: &Event<'_>) {
        let follows_text =
            std::mem::replace(&mut self.follows_text, matches!(event, Event::Text(_)));
        match event {
            // Only Doxia's flavour has macros.
            Event::Text(text) if self.macros.is_some() => {
                let (escaped, rest) =
                    text.split_at(usize::from(follows_text && text.starts_with(['"', '\''])));
                self.heading_text.push_literal(escaped);
                self.heading_text.push_prose(&with_dashes(rest));
            }
            Event::Text(text) | Event::Code(text) | Event::InlineMath(text) => {
                self.heading_text.push_literal(text)
            }
            Event::SoftBreak | Event::HardBreak => self.heading_text.push_literal(" "),
            _ => {}
        }
    }

    fn end_heading(&mut self) {
        if let Some(OpenHeading { node, level }) = self.heading.take() {
            let words = std::mem::take(&mut self.heading_text).finish();
            let id = self.heading_id.take().unwrap_or_else(|| self.ids.next(&words));
            self.out.amend(node, Kind::Heading(Heading::new(level).with_id(&id)));
        }
        self.out.close();
    }

    fn gather(&mut self, event: &Event<'_>) {
        let text = self.gathered.strip_suffix('\n').unwrap_or(&self.gathered);
        match event {
            Event::Text(text) | Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) => {
                self.gathered.push_str(text);
                return;
            }
            Event::SoftBreak | Event::HardBreak => {
                self.gathered.push(' ');
                return;
            }
            Event::InlineMath(tex) | Event::DisplayMath(tex) => {
                self.gathered.extend(["$", tex, "$"]);
                return;
            }
            Event::Start(Tag::Image { .. }) => return self.picture.depth += 1,
            Event::End(TagEnd::Image) if self.picture.depth > 1 => return self.picture.depth -= 1,
            Event::End(TagEnd::Image) => {
                let mut image = Image::new(ImageSource::Linked(&self.picture.source));
                image.alt = text;
                image.title = &self.picture.title;
                self.out.add(Kind::Image(image));
            }
            Event::End(TagEnd::CodeBlock) if self.is_in_formula => {
                self.is_in_formula = false;
                let tex = std::mem::take(&mut self.gathered);
                self.fenced_formula(&tex);
            }
            Event::End(TagEnd::CodeBlock) => {
                self.out.text(text);
                self.out.close();
            }
            Event::End(TagEnd::HtmlBlock) => {
                self.out.end_line();
                match (&mut self.macros, macro_call(text)) {
                    (Some(macros), Some(call)) if self.failure.is_none() => {
                        self.failure =
                            macros.run(call, self.cx.place(self.offset), self.out, self.cx).err();
                    }
                    _ => _ = self.out.add(Kind::Raw(Raw::new("html", text))),
                }
            }
            _ => return,
        }
        self.gathered.clear();
        self.is_gathering = false;
    }
}

fn align(alignment: Alignment) -> Option<Align> {
    match alignment {
        Alignment::None => None,
        Alignment::Left => Some(Align::Left),
        Alignment::Center => Some(Align::Center),
        Alignment::Right => Some(Align::Right),
    }
}
