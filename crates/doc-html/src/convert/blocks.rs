//! What the start and the end of a block add to the document.

use doc_layout::numbering;
use doc_model::{CodeBlock, Heading, Item, Kind, List, Mark, NodeId, Numbering, Running};

use super::flow::Line;
use super::tables::{OpenCell, OpenTable};
use super::{Attributes, Converter, Dropped, Element, Ending, Host, Start, or_nothing};
use crate::css::{Declared, ListStyle};

/// An open node that holds blocks, items, rows or cells.
pub enum Container {
    List {
        /// An item stays open until the next, so that a list written after it nests in it.
        item: Option<NodeId>,
        blocks_before_item: usize,
        /// Its items draw their own bullets or numbers.
        is_drawn: bool,
    },
    Definitions,
    Figure,
    Quote,
    Table(OpenTable),
    Row {
        node: NodeId,
        /// It is the first row, and all its cells so far are header cells.
        may_head: bool,
    },
    Cell(OpenCell),
    Other,
}

impl<H: Host> Converter<H> {
    pub(super) fn start_block_element(
        &mut self,
        start: &Start<'_, impl Attributes>,
        declared: Option<&Declared>,
    ) -> Ending {
        let attributes = start.attributes;
        let id = attributes.get("id").filter(|_| start.heading_id.is_empty()).unwrap_or("");
        // These ids go inside the node. The others go before it, or into its first line.
        if !matches!(start.element, Element::Heading(_) | Element::Item | Element::Cell { .. }) {
            self.anchor(id);
        }
        let ending = match start.element {
            _ if self.is_held() => Ending::Line,
            Element::Heading(level) => {
                self.start_block();
                self.open_held(Kind::Heading(Heading::new(level).with_id(start.heading_id)))
            }
            Element::Paragraph => {
                self.around.in_paragraph = true;
                Ending::Line
            }
            Element::Rule => self.leaf(Kind::Rule),
            Element::Preformatted { boxed } => self.code_block(boxed, attributes),
            Element::Term | Element::Caption => self.label(start.element),
            Element::Item => self.item(attributes),
            Element::List { numbered } => self.list(numbered, attributes, &or_nothing(declared)),
            Element::Definitions => self.open(Kind::Definitions, Container::Definitions),
            Element::Definition if !self.around.takes_blocks => {
                self.open(Kind::Definition, Container::Other)
            }
            // Away from its list, `dd` serves to indent.
            Element::Quote | Element::Definition => self.open(Kind::Quote, Container::Quote),
            Element::Figure => self.open(Kind::Figure, Container::Figure),
            Element::Table => self.table(attributes, &or_nothing(declared)),
            Element::Column => self.column(attributes, &or_nothing(declared)),
            Element::Rows { header } => {
                self.around.is_in_table_head = header;
                Ending::Line
            }
            Element::Row => self.row(),
            Element::Cell { header } => self.cell(header, attributes, declared),
            _ => self.division(start, declared),
        };
        if matches!(start.element, Element::Heading(_) | Element::Item | Element::Cell { .. }) {
            self.anchor(id);
        }
        ending
    }

    fn division(
        &mut self,
        start: &Start<'_, impl Attributes>,
        declared: Option<&Declared>,
    ) -> Ending {
        if declared.is_some_and(|declared| declared.page_break_before == Some(true)) {
            self.leaf(Kind::PageBreak);
        }
        let is_running = || start.attributes.has_class("running");
        match start.name {
            _ if !self.around.takes_blocks => {}
            "details" => self.lose(Dropped::Detail),
            "header" if is_running() => {
                return self.open(Kind::Running(Running::HEADER), Container::Other);
            }
            "footer" if is_running() => {
                return self.open(Kind::Running(Running::FOOTER), Container::Other);
            }
            "footer" if matches!(self.containers.last(), Some(Container::Quote)) => {
                return self.open_held(Kind::Citation);
            }
            _ if start.attributes.get("data-generated").is_some() => {
                return self.open(Kind::Generated, Container::Other);
            }
            _ => {}
        }
        Ending::Line
    }

    /// Adds a block that holds nothing.
    pub fn add_block(&mut self, kind: Kind<'_>) {
        self.start_block();
        self.host.out().add(kind);
        self.blocks += 1;
    }

    /// Says that the host adds a block by itself.
    pub fn count_block(&mut self) {
        self.blocks += 1;
    }

    pub(super) fn leaf(&mut self, kind: Kind<'_>) -> Ending {
        self.add_block(kind);
        Ending::Nothing
    }

    fn open(&mut self, kind: Kind<'_>, container: Container) -> Ending {
        self.open_container(kind);
        self.containers.push(container);
        Ending::Container
    }

