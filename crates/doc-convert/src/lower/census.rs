//! Finds which kinds of node a document has, so that steps with nothing to do are skipped.

use doc_model::{Document, Kind, Tag};

#[derive(Clone, Copy, Debug, Default)]
pub struct Tags {
    present: u64,
    pub heading_levels: u8,
}

impl Tags {
    pub fn of(document: &Document) -> Self {
        let mut tags = Self::default();
        for node in document.nodes() {
            tags.present |= 1 << (node.tag() as u32 % 64);
            if node.tag() == Tag::Heading
                && let Kind::Heading(heading) = node.kind()
            {
                tags.heading_levels = tags.heading_levels.max(heading.level);
            }
        }
        tags
    }

    pub fn has(&self, tag: Tag) -> bool {
        self.present & 1 << (tag as u32 % 64) != 0
    }

    pub fn has_any(&self, tags: &[Tag]) -> bool {
        tags.iter().any(|&tag| self.has(tag))
    }
}
