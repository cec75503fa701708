//! What a maintainer expects of an APT page moved to Markdown.

#[track_caller]
fn check(apt: &str, markdown: &str) {
    let output = doc_convert::Conversion::new(&fmt_apt::FORMAT, &fmt_markdown::FORMAT)
        .convert(apt)
        .output
        .unwrap();
    doc_testkit::assert_text(&String::from_utf8(output).unwrap(), markdown);
}

#[test]
fn front_matter_comes_before_the_licence_which_is_one_comment() {
    check(
        "~~ Free to\n~~\n~~ share.\n\n ---\n Tea: notes\n ---\n A\n B\n ---\n\n  Text.",
        "---\ntitle: \"Tea: notes\"\nauthor:\n  - A\n  - B\n---\n\n<!--\nFree to\n\nshare.\n-->\n\nText.",
    );
}

#[test]
fn a_table_without_header_cells_keeps_every_row_and_its_caption() {
    check(
        "*--+--:\n| a\\|b | 1 |\n*--+--:\nStock",
        "*Stock*\n\n|      |     |\n| :--- | --: |\n| a\\|b |   1 |",
    );
}

#[test]
fn a_definition_list_is_html_with_its_marks() {
    check(
        "  [<<<pot>>>] A tea<pot>s {{{http://x/}use}}.",
        "<dl>\n<dt><code>pot</code></dt>\n<dd>A tea<em>pot</em>s <a href=\"http://x/\">use</a>.</dd>\n</dl>",
    );
}

#[test]
fn a_link_reaches_the_id_that_maven_gave_a_heading() {
    check(
        "Tea (hot)\n\n  {{Tea (hot)}}",
        "<a id=\"Tea_.28hot.29\"></a>\n\n# Tea (hot)\n\n[Tea (hot)](#Tea_.28hot.29)",
    );
}

#[test]
fn a_link_inside_code_stays_a_link() {
    check("  <<<{{{./a.html}boil}}()>>>", "[`boil`](./a.html)`()`");
}
