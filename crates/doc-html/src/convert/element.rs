//! The elements of HTML, by what each does to the document.

use doc_model::Mark;

/// What an element does to the document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    /// Its look is that of the page, from which others are told.
    Body,
    /// `h1` to `h6`.
    Heading(u8),
    /// `p`.
    Paragraph,
    /// It only starts and ends a line.
    Division,
    /// `pre`.
    Preformatted {
        /// It is drawn in a box.
        boxed: bool,
    },
    /// `blockquote`.
    Quote,
    /// `ul` and `ol`.
    List {
        /// It is an `ol`.
        numbered: bool,
    },
    /// `li`.
    Item,
    /// `dl`.
    Definitions,
    /// `dt`.
    Term,
    /// `dd`.
    Definition,
    /// `table`.
    Table,
    /// `col`.
    Column,
    /// `thead`, `tbody` and `tfoot`.
    Rows {
        /// It is a `thead`.
        header: bool,
    },
    /// `tr`.
    Row,
    /// `td` and `th`.
    Cell {
        /// It is a `th`.
        header: bool,
    },
    /// `caption` and `figcaption`.
    Caption,
    /// `figure`.
    Figure,
    /// `hr`.
    Rule,
    /// `b`, `code` and the like.
    Mark(Mark),
    /// `a`.
    Link,
    /// `br`.
    Break,
    /// `img`.
    Image,
    /// Only its content and its look count.
    Span,
    /// It shows nothing, and nothing is lost with it.
    Unseen,
    /// It shows another file, of which only a link can be kept.
    Player,
    /// It works only in a browser, and its content is not text for a reader.
    Embedded,
    /// It has no content, and the model has nothing like it.
    Control,
    /// HTML does not have it, so a browser shows its content.
    Unknown,
}

impl Element {
    /// The element called `name`, in lower case.
    pub fn named(name: &str) -> Self {
        match name {
            "p" => Self::Paragraph,
            "a" => Self::Link,
            "code" | "tt" | "kbd" | "samp" => Self::Mark(Mark::Code),
            "b" => Self::Mark(Mark::Bold),
            "strong" => Self::Mark(Mark::Strong),
            "i" | "var" | "cite" | "dfn" => Self::Mark(Mark::Italic),
            "em" => Self::Mark(Mark::Emphasis),
            "u" | "ins" => Self::Mark(Mark::Underline),
            "s" | "strike" => Self::Mark(Mark::Strike),
            "del" => Self::Mark(Mark::Deleted),
            "sup" => Self::Mark(Mark::Superscript),
            "sub" => Self::Mark(Mark::Subscript),
            "br" => Self::Break,
            "img" => Self::Image,
            "ul" | "menu" | "dir" => Self::List { numbered: false },
            "ol" => Self::List { numbered: true },
            "li" => Self::Item,
            "dl" => Self::Definitions,
            "dt" => Self::Term,
            "dd" => Self::Definition,
            "table" => Self::Table,
            "col" => Self::Column,
            "thead" => Self::Rows { header: true },
            "tbody" | "tfoot" => Self::Rows { header: false },
            "tr" => Self::Row,
            "td" => Self::Cell { header: false },
            "th" => Self::Cell { header: true },
            "caption" | "figcaption" => Self::Caption,
            "figure" => Self::Figure,
            "pre" | "xmp" | "listing" | "plaintext" => Self::Preformatted { boxed: false },
            "blockquote" => Self::Quote,
            "hr" => Self::Rule,
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => Self::Heading(name.as_bytes()[1] - b'0'),
            "html" | "body" => Self::Body,
            "div" | "center" | "address" | "article" | "aside" | "section" | "main" | "nav"
            | "header" | "footer" | "hgroup" | "details" | "summary" | "dialog" | "search"
            | "form" | "fieldset" | "legend" | "frameset" | "marquee" => Self::Division,
            "span" | "font" | "small" | "big" | "mark" | "abbr" | "acronym" | "q" | "label"
            | "time" | "data" | "map" | "colgroup" | "wbr" | "nobr" | "bdi" | "bdo"
            | "noscript" | "picture" | "button" | "ruby" | "rt" | "rp" | "output" | "blink" => {
                Self::Span
            }
            "head" | "title" | "meta" | "link" | "base" | "basefont" | "param" | "track"
            | "style" | "template" | "noframes" | "noembed" | "datalist" => Self::Unseen,
            "iframe" | "frame" | "video" | "audio" | "source" | "embed" => Self::Player,
            "script" | "object" | "applet" | "svg" | "math" | "canvas" | "select" | "textarea" => {
                Self::Embedded
            }
            "area" | "input" => Self::Control,
            _ => Self::Unknown,
        }
    }

    /// Whether it never has content, so that it may go without an end tag.
    pub fn is_void(self) -> bool {
        matches!(self, Self::Break | Self::Image | Self::Rule | Self::Column | Self::Control)
    }

    /// Whether leaving it out costs at most a look.
    pub fn only_wraps(self) -> bool {
        matches!(self, Self::Division | Self::Mark(_) | Self::Span | Self::Unknown)
    }

    /// Whether it stands within a line.
    pub fn is_inline(self) -> bool {
        matches!(
            self,
            Self::Mark(_)
                | Self::Link
                | Self::Break
                | Self::Image
                | Self::Span
                | Self::Unseen
                | Self::Player
                | Self::Embedded
                | Self::Control
                | Self::Unknown
        )
    }
}
