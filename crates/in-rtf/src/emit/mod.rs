//! Builds drafted blocks.
//!
//! A paragraph's own characters are taken from its text, not from its mark, whose format is often
//! left over from editing. Most runs then need no look at all.

mod grid;
mod table;

use doc_model::{
    Builder, Foreign, Formula, ImageSource, Kind, Limits, Link, Look, LookId, NodeId, Result,
    Running, Target,
};
use doc_text::languages;
use rustc_hash::FxHashMap;

use crate::definitions::Definitions;
use crate::formatting::character::{BOLD, CAPS, CharFormat, ITALIC, SMALL_CAPS};
use crate::formatting::paragraph::{CONTEXTUAL_SPACE, ParagraphFormat};
use crate::story::draft::{Block, Content, Draft, Paragraph, Picture, Piece};
use crate::twips;

pub struct Emitter<'a> {
    out: &'a mut Builder,
    limits: Limits,
    paragraph_looks: FxHashMap<ParagraphKey, ParagraphLook>,
    run_looks: FxHashMap<RunKey, LookId>,
    cell_looks: FxHashMap<u32, LookId>,
    /// The headers and footers in force that have something in them.
    running: Vec<Running>,
    /// The last paragraph, if it is one.
    close_paragraph: Option<CloseParagraph>,
    /// The last top-level block is generated, and its wrapper is still open.
    is_in_generated: bool,
}

/// What the blocks point into.
struct Source<'a> {
    draft: &'a Draft,
    text: &'a str,
    definitions: &'a mut Definitions,
}

/// All that decides the look of a paragraph.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ParagraphKey {
    main: MainFormat,
    format: ParagraphFormat,
}

/// The character format of a paragraph's longest run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct MainFormat {
    chars: u32,
    /// Every run has it, and is outside links.
    is_uniform: bool,
}

#[derive(Clone, Copy)]
struct ParagraphLook {
    id: LookId,
    /// The character format that the paragraph's runs are set against.
    chars: u32,
}

/// The character formats of a run and of its paragraph.
#[derive(PartialEq, Eq, Hash)]
struct RunKey {
    chars: u32,
    paragraph: u32,
}

/// A paragraph that wants no space between itself and one of its style.
struct CloseParagraph {
    node: NodeId,
    key: ParagraphKey,
}

impl<'a> Emitter<'a> {
    pub fn new(out: &'a mut Builder, limits: Limits) -> Self {
        Self {
            out,
            limits,
            paragraph_looks: FxHashMap::default(),
            run_looks: FxHashMap::default(),
            cell_looks: FxHashMap::default(),
            running: Vec::new(),
            close_paragraph: None,
            is_in_generated: false,
        }
    }

    pub fn out(&mut self) -> &mut Builder {
        self.out
    }

    /// Sets the facts about the whole document.
    pub fn finish(self, definitions: &mut Definitions) {
        let plain = definitions.base(self.out);
        let mut base = Look::default();
        base.text.font = plain.text.font;
        base.text.size = plain.text.size;
        base.block.tab_interval = Some(twips(definitions.setup.tab_interval()));
        if let Some(tag) = languages::from_lcid(definitions.setup.language()) {
            base.text.language = plain.text.language;
            self.out.metadata_mut().set("lang", tag);
        }
        self.out.set_base_look(Some(&base));
        if let Some(page) = definitions.setup.page().filter(|page| page.text_width() > twips(720)) {
            self.out.set_page(Some(page));
        }
    }

    pub fn emit(
        &mut self,
        blocks: &[Block],
        draft: &Draft,
        definitions: &mut Definitions,
    ) -> Result<()> {
        let text = simdutf8::basic::from_utf8(&draft.text).unwrap_or_default();
        let source = &mut Source { draft, text, definitions };
        for block in blocks {
            let is_generated = matches!(block, Block::Paragraph(p) if p.is_generated);
            if is_generated && !self.is_in_generated {
                self.out.open(Kind::Generated);
            } else if !is_generated && self.is_in_generated {
                self.out.close();
            }
            self.is_in_generated = is_generated;
            self.block(block, source)?;
        }
        Ok(())
    }

    fn blocks(&mut self, blocks: &[Block], source: &mut Source<'_>) -> Result<()> {
        let outer = self.close_paragraph.take();
        for block in blocks {
            self.block(block, source)?;
        }
        self.close_paragraph = outer;
        Ok(())
    }

