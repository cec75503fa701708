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
            Feature::TableSpans,
            Feature::TableCaptions,
            Feature::Figures,
            Feature::Images,
            Feature::Rules,
            Feature::PageBreaks,
            Feature::Contents,
            Feature::Notes,
            Feature::Comments,
            Feature::IndexEntries,
            Feature::Anchors,
            Feature::Links,
            Feature::LineBreaks,
            Feature::Italic,
            Feature::Bold,
            Feature::Underline,
            Feature::Strike,
            Feature::Scripts,
            Feature::Code,
            Feature::Formulas,
        ])
        .with_heading_levels(5)
        .with_raw(&["latex"])
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let mut body = block::Body::new(document, cx);
        body.blocks(document.root())?;
        let block::Body { out: text, has_index, math_packages, .. } = body;
        Ok(if cx.settings().fragment {
            text
        } else {
            preamble::wrap(document, &text, has_index, &math_packages, cx)
        }
        .into_bytes())
    }
}
