//! Writes LaTeX that compiles with pdfLaTeX, XeLaTeX and LuaLaTeX, using only their standard packages.
//!
//! ```
//! use doc_model::{Builder, Context, Kind, Settings};
//!
//! let mut out = Builder::default();
//! out.wrap(Kind::Paragraph, "50% tea & milk");
//! let mut settings = Settings::default();
//! settings.fragment = true;
//! let latex = out_latex::FORMAT.write(&out.finish()?, &mut Context::new(settings))?;
//! assert_eq!(latex, b"50\\% tea \\& milk\n");
//! # Ok::<(), doc_model::Error>(())
//! ```

mod block;
mod escape;
mod inline;
mod picture;
mod preamble;
mod table;

use doc_model::{Context, Document, Feature, Format, Holds, Result, Writer};

/// The format.
pub static FORMAT: Format = Format::new("latex", "LaTeX")
    .with_aliases(&["tex"])
    .with_extensions(&["tex", "latex"])
    .with_writer(&LatexWriter);

doc_model::register!(FORMAT);

struct LatexWriter;

impl Writer for LatexWriter {
    fn holds(&self, _: &Context) -> Holds {
        const LACKS: &[Feature] = &[
            Feature::OtherMetadata,
            Feature::Looks,
            Feature::PageSetup,
            Feature::Running,
            Feature::Fields,
            Feature::Markers,
            Feature::Tabs,
            Feature::Tasks,
            Feature::CodeLanguage,
            Feature::Citations,
            Feature::NestedTables,
            Feature::CellBlocks,
            Feature::EmbeddedImages,
            Feature::Templates,
            Feature::CodeMarkup,
            Feature::NestedNotes,
            Feature::Tooltips,
        ];
        Holds::EVERYTHING
            .without(LACKS)
            .with_heading_levels(5)
            .with_raw(&["latex"])
            .with_foreign(&[])
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let mut body = block::Body::new(document, cx);
        body.blocks(document.root())?;
        let (text, has_index) = (body.out, body.has_index);
        Ok(if cx.settings().fragment {
            text
        } else {
            preamble::wrap(document, &text, has_index, cx)
        }
        .into_bytes())
    }
}
