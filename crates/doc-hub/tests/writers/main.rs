//! What every writer must do. A new one gets these tests by being linked.

mod constructs;
#[expect(dead_code, reason = "only its `use` lines matter here")]
#[path = "../../src/formats.rs"]
mod formats;
mod pdf;
mod text;

use std::io::{Cursor, Read};
use std::path::Path;

use doc_convert::Conversion;
use doc_model::{Context, Document, Feature, Format, Holds, Registry};
use doc_testkit::outline_report;

static MODEL: Format = Format::new("model", "A document made in a test");

/// The output as text: of a zip archive, each part that is not a picture.
fn as_text(output: &[u8]) -> String {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(output)) else {
        return String::from_utf8_lossy(output).into_owned();
    };
    let mut text = String::new();
    for index in 0..archive.len() {
        let mut file = archive.by_index(index).unwrap();
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).unwrap();
        let name = file.enclosed_name().unwrap().to_string_lossy().replace('\\', "/");
        let content = String::from_utf8(bytes).unwrap_or_else(|_| "(binary)".to_owned());
        text += &format!("== {name}\n{}\n", content.replace("><w:p>", ">\n<w:p>"));
    }
    text
}

/// The writers that need no other program.
fn writers(registry: &Registry) -> impl Iterator<Item = &'static Format> {
    registry.writers().filter(|format| format.typesetter.is_none())
}

/// Writes a document, and verifies the output if the format can be read.
fn write(format: &'static Format, document: Document, cx: &mut Context) -> Vec<u8> {
    let mut conversion = Conversion::new(&MODEL, format);
    conversion.verify_with = Registry::linked().unwrap().reader(format.name);
    conversion.write(document, cx).unwrap_or_else(|error| panic!("to {}: {error}", format.name))
}

/// Each file in `golden/` has a writer's output and then its losses. `UPDATE_GOLDEN=1` rewrites them.
#[test]
fn each_writer_gives_its_golden_output() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/writers/golden");
    for format in writers(&Registry::linked().unwrap()) {
        let mut cx = Context::default();
        let output = as_text(&write(format, constructs::document(), &mut cx));
        let found = format!("{output}\n== report\n{}", outline_report(&cx.finish()))
            .replace(concat!("doc-hub ", env!("CARGO_PKG_VERSION")), "doc-hub VERSION")
            .replace('\r', "␍\n")
            .replace('\u{1a}', "␚");
        let golden = folder.join(format!("{}.txt", format.name));
        if std::env::var_os("UPDATE_GOLDEN").is_some() {
            std::fs::write(&golden, &found).unwrap();
        }
        println!("comparing with {}; UPDATE_GOLDEN=1 rewrites it", golden.display());
        doc_testkit::assert_text(&found, &std::fs::read_to_string(&golden).unwrap_or_default());
    }
}

#[test]
fn only_doc_json_claims_the_features_of_later_releases() {
    let all: Vec<Feature> = Feature::all().collect();
    let features_only = |holds: Holds| holds.with_heading_levels(6).with_raw(&[]).with_foreign(&[]);
    for format in Registry::linked().unwrap().writers() {
        let holds = format.writer.unwrap().holds(&Context::default());
        let claims_more = features_only(holds.without(&all)) != Holds::new(&[]);
        assert_eq!(claims_more, format.name == "doc-json", "{}", format.name);
    }
}
