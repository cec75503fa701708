//! TEdit files, built here entry by entry.

use doc_model::{Context, Kind, Tag};
use doc_testkit::xerox::tedit::{Entry, PLAIN, Shape, Stop, Type, file};
use doc_testkit::xerox::{exchanged, words};
use doc_testkit::{check_damaged, check_read};
use in_tedit::FORMAT;

const BOLD: Type = Type { bits: 512, ..PLAIN };
const TIMES: Type = Type { family: "TIMESROMAN", ..PLAIN };
const LAYOUT: &str = "(LIST ((PAGE NIL (FOLIOINFO (LOWERROMAN) STARTINGPAGE# 7) (0 0 612 792) \
    ((TEXT NIL NIL (84 96 456 600) NIL))) (PAGE NIL NIL (0 0 612 792) \
    ((FOLIO NIL (PARALOOKS (QUAD RIGHT)) (270 12 288 36) NIL) \
    (HEADING NIL (HEADINGTYPE LOW) (84 30 456 36) NIL) (TEXT NIL NIL (84 96 456 600) NIL)))))";

fn paragraph() -> Entry<'static> {
    Entry::Paragraph(Shape::default())
}

fn memo(version: i32) -> Vec<u8> {
    let shape = Shape {
        distances: [36, 18, 396, 6, 3, 2],
        align: 4,
        stop: Some(Stop { position: 200, kind: 5 }),
        ..Shape::default()
    };
    let class = Type { family: "(DEFAULTFONT 1 (GACHA 8 MIR) (TERMINAL 8))", raised: 3, ..PLAIN };
    let entries = [
        paragraph(),
        Entry::Run(BOLD, b"Tea\r"),
        Entry::Paragraph(shape),
        Entry::Run(PLAIN, b"Warm the pot\tfirst.\rThen"),
        Entry::Run(class, b"1\r"),
    ];
    file(version, &entries)
}

const MEMO: &str = r#"
    paragraph{tab-interval=36pt} "Tea"{bold}
    paragraph{align=justify left=18pt right=72pt first-line=18pt before=6pt after=3pt line-spacing=+2pt tabs=200pt/right/dots tab-interval=36pt} "Warm the pot" tab "first." line-break "Then" "1"{font=Courier New size=8pt italic script=super}
    "#;

#[test]
fn every_version_gives_the_same_looks() {
    for version in 1..=3 {
        check_read(&FORMAT, memo(version), MEMO);
    }
}

#[test]
fn exchanged_line_ends_are_put_back() {
    // The second still parses, but has type of 13 points.
    for sound in [file(3, &[paragraph(), Entry::Run(TIMES, b"Tea\r")]), memo(3)] {
        let mut cx = Context::default();
        let repaired = FORMAT.read(exchanged(&sound), &mut cx).unwrap();
        let wanted = FORMAT.read(sound, &mut Context::default()).unwrap();
        assert_eq!(doc_testkit::outline(&repaired), doc_testkit::outline(&wanted));
        assert_eq!(cx.diagnostics()[0].code, "alto.exchanged-line-ends");
    }
}

#[test]
fn codes_depend_on_the_character_set_and_the_font() {
    let entries = [
        paragraph(),
        Entry::Run(PLAIN, b"a_\xac \xaab\xba \xc2e \xff\xef\x66\xff\x26\x61\xff\0 \xff\xff\0\x24\x22\0c\x01\x0d\xfe\x21"),
        Entry::Run(TIMES, b"_\x13\xb7\r"),
    ];
    let mut cx = Context::default();
    let document = FORMAT.read(file(3, &entries), &mut cx).unwrap();
    let text: String = document.nodes().filter_map(|node| node.text()).collect();
    assert_eq!(text, "a_← “b” e\u{301} •α あc\u{fffd}←—•");
    assert!(document.has(Tag::LineBreak));
    assert_eq!(cx.losses()[0].kind.code(), "tedit.character");
}

#[test]
fn the_layout_places_running_heads_and_the_page_number() {
    let entries = [
        Entry::Layout(LAYOUT),
        Entry::Paragraph(Shape { heading: "LOW", ..Shape::default() }),
        Entry::Run(PLAIN, b"Draft\r"),
        paragraph(),
        Entry::Run(PLAIN, b"Tea\r"),
    ];
    check_read(
        &FORMAT,
        file(3, &entries),
        r#"
        running(footer all skips-first)
          paragraph{tab-interval=36pt} "Draft"
          paragraph{align=right} field(page-number)
        paragraph{tab-interval=36pt} "Tea"
        "#,
    );
}

