//! Makes the nodes for paragraphs, running heads, rules and figures.

use doc_model::{
    Align, BlockLook, Builder, Color, Context, Field, Kind, Length, LineStyle, Look, LookId,
    PageSetup, Result, Running, Script, TextLook,
};
use rustc_hash::FxHashMap;

use super::Sheet;
use super::figures::Display;
use super::heads::page_number;
use super::lines::Line;
use super::measure::Measure;
use super::spacing::{is_tab_gap, is_word_gap};
use crate::draw;
use crate::file::{Font, Fonts, PAPER, Run, micas};

/// How a line follows the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joint {
    /// It starts a paragraph.
    Start,
    /// The program broke the line.
    Wrap,
    /// The author did.
    Break,
}

/// A line in a paragraph.
pub struct Placed<'a> {
    pub sheet: &'a Sheet<'a>,
    pub line: &'a Line,
    pub joint: Joint,
}

impl Placed<'_> {
    fn runs(&self) -> &[Run<'_>] {
        self.sheet.runs_of(self.line)
    }

    pub fn starts_small(&self) -> bool {
        let first = self.runs().first().and_then(|run| run.codes.trim_ascii_start().first());
        first.is_some_and(u8::is_ascii_lowercase)
    }

    /// Whether it starts with one sign that stands apart.
    pub fn starts_with_bullet(&self, fonts: &Fonts) -> bool {
        let mut sign = String::new();
        if let [first, _, ..] = self.runs()
            && let code @ [_] = first.codes.trim_ascii()
        {
            fonts[first.font].push_text(&mut sign, code);
        }
        sign.starts_with(['•', '▸', '○', '□', '◇', '★', '∘'])
    }

    fn last_code(&self) -> Option<u8> {
        self.runs().last()?.codes.trim_ascii_end().last().copied()
    }

    pub fn ends_sentence(&self) -> bool {
        matches!(self.last_code(), Some(b'.' | b':' | b';' | b'!' | b'?'))
    }

    pub fn is_in_one_font(&self) -> bool {
        self.runs().iter().all(|run| run.font == self.line.font)
    }

    /// A word may go on in another font.
    pub fn first_word_width(&self, fonts: &Fonts) -> i32 {
        let mut width = 0;
        for (index, run) in self.runs().iter().enumerate().take(8) {
            let codes = if index == 0 { run.codes.trim_ascii_start() } else { run.codes };
            let font = &fonts[run.font];
            if index > 0 && is_word_gap(&self.runs()[index - 1], run, font) {
                break;
            }
            let end = codes.iter().position(|&code| code == b' ');
            width += font.width(&codes[..end.unwrap_or(codes.len())], 0);
            if end.is_some() {
                break;
            }
        }
        width
    }
}

/// Everything that the look of a run depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Face {
    font: u16,
    color: Color,
    script: Script,
    is_underlined: bool,
}

pub struct Writer<'a> {
    fonts: &'a Fonts,
    measure: &'a Measure,
    pub out: &'a mut Builder,
    cx: &'a mut Context,
    base: TextLook,
    looks: FxHashMap<Face, LookId>,
    /// Text that has not been added yet, since more in its face may follow.
    text: String,
    face: Face,
}

impl<'a> Writer<'a> {
    pub fn new(
        fonts: &'a Fonts,
        measure: &'a Measure,
        first_number: Option<u32>,
        out: &'a mut Builder,
        cx: &'a mut Context,
    ) -> Self {
        let base = type_of(&fonts[measure.font], out);
        out.set_base_look(Some(&base.into()));
        let mut page = PageSetup::default();
        page.margins.left = micas(measure.text.left);
        page.margins.right = micas(PAPER.right - measure.text.right);
        page.first_number = first_number.unwrap_or(1);
        out.set_page(Some(page));
        let face = Face {
            font: measure.font,
            color: Color::BLACK,
            script: Script::Normal,
            is_underlined: false,
        };
        Self {
            fonts,
            measure,
            out,
            cx,
            base,
            looks: FxHashMap::default(),
            text: String::new(),
            face,
        }
    }

    fn open_paragraph(&mut self, sheet: &Sheet<'_>, block: BlockLook) {
        let mut look = Look::default();
        look.block = block;
        let look = self.out.look(&look);
        self.out.at(self.cx.place(sheet.offset));
        let node = self.out.open(Kind::Paragraph);
        self.out.set_look(node, look);
    }

