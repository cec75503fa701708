//! XDoc and FML, well formed or not.

use doc_model::{Context, Likeness, Source};
use doc_testkit::{assert_text, check_damaged, check_read, outline, outline_report};
use in_xdoc::FORMAT;

const XDOC: &str = include_str!("../../../testdata/sample.xml");
const FML: &str = include_str!("../../../testdata/sample.fml");

#[track_caller]
fn check_body(body: &str, expected: &str) {
    check_read(&FORMAT, format!("<document><body>\n{body}</body></document>"), expected);
}

#[test]
fn properties_are_metadata() {
    check_read(
        &FORMAT,
        r#"<document><properties><title> A &amp;
        B </title><author email="a@b.c">Ann</author><author>Bo</author><date>May</date></properties>
        <head><title>Other</title><meta name="keywords" content="tea"/></head><body/></document>"#,
        r#"
        meta title "A & B"
        meta email "a@b.c"
        meta author "Ann"
        meta author "Bo"
        meta date "May"
        meta keywords "tea"
    "#,
    );
}

#[test]
fn sections_are_headings_and_names_are_ids() {
    check_body(
        r##"<section name="A b" id="1 x"><subsection name="C"><subsection name="C">
        <h4><a name="D e"/>F</h4><a href="#A b">1</a><a href="g.html#H i">2</a><a href="http://j/#k l">3</a>
        </subsection></subsection></section>"##,
        r#"
        anchor(a1_x)
        heading(1 #A_b) "A b"
        heading(2 #C) "C"
        heading(2 #C_1) "C"
        heading(4) anchor(D_e) "F"
        paragraph link(#A_b)["1"] link(g.html#H_i)["2"] link(http://j/#k l)["3"]
    "#,
    );
}

#[test]
fn blocks_inside_a_paragraph_or_a_mark_split_it() {
    check_body(
        "<p> a <b> b <ul><li>c</li><!--n--><ol type='a' start='3'><li><p>d</p></li></ol></ul> e</b>  f <br/> g</p>",
        r#"
        paragraph "a " bold["b"]
        list
          item
            plain bold["c"]
            list(a from 3)
              item
                comment("n")
                paragraph bold["d"]
        paragraph bold["e"] " f" line-break "g"
    "#,
    );
}

#[test]
fn source_keeps_its_white_space_as_in_html() {
    check_body(
        "<source>\n  a <![CDATA[<b>]]>\n\n &lt;<b>c</b>\n  </source><pre class='language-c'>d</pre>",
        r#"
        code-block(boxed) "  a <b>\n\n <" bold["c"]
        code-block(c) "d"
    "#,
    );
}

#[test]
fn tables_have_spans_headers_and_captions() {
    check_body(
        "<table> <caption>A</caption> <tr><th colspan='2'>b</th></tr> <tbody><tr><th>c</th><td align='right'>d</td></tr></tbody></table>",
        r#"
        table
          caption "A"
          row(header)
            cell(2x1 header)
              plain "b"
          row
            cell(header)
              plain "c"
            cell(right)
              plain "d"
    "#,
    );
}

#[test]
fn macros_are_doxias() {
    check_body(
        "<macro name='toc'><param name='toDepth' value='2'/></macro><macro name='echo'/>",
        r#"
        contents(1-2)
        foreign(doxia "echo macro")
        note doxia.unknown-macro 2:60
    "#,
    );
}

#[test]
fn what_needs_a_browser_is_raw_or_reported() {
    check_body(
        "<script>a < b</script><p style='float:left'>c</p><input><p hidden=''>d</p>",
        r#"
        raw(html "<script>a < b</script>")
        paragraph "c"
        lost content xdoc.control x1
        lost content xdoc.hidden x1
        lost look xdoc.styling x1
    "#,
    );
}

#[test]
fn a_faq_gets_an_index_and_an_anchor_for_each_question() {
    check_read(
        &FORMAT,
        r#"<faqs><part id="P"><title>Use</title>
        <faq id="why so?"><question>Why <code>x</code>?</question><answer><p>So.</p></answer></faq>
        </part></faqs>"#,
        r#"
        meta title "FAQ"
        anchor(top)
        heading(1 #FAQ) "FAQ"
        generated
          paragraph strong["Use"]
          list(1 from 1)
            item
              plain link(#why_so.3F)["Why " code["x"] "?"]
        anchor(P)
        heading(1 #Use) "Use"
        definitions
          term anchor(why_so.3F) "Why " code["x"] "?"
          definition
            paragraph "So."
    "#,
    );
}

#[test]
fn entities_are_resolved_but_never_loaded() {
    check_read(
        &FORMAT,
        r#"<!DOCTYPE document [<!ENTITY a "<b>&eacute;</b>"><!ENTITY b SYSTEM "b.txt">]>
<document>&a;&#x41;&b;&c; & d</document>"#,
        r#"
        paragraph bold["é"] "A&b;&c; & d"
        warning xdoc.external-entity 2:20
        warning xdoc.unknown-entity 2:23
    "#,
    );
}

#[test]
fn entities_that_multiply_are_refused() {
    let levels =
        (1..12).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)));
    let dtd = format!(
        "<!DOCTYPE d [<!ENTITY e0 ''><!ENTITY me '&me;'>{}]>\n",
        levels.collect::<String>()
    );
    for body in ["&e11;", "&me;", "<a href='&e11;'/>"] {
        check_read(
            &FORMAT,
            format!("{dtd}<document>{body}</document>"),
            "error limit.entities 2:11",
        );
    }
}

#[test]
fn xml_that_is_not_well_formed_keeps_its_words() {
    check_body(
        "<p>a < b<br>c</i><b>d</p><tea>e</tea>",
        r#"
        paragraph "a < b" line-break "c" bold["d"]
        paragraph "e"
        warning xdoc.bad-xml 2:6
        warning xdoc.bad-xml 2:14
        warning xdoc.bad-xml 2:18
        note xdoc.unknown-element 2:26
    "#,
    );
}

#[test]
fn a_declared_encoding_is_used() {
    let page = b"<?xml version='1.0' encoding='KOI8-R'?><document>\xde\xc1\xca</document>";
    check_read(&FORMAT, page, "paragraph \"чай\"");
}

#[test]
fn a_template_keeps_its_references_and_directives() {
    let page = "<document>\n#if( $a < 2 )\n<p>${b} <a href=\"${c}/d\">e</a></p>\n#end\n<table>\n#set($f = 1)\n<tr><td>g</td></tr></table></document>";
    let mut cx = Context::default();
    let document = FORMAT.read_all(&[Source::new("a.xml.vm", page)], &mut cx).unwrap();
    assert_eq!(document.template_language(), Some("velocity"));
    assert_text(
        &(outline(&document) + &outline_report(&cx.finish())),
        r##"
        template("#if( $a < 2 )")
        paragraph template("${b}") " " link(${c}/d templated)["e"]
        template("#end")
        table
          row
            cell
              template("#set($f = 1)")
              plain "g"
        warning xdoc.template-branch 6:1
    "##,
    );
}

#[test]
fn other_xml_is_no_page() {
    let likeness = |text: &str| FORMAT.sniffer.unwrap()(text.as_bytes());
    assert_eq!([XDOC, FML].map(likeness), [Likeness::Certain; 2]);
    assert_eq!(likeness("<!-- a --><document><body/></document>"), Likeness::Strong);
    assert_eq!(likeness("<document><body><release/></body></document>"), Likeness::Unlike);
    assert_eq!(likeness("<project><body/></project>"), Likeness::Unlike);
    check_read(&FORMAT, "<project/>", "error xdoc.not-xdoc 1:1");
}

#[test]
fn damage_causes_no_panic() {
    check_damaged(&FORMAT, XDOC);
    check_damaged(&FORMAT, FML);
}

#[test]
fn what_only_a_browser_shows_is_reported() {
    check_body(
        r#"<details><q>a</q> <abbr title="Tea">T</abbr> <span>b</span></details>
        <ol reversed="reversed"><li value="7">c</li></ol>"#,
        r#"
        paragraph generated["“"] "a" generated["”"] " T b"
        list(1 from 1)
          item
            plain "c"
        lost structure xdoc.detail x4
    "#,
    );
}
