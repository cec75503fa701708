//! What dressing makes of structure comes back as that structure.

use doc_convert::Conversion;
use doc_testkit::check_convert;

#[track_caller]
fn check_comes_back(markdown: &str) {
    let mut conversion = Conversion::new(&fmt_markdown::FORMAT, &fmt_qtf::FORMAT);
    conversion.strictness = Some(doc_model::Grade::Structure);
    let qtf = conversion.convert(markdown).output.unwrap();
    check_convert(&fmt_qtf::FORMAT, &fmt_markdown::FORMAT, qtf, markdown);
}

#[test]
fn lists_keep_their_numbers_and_nesting() {
    check_comes_back("5. Pour\n6. Wait\n    - gently\n    - quietly\n7. Drink");
    check_comes_back("1. Fill\n\n    ```\n    tap on\n    ```\n\n2. Boil");
}

#[test]
fn quotations_code_and_definitions_come_back() {
    check_comes_back("> Boil it.\n>\n> > Twice.\n>\n> - or more\n\nEnough.");
    check_comes_back("```\n  indented\n\n\n\n\nfar apart\n```\n\n```\nanother block\n```");
    check_comes_back(
        "<dl>\n<dt>Infusion</dt>\n<dd>\n<p>One steeping.</p>\n<p>Or two.</p>\n</dd>\n</dl>",
    );
}

#[test]
fn a_quotation_that_cannot_come_back_is_a_loss() {
    let conversion = Conversion::new(&fmt_markdown::FORMAT, &fmt_qtf::FORMAT);
    let report = conversion.convert("- Fill\n\n> ```\n> tap on\n> ```").report;
    assert!(report.losses.iter().any(|loss| loss.kind.code() == "quote-place"));
}

#[test]
fn a_style_of_the_same_name_with_other_spacing_is_not_taken_for_ours() {
    let qtf = "[a200 $$1,1#00000000000000000000000000000001:Body Text][s1;l200; Indented.]";
    check_convert(&fmt_qtf::FORMAT, &fmt_markdown::FORMAT, qtf, "Indented.");
}

#[test]
fn a_fixed_label_is_a_number_only_if_it_reads_as_one() {
    let check = |qtf: &str, markdown: &str| {
        check_convert(&fmt_qtf::FORMAT, &fmt_markdown::FORMAT, qtf, markdown);
    };
    check("[i150;n(5); Pour&][i150;n(6); Wait]", "5. Pour\n6. Wait");
    check("[i150;n>; Pour&][i150;n>; Wait]", "- Pour\n- Wait");
}

#[test]
fn prose_that_looks_like_a_heading_code_or_a_list_stays_prose() {
    check_comes_back("**Be careful**\n\n`steep --long`\n\n1\\. First\n\n2\\. Second");
}

#[test]
fn the_title_block_and_captions_come_back() {
    let apt = " ---\n Tea\n ---\n The Team\n ---\n 2020\n\nTimes\n\n*--+--+\n| a | b |\n*--+--+\nIn minutes\n";
    let qtf = Conversion::new(&fmt_apt::FORMAT, &fmt_qtf::FORMAT).convert(apt).output.unwrap();
    let back = Conversion::new(&fmt_qtf::FORMAT, &fmt_apt::FORMAT).convert(qtf).output.unwrap();
    let document = fmt_apt::FORMAT.read(&back[..], &mut doc_model::Context::default()).unwrap();
    let outline = doc_testkit::outline(&document);
    for part in
        ["meta title \"Tea\"", "meta author \"The Team\"", "heading(1", "caption \"In minutes\""]
    {
        assert!(outline.contains(part), "no {part} in:\n{outline}");
    }
    assert_eq!(outline.matches("Tea\"").count(), 1, "{outline}");
}

#[test]
fn a_definition_without_a_term_is_a_loss() {
    let mut conversion = Conversion::new(&fmt_markdown::FORMAT, &fmt_qtf::FORMAT);
    conversion.verify_with = Some(&fmt_qtf::FORMAT);
    let outcome = conversion.convert("<dl><dd>Indented.</dd></dl>");
    outcome.output.unwrap();
    assert!(outcome.report.losses.iter().any(|loss| loss.kind.code() == "termless-definition"));
}
