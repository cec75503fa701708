//! Builds a drafted block.
//!
//! A style's look says how it differs from the start of a document, a paragraph's how it differs
//! from its style, and a run's how it differs from its paragraph.

use doc_model::{
    Builder, Cell, Context, Foreign, Kind, Limits, Link, Look, LookId, Marker, Result, Row, Style,
    StyleId, Table, Target,
};
use doc_text::{Span, StringSet};
use rustc_hash::FxHashMap;

use super::draft::{self, Block, Content, Draft, Formats, Margin, Paragraph, ParagraphFormat};
use super::grid::Grid;
use super::picture::{Object, Packed};
use super::shortcuts::Shortcuts;
use super::{GLOBAL, NO_LABEL, faults};
use crate::NAME;
use crate::numbering::{Counters, Number};
use crate::shape::{BULLETS, Bullet};

/// What every paragraph of one format starts with.
#[derive(Clone, Copy)]
struct Opening {
    look: LookId,
    may_have_marker: bool,
}

/// What makes two definitions one style.
#[derive(PartialEq, Eq, Hash)]
struct StyleKey {
    format: ParagraphFormat,
    /// Its number in [`Emitter::signatures`].
    signature: u32,
}

pub struct Emitter<'b> {
    pub out: &'b mut Builder,
    pub cx: &'b mut Context,
    pub limits: Limits,
    pub formats: Formats,
    /// The document's own text has begun.
    pub has_blocks: bool,
    pub pixel_bytes: usize,
    pub shortcuts: Shortcuts,
    counters: Counters,
    styles: FxHashMap<StyleId, ParagraphFormat>,
    /// The identity and the name of each style, as one string.
    signatures: StringSet,
    /// Topics that are pasted together define the same styles again.
    definitions: FxHashMap<StyleKey, StyleId>,
    openings: FxHashMap<ParagraphFormat, Opening>,
    /// By the format of the run and of its paragraph.
    run_looks: FxHashMap<u64, LookId>,
    /// By the format of the cell, in tables at the top and in nested ones.
    cell_looks: [FxHashMap<u32, LookId>; 2],
    /// How much text each format of characters has, to find the main language.
    text_bytes: Vec<usize>,
}

impl<'b> Emitter<'b> {
    pub fn new(out: &'b mut Builder, cx: &'b mut Context) -> Self {
        Self {
            out,
            limits: cx.limits(),
            cx,
            formats: Formats::default(),
            has_blocks: false,
            pixel_bytes: 0,
            shortcuts: Shortcuts::default(),
            counters: Counters::default(),
            styles: FxHashMap::default(),
            signatures: StringSet::default(),
            definitions: FxHashMap::default(),
            openings: FxHashMap::default(),
            run_looks: FxHashMap::default(),
            cell_looks: Default::default(),
            text_bytes: Vec::new(),
        }
    }

    /// Sets the base look and the main language, and gets ready for another file.
    pub fn end_file(&mut self) {
        if self.out.metadata_mut().get("lang").is_none() {
            self.set_main_language();
        }
        let start = self.whole_look(ParagraphFormat::default());
        let mut base = Look::default();
        base.text.font = start.text.font;
        base.text.size = start.text.size;
        base.block.tab_interval = start.block.tab_interval;
        self.out.set_base_look(Some(&base));
        self.has_blocks = false;
        self.counters = Counters::default();
        self.formats.arguments.clear();
    }

    fn set_main_language(&mut self) {
        let mut bytes_by_language = vec![0; self.formats.words.count()];
        for (chars, bytes) in (0..).zip(&self.text_bytes) {
            bytes_by_language[self.formats.chars[chars].language as usize] += bytes;
        }
        let languages = (0u32..).zip(bytes_by_language).skip(1).filter(|&(_, bytes)| bytes > 0);
        let words = &self.formats.words;
        let main = languages.max_by_key(|&(word, bytes)| (bytes, &words[word]));
        if let Some((word, _)) = main {
            self.out.metadata_mut().set("lang", &words[word]);
        }
    }

    pub fn add_style(&mut self, name: &str, format: ParagraphFormat, identity: &str) -> StyleId {
        let signature = self.signatures.insert(&[identity, ":", name].concat()).number;
        let definition = StyleKey { format, signature };
        if let Some(&id) = self.definitions.get(&definition) {
            return id;
        }
        let look = self.look_over(format, ParagraphFormat::default(), &format!(" {identity}"));
        let id = self.out.add_style(Style::new(name, look));
        self.styles.insert(id, format);
        self.definitions.insert(definition, id);
        id
    }

    pub fn open_running(&mut self, margin: &Margin) {
        self.out.at(margin.place);
        let node = self.out.open(Kind::Running(margin.running));
        if margin.is_global && self.has_blocks {
            let look = self.with_extra(Look::default(), GLOBAL);
            self.out.set_look(node, look);
        }
    }

