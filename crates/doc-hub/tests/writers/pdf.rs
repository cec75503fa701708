//! PDF, made by the real `typst` and read by Poppler's `pdftotext`.

use std::path::Path;
use std::process::Command;

use doc_convert::{Conversion, format_by_extension};
use doc_model::{Builder, Cell, CodeBlock, Context, Document, Heading, Kind, Mark, Registry};

use crate::{MODEL, constructs, write};

fn compile(document: Document) -> Vec<u8> {
    write(&out_typst::PDF, document, &mut Context::default())
}

/// The text of a PDF without its white space, since lines break anywhere.
fn characters_in(pdf: &[u8]) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, pdf).unwrap();
    let output = Command::new("pdftotext").arg("-raw").arg(file.path()).arg("-").output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout).unwrap().split_whitespace().collect()
}

#[test]
#[ignore = "needs typst"]
fn every_sample_compiles_to_the_same_bytes_twice() {
    let registry = Registry::linked().unwrap();
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata");
    let mut compiled = 0;
    for entry in std::fs::read_dir(samples).unwrap() {
        let sample = entry.unwrap().path();
        let Some(from) = format_by_extension(registry.readers(), sample.to_str().unwrap()) else {
            continue;
        };
        let conversion = Conversion::new(from, &out_typst::PDF);
        let pdf = conversion.convert_file(&sample).output.unwrap();
        assert!(pdf.starts_with(b"%PDF-1.7"), "{}", sample.display());
        assert!(pdf == conversion.convert_file(&sample).output.unwrap(), "{}", sample.display());
        compiled += 1;
    }
    assert!(compiled >= 7);
}

#[test]
#[ignore = "needs typst"]
fn generated_documents_compile() {
    for seed in 0..12 {
        assert!(compile(doc_testkit::generate(seed)).starts_with(b"%PDF"));
        assert!(compile(doc_testkit::generate_looks(seed)).starts_with(b"%PDF"));
    }
}

#[test]
#[ignore = "needs typst"]
fn an_option_gives_pdf_a() {
    let mut conversion = Conversion::new(&MODEL, &out_typst::PDF);
    conversion.set_option("standard", "a-2b").unwrap();
    let pdf = conversion.write(constructs::document(), &mut conversion.context()).unwrap();
    assert!(String::from_utf8_lossy(&pdf).contains("<pdfaid:part>2</pdfaid:part>"));
}

#[test]
#[ignore = "needs typst and pdftotext"]
fn special_characters_come_out_as_typed() {
    const LINES: [&str; 12] = [
        "#panic() #{1+1} $x^2$ *a* _b_ `c` ```d```",
        "<label> @ref [a] ] [ \\ \\u{41} ~ \"e\" 'f'",
        "// g /* h */ https://example.org/i_j",
        "k -- l --- m ... n -? o -1",
        "= p",
        "- q",
        "+ r",
        "/ s: t",
        "12. u",
        "(v)",
        ".w;",
        "[x]",
    ];
    let mut out = Builder::default();
    for line in LINES {
        out.wrap(Kind::Heading(Heading::new(2)), line);
        out.open(Kind::Paragraph);
        out.text(line);
        out.add(Kind::LineBreak);
        // What follows a call could be taken for its arguments or a field of its result.
        for mark in [Mark::Bold, Mark::Code, Mark::Underline] {
            out.wrap(Kind::Mark(mark), line);
            out.text(line);
        }
        out.close();
        out.wrap(Kind::CodeBlock(CodeBlock::default()), line);
    }
    out.wrap(Kind::Cell(Cell::default()), &LINES.join(" "));
    let text = characters_in(&compile(out.finish().unwrap()));
    for line in LINES {
        let typed: String = line.split_whitespace().collect();
        // A page number may fall within one of the nine copies.
        assert!(text.contains(&typed.repeat(4)), "{line}: {text}");
    }
    let all: String = LINES.concat().split_whitespace().collect();
    assert!(text.contains(&all), "{text}");
}

#[test]
#[ignore = "needs typst and pdftotext"]
fn pages_are_numbered_if_there_are_several() {
    let printed = |pages: &[&str]| {
        let mut out = Builder::default();
        for (position, text) in pages.iter().enumerate() {
            if position > 0 {
                out.add(Kind::PageBreak);
            }
            out.wrap(Kind::Paragraph, text);
        }
        characters_in(&compile(out.finish().unwrap()))
    };
    assert_eq!(printed(&["tea"]), "tea");
    assert_eq!(printed(&["tea", "cake"]), "tea1cake2");
}
