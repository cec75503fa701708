//! Writes wrapped plain text with readable headings, lists and tables.
//!
//! ```
//! use doc_model::{Builder, Context, Heading, Kind};
//!
//! let mut out = Builder::default();
//! out.wrap(Kind::Heading(Heading::new(1)), "Tea");
//! let text = out_plain::FORMAT.write(&out.finish()?, &mut Context::default())?;
//! assert_eq!(text, b"Tea\n===\n");
//! # Ok::<(), doc_model::Error>(())
//! ```

mod block;
mod table;

use doc_model::{Context, Document, Feature, Format, Holds, Result, Wrap, Writer};

/// The format.
pub static FORMAT: Format = Format::new("plain", "Wrapped plain text")
    .with_aliases(&["text"])
    .with_extensions(&["txt", "text"])
    .with_writer(&PlainWriter);

doc_model::register!(FORMAT);

const DEFAULT_COLUMNS: usize = 72;

struct PlainWriter;

impl Writer for PlainWriter {
    fn holds(&self, _: &Context) -> Holds {
        Holds::new(&[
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
            Feature::Rules,
            Feature::LineBreaks,
        ])
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let settings = cx.settings();
        let mut page = block::Page {
            out: String::with_capacity(document.size_hint()),
            line: String::new(),
            columns: settings.columns.unwrap_or(DEFAULT_COLUMNS),
            wrap: settings.wrap_or(Wrap::Auto),
            limits: cx.limits(),
            prefixes: doc_text::Prefixes::default(),
            is_blank_due: false,
        };
        if !settings.fragment {
            page.title_block(document);
        }
        page.blocks(document.root())?;
        Ok(page.out.into_bytes())
    }
}
