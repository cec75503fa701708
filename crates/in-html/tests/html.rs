//! Pages and fragments, as their makers write them.

use doc_model::{Context, Likeness};
use doc_testkit::{check_damaged, check_read, outline_report};
use in_html::FORMAT;

const SAMPLE: &str = include_str!("../../../testdata/sample.html");

#[track_caller]
fn check(html: &str, expected: &str) {
    check_read(&FORMAT, html, expected);
}

/// The words of a page, and its report.
fn words_and_report(html: &str) -> (String, String) {
    let mut cx = Context::default();
    let document = FORMAT.read(html, &mut cx).unwrap();
    (document.root().plain_text(), outline_report(&cx.finish()))
}

#[test]
fn the_head_is_metadata() {
    check(
        "<html lang=de><title> A &amp;\n B </title><meta name=Author content=Ann>
        <meta name=viewport content='width=device-width'>",
        r#"
        meta title "A & B"
        meta lang "de"
        meta author "Ann"
    "#,
    );
}

#[test]
fn tags_end_where_a_browser_ends_them() {
    check(
        "<P>a <b>b<p>c</b><ul><li>d<li>e</ul><table>f<tr><td>g<td>h</table>",
        r#"
        paragraph "a " bold["b"]
        paragraph bold["c"]
        list
          item
            plain "d"
          item
            plain "e"
        paragraph "f"
        table
          row
            cell
              plain "g"
            cell
              plain "h"
    "#,
    );
}

#[test]
fn an_empty_element_of_xhtml_takes_in_nothing() {
    check(
        "<?xml version='1.0'?><html><body><p><a name='x y'/>a</p><p>b</p></body></html>",
        r#"
        paragraph anchor(x y) "a"
        paragraph "b"
    "#,
    );
}

#[test]
fn urls_follow_the_base_and_fragments_are_decoded() {
    check(
        "<base href='http://a/b/c?d'><a href=e>1</a><a href=/f>2</a><a href=#g%20h>3</a><a href=mailto:i>4</a>",
        r#"paragraph link(http://a/b/e)["1"] link(http://a/f)["2"] link(#g h)["3"] link(mailto:i)["4"]"#,
    );
}

#[test]
fn code_keeps_its_spacing_but_no_carriage_return() {
    check("<pre>&#13;  a&#13;\n\n <b>b</b>\n</pre>", r#"code-block "  a\n\n " bold["b"]"#);
}

#[test]
fn entities_and_null_characters_do_not_split_text() {
    check("<p>é&amp;b\0c&#x41;<a href='d&amp;é'>e</a>", r#"paragraph "é&bcA" link(d&é)["e"]"#);
}

#[test]
fn a_label_out_of_its_place_is_a_paragraph() {
    check(
        "<!--a--><dt>b</dt><table><caption>c<caption>d<tr><td>e</table>",
        r#"
        comment("a")
        paragraph "b"
        table
          caption "c"
          row
            cell
              paragraph "d"
          row
            cell
              plain "e"
    "#,
    );
}

#[test]
fn a_picture_without_src_takes_its_other_source() {
    check(
        "<img srcset='a.png, b.png 2x'><img data-src=c.png>",
        "paragraph image(a.png) image(c.png)",
    );
}

#[test]
fn a_declared_charset_is_used() {
    for head in [
        "<meta charset=KOI8-R>",
        "<META HTTP-EQUIV=Content-Type CONTENT='text/html; charset=koi8-r'>",
        "<?xml version='1.0' encoding='KOI8-R'?>",
    ] {
        check_read(&FORMAT, [head.as_bytes(), b"\xde\xc1\xca"].concat(), "paragraph \"чай\"");
    }
}

#[test]
fn what_needs_a_browser_is_reported() {
    check(
        "<p>a<script>b()</script><input><span hidden>c</span> <abbr title=Tea>T</abbr>
        <link rel=stylesheet href=a.css><span style='float:left;mso-x:1'></span>",
        r#"
        paragraph "a T"
        lost content html.control x2
        lost content html.hidden x1
        lost structure html.detail x1
        lost look html.css x2
    "#,
    );
}

#[test]
fn tags_that_are_never_closed_cost_only_their_looks() {
    let (words, report) = words_and_report(&"<div><font color=red>a".repeat(2000));
    assert_eq!(words.matches('a').count(), 2000);
    assert_eq!(report.trim(), "lost look html.nesting x1");
}

#[test]
fn structure_past_the_depth_limit_is_refused() {
    let error = FORMAT.read("<blockquote>".repeat(5000), &mut Context::default()).unwrap_err();
    assert_eq!(error.diagnostic().code, "limit.depth");
}

#[test]
fn a_sheet_that_would_take_too_long_is_given_up() {
    let page = format!(
        "<style>{}b{{color:red}}</style>{}a",
        "p ".to_owned() + &"div ".repeat(12),
        "<div>".repeat(60) + "<b>"
    );
    let (words, report) = words_and_report(&page);
    assert_eq!(words, "a");
    assert!(report.contains("warning html.style-sheet"), "{report}");
}

#[test]
fn only_a_whole_page_is_told_by_its_content() {
    let likeness = |text: &str| FORMAT.sniffer.unwrap()(text.as_bytes());
    assert_eq!(likeness(SAMPLE), Likeness::Certain);
    assert_eq!(likeness("<!-- a -->\n<HTML>"), Likeness::Certain);
    assert_eq!(likeness("<p>Tea</p>"), Likeness::Unlike);
    assert_eq!(likeness("Write <html> first."), Likeness::Unlike);
}

#[test]
fn damage_causes_no_panic() {
    check_damaged(&FORMAT, SAMPLE);
}
