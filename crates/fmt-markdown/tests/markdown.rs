//! Reading and writing Markdown.

use doc_model::{Builder, Context, Heading, Kind, Mark, Settings, Wrap};
use doc_testkit::{
    assert_text, check_convert, check_damaged, check_read, check_rewrite, check_round_trip, write,
};
use fmt_markdown::FORMAT;

const SAMPLE: &str = include_str!("../../../testdata/sample.md");

fn written(build: impl FnOnce(&mut Builder)) -> String {
    let mut out = Builder::default();
    build(&mut out);
    String::from_utf8(write(&FORMAT, out.finish().unwrap()).0).unwrap()
}

fn paragraph(text: &str) -> String {
    written(|out| _ = out.wrap(Kind::Paragraph, text))
}

#[test]
fn extensions_are_read() {
    check_read(
        &FORMAT,
        "---\ntitle: Tea\nauthor: [A, B]\nsite: {name: Pot}\n---\n# Tea\n# Tea\n- [x] ~~done~~[^n]\n\n| a |\n|--:|\n\nterm\n: sense\n\n[^n]: Note.\n",
        r#"
        meta title "Tea"
        meta author "A"
        meta author "B"
        meta site.name "Pot"
        heading(1 #tea) "Tea"
        heading(1 #tea-1) "Tea"
        list
          item(done)
            plain deleted["done"] note[paragraph["Note."]]
        table
          row(header)
            cell(header right)
              plain "a"
        definitions
          term "term"
          definition
            plain "sense"
        "#,
    );
}

#[test]
fn two_rules_are_not_front_matter() {
    check_read(&FORMAT, "---\nTea\n---\n", "rule\nheading(2 #tea) \"Tea\"");
}

#[test]
fn odd_notes_keep_their_words() {
    check_read(
        &FORMAT,
        "a[^1]\n\n[^1]: loops[^1]\n\n[^2]: unused\n",
        r#"
        paragraph "a" note[paragraph["loops[^1]"]]
        paragraph "unused"
        warning markdown.unused-note 5:1
        "#,
    );
}

#[test]
fn ordinary_prose_gets_no_escape() {
    let prose = r"Use snake_case, 3 * 4 < 13, C:\temp, a-b, #1, R&D (or [this]) at 5. Done!";
    assert_text(&paragraph(prose), prose);
}

#[test]
fn markup_in_text_is_escaped() {
    assert_text(
        &paragraph("1. <lid> *hot* [a](b) &amp;"),
        r"1\. &lt;lid> \*hot\* [a]\(b) &amp;amp;",
    );
}

#[test]
fn emphasis_works_inside_words_and_beside_punctuation() {
    let text = written(|out| {
        out.text("un");
        out.wrap(Kind::Mark(Mark::Italic), "believ");
        out.text("able,");
        out.wrap(Kind::Mark(Mark::Bold), " spaced ");
        out.text("x");
        out.wrap(Kind::Mark(Mark::Bold), "(y)");
    });
    assert_text(&text, "un*believ*able, **spaced** x<strong>(y)</strong>");
}

#[test]
fn a_heading_keeps_an_id_that_github_would_not_give_it() {
    let text = written(|out| {
        out.wrap(Kind::Heading(Heading::new(1).with_id("Water_Level")), "Water Level");
        out.wrap(Kind::Heading(Heading::new(2).with_id("care")), "Care");
    });
    assert_text(&text, "<a id=\"Water_Level\"></a>\n\n# Water Level\n\n## Care");
}

#[test]
fn front_matter_quotes_what_yaml_would_misread() {
    let text = written(|out| {
        for (key, value) in
            [("title", "Tea: a guide"), ("author", "A"), ("author", "No"), ("date", "2024-02-30")]
        {
            out.metadata_mut().add(key, value);
        }
    });
    assert_text(
        &text,
        "---\ntitle: \"Tea: a guide\"\nauthor:\n  - A\n  - \"No\"\ndate: \"2024-02-30\"\n---",
    );
}

#[test]
fn tables_are_aligned_and_lists_nest_at_four_columns() {
    check_convert(
        &FORMAT,
        &FORMAT,
        "a|b\n-|-:\n`x\\|y`|1\n\n* one\n  + two\n",
        "| a                     |   b |\n| --------------------- | --: |\n| <code>x&#124;y</code> |   1 |\n\n- one\n    - two",
    );
}

#[test]
fn wrapping_never_starts_a_line_with_markup() {
    let mut settings = Settings::default();
    (settings.wrap, settings.columns) = (Some(Wrap::Auto), Some(12));
    let mut cx = Context::new(settings);
    let document = FORMAT.read("boil water - then\nwait till 1. o'clock", &mut cx).unwrap();
    let text = FORMAT.write(&document, &mut cx).unwrap();
    assert_text(&String::from_utf8(text).unwrap(), "boil water -\nthen wait\ntill 1.\no'clock");
}

#[test]
fn the_sample_is_rewritten_as_it_is() {
    check_rewrite(&FORMAT, SAMPLE);
    check_damaged(&FORMAT, SAMPLE);
}

#[test]
fn generated_documents_read_back() {
    check_round_trip(&FORMAT, &FORMAT);
}

/// Reads `source` under a name and writes it again, both with these options.
fn rewritten(name: &str, source: &str, options: &[(&str, &str)]) -> (String, String) {
    let (mut cx, mut chosen) = (Context::default(), doc_model::Options::default());
    options.iter().for_each(|(key, value)| chosen.set(key, value));
    cx.set_options(chosen);
    let document = FORMAT.read_all(&[doc_model::Source::new(name, source)], &mut cx).unwrap();
    let text = String::from_utf8(FORMAT.write(&document, &mut cx).unwrap()).unwrap();
    (doc_testkit::outline(&document), text)
}

fn template(build: impl FnOnce(&mut Builder)) -> (String, doc_model::Report) {
    let mut out = Builder::default();
    out.set_template_language(Some("velocity"));
    build(&mut out);
    let (bytes, report) = write(&FORMAT, out.finish().unwrap());
    (String::from_utf8(bytes).unwrap(), report)
}

#[test]
fn a_template_keeps_what_is_live_and_shields_the_rest() {
    let (text, _) = template(|out| {
        out.wrap(Kind::Heading(Heading::new(2)), "Two");
        out.open(Kind::Heading(Heading::new(3)));
        out.add(Kind::Template("${a_b.c(\"*\")}"));
        out.close();
        out.add(Kind::Comment(" $d ## e"));
        out.open(Kind::Paragraph);
        out.wrap(Kind::Link(doc_model::Link::new(doc_model::Target::Anchor("end"))), "${f} $g $5");
    });
    assert_text(
        &text,
        r#"
        Two
        ---

        #[[###]]# ${a_b.c("*")}

        <!-- $d #[[##]]# e -->

        [#[[${f}]]# #[[$]]#g $5](#[[#]]#end)
    "#,
    );
}

#[test]
fn a_template_is_read_and_written_unchanged() {
    let source =
        "#if($a)\n\n- [b](${c}/d)\n    ```\n#foreach($e in $f)\n    $e\n#end\n    ```\n\n#end\n";
    let (outline, text) = rewritten("a.md.vm", source, &[]);
    assert_text(
        &outline,
        r##"
        template("#if($a)")
        list
          item
            plain link(${c}/d templated)["b"]
            code-block template("#foreach($e in $f)") "\n" template("$e") "\n" template("#end")
        template("#end")
    "##,
    );
    assert_eq!(text, source);
}

#[test]
fn a_branch_that_holds_half_of_an_html_list_is_reported() {
    let (_, report) = template(|out| {
        out.open(Kind::Definitions);
        out.wrap(Kind::Term, "a");
        out.add(Kind::Template("#if($b)"));
        out.wrap(Kind::Term, "c");
        out.close();
        out.add(Kind::Template("#end"));
    });
    assert_eq!(report.diagnostics[0].code, "markdown.template-branch");
}

#[test]
fn doxias_flavour_has_macros_ids_and_plain_punctuation() {
    let source = "# Q (a)\n\n<!-- MACRO{toc|fromDepth=2} -->\n\n<!-- MACRO{echo|a=b} -->\n\n\"a\" -\\-b... [\\[c]]\n";
    let (outline, text) = rewritten("a.md", source, &[("flavor", "doxia")]);
    assert_text(
        &outline,
        r#"
        heading(1 #Q_.28a.29) "Q (a)"
        contents(2-5)
        foreign(doxia "echo macro")
        paragraph "\"a\" --b... [[c]]"
    "#,
    );
    assert_eq!(text, source);
}

#[test]
fn the_questions_of_a_faq_are_headings() {
    let text = written(|out| {
        out.extras_mut().set(doc_maven::FAQ, "yes");
        out.open(Kind::Definitions);
        out.open(Kind::Term);
        out.add(Kind::Anchor("slow"));
        out.text("Why?");
        out.close();
        out.wrap(Kind::Definition, "Cold water.");
    });
    assert_eq!(text, "<a id=\"slow\"></a>\n\n## Why?\n\nCold water.\n");
}

#[test]
fn a_macro_without_a_result_stays_a_call() {
    let mut out = Builder::default();
    out.add(Kind::Foreign(doc_model::Foreign::new("doxia", "echo macro", b"echo|a=b")));
    let (text, report) = write(&FORMAT, out.finish().unwrap());
    assert_eq!(text, b"<!-- MACRO{echo|a=b} -->\n");
    assert_eq!(report.losses[0].kind.code(), "markdown.macro");
}

#[test]
fn a_cell_that_the_header_lacks_is_not_dropped_silently() {
    let warnings = |text: &str| {
        let mut cx = Context::default();
        FORMAT.read(text.as_bytes(), &mut cx).unwrap();
        cx.diagnostics().iter().filter(|found| found.code == "markdown.surplus-cell").count()
    };
    assert_eq!(warnings("| a | b |\n|-|-|\n| 1 | `x|y` |\n1|2|3\n"), 2);
    assert_eq!(warnings("> | a | b |\n> |-|-|\n> | 1 | `x\\|y` |  \n> | 1 |\n> 1|2\n> | | |\n"), 0);
}

#[test]
fn a_definition_needs_white_space_after_its_colon() {
    check_read(
        &FORMAT,
        "Read.\n\n:warning: Hot.\n",
        "paragraph \"Read.\"\nparagraph \":warning: Hot.\"",
    );
    check_read(
        &FORMAT,
        "a\n: b\n\n::: tip\nc\n:::\n\n```\n:d\n```\n",
        r#"
        definitions
          term "a"
          definition
            plain "b"
        paragraph "::: tip" soft-break "c" soft-break ":::"
        code-block ":d"
        "#,
    );
    assert_text(&paragraph(":warning: Hot."), ":warning: Hot.");
}

#[test]
fn a_blank_first_line_and_a_final_control_z_change_nothing() {
    for source in ["\n \n---\ntitle: Tea\n---\nHot.\n", "---\ntitle: Tea\n---\nHot.\r\n\u{1a}"] {
        check_read(&FORMAT, source, "meta title \"Tea\"\nparagraph \"Hot.\"");
    }
}

#[test]
fn a_comment_never_becomes_a_macro() {
    let text = written(|out| _ = out.add(Kind::Comment(" MACRO{snippet|file=pom.xml}")));
    assert_text(&text, "<!-- comment: MACRO{snippet|file=pom.xml} -->");
    let source = "<!-- #[[#]]#parse(\"a\") $b -->\n";
    assert_eq!(rewritten("a.md.vm", source, &[]).1, source);
}

#[test]
fn a_plain_page_is_shielded_if_its_output_is_named_as_a_template() {
    let document = FORMAT.read("<!-- $a -->\n\n### ${b}\n", &mut Context::default()).unwrap();
    let mut settings = Settings::default();
    settings.output_name = Some("page.md.vm".to_owned());
    let text = FORMAT.write(&document, &mut Context::new(settings)).unwrap();
    assert_eq!(text, b"<!-- #[[$]]#a -->\n\n#[[###]]# #[[${b}]]#\n");
}

#[test]
fn a_text_gives_each_block_once_whatever_its_dollars_turn_out_to_be() {
    let start = "# Tea\n\n`$a$`\n\n    $b$\n\n<!-- $Id$ -->\n\n";
    let start_outline = "heading(1 #tea) \"Tea\"\nparagraph code[\"$a$\"]\ncode-block \"$b$\"\nraw(html \"<!-- $Id$ -->\")\n";
    let endings = [
        ("*${}* or *${}*", r#"paragraph emphasis["${}"] " or " emphasis["${}"]"#),
        ("So $x$.", r#"paragraph "So " formula("x") ".""#),
        ("n$`x`$s", r#"paragraph "n" formula("x") "s""#),
        ("$x$, $*a*/$b", r#"paragraph formula("x") ", $" emphasis["a"] "/$b""#),
        (
            "$x$, $a/*b*$c[^n]\n\n[^n]: $y$",
            r#"paragraph formula("x") ", $a/" emphasis["b"] "$c" note[paragraph[formula("y")]]"#,
        ),
    ];
    for (ending, outline) in endings {
        check_read(&FORMAT, [start, ending].concat(), &[start_outline, outline].concat());
    }
}

#[test]
fn text_that_is_read_again_counts_once_against_the_limit() {
    let mut settings = Settings::default();
    settings.limits.unpacked_bytes = 1500;
    let text = "word ".repeat(200) + "\n\n$x$\n\nthen $a$b";
    let document = FORMAT.read(text, &mut Context::new(settings)).unwrap();
    assert_eq!(document.blocks().count(), 3);
}
