//! Writes HTML5: a complete page that is good to look at, or only its body.
//!
//! ```
//! use doc_model::{Builder, Context, Kind, Settings};
//!
//! let mut out = Builder::default();
//! out.wrap(Kind::Paragraph, "Tea & cake");
//! let mut settings = Settings::default();
//! settings.fragment = true;
//! let html = out_html::FORMAT.write(&out.finish()?, &mut Context::new(settings))?;
//! assert_eq!(html, b"<p>Tea &amp; cake</p>\n");
//! # Ok::<(), doc_model::Error>(())
//! ```

mod block;
mod body;
mod cascade;
mod css;
mod escape;
mod highlight;
mod inline;
mod navigation;
mod page;
mod sheet;
mod table;
mod tabs;
mod themed;

use doc_model::{Context, Document, Feature, Format, Holds, Result, Writer};

/// The format.
pub static FORMAT: Format = Format::new("html", "HTML5")
    .with_aliases(&["html5"])
    .with_extensions(&["html", "htm"])
    .with_body_includes()
    .with_write_options(&[doc_site::NAME, doc_site::LOGO])
    .with_site(&navigation::Browsed)
    .with_writer(&HtmlWriter);

doc_model::register!(FORMAT);

const HOLDS: Holds = Holds::new(&[
    Feature::Metadata,
    Feature::OtherMetadata,
    Feature::PageSetup,
    Feature::Running,
    Feature::Looks,
    Feature::Headings,
    Feature::Lists,
    Feature::ListStart,
    Feature::ListNumbering,
    Feature::Tasks,
    Feature::ItemBlocks,
    Feature::Markers,
    Feature::Definitions,
    Feature::CodeBlocks,
    Feature::CodeLanguage,
    Feature::Quotes,
    Feature::Citations,
    Feature::Tables,
    Feature::TableSpans,
    Feature::NestedTables,
    Feature::CellBlocks,
    Feature::TableCaptions,
    Feature::Figures,
    Feature::Images,
    Feature::EmbeddedImages,
    Feature::Rules,
    Feature::PageBreaks,
    Feature::Contents,
    Feature::Notes,
    Feature::Comments,
    Feature::Fields,
    Feature::IndexEntries,
    Feature::Anchors,
    Feature::Links,
    Feature::Tabs,
    Feature::LineBreaks,
    Feature::Italic,
    Feature::Bold,
    Feature::Underline,
    Feature::Strike,
    Feature::Scripts,
    Feature::Code,
    Feature::CodeMarkup,
    Feature::NestedNotes,
    Feature::Tooltips,
    Feature::Frames,
    Feature::Formulas,
    Feature::Alerts,
])
.with_raw(&["html"])
.with_foreign(&["*"]);

struct HtmlWriter;

impl Writer for HtmlWriter {
    fn holds(&self, _: &Context) -> Holds {
        HOLDS
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let mut body = body::Body::new(document, cx);
        if body.cx.settings().fragment {
            page::push_includes(&mut body.out, &body.cx.settings().before_body);
            body.write();
            page::push_includes(&mut body.out, &body.cx.settings().after_body);
        } else {
            page::write(&mut body);
        }
        Ok(body.out.into_bytes())
    }
}
