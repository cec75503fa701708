//! Xerox archives: their containers, their catalogue and their originals.

#![cfg(all(feature = "laurel", feature = "press", feature = "tedit"))]

use std::fs;
use std::time::{Duration, SystemTime};

use doc_testkit::xerox::{compress, disk, dump};
use serde_json::{Value, json};

use crate::Folder;

const MEMO: &[u8] = b"Plant the tulips\x1a\\b\r";
const PROGRAM: &[u8] = b"\0\x01\0\0\x02\x03";

fn sample(extension: &str) -> Vec<u8> {
    fs::read(format!("{}/../../testdata/sample.{extension}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// A disk with a dump on it.
fn garden() -> Vec<u8> {
    let shed = dump(&[("Tools.memo", b"Oil the shears.\r")]);
    disk(120, 1, &[("Seeds.memo", MEMO), ("Pump.run", PROGRAM), ("Shed.dm", &shed)])
}

#[test]
fn containers_are_told_by_content_and_nest() {
    let folder = Folder::with(&[]);
    folder.add("in/garden.bin!2", &compress(&garden()));
    folder.add("in/other.Z", &compress(b"Packed, but no container."));
    folder.run("in -o out --strict", 0);
    let pages = "garden.bin!2/Seeds.memo.html garden.bin!2/Shed.dm/Tools.memo.html index.html";
    assert_eq!(folder.list("out").replace(" other.Z", ""), pages);
    folder.run("in/garden.bin!2 -o alone", 0);
    folder.check_has("alone/Shed.dm/Tools.memo.html", &["Oil the shears."]);
}

#[test]
fn a_container_that_cannot_be_opened_or_nests_too_deep_is_a_warning() {
    let folder = Folder::with(&[("in/Memo", "Tea\r"), ("in/big.dsk80", "Trident")]);
    folder.add("in/deep", &(0..12).fold(MEMO.to_vec(), |inner, _| dump(&[("a", &inner)])));
    let messages = folder.run("in -o out", 0);
    assert!(messages.contains("warning[bravo.not-a-disk]"), "{messages}");
    assert!(messages.contains("warning[limit.depth]"), "{messages}");
    folder.run("in/big.dsk80 -o out", 1);
}

#[test]
fn every_text_on_a_disk_gets_a_page_but_scratch() {
    let files: [(&str, &[u8]); 6] = [
        ("Mixed.sr", b"Start the pump.\r\nWait a while.\r\nStop it.\r\0"),
        ("High.tx", b"The nozzle\xa0is lost.\n"),
        ("Com.cm", b"Bravo Memo"),
        ("Notes.md", b"# Not Markdown\r"),
        ("Bravo.ScratchBravo", MEMO),
        ("Active.mail", &sample("mail")),
    ];
    let folder = Folder::with(&[]);
    folder.add("in.dsk", &disk(120, 1, &files));
    folder.run("in.dsk -o out", 0);
    let wanted = "Active.mail.html Bravo.ScratchBravo Com.cm.html High.tx.html Mixed.sr.html Notes.md.html index.html";
    assert_eq!(folder.list("out"), wanted);
    folder.check_has("out/Active.mail.html", &["<h1 id=\"tea\">Tea"]);
}

#[test]
fn a_signature_at_the_end_outweighs_the_name_and_the_start() {
    use doc_testkit::xerox::tedit::{Entry, PLAIN, file};

    let folder = Folder::with(&[]);
    let long = "Sow the radishes.\r".repeat(5000);
    folder.add("in/pond.bravo", &file(3, &[Entry::Run(PLAIN, long.as_bytes())]));
    folder.add("in/BravoX.HcOut", &sample("press"));
    folder.run("in -t markdown -o out --report report.json", 0);
    folder.check_has("report.json", &["\"from\": \"tedit\"", "\"from\": \"press\""]);
    folder.run("in/BravoX.HcOut -o tea.md", 0);
    folder.check_has("tea.md", &["# Making tea", "## The pot", "leaves for each cup."]);
}

#[test]
fn the_newest_version_of_user_cm_gives_the_fonts() {
    let folder = Folder::with(&[
        ("in/Recipe.bravo!2", "abg\x1a\\f4\r"),
        ("in/User.Cm!9", "[BRAVO]\rFONT:4 MATH 10\r"),
        ("in/USER.CM!10", "[BRAVO]\rFONT:4 HIPPO 10\r"),
    ]);
    folder.run("in -o out", 0);
    folder.check_has("out/Recipe.bravo!2.html", &["αβγ"]);
    folder.run("in/Recipe.bravo!2 -o alone.html", 0);
    folder.check_has("alone.html", &["αβγ"]);
}

#[test]
fn the_index_and_the_report_list_every_file() {
    const SHA256: &str = "94df74575cb349136fdc2c9bfdb9ec240d3556a5f388c8805dc57b97ce9ddf59";
    let folder = Folder::with(&[]);
    folder.add("garden.dsk", &garden());
    folder.run("garden.dsk -o out --report report.json", 0);
    let link = "<a href=\"Shed.dm/Tools.memo.html\">Tools.memo</a>";
    folder.check_has(
        "out/index.html",
        &[link, "Pump.run", "dump archive", "1978-06-15", SHA256, "id=\"in-sheddm\""],
    );
    folder.check_has("out/Seeds.memo.html", &["<meta name=\"date\" content=\"1978-06-15\">"]);
    let report: Value =
        serde_json::from_slice(&fs::read(folder.path("report.json")).unwrap()).unwrap();
    let facts = ["kind", "size", "created", "sha256", "original"]
        .map(|key| report["files"][0][key].clone());
    assert_eq!(json!(facts), json!(["program", 6, "1978-06-15T12:00:00Z", SHA256, null]));
    // A target without a place for the date has lost nothing of the document.
    folder.run("garden.dsk -t bravo -o again --strict=look", 0);
}

#[test]
fn originals_are_published_with_their_dates() {
    let folder = Folder::with(&[]);
    folder.add("garden.dsk", &garden());
    folder.run("garden.dsk -o out --originals", 0);
    assert_eq!(
        folder.list("out/originals"),
        "Pump.run Seeds.memo Shed.dm/Shed.dm Shed.dm/Tools.memo"
    );
    let path = folder.path("out/originals/Pump.run");
    assert_eq!(fs::read(&path).unwrap(), PROGRAM);
    let created = SystemTime::UNIX_EPOCH + Duration::from_secs(266_760_000);
    assert_eq!(fs::metadata(&path).unwrap().modified().unwrap(), created);
    folder.check_has("out/index.html", &["href=\"originals/Pump.run\""]);
}

#[test]
fn a_facsimile_is_markup_in_html_and_can_be_searched_for() {
    let folder = Folder::with(&[]);
    folder.add("in/Tea.press", &sample("press"));
    folder.run("in -O view=facsimile -o out --verify", 0);
    folder.check_has("out/Tea.html", &["class=\"facsimile\"", ">Making</tspan>"]);
    folder.check_has("out/site-assets/search.js", &["Making tea"]);
}

#[test]
fn a_drawing_reaches_a_word_processor() {
    let folder = Folder::with(&[]);
    folder.add("Tea.press", &sample("press"));
    let messages = folder.run("Tea.press -o tea.rtf", 0);
    assert!(!messages.contains("picture"), "{messages}");
    folder.check_has("tea.rtf", &["\\emfblip", "\\pngblip"]);
}

#[test]
fn a_facsimile_covers_the_pages_of_typst_from_outside_any_paragraph() {
    let folder = Folder::with(&[]);
    folder.add("Tea.press", &sample("press"));
    folder.run("Tea.press -O view=facsimile -o tea.typ", 0);
    let source = fs::read_to_string(folder.path("tea.typ")).unwrap();
    assert_eq!(source.lines().filter(|line| line.starts_with("#place(top, image(")).count(), 3);
}
