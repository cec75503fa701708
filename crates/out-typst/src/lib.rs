//! Writes Typst source that a person can go on editing, and PDF by having `typst` compile it.
//!
//! ```
//! use doc_model::{Builder, Context, Heading, Kind};
//!
//! let mut out = Builder::default();
//! out.wrap(Kind::Heading(Heading::new(1)), "Tea #1");
//! let source = out_typst::FORMAT.write(&out.finish()?, &mut Context::default())?;
//! assert!(source.ends_with(b"= Tea \\#1\n"));
//! # Ok::<(), doc_model::Error>(())
//! ```
//!
//! [`PDF`] needs the `doc-convert` crate, which runs the program.

mod block;
mod body;
mod inline;
mod list;
mod looks;
mod losses;
mod page;
mod paragraph;
mod pdf;
mod picture;
mod syntax;
mod table;

use doc_model::{Context, Document, Feature, Format, Holds, OptionSpec, Result, Writer};

const PAPER: OptionSpec = OptionSpec::text(
    "paper",
    "The paper: a4, letter, legal, a3, a5, or a size such as 6inx9in; by default the document's own, else letter",
);
const MARGIN: OptionSpec =
    OptionSpec::text("margin", "The margin on all sides, such as 2cm, 20mm, 1in or 54pt");
const FONT: OptionSpec = OptionSpec::text("font", "The main font");

/// Typst source.
pub static FORMAT: Format = Format::new("typst", "Typst source")
    .with_extensions(&["typ"])
    .with_write_options(&[PAPER, MARGIN, FONT])
    .with_body_includes()
    .with_writer(&TypstWriter { is_compiled: false });

/// PDF. Its writer gives the Typst source that a conversion then compiles.
pub static PDF: Format = Format::new("pdf", "PDF, made by the typst program")
    .with_extensions(&["pdf"])
    .with_write_options(&[PAPER, MARGIN, FONT, pdf::STANDARD])
    .with_body_includes()
    .with_binary_output()
    .with_writer(&TypstWriter { is_compiled: true })
    .with_typesetter(&pdf::Typst);

doc_model::register!(FORMAT);
doc_model::register!(PDF);

const HOLDS: Holds = Holds::new(&[
    Feature::Metadata,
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
    Feature::CodeMarkup,
    Feature::Quotes,
    Feature::Citations,
    Feature::Tables,
    Feature::TableSpans,
    Feature::NestedTables,
    Feature::CellBlocks,
    Feature::TableCaptions,
    Feature::Figures,
    Feature::Images,
    Feature::Rules,
    Feature::PageBreaks,
    Feature::Contents,
    Feature::Notes,
    Feature::Comments,
    Feature::Fields,
    Feature::Anchors,
    Feature::Links,
    Feature::Tabs,
    Feature::Frames,
    Feature::LineNumbers,
    Feature::LineBreaks,
    Feature::Italic,
    Feature::Bold,
    Feature::Underline,
    Feature::Strike,
    Feature::Scripts,
    Feature::Code,
    Feature::Formulas,
    Feature::Alerts,
])
.with_heading_levels(9);

struct TypstWriter {
    /// Nobody sees the source before it runs.
    is_compiled: bool,
}

impl Writer for TypstWriter {
    fn holds(&self, cx: &Context) -> Holds {
        let has_folder = picture::folder(cx, self.is_compiled).is_some();
        let holds = if has_folder { HOLDS.with(&[Feature::EmbeddedImages]) } else { HOLDS };
        // A document's own Typst code could import a package from the network, or never end.
        if self.is_compiled { holds } else { holds.with_raw(&["typst"]) }
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        page::write(document, self.is_compiled, cx).map(String::into_bytes)
    }
}
