//! Finds the headings that a table of contents lists.

use doc_model::{Contents, Document, Kind, Node, Tag};

use crate::anchors;

/// One line of a table of contents.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Entry<'a> {
    /// The heading.
    pub heading: Node<'a>,
    /// The anchor to link to, if the heading has one.
    pub anchor: Option<&'a str>,
    /// How deep the line is, from 0. It is at most one more than that of the line before.
    pub depth: usize,
}

/// The headings of a document that belong in its outline: none from notes or page headers.
pub fn headings(document: &Document) -> impl Iterator<Item = (Node<'_>, u8)> {
    let mut nodes = document.nodes();
    std::iter::from_fn(move || {
        loop {
            let node = nodes.next()?;
            match node.tag() {
                Tag::Paragraph | Tag::Plain | Tag::CodeBlock | Tag::Running => {
                    nodes.skip_inside(node)
                }
                Tag::Heading => {
                    nodes.skip_inside(node);
                    if let Kind::Heading(heading) = node.kind() {
                        return Some((node, heading.level));
                    }
                }
                _ => {}
            }
        }
    })
}

/// The lines of the table of contents that `contents` asks for.
pub fn entries(document: &Document, contents: Contents) -> Vec<Entry<'_>> {
    let mut entries = Vec::new();
    let mut open_levels: Vec<u8> = Vec::new();
    let mut section = 0;
    for (heading, level) in headings(document) {
        section += u32::from(level == 1);
        let is_in_section = contents.section == 0 || contents.section == section;
        if is_in_section && (contents.from..=contents.to).contains(&level) {
            open_levels.retain(|&open| open < level);
            entries.push(Entry {
                heading,
                anchor: anchors::of_heading(heading),
                depth: open_levels.len(),
            });
            open_levels.push(level);
        }
    }
    entries
}

/// The heading that opens a document and says the same as its title. A title block then leaves the
/// title out, so that the page shows it once.
pub fn heading_with_title(document: &Document) -> Option<Node<'_>> {
    let title = document.metadata().get("title")?;
    let shows = |block: &Node<'_>| {
        !block.is_empty() && !matches!(block.tag(), Tag::Running)
            || matches!(block.tag(), Tag::Rule | Tag::Raw)
    };
    let heading = document.blocks().find(shows).filter(|block| block.tag() == Tag::Heading)?;
    let words = |text: &str| text.split_whitespace().map(str::to_lowercase).collect::<Vec<_>>();
    (words(&heading.plain_text()) == words(title)).then_some(heading)
}

/// The values of `key` that a title block shows.
#[doc(hidden)]
pub fn in_title_block<'a>(document: &'a Document, key: &'a str) -> impl Iterator<Item = &'a str> {
    let is_repeated = key == "title" && heading_with_title(document).is_some();
    document.metadata().all(key).filter(move |_| !is_repeated)
}
