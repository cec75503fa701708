//! Turns the pieces of one paragraph into nodes.
//!
//! A rule and the end of a page are blocks in the model, so either splits its paragraph. The node
//! of a paragraph is opened only when there is something to put in it.

use std::ops::Range;

use doc_alto::charset::Alphabet;
use doc_model::{
    Aspect, Border, Builder, Color, Context, Foreign, Grade, Image, ImageSource, Kind, Length,
    LineStyle, Look, LookId, LossKind, NodeId, PageSetup, Place, Resource, Running,
};

use crate::NAME;
use crate::charset::Encoding;
use crate::looks::{CharLook, ParaLook};
use crate::objects::{self, Bitmap, Object};
use crate::table::{NO_LOOK, Piece, Table};

const CHARACTER: LossKind = LossKind::new(
    "tedit.character",
    Grade::Content,
    "Xerox character codes that doc-hub does not know became U+FFFD",
)
.affecting(Aspect::Words)
.affecting_nothing_else();
const INDEX_MARK: LossKind =
    LossKind::new("tedit.index-mark", Grade::Structure, "marks for an index were left out")
        .affecting_nothing_else();
const FIXED_PLACE: LossKind = LossKind::new(
    "tedit.fixed-place",
    Grade::Look,
    "paragraphs with a place of their own on the page follow the text before them",
);
const OVERLINE: LossKind =
    LossKind::new("tedit.overline", Grade::Look, "lines over characters were left out");

/// It starts a change of character set within a run.
const SHIFT: u8 = 0xff;
const TAB: u16 = 0x09;
const LINE_FEED: u16 = 0x0a;
const FORM_FEED: u16 = 0x0c;
const RETURN: u16 = 0x0d;
/// A line break within a paragraph.
const META_RETURN: u16 = 0x010d;

#[derive(Clone, Copy)]
pub struct Paragraph<'a> {
    pub look: usize,
    pub pieces: &'a [Piece<'a>],
}

#[derive(Clone, Copy)]
struct RunLook {
    id: LookId,
    encoding: Encoding,
    has_overline: bool,
}

#[derive(Clone, Copy)]
struct Rule {
    node: NodeId,
    thickness: Length,
}

pub struct TextReader<'a> {
    file: &'a [u8],
    table: &'a Table<'a>,
    pub out: &'a mut Builder,
    cx: &'a mut Context,
    /// One for each look of the table, and last the default.
    run_looks: Vec<RunLook>,
    paragraph_looks: Vec<LookId>,
    /// The look of the paragraph being read.
    look: usize,
    is_open: bool,
    /// A line has ended. If the paragraph does too, that is no line break.
    is_break_due: bool,
    /// The paragraph has given a block.
    has_block: bool,
    /// The last block, if it is a rule.
    last_rule: Option<Rule>,
    is_in_running: bool,
}

impl<'a> TextReader<'a> {
    pub fn new(
        file: &'a [u8],
        table: &'a Table<'a>,
        page: &PageSetup,
        out: &'a mut Builder,
        cx: &'a mut Context,
    ) -> Self {
        let font = commonest_font(table);
        let base = Look::from(font.to_model(out));
        out.set_base_look(Some(&base));
        let char_looks = table.char_looks.iter().copied().chain([font]);
        let run_looks = char_looks.map(|look| {
            let text = look.to_model(out).less(&base.text);
            RunLook {
                id: out.look(&text.into()),
                encoding: Encoding::of(look.family, table.is_medley_code),
                has_overline: look.has_overline(),
            }
        });
        let run_looks = run_looks.collect();
        let default = ParaLook::default();
        let paragraph_looks = table.para_looks.iter().chain([&default]).map(|own| {
            let mut look = Look::default();
            look.block = own.to_model(doc_layout::metrics::column_width(page), out);
            out.look(&look)
        });
        Self {
            file,
            table,
            run_looks,
            paragraph_looks: paragraph_looks.collect(),
            out,
            cx,
            look: NO_LOOK,
            is_open: false,
            is_break_due: false,
            has_block: false,
            last_rule: None,
            is_in_running: false,
        }
    }

