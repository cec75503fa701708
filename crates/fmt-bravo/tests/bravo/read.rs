//! The reader. In these sources `§` stands for control-Z and `¶` for a carriage return.

use std::sync::Arc;

use doc_model::{Context, Length, Likeness, MemoryFiles, Numbering, Options, Source};
use doc_testkit::{assert_text, check_damaged, outline, outline_report};
use fmt_bravo::FORMAT;

pub fn bytes(source: &str) -> String {
    source.replace('§', "\x1a").replace('¶', "\r")
}

#[track_caller]
fn check(source: &str, expected: &str) {
    check_with(source, Context::default(), expected);
}

/// The outline leaves out the tab interval that every paragraph has by default.
#[track_caller]
fn check_with(source: &str, mut cx: Context, expected: &str) {
    let document = FORMAT.read(bytes(source), &mut cx).unwrap();
    let found = outline(&document) + &outline_report(&cx.finish());
    let usual = ["{tab-interval=59.98pt}", " tab-interval=59.98pt"];
    let found = usual.iter().fold(found, |found, usual| found.replace(usual, ""));
    assert_text(&found.replace("tab-interval=59.98pt ", ""), expected);
}

const USER_CM: &str = "[DRAW]\rFONT:0 ARROWS10.AL\r[Bravo]\rA.INIT:\"{\r[x]\rFONT:1 GACHA 9\r\"\r\
    font:3 Math 10 Math 10\rFONT:4 HIPPO 10\x1aj\rFONT:5 GACHA 10 GACHA 12\rFONT:12 HELVETICA 18\r\
    FONT:D HYTYPE 12\rTABS: Standard tab width = 1270\rLEAD: Line leading = 6\r\
    MARGINS: paragraph margin = 3175,Left margin = 2540, right margin = 19050\r[CHAT]\rFONT:1 ELITE 8";

pub fn with_user_cm() -> Context {
    let (mut cx, mut options) = (Context::default(), Options::default());
    options.set_file("profile", Source::new("My.Cm", USER_CM));
    cx.set_options(options);
    cx
}

