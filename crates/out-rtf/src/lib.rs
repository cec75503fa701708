//! Writes Rich Text Format as a word processor would: with a style sheet, lists that count by
//! themselves, and fields for links and page numbers.
//!
//! ```
//! use doc_model::{Builder, Context, Kind};
//!
//! let mut out = Builder::default();
//! out.wrap(Kind::Paragraph, "Café {open}");
//! let rtf = out_rtf::FORMAT.write(&out.finish()?, &mut Context::default())?;
//! assert!(String::from_utf8_lossy(&rtf).contains(r"Caf\u233\'3f \{open\}"));
//! # Ok::<(), doc_model::Error>(())
//! ```

mod blocks;
mod formula;
mod head;
mod inlines;
mod looks;
mod table;
mod words;

use doc_model::{Context, Document, Format, Holds, Result, Writer};
use doc_office::{BlockWriter, Inherited, Sections};

use self::blocks::Body;

/// The format.
pub static FORMAT: Format =
    Format::new("rtf", "Rich Text Format").with_extensions(&["rtf"]).with_writer(&RtfWriter);

doc_model::register!(FORMAT);

struct RtfWriter;

impl Writer for RtfWriter {
    fn holds(&self, _: &Context) -> Holds {
        doc_office::HOLDS
    }

    /// RTF has no fragments: text means nothing without the tables of fonts and colours.
    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let Sections { all, has_facing_pages, .. } = Sections::of(document);
        let mut body = Body::new(document, cx);
        let mut sections = all.iter().peekable();
        let mut start_sections = |body: &mut _, index: usize| -> Result<()> {
            while let Some(section) = sections.next_if(|section| section.start <= index) {
                Body::start_section(body, section, has_facing_pages)?;
            }
            Ok(())
        };
        start_sections(&mut body, 0)?;
        for block in document.blocks() {
            start_sections(&mut body, block.index())?;
            body.block(block, Inherited::BASE)?;
        }
        body.end_in_paragraph();
        body.out.push_str("\\par\n}\n");
        let head = head::head(document, &mut body, has_facing_pages);
        body.out.insert_str(0, &head);
        Ok(body.out.into_bytes())
    }
}
