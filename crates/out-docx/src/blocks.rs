//! Writes paragraphs, tables of contents and sections.
//!
//! A section's properties come at its end, in its last paragraph or at the end of the body.

use doc_layout::direction::from_start;
use doc_model::{Contents, Context, Document, Length, Node, PageSetup, Pages, Result};
use doc_office::{
    BlockWriter, Inherited, Last, ParagraphKey, ParagraphStart, Section, SectionRunning, State,
};
use rustc_hash::FxHashMap;

use crate::definitions;
use crate::inlines::RunKey;
use crate::looks::{self, Shape};
use crate::package::{Package, Part};
use crate::picture::Media;
use crate::reference::Reference;
use crate::xml::{Xml, size};

pub struct Body<'a, 'c> {
    pub document: &'a Document,
    pub cx: &'c mut Context,
    pub package: Package,
    /// The part being written.
    pub part: Part,
    /// The footnotes so far.
    pub notes: Option<Part>,
    pub note_count: usize,
    pub comments: Option<Part>,
    pub media: Media<'a>,
    pub state: State,
    pub style_ids: Vec<String>,
    pub reference: Option<Reference>,
    /// The ids below this are those of the reference document's lists.
    pub first_list_id: usize,
    /// The properties of usual paragraphs.
    shapes: FxHashMap<ParagraphKey, Vec<u8>>,
    pub runs: FxHashMap<RunKey, Vec<u8>>,
    running_count: usize,
    /// Bookmarks, comments and pictures each need a number of their own.
    pub last_id: usize,
}

impl<'a, 'c> Body<'a, 'c> {
    pub fn new(document: &'a Document, reference: Option<Reference>, cx: &'c mut Context) -> Self {
        let page = reference
            .as_ref()
            .and_then(|house| house.page)
            .or(document.page().copied())
            .unwrap_or_default();
        let state = State::new(document, page);
        Self {
            document,
            cx,
            package: Package::default(),
            part: Part::new("w:document"),
            notes: None,
            note_count: 0,
            comments: None,
            media: Media::default(),
            style_ids: definitions::style_ids(&state.sheet),
            state,
            first_list_id: reference.as_ref().map_or(0, Reference::first_list_id),
            reference,
            shapes: FxHashMap::default(),
            runs: FxHashMap::default(),
            running_count: 0,
            last_id: 0,
        }
    }

    /// A paragraph of almost no height, with the space that tables ask for, or to end a section.
    pub fn spacer(&mut self, space: Length, starts_page: bool, section: &[u8]) {
        let before = size(self.state.story.take_space_due() + space);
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
        self.state.story.last = Last::Paragraph;
    }

    fn push_shape(&mut self, node: Node<'a>, start: &ParagraphStart) {
        let ParagraphKey { style, inherited, .. } = start.key;
        let own = &self.state.sheet.styles()[style];
        let whole = from_start(start.block);
        let mut item = self.state.lists.item(node).map(|(_, item)| item);
        if let Some(item) = &mut item {
            item.list += self.first_list_id;
        }
        let room = doc_layout::metrics::column_width(&self.state.page);
        let states_direction = self.state.story.is_in_reversed_table;
        let properties = || {
            let mut block = whole.less(&from_start(own.block));
            if item.is_some() {
                // These win over the list's.
                block.left = whole.left;
                block.first_line = whole.first_line;
            }
            if states_direction {
                block.right_to_left = whole.right_to_left;
            }
            block.before = start.space_before.or(block.before);
            let mut inside = Xml::default();
            let mut properties = Xml::default();
            if style != 0 {
                inside.value("w:pStyle", &self.style_ids[style]);
            }
            Shape { block, frame: node.styled_look().frame, item, stops: &start.stops, room }
                .push(&mut inside);
            looks::push_text(
                &mut inside,
                self.document,
                None,
                &self.state.sheet.text(inherited).less(&own.text),
            );
            properties.wrap("w:pPr", inside);
            properties.into_bytes()
        };
        let is_usual = start.stops.is_empty()
            && item.is_none()
            && start.space_before.is_none()
            && !states_direction;
        if is_usual {
            self.part.xml.append(self.shapes.entry(start.key).or_insert_with(properties));
        } else {
            self.part.xml.append(&properties());
        }
    }

