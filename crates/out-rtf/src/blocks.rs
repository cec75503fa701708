//! Writes sections and paragraphs.
//!
//! A paragraph is left open until the next thing comes, because what ends it depends on that:
//! `\par`, `\cell`, `\sect`, or nothing at the end of a note.

use doc_model::{
    BlockLook, Contents, Context, Document, Kind, Length, Node, Numbering, Pages, Result,
};
use doc_office::{
    BlockWriter, Inherited, Last, ParagraphKey, Section, SectionRunning, Sheet, State,
};
use rustc_hash::FxHashMap;

use crate::inlines::RunKey;
use crate::looks::{Palette, push_block, push_mirrored_margins, push_stops};
use crate::words::Rtf;

/// The number of a control word has 16 bits and a sign.
const MAX_NUMBER: u32 = 32_767;

pub struct Body<'a, 'c> {
    pub out: String,
    pub cx: &'c mut Context,
    pub state: State,
    pub palette: Palette<'a>,
    /// The words that start each kind of paragraph.
    starts: FxHashMap<ParagraphKey, String>,
    /// The words that start each kind of run.
    pub runs: FxHashMap<RunKey, String>,
}

impl<'a, 'c> Body<'a, 'c> {
    pub fn new(document: &'a Document, cx: &'c mut Context) -> Self {
        let state = State::new(document, document.page().copied().unwrap_or_default());
        Self {
            out: String::with_capacity(document.size_hint() * 2),
            cx,
            palette: Palette::new(document, state.sheet.text(Inherited::BASE).font),
            state,
            starts: FxHashMap::default(),
            runs: FxHashMap::default(),
        }
    }

    pub fn start_section(&mut self, section: &Section<'a>, has_facing_pages: bool) -> Result<()> {
        if section.start > 0 {
            self.end_in_paragraph();
            self.out.push_str("\\sect\n\\sectd\\sbknone");
        } else {
            self.out.push_str("\\sectd");
            if self.state.page.first_number != 1 {
                self.out
                    .word("\\pgnrestart\\pgnstarts", self.state.page.first_number.min(MAX_NUMBER));
            }
        }
        self.state.story.last = Last::Nothing;
        self.out.push_str(match self.state.page.numbering {
            Numbering::LowerRoman => "\\pgnlcrm",
            Numbering::UpperRoman => "\\pgnucrm",
            Numbering::LowerAlpha => "\\pgnlcltr",
            Numbering::UpperAlpha => "\\pgnucltr",
            _ => "",
        });
        if let Some(numbers) = self.state.page.line_numbers {
            self.out.word("\\linemod", numbers.every.min(MAX_NUMBER));
            self.out.word("\\linex360\\linestarts", numbers.first.min(MAX_NUMBER));
            self.out.push_str(if numbers.restarts { "\\lineppage" } else { "\\linecont" });
        }
        if self.state.page.columns > 1 {
            self.out.word("\\cols", self.state.page.columns);
            self.out.twips("\\colsx", self.state.page.column_gap);
        }
        self.out.push_str(if section.has_title_page { "\\titlepg\n" } else { "\n" });
        for SectionRunning { is_footer, pages, node } in section.runnings() {
            let side = match pages {
                Pages::First => "f",
                Pages::Even => "l",
                _ if has_facing_pages => "r",
                _ => "",
            };
            self.out.extend([if is_footer { "{\\footer" } else { "{\\header" }, side, " "]);
            self.story(Some(node), self.state.running_story(), Inherited::BASE)?;
            self.out.push_str("\\par}\n");
        }
        Ok(())
    }

    pub fn end_paragraph(&mut self) {
        if std::mem::replace(&mut self.state.story.last, Last::Nothing) == Last::Paragraph {
            self.out.push_str("\\par\n");
        }
    }

    fn start_paragraph(&mut self) {
        self.end_paragraph();
        self.state.story.last = Last::Paragraph;
        self.out.push_str("\\pard\\plain");
        match self.state.story.depth {
            0 => {}
            1 => self.out.push_str("\\intbl"),
            depth => self.out.word("\\intbl\\itap", depth),
        }
    }

    /// A paragraph of almost no height, with the space that tables ask for.
    pub fn spacer(&mut self, space: Length, starts_page: bool) {
        self.start_paragraph();
        self.out.twips("\\sb", self.state.story.take_space_due() + space);
        self.out.push_str(if starts_page { "\\pagebb\\keepn\\fs2 " } else { "\\fs2 " });
    }

