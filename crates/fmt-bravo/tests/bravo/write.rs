//! The writer.

use doc_model::{Builder, Context, Field, Heading, Item, Kind, List, Mark, Running};
use doc_testkit::{check_rewrite, check_round_trip, write};
use fmt_bravo::FORMAT;

use crate::read::{bytes, with_user_cm};

fn rewritten(source: &[u8], mut cx: Context) -> String {
    let document = FORMAT.read(source, &mut cx).unwrap();
    String::from_utf8(FORMAT.write(&document, &mut Context::default()).unwrap()).unwrap()
}

/// Compares the output, and the codes of the writer's own losses and warnings.
#[track_caller]
fn check(build: impl FnOnce(&mut Builder), expected: &str, codes: &[&str]) {
    let mut out = Builder::default();
    build(&mut out);
    let (output, report) = write(&FORMAT, out.finish().unwrap());
    assert_eq!(String::from_utf8(output).unwrap(), bytes(expected));
    let found = report.losses.iter().map(|loss| loss.kind.code());
    let found: Vec<_> = found.filter(|code| code.starts_with("bravo.")).collect();
    assert_eq!(found, codes);
}

#[test]
fn a_sound_file_comes_back_byte_for_byte() {
    let sources = [
        "vanilla¶\ttext¶",
        "§\\f2g¶a\x0cb\x0c§z17780l5080d3810y700x4e19jck8(2540)\\2o9¶late§q¶",
        "a\tb\x13\x13§(0,10160)(9,63771)\\1t1 1t4 2g¶c¶d§(9,65535)\\1n1N¶",
    ];
    for source in sources.map(bytes) {
        assert_eq!(rewritten(source.as_bytes(), Context::default()), source);
    }
    assert_eq!(rewritten(crate::SAMPLE, Context::default()).as_bytes(), crate::SAMPLE);
    check_rewrite(&FORMAT, crate::SAMPLE);
}

#[test]
fn symbols_go_back_to_the_fonts_of_their_user_cm() {
    let source = bytes("qAx§\\f4 1f3 1f12¶y§d2540¶");
    assert_eq!(rewritten(source.as_bytes(), with_user_cm()), source);
}

#[test]
fn what_bravo_refuses_is_repaired() {
    let source = bytes("a§l15000z20000w\\0b9B¶stray§ mark");
    assert_eq!(
        rewritten(source.as_bytes(), Context::default()),
        bytes("a§z20000l15000\\b¶stray? mark§¶")
    );
}

#[test]
fn structure_gets_looks() {
    let build = |out: &mut Builder| {
        out.wrap(Kind::Heading(Heading::new(1)), "Tea");
        out.open(Kind::List(List::bullets()));
        out.open(Kind::Item(Item::default()));
        out.wrap(Kind::Mark(Mark::Emphasis), "hot");
    };
    check(
        build,
        "Tea§e18k80\\f5b¶-\thot§l3846d3211e6(0,3846)\\2i¶",
        &["bravo.list", "bravo.fonts"],
    );
}

#[test]
fn characters_that_the_alto_lacks_are_reported() {
    let paragraph = |text| move |out: &mut Builder| _ = out.wrap(Kind::Paragraph, text);
    check(paragraph("a—b ←"), "a\x13b _§\\1g1G¶", &[]);
    check(paragraph("“é”"), "\"\x0be\"§\\1g1G¶", &["bravo.look-alike"]);
    check(paragraph("茶 a_b"), "? a_b§¶", &["bravo.character", "bravo.arrow"]);
}

#[test]
fn a_header_becomes_a_profile() {
    let build = |out: &mut Builder| {
        out.set_base_look(Some(&Default::default()));
        out.open(Kind::Running(Running::FOOTER));
        out.text("Notes");
        out.add(Kind::Field(Field::PageNumber));
        out.close();
        out.wrap(Kind::Paragraph, "Body");
    };
    let profile = "Page Numbers: Yes  X: 527  Y: 36  First Page: 1§q¶Heading:§q¶Notes§y36q¶";
    check(build, &format!("{profile}Body§¶"), &[]);
}

#[test]
fn a_file_too_long_for_bravo_is_reported_and_can_be_read() {
    let mut cx = Context::default();
    let document = FORMAT.read(bytes(&"word§\\b¶".repeat(9000)), &mut cx).unwrap();
    assert_eq!(document.blocks().count(), 9000);
    assert_eq!(write(&FORMAT, document).1.diagnostics[0].code, "bravo.too-long");
}

#[test]
fn generated_documents_survive() {
    check_round_trip(&FORMAT, &FORMAT);
}
