//! No writer makes much more than the limit on output, however often the document repeats a thing.

use doc_convert::Conversion;
use doc_model::{
    Builder, Cell, CodeBlock, Document, Family, Image, ImageSource, Item, Kind, List, Look,
    Registry, Resource, Row, Table,
};

const LIMIT: usize = 200_000;

fn document(fill: impl FnOnce(&mut Builder)) -> Document {
    let mut out = Builder::default();
    fill(&mut out);
    out.finish().unwrap()
}

fn table(out: &mut Builder, rows: usize, first: &str, columns: usize) {
    out.open(Kind::Table(Table::default()));
    for row in 0..rows {
        out.open(Kind::Row(Row::new(row == 0)));
        for column in 0..columns {
            out.wrap(Kind::Cell(Cell::default()), if row + column == 0 { first } else { "x" });
        }
        out.close();
    }
}

/// Small documents of which a writer could make twenty times the limit or more.
fn shapes() -> Vec<(&'static str, Document)> {
    let one_picture = |out: &mut Builder| {
        let mut png = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01".to_vec();
        png.resize(20_000, 7);
        let id = out.add_resource(Resource::new("image/png", png));
        out.open(Kind::Paragraph);
        for _ in 0..200 {
            out.add(Kind::Image(Image::new(ImageSource::Embedded(id))));
        }
    };
    let deep_lines = |out: &mut Builder| {
        for _ in 0..90 {
            out.open(Kind::List(List::bullets()));
            out.open(Kind::Item(Item::default()));
            out.wrap(Kind::Paragraph, "x");
        }
        out.wrap(Kind::CodeBlock(CodeBlock::default()), &"x\n".repeat(20_000));
        out.open(Kind::Paragraph);
        for _ in 0..20_000 {
            out.text("x");
            out.add(Kind::LineBreak);
        }
    };
    let long_font = |out: &mut Builder| {
        out.set_base_look(Some(&Look::default()));
        let mut look = Look::default();
        look.text.font = Some(out.font(&"f".repeat(10_000), Family::Serif));
        let look = out.look(&look);
        out.open(Kind::Paragraph);
        for _ in 0..400 {
            out.run("x", look);
            out.text("y");
        }
    };
    vec![
        ("one picture, many times", document(one_picture)),
        ("one wide cell", document(|out| table(out, 400, &"x".repeat(10_000), 2))),
        ("many cells", document(|out| table(out, 200, "x", 60))),
        ("many lines, deeply indented", document(deep_lines)),
        ("one long font name, many times", document(long_font)),
    ]
}

#[test]
fn every_writer_keeps_the_limit_on_output() {
    let mut too_large = Vec::new();
    for (shape, document) in shapes() {
        for to in Registry::linked().unwrap().writers().filter(|to| to.typesetter.is_none()) {
            let mut conversion = Conversion::new(&fmt_markdown::FORMAT, to);
            conversion.settings.limits.output_bytes = LIMIT;
            conversion.settings.fragment = true;
            match conversion.write(document.clone(), &mut conversion.context()) {
                Ok(output) if output.len() > 8 * LIMIT => {
                    too_large.push(format!("{shape} as {}: {}", to.name, output.len()));
                }
                Ok(_) => {}
                Err(error) => assert_eq!(error.diagnostic().code, "limit.unpacked-size"),
            }
        }
    }
    assert!(too_large.is_empty(), "{too_large:#?}");
}
