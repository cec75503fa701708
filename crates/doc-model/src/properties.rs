//! What the kinds of node carry: a heading's level, a cell's spans, a picture's source.

#[cfg(doc)]
use crate::Kind;
use crate::{Align, Length, ResourceId};

/// The properties of [`Kind::Heading`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Heading<'a> {
    /// From 1, the top level, to 9.
    pub level: u8,
    /// The id that the source format gives the heading by itself, or nothing. An id that the author
    /// wrote is a [`Kind::Anchor`] inside the heading.
    pub id: &'a str,
    /// It gets no number when sections are numbered, and is not counted.
    pub unnumbered: bool,
}

impl<'a> Heading<'a> {
    /// A heading without an id.
    pub const fn new(level: u8) -> Self {
        Self { level, id: "", unnumbered: false }
    }

    /// The same heading at another level.
    #[must_use]
    pub const fn with_level(mut self, level: u8) -> Self {
        self.level = level;
        self
    }

    /// The same heading with an id.
    #[must_use]
    pub const fn with_id(mut self, id: &'a str) -> Self {
        self.id = id;
        self
    }
}

/// The properties of [`Kind::CodeBlock`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CodeBlock<'a> {
    /// The programming language, or nothing.
    pub language: &'a str,
    /// It is drawn in a box, as source code.
    pub boxed: bool,
}

impl<'a> CodeBlock<'a> {
    /// Code in `language`, which may be empty.
    pub const fn new(language: &'a str) -> Self {
        Self { language, boxed: false }
    }
}

/// The properties of [`Kind::List`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct List {
    /// How items are numbered; `None` for bullets.
    pub numbering: Option<Numbering>,
    /// The number of the first item.
    pub start: u32,
}

impl List {
    /// A bulleted list.
    pub const fn bullets() -> Self {
        Self { numbering: None, start: 1 }
    }

    /// A numbered list.
    pub const fn numbered(numbering: Numbering, start: u32) -> Self {
        Self { numbering: Some(numbering), start }
    }
}

/// A way to write numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Numbering {
    /// 1, 2, 3.
    Decimal,
    /// a, b, c.
    LowerAlpha,
    /// A, B, C.
    UpperAlpha,
    /// i, ii, iii.
    LowerRoman,
    /// I, II, III.
    UpperRoman,
}

/// The properties of [`Kind::Item`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item {
    /// In a task list, whether the task is done.
    pub checked: Option<bool>,
}

impl Item {
    /// An item of a task list.
    pub const fn task(checked: bool) -> Self {
        Self { checked: Some(checked) }
    }
}

/// The properties of [`Kind::Marker`].
#[doc(alias("bullet", "label"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Marker {
    /// How the last number of the label is written; `None` for a bullet.
    pub numbering: Option<Numbering>,
    /// The value of that number.
    pub number: u32,
    /// The depth in its list, from 0; `None` where only the margins show it.
    pub level: Option<u8>,
    /// The author typed it, so it is among the document's words.
    pub typed: bool,
}

impl Marker {
    /// A bullet that the format draws.
    pub const fn bullet(level: Option<u8>) -> Self {
        Self { numbering: None, number: 0, level, typed: false }
    }

    /// A number that the format draws.
    pub const fn number(numbering: Numbering, number: u32, level: Option<u8>) -> Self {
        Self { numbering: Some(numbering), number, level, typed: false }
    }
}

/// The properties of [`Kind::Table`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Table<'a> {
    /// The relative width of each column, or nothing to let the content decide.
    pub widths: &'a [u32],
    /// The source asks for no lines between the cells.
    pub borderless: bool,
}

impl<'a> Table<'a> {
    /// A table with these relative column widths.
    pub const fn new(widths: &'a [u32]) -> Self {
        Self { widths, borderless: false }
    }
}

/// The properties of [`Kind::Row`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// It heads the table and repeats on each page. [`Cell::header`] decides the emphasis.
    pub header: bool,
}

impl Row {
    /// A header row, or an ordinary one.
    pub const fn new(header: bool) -> Self {
        Self { header }
    }
}

/// The properties of [`Kind::Cell`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// How many columns it spans, from 1.
    pub columns: u32,
    /// How many rows it spans, from 1.
    pub rows: u32,
    /// It labels a row or a column.
    pub header: bool,
    /// The alignment of its text, if the table gives one.
    pub align: Option<Align>,
}

impl Cell {
    /// An ordinary cell over this many columns and rows.
    pub const fn spanning(columns: u32, rows: u32) -> Self {
        Self { columns, rows, header: false, align: None }
    }

    /// The same cell, as one that labels a row or a column if `header`.
    #[must_use]
    pub const fn with_header(mut self, header: bool) -> Self {
        self.header = header;
        self
    }

    /// The same cell with its text aligned.
    #[must_use]
    pub const fn with_align(mut self, align: Align) -> Self {
        self.align = Some(align);
        self
    }
}

impl Default for Cell {
    fn default() -> Self {
        Self::spanning(1, 1)
    }
}

/// The properties of [`Kind::Contents`].
#[doc(alias = "toc")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Contents {
    /// The highest level listed, from 1.
    pub from: u8,
    /// The deepest level listed.
    pub to: u8,
    /// Only this top-level section, counted from 1; 0 lists all.
    pub section: u32,
}

impl Contents {
    /// The headings of the whole document between two levels.
    pub const fn new(from: u8, to: u8) -> Self {
        Self { from, to, section: 0 }
    }
}

