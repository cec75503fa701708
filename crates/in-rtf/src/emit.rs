//! Builds drafted blocks.
//!
//! A paragraph's own characters are taken from its text, not from its mark, whose format is often
//! left over from editing. Most runs then need no look at all.

use doc_layout::languages;
use doc_model::{
    Align, Border, Builder, Cell, Foreign, Formula, ImageSource, Kind, Limits, Link, Look, LookId,
    Result, Row, Running, Sides, Table, Target,
};
use rustc_hash::FxHashMap;

use crate::draft::{self, Block, Content, Draft, Paragraph, Picture, Piece};
use crate::formats::{BOLD, CAPS, CONTEXTUAL_SPACE, Chars, ITALIC, SMALL_CAPS, Shape};
use crate::grid::Grid;
use crate::looks::Sheet;
use crate::twips;

pub struct Emitter<'a> {
    pub out: &'a mut Builder,
    pub blocks_built: usize,
    limits: Limits,
    /// By its longest run, whether all its runs are alike, and its shape: the look, and the format
    /// that its runs are set against.
    paragraph_looks: FxHashMap<(u32, bool, Shape), (LookId, u32)>,
    run_looks: FxHashMap<(u32, u32), LookId>,
    cell_looks: FxHashMap<u32, LookId>,
    /// The headers and footers in force that have something in them.
    running: Vec<Running>,
    /// The last paragraph, if it wants no space between itself and one of its style.
    close_paragraph: Option<(doc_model::NodeId, u32, bool, Shape)>,
    /// The last top-level block is generated, and its wrapper is still open.
    is_in_generated: bool,
}

/// What the blocks point into.
struct Source<'a> {
    draft: &'a Draft,
    text: &'a str,
    sheet: &'a mut Sheet,
}

impl Source<'_> {
    /// The text of `blocks`, if they hold nothing else.
    fn bare_text(&self, blocks: &[Block]) -> Option<String> {
        let mut text = String::new();
        for block in blocks {
            let Block::Paragraph(paragraph) = block else { return None };
            for piece in &self.draft.pieces[paragraph.pieces.range()] {
                match piece.content {
                    Content::Text(span) => text.push_str(&self.text[span.range()]),
                    Content::Tab | Content::LineBreak => text.push(' '),
                    _ => return None,
                }
            }
            text.push('\n');
        }
        Some(text)
    }
}

impl<'a> Emitter<'a> {
    pub fn new(out: &'a mut Builder, limits: Limits) -> Self {
        Self {
            out,
            blocks_built: 0,
            limits,
            paragraph_looks: FxHashMap::default(),
            run_looks: FxHashMap::default(),
            cell_looks: FxHashMap::default(),
            running: Vec::new(),
            close_paragraph: None,
            is_in_generated: false,
        }
    }

    /// Sets the facts about the whole document.
    pub fn finish(self, sheet: &mut Sheet) {
        let (plain, mut base) = (sheet.base(self.out), Look::default());
        (base.text.font, base.text.size) = (plain.text.font, plain.text.size);
        base.block.tab_interval = Some(twips(sheet.setup.tab_interval));
        if let Some(tag) = languages::from_lcid(sheet.setup.language) {
            base.text.language = plain.text.language;
            self.out.metadata_mut().set("lang", tag);
        }
        self.out.set_base_look(Some(&base));
        if let Some(page) = sheet.setup.page.filter(|page| page.text_width() > twips(720)) {
            self.out.set_page(Some(page));
        }
    }

    pub fn emit(&mut self, blocks: &[Block], draft: &Draft, sheet: &mut Sheet) -> Result<()> {
        let text = simdutf8::basic::from_utf8(&draft.text).unwrap_or_default();
        let source = &mut Source { draft, text, sheet };
        self.blocks_built += draft.pieces.len() + 1;
        for block in blocks {
            let is_generated = matches!(block, Block::Paragraph(p) if p.is_generated);
            match (std::mem::replace(&mut self.is_in_generated, is_generated), is_generated) {
                (false, true) => _ = self.out.open(Kind::Generated),
                (true, false) => self.out.close(),
                _ => {}
            }
            self.block(block, source)?;
        }
        Ok(())
    }

    fn blocks(&mut self, blocks: &[Block], source: &mut Source<'_>) -> Result<()> {
        let outer = self.close_paragraph.take();
        blocks.iter().try_for_each(|block| self.block(block, source))?;
        self.close_paragraph = outer;
        Ok(())
    }

