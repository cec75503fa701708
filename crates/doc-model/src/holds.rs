//! What a writer declares that its format can hold.

/// Something that a document can use and a format may lack.
///
/// A writer never sees a feature that it does not declare: the engine first rewrites it into the
/// nearest thing that the writer does hold, and reports the loss. Paragraphs, plain blocks, text,
/// soft breaks, groups and generated text need no declaring.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Feature {
    /// A title, authors and a date. Without it they become the first paragraphs.
    Metadata,
    /// Metadata under any other key.
    OtherMetadata,
    /// The paper size and margins.
    PageSetup,
    /// Page headers and footers.
    Running,
    /// Fonts, colours, margins and named styles. A writer that holds looks gets whatever
    /// structure it does not hold as styled paragraphs and runs; one that does not gets meaning.
    Looks,
    /// Headings, to the level that [`Holds::with_heading_levels`] gives.
    Headings,
    /// Bulleted and numbered lists.
    Lists,
    /// Numbered lists that do not start at 1.
    ListStart,
    /// Lists numbered by letters or roman numerals.
    ListNumbering,
    /// Items with a check box.
    Tasks,
    /// More in an item than one paragraph and its sublists.
    ItemBlocks,
    /// Bullets and numbers at the start of flat paragraphs.
    Markers,
    /// Definition lists.
    Definitions,
    /// Preformatted blocks.
    CodeBlocks,
    /// The language of a code block.
    CodeLanguage,
    /// Block quotations.
    Quotes,
    /// The source of a quotation.
    Citations,
    /// Tables.
    Tables,
    /// Cells that span rows or columns.
    TableSpans,
    /// Tables inside cells.
    NestedTables,
    /// More in a cell than one line of inlines with line breaks.
    CellBlocks,
    /// Captions of tables.
    TableCaptions,
    /// Figures with captions.
    Figures,
    /// Pictures within a line. A writer with figures alone gets each picture as a figure.
    Images,
    /// Pictures whose data is in the document.
    EmbeddedImages,
    /// Horizontal rules.
    Rules,
    /// Page breaks.
    PageBreaks,
    /// A table of contents that the writer or the format makes.
    Contents,
    /// Footnotes.
    Notes,
    /// Comments.
    Comments,
    /// Text for a template engine.
    Templates,
    /// Page numbers and counts.
    Fields,
    /// Index entries.
    IndexEntries,
    /// Places that links can name.
    Anchors,
    /// Links.
    Links,
    /// Tabs.
    Tabs,
    /// Forced line breaks.
    LineBreaks,
    /// Italic and emphasised text.
    Italic,
    /// Bold and strong text.
    Bold,
    /// Underlined text.
    Underline,
    /// Struck and deleted text.
    Strike,
    /// Superscripts and subscripts.
    Scripts,
    /// Code within a line.
    Code,
    /// Links, anchors, marks and pictures inside code blocks.
    CodeMarkup,
    /// Footnotes inside footnotes, page headers and footers.
    NestedNotes,
    /// The titles of links and pictures, which show as tooltips.
    Tooltips,
    /// Mathematical formulas. Without it their TeX is shown.
    Formulas,
    /// Quotations that are alerts. Without it an alert's title is a bold paragraph.
    Alerts,
    /// Paragraphs that move the text to a height on the page: see
    /// [`BlockLook::top`](crate::BlockLook::top).
    Heights,
    /// Frames as wide as the text area, which take no room in it. Such a writer gets heights as space
    /// before paragraphs, and as frames: neighbouring paragraphs with the same `top` are one.
    Frames,
    /// Numbers beside the lines.
    LineNumbers,
    /// WMF and EMF pictures. Without it they become SVG.
    Metafiles,
}

const NAMES: &[(Feature, &str)] = &[
    (Feature::Metadata, "metadata"),
    (Feature::OtherMetadata, "other-metadata"),
    (Feature::PageSetup, "page-setup"),
    (Feature::Running, "running"),
    (Feature::Looks, "looks"),
    (Feature::Headings, "headings"),
    (Feature::Lists, "lists"),
    (Feature::ListStart, "list-start"),
    (Feature::ListNumbering, "list-numbering"),
    (Feature::Tasks, "tasks"),
    (Feature::ItemBlocks, "item-blocks"),
    (Feature::Markers, "markers"),
    (Feature::Definitions, "definitions"),
    (Feature::CodeBlocks, "code-blocks"),
    (Feature::CodeLanguage, "code-language"),
    (Feature::Quotes, "quotes"),
    (Feature::Citations, "citations"),
    (Feature::Tables, "tables"),
    (Feature::TableSpans, "table-spans"),
    (Feature::NestedTables, "nested-tables"),
    (Feature::CellBlocks, "cell-blocks"),
    (Feature::TableCaptions, "table-captions"),
    (Feature::Figures, "figures"),
    (Feature::Images, "images"),
    (Feature::EmbeddedImages, "embedded-images"),
    (Feature::Rules, "rules"),
    (Feature::PageBreaks, "page-breaks"),
    (Feature::Contents, "contents"),
    (Feature::Notes, "notes"),
    (Feature::Comments, "comments"),
    (Feature::Templates, "templates"),
    (Feature::Fields, "fields"),
    (Feature::IndexEntries, "index-entries"),
    (Feature::Anchors, "anchors"),
    (Feature::Links, "links"),
    (Feature::Tabs, "tabs"),
    (Feature::LineBreaks, "line-breaks"),
    (Feature::Italic, "italic"),
    (Feature::Bold, "bold"),
    (Feature::Underline, "underline"),
    (Feature::Strike, "strike"),
    (Feature::Scripts, "scripts"),
    (Feature::Code, "code"),
    (Feature::CodeMarkup, "code-markup"),
    (Feature::NestedNotes, "nested-notes"),
    (Feature::Tooltips, "tooltips"),
    (Feature::Formulas, "formulas"),
    (Feature::Alerts, "alerts"),
    (Feature::Heights, "heights"),
    (Feature::Frames, "frames"),
    (Feature::LineNumbers, "line-numbers"),
    (Feature::Metafiles, "metafiles"),
];