    /// `\sN` only names the style, so all that the style sets is repeated.
    fn push_start(&mut self, node: Node<'a>, key: ParagraphKey, block: &BlockLook) {
        let words = self.starts.entry(key).or_insert_with(|| {
            let mut words = String::new();
            let text = self.state.sheet.text(key.inherited);
            let own = &self.state.sheet.styles()[key.style];
            words.word("\\s", key.style as u32);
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
}

impl<'a> BlockWriter<'a> for Body<'a, '_> {
    fn state(&mut self) -> &mut State {
        &mut self.state
    }

    fn cx(&mut self) -> &mut Context {
        self.cx
    }

    fn output_size(&self) -> usize {
        self.out.len()
    }

    fn table(&mut self, node: Node<'a>, outer: Inherited) -> Result<()> {
        self.push_table(node, outer)
    }

    fn paragraph(&mut self, node: Node<'a>, outer: Inherited) -> Result<()> {
        let start = self.state.start_paragraph(node, outer);
        let inherited = start.key.inherited;
        let block = &start.block;
        self.start_paragraph();
        if let Some(top) = block.top {
            self.out.twips("\\pvpg\\phmrg\\posx1\\posy", top.max(Length::TWIP));
            self.out.twips("\\absw", self.state.story.room);
        }
        self.push_start(node, start.key, block);
        if self.state.story.is_in_reversed_table && block.right_to_left != Some(true) {
            self.out.push_str("\\ltrpar");
        }
        // Word centres a displayed formula by itself, and LibreOffice does not.
        if node
            .only_child()
            .is_some_and(|only| matches!(only.kind(), Kind::Formula(formula) if formula.display))
        {
            self.out.push_str("\\qc");
        }
        if let Some(space) = start.space_before {
            self.out.twips("\\sb", space);
        }
        push_stops(&mut self.out, &start.stops);
        let mut inlines = node.children();
        if let Some((marker, item)) = self.state.lists.item(node) {
            self.out.word("\\ls", item.list as u32 + 1);
            self.out.word("\\ilvl", item.level as u32);
            // Given after the list, these win over its level's.
            self.out.twips("\\li", block.left.unwrap_or_default());
            self.out.twips("\\fi", block.first_line.unwrap_or_default());
            push_mirrored_margins(&mut self.out, block);
            self.out.push_str("{\\listtext ");
            self.inlines(marker.children(), inherited, inherited)?;
            self.out.push('}');
            inlines.next();
        } else {
            self.out.push(' ');
        }
        if start.needs_note_mark {
            self.out.push_str("{\\super\\chftn} ");
        }
        self.bookmark(node);
        self.inlines(inlines, inherited, inherited)
    }

    fn contents(&mut self, node: Node<'a>, contents: Contents) {
        let lines = self.state.contents_lines(node.document(), contents);
        let text = self.state.sheet.text(Inherited::BASE).less(&Sheet::plain_text());
        let mut start = String::new();
        self.palette.push_text(&mut start, &text);
        for (index, line) in lines.iter().enumerate() {
            self.start_paragraph();
            self.out.twips("\\li", line.left);
            self.out.twips("\\sa", line.after);
            self.out.extend([&start, " "]);
            if index == 0 {
                self.start_field(&doc_office::contents_instruction(contents));
            }
            if let Some(bookmark) = &line.bookmark {
                self.start_field(&format!("HYPERLINK \\l \"{bookmark}\""));
            }
            self.out.text(&line.text);
            if line.bookmark.is_some() {
                self.out.push_str("}}");
            }
        }
        if !lines.is_empty() {
            self.end_paragraph();
            self.out.push_str("}}");
        }
    }

    fn bookmark(&mut self, node: Node<'_>) {
        if let Some(name) = self.state.bookmarks.set_by(node) {
            self.out.extend(["{\\*\\bkmkstart ", name, "}{\\*\\bkmkend ", name, "}"]);
        }
    }

    /// The paragraph is left open, for the caller to end.
    fn end_in_paragraph(&mut self) {
        match self.state.story.last {
            Last::Paragraph => {}
            Last::Table => self.spacer(Length::ZERO, false),
            Last::Nothing => {
                self.start_paragraph();
                let text = self.state.sheet.text(Inherited::BASE).less(&Sheet::plain_text());
                self.palette.push_text(&mut self.out, &text);
                self.out.push(' ');
            }
        }
    }
}
