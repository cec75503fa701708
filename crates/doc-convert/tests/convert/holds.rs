//! No writer is sent what its `Holds` lacks, whatever the document and whatever it holds.

use doc_convert::Conversion;
use doc_model::{
    Context, Document, Feature, Format, Holds, ImageSource, Kind, Mark, Node, Numbering, Result,
    Tag, Writer,
};
use doc_testkit::{Random, generate, generate_looks, outline};

static MODEL: Format = Format::new("model", "");

/// Fails on a document that uses what it does not hold.
struct Picky(Holds);

impl Writer for Picky {
    fn holds(&self, _: &Context) -> Holds {
        self.0
    }

    fn write(&self, document: &Document, _: &mut Context) -> Result<Vec<u8>> {
        let mut used = Vec::new();
        if document.base_look().is_some() {
            used.push(Feature::Looks);
        }
        collect(document.root(), &mut Vec::new(), self.0, &mut used);
        used.retain(|&feature| !self.0.has(feature));
        let held: Vec<Feature> = Feature::all().filter(|&feature| self.0.has(feature)).collect();
        assert!(used.is_empty(), "{used:?} reached a writer of {held:?}:\n{}", outline(document));
        Ok(Vec::new())
    }
}

fn collect(node: Node<'_>, around: &mut Vec<Tag>, holds: Holds, used: &mut Vec<Feature>) {
    let is_in = |tag: Tag| around.contains(&tag);
    let mut uses = |feature: Feature, is_used: bool| used.extend(is_used.then_some(feature));
    let is_line = |block: Node<'_>| matches!(block.tag(), Tag::Plain | Tag::Paragraph);
    if matches!(node.tag(), Tag::Link | Tag::Anchor | Tag::Mark | Tag::Image) {
        uses(Feature::CodeMarkup, is_in(Tag::CodeBlock));
    }
    match node.kind() {
        Kind::Heading(heading) => {
            uses(Feature::Headings, true);
            assert!(heading.level <= holds.heading_levels());
        }
        Kind::List(list) => {
            uses(Feature::Lists, true);
            uses(Feature::ListStart, list.numbering.is_some() && list.start != 1);
            let is_decimal = list.numbering.is_none_or(|style| style == Numbering::Decimal);
            uses(Feature::ListNumbering, !is_decimal);
        }
        Kind::Item(item) => {
            uses(Feature::Tasks, item.checked.is_some());
            let mut blocks = node.children().peekable();
            blocks.next_if(|&first| is_line(first));
            uses(Feature::ItemBlocks, blocks.any(|block| block.tag() != Tag::List));
        }
        Kind::CodeBlock(code) => {
            uses(Feature::CodeBlocks, true);
            uses(Feature::CodeLanguage, !code.language.is_empty());
        }
        Kind::Table(_) => {
            uses(Feature::Tables, true);
            uses(Feature::NestedTables, is_in(Tag::Cell) && !is_in(Tag::Note));
        }
        Kind::Cell(cell) => {
            uses(Feature::TableSpans, cell.columns > 1 || cell.rows > 1);
            uses(Feature::CellBlocks, !node.is_empty() && !node.only_child().is_some_and(is_line));
        }
        Kind::Caption => uses(Feature::TableCaptions, around.last() == Some(&Tag::Table)),
        Kind::Image(image) => {
            uses(Feature::Images, !is_in(Tag::Figure));
            uses(Feature::EmbeddedImages, matches!(image.source, ImageSource::Embedded(_)));
            uses(Feature::Tooltips, !image.title.is_empty());
        }
        Kind::Link(link) => {
            uses(Feature::Links, true);
            uses(Feature::Tooltips, !link.title.is_empty());
        }
        Kind::Note => {
            uses(Feature::Notes, true);
            uses(Feature::NestedNotes, is_in(Tag::Note) || is_in(Tag::Running));
        }
        kind => used.extend(only_feature(kind)),
    }
    around.push(node.tag());
    for child in node.children() {
        collect(child, around, holds, used);
    }
    around.pop();
}

fn only_feature(kind: Kind<'_>) -> Option<Feature> {
    Some(match kind {
        Kind::Quote => Feature::Quotes,
        Kind::Citation => Feature::Citations,
        Kind::Definitions | Kind::Term | Kind::Definition => Feature::Definitions,
        Kind::Figure => Feature::Figures,
        Kind::Rule => Feature::Rules,
        Kind::PageBreak => Feature::PageBreaks,
        Kind::Contents(_) => Feature::Contents,
        Kind::Running(_) => Feature::Running,
        Kind::LineBreak => Feature::LineBreaks,
        Kind::Tab(_) => Feature::Tabs,
        Kind::IndexEntry(_) => Feature::IndexEntries,
        Kind::Field(_) => Feature::Fields,
        Kind::Marker(_) => Feature::Markers,
        Kind::Anchor(_) => Feature::Anchors,
        Kind::Comment(_) => Feature::Comments,
        Kind::Template(_) => Feature::Templates,
        Kind::Mark(Mark::Emphasis | Mark::Italic) => Feature::Italic,
        Kind::Mark(Mark::Strong | Mark::Bold) => Feature::Bold,
        Kind::Mark(Mark::Underline) => Feature::Underline,
        Kind::Mark(Mark::Strike | Mark::Deleted) => Feature::Strike,
        Kind::Mark(Mark::Superscript | Mark::Subscript) => Feature::Scripts,
        Kind::Mark(Mark::Code) => Feature::Code,
        _ => return None,
    })
}

#[test]
fn no_writer_is_sent_what_it_does_not_hold() {
    let cases = std::env::var("ROUND_TRIP_CASES").map_or(600, |count| count.parse().unwrap());
    for seed in 0..cases {
        let mut random = Random::new(seed);
        let odds = random.pick(&[2, 4, 10]);
        let features: Vec<Feature> = Feature::all().filter(|_| !random.one_in(odds)).collect();
        let holds = Holds::new(&features).with_heading_levels(1 + random.below(3) as u8);
        let format = Format::new("picky", "").with_writer(Box::leak(Box::new(Picky(holds))));
        let conversion = Conversion::new(&MODEL, Box::leak(Box::new(format)));
        for document in [generate(seed), generate_looks(seed)] {
            println!("seed {seed}");
            conversion.write(document, &mut Context::default()).unwrap();
        }
    }
}