    pub fn paragraph(&mut self, lines: &[Placed<'_>], look: BlockLook) {
        self.open_paragraph(lines[0].sheet, look);
        let mut ends_in_hyphen = false;
        for placed in lines {
            match placed.joint {
                Joint::Start => {}
                // No program of the time hyphenated, so the hyphen is the author's.
                Joint::Wrap if ends_in_hyphen => {}
                Joint::Wrap => self.text.push(' '),
                Joint::Break => self.add(Kind::LineBreak),
            }
            self.line(placed.sheet, placed.line, false);
            ends_in_hyphen = self
                .text
                .strip_suffix('-')
                .is_some_and(|rest| rest.ends_with(char::is_alphanumeric));
        }
        self.flush();
        self.out.close();
    }

    pub fn running(
        &mut self,
        running: Running,
        sheet: &Sheet<'_>,
        lines: &[Line],
        look_of: impl Fn(&Line) -> BlockLook,
    ) {
        self.out.open(Kind::Running(running));
        for line in lines {
            self.open_paragraph(sheet, look_of(line));
            self.line(sheet, line, true);
            self.flush();
            self.out.close();
        }
        self.out.close();
    }

    pub fn display(&mut self, display: &Display<'_>, sheet: &Sheet<'_>) -> Result<()> {
        let Some(marks) = &display.marks else {
            self.out.add(Kind::Rule);
            return Ok(());
        };
        let mut look = BlockLook::default();
        look.align = Some(Align::Center);
        look.before = Some(Length::points(12));
        self.open_paragraph(sheet, look);
        // A figure may have filled the paper, which a page with margins and a line around it cannot.
        let room = [micas(self.measure.text.right - self.measure.text.left), Length::points(620)];
        draw::figure(marks, display.area, room, self.fonts, self.out, self.cx)?;
        self.out.close();
        self.out.check()
    }

    fn line(&mut self, sheet: &Sheet<'_>, line: &Line, is_running: bool) {
        let runs = sheet.runs_of(line);
        for (index, run) in runs.iter().enumerate() {
            let font = &self.fonts[run.font];
            let is_last = index + 1 == runs.len();
            let mut codes = if is_last { run.codes.trim_ascii_end() } else { run.codes };
            match index.checked_sub(1).map(|before| &runs[before]) {
                None => codes = codes.trim_ascii_start(),
                Some(previous) if is_tab_gap(previous, run, font) => {
                    self.text.truncate(self.text.trim_end().len());
                    let stop = micas(run.x - self.measure.edges_of(line).left);
                    self.add(Kind::Tab(Some(Length::points(stop.count(Length::POINT)))));
                }
                Some(previous) if is_word_gap(previous, run, font) && !self.text.ends_with(' ') => {
                    self.text.push(' ');
                }
                Some(_) => {}
            }
            let script = match run.y - line.y {
                rise if rise * 8 > line.size => Script::Super,
                rise if rise * 8 < -line.size => Script::Sub,
                _ => Script::Normal,
            };
            let face =
                Face { font: run.font, color: run.color, script, is_underlined: run.is_underlined };
            if face != self.face {
                self.flush();
                self.face = face;
            }
            if is_running && (index == 0 || is_last) && self.with_page_number(codes, font) {
                continue;
            }
            let unknown = font.push_text(&mut self.text, codes);
            if unknown > 0 {
                self.cx.lose_many(&draw::CHARACTER, self.cx.place(sheet.offset), unknown);
            }
        }
    }

    /// Adds `codes` if they start or end with a page number, and says whether they did.
    fn with_page_number(&mut self, codes: &[u8], font: &Font) -> bool {
        let mut text = String::new();
        font.push_text(&mut text, codes);
        let is_number = |word: &&str| page_number(word).is_some();
        let (before, after) = if let Some(last) = text.rsplit(' ').next().filter(is_number) {
            (&text[..text.len() - last.len()], "")
        } else if let Some(first) = text.split(' ').next().filter(is_number) {
            ("", &text[first.len()..])
        } else {
            return false;
        };
        self.text.push_str(before);
        self.add(Kind::Field(Field::PageNumber));
        self.text.push_str(after);
        true
    }

    fn add(&mut self, kind: Kind<'_>) {
        self.flush();
        self.out.add(kind);
    }

    fn flush(&mut self) {
        if self.text.is_empty() {
            return;
        }
        let face = self.face;
        let look = *self.looks.entry(face).or_insert_with(|| {
            let font = &self.fonts[face.font];
            let mut look = type_of(font, self.out).less(&self.base);
            look.bold = font.is_bold.then_some(true);
            look.italic = font.is_italic.then_some(true);
            look.underline = face.is_underlined.then_some(LineStyle::Solid);
            look.script = Some(face.script).filter(|&script| script != Script::Normal);
            look.color = Some(face.color).filter(|&color| color != Color::BLACK);
            self.out.look(&look.into())
        });
        self.out.run(&self.text, look);
        self.text.clear();
    }
}

fn type_of(font: &Font, out: &mut Builder) -> TextLook {
    let mut look = TextLook::default();
    look.font = Some(out.font(font.typeface.name, font.typeface.family));
    look.size =
        Some(Length::new(micas(font.size).count(Length::HALF_POINT).max(1), Length::HALF_POINT));
    look
}
