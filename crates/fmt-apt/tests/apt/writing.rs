use doc_model::{
    Builder, CodeBlock, Context, Document, Heading, Item, Kind, Link, List, Mark, Numbering,
    Source, Target,
};
use doc_testkit::{Random, assert_text, outline, outline_report};
use fmt_apt::FORMAT;

use crate::SAMPLE;

fn read(name: &str, text: &str) -> Document {
    FORMAT.read_all(&[Source::new(name, text)], &mut Context::default()).unwrap()
}

fn write(document: &Document, cx: &mut Context) -> String {
    String::from_utf8(FORMAT.write(document, cx).unwrap()).unwrap()
}

/// Text in the writer's own style is written as it was read.
#[track_caller]
fn check_unchanged(name: &str, text: &str) {
    assert_eq!(write(&read(name, text), &mut Context::default()), text);
}

#[track_caller]
fn check_built(build: impl FnOnce(&mut Builder), expected: &str) {
    let (mut out, mut cx) = (Builder::default(), Context::default());
    build(&mut out);
    let text = write(&out.finish().unwrap(), &mut cx);
    assert_text(&(text + &outline_report(&cx.finish())), expected);
}

#[test]
fn the_sample_loses_nothing() {
    let document = read("a.apt", SAMPLE);
    let text = write(&document, &mut Context::default());
    assert_eq!(outline(&read("a.apt", &text)), outline(&document));
    check_unchanged("a.apt", &text);
}

#[test]
fn comments_macros_and_templates_are_kept() {
    check_unchanged(
        "a.apt",
        "~~ a\n~~\n\n~~ b\n\n%{echo|c=d\\|e}\n\n%{toc|class=f}\n\n  g ~~ h\n  i\n",
    );
    check_unchanged(
        "a.apt.vm",
        "#if($a)\n\n  ${b} $\\{c\\} {{{${d}/e}f}}\n\n#end\n\n-----\n#[[##]]# #[[$]]#g $h\n-----\n",
    );
}

#[test]
fn a_list_is_ended_only_where_it_must_be() {
    check_unchanged(
        "a.apt",
        "  * a\n\n    * b\n\n  * c\n\n    [t]\n\n    []\n\n\x0c\n\n  []\n\n  * d\n\nE\n",
    );
}

#[test]
fn tables_line_up() {
    check_unchanged(
        "a.apt",
        "*-----+------:\n|| a  ||   b |\n*-----*------+\n| c\\  | d\\|e |\n| fgh |      |\n*-----*------+\nCaption\n",
    );
}

#[test]
fn links_follow_places_that_get_new_names() {
    check_built(
        |out| {
            out.open(Kind::Paragraph);
            out.wrap(Kind::Link(Link::new(Target::Anchor("green-tea"))), "Green tea");
            out.wrap(Kind::Link(Link::new(Target::Anchor("x1"))), "here");
            out.wrap(Kind::Link(Link::new(Target::parse("pot.html#a:b"))), "there");
            out.close();
            out.wrap(Kind::Heading(Heading::new(2).with_id("green-tea")), "Green tea");
            out.add(Kind::Anchor("x1"));
            out.wrap(Kind::Paragraph, "* Warm it");
        },
        "
          {{Green tea}}{{{a.2A_Warm_it}here}}{{{./pot.html##a:b}there}}

        Green tea

          {* Warm it}
        lost structure apt.heading-level x1
        lost structure apt.anchor-name x3
    ",
    );
}

#[test]
fn what_doxia_would_misread_is_moved_or_flattened() {
    check_built(
        |out| {
            out.open(Kind::List(List::numbered(Numbering::LowerAlpha, 1)));
            out.open(Kind::Item(Item::default()));
            out.open(Kind::Mark(Mark::Strong));
            out.text("a");
            out.wrap(Kind::Mark(Mark::Code), "b>");
            out.text("c");
            out.add(Kind::Comment(" note"));
            out.close();
            out.close();
            out.wrap(Kind::Item(Item::default()), "d");
            out.close();
            out.wrap(Kind::CodeBlock(CodeBlock::default()), "---\ne");
        },
        r"
          [[a]] <<a>><<<b\>>>><<c>>

          [[b]] d

          []

        ~~ note

        +---+
        ---
        e
        +---+
        lost look apt.nested-font x1
        lost look apt.fence x1
    ",
    );
}

#[test]
fn scraps_of_syntax_keep_their_words_and_settle_after_one_writing() {
    const SCRAPS: &[&str] = &[
        "a",
        "b c",
        " ",
        "  ",
        "\n",
        "\n\n",
        "\n\n  ",
        "\n\n    ",
        "<",
        ">",
        "<<",
        ">>",
        "{",
        "}",
        "{{",
        "}}",
        "{{{./",
        "\\",
        "\\ ",
        "*",
        "[",
        "]",
        "[]",
        "[[1]]",
        "---",
        "~~",
        "|",
        "$",
        "%",
        "é",
        "\n\n*--+--:\n",
        "\n*--+--+\n",
    ];
    let letters =
        |document: &Document| document.root().plain_text().replace(char::is_whitespace, "");
    let mut random = Random::new(7);
    for _ in 0..4000 {
        let source: String = (0..random.below(24)).map(|_| random.pick(SCRAPS)).collect();
        let document = read("a.apt", &source);
        let text = write(&document, &mut Context::default());
        let again = read("a.apt", &text);
        assert_eq!(letters(&again), letters(&document), "{source:?} became {text:?}");
        assert_eq!(write(&again, &mut Context::default()), text, "from {source:?}");
    }
}

#[test]
fn generated_documents_read_back() {
    doc_testkit::check_round_trip(&FORMAT, &FORMAT);
}

#[test]
fn the_engine_takes_nothing_from_apt_written_as_apt() {
    doc_testkit::check_rewrite(&FORMAT, SAMPLE);
    let source = "[pot.png]\n\n  a <<<>>> b\n";
    assert_eq!(doc_testkit::write(&FORMAT, read("a.apt", source)).0, source.as_bytes());
}

#[test]
fn the_name_of_the_output_decides_on_shields() {
    let written = |source: &str, text: &str, output: &str| {
        let mut settings = doc_model::Settings::default();
        settings.output_name = Some(output.to_owned());
        write(&read(source, text), &mut Context::new(settings))
    };
    let plain = "~~ #parse(\"a\")\n\n-----\n${b} ## c\n-----\n";
    let shielded = "~~ #[[#]]#parse(\"a\")\n\n-----\n#[[${b}]]# #[[##]]# c\n-----\n";
    assert_eq!(written("a.apt", plain, "b.apt.vm"), shielded);
    assert_eq!(written("a.apt.vm", shielded, "b.apt.vm"), shielded);
    assert_eq!(written("a.apt.vm", "-----\n#[[${b}]]#\n-----\n", "b.apt"), "-----\n${b}\n-----\n");
}
