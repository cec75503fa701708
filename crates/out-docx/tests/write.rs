//! The DOCX writer. Every package is unzipped, and each part is checked to be well-formed.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use doc_model::{
    Align, Builder, Cell, Contents, Document, Field, Formula, Heading, Image, ImageSource, Item,
    Kind, Length, Link, List, Look, Mark, Numbering, Pages, Resource, Row, Running, Table, Target,
};
use doc_testkit::{generate, write};
use out_docx::FORMAT;
use quick_xml::events::Event;

struct Package(BTreeMap<String, String>);

impl Package {
    fn of(document: Document) -> Self {
        let mut archive = zip::ZipArchive::new(Cursor::new(write(&FORMAT, document).0)).unwrap();
        let mut parts = BTreeMap::new();
        for index in 0..archive.len() {
            let mut file = archive.by_index(index).unwrap();
            let mut bytes = Vec::new();
            file.read_to_end(&mut bytes).unwrap();
            let name = file.enclosed_name().unwrap().to_string_lossy().replace('\\', "/");
            parts.insert(name, String::from_utf8_lossy(&bytes).into_owned());
        }
        let package = Self(parts);
        for (name, xml) in package.0.iter().filter(|(name, _)| !name.contains("media/")) {
            package.check_part(name, xml);
        }
        package
    }

    fn built(build: impl FnOnce(&mut Builder)) -> Self {
        let mut out = Builder::default();
        build(&mut out);
        Self::of(out.finish().unwrap())
    }

    /// It is balanced, has a content type, and every id in it has a relationship.
    fn check_part(&self, name: &str, xml: &str) {
        let mut reader = quick_xml::Reader::from_str(xml);
        let mut depth = 0;
        loop {
            match reader.read_event().unwrap_or_else(|error| panic!("{name}: {error}")) {
                Event::Start(_) => depth += 1,
                Event::End(_) => depth -= 1,
                Event::Eof => break,
                _ => {}
            }
        }
        assert!(depth == 0 && !xml.contains(|c: char| c < ' '), "{name} is ill-formed");
        if let Some(file) = name.strip_prefix("word/").filter(|file| !file.contains('/')) {
            assert!(self.0["[Content_Types].xml"].contains(name));
            for (number, _) in xml.split("=\"rId").skip(1).filter_map(|rest| rest.split_once('"')) {
                assert!(
                    self.0[&format!("word/_rels/{file}.rels")]
                        .contains(&format!("Id=\"rId{number}\""))
                );
            }
        }
    }

    /// Checks that `pieces` are in `word/NAME` in this order.
    #[track_caller]
    fn check(&self, name: &str, pieces: &[&str]) {
        let xml = &self.0[&format!("word/{name}")];
        let mut rest = &**xml;
        for piece in pieces {
            rest = rest
                .split_once(piece)
                .unwrap_or_else(|| panic!("no {piece} in its place in\n{xml}"))
                .1;
        }
    }
}

fn link(href: &str) -> Kind<'_> {
    Kind::Link(Link::new(Target::parse(href)))
}

#[test]
fn generated_documents_are_sound_and_always_give_the_same_bytes() {
    for seed in 0..40 {
        let document = generate(seed);
        assert_eq!(write(&FORMAT, document.clone()).0, write(&FORMAT, document.clone()).0);
        Package::of(document);
    }
}

