//! Press files, built here command by command.

use doc_model::{Context, Document, Kind, Length, Options, Settings, Tag};
use doc_testkit::xerox::press::{Font, Page, file};
use doc_testkit::xerox::{exchanged, words};
use doc_testkit::{check_damaged, check_read, outline};
use in_press::FORMAT;

const FULL: &str = "Warm the pot with a little of the water just before it boils, pour that away, and add one spoon of leaves";
const TRIANGLE: [i32; 9] = [0, 9000, 15_000, 1, 12_000, 15_000, 1, 10_500, 17_000];
/// Sixteen dots by two, from the top, drawn 1,600 micas by 200.
const BITMAP: [i32; 10] = [0x100, 16, 2, 0x203, 2, 1600, 200, 3, 0xff00, 0x00ff];

fn read(pages: &[Page]) -> Document {
    FORMAT.read(file(pages), &mut Context::default()).unwrap()
}

fn paragraphs(pages: &[Page]) -> Vec<String> {
    let document = read(pages);
    let body = document.blocks().filter(|block| block.tag() == Tag::Paragraph);
    body.map(|block| block.plain_text()).collect()
}

/// The SVG of the first page, and the codes of the losses.
fn facsimile(page: Page) -> (String, Vec<String>) {
    let mut options = Options::default();
    options.set("view", "facsimile");
    let mut cx = Context::default();
    cx.set_options(options);
    let document = FORMAT.read(file(&[page]), &mut cx).unwrap();
    let data = document.resources().next().unwrap().1.data();
    let svg = doc_picture::plain_drawing(data).expect("it can stand in a web page");
    (svg.to_owned(), cx.losses().iter().map(|loss| loss.kind.code().to_owned()).collect())
}

fn sample() -> Vec<u8> {
    let head = |number: &str| {
        Page::default()
            .at(3000, 26_400)
            .show(Font::Italic, "Kitchen notes")
            .at(18_300, 26_400)
            .show(Font::Roman, number)
    };
    let first = Page::default()
        .at(3000, 26_000)
        .show(Font::Title, "Making tea")
        .at(3000, 24_800)
        .show(Font::Bold, "The pot")
        .lines(3000, 24_000, &[FULL, "for each cup."])
        .at(3000, 22_500)
        .rectangle(15_000, 30)
        .outline(&TRIANGLE)
        .at(12_300, 16_000)
        .show(Font::Roman, "cosy")
        .lines(3000, 4000, &[FULL]);
    let second = head("2").lines(3000, 24_800, &["for the pot."]).at(3000, 22_000).picture(&BITMAP);
    file(&[first, second, head("3").at(3000, 24_800).show(Font::Fixed, "brew 4")])
}

#[test]
fn the_sample_is_what_this_file_builds() {
    doc_testkit::xerox::check_sample("../../testdata/sample.press", &sample());
}

#[test]
fn lines_join_across_pages_and_heads_and_drawings_stand_apart() {
    check_read(
        &FORMAT,
        sample(),
        r#"
        meta date "1979-06-15"
        meta printed-from "Tea.bravo"
        meta printed-by "Ada"
        running(header all skips-first)
          paragraph "Kitchen notes"{italic} tab(434pt) field(page-number)
        paragraph{before=18pt} "Making tea"{font=Helvetica size=18pt bold}
        paragraph{before=22pt} "The pot"{bold}
        paragraph{align=justify before=11pt} "Warm the pot with a little of the water just before it boils, pour that away, and add one spoon of leaves for each cup."
        rule
        paragraph{align=center before=12pt} foreign(plain-drawing "Drawing")[image(image/svg+xml "cosy" 114.21pt 56.69pt)]
        paragraph{align=justify before=10pt} "Warm the pot with a little of the water just before it boils, pour that away, and add one spoon of leaves for the pot."
        paragraph{align=center before=12pt} image(image/png 45.35pt 5.67pt)
        paragraph{before=10pt} "brew 4"{font=Courier New}
        "#,
    );
}

