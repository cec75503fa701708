//! A document's text never becomes markup, a command or a script.

use doc_model::{Builder, CodeBlock, Context, Document, Heading, Kind, Registry, Tag};
use doc_testkit::outline;

use crate::{as_text, write, writers};

/// Markup of every format, some of which acts only at the start of a line.
const LINES: [&str; 8] = [
    "<script>a</script> </w:t><w:fldSimple/> \"},{\"t\":\"RawInline\"",
    "\\end{verbatim} \\input{b} {\\field c} [d](e) {{{f}g}} [^h^ i] @@j:1*1",
    "%{snippet|file=k}",
    "$l #set($m = 1) \u{1b}[2J \u{1a}z\\b",
    ".so n",
    "'so o",
    "```",
    "+---",
];

/// What must not be in the output of each writer whose format cannot be read back.
const FORBIDDEN: &[(&str, &[&str])] = &[
    ("docx", &["<script", "<w:fldSimple"]),
    ("html", &["<script>a"]),
    ("latex", &["\\input", "\\field"]),
    ("man", &["\n.so", "\n'so", "\\input"]),
    ("plain", &[]),
    // Its code is quoted and not escaped, so `pdf.rs` has Typst itself show that text stays text.
    ("typst", &["= $l", "= <script>", "= \\end"]),
];

fn document() -> Document {
    let mut out = Builder::default();
    for line in LINES {
        out.wrap(Kind::Heading(Heading::new(1)), line);
        out.wrap(Kind::Paragraph, line);
    }
    out.wrap(Kind::CodeBlock(CodeBlock::default()), &LINES.join("\n"));
    out.finish().unwrap()
}

#[test]
fn text_stays_text_in_every_target() {
    const ACTIVE: &[Tag] = &[
        Tag::Raw,
        Tag::Template,
        Tag::Foreign,
        Tag::Link,
        Tag::Image,
        Tag::Field,
        Tag::Note,
        Tag::Comment,
    ];
    let registry = Registry::linked().unwrap();
    for format in writers(&registry) {
        let output = write(format, document(), &mut Context::default());
        let text = as_text(&output);
        assert!(!text.contains('\u{1b}') && text.contains("script"), "{}: {text}", format.name);
        if let Some((_, pieces)) = FORBIDDEN.iter().find(|(name, _)| *name == format.name) {
            assert!(pieces.iter().all(|piece| !text.contains(piece)), "{}: {text}", format.name);
            continue;
        }
        let reader = registry.reader(format.name).expect("a writer has a reader or a list above");
        let read_back = reader.read(&output[..], &mut Context::default()).unwrap();
        let outline = outline(&read_back);
        assert!(read_back.nodes_of(ACTIVE).next().is_none(), "{}: {outline}", format.name);
        assert_eq!(outline.matches("<script>a</script>").count(), 3, "{}: {outline}", format.name);
    }
}
