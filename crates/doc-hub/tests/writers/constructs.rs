//! One document with every construct that says what things are.

use doc_model::{
    Align, Builder, Cell, CodeBlock, Contents, Document, Field, Heading, Image, ImageSource, Item,
    Kind, Link, List, Mark, Numbering, Raw, Resource, Row, Running, Table, Target,
};

/// A PNG file of one grey pixel.
const PIXEL: &[u8] = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\0\0\0\0:~\x9bU\
    \0\0\0\nIDATx\x9cch\0\0\0\x82\0\x81w\xcdr\xb6\0\0\0\0IEND\xaeB`\x82";

pub fn document() -> Document {
    let mut out = Builder::default();
    out.metadata_mut().add("title", "Brewing Tea");
    out.metadata_mut().add("author", "The Tea Team");
    out.metadata_mut().add("date", "2020-05-21");
    out.metadata_mut().add("keywords", "tea");
    inside(&mut out, Kind::Running(Running::FOOTER), |out| {
        out.text("Page ");
        out.add(Kind::Field(Field::PageNumber));
    });
    out.add(Kind::Contents(Contents::new(1, 2)));
    out.wrap(Kind::Heading(Heading::new(1).with_id("words")), "Words");
    inlines(&mut out);
    out.wrap(Kind::Heading(Heading::new(2).with_id("lists")), "Lists");
    lists(&mut out);
    out.wrap(Kind::Heading(Heading::new(2).with_id("displays")), "Displays");
    displays(&mut out);
    out.wrap(Kind::Heading(Heading::new(3).with_id("times")), "Times");
    table(&mut out);
    out.finish().unwrap()
}

fn inside(out: &mut Builder, kind: Kind<'_>, fill: impl FnOnce(&mut Builder)) {
    out.open(kind);
    fill(out);
    out.close();
}

fn inlines(out: &mut Builder) {
    inside(out, Kind::Paragraph, |out| {
        out.text("Text may be");
        for (mark, text) in [
            (Mark::Emphasis, "stressed"),
            (Mark::Strong, "strong"),
            (Mark::Underline, "underlined"),
            (Mark::Deleted, "deleted"),
            (Mark::Superscript, "raised"),
            (Mark::Subscript, "lowered"),
            (Mark::Code, "code"),
        ] {
            out.text(" ");
            out.wrap(Kind::Mark(mark), text);
        }
        out.add(Kind::SoftBreak);
        out.text("or special: * _ < > & { } \\ # $ % thé.");
    });
    inside(out, Kind::Paragraph, |out| {
        out.wrap(Kind::Anchor("kettle"), "The kettle");
        out.add(Kind::IndexEntry("kettle"));
        inside(out, Kind::Note, |out| _ = out.wrap(Kind::Paragraph, "Any kettle will do."));
        out.text(" is from ");
        let shop =
            Link::new(Target::parse("https://example.org/?a=1&b=2")).with_title("Open daily");
        out.wrap(Kind::Link(shop), "the shop");
        out.text(".");
        out.add(Kind::LineBreak);
        out.text("See ");
        out.wrap(Kind::Link(Link::new(Target::Anchor("kettle"))), "above");
        out.text(" and ");
        out.wrap(Kind::Link(Link::new(Target::parse("care.html#lime"))), "its care");
        out.text(".");
    });
    out.add(Kind::Comment("Check the prices."));
    out.add(Kind::Raw(Raw::new("html", "<aside>Raw HTML.</aside>")));
}

fn lists(out: &mut Builder) {
    inside(out, Kind::List(List::bullets()), |out| {
        out.wrap(Kind::Item(Item::task(true)), "Warm the pot");
        inside(out, Kind::Item(Item::task(false)), |out| {
            out.text("Weigh the leaves");
            inside(out, Kind::List(List::numbered(Numbering::LowerAlpha, 1)), |out| {
                out.wrap(Kind::Item(Item::default()), "Green");
                out.wrap(Kind::Item(Item::default()), "Black");
            });
        });
    });
    inside(out, Kind::List(List::numbered(Numbering::Decimal, 3)), |out| {
        inside(out, Kind::Item(Item::default()), |out| {
            out.wrap(Kind::Paragraph, "Pour.");
            out.wrap(Kind::Paragraph, "Do it slowly.");
        });
        inside(out, Kind::Item(Item::default()), |out| _ = out.wrap(Kind::Paragraph, "Wait."));
    });
    inside(out, Kind::Definitions, |out| {
        out.wrap(Kind::Term, "Infusion");
        out.wrap(Kind::Definition, "One steeping of the leaves.");
    });
}

fn displays(out: &mut Builder) {
    inside(out, Kind::Quote, |out| {
        out.wrap(Kind::Paragraph, "A watched kettle does boil.");
        out.wrap(Kind::Citation, "A cook");
    });
    out.wrap(Kind::CodeBlock(CodeBlock::new("sh")), "if steep; then\n  echo \"<ready>\"\nfi");
    inside(out, Kind::Figure, |out| {
        let mut pot = Image::new(ImageSource::Linked("pot.png"));
        pot.alt = "A pot";
        out.add(Kind::Image(pot));
        out.wrap(Kind::Caption, "The pot");
    });
    inside(out, Kind::Paragraph, |out| {
        out.text("A speck: ");
        let file = out.add_resource(Resource::new("image/png", PIXEL.to_vec()));
        out.add(Kind::Image(Image::new(ImageSource::Embedded(file))));
    });
    out.add(Kind::Rule);
    out.add(Kind::PageBreak);
}

fn table(out: &mut Builder) {
    let mut header = Cell::default();
    header.header = true;
    let mut number = Cell::default();
    number.align = Some(Align::Right);
    inside(out, Kind::Table(Table::default()), |out| {
        inside(out, Kind::Row(Row::new(true)), |out| {
            for text in ["Tea", "Degrees", "Minutes"] {
                out.wrap(Kind::Cell(header), text);
            }
        });
        inside(out, Kind::Row(Row::default()), |out| {
            out.wrap(Kind::Cell(Cell::spanning(1, 2)), "Green");
            out.wrap(Kind::Cell(number), "75");
            out.wrap(Kind::Cell(number), "2");
        });
        inside(out, Kind::Row(Row::default()), |out| {
            out.wrap(Kind::Cell(Cell::spanning(2, 1)), "or cold, overnight");
        });
        out.wrap(Kind::Caption, "Steeping times");
    });
}
