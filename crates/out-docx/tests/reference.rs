//! A reference document gives the output its house style.

use std::io::{Cursor, Read, Write};

use doc_model::{
    Builder, Context, Document, Heading, Kind, Marker, Options, Result, Running, Settings, Source,
};

const STYLES: &str = r#"<w:styles><w:style w:type="paragraph" w:styleId="Standard"><w:name w:val="Normal"/></w:style>
<w:style w:type="paragraph" w:styleId="Titel1"><w:name w:val="Heading 1"/><w:rPr><w:color w:val="AA0000"/></w:rPr></w:style></w:styles>"#;
const DOCUMENT: &str = r#"<w:document><w:body><w:p>Sample</w:p><w:sectPr><w:headerReference w:type="default" r:id="h"/>
<w:footerReference w:type="default" r:id="f"/><w:pgSz w:w="8000" w:h="9000"/></w:sectPr></w:body></w:document>"#;

fn relationships(parts: &[(&str, &str, &str)]) -> String {
    let entry = |(id, kind, target): &(&str, &str, &str)| {
        format!(r#"<Relationship Id="{id}" Type="x/{kind}" Target="{target}"/>"#)
    };
    format!("<Relationships>{}</Relationships>", parts.iter().map(entry).collect::<String>())
}

fn house(styles: &str) -> Vec<u8> {
    let main = [
        ("s", "styles", "styles.xml"),
        ("n", "numbering", "numbering.xml"),
        ("h", "header", "header1.xml"),
        ("f", "footer", "footer1.xml"),
    ];
    let parts = [
        (
            "[Content_Types].xml",
            r#"<Types><Default Extension="png" ContentType="image/png"/></Types>"#,
        ),
        ("_rels/.rels", &relationships(&[("d", "officeDocument", "word/document.xml")])),
        ("word/_rels/document.xml.rels", &relationships(&main)),
        ("word/_rels/header1.xml.rels", &relationships(&[("l", "image", "media/image1.png")])),
        ("word/document.xml", DOCUMENT),
        ("word/styles.xml", styles),
        (
            "word/numbering.xml",
            r#"<w:numbering><w:abstractNum w:abstractNumId="3"/><w:num w:numId="7"/></w:numbering>"#,
        ),
        ("word/header1.xml", "<w:hdr>House</w:hdr>"),
        ("word/footer1.xml", "<w:ftr>Street</w:ftr>"),
        ("word/media/image1.png", "logo"),
    ];
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, text) in parts {
        zip.start_file(path, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn document() -> Document {
    let mut out = Builder::default();
    out.wrap(Kind::Running(Running::FOOTER), "Own footer");
    out.wrap(Kind::Heading(Heading::new(1)), "Tea");
    out.wrap(Kind::Heading(Heading::new(2)), "Green");
    out.open(Kind::Paragraph);
    out.wrap(Kind::Marker(Marker::bullet(Some(0))), "• ");
    out.text("Sencha");
    out.finish().unwrap()
}

fn write(reference: Vec<u8>, settings: Settings) -> Result<Vec<u8>> {
    let mut options = Options::default();
    options.set_file("reference-doc", Source::new("house.docx", reference));
    let mut cx = Context::new(settings);
    cx.set_options(options);
    out_docx::FORMAT.write(&document(), &mut cx)
}

#[test]
fn styles_page_header_and_lists_are_joined_with_ours() {
    let output = write(house(STYLES), Settings::default()).unwrap();
    let mut zip = zip::ZipArchive::new(Cursor::new(output)).unwrap();
    let mut part = |name: &str| {
        let mut text = String::new();
        zip.by_name(&format!("word/{name}")).unwrap().read_to_string(&mut text).unwrap();
        text
    };
    let body = part("document.xml");
    for wanted in [
        r#"<w:pStyle w:val="Titel1"/>"#,
        r#"<w:pgSz w:w="8000" w:h="9000"/>"#,
        r#"<w:numId w:val="9"/>"#,
    ] {
        assert!(body.contains(wanted), "{wanted}: {body}");
    }
    assert!(!body.contains("Sample"));
    let styles = part("house/styles.xml");
    assert!(styles.contains("AA0000") && !styles.contains(r#""heading 1""#));
    assert!(
        styles.contains(r#"<w:name w:val="heading 2"/><w:basedOn w:val="Standard"/>"#),
        "{styles}"
    );
    assert!(
        part("house/numbering.xml")
            .contains(r#"<w:abstractNumId w:val="8"/></w:num><w:num w:numId="7"/>"#)
    );
    let used = part("_rels/document.xml.rels");
    assert!(used.contains("house/header1.xml") && !used.contains("house/footer1.xml"));
    assert!(part("footer1.xml").contains("Own footer"));
    assert_eq!(part("house/media/image1.png"), "logo");
}

#[test]
fn lists_take_the_type_of_the_body_and_code_takes_no_spacing() {
    let body = r#"<w:style w:type="paragraph" w:styleId="Text"><w:name w:val="Body Text"/></w:style></w:styles>"#;
    let mut conversion = doc_convert::Conversion::new(&fmt_markdown::FORMAT, &out_docx::FORMAT);
    let file = Source::new("house.docx", house(&STYLES.replace("</w:styles>", body)));
    conversion.write_options.set_file("reference-doc", file);
    let output = conversion.convert("Tea\n\n    pour\n\n- green").output.unwrap();
    let mut zip = zip::ZipArchive::new(Cursor::new(output)).unwrap();
    let styles = std::io::read_to_string(zip.by_name("word/house/styles.xml").unwrap()).unwrap();
    assert!(styles.contains(r#""List Paragraph"/><w:basedOn w:val="Text"/>"#), "{styles}");
    let (_, code) = styles.split_once(r#""Source Code""#).unwrap();
    assert!(
        code.split("</w:style>").next().unwrap().contains(r#"w:before="0" w:after="0""#),
        "{code}"
    );
}

#[test]
fn a_damaged_or_oversized_file_is_named_with_the_cause() {
    let whole = house(STYLES);
    for (file, cause) in [
        (b"{\\rtf1}".to_vec(), "no DOCX file"),
        (whole[..whole.len() / 2].to_vec(), "no DOCX file"),
        (house("<w:styles><w:style>"), "word/styles.xml is damaged"),
        (house("<styleSheet/>"), "no styles"),
    ] {
        let error = write(file, Settings::default()).unwrap_err();
        assert_eq!(error.diagnostic().code, "docx.bad-reference");
        assert!(
            error.to_string().contains("house.docx") && error.to_string().contains(cause),
            "{error}"
        );
    }
    let mut settings = Settings::default();
    settings.limits.input_bytes = 10_000;
    let error = write(house(&" ".repeat(20_000)), settings).unwrap_err();
    assert_eq!(error.diagnostic().code, "limit.input-size");
}
