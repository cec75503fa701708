//! Writes Word documents (DOCX) with native styles, numbering, tables, notes and fields.
//!
//! ```
//! use doc_model::{Builder, Context, Heading, Kind};
//!
//! let mut out = Builder::default();
//! out.wrap(Kind::Heading(Heading::new(1)), "Tea");
//! let docx = out_docx::FORMAT.write(&out.finish()?, &mut Context::default())?;
//! assert!(docx.starts_with(b"PK"));
//! # Ok::<(), doc_model::Error>(())
//! ```

mod blocks;
mod definitions;
mod inlines;
mod looks;
mod package;
mod picture;
mod table;
mod uri;
mod xml;

use doc_layout::office::{self, Inherited, Sections};
use doc_model::{Context, Document, Format, Holds, Length, Result, Writer};

use self::blocks::Body;

/// The format.
pub static FORMAT: Format = Format::new("docx", "Word document")
    .with_extensions(&["docx"])
    .with_writer(&DocxWriter)
    .with_binary_output();

doc_model::register!(FORMAT);

struct DocxWriter;

impl Writer for DocxWriter {
    fn holds(&self, _: &Context) -> Holds {
        office::HOLDS
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let sections = Sections::of(document);
        let mut body = Body::new(document, cx);
        write_body(&mut body, &sections)?;

        let Body { mut package, mut part, notes: (notes, _), sheet, lists, .. } = body;
        let settings =
            definitions::settings(body.tab_interval, sections.has_facing_pages, notes.is_some());
        let others = [
            ("styles", Some(definitions::styles(document, &sheet, &body.style_ids))),
            ("numbering", (lists.definitions().len() > 0).then(|| definitions::numbering(&lists))),
            ("fontTable", Some(definitions::fonts(document))),
            ("settings", Some(settings)),
            ("footnotes", notes),
            ("comments", body.comments),
        ];
        for (kind, other) in others.into_iter().filter_map(|(kind, other)| Some((kind, other?))) {
            let name = format!("{kind}.xml");
            part.refer(kind, &name);
            package.add_part(&name, kind, other);
        }
        package.add_document(part);
        package.add_metadata(document.metadata());
        package.zip()
    }
}

fn write_body<'a>(body: &mut Body<'a, '_>, sections: &Sections<'a>) -> Result<()> {
    body.part.xml.open("w:body");
    let mut blocks = body.document.blocks().peekable();
    for (index, section) in sections.all.iter().enumerate() {
        let end = sections.all.get(index + 1).map(|next| next.start);
        while let Some(block) = blocks.next_if(|block| end.is_none_or(|end| block.index() < end)) {
            body.block(block, Inherited::BASE)?;
        }
        let properties = body.section(section)?;
        if end.is_some() {
            body.spacer(Length::ZERO, false, &properties);
        } else {
            body.end_in_paragraph();
            body.part.xml.append(&properties);
        }
    }
    body.part.xml.close("w:body");
    Ok(())
}