    pub fn open_running(&mut self, running: Running) {
        self.out.open(Kind::Running(running));
        self.is_in_running = true;
        self.last_rule = None;
    }

    pub fn close_running(&mut self) {
        self.out.close();
        self.is_in_running = false;
        self.last_rule = None;
    }

    pub fn add(&mut self, paragraph: Paragraph<'_>) {
        self.look = paragraph.look;
        self.has_block = false;
        for piece in paragraph.pieces {
            match piece {
                Piece::Run { text, look, is_wide } => self.run(text.clone(), *look, *is_wide),
                Piece::Object { bytes, function } => self.object(bytes.clone(), function),
                Piece::Paragraph { .. } => {}
            }
        }
        self.end_paragraph();
        let Some(look) = self.table.para_looks.get(self.look).filter(|_| !self.is_in_running)
        else {
            return;
        };
        if look.is_fixed {
            self.cx.lose(&FIXED_PLACE, Place::NONE);
        }
        if look.ends_page {
            self.out.add(Kind::PageBreak);
            self.last_rule = None;
        }
    }

    fn end_paragraph(&mut self) {
        // A line end that is all of its paragraph makes an empty one.
        if std::mem::take(&mut self.is_break_due) && !self.has_block {
            self.start_inline();
        }
        self.close();
        self.has_block = false;
    }

    fn close(&mut self) {
        if std::mem::take(&mut self.is_open) {
            self.out.close();
        }
        self.is_break_due = false;
    }

    #[inline]
    fn paragraph_look(&self) -> LookId {
        self.paragraph_looks[self.look.min(self.paragraph_looks.len() - 1)]
    }

    /// Makes the place for an inline.
    #[inline]
    fn start_inline(&mut self) {
        if !self.is_open {
            let node = self.out.open(Kind::Paragraph);
            self.out.set_look(node, self.paragraph_look());
            self.is_open = true;
            self.has_block = true;
            self.last_rule = None;
        }
        if std::mem::take(&mut self.is_break_due) {
            self.out.add(Kind::LineBreak);
        }
    }

    fn run(&mut self, range: Range<usize>, look: usize, mut is_wide: bool) {
        let look = self.run_looks[look.min(self.run_looks.len() - 1)];
        if look.has_overline {
            self.cx.lose(&OVERLINE, self.cx.place(range.start));
        }
        let bytes = &self.file[..range.end];
        let is_latin = look.encoding.alphabet == Alphabet::Latin;
        let mut set = 0;
        let mut at = range.start;
        while at < range.end {
            self.out.at(self.cx.place(at));
            if is_latin && set == 0 && !is_wide {
                let end = doc_text::find_by(bytes, at..range.end, is_special);
                if end > at {
                    self.start_inline();
                    self.out.run(str::from_utf8(&bytes[at..end]).unwrap_or_default(), look.id);
                    at = end;
                    continue;
                }
            }
            at += match bytes[at..] {
                [SHIFT, SHIFT, ..] => {
                    is_wide = true;
                    3
                }
                [SHIFT, new_set, ..] => {
                    set = new_set;
                    is_wide = false;
                    2
                }
                [high, low, ..] if is_wide => {
                    self.character(u16::from_be_bytes([high, low]), look, at);
                    2
                }
                [b'\r', b'\n', ..] if self.look == NO_LOOK => 1,
                [accent, letter, ..]
                    if set == 0
                        && letter.is_ascii_alphabetic()
                        && let Some(mark) = look.encoding.accent(accent.into()) =>
                {
                    self.start_inline();
                    self.out.run(&String::from_iter([letter.into(), mark]), look.id);
                    2
                }
                _ => {
                    self.character(u16::from_be_bytes([set, bytes[at]]), look, at);
                    1
                }
            };
        }
    }