    fn block(&mut self, block: &Block, source: &mut Source<'_>) -> Result<()> {
        self.out.check()?;
        let stories = &source.draft.stories;
        match block {
            Block::Paragraph(paragraph) => return self.paragraph(paragraph, source),
            Block::Table(table) => self.table(table, source)?,
            Block::PageBreak => _ = self.out.add(Kind::PageBreak),
            Block::TextBox(story) => self.blocks(&stories[*story as usize], source)?,
            Block::Running(running, story) => {
                self.running(*running, &stories[*story as usize], source)?
            }
        }
        self.close_paragraph = None;
        Ok(())
    }

    /// An empty header matters only where it ends an earlier one.
    fn running(
        &mut self,
        running: Running,
        blocks: &[Block],
        source: &mut Source<'_>,
    ) -> Result<()> {
        let (count, is_empty) = (self.running.len(), blocks.iter().all(is_blank));
        self.running.retain(|old| (old.footer, old.pages) != (running.footer, running.pages));
        if is_empty && self.running.len() == count {
            return Ok(());
        }
        self.out.open(Kind::Running(running));
        if !is_empty {
            self.running.push(running);
            self.blocks(blocks, source)?;
        }
        self.out.close();
        Ok(())
    }

    fn paragraph(&mut self, paragraph: &Paragraph, source: &mut Source<'_>) -> Result<()> {
        let pieces = &source.draft.pieces[paragraph.pieces.range()];
        let (main, is_uniform) = main_format(pieces).unwrap_or((paragraph.chars, false));
        let mut shape = paragraph.shape;
        let is_close = shape.switches & CONTEXTUAL_SPACE != 0;
        if let Some((node, main, is_uniform, last)) = self.close_paragraph.take()
            && last.style == shape.style
        {
            let (look, _) =
                self.paragraph_look(main, is_uniform, Shape { after: 0, ..last }, source);
            self.out.set_look(node, look);
            shape.before = if is_close { 0 } else { shape.before };
        }
        let (look, chars) = self.paragraph_look(main, is_uniform, shape, source);
        self.out.at(paragraph.place);
        let node = self.out.open(Kind::Paragraph);
        self.out.set_look(node, look);
        if let Some(label) = &paragraph.label {
            self.out.open(Kind::Marker(label.marker));
            self.out.text(&label.text);
            match label.gap {
                "\t" => _ = self.out.add(Kind::Tab(None)),
                gap => self.out.text(gap),
            }
            self.out.close();
        }
        for linked in pieces.chunk_by(|left, right| left.link == right.link) {
            let link = linked[0].link;
            if link != 0 {
                self.out.at(linked[0].place);
                self.out.open(Kind::Link(Link::new(Target::parse(&source.sheet.links[link]))));
                self.out.check()?;
            }
            linked.iter().try_for_each(|piece| self.piece(piece, chars, source))?;
            if link != 0 {
                self.out.close();
            }
        }
        self.out.close();
        self.close_paragraph = is_close.then_some((node, main, is_uniform, shape));
        Ok(())
    }

    #[inline]
    fn piece(&mut self, piece: &Piece, paragraph: u32, source: &mut Source<'_>) -> Result<()> {
        let text = source.text;
        self.out.at(piece.place);
        let kind = match piece.content {
            Content::Text(span) => {
                let look = self.run_look(piece.chars, paragraph, source.sheet);
                self.out.run(&text[span.range()], look);
                return Ok(());
            }
            Content::Note(story) => {
                self.out.open(Kind::Note);
                self.blocks(&source.draft.stories[story as usize], source)?;
                self.out.close();
                return Ok(());
            }
            Content::Tab => Kind::Tab(None),
            Content::LineBreak => Kind::LineBreak,
            Content::Field(field) => Kind::Field(field),
            Content::Anchor(name) => Kind::Anchor(&text[name.range()]),
            Content::IndexEntry(entry) => Kind::IndexEntry(&text[entry.range()]),
            Content::Comment(comment) => Kind::Comment(&text[comment.range()]),
            Content::Formula { tex, display } => {
                Kind::Formula(Formula::new(&text[tex.range()], display))
            }
            Content::Picture(index) => picture(&source.draft.pictures[index as usize]),
        };
        let node = self.out.add(kind);
        if piece.content.is_shown() {
            let look = self.run_look(piece.chars, paragraph, source.sheet);
            self.out.set_look(node, look);
        }
        Ok(())
    }

