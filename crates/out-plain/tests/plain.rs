//! Writing plain text.

use doc_testkit::check_convert;

fn check(markdown: &str, expected: &str) {
    check_convert(&fmt_markdown::FORMAT, &out_plain::FORMAT, markdown, expected);
}

#[test]
fn lists_nest_and_their_numbers_line_up() {
    check(
        "# Tea\n\n9. one\n    - sub\n10. two\n\n> said",
        "Tea\n===\n\n 9. one\n    - sub\n10. two\n\n> said",
    );
}

#[test]
fn links_and_notes_keep_what_they_point_to() {
    check(
        "[shop](https://example.org)[^n]\n\n[^n]: Open daily.",
        "shop (https://example.org)[1]\n\n[1] Open daily.",
    );
}

#[test]
fn a_table_has_aligned_columns() {
    check("Tea|Min\n-|-:\ngreen|2", "-----  ---\nTea    Min\n-----  ---\ngreen    2\n-----  ---");
}

#[test]
fn a_wide_table_is_wrapped_to_the_line() {
    let text = plain_text(&format!("a|b\n-|-\nx|{}", "word ".repeat(40)));
    assert!(text.lines().all(|line| line.len() <= 72), "{text}");
    assert_eq!(text.matches("word").count(), 40);
}

#[test]
fn no_control_character_reaches_the_terminal() {
    check("a\u{1b}[31mb\u{9b}c\n\n    d\u{7}e", "a[31mbc\n\n    de");
}

fn plain_text(markdown: &str) -> String {
    let document = fmt_markdown::FORMAT.read(markdown, &mut Default::default()).unwrap();
    String::from_utf8(doc_testkit::write(&out_plain::FORMAT, document).0).unwrap()
}

#[test]
fn the_definitions_of_one_term_stand_apart() {
    check("T\n: a\n: b", "T\n    a\n\n    b");
}
