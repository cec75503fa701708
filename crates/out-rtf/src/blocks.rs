//! Writes sections and paragraphs.
//!
//! A paragraph is left open until the next thing comes, because what ends it depends on that:
//! `\par`, `\cell`, `\sect`, or nothing at the end of a note.

use doc_layout::contents;
use doc_layout::direction::Directions;
use doc_model::{
    Align, BlockLook, Contents, Context, Document, Kind, Length, LookId, Node, Numbering,
    PageSetup, Pages, Result, Tag, losses,
};
use doc_office::{Bookmarks, Inherited, Lists, Section, Sheet};
use rustc_hash::FxHashMap;

use crate::looks::{Palette, push_block, push_mirrored_margins, push_stops};
use crate::words::Rtf;

/// Where text is going: the page, a cell, a note or a header.
#[derive(Clone, Copy)]
pub struct Story {
    /// How many tables are around it.
    pub depth: u32,
    pub room: Length,
    pub last: Last,
    /// The space that a table asked for after it.
    pub space_due: Length,
    /// Its first paragraph must start with the note's number.
    pub needs_note_mark: bool,
    /// The open paragraph is justified.
    pub is_justified: bool,
    /// It is a cell of a right-to-left table, whose direction LibreOffice gives to its paragraphs.
    pub is_in_reversed_table: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Last {
    Nothing,
    OpenParagraph,
    Table,
}

impl Story {
    pub fn new(room: Length) -> Self {
        let (last, space_due) = (Last::Nothing, Length::ZERO);
        Self {
            depth: 0,
            room,
            last,
            space_due,
            needs_note_mark: false,
            is_justified: false,
            is_in_reversed_table: false,
        }
    }
}

pub struct Body<'a, 'c> {
    pub out: String,
    pub cx: &'c mut Context,
    pub sheet: Sheet,
    pub palette: Palette<'a>,
    pub lists: Lists,
    pub bookmarks: Bookmarks,
    pub page: PageSetup,
    pub tab_interval: Length,
    pub story: Story,
    /// The words that start a paragraph, by its look, style and inherited look.
    starts: FxHashMap<(LookId, usize, Inherited), String>,
    /// The words that start a run, by its paragraph's look, its own, and its style.
    pub runs: FxHashMap<(Inherited, Inherited, Option<usize>), String>,
    pub directions: Directions,
    pub has_formulas: bool,
}

impl<'a, 'c> Body<'a, 'c> {
    pub fn new(document: &'a Document, cx: &'c mut Context) -> Self {
        let (sheet, page) = (Sheet::of(document), document.page().copied().unwrap_or_default());
        Self {
            out: String::with_capacity(document.size_hint() * 2),
            cx,
            palette: Palette::new(document, sheet.text(Inherited::BASE).font),
            sheet,
            lists: Lists::of(document),
            bookmarks: Bookmarks::of(document),
            page,
            tab_interval: doc_office::default_tab_interval(document),
            story: Story::new(doc_layout::metrics::column_width(&page)),
            starts: FxHashMap::default(),
            runs: FxHashMap::default(),
            directions: Directions::of(document),
            has_formulas: document.nodes_of(&[Tag::Formula]).next().is_some(),
        }
    }

    pub fn start_section(&mut self, section: &Section<'a>, has_facing_pages: bool) -> Result<()> {
        if section.start > 0 {
            self.leave_open_paragraph();
            self.out.push_str("\\sect\n\\sectd\\sbknone");
        } else {
            self.out.push_str("\\sectd");
            if self.page.first_number != 1 {
                self.out.word("\\pgnrestart\\pgnstarts", self.page.first_number.min(32_767));
            }
        }
        self.story.last = Last::Nothing;
        self.out.push_str(match self.page.numbering {
            Numbering::LowerRoman => "\\pgnlcrm",
            Numbering::UpperRoman => "\\pgnucrm",
            Numbering::LowerAlpha => "\\pgnlcltr",
            Numbering::UpperAlpha => "\\pgnucltr",
            _ => "",
        });
        if let Some(numbers) = self.page.line_numbers {
            self.out.word("\\linemod", numbers.every.min(32_767));
            self.out.word("\\linex360\\linestarts", numbers.first.min(32_767));
            self.out.push_str(if numbers.restarts { "\\lineppage" } else { "\\linecont" });
        }
        if self.page.columns > 1 {
            self.out.word("\\cols", self.page.columns);
            self.out.twips("\\colsx", self.page.column_gap);
        }
        self.out.push_str(if section.has_title_page { "\\titlepg\n" } else { "\n" });
        for (is_footer, pages, node) in section.runnings() {
            let side = match pages {
                Pages::First => "f",
                Pages::Even => "l",
                _ if has_facing_pages => "r",
                _ => "",
            };
            self.out.extend([if is_footer { "{\\footer" } else { "{\\header" }, side, " "]);
            self.aside(node, Story::new(self.page.text_width()))?;
            self.out.push_str("\\par}\n");
        }
        Ok(())
    }

