//! What each renderer needs: GitHub and MkDocs by default, Maven's Doxia, and MkDocs' own forms.

use doc_convert::Conversion;
use doc_model::{Format, Report, Source};
use doc_testkit::assert_text;

const GITHUB: &[(&str, &str)] = &[];
const DOXIA: &[(&str, &str)] = &[("markdown.flavor", "doxia")];
const MKDOCS: &[(&str, &str)] = &[("markdown.flavor", "mkdocs")];

fn convert(
    from: &'static Format,
    name: &str,
    source: &str,
    options: &[(&str, &str)],
) -> (String, Report) {
    let mut conversion = Conversion::new(from, &fmt_markdown::FORMAT);
    conversion.verify_with = Some(&fmt_markdown::FORMAT);
    for (key, value) in options {
        conversion.set_option(key, value).unwrap();
    }
    let outcome = conversion.convert_in(vec![Source::new(name, source)], conversion.context());
    (String::from_utf8(outcome.output.unwrap()).unwrap(), outcome.report)
}

#[track_caller]
fn check_apt(source: &str, options: &[(&str, &str)], expected: &str) -> Report {
    let (text, report) = convert(&fmt_apt::FORMAT, "a.apt", source, options);
    assert_text(&text, expected);
    report
}

#[track_caller]
fn check_xdoc(body: &str, options: &[(&str, &str)], expected: &str) -> Report {
    let source = format!("<document><body>{body}</body></document>");
    let (text, report) = convert(&in_xdoc::FORMAT, "a.xml", &source, options);
    assert_text(&text, expected);
    report
}

fn losses(report: &Report) -> Vec<&str> {
    report.losses.iter().map(|loss| loss.kind.code()).collect()
}

#[test]
fn contents_are_html_throughout_or_the_renderers_own() {
    let source = "garden\n\n%{toc|fromDepth=2}\n\n* water\n\n** rain\n\n* prune\n";
    let headings = "## water\n\n### rain\n\n## prune";
    let nav = "<nav>\n<ul>\n  <li><a href=\"#water\">water</a><ul>\n    <li><a href=\"#rain\">rain</a></li></ul></li>\n  <li><a href=\"#prune\">prune</a></li>\n</ul>\n</nav>";
    check_apt(source, GITHUB, &format!("# garden\n\n{nav}\n\n{headings}"));
    check_apt(source, MKDOCS, &format!("# garden\n\n[TOC]\n\n{headings}"));
    let list = "<nav markdown=\"1\">\n\n- [water](#water)\n- [prune](#prune)\n\n</nav>";
    let shallow = source.replace("fromDepth=2", "fromDepth=2|toDepth=2");
    check_apt(&shallow, MKDOCS, &format!("# garden\n\n{list}\n\n{headings}"));
    check_xdoc("<p>[TOC]</p><p>#1</p>", MKDOCS, "&#91;TOC&#93;\n\n\\#1");
}

#[test]
fn a_definition_of_blocks_holds_markdown_only_where_it_must() {
    let source =
        " [limit] Set <<<it>>>.\n\n  See {{{https://example.org}this}}.\n\n---\na\n\n*b*\n---\n";
    check_apt(
        source,
        GITHUB,
        "<dl>\n<dt>limit</dt>\n<dd>Set <code>it</code>.\n<p>See <a href=\"https://example.org\">this</a>.</p>\n<pre><code>a&#10;\n*b*</code></pre>\n</dd>\n</dl>",
    );
    check_apt(
        source,
        MKDOCS,
        "limit\n\n:   Set `it`.\n\n    See [this](https://example.org).\n\n    ```\n    a\n\n    *b*\n    ```",
    );
    check_apt(
        " [limit] See {{{./b.html}this}}.",
        GITHUB,
        "<dl markdown=\"1\">\n<dt>limit</dt>\n<dd markdown=\"block\">\n\nSee [this](./b.html).\n\n</dd>\n</dl>",
    );
}

