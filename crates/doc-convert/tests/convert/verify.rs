//! Reading an output back.

use doc_convert::Conversion;
use doc_model::{Aspect, Context, Document, Format, Grade, Holds, LossKind, Place, Result, Writer};

const SOURCE: &str = " -----\n Guide\n -----\n\nBrewing\n\n  Warm the {pot} and see {{{https://example.org}the shop}} first.\n";

/// The Markdown writer, with one piece of its output replaced.
struct Faulty(&'static str, &'static str, Option<Aspect>);

impl Writer for Faulty {
    fn holds(&self, cx: &Context) -> Holds {
        fmt_markdown::FORMAT.writer.unwrap().holds(cx)
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let markdown = String::from_utf8(fmt_markdown::FORMAT.write(document, cx)?).unwrap();
        assert!(markdown.contains(self.0), "{markdown}");
        if let Some(aspect) = self.2 {
            cx.lose(&LossKind::new("admitted", Grade::Content, "").affecting(aspect), Place::NONE);
        }
        Ok(markdown.replacen(self.0, self.1, 1).into_bytes())
    }
}

fn verdict(writer: Faulty) -> Option<String> {
    let format =
        Box::leak(Box::new(Format::new("faulty", "").with_writer(Box::leak(Box::new(writer)))));
    let mut conversion = Conversion::new(&fmt_apt::FORMAT, format);
    conversion.verify_with = Some(&fmt_markdown::FORMAT);
    conversion.convert(SOURCE).output.err().map(|error| error.to_string())
}

#[track_caller]
fn check_caught(old: &'static str, new: &'static str, what: &str) {
    let message = verdict(Faulty(old, new, None)).expect("the fault is caught");
    assert!(
        message.contains(what) && message.contains("source: ") && message.contains("output: "),
        "{message}"
    );
}

#[test]
fn a_sound_writer_passes() {
    assert_eq!(verdict(Faulty("", "", None)), None);
}

#[test]
fn each_kind_of_fault_is_caught_and_shown_on_both_sides() {
    check_caught("and ", "", "the words");
    check_caught("and see", "see and", "the words");
    check_caught("first", "very first", "the words");
    check_caught("[the shop](https://example.org)", "the shop", "a link");
    check_caught("example.org", "example.com", "a link");
    check_caught("# Brewing", "Brewing", "a heading");
    check_caught("# Brewing", "## Brewing", "a heading");
    check_caught("<a id=\"pot\"></a>", "", "an anchor");
    check_caught("title: Guide", "title: Guise", "the metadata");
}

#[test]
fn a_reported_loss_excuses_only_its_own_aspect() {
    assert_eq!(verdict(Faulty("# Brewing", "Brewing", Some(Aspect::Headings))), None);
    assert!(verdict(Faulty("and ", "", Some(Aspect::Headings))).is_some());
}

#[test]
fn a_link_that_a_reader_keeps_as_written_is_the_same_link() {
    let passes = |from: &'static Format, to: &'static Format, source: &str| {
        let mut conversion = Conversion::new(from, to);
        conversion.verify_with = Some(to);
        conversion.convert(source).output.unwrap();
    };
    passes(&fmt_markdown::FORMAT, &fmt_apt::FORMAT, "[pour](Kettle.html#pour(int,%20int))");
    passes(&fmt_apt::FORMAT, &fmt_markdown::FORMAT, " {{{#http://example.org/spec}the standard}}");
}

#[test]
fn markdown_keeps_a_note_before_a_bracket_and_a_tilde_in_struck_text() {
    let mut conversion = Conversion::new(&fmt_markdown::FORMAT, &fmt_markdown::FORMAT);
    conversion.verify_with = Some(&fmt_markdown::FORMAT);
    for source in ["a[^1]&#91;b] c\n\n[^1]: d", "~~a\\~ b~~"] {
        conversion.convert(source).output.unwrap();
    }
    let mut out = doc_model::Builder::default();
    out.text("a");
    out.wrap(doc_model::Kind::Note, "b");
    out.wrap(doc_model::Kind::Link(doc_model::Link::new(doc_model::Target::parse("c.html"))), "c");
    conversion.write(out.finish().unwrap(), &mut Context::default()).unwrap();
}

#[test]
fn a_declaration_in_a_cell_keeps_its_anchor() {
    let mut conversion = Conversion::new(&fmt_qtf::FORMAT, &fmt_markdown::FORMAT);
    conversion.verify_with = Some(&fmt_markdown::FORMAT);
    let markdown = conversion.convert("{{1:1 [s0;:Steep`(`): int [* Steep]()]:: Waits.}}").output;
    assert!(String::from_utf8(markdown.unwrap()).unwrap().contains("id=\"Steep"));
}