    /// Writes the blocks of a note or header, and leaves the last paragraph open.
    pub fn aside(&mut self, node: Node<'a>, story: Story) -> Result<()> {
        let outer = std::mem::replace(&mut self.story, story);
        self.blocks(node, Inherited::BASE)?;
        self.leave_open_paragraph();
        self.story = outer;
        Ok(())
    }

    pub fn blocks(&mut self, parent: Node<'a>, outer: Inherited) -> Result<()> {
        let inherited = self.sheet.inside(parent, outer);
        parent.children().try_for_each(|block| self.block(block, inherited))
    }

    pub fn block(&mut self, node: Node<'a>, outer: Inherited) -> Result<()> {
        match node.kind() {
            Kind::Paragraph | Kind::Plain | Kind::Heading(_) => self.paragraph(node, outer)?,
            Kind::Table(_) => self.table(node, outer)?,
            Kind::Contents(contents) => self.contents(node, contents),
            Kind::Running(_) => {}
            Kind::Comment(_) => self.cx.lose(&losses::BLOCK_COMMENT, node.place()),
            _ if node.holds_inlines() => self.paragraph(node, outer)?,
            _ => {
                self.bookmark(node);
                self.blocks(node, outer)?;
            }
        }
        self.check_size(node)
    }

    /// A picture or a table of contents may be used many times, and is written out each time.
    pub fn check_size(&self, node: Node<'_>) -> Result<()> {
        self.cx.limits().check_output(self.out.len()).map_err(|error| error.at(node.place()))
    }

    pub fn end_paragraph(&mut self) {
        if std::mem::replace(&mut self.story.last, Last::Nothing) == Last::OpenParagraph {
            self.out.push_str("\\par\n");
        }
    }

    fn start_paragraph(&mut self) {
        self.end_paragraph();
        self.story.last = Last::OpenParagraph;
        self.out.push_str("\\pard\\plain");
        match self.story.depth {
            0 => {}
            1 => self.out.push_str("\\intbl"),
            depth => self.out.word("\\intbl\\itap", depth),
        }
    }

    /// A cell, a note and a section must each end in a paragraph.
    pub fn leave_open_paragraph(&mut self) {
        match self.story.last {
            Last::OpenParagraph => {}
            Last::Table => self.spacer(Length::ZERO, false),
            Last::Nothing => {
                self.start_paragraph();
                let text = self.sheet.text(Inherited::BASE).less(&Sheet::plain_text());
                self.palette.push_text(&mut self.out, &text);
                self.out.push(' ');
            }
        }
    }

    /// A paragraph of almost no height, with the space that tables ask for.
    pub fn spacer(&mut self, space: Length, starts_page: bool) {
        self.start_paragraph();
        self.out.twips("\\sb", std::mem::take(&mut self.story.space_due) + space);
        self.out.push_str(if starts_page { "\\pagebb\\keepn\\fs2 " } else { "\\fs2 " });
    }