#[test]
fn a_vanilla_file_is_one_paragraph_with_its_blanks() {
    check("one  two¶\tthree¶", r#"paragraph "one  two" line-break tab "three""#);
    check("", "");
}

#[test]
fn runs_change_the_looks_and_each_paragraph_starts_afresh() {
    check(
        "a b c d§\\2bi2I2Bu¶plain§¶",
        r#"
        paragraph "a " "b "{bold italic} "c "{bold} "d"{underline=solid}
        paragraph "plain"
        "#,
    );
}

#[test]
fn fonts_offsets_and_the_looks_that_do_not_show() {
    check(
        "abcdefg§\\f8 1f0o4 1o249 1o0n1Ns1Sv1Vf4¶",
        r#"paragraph "a"{font=Courier New} "b"{script=super} "c"{script=sub bravo:"o249"} "d"{hidden} "e"{bravo:"s"} "f"{bravo:"v"} "g"{bravo:"f4"}"#,
    );
}

#[test]
fn a_colour_with_an_underline_is_a_highlight() {
    check(
        "abc§\\t5 1t4u1t0¶",
        r#"paragraph "a"{color=#0000ff} "b"{background=#ff7f7f} "c"{underline=solid}"#,
    );
}

#[test]
fn margins_count_from_the_default_ones() {
    check(
        "a§z16051l5539d4269x4e19jk8¶b§l459y700jc¶c§z18592y900ck792¶",
        r#"
        paragraph{align=justify left=72pt right=72pt first-line=-36pt before=19pt line-spacing=+4pt widow-control bravo:"k8"} "a"
        paragraph{align=justify left=-72pt top=92pt bravo:"c"} "b"
        paragraph{align=center page-break-before keep-with-next widow-control bravo:"z18592y900"} "c"
        note bravo.height 3:1
        "#,
    );
}

#[test]
fn tab_settings_last_until_they_are_changed_or_cleared() {
    check(
        "a\tb§(1,5539)(5,8079)\\1t6 1t0¶\t§\\t2¶\t§(1,65535)\\t2¶\t§(2540)\\t6¶\t§¶",
        r#"
        paragraph{tabs=72pt,144pt bravo:"(0,65535)(1,5539)(5,8079)"} "a" tab(144pt){bravo:"t6"} "b"
        paragraph{tabs=72pt,144pt bravo:"(0,65535)(1,5539)(5,8079)"} tab(72pt){bravo:"t2"}
        paragraph{tabs=144pt bravo:"(0,65535)(5,8079)"} tab{bravo:"t2"}
        paragraph{tab-interval=72pt} tab{bravo:"t6"}
        paragraph{tab-interval=72pt} tab
        "#,
    );
}

#[test]
fn the_alto_has_arrows_and_graphic_characters() {
    check("x_y^\x13\x13\x14\x7f\0.§\\5g¶", r#"paragraph "x←y↑␓" "—ﬁ␡."{bravo:"g"}"#);
}

#[test]
fn the_high_bit_is_ignored_and_counts_as_one_byte() {
    let document = FORMAT.read(&b"\xe1\xe2c\x1a\\2b\r"[..], &mut Context::default()).unwrap();
    assert!(outline(&document).ends_with("\"ab\" \"c\"{bold}\n"));
}

#[test]
fn a_form_feed_ends_the_page() {
    check(
        "a\x0cb\x0c§e12¶c§¶",
        r#"
        paragraph{before=12pt} "a"
        page-break
        paragraph{bravo:"+"} "b"
        page-break
        paragraph "c"
        "#,
    );
}

#[test]
fn line_ends_of_later_systems_give_the_same_document() {
    for source in ["a¶b c§c\\4i¶", "a\nb c§c\\4i\n", "a¶\nb c§c\\4i¶\n"] {
        check(source, r#"paragraph{align=center} "a" line-break "b " "c"{italic}"#);
    }
}

#[test]
fn the_profile_is_page_setup_and_not_text() {
    let source = "Page Numbers: Yes  Y: -.5\"  First Page: 7  Roman¶Margins: Top: 1.5\"  Binding: -8¶\
        Line Numbers: No  Modulus: 5¶Heading:§q¶Notes§y756q¶Body§¶Late§q¶";
    check(
        source,
        r#"
        running(header all){bravo:"q"}
          paragraph{bravo:"y756q"} "Notes"
          paragraph{align=right} field(page-number)
        paragraph "Body"
        paragraph{bravo:"q"} "Late"
        "#,
    );
    let document = FORMAT.read(bytes(source), &mut Context::default()).unwrap();
    let page = document.page().unwrap();
    assert_eq!((page.first_number, page.numbering), (7, Numbering::LowerRoman));
    assert_eq!(
        (page.margins.top, page.margins.left.count(Length::MICA)),
        (Length::points(108), 2999)
    );
}

#[test]
fn headings_have_sides_and_a_low_one_is_a_footer() {
    check(
        "Odd Heading:§q¶Right§y756q¶Even Heading:§q¶Left§y40q¶",
        r#"
        running(header odd skips-first){bravo:"q"}
          paragraph{bravo:"y756q"} "Right"
        running(footer even skips-first){bravo:"q"}
          paragraph{bravo:"y40q"} "Left"
        "#,
    );
}

#[test]
fn columns_measure_from_the_edge_margin() {
    let source = bytes("Columns: 2  Edge Margin: .5\"  Between Columns: .5\"§q¶a§z10160l1270¶");
    let document = FORMAT.read(source, &mut Context::default()).unwrap();
    let (page, block) = (document.page().unwrap(), document.blocks().next().unwrap().look().block);
    assert_eq!((page.columns, page.margins.left), (2, Length::points(36)));
    assert_eq!((block.left, block.right), (None, None));
}

#[test]
fn a_profile_that_cannot_be_parsed_keeps_its_words() {
    check(
        "Margins: wide§q¶Body§¶",
        r#"
        running(header all skips-first){bravo:"q"}
          paragraph{bravo:"q"} "Margins: wide"
        paragraph "Body"
        warning bravo.bad-profile 1:1
        "#,
    );
}

#[test]
fn a_user_cm_gives_fonts_symbols_and_defaults() {
    check_with(
        "qAxyz§\\f4 1f3 1f5 1f12 1f1¶",
        with_user_cm(),
        r#"paragraph{first-line=18pt tab-interval=36pt} "θ"{bravo:"f4"} "∀"{bravo:"f3"} "x"{font=Courier New} "y"{font=Helvetica size=18pt bravo:"f12"} "z"{size=8pt}"#,
    );
}

#[test]
fn a_user_cm_beside_the_document_is_used() {
    let files = MemoryFiles::default().with("disk/user.cm", "[BRAVO]\rFONT:4 HIPPO 10\r");
    check_with(
        "p§\\f4¶",
        Context::default().with_files(Arc::new(files), "disk/Memo"),
        "paragraph \"π\"{bravo:\"f4\"}\nnote bravo.user-cm",
    );
}

#[test]
fn bad_looks_cost_no_words() {
    check(
        "long§\\b2B90i¶zero§\\0b¶odd§h12\\1m¶font§\\f12¶name§(14,1)\\t10¶",
        r#"
        paragraph "lo"{bold} "ng"
        paragraph "zero"{bold}
        paragraph "odd"
        paragraph "font"
        paragraph "name"{bravo:"t10"}
        warning bravo.overlong-run 1:10
        warning bravo.empty-run 2:7
        warning bravo.unknown-look 3:5
        warning bravo.unknown-look 3:10
        warning bravo.unknown-font 4:7
        warning bravo.bad-value 5:6
        warning bravo.tab-name-on-text 5:1
        "#,
    );
}

#[test]
fn the_end_of_a_paragraph_counts_as_a_character() {
    check("ab§\\b3B¶", r#"paragraph "ab"{bold}"#);
}

#[test]
fn damaged_ends_keep_their_text() {
    check(
        "a§¶more¶\0\0\0",
        "paragraph \"a\"\nparagraph \"more\"\nwarning bravo.text-after-last-trailer 2:1",
    );
    check("a§¶b§e12(63\0\0", "paragraph \"a\"\nparagraph \"b\"\nwarning bravo.cut-trailer 2:2");
    check("a§ b¶", "paragraph \"a␚ b\"\nwarning bravo.stray-control-z 1:2");
}

#[test]
fn files_are_told_by_their_trailers() {
    let sniff = |source: &str| FORMAT.sniffer.unwrap()(bytes(source).as_bytes());
    assert_eq!(sniff("Title§c\\b\n"), Likeness::Certain);
    assert_eq!(sniff(&format!("a§e12¶{}", "\0".repeat(500))), Likeness::Certain);
    assert!(sniff("plain¶text¶") >= Likeness::Possible);
    assert_eq!(sniff("a DOS file¶\n§¶\n"), Likeness::Unlike);
    assert_eq!(FORMAT.sniffer.unwrap()(b"\xffan archive of\x1ae12\r"), Likeness::Unlike);
}

#[test]
fn damaged_samples_are_read() {
    check_damaged(&FORMAT, crate::SAMPLE);
}