    /// The `w:sectPr` of a section. Its headers and footers become parts.
    pub fn section(&mut self, section: &Section<'a>) -> Result<Vec<u8>> {
        let mut xml = Xml::default();
        xml.open("w:sectPr");
        for SectionRunning { is_footer, pages, node } in section.runnings() {
            let (kind, root) = if is_footer { ("footer", "w:ftr") } else { ("header", "w:hdr") };
            let side = match pages {
                Pages::First => "first",
                Pages::Even => "even",
                _ => "default",
            };
            self.running_count += 1;
            let name = format!("{kind}{}.xml", self.running_count);
            let main = std::mem::replace(&mut self.part, Part::new(root));
            self.story(Some(node), self.state.running_story(), Inherited::BASE)?;
            self.package.add_part(&name, kind, std::mem::replace(&mut self.part, main));
            let id = self.part.refer(kind, &name);
            xml.empty(&format!("w:{kind}Reference"), &[("w:type", side), ("r:id", &id)]);
        }
        // The document's own headers, or footers, are its words and so win over the house's.
        let house =
            self.reference.iter().flat_map(|house| &house.runnings).filter(|_| section.start == 0);
        for running in
            house.filter(|running| section.runnings().all(|own| own.is_footer != running.is_footer))
        {
            let kind = if running.is_footer { "footer" } else { "header" };
            let id = self.part.refer(kind, &running.name);
            xml.empty(&format!("w:{kind}Reference"), &[("w:type", &running.pages), ("r:id", &id)]);
        }
        if section.start > 0 {
            xml.value("w:type", "continuous");
        }
        if let Some(house) = &self.reference {
            push_house_page(&mut xml, house, &self.state.page, section);
            return Ok(xml.finish("w:sectPr"));
        }
        push_page(&mut xml, &self.state.page, section.start == 0);
        xml.switch("w:titlePg", section.has_title_page.then_some(true));
        Ok(xml.finish("w:sectPr"))
    }
}

impl<'a> BlockWriter<'a> for Body<'a, '_> {
    fn state(&mut self) -> &mut State {
        &mut self.state
    }

    fn cx(&mut self) -> &mut Context {
        self.cx
    }

    fn output_size(&self) -> usize {
        self.part.xml.len()
    }

    fn table(&mut self, node: Node<'a>, outer: Inherited) -> Result<()> {
        self.push_table(node, outer)
    }

    fn paragraph(&mut self, node: Node<'a>, outer: Inherited) -> Result<()> {
        let start = self.state.start_paragraph(node, outer);
        self.part.xml.open("w:p");
        self.push_shape(node, &start);
        if start.needs_note_mark {
            self.note_mark("w:footnoteRef", &[]);
            self.part.xml.nest(&["w:r"], |xml| xml.text("w:t", " "));
        }
        self.bookmark(node);
        let mut inlines = node.children();
        if self.state.lists.item(node).is_some() {
            inlines.next();
        }
        self.inlines(inlines, start.key.style, start.key.inherited)?;
        self.part.xml.close("w:p");
        self.state.story.last = Last::Paragraph;
        Ok(())
    }

    fn bookmark(&mut self, node: Node<'_>) {
        if let Some(name) = self.state.bookmarks.set_by(node) {
            self.last_id += 1;
            let id = self.last_id.to_string();
            self.part.xml.empty("w:bookmarkStart", &[("w:id", &id), ("w:name", name)]);
            self.part.xml.empty("w:bookmarkEnd", &[("w:id", &id)]);
        }
    }

    fn contents(&mut self, node: Node<'a>, contents: Contents) {
        let lines = self.state.contents_lines(node.document(), contents);
        if lines.is_empty() {
            return;
        }
        self.part.xml.open("w:sdt");
        let gallery = |xml: &mut Xml| xml.value("w:docPartGallery", "Table of Contents");
        self.part.xml.nest(&["w:sdtPr", "w:docPartObj"], gallery);
        self.part.xml.open("w:sdtContent");
        for (index, line) in lines.iter().enumerate() {
            let mut shape = Shape::default();
            shape.block.left = Some(line.left);
            shape.block.after = Some(line.after);
            self.part.xml.open("w:p");
            self.part.xml.nest(&["w:pPr"], |xml| shape.push(xml));
            if index == 0 {
                self.start_field(&doc_office::contents_instruction(contents));
                self.field_mark("separate");
            }
            let xml = &mut self.part.xml;
            if let Some(name) = &line.bookmark {
                xml.open_with("w:hyperlink", &[("w:anchor", name)]);
            }
            xml.nest(&["w:r"], |xml| xml.text("w:t", &line.text));
            if line.bookmark.is_some() {
                xml.close("w:hyperlink");
            }
            if index + 1 == lines.len() {
                self.field_mark("end");
            }
            self.part.xml.close("w:p");
        }
        self.part.xml.close("w:sdtContent");
        self.part.xml.close("w:sdt");
        self.state.story.last = Last::Paragraph;
    }

    fn end_in_paragraph(&mut self) {
        match self.state.story.last {
            Last::Table => self.spacer(Length::ZERO, false, &[]),
            Last::Paragraph => {}
            Last::Nothing => self.part.xml.empty("w:p", &[]),
        }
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