    fn character(&mut self, code: u16, look: RunLook, offset: usize) {
        match code {
            0 => {}
            // Text that no entry divides into paragraphs has one for each line.
            RETURN | LINE_FEED if self.look == NO_LOOK => {
                self.is_break_due = true;
                self.end_paragraph();
            }
            FORM_FEED if !self.is_in_running => {
                self.close();
                self.out.add(Kind::PageBreak);
                self.has_block = true;
                self.last_rule = None;
            }
            RETURN | LINE_FEED | META_RETURN | FORM_FEED => {
                if self.is_break_due {
                    self.start_inline();
                }
                self.is_break_due = true;
            }
            TAB => {
                self.start_inline();
                let tab = self.out.add(Kind::Tab(None));
                self.out.set_look(tab, look.id);
            }
            _ => {
                let c = look.encoding.decode(code).unwrap_or_else(|| {
                    self.cx.lose(&CHARACTER, self.cx.place(offset));
                    char::REPLACEMENT_CHARACTER
                });
                self.start_inline();
                self.out.run(c.encode_utf8(&mut [0; 4]), look.id);
            }
        }
    }

    fn object(&mut self, range: Range<usize>, function: &[u8]) {
        let place = self.cx.place(range.start);
        self.out.at(place);
        match objects::parse(function, &self.file[range]) {
            Object::Rule(thickness) => self.rule(thickness),
            Object::Bitmap(bitmap) => self.bitmap(&bitmap),
            Object::Text(text) => {
                self.start_inline();
                let shown = text.iter().filter(|byte| matches!(byte, b' '..=b'~'));
                self.out.text(&shown.copied().map(char::from).collect::<String>());
            }
            Object::IndexMark => self.cx.lose(&INDEX_MARK, place),
            Object::Other(name) => {
                self.start_inline();
                self.out.add(Kind::Foreign(Foreign::new(NAME, name, function)));
            }
        }
    }

    /// Rules that follow each other are one ornament, which becomes one rule as thick as the thickest.
    fn rule(&mut self, thickness: Length) {
        self.close();
        let (node, thickness) = match self.last_rule {
            Some(last) => (last.node, last.thickness.max(thickness)),
            None => (self.out.add(Kind::Rule), thickness),
        };
        let mut look = Look::default();
        look.block.before = self.out.look_of(self.paragraph_look()).block.before;
        look.frame.borders.get_or_insert_default().top =
            Border::new(thickness, LineStyle::Solid, Color::BLACK);
        let look = self.out.look(&look);
        self.out.set_look(node, look);
        self.last_rule = Some(Rule { node, thickness });
        self.has_block = true;
    }

    fn bitmap(&mut self, bitmap: &Bitmap<'_>) {
        self.start_inline();
        let png = if self.cx.settings().skips_pictures { None } else { bitmap.to_png() };
        let Some(png) = png else { return };
        let resource = self.out.add_resource(Resource::new("image/png", png));
        let mut image = Image::new(ImageSource::Embedded(resource));
        [image.width, image.height] = bitmap.size().map(Some);
        self.out.add(Kind::Image(image));
    }
}

/// Whether a code of set 0 may not be itself: it is no printable ASCII, or is `^` or `_`.
#[inline(always)]
fn is_special(code: u8, _: u8) -> bool {
    (code.wrapping_sub(b' ') > b'~' - b' ') | (code | 1 == b'_')
}

/// The font of most of the text, which is also that of text without looks.
fn commonest_font<'a>(table: &Table<'a>) -> CharLook<'a> {
    let mut bytes = vec![0; table.char_looks.len()];
    for piece in &table.pieces {
        if let Piece::Run { text, look, .. } = piece
            && let Some(count) = bytes.get_mut(*look)
        {
            *count += text.len();
        }
    }
    let commonest = table.char_looks.iter().zip(bytes).max_by_key(|&(_, count)| count);
    commonest.map(|(look, _)| look.font_alone()).unwrap_or_default()
}
