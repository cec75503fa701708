//! The state and the rules that the writers of RTF and DOCX share.
//!
//! Both formats have one idea of a document: flat paragraphs under a style sheet, lists that count by
//! themselves, tables made of cell edges, and headers that belong to sections.
//!
//! This crate serves doc-hub's own crates, and may change in any release.

mod bookmarks;
mod breaks;
mod equation;
mod fields;
mod lists;
mod sections;
mod sheet;
mod state;
mod story;
mod tables;
mod tabs;
mod walk;

use doc_model::{Feature, Holds, LineSpacing, Metadata};
use rustc_hash::FxHashMap;

#[doc(hidden)]
pub use self::bookmarks::Bookmarks;
#[doc(hidden)]
pub use self::breaks::{Breaks, Due};
#[doc(hidden)]
pub use self::equation::equation;
#[doc(hidden)]
pub use self::fields::{contents_instruction, escape_url, page_instruction, quoted};
#[doc(hidden)]
pub use self::lists::{LEVELS, Level, ListItem, Lists};
#[doc(hidden)]
pub use self::sections::{Section, SectionRunning, Sections};
#[doc(hidden)]
pub use self::sheet::{Inherited, Sheet, SheetStyle};
#[doc(hidden)]
pub use self::state::{ContentsLine, LinkTarget, ParagraphKey, ParagraphStart, State};
#[doc(hidden)]
pub use self::story::{Last, Story};
#[doc(hidden)]
pub use self::tables::{BoxRow, CellBox, Merge, TableLayout};
#[doc(hidden)]
pub use self::tabs::tab_stops;
#[doc(hidden)]
pub use self::walk::BlockWriter;

/// What a word processor's format holds. Lists, rules and page breaks come as paragraphs' looks.
#[doc(hidden)]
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
    Feature::Comments,
    Feature::Fields,
    Feature::IndexEntries,
    Feature::Anchors,
    Feature::Links,
    Feature::Tabs,
    Feature::LineBreaks,
    Feature::Tooltips,
    Feature::Frames,
    Feature::LineNumbers,
    Feature::Formulas,
    Feature::Metafiles,
])
.with_heading_levels(9);

/// The same spacing as a multiple or a height, since there is no word for leading.
#[doc(hidden)]
pub fn line_spacing(spacing: LineSpacing) -> LineSpacing {
    const USUAL_LINE: f64 = 12.0;
    match spacing {
        LineSpacing::Leading(leading) => {
            LineSpacing::Percent((100.0 + 100.0 * leading.to_points() / USUAL_LINE) as u16)
        }
        _ => spacing,
    }
}

/// Each key once, in order, with all its values in one text.
#[doc(hidden)]
pub fn joined_metadata(metadata: &Metadata) -> Vec<(&str, String)> {
    let mut joined = Vec::new();
    let mut places = FxHashMap::default();
    for (key, value) in metadata.iter() {
        let at = *places.entry(key).or_insert(joined.len());
        match joined.get_mut(at) {
            Some((_, known)) => String::extend(known, ["; ", value]),
            None => joined.push((key, value.to_owned())),
        }
    }
    joined
}