    fn table(&mut self, table: &draft::Table, source: &mut Source<'_>) -> Result<()> {
        let grid = Grid::new(table, &self.limits)?;
        let widths: Vec<u32> =
            grid.edges.windows(2).map(|pair| pair[1].abs_diff(pair[0])).collect();
        let mut properties =
            Table::new(if widths.len() > 1 || grid.cells.len() == table.rows.len() {
                &widths
            } else {
                &[]
            });
        let formats = &source.sheet.cells;
        properties.borderless = table.cells.iter().all(|cell| formats[cell.format].is_borderless());
        let (left, right) = (grid.edges[0], grid.edges[grid.edges.len() - 1]);
        let mut look = Look::default();
        look.block.align = Some(table.rows[0].align).filter(|&align| align != Align::Left);
        look.block.left = (left > 0 && look.block.align.is_none()).then(|| twips(left));
        if table.rows[0].is_right_to_left {
            // Such a row counts from the right.
            look.block.right_to_left = Some(true);
            look.block.right = look.block.left.take();
        }
        look.frame.width = Some(twips(right.saturating_sub(left)));
        look.frame.borders = Some(Sides::all(Border::default()));
        look.frame.grid = Some(Border::default());
        self.out.at(table.place);
        let (node, look) = (self.out.open(Kind::Table(properties)), self.out.look(&look));
        self.out.set_look(node, look);
        for row in grid.cells.chunk_by(|left, right| left.row == right.row) {
            self.out.open(Kind::Row(Row::new(table.rows[row[0].row].is_header)));
            for placed in row {
                let node = self.out.open(Kind::Cell(Cell::spanning(placed.columns, placed.rows)));
                let format = placed.cell.format;
                let new_look = || self.out.look(&source.sheet.cells[format].look());
                let look = *self.cell_looks.entry(format).or_insert_with(new_look);
                self.out.set_look(node, look);
                let own = &table.blocks[placed.cell.blocks.range()];
                self.blocks(own, source)?;
                let own_words =
                    (!placed.joined.is_empty()).then(|| source.bare_text(own)).flatten();
                let joined = placed.joined.iter().map(|cell| &table.blocks[cell.blocks.range()]);
                for blocks in joined.filter(|blocks| !blocks.iter().all(is_blank)) {
                    // Table generators fill every cell of a merge with the words of the first.
                    let words = source.bare_text(blocks);
                    if words.is_none() || words != own_words {
                        self.blocks(blocks, source)?;
                    }
                }
                self.out.close();
            }
            self.out.close();
        }
        self.out.close();
        Ok(())
    }

    #[inline]
    fn paragraph_look(
        &mut self,
        main: u32,
        is_uniform: bool,
        shape: Shape,
        source: &mut Source<'_>,
    ) -> (LookId, u32) {
        let sheet = &mut *source.sheet;
        *self.paragraph_looks.entry((main, is_uniform, shape)).or_insert_with(|| {
            let Chars { font, half_points, language, .. } = sheet.formats.chars[main];
            let whole =
                if is_uniform { sheet.formats.chars[main] } else { sheet.style_chars(shape.style) };
            let switches = whole.switches & (BOLD | ITALIC | CAPS | SMALL_CAPS);
            let chars =
                Chars { font, half_points, language, switches, ink: whole.ink, ..Chars::PLAIN };
            let look = sheet.paragraph_look(&chars, &shape, self.out);
            (self.out.look(&look), sheet.formats.chars.id(&chars))
        })
    }

    #[inline]
    fn run_look(&mut self, chars: u32, paragraph: u32, sheet: &Sheet) -> LookId {
        if chars == paragraph {
            return LookId::NONE;
        }
        *self.run_looks.entry((chars, paragraph)).or_insert_with(|| {
            let formats = &sheet.formats.chars;
            let look = sheet.run_look(&formats[chars], &formats[paragraph], self.out);
            self.out.look(&look)
        })
    }
}

/// The format of the longest run, and whether every run has it and is outside links.
fn main_format(pieces: &[Piece]) -> Option<(u32, bool)> {
    let (mut main, mut longest, mut is_uniform) = (None, 0, true);
    for piece in pieces {
        let Content::Text(span) = piece.content else { continue };
        is_uniform &= piece.link == 0 && main.is_none_or(|main| main == piece.chars);
        if span.range().len() > longest {
            (main, longest) = (Some(piece.chars), span.range().len());
        }
    }
    main.map(|main| (main, is_uniform))
}

fn picture(picture: &Picture) -> Kind<'_> {
    let Some(mut image) = picture.image else {
        return Kind::Foreign(Foreign::new("rtf", "picture in an old format", &[]));
    };
    image.alt = &picture.description;
    if let ImageSource::Linked(_) = image.source {
        image.source = ImageSource::Linked(&picture.path);
    }
    Kind::Image(image)
}

fn is_blank(block: &Block) -> bool {
    matches!(block, Block::Paragraph(paragraph) if paragraph.pieces.is_empty())
}
