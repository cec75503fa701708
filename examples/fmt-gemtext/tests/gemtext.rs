//! Tests of the Gemtext reader and writer.

use doc_testkit::{check_damaged, check_golden, check_read, check_rewrite, check_round_trip};
use fmt_gemtext::FORMAT;

const SAMPLE: &str = include_str!("cases/sample.gemtext");

#[test]
fn cases_give_their_outlines() {
    check_golden(&FORMAT, concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases"));
}

#[test]
fn an_unclosed_fence_keeps_its_text() {
    check_read(&FORMAT, "```\ntea", "code-block \"tea\"\nwarning gemtext.unclosed-fence 1:1");
}

#[test]
fn cut_and_garbled_input_causes_no_panic() {
    check_damaged(&FORMAT, SAMPLE);
}

#[test]
fn a_rewritten_document_is_the_same_document() {
    check_rewrite(&FORMAT, SAMPLE);
}

#[test]
fn documents_full_of_special_characters_survive() {
    check_round_trip(&FORMAT, &FORMAT);
}