    fn block(&mut self, block: &Block, source: &mut Source<'_>) -> Result<()> {
        self.out.check()?;
        let stories = &source.draft.stories;
        match block {
            Block::Paragraph(paragraph) => return self.paragraph(paragraph, source),
            Block::Table(table) => self.table(table, source)?,
            Block::PageBreak => {
                self.out.add(Kind::PageBreak);
            }
            Block::TextBox { story } => self.blocks(&stories[*story as usize], source)?,
            Block::Running { running, story } => {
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
        let count = self.running.len();
        let is_empty = blocks.iter().all(is_blank);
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
        let of_mark = MainFormat { chars: paragraph.chars, is_uniform: false };
        let main = main_format(pieces).unwrap_or(of_mark);
        let mut key = ParagraphKey { main, format: paragraph.format };
        let is_close = key.format.switches & CONTEXTUAL_SPACE != 0;
        if let Some(mut last) = self.close_paragraph.take()
            && last.key.format.style == key.format.style
        {
            last.key.format.after = 0;
            let look = self.paragraph_look(last.key, source.definitions);
            self.out.set_look(last.node, look.id);
            if is_close {
                key.format.before = 0;
            }
        }
        let look = self.paragraph_look(key, source.definitions);
        self.out.at(paragraph.place);
        let node = self.out.open(Kind::Paragraph);
        self.out.set_look(node, look.id);
        if let Some(label) = &paragraph.label {
            self.out.open(Kind::Marker(label.marker));
            self.out.text(&label.text);
            match label.gap {
                "\t" => {
                    self.out.add(Kind::Tab(None));
                }
                gap => self.out.text(gap),
            }
            self.out.close();
        }
        for linked in pieces.chunk_by(|left, right| left.link == right.link) {
            let link = linked[0].link;
            if link != 0 {
                self.out.at(linked[0].place);
                self.out
                    .open(Kind::Link(Link::new(Target::parse(&source.definitions.links[link]))));
                self.out.check()?;
            }
            for piece in linked {
                self.piece(piece, look.chars, source)?;
            }
            if link != 0 {
                self.out.close();
            }
        }
        self.out.close();
        self.close_paragraph = is_close.then_some(CloseParagraph { node, key });
        Ok(())
    }

    #[inline]
    fn piece(&mut self, piece: &Piece, paragraph: u32, source: &mut Source<'_>) -> Result<()> {
        let text = source.text;
        self.out.at(piece.place);
        let kind = match piece.content {
            Content::Text(span) => {
                let look = self.run_look(piece.chars, paragraph, source.definitions);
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
            let look = self.run_look(piece.chars, paragraph, source.definitions);
            self.out.set_look(node, look);
        }
        Ok(())
    }

    #[inline]
    fn paragraph_look(
        &mut self,
        key: ParagraphKey,
        definitions: &mut Definitions,
    ) -> ParagraphLook {
        *self.paragraph_looks.entry(key).or_insert_with(|| {
            let main = definitions.formats.chars[key.main.chars];
            // Emphasis and colour are the paragraph's own only if all of its text has them.
            let whole =
                if key.main.is_uniform { main } else { definitions.style_chars(key.format.style) };
            let chars = CharFormat {
                font: main.font,
                half_points: main.half_points,
                language: main.language,
                switches: whole.switches & (BOLD | ITALIC | CAPS | SMALL_CAPS),
                color: whole.color,
                ..CharFormat::PLAIN
            };
            let look = definitions.paragraph_look(&chars, &key.format, self.out);
            ParagraphLook { id: self.out.look(&look), chars: definitions.formats.chars.id(&chars) }
        })
    }

    #[inline]
    fn run_look(&mut self, chars: u32, paragraph: u32, definitions: &Definitions) -> LookId {
        if chars == paragraph {
            return LookId::NONE;
        }
        *self.run_looks.entry(RunKey { chars, paragraph }).or_insert_with(|| {
            let formats = &definitions.formats.chars;
            let look = definitions.run_look(&formats[chars], &formats[paragraph], self.out);
            self.out.look(&look)
        })
    }
}

/// `None` if the pieces hold no text.
fn main_format(pieces: &[Piece]) -> Option<MainFormat> {
    let mut main = None;
    let mut longest = 0;
    let mut is_uniform = true;
    for piece in pieces {
        let Content::Text(span) = piece.content else { continue };
        is_uniform &= piece.link == 0 && main.is_none_or(|main| main == piece.chars);
        if span.range().len() > longest {
            main = Some(piece.chars);
            longest = span.range().len();
        }
    }
    main.map(|chars| MainFormat { chars, is_uniform })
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
