//! Code that no font marks.

use super::{from_qtf, from_rtf, markdown};

#[track_caller]
fn check(markdown: String, blocks: &[&str]) {
    let fenced = markdown.split("```").skip(1).step_by(2);
    let found: Vec<&str> = fenced
        .map(|code| code.trim_start_matches(char::is_alphabetic).trim_matches('\n'))
        .collect();
    assert_eq!(found, blocks, "{markdown}");
}

#[test]
fn a_program_in_the_body_font_or_in_bold_is_code() {
    let program = r"struct Level \{\par\tab int low;\par\tab the rest\par\};\par";
    let code = "struct Level {\n    int low;\n    the rest\n};";
    check(from_rtf(&format!(r"TEXT\par {program} TEXT\par")), &[code]);
    check(from_rtf(&format!(r"TEXT\par{{\b {program}}}TEXT\par")), &[code]);
}

#[test]
fn clauses_that_end_in_semicolons_are_not_code() {
    check(
        from_rtf(r"You must:\par{\li400 fill it (half way);\par close the lid;\par}TEXT\par"),
        &[],
    );
}

#[test]
fn an_indented_command_is_code_but_indented_words_are_not() {
    check(from_rtf(r"TEXT\par\tab boil --fast\par TEXT\par"), &["boil --fast"]);
    check(
        from_rtf(r"Type this:\par\tab defaults write AutoBoil NO\par"),
        &["defaults write AutoBoil NO"],
    );
    check(from_rtf(r"Do this:\par\tab fill the kettle\par"), &[]);
}

#[test]
fn a_boxed_command_is_code() {
    check(from_qtf("TEXT&{{1@L cd kettle}}&TEXT"), &["cd kettle"]);
}

#[test]
fn a_drawn_tree_is_code() {
    check(from_rtf(r"TEXT\par +-- lid\par |   +-- knob\par TEXT\par"), &["+-- lid\n|   +-- knob"]);
}

#[test]
fn lines_that_spaces_align_are_code() {
    let lines = "Lid     on\nSpout   up\nFlex    in";
    check(from_rtf(&format!(r"TEXT\par {}\par", lines.replace('\n', r"\par "))), &[lines]);
    let page = format!("TEXT\r\rTEXT\rTEXT\rTEXT\rTEXT\r\r{}\r", lines.replace('\n', "\r"));
    check(markdown(&fmt_bravo::FORMAT, &page), &[lines]);
}

#[test]
fn a_closing_brace_that_lost_its_font_ends_the_sample() {
    check(
        from_rtf(r"TEXT\par{\f1 main() \{\par   boil();\par}\}\par TEXT\par"),
        &["main() {\n  boil();\n}"],
    );
}

#[test]
fn a_word_between_two_samples_parts_them() {
    check(from_rtf(r"TEXT\par{\f1 boil();\par}or\par{\f1 pour();\par}"), &["boil();", "pour();"]);
}

#[test]
fn a_report_that_is_all_in_fixed_pitch_is_not_code() {
    let row = r"\trowd\cellx2000\cellx4000\pard\intbl Sown\cell\pard\intbl 40\cell\row";
    let found = from_rtf(&format!(r"\f1 Seedlings\par{row}{row}"));
    assert!(!found.contains('`'), "{found}");
}
