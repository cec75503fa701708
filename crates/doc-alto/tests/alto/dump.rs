//! Dump archives.

use doc_model::{Context, MemoryFiles};
use doc_testkit::xerox::{check_sample, compress, dump, exchanged};

fn read(bytes: &[u8]) -> (MemoryFiles, Vec<String>) {
    let mut cx = Context::default();
    let files = doc_alto::unpack(bytes, &mut cx).unwrap();
    (files, cx.finish().diagnostics.iter().map(|problem| problem.code.to_string()).collect())
}

fn text() -> Vec<u8> {
    "Warm the pot.\r".repeat(41).into()
}

fn archive() -> Vec<u8> {
    dump(&[("Tea.", &text()), ("Empty", b""), ("<Ada>TEA", b"odd"), ("tea", b"Ten bytes\r")])
}

#[test]
fn members_come_out_with_safe_names_and_their_dates() {
    let (files, problems) = read(&archive());
    assert_eq!(files.paths().collect::<Vec<_>>(), ["Empty", "Tea", "_Ada_TEA", "tea~2"]);
    assert_eq!(files.get("Tea"), Some(&*text()));
    assert_eq!(files.get("_Ada_TEA"), Some(&b"odd"[..]));
    assert_eq!(files.created("Empty").unwrap().date(), "1978-06-15");
    assert!(problems.is_empty());
}

#[test]
fn exchanged_line_ends_are_put_back() {
    let (files, problems) = read(&exchanged(&archive()));
    assert_eq!(files.get("Tea"), Some(&*text()));
    assert_eq!(files.get("tea~2"), Some(&b"Ten bytes\r"[..]));
    assert_eq!(problems, ["alto.exchanged-line-ends"]);
}

#[test]
fn damage_keeps_what_comes_before_it() {
    let mut bytes = archive();
    bytes[30] ^= 1;
    let (files, problems) = read(&bytes[..400]);
    assert_eq!(files.get("Tea").unwrap().len(), 256);
    assert_eq!(problems, ["alto.bad-checksum", "alto.broken-dump"]);
}

#[test]
fn the_seeds_for_fuzzing_are_this_archive() {
    check_sample("../../fuzz/seeds/alto.dm", &archive());
    check_sample("../../fuzz/seeds/alto.dm.Z", &compress(&archive()));
}
