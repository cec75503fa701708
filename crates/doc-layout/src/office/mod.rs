//! What the formats of word processors, RTF and DOCX, both need worked out.
//!
//! They share one idea of a document: flat paragraphs under a style sheet, lists that count by
//! themselves, tables made of cell edges, and headers that belong to sections.

mod bookmarks;
mod lists;
mod sections;
mod sheet;
mod tables;
mod tabs;

use doc_model::{Feature, Holds};

pub use self::bookmarks::Bookmarks;
pub use self::lists::{LEVELS, Level, ListItem, Lists};
pub use self::sections::{Section, Sections};
pub use self::sheet::{Inherited, Sheet, SheetStyle};
pub use self::tables::{CellBox, Merge, TableLayout};
pub use self::tabs::{default_tab_interval, tab_stops};

/// What a word processor's format holds. Lists, rules and page breaks come as paragraphs' looks.
pub const HOLDS: Holds = Holds::new(&[
    Feature::Metadata,
    Feature::OtherMetadata,
    Feature::PageSetup,
    Feature::Running,
    Feature::Looks,
    Feature::Headings,
    Feature::Markers,
    Feature::Tables,
    Feature::TableSpans,
    Feature::NestedTables,
    Feature::CellBlocks,
    Feature::Images,
    Feature::EmbeddedImages,
    Feature::Contents,
    Feature::Notes,
    Feature::Fields,
    Feature::IndexEntries,
    Feature::Anchors,
    Feature::Links,
    Feature::Tabs,
    Feature::LineBreaks,
])
.with_heading_levels(9);

/// `href` with percent escapes for what a field or a relationship cannot hold.
///
/// ```
/// assert_eq!(doc_layout::office::address(r#"a "b".html"#), "a%20%22b%22.html");
/// ```
pub fn address(href: &str) -> String {
    let mut out = String::with_capacity(href.len());
    for c in href.trim().chars() {
        match c {
            '\0'..=' ' | '"' | '\u{7f}' => out.push_str(&format!("%{:02X}", c as u8)),
            _ => out.push(c),
        }
    }
    out
}