    #[inline]
    pub fn emit(&mut self, block: &Block, draft: &Draft) -> Result<()> {
        self.has_blocks = true;
        self.text_bytes.resize(self.formats.chars.count(), 0);
        self.block(block, draft, false)
    }

    #[inline(always)]
    fn block(&mut self, block: &Block, draft: &Draft, in_cell: bool) -> Result<()> {
        match block {
            Block::Paragraph(paragraph) => self.paragraph(paragraph, draft)?,
            Block::Table(table) => self.table(table, draft, in_cell)?,
        }
        self.out.check()
    }

    fn paragraph(&mut self, paragraph: &Paragraph, draft: &Draft) -> Result<()> {
        let Paragraph { format, label, .. } = *paragraph;
        self.out.at(paragraph.place);
        let node = self.out.open(Kind::Paragraph);
        let Opening { mut look, may_have_marker } = self.opening(format);
        if may_have_marker {
            self.marker(format);
        }
        if !label.is_empty() {
            match self.formats.argument(label) {
                NO_LABEL => look = self.new_paragraph_look(format, &format!(":{NO_LABEL}:")),
                name => _ = self.out.add(Kind::Anchor(name)),
            }
        }
        self.out.set_look(node, look);
        let mut link = Span::default();
        for piece in &draft.pieces[paragraph.pieces.range()] {
            self.out.at(piece.place);
            if piece.link != link {
                self.change_link(link, piece.link)?;
                link = piece.link;
            }
            let look = self.run_look(piece.chars, format.chars);
            let kind = match piece.content {
                Content::Text(span) => {
                    self.text_bytes[piece.chars as usize] += span.range().len();
                    self.out.run(&draft.text[span.range()], look);
                    continue;
                }
                Content::Object(index) => {
                    self.object(&draft.objects[index as usize], look);
                    continue;
                }
                Content::IndexEntry(span) => {
                    self.out.add(Kind::IndexEntry(self.formats.argument(span)));
                    continue;
                }
                Content::Tab => Kind::Tab(None),
                Content::Field(field) => Kind::Field(field),
            };
            let node = self.out.add(kind);
            self.out.set_look(node, look);
        }
        if !link.is_empty() {
            self.out.close();
        }
        self.out.close();
        Ok(())
    }

    #[inline(never)]
    fn change_link(&mut self, old: Span, new: Span) -> Result<()> {
        if self.formats.arguments[old.range()] == self.formats.arguments[new.range()] {
            return Ok(());
        }
        if !old.is_empty() {
            self.out.close();
        }
        if !new.is_empty() {
            self.out
                .open(Kind::Link(Link::new(link_target(trim_address(self.formats.argument(new))))));
        }
        self.out.check()
    }

    #[inline(never)]
    fn marker(&mut self, format: ParagraphFormat) {
        let shape = &self.formats.shapes[format.shape];
        let bullet = match shape.bullet {
            Bullet::Drawn(index) => BULLETS[usize::from(index)],
            _ if shape.number == Number::NONE => return,
            _ => "",
        };
        self.counters.advance(&shape.number);
        let number = &shape.number;
        let (marker, label) = match (bullet, number.is_shown()) {
            ("", false) => return,
            (_, false) => (Marker::bullet(None), bullet.into()),
            _ => {
                let label = self.counters.label(number, &self.formats.words);
                let label = if bullet.is_empty() { label } else { format!("{bullet} {label}") };
                (self.counters.marker(number, &label), std::borrow::Cow::Owned(label))
            }
        };
        self.out.open(Kind::Marker(marker));
        self.out.text(&label);
        if shape.indent > 0 && shape.bullet != Bullet::Text {
            self.out.add(Kind::Tab(None));
        } else {
            self.out.text(" ");
        }
        self.out.close();
    }

    #[inline(never)]
    fn object(&mut self, object: &Object, mut look: LookId) {
        self.out.at(object.place);
        if let Some(Packed { name, qtf }) = &object.foreign {
            let node = self.out.open(Kind::Foreign(Foreign::new(NAME, name, qtf)));
            self.out.set_look(node, std::mem::take(&mut look));
            // Other formats show what the node holds, and a placeholder for one that holds nothing.
            if object.is_invisible {
                self.out.add(Kind::Generated);
            } else if let Some(words) = &object.words {
                self.out.add(Kind::Foreign(Foreign::new(NAME, "diagram", &[])));
                self.out.wrap(Kind::Generated, &format!(" {words}"));
            }
        }
        if let Some(image) = object.image {
            let text = Look::from(self.out.look_of(look).text);
            let look = self.with_extra(text, object.header.as_deref().unwrap_or_default());
            let node = self.out.add(Kind::Image(image));
            self.out.set_look(node, look);
        }
        if object.foreign.is_some() {
            self.out.close();
        }
    }

