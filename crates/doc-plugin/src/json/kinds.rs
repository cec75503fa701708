//! The names of the types of node.

use doc_model::Tag;

use super::Named;

impl Named for Tag {
    /// A kind that is missing here is written as the first, which only holds its children.
    const NAMES: &'static [(Self, &'static str)] = &[
        (Tag::Group, "group"),
        (Tag::Text, "text"),
        (Tag::Paragraph, "paragraph"),
        (Tag::SoftBreak, "soft-break"),
        (Tag::Mark, "mark"),
        (Tag::Link, "link"),
        (Tag::Plain, "plain"),
        (Tag::Heading, "heading"),
        (Tag::CodeBlock, "code-block"),
        (Tag::Quote, "quote"),
        (Tag::Citation, "citation"),
        (Tag::List, "list"),
        (Tag::Item, "item"),
        (Tag::Definitions, "definitions"),
        (Tag::Term, "term"),
        (Tag::Definition, "definition"),
        (Tag::Table, "table"),
        (Tag::Row, "row"),
        (Tag::Cell, "cell"),
        (Tag::Figure, "figure"),
        (Tag::Caption, "caption"),
        (Tag::Rule, "rule"),
        (Tag::PageBreak, "page-break"),
        (Tag::Contents, "contents"),
        (Tag::Running, "running"),
        (Tag::LineBreak, "line-break"),
        (Tag::Tab, "tab"),
        (Tag::Image, "image"),
        (Tag::Note, "note"),
        (Tag::IndexEntry, "index-entry"),
        (Tag::Field, "field"),
        (Tag::Marker, "marker"),
        (Tag::Anchor, "anchor"),
        (Tag::Comment, "comment"),
        (Tag::Raw, "raw"),
        (Tag::Template, "template"),
        (Tag::Foreign, "foreign"),
        (Tag::Generated, "generated"),
        (Tag::Formula, "formula"),
        (Tag::Alert, "alert"),
    ];
}
