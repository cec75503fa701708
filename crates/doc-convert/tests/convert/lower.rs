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
        for node in document.nodes() {
            let needed = match node.kind() {
                Kind::Heading(_) => Feature::Headings,
                Kind::List(_) => Feature::Lists,
                Kind::Table(_) => Feature::Tables,
                Kind::Cell(cell) if cell.columns > 1 => Feature::TableSpans,
                Kind::Cell(_) if node.children().nth(1).is_some() => Feature::CellBlocks,
                Kind::Quote => Feature::Quotes,
                Kind::Definitions => Feature::Definitions,
                Kind::CodeBlock(_) => Feature::CodeBlocks,
                Kind::Figure => Feature::Figures,
                Kind::Note => Feature::Notes,
                Kind::Link(_) => Feature::Links,
                Kind::Anchor(_) => Feature::Anchors,
                Kind::LineBreak => Feature::LineBreaks,
                Kind::Marker(_) => Feature::Markers,
                _ => continue,
            };
            assert!(self.0.has(needed), "{needed:?} reached the writer:\n{}", outline(document));
        }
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
