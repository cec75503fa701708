//! Spans, links and punctuation, and the prose that must be left alone.

use doc_model::Context;
use doc_testkit::outline;
use fmt_textframe::FORMAT;

/// Compares the inlines of a quoted line, which is never taken for a heading.
#[track_caller]
fn check(line: &str, expected: &str) {
    let document = FORMAT.read(format!(">   {line}"), &mut Context::default()).unwrap();
    assert_eq!(outline(&document), format!("quote\n  paragraph {expected}\n"));
}

#[track_caller]
fn check_text(line: &str, expected: &str) {
    check(line, &format!("{expected:?}"));
}

#[test]
fn spans_nest_once_each() {
    check("*a _b_* /c --d--/", r#"emphasis["a " strong["b"]] " " italic["c " strike["d"]]"#);
    check("_*all*_ (_yes!_)", r#"emphasis[strong["all"]] " (" emphasis["yes!"] ")""#);
    check("_a *b _c_ d* e_", r#"emphasis["a *b _c"] " d* e_""#);
    check("_the tea_pot name_", r#"emphasis["the tea_pot name"]"#);
}

#[test]
fn ordinary_prose_is_left_alone() {
    for prose in [
        "See /var/lib/tea/ or ~/.tea/a/, and /mnt or /net.",
        "Set brew_time_limit in __main__.py, not **here**; drop *.old and *.new, or 2*a*b.",
        "Milk and/or sugar by 3/4/2020, at 5 m/s; in / out / err.",
        "Use --hot or --iced (--sweet), [--milk] or -s/--sugar; a -- b --> c.",
        "If a < b and c > d, List<Cup> reads <input> as in tr < a | cat > b; x|y|z; </b>.",
        "Fetch ftp://example.org/a_b_/c--d/ now; 1<<4 is « not » code (|) a || b.",
        "It is 6'2\" tall &amp; thin.",
    ] {
        check_text(prose, prose);
    }
}

#[test]
fn punctuation_is_made_proper() {
    check_text("It's 1--2---or (--) so...", "It’s 1–2—or (–) so…");
    check_text(
        "The '80s cooks' motto: 'Ask O'Hara,' \"now\" ''or not''",
        "The ’80s cooks’ motto: ‘Ask O’Hara,’ “now” “or not”",
    );
    check("\"_Go!_\" /Tao/'s", r#""“" emphasis["Go!"] "” " italic["Tao"] "’s""#);
}

#[test]
fn code_and_raw_text_hold_no_markup() {
    check("«_a_» <<B<c>>> <<«>>", r#"code["_a_"] " " code["B<c>"] " " code["«"]"#);
    check("|*a* 'b' &copy;| |<br>|", r#""*a* 'b' © " raw(html "<br>")"#);
}

#[test]
fn links_take_the_first_uri_given_for_their_text() {
    check(
        "<a b> <a\nb | /one> <a b | x://t\nwo>",
        r#"link(/one)["a b"] " " link(/one)["a b"] " " link(x://two)["a b"]"#,
    );
    check(
        "<mailto:a@b.c> <./a--b>",
        r#"link(mailto:a@b.c)["mailto:a@b.c"] " " link(./a--b)["./a--b"]"#,
    );
    check("1 < <it's < *2* | a.html>", r#""1 < " link(a.html)["it’s < *2*"]"#);
}

#[test]
fn a_check_mentions_a_link_without_a_uri() {
    doc_testkit::check_read(
        &FORMAT,
        "See\n  <the rules>.",
        "paragraph \"See <the rules>.\"\nadvice textframe.undefined-link 2:3",
    );
}

#[test]
fn thousands_of_unclosed_openers_stay_text() {
    for opener in
        ["_a ", "*a ", "/a ", "--a ", "«a ", "<<a ", "<a ", "<a| ", "|a ", "\"a ", "a:// "]
    {
        let line = opener.repeat(20_000) + "end .";
        let document = FORMAT.read(line.clone(), &mut Context::default()).unwrap();
        assert!(document.root().plain_text() == line, "{opener}");
    }
}