#[test]
fn blanks_are_found_between_words_that_are_placed() {
    let page = Page::default()
        .at(3000, 20_000)
        .show(Font::Roman, "tea")
        .at(3530, 20_000)
        .show(Font::Roman, "po");
    assert_eq!(paragraphs(&[page.show(Font::Italic, "ts")]), ["tea pots"]);
}

#[test]
fn reading_order_is_by_height_and_then_by_column() {
    let column = |word: &str| format!("{word} and a line that is wide enough to be a column");
    let [left, right] = ["left", "right"].map(column);
    let page = Page::default()
        .lines(3000, 9000, &["Last."])
        .lines(3000, 24_000, &["First."])
        .lines(3000, 22_000, &[&left, &left, &left])
        .lines(11_500, 22_000, &[&right, &right, &right]);
    let text = paragraphs(&[page]).join(" ");
    let order: Vec<&str> = text
        .split(' ')
        .filter(|word| ["First.", "left", "right", "Last."].contains(word))
        .collect();
    assert_eq!(order, ["First.", "left", "left", "left", "right", "right", "right", "Last."]);
}

#[test]
fn a_line_has_scripts_underlines_tabs_and_signs() {
    let page = Page::default()
        .at(3000, 19_930)
        .rectangle(450, 18)
        .at(3000, 20_000)
        .show(Font::Roman, "tea")
        .show(Font::Roman, b" \x14ne\x13x")
        .command(&[&[0xef], &*words(&[20_120])].concat(), &[])
        .show(Font::Roman, "2")
        .at(9000, 20_000)
        .show(Font::Math, "c")
        .show(Font::Roman, b"\xfe")
        .at(2000, 9000)
        .rectangle(20, 900);
    check_read(
        &FORMAT,
        file(&[page]),
        r#"
        meta date "1979-06-15"
        meta printed-from "Tea.bravo"
        meta printed-by "Ada"
        paragraph{before=10pt} "tea"{underline=solid} " fine—x" "2"{script=super} tab(170pt) "©�"
        lost content press.character x1
        lost look press.ruling x1
        "#,
    );
}

#[test]
fn a_facsimile_has_each_mark_in_its_place_and_order() {
    let page = Page::default()
        .at(3000, 20_000)
        .show(Font::Bold, "a<b c")
        .command(&[0xf8, 255, 0xf9, 160, 0xfa, 255], &[])
        .at(1000, 940)
        .rectangle(500, 100)
        .outline(&TRIANGLE)
        .picture(&BITMAP);
    let (svg, losses) = facsimile(page);
    let mut rest = &*svg;
    for wanted in [
        r#"viewBox="0 0 21590 27940""#,
        r#"y="7940" font-weight="bold"><tspan x="3000">a&lt;b</tspan> <tspan"#,
        r##"<rect x="1000" y="26900" width="500" height="100" fill="#0000ff"/>"##,
        r#"d="M9000 12940 L12000 12940 L10500 10940 Z""#,
        r#"x="1000" y="26800" width="1600" height="200" href="data:image/png"#,
    ] {
        rest = rest.split_once(wanted).unwrap_or_else(|| panic!("no {wanted} in {rest}")).1;
    }
    assert!(losses.is_empty());
}

#[test]
fn only_the_first_of_some_alternatives_is_drawn() {
    let alternative =
        |bytes: i32| [&[0xec], &*words(&[i32::from(bytes > 0), 0, bytes, 0, 0])].concat();
    let page = Page::default()
        .command(&alternative(5), &[])
        .rectangle(11, 11)
        .command(&alternative(5), &[])
        .rectangle(22, 22)
        .command(&alternative(0), &[])
        .rectangle(33, 33);
    let (svg, _) = facsimile(page);
    assert_eq!(
        [11, 22, 33].map(|side| svg.contains(&format!("width=\"{side}\""))),
        [true, false, true]
    );
}

