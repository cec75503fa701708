//! Writes paragraphs, tables of contents and sections.
//!
//! A section's properties come at its end, in its last paragraph or at the end of the body.

use doc_layout::contents;
use doc_layout::direction::{Directions, from_start};
use doc_model::{
    Align, Contents, Context, Document, Kind, Length, LookId, Node, PageSetup, Pages, Result, Tag,
    losses,
};
use doc_office::{Bookmarks, Inherited, Lists, Section, Sheet};
use rustc_hash::FxHashMap;

use crate::definitions;
use crate::inlines::RunKey;
use crate::looks::{self, Shape};
use crate::package::{Package, Part};
use crate::picture::Media;
use crate::reference::Reference;
use crate::xml::{Xml, size};

/// Where text is going: the page, a cell, a note or a header.
#[derive(Clone, Copy, Default)]
pub struct Story {
    pub room: Length,
    pub last: Option<Tag>,
    /// The space that a table asked for after it.
    pub space_due: Length,
    /// Its first paragraph must start with the note's number.
    pub needs_note_mark: bool,
    /// The open paragraph is justified.
    pub is_justified: bool,
    /// It is a cell of a right-to-left table, whose direction LibreOffice gives to its paragraphs.
    pub is_in_reversed_table: bool,
}

pub struct Body<'a, 'c> {
    pub document: &'a Document,
    pub cx: &'c mut Context,
    pub package: Package,
    /// The part being written.
    pub part: Part,
    /// The footnotes so far, and how many.
    pub notes: (Option<Part>, usize),
    pub comments: Option<Part>,
    pub media: Media<'a>,
    pub sheet: Sheet,
    pub style_ids: Vec<String>,
    pub lists: Lists,
    pub bookmarks: Bookmarks,
    pub reference: Option<Reference>,
    /// The ids below this are those of the reference document's lists.
    pub first_list_id: usize,
    pub page: PageSetup,
    pub tab_interval: Length,
    pub story: Story,
    /// The properties of usual paragraphs, by look, style and inherited look.
    shapes: FxHashMap<(LookId, usize, Inherited), Vec<u8>>,
    pub runs: FxHashMap<RunKey, Vec<u8>>,
    pub directions: Directions,
    pub has_formulas: bool,
    running_count: usize,
    /// Bookmarks, comments and pictures each need a number of their own.
    pub last_id: usize,
}

impl<'a, 'c> Body<'a, 'c> {
    pub fn new(document: &'a Document, reference: Option<Reference>, cx: &'c mut Context) -> Self {
        let sheet = Sheet::of(document);
        let page = reference
            .as_ref()
            .and_then(|house| house.page)
            .or(document.page().copied())
            .unwrap_or_default();
        Self {
            document,
            cx,
            package: Package::default(),
            part: Part::new("w:document"),
            notes: (None, 0),
            comments: None,
            media: Media::default(),
            style_ids: definitions::style_ids(&sheet),
            sheet,
            lists: Lists::of(document),
            bookmarks: Bookmarks::of(document),
            first_list_id: reference.as_ref().map_or(0, Reference::first_list_id),
            reference,
            page,
            tab_interval: doc_office::default_tab_interval(document),
            story: Story { room: doc_layout::metrics::column_width(&page), ..Story::default() },
            shapes: FxHashMap::default(),
            runs: FxHashMap::default(),
            directions: Directions::of(document),
            has_formulas: document.nodes_of(&[Tag::Formula]).next().is_some(),
            running_count: 0,
            last_id: 0,
        }
    }

    pub fn block(&mut self, node: Node<'a>, outer: Inherited) -> Result<()> {
        match node.kind() {
            Kind::Paragraph | Kind::Plain | Kind::Heading(_) => self.paragraph(node, outer)?,
            Kind::Table(_) => self.table(node, outer)?,
            Kind::Contents(contents) => self.contents(contents),
            Kind::Running(_) => {}
            Kind::Comment(_) => self.cx.lose(&losses::BLOCK_COMMENT, node.place()),
            _ if node.holds_inlines() => self.paragraph(node, outer)?,
            _ => {
                self.bookmark(node);
                let inherited = self.sheet.inside(node, outer);
                node.children().try_for_each(|block| self.block(block, inherited))?;
            }
        }
        self.check_size(node)
    }

