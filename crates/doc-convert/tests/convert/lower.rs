//! Fitting a document to what a writer holds.

use doc_convert::Conversion;
use doc_model::{Context, Document, Feature, Format, Grade, Holds, Kind, Result, Tag, Writer};
use doc_testkit::{assert_text, generate, outline, outline_report};

/// Writes the outline of what it gets.
struct Probe(Holds);

impl Writer for Probe {
    fn holds(&self, _: &Context) -> Holds {
        self.0
    }

    fn write(&self, document: &Document, _: &mut Context) -> Result<Vec<u8>> {
        Ok(outline(document).into_bytes())
    }
}

fn target(holds: Holds) -> Conversion {
    let format = Format::new("probe", "").with_writer(Box::leak(Box::new(Probe(holds))));
    Conversion::new(&fmt_markdown::FORMAT, Box::leak(Box::new(format)))
}

#[track_caller]
fn check(features: &[Feature], markdown: &str, expected: &str) {
    let outcome = target(Holds::new(features)).convert(markdown);
    assert_text(
        &(String::from_utf8(outcome.output.unwrap()).unwrap() + &outline_report(&outcome.report)),
        expected,
    );
}

#[test]
fn a_writer_that_holds_nothing_still_gets_every_word() {
    check(
        &[],
        "# Tea\n\n1. [shop](https://example.org)[^n]\n\na|b\n-|-\n\n[^n]: Daily.",
        r#"
        paragraph "Tea"
        paragraph generated["1. "] "shop" generated[" (https://example.org)"] generated["[1]"]
        paragraph "a" generated[" | "] "b"
        paragraph generated["[1] "] "Daily."
        lost structure note x1
        lost structure table x1
        lost structure heading x1
        lost structure list x1
        lost structure link x1
        "#,
    );
}

#[test]
fn a_list_goes_on_after_a_block_that_its_item_cannot_hold() {
    check(
        &[Feature::Lists, Feature::ListStart],
        "1. a\n\n   more\n2. b",
        r#"
        list(1 from 1)
          item
            paragraph "a"
        paragraph "more"
        list(1 from 2)
          item
            paragraph "b"
        lost structure item-blocks x1
        "#,
    );
}

#[test]
fn raw_html_becomes_the_markup_that_the_target_has() {
    check(
        &[Feature::Bold, Feature::Anchors, Feature::LineBreaks],
        "<a name=\"x\"></a>a <b>b &amp;</b><br><span class=y>c</span>",
        r#"
        paragraph anchor(x) "a " bold["b &"] line-break "c"
        lost structure raw-html x1
        "#,
    );
}

#[test]
fn meaning_gets_a_look_where_only_looks_are_held() {
    check(
        &[Feature::Looks, Feature::Markers, Feature::Tabs],
        "- *a*\n- b",
        r#"
        style "List Paragraph"{after=3pt}
        paragraph{style=List Paragraph left=24pt first-line=-18pt} marker(level 0)["•" tab] "a"{italic}
        paragraph{style=List Paragraph left=24pt first-line=-18pt after=8pt} marker(level 0)["•" tab] "b"
        "#,
    );
}

#[test]
fn no_writer_gets_what_it_does_not_hold() {
    let mut random = doc_testkit::Random::new(1);
    for seed in 0..400 {
        let features: Vec<Feature> = Feature::all()
            .filter(|&feature| feature != Feature::Looks && random.one_in(2))
            .collect();
        let document = generate(seed);
        let has_text = document.nodes().any(|node| node.tag() == Tag::Text);
        let output =
            target(Holds::new(&features)).write(document, &mut Context::default()).unwrap();
        assert!(!has_text || !output.is_empty());
    }
}

#[test]
fn strictness_fails_at_its_grade_and_graver_ones() {
    let passes = |grade, markdown: &str| {
        let mut conversion = target(Holds::new(&[]));
        conversion.strictness = Some(grade);
        conversion.convert(markdown).output.is_ok()
    };
    assert!(passes(Grade::Content, "# a") && !passes(Grade::Structure, "# a"));
    assert!(passes(Grade::Structure, "*a*") && !passes(Grade::Look, "*a*"));
    assert!(!passes(Grade::Content, "![a](b.png)"));
}

#[test]
fn a_loss_names_its_count_and_first_place() {
    let report = target(Holds::new(&[])).convert("a\n\n# b\n\n# c").report;
    let loss = &report.losses[0];
    assert_eq!((loss.count, loss.location.as_ref().unwrap().line), (2, 3));
}

#[test]
fn a_flood_of_contents_is_refused() {
    let outcome = Conversion::new(&fmt_apt::FORMAT, &out_html::FORMAT)
        .convert("%{toc}\n\nTea\n\n".repeat(5000));
    assert_eq!(outcome.output.unwrap_err().diagnostic().code, "limit.unpacked-size");
}

/// What a writer gets of `markdown`, with the report.
fn fitted(holds: Holds, markdown: &str) -> String {
    shown(&target(holds), markdown)
}

fn shown(conversion: &Conversion, markdown: &str) -> String {
    let outcome = conversion.convert(markdown);
    String::from_utf8(outcome.output.unwrap()).unwrap() + &outline_report(&outcome.report)
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no `{part}` in:\n{text}"));
}

const NO_HTML: Holds = Holds::EVERYTHING.with_raw(&[]);
const RICH_CODE: &str = "<pre>a <a href='http://x.org'>b\nc</a>\t<b>d</b> <a name=e>e</a></pre>";

