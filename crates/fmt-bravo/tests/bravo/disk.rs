//! Disk images, built here page by page.

use std::io::Write;

use doc_model::{Context, Files, MemoryFiles, Settings};
use doc_testkit::Random;
use flate2::Compression;
use flate2::write::GzEncoder;
use fmt_bravo::read_disk;

const RECORD: usize = 534;

fn address(record: usize) -> u16 {
    ((record % 12) << 12 | (record / 24) << 3 | (record / 12 % 2) << 2) as u16
}

/// An image whose files have every third record, from record 1 on.
fn image(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut image = vec![0xff; 120 * RECORD];
    let mut record = 1;
    for (serial, (name, content)) in files.iter().enumerate() {
        let mut leader = [&[0; 12][..], &[name.len() as u8 + 1], name.as_bytes(), b"."].concat();
        leader.resize(512, 0);
        let mut pages: Vec<&[u8]> = [&leader[..]].into_iter().chain(content.chunks(512)).collect();
        if content.len() % 512 == 0 {
            pages.push(&[]);
        }
        for (number, page) in pages.iter().enumerate() {
            let next = if number + 1 < pages.len() { address(record + 3) } else { 0 };
            let label = [next, 0, 0, page.len() as u16, number as u16, 1, 0, serial as u16];
            let bytes = &mut image[record * RECORD..][..RECORD];
            bytes[6..22].copy_from_slice(&label.map(u16::to_le_bytes).concat());
            page.iter().enumerate().for_each(|(at, &byte)| bytes[22 + (at ^ 1)] = byte);
            record += 3;
        }
    }
    image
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
    for bytes in [gzip(&plain), plain] {
        let (files, problems) = read(&bytes);
        assert_eq!(files.paths().collect::<Vec<_>>(), ["Long$", "Memo.bravo", "Rem.Cm"]);
        assert_eq!(files.read("Memo.bravo", usize::MAX).unwrap(), b"Tea\x1a\r");
        assert_eq!(files.read("Long$", usize::MAX).unwrap(), long);
        assert_eq!(files.read("Rem.Cm", usize::MAX).unwrap(), b"");
        assert!(problems.is_empty());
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
    bytes[7 * RECORD + 6..][..2].copy_from_slice(&address(4).to_le_bytes());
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
