use crate::check;

#[test]
fn the_title_block_is_metadata() {
    check(
        "~~ One\n~~\n~~  two\n\n ---\n Tea \\< milk\n ---\n Ann\n Bo\n ---\n May\n ---\n Draft\n",
        r#"
        meta title "Tea < milk"
        meta author "Ann"
        meta author "Bo"
        meta date "May"
        comment(" One\n\n  two")
        comment(" Draft")
        warning apt.extra-title-part 13:2
    "#,
    );
    check(
        " ---\n Tea\n ---\n ---\n May\n\n  --- text",
        r#"
        meta title "Tea"
        meta date "May"
        paragraph "--- text"
    "#,
    );
}

#[test]
fn sections_get_doxias_ids_and_anchors_come_first() {
    check(
        "Q&A (old)\n~~~~~~~~~\n\n* Tea\n\n** Tea\n\n*** {Milk}\n\n****** Milk",
        r#"
        heading(1 #Q.26A_.28old.29) "Q&A (old)"
        heading(2 #Tea) "Tea"
        heading(3 #Tea_1) "Tea"
        heading(4) anchor(Milk)["Milk"]
        heading(5 #Milk_1) "Milk"
    "#,
    );
}

#[test]
fn a_skipped_level_is_kept() {
    check(
        "A\n\n*** B\n\n* C",
        r#"
        heading(1 #A) "A"
        heading(4 #B) "B"
        heading(2 #C) "C"
        warning apt.skipped-level 3:1
    "#,
    );
}

#[test]
fn indents_nest_and_end_lists() {
    check(
        "  * a\n  * still a\n\n  same\n\n  [[i]] b\n\n\t[t] c\n\n  []\n\n===\n\n  *\n\n out",
        r#"
        list
          item
            plain "a" soft-break "* still a"
            paragraph "same"
            list(i from 1)
              item
                plain "b"
                definitions
                  term "t"
                  definition
                    plain "c"
            rule
          item
        paragraph "out"
    "#,
    );
}

#[test]
fn a_list_goes_on_after_a_comment_only_if_an_item_follows() {
    check(
        "  [[1]] a\n\n~~ x\n\n  [[2]] b\n\n~~ y\n\n===",
        r#"
        list(1 from 1)
          item
            plain "a"
            comment(" x")
          item
            plain "b"
        comment(" y")
        rule
        warning apt.split-list 3:1
    "#,
    );
}

#[test]
fn words_right_under_a_mark_are_kept() {
    check(
        "  * a\n\n  []\n  b\n\n===\n  c\n\n\x0c\n  d\n\n=== e",
        r#"
        list
          item
            plain "a"
        paragraph "b"
        rule
        paragraph "c"
        page-break
        paragraph "d"
        rule
        paragraph "e"
        warning apt.hidden-text 3:3
        warning apt.hidden-text 6:1
        warning apt.hidden-text 9:1
        warning apt.hidden-text 12:5
    "#,
    );
}

#[test]
fn verbatim_text_ends_at_its_own_fence() {
    check(
        "+--\n---\na\t<b>\\\n\n+--+\n---\n---\n---\nopen\n",
        r#"
        code-block(boxed) "---\na       <b>\\\n"
        code-block
        code-block "open"
        warning apt.unclosed-verbatim 8:1
    "#,
    );
}

#[test]
fn an_unclosed_bracket_makes_a_paragraph() {
    check(
        "  [term\n\n  [[1] a\n\n[figure\n\n%{toc",
        r#"
        paragraph "[term"
        paragraph "[[1] a"
        paragraph "[figure"
        paragraph "%{toc"
        warning apt.unclosed-bracket 1:3
        warning apt.unclosed-bracket 3:3
        warning apt.unclosed-bracket 5:1
        warning apt.unclosed-macro 7:1
        warning apt.unclosed-anchor 7:2
    "#,
    );
}

#[test]
fn each_rule_aligns_the_row_below_it() {
    check(
        "*--+--:\n|| a || b |\n*--*--*\n*--*--+\n| <c\\ | e \\| f |\n| d>  | g |\n*--+--+\n| h\n*--+--+\nCaption",
        r#"
        table
          caption "Caption"
          row(header)
            cell(header left)
              plain "a"
            cell(header right)
              plain "b"
          row
            cell(center)
              plain italic["c" line-break "d"]
            cell(left)
              plain "e | f" soft-break "g"
          row
            cell(left)
              plain "h"
            cell(left)
    "#,
    );
}

#[test]
fn a_damaged_table_keeps_its_words() {
    check(
        "*--+--:\n C:\\temp | b\n*--+\n c | d | e\n*--+--+\n\n*--+\n| f |",
        r#"
        table(borderless)
          row
            cell(left)
              plain "C:\\temp"
            cell(right)
              plain "b"
            cell(left)
          row
            cell(left)
              plain "c"
            cell(right)
              plain "d"
            cell(left)
              plain "e"
        table
          row
            cell(left)
              plain "f"
        warning apt.extra-cell 4:10
        warning apt.cell-backslash 2:4
        warning apt.short-rule 3:1
        warning apt.unclosed-table 7:1
    "#,
    );
}
