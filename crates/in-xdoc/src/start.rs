//! What the start of each element adds to the document.

use std::borrow::Cow;

use doc_layout::numbering;
use doc_model::{
    Align, Cell, CodeBlock, Grade, Heading, Image, ImageSource, Item, Kind, Length, List, LossKind,
    Mark, Numbering, Result, Row, Table,
};
use quick_xml::events::BytesStart;

use crate::elements::Element;
use crate::flow::{Aside, Span, collapsed};
use crate::read::{Ending, Frame, Parser, id_of};

const STYLING: LossKind =
    LossKind::new("xdoc.styling", Grade::Look, "fonts and style attributes were dropped");
const DETAIL: LossKind = LossKind::new(
    "xdoc.detail",
    Grade::Structure,
    "tooltips, folding, the marks around `q` and irregular list numbers were dropped",
);
const CONTROL: LossKind = LossKind::new(
    "xdoc.control",
    Grade::Content,
    "image maps, form fields and other elements that need a browser were dropped",
);

const LIST_STYLES: [(&str, Numbering); 4] = [
    ("lower-alpha", Numbering::LowerAlpha),
    ("upper-alpha", Numbering::UpperAlpha),
    ("lower-roman", Numbering::LowerRoman),
    ("upper-roman", Numbering::UpperRoman),
];
const ALIGNMENTS: [(&str, Align); 4] = [
    ("left", Align::Left),
    ("center", Align::Center),
    ("right", Align::Right),
    ("justify", Align::Justify),
];

/// The attributes of one tag, with their entities resolved.
struct Attributes<'t>(Vec<(&'t str, Cow<'t, str>)>);

impl Attributes<'_> {
    fn get(&self, key: &str) -> Option<&str> {
        self.0
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(key))
            .map(|(_, value)| value.trim_ascii())
    }

    fn text(&self, key: &str) -> &str {
        self.get(key).unwrap_or("")
    }

    fn number(&self, key: &str) -> Option<u32> {
        self.get(key)?.trim_end_matches("px").parse().ok()
    }

    fn language(&self) -> Option<&str> {
        let mut classes = self.text("class").split_ascii_whitespace();
        classes.find_map(|class| class.strip_prefix("language-").or(class.strip_prefix("lang-")))
    }

    /// The value of a property in the `style` attribute.
    fn style(&self, property: &str) -> Option<&str> {
        let declarations = self.get("style")?.split(';').filter_map(|text| text.split_once(':'));
        declarations
            .map(|(key, value)| (key.trim(), value.trim()))
            .find(|(key, _)| *key == property)
            .map(|(_, value)| value)
    }
}

