//! The writer.

use doc_model::{Builder, Heading, Kind, Link, List, Mark, Target};
use doc_testkit::{Random, check_rewrite, check_round_trip, write};
use fmt_textframe::FORMAT;

#[track_caller]
fn check_source(source: &str, expected: &str) {
    let document = FORMAT.read(source, &mut Default::default()).unwrap();
    assert_eq!(String::from_utf8(write(&FORMAT, document).0).unwrap(), expected);
    check_rewrite(&FORMAT, source);
}

#[track_caller]
fn check(build: impl FnOnce(&mut Builder), expected: &str, losses: &[&str]) {
    let mut out = Builder::default();
    build(&mut out);
    let (output, report) = write(&FORMAT, out.finish().unwrap());
    assert_eq!(String::from_utf8(output).unwrap(), expected);
    assert_eq!(report.losses.iter().map(|loss| loss.kind.code()).collect::<Vec<_>>(), losses);
}

#[track_caller]
fn check_text(text: &str, expected: &str) {
    check(|out| _ = out.wrap(Kind::Paragraph, text), &format!("        {expected}\n"), &[]);
}

fn link(href: &str) -> Kind<'_> {
    Kind::Link(Link::new(Target::parse(href)))
}

#[test]
fn the_layout_is_the_generators() {
    check_source(
        "Tea\n\n*Hot _tea_* <<now>>.\n\n    Cups\n\n99. a\n#. b\n    -  c\n\n>   q\n\n<<sh\n x\n>>\n\n#   note",
        "Tea\n\n        _Hot *tea*_ «now».\n\n\n    Cups\n\n    99. a\n\n    100. b\n\n        •   c\n\n    \
         >   q\n\n    « sh:\n        x\n    »\n\n    #   note\n",
    );
}

#[test]
fn lines_have_at_most_78_columns() {
    let line = "words ".repeat(11);
    check_text(
        &format!("{line}last {line}last."),
        &format!("{line}last\n        {}\n        last.", line.trim_end()),
    );
}

#[test]
fn uris_go_to_the_end_unless_a_text_has_two() {
    check_source(
        "See <b | /b>, <a | /1>, <a | /2> and <b>.\n\n<unused | /u>\n\n/* kept */",
        "        See <b>, <a | /1>, <a | /2> and <b>.\n\n/* kept */\n\n<b | /b>\n<unused | /u>\n",
    );
}

#[test]
fn only_words_that_would_be_markup_get_bars() {
    check_text("A snake_case /usr/bin/ <tag> --flag.", "A snake_case /usr/bin/ <tag> --flag.");
    check_text("It's _not_ 1--2 |a&b|.", "|It's| |_not_| |1--2| |&#124;a&amp;b&#124;.|");
    check_text("1. Not an item.", "|1.| Not an item.");
    check_text("Not a heading", "Not a |heading|");
}

#[test]
fn a_first_heading_that_ends_in_a_stop_is_ruled() {
    check(|out| _ = out.wrap(Kind::Heading(Heading::new(2)), "Why?"), "    Why?\n    ----\n", &[]);
}

#[test]
fn spans_give_up_their_spaces_and_cannot_be_inside_words() {
    let build = |out: &mut Builder| {
        out.wrap(Kind::Mark(Mark::Italic), "a/b ");
        out.text("un");
        out.wrap(Kind::Mark(Mark::Emphasis), "real");
        out.wrap(Kind::Mark(Mark::Code), "«x»");
    };
    check(build, "        /|a/b|/ |unreal|<<«x»>>\n", &["textframe.span"]);
}

#[test]
fn links_follow_their_headings_and_anchors() {
    let build = |out: &mut Builder| {
        out.wrap(Kind::Heading(Heading::new(1).with_id("Green_Tea")), "Green Tea");
        out.wrap(link("#Green_Tea"), "up");
        out.text(" ");
        out.wrap(Kind::Anchor("here"), "or ");
        out.wrap(link("#here"), "a > b");
    };
    let line = "<up> |<a id=\"here\"></a>|or |<a href=\"#here\">|a > |b</a>|";
    check(build, &format!("Green Tea\n\n        {line}\n\n<up | #green-tea>\n"), &[]);
}

#[test]
fn lists_side_by_side_stay_apart() {
    let build = |out: &mut Builder| {
        out.wrap(Kind::List(List::bullets()), "a");
        out.wrap(Kind::List(List::bullets()), "b");
    };
    check(build, "    •   a\n\n    |   <!-- -->\n\n    •   b\n", &[]);
}

#[test]
fn the_sample_loses_nothing() {
    check_rewrite(&FORMAT, crate::SAMPLE);
}

#[test]
fn any_text_reads_back_as_it_was() {
    let scraps = [
        "a", "b.", " ", " ", "_", "*", "/", "-", "--", "'", "\"", "...", "|", "<", ">", "«", "»",
        "=", "1.", "&lt;", "x://",
    ];
    let mut random = Random::new(7);
    for _ in 0..1500 {
        let text: String = (0..=random.below(14)).map(|_| random.pick(&scraps)).collect();
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let kind = random.pick(&[Kind::Paragraph, Kind::Heading(Heading::new(1))]);
        let mut out = Builder::default();
        out.wrap(kind, &text);
        let output = FORMAT.write(&out.finish().unwrap(), &mut Default::default()).unwrap();
        let document = FORMAT.read(output.clone(), &mut Default::default()).unwrap();
        let found: Vec<_> = document.nodes().map(|node| (node.tag(), node.plain_text())).collect();
        let expected = [(kind.tag(), text.clone()), (doc_model::Tag::Text, text.clone())];
        assert!(
            text.is_empty() || found == expected,
            "{text} became {}",
            String::from_utf8_lossy(&output)
        );
    }
}

#[test]
fn generated_documents_survive() {
    check_round_trip(&FORMAT, &FORMAT);
}

#[test]
fn a_control_character_does_not_split_a_word_of_a_link() {
    check(|out| _ = out.wrap(link("/a"), "te\u{1}a"), "        <tea>\n\n<tea | /a>\n", &[]);
}
