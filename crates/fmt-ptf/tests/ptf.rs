//! Where PTF differs from APT, and PTF in the comments of C sources.

use doc_model::{Context, Options, Source};
use doc_testkit::{assert_text, check_damaged, check_read, outline, outline_report};
use fmt_ptf::FORMAT;

const SAMPLE: &str = include_str!("../../../testdata/sample.ptf");

#[track_caller]
fn check_sources(files: &[&str], expected: &str) {
    let (mut options, mut cx) = (Options::default(), Context::default());
    options.set("comments", "c");
    cx.set_options(options);
    let sources: Vec<Source> = files.iter().map(|&text| Source::new("a.c", text)).collect();
    let document = FORMAT.read_all(&sources, &mut cx).unwrap();
    assert_text(&(outline(&document) + &outline_report(&cx.finish())), expected);
}

fn rewritten(text: &str) -> String {
    let mut cx = Context::default();
    let document = FORMAT.read(text, &mut cx).unwrap();
    String::from_utf8(FORMAT.write(&document, &mut cx).unwrap()).unwrap()
}

#[test]
fn names_are_letters_and_digits() {
    check_read(
        &FORMAT,
        " ---\n On {Tea}\n ---\n Ann\n Lane 1\n\n  {<<G>>reen tea!} {{GREEN-TEA}}",
        r#"
        meta title "On Tea"
        meta author "Ann\nLane 1"
        anchor(tea)
        paragraph anchor(greentea)[bold["G"] "reen tea!"] " " link(#greentea)["GREEN-TEA"]
    "#,
    );
}

#[test]
fn each_line_of_a_cell_is_a_line_and_two_bars_make_no_header() {
    check_read(
        &FORMAT,
        "*--+--+--+\n| a || b |\n| c |\n*--+--+--+",
        r#"
        table
          row
            cell(left)
              plain "a" line-break "c"
            cell(left)
            cell(left)
              plain "b"
    "#,
    );
}

#[test]
fn comments_breaks_and_figures() {
    check_read(
        &FORMAT,
        "  * a\\  \n    b ~~ c\n\n~~ d\n\n[logo]\n\n=== ignored\n\n****** Deep",
        r#"
        list
          item
            plain "a" line-break "b " comment(" c")
            comment(" d")
            figure
              plain image(logo.gif)
            rule
        heading(7 #deep) "Deep"
    "#,
    );
}

#[test]
fn documentation_comments_make_one_manual() {
    let header = "/**\n * {Kettle}\n *\n *   * Boils.\n *\n * ---\n * k = 1;\n * ---\n */\nint k; /* no */\n";
    let source = "char *s = \"/** no */\", c = '\"';\n/*******/\n/// Use\n///\n///   See {{kettle}} <x\nint a; ///< A count.\n  /*!\n  Bare\n\n    * item\n  */";
    check_sources(
        &[header, source],
        r#"
        heading(1) anchor(kettle)["Kettle"]
        list
          item
            plain "Boils."
            code-block "k = 1;"
        heading(1 #use) "Use"
        paragraph "See " link(#kettle)["kettle"] " <x"
        paragraph "A count."
        heading(1 #bare) "Bare"
        list
          item
            plain "item"
        warning ptf.unclosed-font 5:22
    "#,
    );
}

#[test]
fn a_source_without_a_manual_is_reported() {
    check_sources(&["auto s = R\"x(\n/** \" no */)x\"; // 1'000"], "warning ptf.no-comments");
    check_sources(&["/** Open"], "paragraph \"Open\"\nwarning ptf.unclosed-comment 1:1");
}

#[test]
fn writing_loses_nothing_and_settles() {
    let read = |text: &str| outline(&FORMAT.read(text, &mut Context::default()).unwrap());
    let text = rewritten(SAMPLE);
    assert_eq!(read(&text), read(SAMPLE));
    assert_eq!(rewritten(&text), text);
    let text = " ------\n On {Tea}\n ------\n\nLogo\n~~~~\n\n[logo] A pot\n";
    assert_eq!(rewritten(text), text);
}

#[test]
fn damage_causes_no_panic() {
    check_damaged(&FORMAT, SAMPLE);
}

#[test]
fn generated_documents_read_back() {
    doc_testkit::check_round_trip(&FORMAT, &FORMAT);
}