    /// Spans and tables of contents can make far more markup than there was text.
    pub fn check_size(&self, node: Node<'_>) -> Result<()> {
        self.cx.limits().check_output(self.part.xml.len()).map_err(|error| error.at(node.place()))
    }

    /// Writes the blocks of a cell, note or header, which must end in a paragraph.
    pub fn story(&mut self, node: Option<Node<'a>>, story: Story, outer: Inherited) -> Result<()> {
        let around = std::mem::replace(&mut self.story, story);
        if let Some(node) = node {
            let inherited = self.sheet.inside(node, outer);
            node.children().try_for_each(|block| self.block(block, inherited))?;
        }
        self.end_in_paragraph();
        self.story = around;
        Ok(())
    }

    pub fn end_in_paragraph(&mut self) {
        match self.story.last {
            Some(Tag::Table) => self.spacer(Length::ZERO, false, &[]),
            Some(_) => {}
            None => self.part.xml.empty("w:p", &[]),
        }
    }

    /// A paragraph of almost no height, with the space that tables ask for, or to end a section.
    pub fn spacer(&mut self, space: Length, starts_page: bool, section: &[u8]) {
        let before = size(std::mem::take(&mut self.story.space_due) + space);
        self.part.xml.nest(&["w:p", "w:pPr"], |xml| {
            xml.switch("w:pageBreakBefore", starts_page.then_some(true));
            let spacing = [
                ("w:before", &*before),
                ("w:after", "0"),
                ("w:line", "20"),
                ("w:lineRule", "exact"),
            ];
            xml.empty("w:spacing", &spacing);
            xml.append(section);
        });
        self.story.last = Some(Tag::Paragraph);
    }

    fn paragraph(&mut self, node: Node<'a>, outer: Inherited) -> Result<()> {
        let (style, inherited) = (self.sheet.paragraph_style(node), self.sheet.inside(node, outer));
        self.part.xml.open("w:p");
        self.push_shape(node, style, inherited);
        if std::mem::take(&mut self.story.needs_note_mark) {
            self.note_mark("w:footnoteRef", &[]);
            self.part.xml.nest(&["w:r"], |xml| xml.text("w:t", " "));
        }
        self.bookmark(node);
        let mut inlines = node.children();
        if self.lists.item(node).is_some() {
            inlines.next();
        }
        self.inlines(inlines, style, inherited)?;
        self.part.xml.close("w:p");
        self.story.last = Some(Tag::Paragraph);
        Ok(())
    }

    fn push_shape(&mut self, node: Node<'a>, style: usize, inherited: Inherited) {
        let (own, whole) = (&self.sheet.styles()[style], from_start(self.sheet.block(node)));
        self.story.is_justified = whole.align == Some(Align::Justify);
        let stops = doc_office::tab_stops(node, &whole, self.story.room, self.tab_interval);
        let mut item = self.lists.item(node).map(|(_, item)| item);
        if let Some(item) = &mut item {
            item.list += self.first_list_id;
        }
        let due = std::mem::take(&mut self.story.space_due);
        let room = doc_layout::metrics::column_width(&self.page);
        let states_direction = self.story.is_in_reversed_table;
        let properties = || {
            let mut block = whole.less(&from_start(own.block));
            if item.is_some() {
                // These win over the list's.
                (block.left, block.first_line) = (whole.left, whole.first_line);
            }
            if states_direction {
                block.right_to_left = whole.right_to_left;
            }
            if due > Length::ZERO {
                block.before = Some(due + whole.before.unwrap_or_default());
            }
            let (mut inside, mut properties) = (Xml::default(), Xml::default());
            if style != 0 {
                inside.value("w:pStyle", &self.style_ids[style]);
            }
            Shape { block, frame: node.styled_look().frame, item, stops: &stops, room }
                .push(&mut inside);
            looks::push_text(
                &mut inside,
                self.document,
                None,
                &self.sheet.text(inherited).less(&own.text),
            );
            properties.wrap("w:pPr", inside);
            properties.into_bytes()
        };
        if stops.is_empty() && item.is_none() && due == Length::ZERO && !states_direction {
            self.part.xml.append(
                self.shapes.entry((node.look_id(), style, inherited)).or_insert_with(properties),
            );
        } else {
            self.part.xml.append(&properties());
        }
    }