    /// Opens the node for a container, which the caller then pushes.
    pub(super) fn open_container(&mut self, kind: Kind<'_>) -> NodeId {
        self.start_block();
        self.blocks += 1;
        self.around.in_paragraph = kind == Kind::Quote;
        self.around.takes_blocks =
            !matches!(kind, Kind::List(_) | Kind::Table(_) | Kind::Row(_) | Kind::Definitions);
        self.host.out().open(kind)
    }

    pub(super) fn end_container(&mut self) {
        self.start_block();
        match self.containers.pop() {
            Some(Container::List { item: Some(_), .. }) => self.host.out().close(),
            Some(Container::Table(table)) => self.end_table(&table),
            Some(Container::Row { node, may_head: true }) => {
                self.host.out().amend(node, Kind::Row(doc_model::Row::new(true)));
            }
            Some(Container::Cell(cell)) => self.end_cell(cell),
            _ => {}
        }
        self.host.out().close();
    }

    fn open_held(&mut self, kind: Kind<'_>) -> Ending {
        self.open_block(kind);
        self.hold(Line::Held);
        Ending::HeldLine
    }

    /// A term or a caption. Away from its list or table, or as a second caption, it is a paragraph.
    fn label(&mut self, element: Element) -> Ending {
        match (element, self.containers.last_mut()) {
            (Element::Term, Some(Container::Definitions)) => self.open_held(Kind::Term),
            (Element::Caption, Some(Container::Figure)) => self.open_held(Kind::Caption),
            (Element::Caption, Some(Container::Table(table))) if !table.has_caption => {
                table.has_caption = true;
                self.open_held(Kind::Caption)
            }
            (_, Some(Container::Table(_))) => self.open_held(Kind::Paragraph),
            _ => {
                self.around.in_paragraph = true;
                Ending::Line
            }
        }
    }

    fn code_block(&mut self, boxed: bool, attributes: &impl Attributes) -> Ending {
        self.is_code_boxed = boxed || attributes.has_class("boxed");
        let mut block = CodeBlock::new(language(attributes).unwrap_or(""));
        block.boxed = self.is_code_boxed;
        self.start_block();
        self.open_block(Kind::CodeBlock(block));
        self.hold(Line::Code);
        Ending::HeldLine
    }

    /// Whether an element is the `code` of `<pre><code>`, which is no mark but may name the language.
    #[inline]
    pub(super) fn is_code_in_block(&mut self, start: &Start<'_, impl Attributes>) -> bool {
        if start.element != Element::Mark(Mark::Code) || !self.is_in_code() {
            return false;
        }
        if let Some((line, language)) = self.last_line.zip(language(start.attributes)) {
            let mut block = CodeBlock::new(language);
            block.boxed = self.is_code_boxed;
            self.host.out().amend(line.node, Kind::CodeBlock(block));
        }
        true
    }

    fn list(
        &mut self,
        numbered: bool,
        attributes: &impl Attributes,
        declared: &Declared,
    ) -> Ending {
        if numbered && attributes.get("reversed").is_some() {
            self.lose(Dropped::Detail);
        }
        let typed = || attributes.text("type").chars().next().and_then(numbering::from_symbol);
        let numbering = match declared.list_style {
            Some(ListStyle::Numbered(numbering)) => Some(numbering),
            _ => numbered.then(|| typed().unwrap_or(Numbering::Decimal)),
        };
        let list = numbering.map_or(List::bullets(), |numbering| {
            List::numbered(numbering, attributes.number("start").unwrap_or(1))
        });
        let is_drawn = self.is_reset && declared.list_style == Some(ListStyle::None);
        let node = self.open_container(Kind::List(list));
        if is_drawn {
            self.host.out().set_recovered(node);
        }
        self.containers.push(Container::List { item: None, blocks_before_item: 0, is_drawn });
        Ending::Container
    }

    fn item(&mut self, attributes: &impl Attributes) -> Ending {
        if attributes.get("value").is_some() {
            self.lose(Dropped::Detail);
        }
        let ending = match self.containers.last() {
            Some(Container::List { .. }) => Ending::Line,
            _ => self.list(false, &super::NoAttributes, &Declared::default()),
        };
        if let Some(Container::List { item, blocks_before_item, .. }) = self.containers.last_mut() {
            if item.is_some() {
                self.host.out().close();
            }
            *item = Some(self.host.out().open(Kind::Item(Item::default())));
            *blocks_before_item = self.blocks;
        }
        self.around.in_paragraph = false;
        self.around.takes_blocks = true;
        ending
    }
}

fn language(attributes: &impl Attributes) -> Option<&str> {
    let mut classes = attributes.text("class").split_ascii_whitespace();
    classes.find_map(|class| class.strip_prefix("language-").or(class.strip_prefix("lang-")))
}
