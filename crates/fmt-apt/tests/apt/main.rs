//! The reader's and the writer's tests, in one binary.

mod blocks;
mod inlines;
mod macros;
mod templates;
mod writing;

use doc_model::{Context, Likeness, Source};
use doc_testkit::{assert_text, check_damaged, outline, outline_report};
use fmt_apt::FORMAT;

const SAMPLE: &str = include_str!("../../../../testdata/sample.apt");

#[track_caller]
fn check(input: &str, expected: &str) {
    doc_testkit::check_read(&FORMAT, input, expected);
}

#[track_caller]
fn check_files(files: &[(&str, &str)], mut cx: Context, expected: &str) {
    let sources: Vec<Source> = files.iter().map(|&(name, text)| Source::new(name, text)).collect();
    let document = FORMAT.read_all(&sources, &mut cx).unwrap();
    assert_text(&(outline(&document) + &outline_report(&cx.finish())), expected);
}

#[test]
fn damage_causes_no_panic() {
    check_damaged(&FORMAT, SAMPLE);
}

#[test]
fn every_way_of_saving_gives_the_same_document() {
    let read = |bytes: Vec<u8>| outline(&FORMAT.read(bytes, &mut Context::default()).unwrap());
    let wide = SAMPLE.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = SAMPLE.chars().map(|c| c as u8).collect();
    let ends = ["\r\n", "\r"].map(|end| SAMPLE.replace('\n', end).into_bytes());
    for bytes in ends.into_iter().chain([
        wide,
        latin,
        SAMPLE.trim_end().into(),
        format!("{SAMPLE}\u{1a}").into(),
    ]) {
        assert_eq!(read(bytes), read(SAMPLE.into()));
    }
    check("", "");
}

#[test]
fn files_make_one_document_wherever_they_are_split() {
    let files =
        [("a.apt", "  See {{End}}.\n\n  * one\n"), ("b.apt", "    more\n\n  * <two\n\nEnd\n")];
    check_files(
        &files,
        Context::default(),
        r#"
        paragraph "See " link(#End)["End"] "."
        list
          item
            plain "one" soft-break "more"
          item
            plain "<two"
        heading(1 #End) "End"
        warning apt.unclosed-font 3:5
    "#,
    );
}

#[test]
fn apt_is_told_from_other_text() {
    let likeness = |text: &str| FORMAT.sniffer.unwrap()(text.as_bytes());
    assert_eq!(likeness(SAMPLE), Likeness::Strong);
    assert_eq!(likeness("Tea\n\n  Serve it hot.\n"), Likeness::Possible);
    assert_eq!(likeness("# Tea\n\nServe it *hot*.\n"), Likeness::Unlike);
}

#[test]
fn a_later_title_block_heads_its_own_input() {
    let files = [
        ("a.apt", " ---\n Kettle\n ---\n Ann\n ---\n May\n\n  * Fill it.\n\u{1a}"),
        ("b.apt.vm", " ---\n Pot\n ---\n Ann\n Bo\n ---\n June\n\n  Warm $it."),
        ("c.apt", " ---\n Cup\n ---\n\nCup\n\n  Pour $it.\n"),
    ];
    check_files(
        &files,
        Context::default(),
        r#"
        meta title "Kettle"
        meta author "Ann"
        meta date "May"
        meta author "Bo"
        list
          item
            plain "Fill it."
        heading(1 #Pot) "Pot"
        comment(" June")
        paragraph "Warm " template("$it") "."
        heading(1 #Cup) "Cup"
        paragraph "Pour $it."
    "#,
    );
}
