//! What may stand inside what.

use crate::Tag;

/// What an open node holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Blocks,
    Inlines,
    Items,
    Entries,
    Rows,
    Cells,
}

/// The content that a node belongs in; `None` if it is at home among both blocks and inlines.
#[inline(always)]
pub(crate) fn home(tag: Tag) -> Option<Content> {
    Some(match tag {
        Tag::Text
        | Tag::SoftBreak
        | Tag::LineBreak
        | Tag::Tab
        | Tag::Mark
        | Tag::Link
        | Tag::Image
        | Tag::Note
        | Tag::IndexEntry
        | Tag::Field
        | Tag::Formula
        | Tag::Marker => Content::Inlines,
        Tag::Item => Content::Items,
        Tag::Term | Tag::Definition => Content::Entries,
        Tag::Row => Content::Rows,
        Tag::Cell => Content::Cells,
        Tag::Anchor
        | Tag::Comment
        | Tag::Raw
        | Tag::Template
        | Tag::Foreign
        | Tag::Generated
        | Tag::Group => return None,
        _ => Content::Blocks,
    })
}

/// What a node holds when it stands in `outer`; `None` if it holds nothing.
#[inline(always)]
pub(crate) fn content(tag: Tag, outer: Content) -> Option<Content> {
    Some(match tag {
        Tag::Paragraph
        | Tag::Plain
        | Tag::Heading
        | Tag::CodeBlock
        | Tag::Citation
        | Tag::Alert
        | Tag::Term
        | Tag::Caption
        | Tag::Mark
        | Tag::Link
        | Tag::Marker => Content::Inlines,
        Tag::Quote
        | Tag::Item
        | Tag::Definition
        | Tag::Cell
        | Tag::Figure
        | Tag::Running
        | Tag::Note => Content::Blocks,
        Tag::List => Content::Items,
        Tag::Definitions => Content::Entries,
        Tag::Table => Content::Rows,
        Tag::Row => Content::Cells,
        Tag::Anchor | Tag::Foreign | Tag::Generated | Tag::Group => outer,
        _ => return None,
    })
}

/// Whether `tag` may stand directly in a `parent` that holds `content`.
#[inline(always)]
pub(crate) fn fits(tag: Tag, parent: Tag, content: Content) -> bool {
    match tag {
        Tag::Document => false,
        Tag::Caption => matches!(parent, Tag::Table | Tag::Figure),
        Tag::Citation | Tag::Alert => parent == Tag::Quote,
        _ => match home(tag) {
            Some(home) => home == content,
            None => matches!(content, Content::Blocks | Content::Inlines),
        },
    }
}
