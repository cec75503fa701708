//! The elements that XDoc and FML add to those of XHTML, or treat in their own way.

use std::borrow::Cow;

use doc_html::convert::Element as Html;
use quick_xml::events::BytesStart;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    /// It acts as this element of HTML does.
    Html(Html),
    /// It holds facts about the page.
    Head,
    /// Its text is the value of this key of the metadata.
    Fact(&'static str),
    Meta,
    /// A title with this level, then blocks.
    Section(u8),
    Macro,
    Parameter,
    Faqs,
    Part,
    Faq,
    /// It works only in a browser, and is kept as raw HTML.
    Embedded,
}

impl Element {
    pub const UNKNOWN: Self = Self::Html(Html::Unknown);

    pub fn named(name: &str) -> Self {
        match &*lower_case(name) {
            "section" => Self::Section(1),
            "subsection" => Self::Section(2),
            "source" => Self::Html(Html::Preformatted { boxed: true }),
            "question" => Self::Html(Html::Term),
            "answer" => Self::Html(Html::Definition),
            "document" | "body" | "html" => Self::Html(Html::Division),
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
            "script" | "style" | "iframe" | "object" | "applet" | "video" | "audio" | "svg"
            | "math" | "canvas" | "select" | "textarea" | "button" => Self::Embedded,
            "embed" | "link" | "base" => Self::Html(Html::Control),
            name => Self::Html(Html::named(name)),
        }
    }

    /// Whether HTML lets it go without an end tag.
    pub fn is_void(self) -> bool {
        match self {
            Self::Html(element) => element.is_void(),
            _ => self == Self::Meta,
        }
    }
}

pub fn lower_case(name: &str) -> Cow<'_, str> {
    if name.bytes().any(|byte| byte.is_ascii_uppercase()) {
        name.to_ascii_lowercase().into()
    } else {
        name.into()
    }
}

/// An element's name without the prefix of its namespace.
pub fn local_name<'t>(tag: &'t BytesStart<'_>) -> &'t str {
    let name = tag.name().into_inner();
    // Names are short, and quick-xml's own search is slow to start.
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}