    #[inline(never)]
    fn table(&mut self, table: &draft::Table, draft: &Draft, nested: bool) -> Result<()> {
        let grid = Grid::new(table, &self.limits)?;
        let mut properties = Table::new(&grid.widths);
        properties.borderless = table.format.is_borderless();
        self.out.at(table.place);
        let node = self.out.open(Kind::Table(properties));
        let look = self.out.look(&table.format.look());
        self.out.set_look(node, look);
        for row in grid.shown.chunk_by(|left, right| left.row == right.row) {
            self.out.open(Kind::Row(Row::new(row[0].row < grid.header_rows)));
            for placed in row {
                self.out.at(placed.cell.place);
                let spans = Cell::spanning(placed.columns as u32, placed.rows as u32);
                let node = self.out.open(Kind::Cell(spans));
                let format = placed.cell.format;
                let look = self.cell_looks[usize::from(nested)].entry(format);
                let look =
                    look.or_insert_with(|| self.out.look(&self.formats.cells[format].look(nested)));
                self.out.set_look(node, *look);
                for block in &table.blocks[placed.cell.blocks.range()] {
                    self.block(block, draft, true)?;
                }
                self.out.close();
            }
            self.out.close();
        }
        self.out.close();
        let is_blank = |block: &Block| matches!(block, Block::Paragraph(p) if p.pieces.is_empty());
        for cell in grid.covered {
            if !table.blocks[cell.blocks.range()].iter().all(is_blank) {
                self.cx.report(faults::covered_text().at(cell.place));
            }
        }
        Ok(())
    }

    #[inline]
    fn opening(&mut self, format: ParagraphFormat) -> Opening {
        if let Some(&opening) = self.openings.get(&format) {
            return opening;
        }
        let shape = &self.formats.shapes[format.shape];
        let may_have_marker = shape.bullet != Bullet::None || shape.number != Number::NONE;
        let opening = Opening { look: self.new_paragraph_look(format, ""), may_have_marker };
        self.openings.insert(format, opening);
        opening
    }

    #[cold]
    fn new_paragraph_look(&mut self, format: ParagraphFormat, more_codes: &str) -> LookId {
        let style = format.style.and_then(|id| self.styles.get(&id)).copied().unwrap_or_default();
        let look = self.look_over(format, style, more_codes);
        self.out.look(&look)
    }

    fn look_over(&mut self, format: ParagraphFormat, base: ParagraphFormat, more: &str) -> Look {
        let mut look = self.whole_look(format);
        let base = self.whole_look(base);
        look.style = format.style;
        look.text = look.text.less(&base.text);
        look.block = look.block.less(&base.block);
        look.frame = look.frame.less(&base.frame);
        let mut codes = String::new();
        self.formats.chars[format.chars].write_unseen(&mut codes);
        self.formats.shapes[format.shape].write_unseen(&self.formats.words, &mut codes);
        codes.push_str(more);
        look.extra = (!codes.is_empty()).then(|| self.out.extra(NAME, &codes));
        look
    }

    fn whole_look(&mut self, format: ParagraphFormat) -> Look {
        let mut look = self.formats.shapes[format.shape].look(self.out);
        look.text = self.formats.chars[format.chars].look(&self.formats.words, self.out);
        look
    }

    #[inline]
    fn run_look(&mut self, chars: u32, paragraph: u32) -> LookId {
        if chars == paragraph {
            return LookId::NONE;
        }
        let key = u64::from(chars) << 32 | u64::from(paragraph);
        if let Some(&look) = self.run_looks.get(&key) {
            return look;
        }
        let look = self.new_run_look(chars, paragraph);
        self.run_looks.insert(key, look);
        look
    }

    #[cold]
    fn new_run_look(&mut self, chars: u32, paragraph: u32) -> LookId {
        let [(text, codes), (outer_text, outer_codes)] = [chars, paragraph].map(|id| {
            let mut codes = String::new();
            self.formats.chars[id].write_unseen(&mut codes);
            (self.formats.chars[id].look(&self.formats.words, self.out), codes)
        });
        // A run without an extra has the unseen codes of its paragraph.
        let codes = if codes == outer_codes { String::new() } else { codes + ";" };
        self.with_extra(text.less(&outer_text).into(), &codes)
    }

    fn with_extra(&mut self, mut look: Look, extra: &str) -> LookId {
        look.extra = (!extra.is_empty()).then(|| self.out.extra(NAME, extra));
        self.out.look(&look)
    }
}

/// A browser ignores the spaces around an address.
fn trim_address(link: &str) -> &str {
    if matches!(Target::parse(link.trim()), Target::Address(_)) { link.trim() } else { link }
}

/// What a link leads to. A C++ name such as `Upp::String` would pass for an address.
pub fn link_target(link: &str) -> Target<'_> {
    let is_in_name = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    let name_length = link.bytes().take_while(|&byte| is_in_name(byte)).count();
    match &link.as_bytes()[name_length..] {
        _ if link.starts_with(|c: char| c.is_ascii_digit()) => Target::parse(link),
        [] | [b':', b':', ..] | [b'(' | b'<' | b'*' | b'&' | b'=' | b'[', ..] => {
            Target::Symbol(link)
        }
        _ => Target::parse(link),
    }
}
