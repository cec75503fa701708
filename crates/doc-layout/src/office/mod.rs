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

use doc_model::{Contents, Feature, Holds, Kind, Length, LineSpacing, Metadata, Node, PageSetup};
use rustc_hash::FxHashMap;

pub use self::bookmarks::Bookmarks;
pub use self::lists::{LEVELS, Level, ListItem, Lists};
pub use self::sections::{Section, Sections};
pub use self::sheet::{Inherited, Sheet, SheetStyle};
pub use self::tables::{CellBox, Merge, TableLayout};
pub use self::tabs::{default_tab_interval, needs_tab_before, tab_stops};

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

/// `href` with percent escapes for what a field or a relationship cannot hold.
///
/// ```
/// assert_eq!(doc_layout::office::address(r#"a "b".html"#), "a%20%22b%22.html");
/// ```
pub fn address(href: &str) -> String {
    doc_text::encode_percent(href.trim(), |c| c.is_control() || matches!(c, ' ' | '"' | '“' | '”'))
}

/// `text` as one argument of a field, which nothing in it can end.
///
/// ```
/// assert_eq!(doc_layout::office::quoted(r#"a\"b"#), r#""a\\\"b""#);
/// ```
pub fn quoted(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    out.push('"');
    for c in text.chars() {
        match c {
            '\\' => out.push_str("\\\\"),
            // Word takes curly quotes for straight ones.
            '"' | '“' | '”' => out.push_str("\\\""),
            _ => out.push(if c.is_control() { ' ' } else { c }),
        }
    }
    out + "\""
}

/// The field that makes a table of contents.
pub fn contents_instruction(contents: Contents) -> String {
    let from = contents.from.clamp(1, 9);
    format!("TOC \\o \"{from}-{}\" \\h \\z", contents.to.clamp(from, 9))
}

/// The left margin of a line in a table of contents.
pub fn contents_indent(depth: usize) -> Length {
    Length::points(14).scaled(depth as f64)
}

/// The same spacing as a multiple or a height, since there is no word for leading.
pub fn line_spacing(spacing: LineSpacing) -> LineSpacing {
    const USUAL_LINE: f64 = 12.0;
    match spacing {
        LineSpacing::Leading(leading) => {
            LineSpacing::Percent((100.0 + 100.0 * leading.to_points() / USUAL_LINE) as u16)
        }
        _ => spacing,
    }
}

/// The width of one column of text.
pub fn column_width(page: &PageSetup) -> Length {
    let columns = f64::from(page.columns.max(1));
    (page.text_width() - page.column_gap.scaled(columns - 1.0)).scaled(1.0 / columns)
}

/// Each key once, in order, with all its values in one text.
pub fn joined_metadata(metadata: &Metadata) -> Vec<(&str, String)> {
    let (mut joined, mut places) = (Vec::new(), FxHashMap::default());
    for (key, value) in metadata.iter() {
        let at = *places.entry(key).or_insert(joined.len());
        match joined.get_mut(at) {
            Some((_, known)) => String::extend(known, ["; ", value]),
            None => joined.push((key, value.to_owned())),
        }
    }
    joined
}

/// Puts displayed formulas on lines of their own, without which Word sets them within the text.
#[derive(Debug, Default)]
pub struct DisplayBreaks {
    has_content: bool,
    follows_display: bool,
}

impl DisplayBreaks {
    /// Whether a line break is due before `node`, the next of a paragraph's inlines.
    #[inline]
    pub fn is_due_before(&mut self, node: Node<'_>) -> bool {
        let kind = node.kind();
        match kind {
            Kind::LineBreak => *self = Self::default(),
            Kind::Text(text) if text.trim_ascii_start().is_empty() => {}
            Kind::SoftBreak | Kind::Marker(_) | Kind::Comment(_) | Kind::IndexEntry(_) => {}
            Kind::Anchor(_) if node.is_empty() => {}
            _ => {
                let is_display = matches!(kind, Kind::Formula(formula) if formula.display);
                let is_due = self.has_content && (is_display || self.follows_display);
                *self = Self { has_content: true, follows_display: is_display };
                return is_due;
            }
        }
        false
    }
}
