use doc_model::{Builder, Context, Heading, Kind, Link, List, Mark, Numbering, Settings, Target};
use doc_testkit::{
    Random, assert_text, check_convert, check_rewrite, check_round_trip, outline, write,
};
use fmt_qtf::FORMAT;

use crate::{cases, sample};

fn rewrite(input: impl Into<Vec<u8>>, cx: &mut Context) -> String {
    let document = FORMAT.read(input, cx).unwrap();
    String::from_utf8(FORMAT.write(&document, cx).unwrap()).unwrap()
}

#[test]
fn a_rewritten_document_is_the_same_document() {
    check_rewrite(&FORMAT, sample());
    // These come back with their styles in another order.
    let reordered = ["default-style-first.qtf", "styles.qtf"];
    for (name, input) in cases() {
        println!("{name}");
        let once = rewrite(input.clone(), &mut Context::default());
        assert_eq!(rewrite(once.clone(), &mut Context::default()), once);
        let sorted = |qtf: &[u8]| {
            let text = outline(&FORMAT.read(qtf, &mut Context::default()).unwrap());
            let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
            lines.sort_by_key(|line| line.starts_with("style").then(|| line.clone()));
            lines
        };
        if reordered.contains(&&*name) {
            assert_eq!(sorted(once.as_bytes()), sorted(&input));
        } else {
            check_rewrite(&FORMAT, input);
        }
    }
}

#[test]
fn generated_documents_survive() {
    check_round_trip(&FORMAT, &FORMAT);
}

#[test]
fn no_text_turns_into_a_command() {
    let mut random = Random::new(1);
    let scraps = [
        "[", "]", "&", "_", "`", "\\", "{", "}", ":", "|", "+", "-", "^", "H", "@", "$", " ",
        "\u{a0}", "\u{2}", "é",
    ];
    for _ in 0..500 {
        let (mut out, mut expected) = (Builder::default(), String::new());
        out.open(Kind::Table(Default::default()));
        for _ in 0..6 {
            let text: String = (0..random.below(4)).map(|_| random.pick(&scraps)).collect();
            out.start_line();
            out.wrap(Kind::Group, &text);
            expected += &text.replace('\u{2}', "");
            if random.one_in(4) {
                out.add(Kind::Tab(None));
                expected.push(' ');
            }
        }
        let qtf = FORMAT.write(&out.finish().unwrap(), &mut Context::default()).unwrap();
        let mut cx = Context::default();
        let found = FORMAT.read(qtf.clone(), &mut cx).unwrap().root().plain_text();
        assert_eq!((found, cx.finish().diagnostics), (expected, vec![]), "{}", qtf.escape_ascii());
    }
}

#[test]
fn only_what_would_be_a_command_is_escaped() {
    check_convert(
        &FORMAT,
        &FORMAT,
        "\u{1}a-b: c::d [e] f_g 1+1 x^2\u{1}",
        "a-b: c`:`:d `[e`] f`_g 1+1 x^2",
    );
    check_convert(&FORMAT, &FORMAT, "`topic \"not one\";", "`topic \"not one\";");
}

#[test]
fn a_footer_needs_no_header() {
    check_convert(&FORMAT, &FORMAT, "^F{:VALUE:PAGENUMBER:}^^Tea", "^F{:VALUE:PAGENUMBER:}^^\nTea");
}

#[test]
fn the_default_style_is_defined_last_so_that_it_cannot_leak() {
    check_convert(
        &FORMAT,
        &FORMAT,
        "[* $$0:Default][*C $$1:Code]bold&[s1; code]",
        "
        [C $$1,1:Code]
        [* $$0,0:Default]
        bold&
        [s1; code]
    ",
    );
}

#[test]
fn the_form_follows_the_option_then_the_name_then_the_input() {
    let written = |input: &str, name: Option<&str>, form: &str| {
        let mut settings = Settings::default();
        settings.output_name = name.map(str::to_owned);
        let (mut cx, mut options) = (Context::new(settings), doc_model::Options::default());
        options.set("form", form);
        cx.set_options(options);
        (rewrite(input, &mut cx), cx.finish().losses.len())
    };
    let topic = "topic \"A \\\"pot\\\"\";\n[{_} \ntea]\n";
    assert_eq!(written(topic, None, "auto"), (topic.to_owned(), 0));
    assert_eq!(written(topic, Some("a.qtf"), "auto"), ("tea\n".to_owned(), 1));
    assert_eq!(written(topic, Some("a.qtf"), "topic"), (topic.to_owned(), 0));
    assert_eq!(written("tea", Some("a.tpp"), "auto").0, "topic \"\";\n[{_} \ntea]\n");
}

#[test]
fn lines_are_broken_before_spaces() {
    let mut settings = Settings::default();
    settings.columns = Some(12);
    assert_text(
        &rewrite("green tea and black tea with milk", &mut Context::new(settings)),
        "
        green tea
         and black
         tea with
         milk
    ",
    );
}

#[test]
fn structure_becomes_styles_and_counters() {
    let mut out = Builder::default();
    out.wrap(Kind::Heading(Heading::new(1).with_id("tea")), "Tea");
    for start in [1, 1, 5] {
        out.open(Kind::List(List::numbered(Numbering::LowerAlpha, start)));
        out.wrap(Kind::Item(Default::default()), "pour");
        out.close();
    }
    out.open(Kind::Paragraph);
    out.add(Kind::Anchor("one"));
    out.wrap(Kind::Mark(Mark::Strong), "hot");
    out.add(Kind::Anchor("two"));
    out.add(Kind::LineBreak);
    out.wrap(Kind::Link(Link::new(Target::parse("NOTES"))), "notes");
    let (qtf, report) = write(&FORMAT, out.finish().unwrap());
    let document = FORMAT.read(qtf, &mut Context::default()).unwrap();
    let of_kind = |pick: fn(doc_model::Node<'_>) -> Option<String>| {
        document.nodes().filter_map(pick).collect::<Vec<_>>()
    };
    let labels = of_kind(|node| matches!(node.kind(), Kind::Marker(_)).then(|| node.plain_text()));
    assert_eq!(labels, ["a. ", "a. ", "e. "]);
    let anchors = of_kind(|node| doc_layout::anchors::name_of(node).map(str::to_owned));
    assert_eq!(anchors, ["tea", "two", "one"]);
    let style = document.blocks().next().unwrap().look().style.unwrap();
    assert_eq!(document.style(style).name, "heading 1");
    let losses: Vec<&str> = report.losses.iter().map(|loss| loss.kind.code()).collect();
    assert_eq!(losses, ["qtf.link", "qtf.line-break"]);
}