#[test]
fn text_stays_text() {
    let package = Package::built(|out| {
        out.text("a <w:b/> &\u{1}\u{ffff} ");
        out.wrap(Kind::Mark(Mark::Code), "b");
    });
    let text = r#"<w:t xml:space="preserve">a &lt;w:b/&gt; &amp; </w:t>"#;
    package
        .check("document.xml", &[text, "<w:rStyle ", r#"w:ascii="Courier New""#, "<w:t>b</w:t>"]);
    package.check("fontTable.xml", &["Courier New", r#"<w:pitch w:val="fixed"/>"#]);
}

#[test]
fn headings_links_and_contents_are_native() {
    let package = Package::built(|out| {
        out.add(Kind::Contents(Contents::new(1, 2)));
        out.wrap(Kind::Heading(Heading::new(1).with_id("tea")), "Tea");
        out.wrap(link("https://example.org/a b"), "out");
        out.wrap(link("javascript:go()"), "script");
    });
    let pieces = [
        "TOC \\o",
        r#"w:anchor="tea""#,
        r#"<w:pStyle w:val="Heading1"/>"#,
        r#"w:name="tea""#,
        "<w:hyperlink r:id=",
    ];
    package.check("document.xml", &pieces);
    package
        .check("styles.xml", &[r#"<w:name w:val="heading 1"/>"#, r#"<w:outlineLvl w:val="0"/>"#]);
    package.check(
        "_rels/document.xml.rels",
        &[r#"Target="https://example.org/a%20b" TargetMode="External""#],
    );
    assert!(package.0.values().all(|xml| !xml.contains("javascript")));
}

#[test]
fn lists_have_numbering() {
    let package = Package::built(|out| {
        out.open(Kind::List(List::numbered(Numbering::UpperAlpha, 3)));
        out.open(Kind::Item(Item::default()));
        out.text("outer");
        out.wrap(Kind::List(List::bullets()), "inner");
    });
    package.check("numbering.xml", &[r#"<w:start w:val="3"/>"#, "upperLetter", "%1.", "bullet"]);
    package.check(
        "document.xml",
        &[r#"<w:ilvl w:val="0"/>"#, "outer", r#"<w:ilvl w:val="1"/>"#, "inner"],
    );
    assert!(!package.0["word/document.xml"].contains("C."));
}

#[test]
fn cells_merge_and_end_in_a_paragraph() {
    let package = Package::built(|out| {
        out.open(Kind::Table(Table::default()));
        out.open(Kind::Row(Row::new(true)));
        out.wrap(Kind::Cell(Cell::spanning(1, 2)), "tall");
        out.wrap(Kind::Cell(Cell::spanning(2, 1)), "wide");
        out.close();
        out.open(Kind::Cell(Cell::default()));
        out.wrap(Kind::Table(Table::default()), "inner");
    });
    let pieces = [
        "<w:tblHeader/>",
        "restart",
        r#"<w:gridSpan w:val="2"/>"#,
        "<w:gridAfter",
        "<w:vMerge/>",
        "<w:p/>",
        "</w:tbl><w:p>",
    ];
    package.check("document.xml", &pieces);
}

#[test]
fn notes_and_headers_have_parts_with_their_own_links() {
    let package = Package::built(|out| {
        let mut footer = Running::FOOTER;
        footer.pages = Pages::Even;
        out.open(Kind::Running(footer));
        out.add(Kind::Field(Field::PageNumber));
        out.close();
        out.add(Kind::IndexEntry("tea"));
        out.open(Kind::Note);
        out.wrap(link("https://example.org/"), "source");
    });
    package.check(
        "document.xml",
        &["XE ", r#"<w:footnoteReference w:id="1"/>"#, r#"<w:footerReference w:type="even""#],
    );
    package.check("footnotes.xml", &[r#"<w:footnote w:id="1">"#, "<w:footnoteRef/>", "source"]);
    package.check("footer1.xml", &[r#"w:instr="PAGE""#]);
    package.check("settings.xml", &["<w:evenAndOddHeaders/>"]);
}

#[test]
fn a_picture_is_stored_once() {
    let package = Package::built(|out| {
        let png = doc_picture::encode_png(2, 1, &[0; 6]).unwrap();
        let image =
            Image::new(ImageSource::Embedded(out.add_resource(Resource::new("image/png", png))));
        out.add(Kind::Image(image));
        out.add(Kind::Image(image));
    });
    package.check("document.xml", &[r#"<wp:extent cx="19050" cy="9525"/>"#; 2]);
    assert_eq!(package.0.keys().filter(|name| name.contains("media/")).count(), 1);
}

#[test]
fn metadata_becomes_properties() {
    let package = Package::built(|out| {
        for (key, value) in
            [("title", "Tea"), ("author", "One"), ("author", "Two"), ("date", "Spring")]
        {
            out.metadata_mut().add(key, value);
        }
    });
    assert!(
        package.0["docProps/core.xml"].contains("<dc:title>Tea</dc:title><dc:creator>One; Two<")
    );
    assert!(package.0["docProps/custom.xml"].contains(r#"name="date"><vt:lpwstr>Spring<"#));
}

#[test]
fn a_table_wider_than_word_allows_is_split() {
    let mut out = Builder::default();
    out.open(Kind::Table(Table::default()));
    out.open(Kind::Row(Row::default()));
    for column in 0..64 {
        out.wrap(Kind::Cell(Cell::default()), &format!("c{column}."));
    }
    out.close();
    out.wrap(Kind::Cell(Cell::spanning(64, 1)), "across");
    let document = out.finish().unwrap();
    let report = write(&FORMAT, document.clone()).1;
    assert!(report.losses.iter().any(|loss| loss.kind.code() == "docx.wide-table"));

    let xml = &Package::of(document).0["word/document.xml"];
    let cells = xml.split("<w:tr>").skip(1).map(|row| row.matches("<w:tc>").count());
    assert_eq!(cells.collect::<Vec<_>>(), [32, 1, 32, 1]);
    assert!((0..64).all(|column| xml.contains(&format!("c{column}."))));
    assert_eq!(xml.matches("across").count(), 1);
}

#[test]
fn a_displayed_formula_is_an_equation_on_a_line_of_its_own() {
    let package = Package::built(|out| {
        out.open(Kind::Paragraph);
        out.text("So");
        out.add(Kind::Formula(Formula::new(r"\sqrt{x}", true)));
        out.text(" or ");
        out.add(Kind::Formula(Formula::new(r"\kettle", false)));
    });
    let body = &package.0["word/document.xml"];
    assert!(body.contains("<w:br/></w:r><m:oMathPara><m:oMath><m:rad>"), "{body}");
    assert!(body.contains("</m:oMathPara><w:r><w:br/></w:r>"), "{body}");
    assert!(body.contains(r"<w:t>$\kettle$</w:t>"), "{body}");
}

#[test]
fn right_to_left_text_names_its_sides_from_where_it_starts() {
    let package = Package::built(|out| {
        let mut look = Look::default();
        look.block.right_to_left = Some(true);
        let reversed = out.look(&look);
        let table = out.open(Kind::Table(Table::default()));
        out.set_look(table, reversed);
        look.block.align = Some(Align::Left);
        look.block.right = Some(Length::INCH);
        let look = out.look(&look);
        let paragraph = out.wrap(Kind::Paragraph, "תה 5 Earl Grey.");
        out.set_look(paragraph, look);
    });
    let body = &package.0["word/document.xml"];
    for part in [
        "<w:bidiVisual/>",
        r#"<w:ind w:left="1440"/><w:jc w:val="right"/>"#,
        r#"<w:rtl/></w:rPr><w:t xml:space="preserve">תה 5 </w:t>"#,
        "<w:r><w:t>Earl Grey</w:t></w:r><w:r><w:rPr><w:rtl/></w:rPr><w:t>.</w:t>",
    ] {
        assert!(body.contains(part), "{part} is not in {body}");
    }
}
