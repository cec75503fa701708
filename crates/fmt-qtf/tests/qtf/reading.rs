use doc_model::{Context, Likeness, Settings, Source};
use doc_testkit::{check_damaged, check_golden, check_read, check_read_with};
use fmt_qtf::FORMAT;

use crate::{CASES, cases, sample};

fn error_code(input: impl Into<Vec<u8>>, change: impl FnOnce(&mut Settings)) -> String {
    let mut settings = Settings::default();
    change(&mut settings);
    let source = Source::new("a.tpp", input);
    let error = FORMAT.read_all(&[source], &mut Context::new(settings)).unwrap_err();
    error.diagnostic().code.to_string()
}

#[test]
fn cases_give_their_outlines() {
    check_golden(&FORMAT, CASES);
}

#[test]
fn the_sample_has_no_fault() {
    let mut cx = Context::default();
    let document = FORMAT.read(sample(), &mut cx).unwrap();
    assert_eq!(document.metadata().get("lang"), Some("en-US"));
    assert_eq!(cx.finish().diagnostics, []);
}

#[test]
fn damage_never_causes_a_panic() {
    check_damaged(&FORMAT, sample());
    cases().iter().for_each(|(_, input)| check_damaged(&FORMAT, input));
}

#[test]
fn every_way_of_saving_gives_the_same_document() {
    let (text, outline) =
        ("topic \"é\";\n[{_}*\ncafé]", "meta title \"é\"\nparagraph \"café\"{bold}");
    check_read(&FORMAT, text, outline);
    check_read(&FORMAT, format!("\u{feff}{}", text.replace('\n', "\r\n")), outline);
    check_read(&FORMAT, text.replace('\n', "\r"), outline);
    check_read(
        &FORMAT,
        text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
        outline,
    );
    check_read(&FORMAT, b"[{_} caf\xe9]", "paragraph \"café\"\nnote text.not-utf8 1:9");
    check_read(&FORMAT, "[ a&]  \nb&  \n c", "paragraph \"a\"\nparagraph \"b\"\nparagraph \" c\"");
    check_read(&FORMAT, "", "");
}

#[test]
fn a_named_encoding_beats_the_code_for_utf8() {
    // In Shift JIS the second byte of this character is a backslash.
    for (encoding, input, text) in
        [("koi8-r", &b"[{_} \xde\xc1\xca]"[..], "чай"), ("sjis", b"[ \x95\x5c]", "表")]
    {
        let mut settings = Settings::default();
        settings.encoding = Some(encoding.to_owned());
        check_read_with(&FORMAT, input, Context::new(settings), &format!("paragraph {text:?}"));
    }
}

#[test]
fn other_formats_are_refused() {
    for input in [&b"#pragma once\ntemplate <class T>\n"[..], b"{\\rtf1 tea}", &[2; 64]] {
        assert_eq!(error_code(input, |_| ()), "qtf.not-qtf");
    }
}

#[test]
fn what_expands_has_a_limit() {
    assert_eq!(error_code("{{ ".repeat(100), |_| ()), "limit.depth");
    assert_eq!(
        error_code("{{1:1 a||b||c}}", |settings| settings.limits.table_cells = 2),
        "limit.table-cells"
    );
    let looks: String = (1..50).map(|size| format!("[+{size} a]")).collect();
    assert_eq!(error_code(looks, |settings| settings.limits.looks = 20), "limit.looks");
    for (name, input) in cases()
        .into_iter()
        .filter(|case| ["objects.qtf", "topic-compressed.tpp"].contains(&&*case.0))
    {
        assert_eq!(
            error_code(input, |settings| settings.limits.unpacked_bytes = 3),
            "limit.unpacked-size",
            "{name}"
        );
    }
}

#[test]
fn pixels_become_a_png_without_premultiplied_alpha() {
    let (_, input) = cases().into_iter().find(|case| case.0 == "objects.qtf").unwrap();
    let document = FORMAT.read(input, &mut Context::default()).unwrap();
    let files: Vec<&[u8]> = document.resources().map(|(_, file)| file.data()).collect();
    assert_eq!(files[0], files[1], "base64 and the 7-bit form hold the same picture");
    assert_eq!(files[2], doc_picture::encode_png(1, 1, &[128, 0, 0, 128]).unwrap());
}

#[test]
fn the_sniffer_tells_codes_from_prose() {
    let sniff = |text: &str| FORMAT.sniffer.unwrap()(text.as_bytes());
    assert_eq!(sniff("topic \"Tea\";\nwords"), Likeness::Certain);
    assert_eq!(sniff("[= Tea&]"), Likeness::Strong);
    assert_eq!(sniff("Menu {{1:2 tea:: cake}}"), Likeness::Strong);
    assert_eq!(sniff("topic of the day: [see below] and [1] or [a link](b)"), Likeness::Unlike);
}

#[test]
fn a_style_that_is_defined_again_counts_once() {
    let input = "[* $$1,1:menu][s1; Tea&]".repeat(3) + "[/ $$1,1:menu][s1; Cake&]";
    let document = FORMAT.read(input, &mut Context::default()).unwrap();
    assert_eq!(document.styles().count(), 2);
    let bold = document.blocks().map(|block| block.styled_look().text.bold == Some(true));
    assert_eq!(bold.collect::<Vec<_>>(), [true, true, true, false]);
}

/// The reader remembers what short codes did. Semicolons do nothing, and make the codes too long for that.
#[test]
fn repeated_codes_do_what_they_do_the_first_time() {
    let styles = "[*l100 $$1,1#00000000000000000000000000000001:one][/P $$2,2:two]";
    let starts = ["", "s1;", "s2;", "s1;:label:", "^link^"];
    let codes = ["", "*", "@3", "%DE-DE", "r50;", "P", "O0;i20;", "*s1;", "@ "];
    let outline = |padding: &str| {
        let brackets =
            starts.iter().flat_map(|start| codes.map(|code| format!("[{start}{padding}{code} ")));
        let brackets: Vec<String> = brackets.collect();
        let mut text = styles.to_owned();
        for outer in &brackets {
            text.extend(brackets.iter().map(|inner| format!("{outer}a{inner}b&]c&]")));
        }
        doc_testkit::outline(&FORMAT.read(text, &mut Context::default()).unwrap())
    };
    assert!(outline("") == outline(&";".repeat(16)));
}