#[test]
fn rules_and_bitmaps_are_read_and_other_objects_named() {
    let bitmap = words(&[2, 0, 0, 3, 2, 1, 0xa000, 0x4000]);
    let entries = [
        paragraph(),
        Entry::Object("HRULE.GETFN", b"(2 1 2)\r"),
        Entry::Run(PLAIN, b"\r"),
        Entry::Paragraph(Shape { place: [10, 10], ..Shape::default() }),
        Entry::Run(Type { bits: 64, ..PLAIN }, b"See"),
        Entry::Object("IM.INDEX.GETFN", b"(TEA)"),
        Entry::Object("BMOBJ.GETFN3", &bitmap),
        Entry::Object("SKIO.GETFN.2", b"((SKETCH))"),
    ];
    check_read(
        &FORMAT,
        file(3, &entries),
        r#"
        rule{borders=4pt/solid/#000000,none,none,none}
        paragraph{tab-interval=36pt} "See" image(image/png 6pt 4pt) foreign(tedit "Sketch")
        lost structure tedit.index-mark x1
        lost look tedit.overline x1
        lost look tedit.fixed-place x1
        "#,
    );
    let document = FORMAT.read(file(3, &entries), &mut Context::default()).unwrap();
    let picture = doc_picture::Picture::new(document.resources().next().unwrap().1.data()).unwrap();
    assert_eq!(picture.pixels(), Some((3, 2)));
}

#[test]
fn a_damaged_file_gives_its_text() {
    let sound = file(3, &[paragraph(), Entry::Run(PLAIN, b"Tea\rCake\r")]);
    let changed = |from_end: usize, byte: u8| {
        let mut bytes = sound.clone();
        bytes[sound.len() - from_end] = byte;
        bytes
    };
    for (bytes, code) in [
        (sound[..40].to_vec(), "tedit.no-trailer"),
        (changed(12, 99), "tedit.broken-table"),
        (changed(14, 4), "tedit.short-table"),
        (changed(1, 0xb7), "tedit.old-version"),
    ] {
        let mut cx = Context::default();
        let document = FORMAT.read(bytes, &mut cx).unwrap();
        let paragraphs = document.blocks().filter(|block| block.kind() == Kind::Paragraph);
        assert_eq!(
            paragraphs.map(|block| block.plain_text()).collect::<Vec<_>>(),
            ["Tea", "Cake"],
            "{code}"
        );
        assert_eq!(cx.diagnostics().iter().map(|found| &found.code).collect::<Vec<_>>(), [code]);
    }
}

#[test]
fn no_damage_makes_it_panic() {
    check_damaged(&FORMAT, memo(1));
    check_damaged(&FORMAT, sample());
}

fn sample() -> Vec<u8> {
    let bitmap = words(&[8, 0, 0, 4, 4, 1, 0xa000, 0x5000, 0xa000, 0x5000]);
    let body = Shape {
        distances: [0, 0, 456, 8, 0, 0],
        stop: Some(Stop { position: 456, kind: 5 }),
        ..Shape::default()
    };
    let entries = [
        Entry::Layout(LAYOUT),
        Entry::Paragraph(Shape { heading: "LOW", ..Shape::default() }),
        Entry::Run(PLAIN, b"Kitchen notes\r"),
        Entry::Paragraph(Shape { align: 3, ..body }),
        Entry::Run(Type { size: 14, ..BOLD }, b"Making tea\r"),
        paragraph(),
        Entry::Object("HRULE.GETFN", b"2\r"),
        Entry::Run(PLAIN, b"\r"),
        Entry::Paragraph(body),
        Entry::Run(PLAIN, b"Warm the pot \xff\xef\x25\xff\0 \xaaalways\xba, and call "),
        Entry::Run(Type { family: "TERMINAL", ..PLAIN }, b"(BREW 4)"),
        Entry::Run(PLAIN, b" once the water boils.\r"),
        Entry::Paragraph(body),
        Entry::Run(PLAIN, b"The cosy\t"),
        Entry::Object("BMOBJ.GETFN3", &bitmap),
        Entry::Run(PLAIN, b"\r"),
    ];
    file(3, &entries)
}

#[test]
fn the_sample_is_what_this_file_builds() {
    doc_testkit::xerox::check_sample("../../testdata/sample.tedit", &sample());
}
