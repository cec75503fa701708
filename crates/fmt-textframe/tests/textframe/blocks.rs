//! How lines become blocks.

use doc_model::{Context, Likeness, Settings, Source, Wrap};
use doc_testkit::{check_damaged, check_read, check_read_with, outline};
use fmt_textframe::FORMAT;

#[track_caller]
fn check(source: &str, expected: &str) {
    check_read(&FORMAT, source, expected);
}

#[test]
fn indentation_gives_a_heading_its_level() {
    check(
        &format!("Tea\n\n\tTea\n\n{}Deep _one_\n\nA sentence.", " ".repeat(32)),
        r#"
        heading(1 #tea) "Tea"
        heading(2 #tea-1) "Tea"
        heading(6 #deep-one) "Deep " emphasis["one"]
        paragraph "A sentence."
        "#,
    );
}

#[test]
fn each_hint_makes_a_heading() {
    check(
        "Ruled?\nYes.\n--\n\n== Fenced! ==\n\n- Dashed. -\n \n\nSet off.\n",
        r#"
        heading(1 #ruled-yes) "Ruled? Yes."
        heading(1 #fenced) "Fenced!"
        heading(1 #dashed) "Dashed."
        heading(1 #set-off) "Set off."
        "#,
    );
}

#[test]
fn short_paragraphs_are_not_headings() {
    check(
        "\n\n\n(An aside.)\n\ntwo\nlines\n\n«code»\n\n* * *x\n\n\nTwo lines\nand a stop.\n\n-----\n",
        r#"
        paragraph "(An aside.)"
        paragraph "two lines"
        paragraph code["code"]
        list
          item
            plain "* *x"
        paragraph "Two lines and a stop."
        paragraph "-----"
        "#,
    );
}

#[test]
fn columns_nest_items_and_only_the_first_number_counts() {
    check(
        "    0.  a in\n        1998. b\n        o   c\n\n/* x */\n\n        •   d\n    7. e\n    -   f -\n\no ne.",
        r#"
        list(1 from 0)
          item
            plain "a in 1998. b"
            list
              item
                plain "c"
              item
                plain "d"
          item
            plain "e"
        list
          item
            plain "f -"
        foreign(textframe "ignored comment")
          group
        paragraph "o ne."
        "#,
    );
}

#[test]
fn a_quotation_holds_blocks_and_may_have_a_source() {
    check(
        "    From <the log>:\n    >   Short\n    >\n    >   >   inner\n    lazy.\n\n<the log | /log>\n\nFrom <me>:\n>\tHi",
        r#"
        quote
          paragraph "Short"
          quote
            paragraph "inner lazy."
          citation link(/log)["the log"]
        quote
          paragraph "Hi"
          citation "me"
        "#,
    );
}

#[test]
fn code_keeps_its_white_space_and_is_not_markup() {
    check(
        "    << c\n          _a_\n\n\n        \tb\tc\n        >>\n    >>\n\n«\n  x",
        r#"
        code-block(c) "  _a_\n\n\n    b   c\n>>"
        code-block "x"
        warning textframe.unclosed-code 9:1
        "#,
    );
}

#[test]
fn comments_and_raw_blocks() {
    check(
        "    #   one\n    #   two\n\n    |   <div\n    |      id=a>\n\n# of pots.\n\n /* a */ text.\n\n/* open\n\nKept.",
        r##"
        comment(" one two ")
        raw(html "<div id=a>")
        paragraph "# of pots."
        paragraph "/* a */ text."
        foreign(textframe "ignored comment")
          group
        paragraph "Kept."
        warning textframe.unclosed-comment 11:1
        "##,
    );
}

#[test]
fn line_ends_are_kept_on_request() {
    let mut settings = Settings::default();
    settings.wrap = Some(Wrap::Preserve);
    check_read_with(
        &FORMAT,
        "a  b\r\nc.",
        Context::new(settings),
        r#"paragraph "a b" soft-break "c.""#,
    );
}

#[test]
fn files_of_one_document_share_their_links() {
    let files = [Source::new("a", "See <tea>."), Source::new("b", "<tea | /tea>")];
    let document = FORMAT.read_all(&files, &mut Context::default()).unwrap();
    assert_eq!(outline(&document), "paragraph \"See \" link(/tea)[\"tea\"] \".\"\n");
}

#[test]
fn endless_nesting_is_refused() {
    let error = FORMAT.read(">   ".repeat(50_000) + "x", &mut Context::default()).unwrap_err();
    assert_eq!(error.diagnostic().code, "limit.depth");
}

#[test]
fn the_layout_tells_it_from_other_indented_text() {
    let sniff = |source: &str| FORMAT.sniffer.unwrap()(source.as_bytes());
    assert_eq!(sniff(crate::SAMPLE), Likeness::Strong);
    assert_eq!(sniff("Title\n\n        Some prose.\n"), Likeness::Probable);
    assert_eq!(sniff("Title\n\n  Some <<<APT>>> prose.\n\n  * An item.\n"), Likeness::Unlike);
    assert_eq!(sniff("# Title\n\nSome [Markdown](a.md).\n"), Likeness::Unlike);
}

#[test]
fn damaged_samples_are_read() {
    check_damaged(&FORMAT, crate::SAMPLE);
}
