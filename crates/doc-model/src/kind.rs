//! The kinds of node. One enum serves the builder and the views, so copying a node is
//! `out.open(node.kind())`.

use crate::{
    Alert, Cell, CodeBlock, Contents, Field, Foreign, Formula, Heading, Image, Item, Length, Link,
    List, Mark, Marker, Raw, Row, Running, Table,
};

/// What a node is, with its properties.
///
/// A writer that meets a kind it does not know writes the node's children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind<'a> {
    /// The root. Holds blocks.
    Document,

    /// A paragraph. Holds inlines.
    Paragraph,
    /// Inlines with no space around them, as in a tight list item or a simple cell. The builder
    /// opens one by itself when text comes where a block belongs.
    Plain,
    /// A heading. Holds inlines.
    Heading(Heading<'a>),
    /// Preformatted lines. Holds inlines, whose text has line feeds and tabs but no final line feed.
    CodeBlock(CodeBlock<'a>),
    /// A quotation. Holds blocks, of which the last may be a [`Kind::Citation`].
    #[doc(alias = "blockquote")]
    Quote,
    /// The source of a quotation. Holds inlines.
    Citation,
    /// A bulleted or numbered list. Holds items.
    List(List),
    /// A list item. Holds blocks.
    Item(Item),
    /// A definition list. Holds terms and definitions.
    Definitions,
    /// A term to be defined. Holds inlines.
    Term,
    /// The definition of the term before it. Holds blocks.
    Definition,
    /// A table. Holds rows, and perhaps a caption before or after them.
    Table(Table<'a>),
    /// A table row. Holds cells; a place that a span covers has none.
    Row(Row),
    /// A table cell. Holds blocks.
    Cell(Cell),
    /// A display. Holds blocks (usually one [`Kind::Plain`] with an image) and perhaps a caption.
    Figure,
    /// The caption of a table or a figure. Holds inlines.
    Caption,
    /// A horizontal rule.
    Rule,
    /// The end of a page.
    PageBreak,
    /// The place for a table of contents.
    Contents(Contents),
    /// A page header or footer, in force from here on. Holds blocks.
    Running(Running),

    /// Text. Outside code blocks it has no line feed.
    Text(&'a str),
    /// A line end in the source, which shows as a space.
    SoftBreak,
    /// A forced line break.
    LineBreak,
    /// A tab: to the next stop, or to this distance from the left edge of the text area.
    Tab(Option<Length>),
    /// Marked text. Holds inlines.
    Mark(Mark),
    /// A link. Holds inlines, but no other link.
    Link(Link<'a>),
    /// A picture.
    Image(Image<'a>),
    /// A footnote, at the place that refers to it. Holds blocks.
    #[doc(alias = "footnote")]
    Note,
    /// An index entry, with `:` between its levels. It shows nothing.
    IndexEntry(&'a str),
    /// A value that is known only when pages are laid out.
    Field(Field),
    /// The bullet or number at the start of a paragraph or heading. Holds it as drawn, with the
    /// tab or space after it.
    Marker(Marker),

    /// A place that links can name. This kind and those below are blocks among blocks and inlines
    /// among inlines. Holds what its parent holds, or nothing.
    #[doc(alias("bookmark", "id"))]
    Anchor(&'a str),
    /// A comment that is not shown, without its markers. It may have many lines.
    Comment(&'a str),
    /// Markup that passes unchanged into one output format.
    Raw(Raw<'a>),
    /// Text for a template engine, which no writer escapes.
    Template(&'a str),
    /// Something that one format alone understands. Holds what other formats show in its place.
    Foreign(Foreign<'a>),
    /// Holds what the source does not hold as text: a macro's result, a placeholder.
    Generated,
    /// Holds other nodes, only to give them a look.
    Group,

    /// A mathematical formula. It is an inline even when it is displayed on a line of its own.
    #[doc(alias("math", "equation"))]
    Formula(Formula<'a>),
    /// The first block of a quotation that is an alert, such as a warning. Holds the inlines of
    /// the alert's title, or nothing if [`Alert::default_title`] is its title.
    #[doc(alias("admonition", "callout"))]
    Alert(Alert<'a>),
}

/// A [`Kind`] without its properties, which is cheaper to ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tag {
    /// [`Kind::Text`].
    Text,
    /// [`Kind::Comment`].
    Comment,
    /// [`Kind::Template`].
    Template,
    /// [`Kind::IndexEntry`].
    IndexEntry,
    /// [`Kind::Document`].
    Document,
    /// [`Kind::Paragraph`].
    Paragraph,
    /// [`Kind::Plain`].
    Plain,
    /// [`Kind::Heading`].
    Heading,
    /// [`Kind::CodeBlock`].
    CodeBlock,
    /// [`Kind::Quote`].
    Quote,
    /// [`Kind::Citation`].
    Citation,
    /// [`Kind::List`].
    List,
    /// [`Kind::Item`].
    Item,
    /// [`Kind::Definitions`].
    Definitions,
    /// [`Kind::Term`].
    Term,
    /// [`Kind::Definition`].
    Definition,
    /// [`Kind::Table`].
    Table,
    /// [`Kind::Row`].
    Row,
    /// [`Kind::Cell`].
    Cell,
    /// [`Kind::Figure`].
    Figure,
    /// [`Kind::Caption`].
    Caption,
    /// [`Kind::Rule`].
    Rule,
    /// [`Kind::PageBreak`].
    PageBreak,
    /// [`Kind::Contents`].
    Contents,
    /// [`Kind::Running`].
    Running,
    /// [`Kind::SoftBreak`].
    SoftBreak,
    /// [`Kind::LineBreak`].
    LineBreak,
    /// [`Kind::Tab`].
    Tab,
    /// [`Kind::Mark`].
    Mark,
    /// [`Kind::Link`].
    Link,
    /// [`Kind::Image`].
    Image,
    /// [`Kind::Note`].
    Note,
    /// [`Kind::Field`].
    Field,
    /// [`Kind::Marker`].
    Marker,
    /// [`Kind::Anchor`].
    Anchor,
    /// [`Kind::Raw`].
    Raw,
    /// [`Kind::Foreign`].
    Foreign,
    /// [`Kind::Generated`].
    Generated,
    /// [`Kind::Group`].
    Group,
    /// [`Kind::Formula`].
    Formula,
    /// [`Kind::Alert`].
    Alert,
}

impl Tag {
    /// Its place in a set of tags.
    #[inline]
    pub(crate) const fn bit(self) -> u64 {
        1 << self as u32
    }
}

impl Kind<'_> {
    /// The kind without its properties.
    #[inline(always)]
    pub const fn tag(&self) -> Tag {
        match self {
            Self::Document => Tag::Document,
            Self::Paragraph => Tag::Paragraph,
            Self::Plain => Tag::Plain,
            Self::Quote => Tag::Quote,
            Self::Citation => Tag::Citation,
            Self::Definitions => Tag::Definitions,
            Self::Term => Tag::Term,
            Self::Definition => Tag::Definition,
            Self::Figure => Tag::Figure,
            Self::Caption => Tag::Caption,
            Self::Rule => Tag::Rule,
            Self::PageBreak => Tag::PageBreak,
            Self::SoftBreak => Tag::SoftBreak,
            Self::LineBreak => Tag::LineBreak,
            Self::Note => Tag::Note,
            Self::Generated => Tag::Generated,
            Self::Group => Tag::Group,
            Self::Text(_) => Tag::Text,
            Self::Comment(_) => Tag::Comment,
            Self::Template(_) => Tag::Template,
            Self::IndexEntry(_) => Tag::IndexEntry,
            Self::Heading(_) => Tag::Heading,
            Self::CodeBlock(_) => Tag::CodeBlock,
            Self::List(_) => Tag::List,
            Self::Item(_) => Tag::Item,
            Self::Table(_) => Tag::Table,
            Self::Row(_) => Tag::Row,
            Self::Cell(_) => Tag::Cell,
            Self::Contents(_) => Tag::Contents,
            Self::Running(_) => Tag::Running,
            Self::Tab(_) => Tag::Tab,
            Self::Mark(_) => Tag::Mark,
            Self::Link(_) => Tag::Link,
            Self::Image(_) => Tag::Image,
            Self::Field(_) => Tag::Field,
            Self::Marker(_) => Tag::Marker,
            Self::Anchor(_) => Tag::Anchor,
            Self::Raw(_) => Tag::Raw,
            Self::Foreign(_) => Tag::Foreign,
            Self::Formula(_) => Tag::Formula,
            Self::Alert(_) => Tag::Alert,
        }
    }
}
