//! Writes a manual page: troff with the `man` macros, and `tbl` for tables.
//!
//! ```
//! use doc_model::{Builder, Context, Kind, Settings};
//!
//! let mut out = Builder::default();
//! out.wrap(Kind::Paragraph, ".profile is read first");
//! let mut settings = Settings::default();
//! settings.fragment = true;
//! let troff = out_man::FORMAT.write(&out.finish()?, &mut Context::new(settings))?;
//! assert_eq!(troff, b".PP\n\\&.profile is read first\n");
//! # Ok::<(), doc_model::Error>(())
//! ```

mod block;
mod escape;
mod head;
mod inline;
mod table;

use doc_model::{Context, Document, Feature, Format, Holds, OptionSpec, Result, Writer};

/// The format.
pub static FORMAT: Format = Format::new("man", "Manual page in troff")
    .with_aliases(&["troff"])
    .with_extensions(&["man", "1", "2", "3", "4", "5", "6", "7", "8"])
    .with_write_options(&[OptionSpec::text(
        "section",
        "The section of the manual; by default the output's extension, or 7",
    )])
    .with_writer(&ManWriter);

doc_model::register!(FORMAT);

struct ManWriter;

impl Writer for ManWriter {
    fn holds(&self, _: &Context) -> Holds {
        const HOLDS: &[Feature] = &[
            Feature::Metadata,
            Feature::Headings,
            Feature::Lists,
            Feature::ListStart,
            Feature::ListNumbering,
            Feature::ItemBlocks,
            Feature::Definitions,
            Feature::CodeBlocks,
            Feature::Quotes,
            Feature::Tables,
            Feature::Figures,
            Feature::PageBreaks,
            Feature::Contents,
            Feature::Comments,
            Feature::IndexEntries,
            Feature::Anchors,
            Feature::Links,
            Feature::LineBreaks,
            Feature::Italic,
            Feature::Bold,
            Feature::Code,
        ];
        Holds::new(HOLDS).with_raw(&["man"])
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let mut page = block::Page::new(document, cx);
        page.blocks(document.root())?;
        let body = page.out;
        Ok(if cx.settings().fragment { body } else { head::wrap(document, &body, cx) }.into_bytes())
    }
}