impl Parser<'_> {
    pub fn start(&mut self, element: Element, tag: &BytesStart<'_>) -> Result<Ending> {
        let attributes = self.attributes(tag)?;
        if element == Element::Styling || attributes.get("style").is_some() {
            self.cx.lose(&STYLING, self.place());
        }
        if has_unkept_detail(element, tag, &attributes) {
            self.cx.lose(&DETAIL, self.place());
        }
        let ending = match element {
            Element::Mark(mark) if self.is_code_in_block(mark) => {
                self.name_language(&attributes);
                Ending::Nothing
            }
            Element::Mark(mark) => {
                self.flow.start_span(Span::Mark(mark));
                Ending::Spans(1)
            }
            Element::Link => return Ok(self.link(&attributes)),
            Element::Transparent | Element::Styling | Element::Unknown | Element::TableHead => {
                Ending::Nothing
            }
            Element::Break => {
                self.flow.line_break();
                Ending::Nothing
            }
            Element::Image => self.image(&attributes),
            Element::Control | Element::Embedded => {
                self.cx.lose(&CONTROL, self.place());
                Ending::Nothing
            }
            Element::Head | Element::Fact(_) | Element::Meta | Element::Parameter => {
                self.fact(element, &attributes)
            }
            _ if self.flow.is_held() => {
                self.flow.end_line();
                Ending::Line
            }
            Element::Section(_) | Element::Faqs => return self.section(element, &attributes),
            _ => return Ok(self.block(element, &attributes)),
        };
        self.anchor(attributes.text("id"));
        Ok(ending)
    }

    fn attributes<'t>(&mut self, tag: &'t BytesStart<'_>) -> Result<Attributes<'t>> {
        let mut found = Vec::new();
        if !tag.attributes_raw().is_empty() {
            for attribute in tag.html_attributes().with_checks(false).flatten() {
                let mut value = attribute.value;
                if value.contains('&') {
                    let mut resolved = String::new();
                    self.entities.push_value(&mut resolved, &value, 0)?;
                    value = resolved.into();
                }
                found.push((attribute.key.into_inner(), value));
            }
        }
        Ok(Attributes(found))
    }

    /// The id of an anchor called `name`, unless that is empty or taken.
    fn claim(&mut self, name: &str) -> Option<String> {
        if name.is_empty() {
            return None;
        }
        let id = id_of(&self.masked.restore(name));
        self.anchors += 1;
        (!self.ids.contains(&id)).then(|| self.ids.claim(id))
    }

    fn anchor(&mut self, name: &str) {
        if let Some(id) = self.claim(name) {
            self.flow.aside(Aside::Anchor(id));
        }
    }

    fn link(&mut self, attributes: &Attributes<'_>) -> Ending {
        let mut spans = 0;
        for key in ["name", "id"] {
            if let Some(id) = self.claim(attributes.text(key)) {
                self.flow.start_span(Span::Anchor(Some(id)));
                spans += 1;
            }
        }
        if let Some(href) = attributes.get("href") {
            self.flow.start_span(Span::Link {
                href: self.masked.restore(&collapsed(href)).into_owned(),
                title: self.masked.restore(&collapsed(attributes.text("title"))).into_owned(),
                templated: self.masked.is_in(href),
            });
            spans += 1;
        }
        Ending::Spans(spans)
    }

    fn image(&mut self, attributes: &Attributes<'_>) -> Ending {
        const EMUS_IN_A_PIXEL: u32 = 9525;
        let [source, alt, title] = ["src", "alt", "title"]
            .map(|key| self.masked.restore(&collapsed(attributes.text(key))).into_owned());
        let length = |key| {
            let emus = i32::try_from(attributes.number(key)?.checked_mul(EMUS_IN_A_PIXEL)?).ok()?;
            Some(Length::new(emus, Length::EMU))
        };
        let mut image = Image::new(ImageSource::Linked(&source));
        (image.alt, image.title) = (&alt, &title);
        (image.width, image.height) = (length("width"), length("height"));
        self.flow.add(Kind::Image(image));
        Ending::Nothing
    }

    fn fact(&mut self, element: Element, attributes: &Attributes<'_>) -> Ending {
        let parent = self.stack.last().map(|frame| frame.element);
        match element {
            Element::Fact("title") if parent == Some(Element::Part) && !self.flow.is_held() => {
                return self.part_title();
            }
            Element::Fact(key) if self.fact.is_none() => {
                self.set_fact("email", attributes.text("email"));
                self.fact = Some(String::new());
                return Ending::Fact(key);
            }
            Element::Meta if !attributes.text("name").is_empty() => {
                self.set_fact(attributes.text("name"), attributes.text("content"));
            }
            Element::Parameter if parent == Some(Element::Macro) => {
                let [name, value] = ["name", "value"].map(|key| attributes.text(key).to_owned());
                self.call.parameters.push((name, value));
            }
            _ => {}
        }
        Ending::Nothing
    }

    fn heading(&mut self, level: u8) -> Ending {
        self.flow.start_block();
        let node = self.flow.out.open(Kind::Heading(Heading::new(level)));
        self.flow.hold(false);
        Ending::Heading { node, level, anchors: self.anchors }
    }

    fn section(&mut self, element: Element, attributes: &Attributes<'_>) -> Result<Ending> {
        let (level, title, id) = match element {
            Element::Section(level) => (level, attributes.text("name"), attributes.text("id")),
            _ => (1, attributes.get("title").unwrap_or("FAQ"), "top"),
        };
        if element == Element::Faqs {
            self.set_fact("title", title);
        }
        self.flow.end_line();
        if id_of(id) != id_of(title) {
            self.anchor(id);
        }
        if !title.is_empty() {
            let heading = self.heading(level);
            self.text(title);
            self.end(heading, 0)?;
        }
        self.flow.in_paragraph = true;
        Ok(Ending::Line)
    }

    /// The title of a part of a FAQ. Questions before it have a list of their own.
    fn part_title(&mut self) -> Ending {
        if let Some(part) = self.stack.last_mut().filter(|part| part.ending == Ending::Node) {
            part.ending = Ending::Line;
            self.flow.out.close();
        }
        self.flow.takes_blocks = true;
        self.heading(1)
    }

    fn block(&mut self, element: Element, attributes: &Attributes<'_>) -> Ending {
        self.flow.end_line();
        if element == Element::Faq {
            self.start_questions();
        }
        self.anchor(attributes.text("id"));
        let kind = match element {
            Element::Heading(level) => return self.heading(level),
            Element::Paragraph => {
                self.flow.in_paragraph = true;
                return Ending::Line;
            }
            Element::Rule | Element::Macro => return self.leaf(element, attributes),
            Element::Preformatted { boxed } => return self.code(boxed, attributes),
            Element::Term | Element::Caption => return self.label(element),
            Element::Item => return self.item(),
            Element::Row => return self.row(),
            Element::Cell { header } => Kind::Cell(self.cell(header, attributes)),
            Element::Definition if self.flow.takes_blocks => Kind::Quote,
            Element::Definition => Kind::Definition,
            Element::Definitions => Kind::Definitions,
            Element::List { numbered } => Kind::List(list(numbered, attributes)),
            Element::Table => {
                let mut table = Table::default();
                table.borderless = attributes.get("border") == Some("0");
                Kind::Table(table)
            }
            Element::Quote => Kind::Quote,
            Element::Figure => Kind::Figure,
            _ => return Ending::Line,
        };
        self.flow.start_block();
        self.flow.out.open(kind);
        self.flow.in_paragraph = kind == Kind::Quote;
        self.flow.takes_blocks =
            !matches!(kind, Kind::List(_) | Kind::Table(_) | Kind::Definitions);
        if matches!(kind, Kind::List(_)) { Ending::List { has_item: false } } else { Ending::Node }
    }

    /// Opens the list of a part's questions, unless an earlier question has.
    fn start_questions(&mut self) {
        if let Some(part) = self.stack.last_mut().filter(|part| part.ending == Ending::Line) {
            part.ending = Ending::Node;
            self.flow.takes_blocks = true;
            self.flow.start_block();
            self.flow.out.open(Kind::Definitions);
        }
        self.flow.takes_blocks = false;
    }

    fn leaf(&mut self, element: Element, attributes: &Attributes<'_>) -> Ending {
        self.flow.start_block();
        if element == Element::Rule {
            self.flow.out.add(Kind::Rule);
            return Ending::Nothing;
        }
        attributes.text("name").clone_into(&mut self.call.name);
        Ending::Macro
    }

    fn code(&mut self, boxed: bool, attributes: &Attributes<'_>) -> Ending {
        let mut block = CodeBlock::new(attributes.language().unwrap_or(""));
        block.boxed = boxed;
        self.flow.start_block();
        self.code_block = Some((self.flow.out.open(Kind::CodeBlock(block)), boxed));
        self.flow.hold(true);
        Ending::HeldLine
    }

    /// Whether an element is the `code` of `<pre><code>`, which adds no font.
    fn is_code_in_block(&self, mark: Mark) -> bool {
        let is_in_block = |frame: &Frame| matches!(frame.element, Element::Preformatted { .. });
        mark == Mark::Code
            && self.code_block.is_some()
            && self.stack.last().is_some_and(is_in_block)
    }

    fn name_language(&mut self, attributes: &Attributes<'_>) {
        if let (Some((node, boxed)), Some(language)) = (self.code_block, attributes.language()) {
            let mut block = CodeBlock::new(language);
            block.boxed = boxed;
            self.flow.out.amend(node, Kind::CodeBlock(block));
        }
    }

    /// A term or a caption. Away from its list or table, it is a paragraph.
    fn label(&mut self, element: Element) -> Ending {
        let parent = self.stack.last().map(|frame| frame.element);
        self.flow.out.open(match (element, parent) {
            (Element::Term, Some(Element::Definitions | Element::Faq)) => Kind::Term,
            (Element::Caption, Some(Element::Table | Element::Figure)) => Kind::Caption,
            _ => Kind::Paragraph,
        });
        self.flow.hold(false);
        Ending::HeldLine
    }

    /// An item stays open until the next, so that a list written after it nests in it.
    fn item(&mut self) -> Ending {
        let mut nodes = self.stack.iter_mut().rev().map(|frame| &mut frame.ending);
        let list = nodes.find(|ending| {
            matches!(ending, Ending::List { .. } | Ending::Node | Ending::Row { .. })
        });
        let ending = if let Some(Ending::List { has_item }) = list {
            if std::mem::replace(has_item, true) {
                self.flow.out.close();
            }
            Ending::Line
        } else {
            self.flow.start_block();
            self.flow.out.open(Kind::List(List::bullets()));
            Ending::List { has_item: true }
        };
        self.flow.out.open(Kind::Item(Item::default()));
        (self.flow.in_paragraph, self.flow.takes_blocks) = (false, true);
        ending
    }

    /// A row heads its table if it is in `thead`, or is the first and has only header cells.
    fn row(&mut self) -> Ending {
        let is_in_head = self.stack.last().is_some_and(|frame| frame.element == Element::TableHead);
        let table = self.stack.iter_mut().rfind(|frame| frame.element == Element::Table);
        let is_first = table.is_some_and(|table| !std::mem::replace(&mut table.has_rows, true));
        let node = self.flow.out.open(Kind::Row(Row::new(is_in_head)));
        Ending::Row { node, is_header: is_first }
    }

    fn cell(&mut self, header: bool, attributes: &Attributes<'_>) -> Cell {
        if let Some(Ending::Row { is_header, .. }) =
            self.stack.last_mut().map(|frame| &mut frame.ending)
        {
            *is_header &= header;
        }
        let span = |key| attributes.number(key).unwrap_or(1).max(1);
        let mut cell = Cell::spanning(span("colspan"), span("rowspan"));
        let align = attributes.style("text-align").or_else(|| attributes.get("align"));
        let known = ALIGNMENTS
            .iter()
            .find(|(name, _)| align.is_some_and(|align| name.eq_ignore_ascii_case(align)));
        (cell.header, cell.align) = (header, known.map(|&(_, align)| align));
        cell
    }
}

/// Whether a browser would show something of this element that the model has no place for.
fn has_unkept_detail(element: Element, tag: &BytesStart<'_>, attributes: &Attributes<'_>) -> bool {
    let is_called = |name: &str| tag.name().into_inner().eq_ignore_ascii_case(name);
    match element {
        Element::Transparent => is_called("q") || !attributes.text("title").is_empty(),
        Element::Division => is_called("details"),
        Element::List { numbered: true } => attributes.get("reversed").is_some(),
        Element::Item => attributes.get("value").is_some(),
        _ => false,
    }
}

fn list(numbered: bool, attributes: &Attributes<'_>) -> List {
    if !numbered {
        return List::bullets();
    }
    let style = attributes.style("list-style-type");
    let styled = LIST_STYLES.iter().find(|(name, _)| Some(*name) == style).map(|&(_, style)| style);
    let typed = || attributes.text("type").chars().next().and_then(numbering::from_symbol);
    List::numbered(
        styled.or_else(typed).unwrap_or(Numbering::Decimal),
        attributes.number("start").unwrap_or(1),
    )
}
