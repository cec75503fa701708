//! Header rows, columns made with tabs, and heads in the page header.

use super::{from_rtf, markdown};

const RULE: &str = r"\clbrdrb\brdrs";

/// A row of equal columns. Every cell has `format`.
fn row(format: &str, cells: &[&str]) -> String {
    let mut row = String::from(r"\trowd");
    for column in 1..=cells.len() {
        row += &format!(r"{format}\cellx{}", column * 6000 / cells.len());
    }
    for cell in cells {
        row += &format!(r"\pard\intbl{{{cell}}}\cell");
    }
    row + r"\row"
}

/// Compares the lines of `markdown` without the padding and the rule of a table.
#[track_caller]
fn check(markdown: String, lines: &[&str]) {
    let shown = markdown.lines().filter(|line| !line.is_empty() && !line.contains("| --"));
    let found: Vec<String> =
        shown.map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(found, lines, "{markdown}");
}

#[test]
fn a_rule_alone_marks_a_header_row() {
    let body = row("", &["Jug", "tin"]) + &row("", &["Cup", "clay"]);
    check(
        from_rtf(&(row(RULE, &["Thing", "Stuff"]) + &body)),
        &["| Thing | Stuff |", "| Jug | tin |", "| Cup | clay |"],
    );
}

#[test]
fn rules_under_all_rows_mark_none() {
    let table = row(RULE, &["Jug", "tin"]).repeat(3);
    check(from_rtf(&table), &["| | |", "| Jug | tin |", "| Jug | tin |", "| Jug | tin |"]);
}

#[test]
fn words_above_numbers_are_a_header_row() {
    let table =
        row("", &["Fruit", "Price"]) + &row("", &["Pears", "4.50"]) + &row("", &["Figs", "9%"]);
    check(from_rtf(&table), &["| Fruit | Price |", "| Pears | 4.50 |", "| Figs | 9% |"]);
}

#[test]
fn a_head_may_have_two_rows() {
    let head = row("", &["Shaded", "Sunny"]) + &row("", &["Sown", "Grown", "Sown", "Grown"]);
    let found = from_rtf(&(head + &row("", &["4", "3", "4", "4"]).repeat(2)));
    assert_eq!(found.matches("</th>").count(), 6, "{found}");
    assert_eq!(found.matches("</td>").count(), 8, "{found}");
}

#[test]
fn a_marked_row_that_reads_as_data_is_no_head() {
    let data = [r"\b Lid", "It keeps the steam in."];
    let table = row(r"\trhdr", &data) + &row("", &data);
    let line = "| **Lid** | It keeps the steam in. |";
    check(from_rtf(&table), &["| | |", line, line]);
}

#[test]
fn columns_made_with_tab_stops_are_a_table() {
    let rtf = r"\tx2000\tx4000 Tank\tab Before\tab After\par North\tab 71\tab 64\par South\tab\tab 58\par West\tab 49\par";
    check(
        from_rtf(rtf),
        &[
            "| Tank | Before | After |",
            "| North | 71 | 64 |",
            "| South | | 58 |",
            "| West | 49 | |",
        ],
    );
}

#[test]
fn columns_typed_in_one_paragraph_keep_their_overflow() {
    let page = "KEY\t\tACTION\r\rA\t\tfills the kettle\r\t\tto the mark\r\rLong name\tboils\r";
    check(
        markdown(&fmt_bravo::FORMAT, page),
        &["| KEY | ACTION |", "| A | fills the kettle to the mark |", "| Long name | boils |"],
    );
}

#[test]
fn one_tabbed_line_and_numbered_clauses_are_no_table() {
    check(from_rtf(r"To\tab Ann\par TEXT\par"), &["To Ann", "TEXT"]);
    check(from_rtf(r"1.1\tab TEXT\par 1.2\tab TEXT\par"), &["1.1 TEXT", "1.2 TEXT"]);
}

#[test]
fn a_title_and_column_names_in_the_page_header_join_their_table() {
    let head = row("", &["", "", ""]) + &row("", &["", "Shaded", "Sunny"]);
    let body = row("", &["Sown", "40", "44"]);
    check(
        from_rtf(&format!(r"{{\header\pard Seedlings\par{head}\pard}}{body}")),
        &["Seedlings", "| | Shaded | Sunny |", "| Sown | 40 | 44 |"],
    );
}

#[test]
fn a_page_header_that_says_nothing_of_the_table_stays_out() {
    let table = row("", &["4", "5"]);
    let found = from_rtf(&format!(r"{{\header\pard Garden notes\par}}{table}"));
    assert!(found.starts_with("---\nheader: Garden notes\n---"), "{found}");
    check(
        from_rtf(&format!(r"{{\header\pard Table 3: Seedlings\par}}{table}")),
        &["Table 3: Seedlings", "| | |", "| 4 | 5 |"],
    );
}

#[test]
fn text_that_is_repeated_in_merged_cells_is_shown_once() {
    let merged = |second: &str| {
        from_rtf(&format!(
            r"\trowd\clmgf\cellx3000\clmrg\cellx6000\pard\intbl Watered\cell\pard\intbl {second}\cell\row"
        ))
    };
    assert_eq!(merged("Watered"), "Watered");
    assert_eq!(merged("daily"), "Watered\n\ndaily");
}
