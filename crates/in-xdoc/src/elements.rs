//! The elements of XDoc, FML and XHTML, by what each does to the document.

use doc_model::Mark;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    /// It holds facts about the page.
    Head,
    /// Its text is the value of this key of the metadata.
    Fact(&'static str),
    Meta,
    /// A title with this level, then blocks.
    Section(u8),
    Heading(u8),
    Paragraph,
    /// It only starts and ends a line.
    Division,
    Preformatted {
        boxed: bool,
    },
    Quote,
    List {
        numbered: bool,
    },
    Item,
    Definitions,
    Term,
    Definition,
    Table,
    TableHead,
    Row,
    Cell {
        header: bool,
    },
    Caption,
    Figure,
    Rule,
    Macro,
    Parameter,
    Faqs,
    Part,
    Faq,
    Mark(Mark),
    Link,
    Break,
    Image,
    /// Only its content counts.
    Transparent,
    /// Only its content is kept, though it changes how that looks.
    Styling,
    /// It works only in a browser, and is kept as raw HTML.
    Embedded,
    /// It has no content, and the model has nothing like it.
    Control,
    Unknown,
}

impl Element {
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
            "ul" | "menu" => Self::List { numbered: false },
            "ol" => Self::List { numbered: true },
            "li" => Self::Item,
            "dl" => Self::Definitions,
            "dt" | "question" => Self::Term,
            "dd" | "answer" => Self::Definition,
            "table" => Self::Table,
            "thead" => Self::TableHead,
            "tr" => Self::Row,
            "td" => Self::Cell { header: false },
            "th" => Self::Cell { header: true },
            "caption" | "figcaption" => Self::Caption,
            "figure" => Self::Figure,
            "source" => Self::Preformatted { boxed: true },
            "pre" => Self::Preformatted { boxed: false },
            "blockquote" => Self::Quote,
            "hr" => Self::Rule,
            "section" => Self::Section(1),
            "subsection" => Self::Section(2),
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => Self::Heading(name.as_bytes()[1] - b'0'),
            "properties" | "head" => Self::Head,
            "title" => Self::Fact("title"),
            "author" => Self::Fact("author"),
            "date" => Self::Fact("date"),
            "meta" => Self::Meta,
            "macro" => Self::Macro,
            "param" => Self::Parameter,
            "faqs" => Self::Faqs,
            "part" => Self::Part,
            "faq" => Self::Faq,
            "document" | "body" | "html" | "div" | "center" | "address" | "article" | "aside"
            | "main" | "nav" | "header" | "footer" | "details" | "summary" | "form"
            | "fieldset" | "legend" | "noscript" => Self::Division,
            "span" | "abbr" | "acronym" | "q" | "label" | "time" | "map" | "tbody" | "tfoot"
            | "colgroup" | "col" | "wbr" | "nobr" | "bdi" | "bdo" => Self::Transparent,
            "font" | "small" | "big" | "mark" => Self::Styling,
            "script" | "style" | "iframe" | "object" | "applet" | "video" | "audio" | "svg"
            | "math" | "canvas" | "select" | "textarea" | "button" => Self::Embedded,
            "area" | "input" | "embed" | "link" | "base" => Self::Control,
            _ if name.bytes().any(|byte| byte.is_ascii_uppercase()) => {
                Self::named(&name.to_ascii_lowercase())
            }
            _ => Self::Unknown,
        }
    }

    /// Whether HTML lets it go without an end tag.
    pub fn is_void(self) -> bool {
        matches!(self, Self::Break | Self::Image | Self::Rule | Self::Meta | Self::Control)
    }
}