#[test]
fn html_in_a_list_item_holds_nothing_that_mkdocs_takes_for_markup() {
    check_xdoc(
        "<ul><li>a<table><tr><td><pre>*b*\n# c</pre></td></tr></table></li></ul>",
        GITHUB,
        "- a\n\n    <table>\n    <tr>\n    <td>\n    <pre><code>&#42;b&#42;&#10;# c</code></pre>\n    </td>\n    </tr>\n    </table>",
    );
}

#[test]
fn a_bar_in_code_in_a_cell_is_a_reference() {
    let table = "<table><tr><th>a</th></tr><tr><td><code>\"b\"|c</code></td></tr></table>";
    let (text, _) =
        convert(&in_xdoc::FORMAT, "a.xml", &format!("<document>{table}</document>"), DOXIA);
    assert!(text.contains(r#"| <code>\"b\"&#124;c</code> |"#), "{text}");
}

#[test]
fn lists_that_touch_are_parted_by_a_comment() {
    let lists = "<ol><li>a</li></ol><ol><li>b</li></ol><ul><li>c</li></ul>";
    check_xdoc(lists, GITHUB, "1. a\n\n<!-- -->\n\n1. b\n\n<!-- -->\n\n- c");
    check_xdoc(lists, DOXIA, "1. a\n\n<!-- -->\n\n1. b\n\n- c");
}

#[test]
fn a_list_around_a_loose_one_is_loose() {
    check_apt(" * a\n\n   * b\n\n     c\n\n * d", GITHUB, "- a\n\n    - b\n\n        c\n\n- d");
}

#[test]
fn spaces_move_out_of_code_and_links() {
    check_apt(" a<<< b >>> c{{{./d.html} e }}f", GITHUB, "a `b` c [e](./d.html) f");
}

#[test]
fn doxia_reads_front_matter_without_yaml() {
    let page = "---\ntitle: Setup: first steps\ndate: 2008\n---\n\nGo.";
    check_apt(" ---\n Setup: first steps\n ---\n ---\n 2008\n\n Go.", DOXIA, page);
    for source in [page, "Title: Setup: first\n  steps\nDate: 2008\n\nGo."] {
        assert_text(&convert(&fmt_markdown::FORMAT, "a.md", source, DOXIA).0, page);
    }
    check_apt(" Date: today", DOXIA, "Date&#58; today");
}

#[test]
fn doxia_gets_no_backslash_beside_a_bare_address() {
    check_apt(" Say \"it's\" ... with --all.", DOXIA, "Say \"it's\" ... with -\\-all.");
    check_apt(" Ask a@b.org for --all of *it.", DOXIA, "Ask a@b.org for -&#45;all of &#42;it.");
    check_apt(" * Go\n\n   >> <b>", DOXIA, "- Go\n\n    \\>\\>&nbsp;*b*");
    check_apt(" At http://b.org/*c", DOXIA, "At http&#58;//b.org/&#42;c");
}

#[test]
fn a_heading_whose_quotes_doxia_curls_keeps_its_id() {
    check_apt(
        "Use 'it'\n\nIt's Bo's",
        DOXIA,
        "<a id=\"Use_.27it.27\"></a>\n\n# Use 'it'\n\n# It's Bo's",
    );
}

#[test]
fn an_anchor_with_the_name_of_the_heading_below_is_not_repeated() {
    check_xdoc("<a name=\"Tea\"/><h3>Tea</h3>", DOXIA, "### Tea");
}

#[test]
fn mkdocs_takes_ids_as_attributes_and_no_text_for_them() {
    check_apt(
        "Hot Tea\n\n* Set \\{a\\}\n\n <b>\\{c\\}",
        MKDOCS,
        "# Hot Tea {#Hot_Tea}\n\n## Set \\{a\\} {#Set_.7Ba.7D}\n\n*b*\\{c}",
    );
}

#[test]
fn only_linked_ids_are_kept_on_request() {
    let source = "Hot Tea\n\n {Pour} {{{Iced_Tea}it}}.\n\nIced Tea\n";
    let expected = "# Hot Tea\n\nPour [it](#Iced_Tea).\n\n<a id=\"Iced_Tea\"></a>\n\n# Iced Tea";
    let report = check_apt(source, &[("anchors", "linked")], expected);
    assert_eq!(losses(&report), ["markdown.unlinked-id"]);
}

#[test]
fn the_pointer_to_apts_syntax_goes() {
    let note = "~~ NOTE: For help with the syntax of this file, see:\n~~ http://maven.apache.org/doxia/references/apt-format.html\n";
    let report =
        check_apt(&format!("~~ Licence.\n\n{note}\n Tea."), GITHUB, "<!-- Licence. -->\n\nTea.");
    assert_eq!(losses(&report), ["markdown.syntax-note"]);
}

#[test]
fn code_gets_its_language_from_its_class_or_its_text() {
    check_xdoc(
        "<pre><code class=\"language-java\">\nint a;</code></pre>",
        GITHUB,
        "```java\nint a;\n```",
    );
    check_apt("---\nmvn site\n---", GITHUB, "```sh\nmvn site\n```");
    check_apt("---\nmvn site\n---", &[("languages", "given")], "```\nmvn site\n```");
}

#[test]
fn a_link_in_code_stays_one_where_it_would_work() {
    let code = |href: &str| format!("<pre>a &lt; <a href=\"{href}\">b</a>\nc</pre>");
    check_xdoc(&code("#d"), GITHUB, "<pre><code>a &lt; <a href=\"#d\">b</a>\nc</code></pre>");
    check_xdoc(
        &code("d.html"),
        MKDOCS,
        "<pre><code>a &lt; <a href=\"d.html\">b</a>\nc</code></pre>",
    );
    let report = check_xdoc(&code("d.md"), GITHUB, "```\na < b\nc\n```");
    assert_eq!(losses(&report), ["code-link"]);
}

#[test]
fn mkdocs_is_told_to_read_markdown_in_an_open_wrapper() {
    let (text, _) =
        convert(&fmt_markdown::FORMAT, "a.md", "<details>\n\n*a*\n\n</details>\n", MKDOCS);
    assert_text(&text, "<details markdown=\"1\">\n\n*a*\n\n</details>");
}

#[test]
fn an_attribute_never_displaces_an_id_that_is_kept() {
    check_xdoc("<section name=\"Tea\" id=\"tea\"/>", MKDOCS, "<a id=\"Tea\"></a>\n\n# Tea");
}

#[test]
fn an_item_that_starts_with_a_block_nests_in_mkdocs() {
    check_xdoc("<ul><li><pre>a</pre></li></ul>", GITHUB, "- <!-- -->\n\n    ```\n    a\n    ```");
    check_xdoc("<ul><li><ul><li>a</li><li>b</li></ul></li></ul>", GITHUB, "-   - a\n    - b");
    check_apt(" a\n : b", GITHUB, "a\n&#58; b");
}

#[test]
fn a_page_of_maven_keeps_the_ids_that_doxia_made_of_curled_quotes() {
    let source = "# A \"b\" `'c'`\n\n# D \\\"e\\\"\n";
    let mut conversion = Conversion::new(&fmt_markdown::FORMAT, &fmt_markdown::FORMAT);
    conversion.read_options.set("flavor", "doxia");
    conversion.write_options.set("flavor", "mkdocs");
    let text = String::from_utf8(conversion.convert(source).output.unwrap()).unwrap();
    assert_text(
        &text,
        "# A \"b\" `'c'` {#A_.E2.80.9Cb.E2.80.9D_.27c.27}\n\n# D \"e\" {#D_.22e.22}",
    );
    assert_text(&convert(&fmt_markdown::FORMAT, "a.md", "# A \"b\"", DOXIA).0, "# A \"b\"");
}

#[test]
fn a_linked_id_on_which_github_and_mkdocs_differ_is_written() {
    let expected = "<a id=\"a--b\"></a>\n\n# a--b\n\n[c](#a--b)";
    check_apt("a--b\n\n {{{a--b}c}}", GITHUB, expected);
}