/// The properties of [`Kind::Running`].
#[doc(alias("header", "footer"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Running {
    /// It is at the bottom of the page, not the top.
    pub footer: bool,
    /// Which pages show it.
    pub pages: Pages,
    /// The first page does not show it.
    pub skips_first: bool,
}

impl Running {
    /// A header on every page.
    pub const HEADER: Self = Self { footer: false, pages: Pages::All, skips_first: false };
    /// A footer on every page.
    pub const FOOTER: Self = Self { footer: true, ..Self::HEADER };
}

/// The pages that a header or footer is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pages {
    /// Every page.
    All,
    /// The first page.
    First,
    /// Right-hand pages.
    Odd,
    /// Left-hand pages.
    Even,
}

/// The ways to mark text in a format that says what things are.
#[doc(alias("emphasis", "inline", "span"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mark {
    /// Stress: HTML's `em`.
    Emphasis,
    /// Importance: `strong`.
    Strong,
    /// Italic type, for whatever reason: `i`.
    Italic,
    /// Bold type, for whatever reason: `b`.
    Bold,
    /// Underlined: `u`.
    Underline,
    /// Struck out: `strike`.
    Strike,
    /// Removed from the document: `del`.
    Deleted,
    /// Raised: `sup`.
    Superscript,
    /// Lowered: `sub`.
    Subscript,
    /// A piece of code: `code`. It may hold links and anchors.
    Code,
}

/// The properties of [`Kind::Image`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image<'a> {
    /// Where its data is.
    pub source: ImageSource<'a>,
    /// Words for those who cannot see it.
    pub alt: &'a str,
    /// A tooltip, or nothing.
    pub title: &'a str,
    /// The width to draw it at.
    pub width: Option<Length>,
    /// The height to draw it at.
    pub height: Option<Length>,
}

impl<'a> Image<'a> {
    /// A picture at its own size.
    pub const fn new(source: ImageSource<'a>) -> Self {
        Self { source, alt: "", title: "", width: None, height: None }
    }

    /// The same picture with words for those who cannot see it.
    #[must_use]
    pub const fn with_alt(mut self, alt: &'a str) -> Self {
        self.alt = alt;
        self
    }

    /// The same picture with a tooltip.
    #[must_use]
    pub const fn with_title(mut self, title: &'a str) -> Self {
        self.title = title;
        self
    }

    /// The same picture, drawn at this size.
    #[must_use]
    pub const fn with_size(mut self, width: Length, height: Length) -> Self {
        self.width = Some(width);
        self.height = Some(height);
        self
    }
}

/// Where a picture's data is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImageSource<'a> {
    /// At a path relative to the document, or at an address.
    Linked(&'a str),
    /// In the document.
    Embedded(ResourceId),
}

/// The values of [`Kind::Field`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Field {
    /// The number of this page.
    PageNumber,
    /// The number of pages.
    PageCount,
}

/// The properties of [`Kind::Raw`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Raw<'a> {
    /// The language of the markup, such as `html`.
    pub format: &'a str,
    /// The markup.
    pub text: &'a str,
}

impl<'a> Raw<'a> {
    /// Markup for `format`.
    pub const fn new(format: &'a str, text: &'a str) -> Self {
        Self { format, text }
    }
}

/// The properties of [`Kind::Foreign`].
#[doc(alias("opaque", "extension"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Foreign<'a> {
    /// The format, or family of formats, that understands it.
    pub format: &'a str,
    /// What it is, in words fit for a placeholder: `Drawing object`, `echo macro`.
    pub name: &'a str,
    /// Whatever that format needs to write it again.
    pub data: &'a [u8],
}

impl<'a> Foreign<'a> {
    /// A thing called `name` that `format` understands.
    pub const fn new(format: &'a str, name: &'a str, data: &'a [u8]) -> Self {
        Self { format, name, data }
    }
}

/// The properties of [`Kind::Formula`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formula<'a> {
    /// Its TeX, without the dollars around it. It may have many lines.
    pub tex: &'a str,
    /// It is shown on a line of its own.
    pub display: bool,
}

impl<'a> Formula<'a> {
    /// A formula within a line, or a displayed one.
    pub const fn new(tex: &'a str, display: bool) -> Self {
        Self { tex, display }
    }
}

/// The properties of [`Kind::Alert`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Alert<'a> {
    /// What it is, in lower case: one of [`Alert::CLASSES`], or another word such as `example`.
    pub class: &'a str,
}

impl<'a> Alert<'a> {
    /// The classes that GitHub and pandoc know.
    pub const CLASSES: [&'static str; 5] = ["note", "tip", "important", "warning", "caution"];

    /// An alert of this class.
    pub const fn new(class: &'a str) -> Self {
        Self { class }
    }

    /// The one of [`Alert::CLASSES`] that is nearest to its class.
    pub fn nearest_class(&self) -> &'static str {
        match self.class {
            "tip" | "hint" | "success" | "check" | "done" => "tip",
            "important" => "important",
            "warning" | "attention" => "warning",
            "caution" | "danger" | "error" | "failure" | "fail" | "bug" => "caution",
            _ => "note",
        }
    }

    /// Its class with a capital, such as `Warning`.
    pub fn default_title(&self) -> String {
        let mut letters = self.class.chars();
        let capital = letters.next().into_iter().flat_map(char::to_uppercase);
        capital.chain(letters).collect()
    }
}
