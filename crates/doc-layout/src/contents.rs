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
