//! Tests of the RTF reader.

use std::fs;

use doc_model::{Context, Length, Likeness, Options, Settings};
use doc_testkit::{check_damaged, check_golden, check_read, check_read_with};
use in_rtf::FORMAT;

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases");

fn sample() -> Vec<u8> {
    fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/sample.rtf")).unwrap()
}

#[test]
fn cases_give_their_outlines() {
    check_golden(&FORMAT, CASES);
}

#[test]
fn the_sample_has_no_fault_and_its_page_is_read() {
    let mut cx = Context::default();
    let document = FORMAT.read(sample(), &mut cx).unwrap();
    assert_eq!(document.page().unwrap().text_width().count(Length::TWIP), 9026);
    assert_eq!(document.metadata().get("lang"), Some("en-GB"));
    assert_eq!(cx.finish().diagnostics, []);
}

#[test]
fn damage_never_causes_a_panic() {
    check_damaged(&FORMAT, sample());
    for path in fs::read_dir(CASES).unwrap().map(|entry| entry.unwrap().path()) {
        if path.extension().is_some_and(|extension| extension == "rtf") {
            check_damaged(&FORMAT, fs::read(path).unwrap());
        }
    }
}

#[test]
fn tracked_changes_can_be_rejected_or_shown() {
    let shown = r#"paragraph "tea is " "cold"{strike} "hot"{underline=solid}"#;
    for (choice, outline) in
        [("reject", "paragraph \"tea is cold\"\nnote rtf.revisions 1:28"), ("show", shown)]
    {
        let mut cx = Context::default();
        let mut options = Options::default();
        options.set("revisions", choice);
        cx.set_options(options);
        check_read_with(&FORMAT, r"{\rtf1 tea is {\deleted cold}{\revised hot}}", cx, outline);
    }
}

#[test]
fn a_file_that_an_editor_saved_as_unicode_is_read() {
    let text = "\u{feff}{\\rtf1 café th\\'e9}";
    check_read(&FORMAT, text, r#"paragraph "café thé""#);
    check_read(&FORMAT, &text[3..], "paragraph \"café thé\"\nnote rtf.raw-utf8 1:11");
    check_read(&FORMAT, b"{\\rtf1 caf\xe9}", r#"paragraph "café""#);
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    check_read(&FORMAT, &wide, r#"paragraph "café thé""#);
    assert_eq!(FORMAT.sniffer.unwrap()(&wide), Likeness::Certain);
}

#[test]
fn a_named_encoding_beats_a_western_header() {
    let mut settings = Settings::default();
    settings.encoding = Some("windows-1251".to_owned());
    let rtf = r"{\rtf1\ansicpg1252{\fonttbl{\f0\fcharset0 Arial;}}\'f7\'e0\'e9}";
    check_read_with(&FORMAT, rtf, Context::new(settings), r#"paragraph "чай""#);
}

#[test]
fn other_formats_are_refused() {
    check_read(&FORMAT, "plain words", "error rtf.not-rtf");
    for empty in ["", "\u{feff} \r\n"] {
        let error = FORMAT.read(empty, &mut Context::default()).unwrap_err();
        assert_eq!(error.diagnostic().code, "rtf.not-rtf");
    }
    assert_eq!(FORMAT.sniffer.unwrap()(b"{\"rtf\": 1}"), Likeness::Unlike);
}

#[test]
fn nesting_has_a_limit() {
    for opener in ["{".repeat(200_000), r"{\footnote a".repeat(300), r"\itap200 a\par".to_owned()] {
        let error = FORMAT.read(format!(r"{{\rtf1 {opener}"), &mut Context::default()).unwrap_err();
        assert_eq!(error.diagnostic().code, "limit.depth");
    }
}

#[test]
fn fonts_and_styles_that_are_defined_again_count_once() {
    let part = r"{\fonttbl{\f0 Arial;}{\f1 Optima;}}{\stylesheet{\s1\f1 Menu;}}\s1\f1 Tea\par ";
    let other = r"{\fonttbl{\f1 Gacha;}}{\stylesheet{\s1\f1 Menu;}}\s1\f1 Cake\par ";
    let mut settings = Settings::default();
    settings.limits.looks = 20;
    let input = format!(r"{{\rtf1{}{other}}}", part.repeat(50));
    let document = FORMAT.read(input, &mut Context::new(settings)).unwrap();
    assert_eq!(document.styles().count(), 2);
    let mut fonts: Vec<&str> = document
        .blocks()
        .map(|block| document.name(block.styled_look().text.font.unwrap().name))
        .collect();
    fonts.dedup();
    assert_eq!(fonts, ["Optima", "Gacha"]);
}

#[test]
fn a_font_may_be_used_before_its_definition_ends() {
    let input = r"{\rtf1{\fonttbl{\f1}{\f2{\header\f2 Tea}}}\f2 Cake}";
    for input in [input, r"{\rtf\fonttbl{\f\f2\header\f2Tea"] {
        let document = FORMAT.read(input, &mut Context::default()).unwrap();
        assert!(document.root().plain_text().contains("Tea"));
    }
}