#[test]
fn a_picture_is_the_same_in_whichever_order_its_dots_come() {
    // Three dots by two, black at the top left and the top middle.
    let png = |settings: &[i32]| {
        let document = read(&[Page::default().picture(&[&[2, 300, 200], settings].concat())]);
        document.resources().next().unwrap().1.data().to_vec()
    };
    let from_the_top = png(&[0x100, 3, 2, 0x203, 3, 0b110_000 << 10]);
    assert_eq!(png(&[0x100, 3, 2, 0x206, 3, 0b000_011 << 10]), from_the_top);
    assert_eq!(png(&[0x100, 2, 3, 0x208, 3, 0b01_01_00 << 10]), from_the_top);
    assert_ne!(png(&[0x100, 3, 2, 0x203, 3, 0b011_000 << 10]), from_the_top);
}

#[test]
fn what_cannot_be_drawn_is_reported() {
    let page = Page::default().show(Font::Gates, "q").picture(&[0x100, 16, 2, 2, 100, 100, 4]);
    assert_eq!(facsimile(page).1, ["press.drawing-font", "press.picture"]);
}

#[test]
fn exchanged_line_ends_are_put_back() {
    let mut cx = Context::default();
    let repaired = FORMAT.read(exchanged(&sample()), &mut cx).unwrap();
    assert_eq!(
        outline(&repaired),
        outline(&FORMAT.read(sample(), &mut Context::default()).unwrap())
    );
    assert_eq!(cx.diagnostics()[0].code, "alto.exchanged-line-ends");
}

#[test]
fn a_damaged_file_gives_what_is_left() {
    let page = Page::default().lines(3000, 20_000, &["Cut above a bud."]);
    let cut_command = file(&[page.clone().command(&[0xeb, 200], &[])]);
    for (bytes, code) in
        [(cut_command, "press.broken-page"), (file(&[page])[..512].to_vec(), "press.no-directory")]
    {
        let mut cx = Context::default();
        let document = FORMAT.read(bytes, &mut cx).unwrap();
        assert!(document.nodes().any(|node| node.kind() == Kind::Text("Cut above a bud.")));
        assert_eq!(cx.diagnostics()[0].code, code);
    }
}

#[test]
fn a_program_that_ends_in_an_old_directory_is_no_press_file() {
    let is_press = FORMAT.end_signature.unwrap();
    let bytes = sample();
    assert!(is_press(&bytes, bytes.len() as u64) && !is_press(&bytes, bytes.len() as u64 + 1024));
}

#[test]
fn no_damage_makes_it_panic() {
    check_damaged(&FORMAT, sample());
    // Those edits mostly change the length, and so lose the directory.
    let mut random = doc_testkit::Random::new(1);
    for _ in 0..500 {
        let mut bytes = sample();
        for _ in 0..12 {
            let at = random.below(bytes.len() - 512);
            bytes[at] = random.below(256) as u8;
        }
        assert!(FORMAT.read(bytes, &mut Context::default()).is_ok());
    }
}

#[test]
fn marks_count_towards_the_limit_on_nodes() {
    let mut settings = Settings::default();
    settings.limits.nodes = 1000;
    let blanks = file(&[Page::default().command(&[0xf7; 300], &[])]);
    let error = FORMAT.read(blanks, &mut Context::new(settings)).unwrap_err();
    assert_eq!(error.diagnostic().code, "limit.nodes");
}

#[test]
fn a_figure_shrinks_to_the_text_area_and_a_speck_is_none() {
    let speck = [0, 9000, 25_000, 1, 9020, 25_000, 1, 9020, 25_020];
    let document = read(&[Page::default().outline(&speck).at(0, 0).rectangle(21_000, 2100)]);
    let sizes = document.nodes().filter_map(|node| match node.kind() {
        Kind::Image(image) => {
            Some([image.width?, image.height?].map(|side| side.count(Length::POINT)))
        }
        _ => None,
    });
    assert_eq!(sizes.collect::<Vec<_>>(), [[442, 44]]);
}
