//! Makes documents of looks, as the readers of RTF, QTF and Bravo give them: flat paragraphs and
//! runs, with named styles, markers, tabs, page headers and tables.

use doc_layout::numbering;
use doc_model::{
    Align, Builder, Cell, Color, Document, Family, Field, Image, ImageSource, Kind, Length,
    LineStyle, Link, Look, LookId, Marker, Numbering, Resource, Row, Running, Script, Style,
    StyleId, Table, Target,
};

use crate::Random;
use crate::generate::{ADDRESSES, phrase};

/// A PNG file of one grey pixel.
const PIXEL: &[u8] = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\0\0\0\0:~\x9bU\
    \0\0\0\nIDATx\x9cch\0\0\0\x82\0\x81w\xcdr\xb6\0\0\0\0IEND\xaeB`\x82";

/// The document of `seed` that is made of looks. Its headings, lists and code are there only for
/// recovery to find.
pub fn generate_looks(seed: u64) -> Document {
    let mut out = Builder::default();
    let mut base = Look::default();
    base.text.font = Some(out.font("Times New Roman", Family::Serif));
    base.text.size = Some(Length::points(12));
    out.set_base_look(Some(&base));
    let mut large = Look::default();
    large.text.size = Some(Length::points(18));
    large.text.bold = Some(true);
    let heading = out.add_style(Style::new("heading 1", large));

    let mut generator = Generator { out, random: Random::new(seed), heading, anchors: 0 };
    if generator.random.one_in(4) {
        generator.running();
    }
    for _ in 0..2 + generator.random.below(6) {
        generator.block(0);
    }
    generator.out.finish().expect("a generated document is within the limits")
}

struct Generator {
    out: Builder,
    random: Random,
    heading: StyleId,
    anchors: usize,
}

impl Generator {
    fn open(&mut self, kind: Kind<'_>, look: &Look) {
        let id = self.out.open(kind);
        let look = self.out.look(look);
        self.out.set_look(id, look);
    }

    fn running(&mut self) {
        self.out.open(Kind::Running(self.random.pick(&[Running::HEADER, Running::FOOTER])));
        self.out.open(Kind::Paragraph);
        self.out.text("Tea, page ");
        self.out.add(Kind::Field(Field::PageNumber));
        self.out.close_all();
    }

    /// `depth` is the number of tables around it.
    fn block(&mut self, depth: usize) {
        let mut look = Look::default();
        match self.random.below(12) {
            0 => look.style = Some(self.heading),
            1 => look.text.size = Some(Length::points(16)),
            2 => {
                self.code();
                return;
            }
            3 | 4 => {
                self.list();
                return;
            }
            5 if depth < 2 => {
                self.table(depth);
                return;
            }
            6 => {
                self.out.add(Kind::Paragraph);
                return;
            }
            7 => look.block.align = Some(self.random.pick(&[Align::Center, Align::Right])),
            8 => look.block.left = Some(Length::points(self.random.pick(&[24, 36]))),
            9 if depth == 0 => look.block.page_break_before = Some(true),
            _ => look.block.after = Some(Length::points(6)),
        }
        self.open(Kind::Paragraph, &look);
        self.runs();
        self.out.close();
    }

    fn code(&mut self) {
        let mut look = Look::default();
        look.text.font = Some(self.out.font("Courier New", Family::Mono));
        for indent in 0..=self.random.below(3) {
            self.open(Kind::Paragraph, &look);
            self.out.text(&("  ".repeat(indent) + &phrase(&mut self.random)));
            self.out.close();
        }
    }

    /// Paragraphs with markers that the format draws, or that the author typed.
    fn list(&mut self) {
        let style =
            self.random.pick(&[None, Some(Numbering::Decimal), Some(Numbering::LowerAlpha)]);
        let start = self.random.pick(&[1, 1, 5]);
        let is_typed = self.random.one_in(4);
        for number in start..=start + self.random.below(3) as u32 {
            self.item(style.map(|style| Marker::number(style, number, Some(0))), 0, is_typed);
            if self.random.one_in(4) {
                self.item(None, 1, is_typed);
            }
        }
    }

    fn item(&mut self, numbered: Option<Marker>, level: u8, is_typed: bool) {
        let marker = numbered.unwrap_or(Marker::bullet(Some(level)));
        let label = match marker.numbering {
            Some(style) => numbering::label(style, marker.number) + ".",
            None => "•".to_owned(),
        };
        let mut look = Look::default();
        look.block.left = Some(Length::points(36 * (i32::from(level) + 1)));
        look.block.first_line = Some(Length::points(-18));
        self.open(Kind::Paragraph, &look);
        if !is_typed {
            self.out.open(Kind::Marker(marker));
        }
        self.out.text(&label);
        self.out.add(Kind::Tab(None));
        if !is_typed {
            self.out.close();
        }
        self.runs();
        self.out.close();
    }

    fn table(&mut self, depth: usize) {
        let widths = &[2, 1, 1][..1 + self.random.below(3)];
        self.out.open(Kind::Table(Table::new(widths)));
        for row in 0..=self.random.below(3) {
            self.out.open(Kind::Row(Row::default()));
            let span = if row > 0 && self.random.one_in(5) { widths.len() } else { 1 };
            for _ in 0..widths.len() / span {
                let mut look = Look::default();
                look.frame.background = (row == 0).then_some(Color::hex(0xdddddd));
                self.open(Kind::Cell(Cell::spanning(span as u32, 1)), &look);
                self.block(depth + 1);
                self.out.close();
            }
            self.out.close();
        }
        self.out.close();
    }

    fn runs(&mut self) {
        for index in 0..=self.random.below(4) {
            match self.random.below(10) {
                _ if index == 0 => {}
                0 => _ = self.out.add(Kind::Tab(None)),
                1 => _ = self.out.add(Kind::LineBreak),
                2 => {}
                _ => self.out.text(" "),
            }
            self.run();
        }
    }

    fn run(&mut self) {
        let text = phrase(&mut self.random);
        let look = self.run_look();
        if self.random.one_in(10) {
            let target = Target::parse(self.random.pick(ADDRESSES));
            self.out.open(Kind::Link(Link::new(target)));
            self.out.run(&text, look);
            self.out.close();
            return;
        }
        self.out.run(&text, look);
        match self.random.below(40) {
            0 => {
                self.anchors += 1;
                self.out.add(Kind::Anchor(&format!("place{}", self.anchors)));
            }
            1 => {
                let file = self.out.add_resource(Resource::new("image/png", PIXEL.to_vec()));
                self.out.add(Kind::Image(Image::new(ImageSource::Embedded(file))));
            }
            2 => {
                self.out.open(Kind::Note);
                self.out.wrap(Kind::Paragraph, &phrase(&mut self.random));
                self.out.close();
            }
            3 => _ = self.out.add(Kind::IndexEntry("tea:green")),
            4 => _ = self.out.add(Kind::Field(Field::PageCount)),
            _ => {}
        }
    }

    fn run_look(&mut self) -> LookId {
        let mut look = Look::default();
        for _ in 0..self.random.below(3) {
            match self.random.below(14) {
                0 | 1 => look.text.bold = Some(true),
                2 | 3 => look.text.italic = Some(true),
                4 => look.text.underline = Some(LineStyle::Solid),
                5 => look.text.strike = Some(true),
                6 => look.text.script = Some(self.random.pick(&[Script::Super, Script::Sub])),
                7 => look.text.color = Some(Color::hex(0xaa0000)),
                8 => look.text.font = Some(self.out.font("Courier New", Family::Mono)),
                9 => look.text.size = Some(Length::points(10)),
                10 if self.random.one_in(3) => look.text.hidden = Some(true),
                _ => {}
            }
        }
        self.out.look(&look)
    }
}