    pub fn bookmark(&mut self, node: Node<'_>) {
        let is_named = matches!(node.tag(), Tag::Anchor | Tag::Heading);
        if let Some(name) = is_named.then(|| self.bookmarks.set_by(node)).flatten() {
            self.last_id += 1;
            let id = self.last_id.to_string();
            self.part.xml.empty("w:bookmarkStart", &[("w:id", &id), ("w:name", name)]);
            self.part.xml.empty("w:bookmarkEnd", &[("w:id", &id)]);
        }
    }

    /// A field that Word can refresh, with the headings as its stored result.
    fn contents(&mut self, contents: Contents) {
        let entries = contents::entries(self.document, contents);
        if entries.is_empty() {
            return;
        }
        self.part.xml.open("w:sdt");
        let gallery = |xml: &mut Xml| xml.value("w:docPartGallery", "Table of Contents");
        self.part.xml.nest(&["w:sdtPr", "w:docPartObj"], gallery);
        self.part.xml.open("w:sdtContent");
        for (index, entry) in entries.iter().enumerate() {
            let (mut shape, is_last) = (Shape::default(), index + 1 == entries.len());
            shape.block.left = Some(doc_office::contents_indent(entry.depth));
            shape.block.after = Some(Length::points(if is_last { 8 } else { 2 }));
            self.part.xml.open("w:p");
            self.part.xml.nest(&["w:pPr"], |xml| shape.push(xml));
            if index == 0 {
                self.start_field(&doc_office::contents_instruction(contents));
                self.field_mark("separate");
            }
            let xml = &mut self.part.xml;
            let bookmark = entry.anchor.map(|anchor| self.bookmarks.target(anchor));
            bookmark.iter().for_each(|name| xml.open_with("w:hyperlink", &[("w:anchor", name)]));
            xml.nest(&["w:r"], |xml| xml.text("w:t", &entry.heading.plain_text()));
            bookmark.iter().for_each(|_| xml.close("w:hyperlink"));
            if is_last {
                self.field_mark("end");
            }
            self.part.xml.close("w:p");
        }
        ["w:sdtContent", "w:sdt"].into_iter().for_each(|name| self.part.xml.close(name));
        self.story.last = Some(Tag::Paragraph);
    }

