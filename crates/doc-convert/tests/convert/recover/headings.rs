//! Headings that are found, lines that are not taken for them, and levels.

use super::{from_qtf, from_rtf, markdown};

#[track_caller]
fn check(markdown: String, outline: &[&str]) {
    let headings: Vec<&str> = markdown.lines().filter(|line| line.starts_with('#')).collect();
    assert_eq!(headings, outline, "{markdown}");
}

#[test]
fn a_boxed_word_inside_a_sentence_is_no_heading() {
    check(from_qtf("TEXT Then press:&{{1@L Start}}&and wait.&TEXT"), &[]);
}

#[test]
fn a_declaration_in_larger_type_is_no_heading() {
    let qtf = "{{1@L [*4 Jug]}}&[4 template <class T>&]TEXT&[4 [@B struct] [* Jug]&]TEXT";
    check(from_qtf(qtf), &["# Jug"]);
}

#[test]
fn links_in_a_row_are_no_headings_but_a_link_above_text_is() {
    let links = "[*4^http://a.org^ On Linux&][*4^http://b.org^ On Windows&]";
    check(from_qtf(&format!("TEXT&{links}TEXT")), &[]);
    check(from_qtf("TEXT&[*4^http://a.org^ News&]TEXT"), &["# [News](http://a.org)"]);
}

#[test]
fn the_labels_and_blanks_of_a_form_are_no_headings() {
    check(from_rtf(r"TEXT\par{\b Name:}\par Ann\par{\b Town:}\par Leeds\par"), &[]);
    check(from_rtf(r"TEXT\par{\b\ul Your name\tab}\par TEXT\par"), &[]);
}

#[test]
fn a_logo_and_a_repeated_stamp_are_no_headings() {
    check(from_rtf(r"{\b Memo}\par TEXT\par{\fs60 ACME}\par TEXT\par"), &["# Memo"]);
    check(from_rtf(r"{\b\fs36 DRAFT COPY\par DRAFT COPY\par}TEXT\par"), &[]);
}

#[test]
fn a_line_that_looks_like_its_neighbours_is_no_heading() {
    check(from_rtf(r"{\fs32 TEXT\par Yield of a bed\par TEXT\par}TEXT TEXT TEXT\par"), &[]);
    check(from_rtf(r"TEXT\par{\b Ann Lee\par Mill Road\par Leeds\par}TEXT\par"), &[]);
}

#[test]
fn the_author_under_a_title_and_a_caption_are_no_headings() {
    let rtf = r"{\qc\b\fs40 Tea\par}{\qc\b Ann Lee\par}TEXT\par{\b Table 1 Yields}\par TEXT\par";
    check(from_rtf(rtf), &["# Tea"]);
}

#[test]
fn a_heading_style_in_a_cell_is_no_heading() {
    let row =
        r"\trowd\cellx2000\cellx4000\pard\intbl\outlinelevel0 Pears\cell\pard\intbl 2\cell\row";
    let found = from_rtf(&format!(r"{row}\pard TEXT\par"));
    assert!(found.contains("| Pears |"), "{found}");
}

#[test]
fn a_line_in_a_ruled_one_cell_table_is_a_heading() {
    check(from_qtf("TEXT&{{1f0;g0;b4/25 [*4 Filling]}}&TEXT"), &["# Filling"]);
}

#[test]
fn headings_may_have_tabs_but_a_row_of_columns_is_none() {
    let days = r"{\b Day 1\tab Leeds}\par TEXT\par{\b Day 2\tab York}\par TEXT\par";
    check(from_rtf(days), &["# Day 1 Leeds", "# Day 2 York"]);
    check(from_rtf(r"TEXT\par{\b Name\tab Use}\par Jug\tab Pouring\par TEXT\par"), &[]);
}

#[test]
fn headings_may_end_in_a_colon_but_a_repeated_label_is_none() {
    check(from_qtf("[* Care:&]TEXT&[* Repairs:&]TEXT"), &["# Care:", "# Repairs:"]);
    check(from_qtf("[* Note:&]TEXT&[* Note:&]TEXT"), &[]);
}

#[test]
fn a_colour_marks_headings_only_if_it_recurs() {
    check(from_qtf("TEXT&[@B Care&]TEXT&[@B Repairs&]TEXT"), &["# Care", "# Repairs"]);
    check(from_qtf("TEXT&[@B Care&]TEXT"), &[]);
}

#[test]
fn capitals_alone_mark_headings_in_a_typed_page() {
    let page = "Using the kettle\r\rTEXT\r\rTHE LID\r\rTEXT\r\rTHE SPOUT\rTEXT\r";
    let outline = ["# Using the kettle", "## THE LID", "## THE SPOUT"];
    check(markdown(&fmt_bravo::FORMAT, page), &outline);
}

#[test]
fn plain_numbered_lines_above_text_are_headings() {
    check(
        from_qtf("1. Fill&TEXT&2. Boil&TEXT&3. Pour&TEXT"),
        &["# 1. Fill", "# 2. Boil", "# 3. Pour"],
    );
}

#[test]
fn the_first_line_of_a_paragraph_may_be_a_heading() {
    let rtf = r"TEXT\par{\i The lid}\line TEXT\par{\i The spout}\line TEXT\par";
    check(from_rtf(rtf), &["# The lid", "# The spout"]);
}

#[test]
fn a_fixed_pitch_heading_is_not_code() {
    assert_eq!(
        from_rtf(r"TEXT\par{\f1         Preamble}\par TEXT\par"),
        "TEXT\n\n# Preamble\n\nTEXT"
    );
}

#[test]
fn headings_that_look_alike_have_the_same_level() {
    let chapters = r"{\qc\b\fs32 Part One\par}TEXT\par{\qc\b\fs32 Part Two\par}TEXT\par";
    check(from_rtf(chapters), &["# Part One", "# Part Two"]);
    let qtf = "[*6 Tea&][* Note&]TEXT&[*4 Green&][* Sencha&]TEXT";
    check(from_qtf(qtf), &["# Tea", "### Note", "## Green", "### Sencha"]);
}

#[test]
fn kinds_of_number_make_levels_in_one_look() {
    let qtf = "[* I. Tea&]TEXT&[* A. Green&]TEXT&[* 1. Sencha&]TEXT&[* Sources&]TEXT";
    check(from_qtf(qtf), &["# I. Tea", "## A. Green", "### 1. Sencha", "# Sources"]);
}

#[test]
fn a_title_stands_above_stated_headings() {
    let rtf = r"{\fs52 Tea\par}{\outlinelevel0\b Green\par}TEXT\par";
    check(from_rtf(rtf), &["# Tea", "## Green"]);
}