impl Feature {
    /// Every feature.
    pub fn all() -> impl Iterator<Item = Self> {
        NAMES.iter().map(|&(feature, _)| feature)
    }

    /// Its stable name, such as `code-blocks`.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }
}

/// What a writer's format can hold.
///
/// ```
/// use doc_model::{Feature, Holds};
/// const HOLDS: Holds = Holds::new(&[Feature::Headings, Feature::Lists]).with_heading_levels(3);
/// assert!(HOLDS.has(Feature::Lists) && !HOLDS.has(Feature::Tables));
/// ```
#[doc(alias("capabilities", "features"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Holds {
    features: u128,
    has_title: bool,
    heading_levels: u8,
    raw: &'static [&'static str],
    foreign: &'static [&'static str],
}

impl Holds {
    /// The whole model, with raw markup and foreign nodes of every format. That includes the
    /// features of later releases, so a writer that knows only today's lists them for [`Holds::new`].
    pub const EVERYTHING: Self = Self {
        features: u128::MAX,
        has_title: false,
        heading_levels: 9,
        raw: &["*"],
        foreign: &["*"],
    };

    /// These features, six levels of headings, and no raw markup or foreign nodes.
    pub const fn new(features: &[Feature]) -> Self {
        Self { features: 0, has_title: false, heading_levels: 6, raw: &[], foreign: &[] }
            .with(features)
    }

    /// The same and these features.
    #[must_use]
    pub const fn with(mut self, features: &[Feature]) -> Self {
        self.features |= bits(features);
        self
    }

    /// The same without these features.
    #[must_use]
    pub const fn without(mut self, features: &[Feature]) -> Self {
        self.features &= !bits(features);
        self
    }

    /// The same with this many levels of headings.
    #[must_use]
    pub const fn with_heading_levels(mut self, levels: u8) -> Self {
        self.heading_levels = levels;
        self
    }

    /// The same, passing raw markup of these formats through; `*` stands for all.
    #[must_use]
    pub const fn with_raw(mut self, formats: &'static [&'static str]) -> Self {
        self.raw = formats;
        self
    }

    /// The same, understanding the foreign nodes of these formats; `*` stands for all.
    #[must_use]
    pub const fn with_foreign(mut self, formats: &'static [&'static str]) -> Self {
        self.foreign = formats;
        self
    }

    /// The same, with a place for the title although it lacks [`Feature::Metadata`].
    #[doc(hidden)]
    #[must_use]
    pub const fn with_title(mut self) -> Self {
        self.has_title = true;
        self
    }

    /// Whether the format has a place for the title.
    #[doc(hidden)]
    pub const fn has_title(&self) -> bool {
        self.has_title || self.has(Feature::Metadata)
    }

    /// Whether the format holds `feature`.
    #[inline]
    pub const fn has(&self, feature: Feature) -> bool {
        self.features & 1 << feature as u32 != 0
    }

    /// Whether the format stores documents for a later conversion, as doc-json does.
    ///
    /// Only the features of release 0.1.0 count, so that a plugin built against it stays such a
    /// format. Templates do not, since an option decides whether they are filled.
    #[doc(hidden)]
    pub fn is_whole_model(&self) -> bool {
        let mut first = Feature::all().take(Feature::Tooltips as usize + 1);
        first.all(|feature| self.has(feature) || feature == Feature::Templates)
            && self.heading_levels == 9
            && self.has_raw("*")
            && self.has_foreign("*")
    }

    /// The deepest level of heading.
    pub const fn heading_levels(&self) -> u8 {
        self.heading_levels
    }

    /// The formats whose raw markup passes through.
    pub const fn raw(&self) -> &'static [&'static str] {
        self.raw
    }

    /// The formats whose foreign nodes the writer understands.
    pub const fn foreign(&self) -> &'static [&'static str] {
        self.foreign
    }

    /// Whether raw markup of `format` passes through.
    pub fn has_raw(&self, format: &str) -> bool {
        self.raw.iter().any(|&known| known == format || known == "*")
    }

    /// Whether the writer understands the foreign nodes of `format`.
    pub fn has_foreign(&self, format: &str) -> bool {
        self.foreign.iter().any(|&known| known == format || known == "*")
    }
}

const fn bits(mut features: &[Feature]) -> u128 {
    let mut bits = 0;
    while let [first, rest @ ..] = features {
        bits |= 1 << *first as u32;
        features = rest;
    }
    bits
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_listed_in_the_order_of_the_features() {
        assert!(Feature::all().enumerate().all(|(index, feature)| feature as usize == index));
    }
}