#[test]
fn markup_in_code_is_a_reported_loss_and_leaves_the_code_unchanged() {
    let text = fitted(NO_HTML.without(&[Feature::CodeMarkup, Feature::Links]), RICH_CODE);
    assert_has(
        &text,
        &[r#"code-block "a " "b\nc" "\t" "d" " " "e""#, "anchor", "code-link", "code-marks"],
    );
    assert!(!text.contains("x.org"), "{text}");
}

#[test]
fn a_flat_target_keeps_the_links_in_code() {
    let text = fitted(NO_HTML.without(&[Feature::Lists, Feature::CodeMarkup]), RICH_CODE);
    assert_eq!(text.matches("http://x.org").count(), 2, "{text}");
    assert_has(&text, &["anchor", "bold"]);
    assert!(!text.contains("code-link"), "{text}");
}

#[test]
fn titles_of_links_and_pictures_are_a_reported_loss() {
    let markdown = "[![a](p.png 'Inner')](http://x.org 'Outer')";
    assert_has(&fitted(NO_HTML, markdown), &["Inner", "Outer"]);
    let text = fitted(NO_HTML.without(&[Feature::Tooltips]), markdown);
    assert_has(&text, &["p.png", "http://x.org", "tooltip"]);
    assert!(!text.contains("Inner") && !text.contains("Outer"), "{text}");
}

#[test]
fn a_note_in_a_note_is_put_in_parentheses() {
    let markdown = "a[^1]\n\n[^1]: b[^2]\n[^2]: c[^3]\n[^3]: d";
    let text = fitted(NO_HTML.without(&[Feature::NestedNotes]), markdown);
    assert_eq!(text.matches("note[").count(), 1, "{text}");
    assert_has(&text, &[r#""c""#, r#""d""#, "nested-note"]);
}

#[test]
fn raw_html_keeps_its_attributes_and_what_it_plays() {
    let html = "<table id=prices><tr><td align=right><a href=u title=Tip>a</a><img src=p width=40>\
        </table><video src=film.mp4></video>";
    assert_has(&fitted(NO_HTML, html), &["prices", "right", "Tip", "30pt", "film.mp4"]);
}

/// Only an id in double quotes takes the shortcut past the HTML parser.
#[test]
fn an_empty_anchor_reads_the_same_with_either_quotes() {
    let anchors = ["pot", "", " a b ", "é<>", "a&amp;b"].map(|id| format!("<a id=\"{id}\"></a>"));
    let places = [
        "@",
        "@\n\n# Tea",
        "# @Tea @",
        "a @ b@@c",
        "*@* [@a](u)",
        "- @\n- a@\n\n  @b",
        "| @ | a@ |\n|-|-|",
        "@<b>a</b>@ </a>",
        "a  \n@\nb[^1]\n\n[^1]: @",
    ];
    for anchor in &anchors {
        for place in places {
            let markdown = place.replace('@', anchor);
            let parsed = fitted(NO_HTML, &markdown.replace('"', "'"));
            assert_eq!(fitted(NO_HTML, &markdown), parsed, "{markdown}");
        }
    }
    assert_has(&fitted(NO_HTML, "a<a id=\"pot\"></a>"), &["anchor(pot)"]);
}

#[test]
fn a_raised_heading_becomes_the_title_only_if_nothing_is_lost() {
    let mut conversion = target(NO_HTML);
    conversion.heading_shift = -1;
    assert_has(&shown(&conversion, "# Tea"), &[r#"meta title "Tea""#]);
    assert_has(&shown(&conversion, "# Tea[^1]\n\n[^1]: Hot."), &["Hot."]);
    assert_has(&shown(&conversion, "---\ntitle: Pot\n---\n# Tea"), &["Pot", r#"paragraph "Tea""#]);
}

#[test]
fn a_heading_in_a_flattened_cell_can_still_be_linked_to() {
    let mut out = doc_model::Builder::default();
    out.open(Kind::Table(Default::default()));
    out.wrap(Kind::Heading(doc_model::Heading::new(2).with_id("pot")), "Pot");
    let conversion = target(Holds::new(&[Feature::Tables, Feature::Anchors]));
    let output = conversion.write(out.finish().unwrap(), &mut Context::default()).unwrap();
    assert!(String::from_utf8(output).unwrap().contains("plain anchor(pot) \"Pot\""));
}

#[test]
fn the_rest_of_a_split_list_keeps_its_numbers() {
    let holds = Holds::new(&[Feature::Lists, Feature::CodeBlocks]);
    let text = fitted(holds, "1. Fill\n\n   ```\n   tap on\n   ```\n\n2. Boil");
    assert_has(&text, &[r#"paragraph generated["2. "] "Boil""#, "list-start"]);
}

#[test]
fn a_footer_comes_after_the_text_and_counts_one_page() {
    let mut conversion = target(Holds::new(&[]));
    conversion.from = &fmt_qtf::FORMAT;
    let qtf = "^FPage {:VALUE:PAGENUMBER:} of {:VALUE:PAGECOUNT:}^^^HOrchard^^Ripe pears.";
    assert_text(
        &shown(&conversion, qtf),
        r#"
        paragraph generated["Orchard"]
        paragraph "Ripe pears."
        paragraph generated["Page 1 of 1"]
        lost structure running x2
        "#,
    );
}

#[test]
fn boxes_and_one_line_listings_in_cells_are_reported() {
    let mut conversion = target(NO_HTML.without(&[Feature::Looks]));
    conversion.from = &fmt_qtf::FORMAT;
    assert_has(&shown(&conversion, "{{1 In a box.}}"), &["layout-table"]);
    assert_has(&shown(&conversion, "{{1:1 [C int steep(int minutes);]:: Words.}}"), &["cell-code"]);
}
