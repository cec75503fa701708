//! Writing manual pages.

use doc_testkit::{check_convert, generate, write};
use out_man::FORMAT;

fn check(markdown: &str, expected: &str) {
    check_convert(&fmt_markdown::FORMAT, &FORMAT, markdown, expected);
}

#[test]
fn text_never_becomes_a_request() {
    check("    .so /etc/passwd\n    'br \\n", ".IP\n.EX\n\\&.so /etc/passwd\n\\(aqbr \\en\n.EE");
}

#[test]
fn fonts_nest_and_are_restored() {
    check("**a *b* `-c`** d", ".PP\n\\f[B]a \\f[BI]b\\f[B] \\f[CB]\\-c\\f[B]\\f[R] d");
}

#[test]
fn punctuation_stays_on_a_link() {
    check("([a](b.html)), [c](d) .x", ".PP\n(\\c\n.UR b.html\na\n.UE ),\n.UR d\nc\n.UE\n\\&.x");
}

#[test]
fn lists_nest_under_their_items() {
    check("# Steps\n1. a\n   - b", ".SH Steps\n.IP 1. 3\na\n.RS 3\n.IP \\(bu 2\nb\n.RE");
}

#[test]
fn generated_pages_have_only_known_requests() {
    let known = "TH SH SS PP IP TP RS RE EX EE TS TE UR UE IX br ne nh ad if de ftr . \\\" \\}";
    for seed in 0..150 {
        let page = String::from_utf8(write(&FORMAT, generate(seed)).0).unwrap();
        for request in page.lines().filter_map(|line| line.strip_prefix('.')?.split(' ').next()) {
            assert!(known.split(' ').any(|name| name == request), "seed {seed}: .{request}");
        }
    }
}

#[test]
fn a_second_definition_is_a_paragraph_of_its_own() {
    check("T\n: a\n: b", ".TP\nT\na\n.IP\nb");
}

#[test]
fn a_column_has_room_for_the_address_of_a_link() {
    check(
        "| [a](http://x.org) |\n|-|",
        ".PP\n.TS\ntab(@) nowarn;\nlw(23n).\nT{\n\\f[B]\\c\n.UR http://x.org\n\\f[B]a\\f[R]\n.UE \\f[B]\\f[R]\nT}\n_\n.TE",
    );
}

#[test]
fn a_cell_taller_than_a_page_leaves_the_table() {
    let document = fmt_markdown::FORMAT
        .read(format!("a|b\n-|-\nx|{}", "word ".repeat(900)), &mut Default::default());
    let (page, report) = write(&FORMAT, document.unwrap());
    let page = String::from_utf8(page).unwrap();
    assert!(!page.contains(".TS") && page.matches("word").count() == 900);
    assert_eq!(report.losses[0].kind.code(), "man.tall-table");
}