    /// The `w:sectPr` of a section. Its headers and footers become parts.
    pub fn section(&mut self, section: &Section<'a>) -> Result<Vec<u8>> {
        let mut xml = Xml::default();
        xml.open("w:sectPr");
        for (is_footer, pages, node) in section.runnings() {
            let (kind, root) = if is_footer { ("footer", "w:ftr") } else { ("header", "w:hdr") };
            let side = match pages {
                Pages::First => "first",
                Pages::Even => "even",
                _ => "default",
            };
            self.running_count += 1;
            let name = format!("{kind}{}.xml", self.running_count);
            let main = std::mem::replace(&mut self.part, Part::new(root));
            let story = Story { room: self.page.text_width(), ..Story::default() };
            self.story(Some(node), story, Inherited::BASE)?;
            self.package.add_part(&name, kind, std::mem::replace(&mut self.part, main));
            let id = self.part.refer(kind, &name);
            xml.empty(&format!("w:{kind}Reference"), &[("w:type", side), ("r:id", &id)]);
        }
        // The document's own headers, or footers, are its words and so win over the house's.
        let house =
            self.reference.iter().flat_map(|house| &house.runnings).filter(|_| section.start == 0);
        for running in house.filter(|running| {
            section.runnings().all(|(is_footer, ..)| is_footer != running.is_footer)
        }) {
            let kind = if running.is_footer { "footer" } else { "header" };
            let id = self.part.refer(kind, &running.name);
            xml.empty(&format!("w:{kind}Reference"), &[("w:type", &running.pages), ("r:id", &id)]);
        }
        if section.start > 0 {
            xml.value("w:type", "continuous");
        }
        if let Some(house) = &self.reference {
            push_house_page(&mut xml, house, &self.page, section);
            return Ok(xml.finish("w:sectPr"));
        }
        push_page(&mut xml, &self.page, section.start == 0);
        xml.switch("w:titlePg", section.has_title_page.then_some(true));
        Ok(xml.finish("w:sectPr"))
    }
}

/// The page of a reference document, or `page` if that states none.
fn push_house_page(xml: &mut Xml, house: &Reference, page: &PageSetup, section: &Section<'_>) {
    let setting = |wanted: &str| house.page_settings.iter().find(|(name, _)| name == wanted);
    if house.page.is_none() {
        push_page(xml, page, section.start == 0);
    }
    // The schema has the title page and the grid last.
    let is_last = |name: &str| matches!(name, "w:titlePg" | "w:docGrid");
    // A later section must not start counting pages again.
    let restarts = |name: &str| name == "w:pgNumType" && section.start > 0;
    for (name, element) in house.page_settings.iter().filter(|_| house.page.is_some()) {
        if !is_last(name) && !restarts(name) {
            xml.append(element.as_bytes());
        }
    }
    match setting("w:titlePg").filter(|_| section.start == 0 && section.runnings().next().is_none())
    {
        Some((_, element)) => xml.append(element.as_bytes()),
        None => xml.switch("w:titlePg", section.has_title_page.then_some(true)),
    }
    if let Some((_, element)) = setting("w:docGrid") {
        xml.append(element.as_bytes());
    }
}

fn push_page(xml: &mut Xml, page: &PageSetup, is_first: bool) {
    let orientation = if page.width > page.height { "landscape" } else { "portrait" };
    xml.empty(
        "w:pgSz",
        &[("w:w", &size(page.width)), ("w:h", &size(page.height)), ("w:orient", orientation)],
    );
    let [top, left, bottom, right] = looks::sides(page.margins).map(|(_, margin)| size(margin));
    let [header, footer] =
        [page.margins.top, page.margins.bottom].map(|margin| size(margin.scaled(0.5)));
    let margins = [
        ("w:top", &*top),
        ("w:right", &right),
        ("w:bottom", &bottom),
        ("w:left", &left),
        ("w:header", &header),
        ("w:footer", &footer),
        ("w:gutter", "0"),
    ];
    xml.empty("w:pgMar", &margins);
    if let Some(numbers) = page.line_numbers {
        // Word adds 1 to the start that it is given.
        let [every, start] =
            [numbers.every, numbers.first.saturating_sub(1)].map(|n| n.min(32_767).to_string());
        let restart = if numbers.restarts { "newPage" } else { "continuous" };
        xml.empty(
            "w:lnNumType",
            &[("w:countBy", &every), ("w:start", &start), ("w:restart", restart)],
        );
    }
    let start = page.first_number.min(32_767).to_string();
    let numbers = [("w:fmt", looks::number_format(Some(page.numbering))), ("w:start", &start)];
    xml.empty(
        "w:pgNumType",
        if is_first && page.first_number != 1 { &numbers } else { &numbers[..1] },
    );
    if page.columns > 1 {
        xml.empty(
            "w:cols",
            &[("w:num", &page.columns.to_string()), ("w:space", &size(page.column_gap))],
        );
    }
}
