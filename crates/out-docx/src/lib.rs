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
mod formula;
mod inlines;
mod looks;
mod package;
mod picture;
mod reference;
mod table;
mod uri;
mod xml;

use doc_model::{Context, Document, Format, Holds, Length, OptionSpec, Result, Writer};
use doc_office::{BlockWriter, Inherited, Sections, State};

use self::blocks::Body;
use self::package::Part;
use self::reference::Reference;
use self::xml::Xml;

/// The format.
pub static FORMAT: Format = Format::new("docx", "Word document")
    .with_extensions(&["docx"])
    .with_write_options(&[REFERENCE])
    .with_writer(&DocxWriter)
    .with_binary_output();

doc_model::register!(FORMAT);

const REFERENCE: OptionSpec = OptionSpec::file(
    "reference-doc",
    "A Word file whose styles, page set-up, headers and footers the output takes",
);

struct DocxWriter;

impl Writer for DocxWriter {
    fn holds(&self, _: &Context) -> Holds {
        doc_office::HOLDS
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let sections = Sections::of(document);
        let reference = cx.options().file(REFERENCE.key);
        let reference = reference.map(|file| Reference::read(file, cx.limits())).transpose()?;
        let mut body = Body::new(document, reference, cx);
        let is_defined = body
            .reference
            .as_ref()
            .map(|house| house.match_styles(&body.state.sheet, &mut body.style_ids));
        write_body(&mut body, &sections)?;

        let Body { mut package, mut part, notes, state, reference, .. } = body;
        let State { sheet, lists, tab_interval, .. } = state;
        let has_facing_pages = sections.has_facing_pages
            || reference.as_ref().is_some_and(|house| house.has_facing_pages);
        let settings = definitions::settings(tab_interval, has_facing_pages, notes.is_some());
        let (mut abstract_lists, mut instances) =
            definitions::numbering(&lists, body.first_list_id);
        let has_own_numbering = lists.definitions().len() > 0
            && !reference.as_ref().is_some_and(Reference::has_numbering);
        let numbering = has_own_numbering.then(|| {
            let mut numbering = Part::new("w:numbering");
            numbering.xml.append(&std::mem::take(&mut abstract_lists).into_bytes());
            numbering.xml.append(&std::mem::take(&mut instances).into_bytes());
            numbering
        });
        let styles =
            reference.is_none().then(|| definitions::styles(document, &sheet, &body.style_ids));
        if let Some((house, is_defined)) = reference.zip(is_defined) {
            let mut styles = Xml::default();
            definitions::push_styles(&mut styles, document, &sheet, &body.style_ids, &is_defined);
            house.add_to(&mut package, &mut part, styles, abstract_lists, instances);
        }
        let others = [
            ("styles", styles),
            ("numbering", numbering),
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
