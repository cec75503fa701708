//! Disk images, built here page by page.

use std::io::Write;

use doc_alto::read_disk;
use doc_model::{Context, Files, MemoryFiles, Settings};
use doc_testkit::{Random, xerox};
use flate2::Compression;
use flate2::write::GzEncoder;

const RECORD: usize = 534;

/// An image whose files have every third record, from record 1 on.
fn image(files: &[(&str, &[u8])]) -> Vec<u8> {
    xerox::disk(120, 1, files)
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn read(image: &[u8]) -> (MemoryFiles, Vec<String>) {
    let mut cx = Context::default();
    let files = read_disk(image, &mut cx).unwrap();
    (files, cx.finish().diagnostics.iter().map(|problem| problem.code.to_string()).collect())
}

fn long_text() -> Vec<u8> {
    (0..6001).map(|at| (at % 251) as u8).collect()
}

#[test]
fn files_come_out_whole_whether_packed_or_not() {
    let long = long_text();
    let plain = image(&[("Memo.bravo", b"Tea\x1a\r"), ("Long$", &long), ("Rem.Cm", b"")]);
    let big_endian: Vec<u8> =
        plain.as_chunks().0.iter().flat_map(|&[low, high]| [high, low]).collect();
    let padded = [gzip(&plain), vec![0; 512]].concat();
    for bytes in
        [padded, xerox::compress(&plain), gzip(&xerox::compress(&big_endian)), big_endian, plain]
    {
        let (files, problems) = read(&bytes);
        assert_eq!(files.paths().collect::<Vec<_>>(), ["Long$", "Memo.bravo", "Rem.Cm"]);
        assert_eq!(files.read("Memo.bravo", usize::MAX).unwrap(), b"Tea\x1a\r");
        assert_eq!(files.read("Long$", usize::MAX).unwrap(), long);
        assert_eq!(files.read("Rem.Cm", usize::MAX).unwrap(), b"");
        assert_eq!(files.created("Long$").unwrap().to_string(), "1978-06-15T12:00:00Z");
        assert!(problems.is_empty(), "{problems:?}");
    }
}

#[test]
fn names_are_safe_and_distinct() {
    let names = ["../up", "..", "a\\b:c", "con.txt", "Memo", "MEMO"];
    let (files, _) = read(&image(&names.map(|name| (name, &b"x"[..]))));
    let paths: Vec<_> = files.paths().collect();
    assert_eq!(paths, ["MEMO~2", "Memo", "_", "_.._up", "_con.txt", "a_b_c"]);
}

#[test]
fn a_loop_of_pages_keeps_the_start_of_the_file() {
    let mut bytes = image(&[("Long", &long_text())]);
    bytes[7 * RECORD + 6..][..2].copy_from_slice(&0x4000_u16.to_le_bytes());
    let (files, problems) = read(&bytes);
    assert_eq!(files.read("Long", usize::MAX).unwrap(), long_text()[..1024]);
    assert_eq!(problems, ["bravo.broken-file"]);
}

#[test]
fn a_cut_image_keeps_the_files_before_the_cut() {
    let bytes = image(&[("First", b"one"), ("Long", &long_text())]);
    let (files, problems) = read(&bytes[..12 * RECORD + 100]);
    assert_eq!(files.read("First", usize::MAX).unwrap(), b"one");
    assert_eq!(problems, ["bravo.broken-file", "bravo.cut-disk"]);
}

#[test]
fn other_bytes_and_oversized_images_are_refused() {
    let code =
        |bytes: &[u8], mut cx| read_disk(bytes, &mut cx).unwrap_err().diagnostic().code.clone();
    assert_eq!(code(&[b'x'; 5000], Context::default()), "bravo.not-a-disk");
    let mut settings = Settings::default();
    settings.limits.unpacked_bytes = 1000;
    assert_eq!(code(&gzip(&image(&[])), Context::new(settings)), "limit.unpacked-size");
}

#[test]
fn damaged_labels_never_give_more_than_the_image_holds() {
    let (whole, mut random) = (image(&[("Long", &long_text()), ("Memo", b"Tea")]), Random::new(1));
    for _ in 0..200 {
        let mut bytes = whole.clone();
        for _ in 0..8 {
            bytes[(1 + 3 * random.below(15)) * RECORD + random.below(40)] = random.below(256) as u8;
        }
        let files = read_disk(&bytes, &mut Context::default()).unwrap_or_default();
        let size: usize =
            files.paths().map(|path| files.read(path, usize::MAX).unwrap().len()).sum();
        assert!(size < bytes.len() && files.paths().all(|path| !path.contains(['/', '\\'])));
    }
}

#[test]
fn a_diablo_44_has_files_beyond_the_end_of_a_31() {
    let (files, _) = read(&xerox::disk(9744, 9000, &[("Far", &long_text())]));
    assert_eq!(files.get("Far"), Some(&*long_text()));
}

#[test]
fn compress_is_undone_across_wider_codes_and_cleared_tables() {
    let mut random = Random::new(2);
    let noise: Vec<u8> = (0..18_000).map(|_| random.below(40) as u8).collect();
    let (files, problems) = read(&xerox::compress(&image(&[("Noise", &noise)])));
    assert_eq!((files.get("Noise"), problems.len()), (Some(&*noise), 0));
}

#[test]
fn a_trident_is_named_in_its_refusal() {
    let error =
        doc_alto::unpack(&vec![0; 815 * 5 * 9 * 2074], &mut Context::default()).unwrap_err();
    assert_eq!(error.diagnostic().code, "alto.trident");
}
