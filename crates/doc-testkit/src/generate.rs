//! Makes documents full of the characters that formats treat specially.

use doc_model::{
    Builder, Cell, CodeBlock, Document, Heading, Image, ImageSource, Item, Kind, Link, List, Mark,
    Numbering, Row, Table, Target,
};

use crate::Random;

/// Pieces of text that are markup somewhere, and some that are awkward everywhere.
const SPECIAL_WORDS: &[&str] = &[
    "*",
    "**",
    "_",
    "__",
    "`",
    "```",
    "~",
    "~~",
    "#",
    "##",
    "-",
    "--",
    "---",
    "+",
    "+--",
    "=",
    "===",
    "|",
    "||",
    "\\",
    "\\\\",
    "/",
    "//",
    "/*",
    "*/",
    "<",
    ">",
    "<<",
    ">>",
    "<<<",
    ">>>",
    "{",
    "}",
    "{{",
    "}}",
    "[",
    "]",
    "[]",
    "[[1]]",
    "(",
    ")",
    "&",
    "&amp;",
    "&#42;",
    "\"",
    "'",
    "''",
    "...",
    "1.",
    "2)",
    "a.",
    "o",
    "•",
    ":",
    "::",
    "++",
    "-|",
    "^",
    "^^",
    "@",
    "@@",
    "$",
    "$$",
    "${x}",
    "%",
    "%{toc}",
    "!",
    "![a](b)",
    "[a](b)",
    "[^1]",
    "<b>",
    "</b>",
    "<!--",
    "-->",
    "<a@b.c>",
    "«",
    "»",
    ".TH",
    "\\par",
    "\\u00e9",
    "\\x41",
    "\\101",
    "*x*",
    "_x_",
    "/x/",
    "snake_case",
    "C:\\temp",
    "http://example.org/a_b",
    "é",
    "ß",
    "—",
    "日本語",
    "😀",
    "a\u{a0}b",
];

const PLAIN_WORDS: &[&str] =
    &["tea", "Kettle", "water", "leaf", "cup", "steep", "a", "42", "green.", "pot,"];
const MARKS: &[Mark] = &[
    Mark::Emphasis,
    Mark::Strong,
    Mark::Italic,
    Mark::Bold,
    Mark::Code,
    Mark::Strike,
    Mark::Deleted,
    Mark::Underline,
    Mark::Superscript,
];
pub const ADDRESSES: &[&str] = &[
    "https://example.org/",
    "https://example.org/a_b?x=1&y=(2)#z",
    "mailto:tea@example.org",
    "./other.html",
    "../up/page.html#part",
];

/// The document of `seed`, with every kind of block and inline that says what things are.
pub fn generate(seed: u64) -> Document {
    let mut generator =
        Generator { out: Builder::default(), random: Random::new(seed), anchors: 0 };
    if generator.random.one_in(3) {
        for key in ["title", "author", "date"] {
            let value = format!("{} tea", word(&mut generator.random));
            generator.out.metadata_mut().add(key, value);
        }
    }
    generator.blocks(0);
    generator.blocks(0);
    generator.out.finish().expect("a generated document is within the limits")
}

fn word(random: &mut Random) -> &'static str {
    let words = if random.one_in(2) { SPECIAL_WORDS } else { PLAIN_WORDS };
    random.pick(words)
}

/// One to four words, about half of which are markup somewhere.
pub fn phrase(random: &mut Random) -> String {
    let mut text = word(random).to_owned();
    for _ in 0..random.below(4) {
        text.extend([if random.one_in(5) { "" } else { " " }, word(random)]);
    }
    text
}

struct Generator {
    out: Builder,
    random: Random,
    anchors: usize,
}

impl Generator {
    fn phrase(&mut self) -> String {
        phrase(&mut self.random)
    }

    fn inside(&mut self, kind: Kind<'_>, fill: impl FnOnce(&mut Self)) {
        self.out.open(kind);
        fill(self);
        self.out.close();
    }

    fn repeat(&mut self, most: usize, mut make: impl FnMut(&mut Self, usize)) {
        for index in 0..=self.random.below(most) {
            make(self, index);
        }
    }

    fn blocks(&mut self, depth: usize) {
        self.repeat(if depth == 0 { 4 } else { 2 }, |this, _| this.block(depth));
    }

