//! Mailboxes, built here message by message.

use doc_testkit::xerox::tedit::{Entry, PLAIN, file};
use doc_testkit::xerox::{check_sample, exchanged};
use doc_testkit::{check_damaged, check_read};
use in_laurel::FORMAT;

fn stamped(message: &[u8]) -> Vec<u8> {
    [format!("*start*\r{:05} 00024 US \r", message.len() + 24).as_bytes(), message].concat()
}

fn sample() -> Vec<u8> {
    let first = b"From: Ada\rSubject: Tea\rTo: Ben,\r  Cy\r\rWarm the\xa0pot.\r*start*\r\rcups\t4\rpots\t1\r";
    [stamped(first), stamped(b"From: Ben\r\rThanks.\r")].concat()
}

#[test]
fn each_message_is_a_section() {
    check_sample("../../testdata/sample.mail", &sample());
    for bytes in [exchanged(&sample()), sample()] {
        check_read(
            &FORMAT,
            bytes,
            r#"
            heading(1) "Tea"
            paragraph strong["From:"] " Ada" line-break strong["To:"] " Ben, Cy"
            paragraph "Warm the pot." line-break "*start*"
            code-block "cups\t4\npots\t1"
            heading(1) generated["(no subject)"]
            paragraph strong["From:"] " Ben"
            paragraph "Thanks."
            "#,
        );
    }
}

#[test]
fn looks_are_left_out_and_a_wrong_length_costs_no_words() {
    let tedit = [b"Subject: A\r\r", &*file(3, &[Entry::Run(PLAIN, b"One.\r")])].concat();
    let bravo = b"*start*\r00030 00024 US \rSubject: B\r\rTw\xef.\x1ac\\b\r";
    check_read(
        &FORMAT,
        [&stamped(&tedit), &bravo[..]].concat(),
        r#"
        heading(1) "A"
        paragraph "One."
        heading(1) "B"
        paragraph "Two."
        warning laurel.bad-stamp 7:25
        note laurel.high-bit 7:25
        lost look laurel.looks x2
        "#,
    );
}

#[test]
fn a_message_with_a_wrong_length_ends_only_at_a_whole_stamp() {
    let edited = b"*start*\r00030 00024 US \rSubject: A\r\rType *start* first.\r";
    check_read(
        &FORMAT,
        [&edited[..], &stamped(b"Subject: B\r")].concat(),
        r#"
        heading(1) "A"
        paragraph "Type *start* first."
        heading(1) "B"
        warning laurel.bad-stamp 1:1
        "#,
    );
}

#[test]
fn no_damage_makes_it_panic() {
    check_damaged(&FORMAT, sample());
}