    fn paragraph(&mut self, node: Node<'a>, outer: Inherited) -> Result<()> {
        let (style, inherited) = (self.sheet.paragraph_style(node), self.sheet.inside(node, outer));
        let block = self.sheet.block(node);
        self.story.is_justified = block.align == Some(Align::Justify);
        self.start_paragraph();
        if let Some(top) = block.top {
            self.out.twips("\\pvpg\\phmrg\\posx1\\posy", top.max(Length::TWIP));
            self.out.twips("\\absw", self.story.room);
        }
        self.push_start(node, style, inherited, &block);
        if self.story.is_in_reversed_table && block.right_to_left != Some(true) {
            self.out.push_str("\\ltrpar");
        }
        // Word centres a displayed formula by itself, and LibreOffice does not.
        if node
            .only_child()
            .is_some_and(|only| matches!(only.kind(), Kind::Formula(formula) if formula.display))
        {
            self.out.push_str("\\qc");
        }
        let due = std::mem::take(&mut self.story.space_due);
        if due > Length::ZERO {
            self.out.twips("\\sb", due + block.before.unwrap_or_default());
        }
        push_stops(
            &mut self.out,
            &doc_office::tab_stops(node, &block, self.story.room, self.tab_interval),
        );
        let mut inlines = node.children();
        if let Some((marker, item)) = self.lists.item(node) {
            self.out.word("\\ls", item.list as u32 + 1);
            self.out.word("\\ilvl", item.level as u32);
            // Given after the list, these win over its level's.
            self.out.twips("\\li", block.left.unwrap_or_default());
            self.out.twips("\\fi", block.first_line.unwrap_or_default());
            push_mirrored_margins(&mut self.out, &block);
            self.out.push_str("{\\listtext ");
            self.inlines(marker.children(), inherited, inherited)?;
            self.out.push('}');
            inlines.next();
        } else {
            self.out.push(' ');
        }
        if std::mem::take(&mut self.story.needs_note_mark) {
            self.out.push_str("{\\super\\chftn} ");
        }
        self.bookmark(node);
        self.inlines(inlines, inherited, inherited)
    }

    /// `\sN` only names the style, so all that the style sets is repeated.
    fn push_start(
        &mut self,
        node: Node<'a>,
        style: usize,
        inherited: Inherited,
        block: &BlockLook,
    ) {
        let words = self.starts.entry((node.look_id(), style, inherited)).or_insert_with(|| {
            let (mut words, text) = (String::new(), self.sheet.text(inherited));
            let own = &self.sheet.styles()[style];
            words.word("\\s", style as u32);
            let mut stated = block.less(&Sheet::plain_block()).over(&block.less(&own.block));
            if block.right_to_left == Some(true) {
                // Programs disagree on where such lines start if nothing says.
                stated.align = block.align;
            }
            push_block(&mut words, &stated);
            push_mirrored_margins(&mut words, block);
            self.palette.push_frame(&mut words, &node.styled_look().frame);
            self.palette.push_text(
                &mut words,
                &text.less(&Sheet::plain_text()).over(&text.less(&own.text)),
            );
            words
        });
        self.out.push_str(words);
    }

    pub fn bookmark(&mut self, node: Node<'_>) {
        let is_named = matches!(node.tag(), Tag::Anchor | Tag::Heading);
        if let Some(name) = is_named.then(|| self.bookmarks.set_by(node)).flatten() {
            self.out.extend(["{\\*\\bkmkstart ", name, "}{\\*\\bkmkend ", name, "}"]);
        }
    }

    /// A field that a word processor can refresh, with the headings as its stored result.
    fn contents(&mut self, node: Node<'a>, contents: Contents) {
        let entries = contents::entries(node.document(), contents);
        let mut start = String::new();
        self.palette
            .push_text(&mut start, &self.sheet.text(Inherited::BASE).less(&Sheet::plain_text()));
        for (index, entry) in entries.iter().enumerate() {
            self.start_paragraph();
            self.out.twips("\\li", doc_office::contents_indent(entry.depth));
            self.out.extend([
                if index + 1 == entries.len() { "\\sa160" } else { "\\sa40" },
                &start,
                " ",
            ]);
            if index == 0 {
                self.out.push_str("{\\field");
                self.out.group("\\*\\fldinst", &doc_office::contents_instruction(contents));
                self.out.push_str("{\\fldrslt ");
            }
            if let Some(anchor) = entry.anchor {
                self.start_field(&format!("HYPERLINK \\l \"{}\"", self.bookmarks.target(anchor)));
            }
            self.out.text(&entry.heading.plain_text());
            self.out.push_str(if entry.anchor.is_some() { "}}" } else { "" });
        }
        if !entries.is_empty() {
            self.end_paragraph();
            self.out.push_str("}}");
        }
    }
}