    fn block(&mut self, depth: usize) {
        match self.random.below(if depth < 2 { 15 } else { 5 }) {
            0 => {
                let lines: Vec<String> = (0..=self.random.below(3))
                    .map(|indent| " ".repeat(indent * 2) + &self.phrase())
                    .collect();
                let language = self.random.pick(&["", "rust"]);
                self.out.wrap(Kind::CodeBlock(CodeBlock::new(language)), &lines.join("\n"));
            }
            5 | 6 if depth == 0 => {
                let level = 1 + self.random.below(3) as u8;
                self.inside(Kind::Heading(Heading::new(level)), |this| this.inlines(1));
            }
            7 | 8 => self.list(depth),
            9 => self.table(depth),
            10 => self.inside(Kind::Quote, |this| this.blocks(depth + 1)),
            11 => self.inside(Kind::Definitions, |this| {
                for _ in 0..this.random.pick(&[1, 1, 1, 1, 2, 0]) {
                    this.inside(Kind::Term, |this| this.inlines(1));
                }
                this.inside(Kind::Definition, |this| this.blocks(depth + 1));
            }),
            12 => self.inside(Kind::Figure, |this| {
                this.out.add(Kind::Image(Image::new(ImageSource::Linked("images/pot.png"))));
                this.inside(Kind::Caption, |this| this.inlines(1));
            }),
            13 => {
                let text = self.phrase();
                self.out.add(self.random.pick(&[
                    Kind::Rule,
                    Kind::PageBreak,
                    Kind::Comment(&text),
                ]));
            }
            14 => {
                let kind = self.random.pick(&[Kind::Group, Kind::Generated]);
                self.inside(kind, |this| this.blocks(depth + 1));
            }
            _ => self.inside(Kind::Paragraph, |this| this.inlines(0)),
        }
    }

    fn list(&mut self, depth: usize) {
        let numbered = List::numbered(
            self.random.pick(&[Numbering::Decimal, Numbering::LowerAlpha]),
            self.random.pick(&[1, 1, 3]),
        );
        let list = self.random.pick(&[List::bullets(), numbered]);
        self.inside(Kind::List(list), |this| {
            this.repeat(3, |this, _| {
                let item = if this.random.one_in(12) { Item::task(true) } else { Item::default() };
                this.inside(Kind::Item(item), |this| {
                    if this.random.one_in(12) {
                        this.block(depth + 1);
                    } else {
                        this.inside(Kind::Plain, |this| this.inlines(0));
                    }
                    if this.random.one_in(3) {
                        this.block(depth + 1);
                    }
                });
            });
        });
    }

    fn table(&mut self, depth: usize) {
        let has_head = self.random.one_in(2);
        self.inside(Kind::Table(Table::default()), |this| {
            this.repeat(3, |this, row| {
                let is_merged = this.random.one_in(6);
                let mut cell = Cell::spanning(if is_merged { 2 } else { 1 }, 1);
                cell.header = has_head && row == 0;
                this.inside(Kind::Row(Row::new(cell.header)), |this| {
                    for _ in 0..2 / cell.columns {
                        this.inside(Kind::Cell(cell), |this| {
                            if this.random.one_in(8) {
                                this.block(depth + 1)
                            } else {
                                this.inlines(1)
                            }
                        });
                    }
                });
            });
        });
    }

    /// At level 0 they may hold breaks and notes, and at level 2 only text.
    fn inlines(&mut self, level: usize) {
        self.repeat(if level == 0 { 6 } else { 2 }, |this, index| {
            if index > 0 {
                match this.random.below(8) {
                    0 => {}
                    1 if level == 0 => _ = this.out.add(Kind::LineBreak),
                    2 if level == 0 => _ = this.out.add(Kind::SoftBreak),
                    _ => this.out.text(" "),
                }
            }
            this.inline(level);
        });
    }

    fn inline(&mut self, level: usize) {
        let text = self.phrase();
        match self.random.below(if level < 2 { 14 } else { 1 }) {
            1..=3 => match self.random.pick(MARKS) {
                Mark::Code => _ = self.out.wrap(Kind::Mark(Mark::Code), &text),
                mark => self.inside(Kind::Mark(mark), |this| this.inlines(level + 1)),
            },
            4 => {
                _ = self
                    .out
                    .wrap(Kind::Link(Link::new(Target::parse(self.random.pick(ADDRESSES)))), &text)
            }
            5 if self.anchors > 0 => {
                let name = format!("place{}", 1 + self.random.below(self.anchors));
                self.out.wrap(Kind::Link(Link::new(Target::Anchor(&name))), &text);
            }
            6 => {
                self.anchors += 1;
                self.out.start_line();
                self.out.add(Kind::Anchor(&format!("place{}", self.anchors)));
                self.out.text(&text);
            }
            7 if level == 0 && self.random.one_in(3) => {
                self.out.text(&text);
                self.inside(Kind::Note, |this| {
                    this.inside(Kind::Paragraph, |this| this.inlines(1))
                });
            }
            8 if self.random.one_in(3) => {
                self.out.text(&text);
                let path = self.random.pick(&["images/cup.png", "https://example.org/lid.png"]);
                self.out.add(Kind::Image(Image::new(ImageSource::Linked(path))));
            }
            _ => self.out.text(&text),
        }
    }
}
