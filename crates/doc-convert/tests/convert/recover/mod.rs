//! Finding meaning in looks.

mod code;
mod headings;
mod lists;
mod tables;

use doc_convert::Conversion;
use doc_testkit::check_convert;

const PROSE: &str = "Most of the text is set in the ordinary size of the document.";

#[track_caller]
fn check(qtf: &str, markdown: &str) {
    check_convert(&fmt_qtf::FORMAT, &fmt_markdown::FORMAT, qtf, markdown);
}

#[track_caller]
fn check_bravo(bravo: &str, markdown: &str) {
    check_convert(&fmt_bravo::FORMAT, &fmt_markdown::FORMAT, bravo, markdown);
}

/// A full line of prose, which `TEXT` stands for in the documents that `markdown` converts.
const TEXT: &str =
    "The kettle heats the water until it boils, and then it switches itself off again.";

#[track_caller]
fn markdown(from: &'static doc_model::Format, input: &str) -> String {
    let conversion = Conversion::new(from, &fmt_markdown::FORMAT);
    let output = conversion.convert(input.replace("TEXT", TEXT)).output.unwrap();
    String::from_utf8(output).unwrap().replace(TEXT, "TEXT").trim_end().to_owned()
}

#[track_caller]
fn from_qtf(qtf: &str) -> String {
    markdown(&fmt_qtf::FORMAT, qtf)
}

/// Font 1 has fixed pitch, and colour 1 is blue.
#[track_caller]
fn from_rtf(body: &str) -> String {
    let tables = r"{\fonttbl{\f0 Times;}{\f1 Courier;}}{\colortbl;\red0\green0\blue255;}";
    markdown(&in_rtf::FORMAT, &format!(r"{{\rtf1\deff0{tables}{body}}}"))
}

#[test]
fn headings_rank_by_size_weight_and_number() {
    check(
        &format!(
            "[*6 Tea&]{PROSE}&[* 1. Green&][/ 1.1 Sencha&][* 2. Black&][* Do not boil it, whatever you do.&]"
        ),
        &format!(
            "# Tea\n\n{PROSE}\n\n## 1. Green\n\n### 1.1 Sencha\n\n## 2. Black\n\n**Do not boil it, whatever you do.**"
        ),
    );
}

#[test]
fn a_coloured_band_is_a_heading_and_a_white_box_is_not() {
    check(&format!("{{{{1@L Methods}}}}&{{{{1 {PROSE}}}}}"), &format!("# Methods\n\n{PROSE}"));
}

#[test]
fn a_declaration_is_no_heading_however_bold() {
    check(&format!("[* $$1,0:item][s1; Pot()&]{PROSE}"), &format!("**Pot()**\n\n{PROSE}"));
}

#[test]
fn fixed_pitch_lines_are_one_indented_block() {
    check(
        "Call [C* boil()] so:&[C if(cold) `{&-|boil();&&`}&]",
        "Call `boil()` so:\n\n```\nif(cold) {\n    boil();\n\n}\n```",
    );
}

#[test]
fn a_typewritten_letter_is_not_code() {
    let letter = format!("{PROSE} {PROSE} {PROSE}");
    check(&format!("[C {letter}&Yours&]"), &format!("{letter}\n\nYours"));
}

#[test]
fn bullets_nest_by_their_margins() {
    check("[O0i150 a&][O0l300i150 b&][O0i150 c&]d", "- a\n    - b\n- c\n\nd");
}

#[test]
fn typed_numbers_make_a_list_only_in_a_series() {
    check(
        "1. boil&2. pour&and&1984. was a year&A. Name wrote",
        "1. boil\n2. pour\n\nand\n\n1984\\. was a year\n\nA. Name wrote",
    );
}

#[test]
fn a_list_typed_inside_one_paragraph_is_split_out() {
    check_bravo(
        "Steps:\r  * boil the\r    water\r  * pour\rDone.\u{1a}\r",
        "Steps:\n\n- boil the water\n- pour\n\nDone.",
    );
}

#[test]
fn a_listing_is_code_in_any_font() {
    check_bravo(
        "BEGIN\r\tx _ 1;\r\ty _ 2;\rEND;\u{1a}\r",
        "```\nBEGIN\n    x ← 1;\n    y ← 2;\nEND;\n```",
    );
}

#[test]
fn marks_nest_and_leave_their_spaces_outside() {
    check("a[*  b [/ c] [^https://example.org^ d] ]e", "a **b *c* [d](https://example.org)** e");
}

#[test]
fn html_gets_the_structure_and_keeps_the_look() {
    let html = |recovers| {
        let mut conversion = Conversion::new(&fmt_qtf::FORMAT, &out_html::FORMAT);
        conversion.recover_structure = recovers;
        String::from_utf8(
            conversion.convert(format!("[6@R Tea&]1. {PROSE}&2. pour&[C x&]")).output.unwrap(),
        )
        .unwrap()
    };
    let (with, without) = (html(true), html(false));
    for part in ["<h1 id=\"tea\"", "<ol", "<pre"] {
        assert!(with.contains(part) && !without.contains(part), "{part}");
    }
    assert!(with.contains("font-size:24pt;color:#ff0000") && with.contains(">2. pour<"), "{with}");
}

#[test]
fn a_linked_picture_stays_linked() {
    let svg = "<svg xmlns='http://www.w3.org/2000/svg'/>";
    let qtf = format!("[^https://example.org^ @@rawimage:60&60`{svg}`]");
    let markdown =
        Conversion::new(&fmt_qtf::FORMAT, &fmt_markdown::FORMAT).convert(qtf).output.unwrap();
    let markdown = String::from_utf8(markdown).unwrap();
    assert!(
        markdown.starts_with("[![](data:image/svg+xml;")
            && markdown.ends_with(")](https://example.org)\n"),
        "{markdown}"
    );
}

#[test]
fn a_running_head_is_kept_out_of_the_text() {
    let markdown = Conversion::new(&fmt_qtf::FORMAT, &fmt_markdown::FORMAT)
        .convert("^HTea notes^^Body.")
        .output
        .unwrap();
    assert_eq!(String::from_utf8(markdown).unwrap(), "---\nheader: Tea notes\n---\n\nBody.\n");
}

#[test]
fn hidden_text_in_code_stays_hidden() {
    use doc_model::{Builder, Context, Family, Kind, Look};

    let mut out = Builder::default();
    out.set_base_look(Some(&Look::default()));
    out.wrap(Kind::Paragraph, "These words are set in the type that most of the document has.");
    let mut look = Look::default();
    look.text.font = Some(out.font("Courier", Family::Mono));
    let shown = out.look(&look);
    look.text.hidden = Some(true);
    let hidden = out.look(&look);
    out.open(Kind::Paragraph);
    out.run("int a;", shown);
    out.run("secret", hidden);
    let mut cx = Context::default();
    let conversion = doc_convert::Conversion::new(&fmt_qtf::FORMAT, &fmt_markdown::FORMAT);
    let markdown = conversion.write(out.finish().unwrap(), &mut cx).unwrap();
    assert!(String::from_utf8(markdown).unwrap().ends_with("```\nint a;\n```\n"));
    assert!(cx.losses().iter().any(|loss| format!("{loss:?}").contains("hidden-text")));
}
