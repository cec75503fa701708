//! Writes QTF, in the manner of U++'s own editor: the styles, then a paragraph to a line.
//!
//! Formats are worked out in full and then written as the difference from the format in force,
//! because most codes toggle.

mod blocks;
mod formats;
mod inlines;
mod labels;
mod losses;
mod markers;
mod styles;
mod tables;
mod text;

use doc_layout::contents::headings;
use doc_model::{Context, Document, Feature, Holds, OptionSpec, Place, Result, Wrap, Writer};

use self::blocks::{Around, Flow};
use self::formats::Formats;
use self::styles::Styles;
use self::text::Output;
use crate::read::{self, TOPIC};
use crate::{NAME, topic};

pub const FORM: OptionSpec = OptionSpec::choice(
    "form",
    &["auto", "topic", "bare"],
    "Whether to write a .tpp topic or bare QTF; auto goes by the output's name, else by the input",
);

const HOLDS: Holds = Holds::new(&[
    Feature::Running,
    Feature::Looks,
    Feature::Headings,
    Feature::Markers,
    Feature::Tables,
    Feature::TableSpans,
    Feature::NestedTables,
    Feature::CellBlocks,
    Feature::Images,
    Feature::EmbeddedImages,
    Feature::PageBreaks,
    Feature::Fields,
    Feature::IndexEntries,
    Feature::Anchors,
    Feature::Links,
    Feature::Tabs,
    Feature::LineBreaks,
])
.with_heading_levels(9)
.with_foreign(&[NAME]);

const COLUMNS: usize = 78;

pub struct QtfWriter;

impl Writer for QtfWriter {
    fn holds(&self, cx: &Context) -> Holds {
        if asks_for_topic(cx) == Some(true) { HOLDS.with_title() } else { HOLDS }
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        doc_layout::direction::report_loss(document, cx);
        let is_topic = wants_topic(document, cx);
        // A line end means nothing in QTF, so there is none to preserve.
        let columns = match cx.settings().wrap {
            Some(Wrap::None) => usize::MAX,
            _ => cx.settings().columns.unwrap_or(COLUMNS),
        };
        let mut out = Output::new(document.size_hint(), columns);
        let title = document.metadata().get("title");
        if is_topic {
            // TheIDE lists topics by their titles, but one that it made without a title keeps none.
            let heading =
                headings(document).next().filter(|_| document.extras().get(NAME) != Some(TOPIC));
            let heading = heading.map(|(heading, _)| heading.plain_text());
            topic::write_title(
                &mut out.qtf,
                title.or(heading.as_deref().map(str::trim)).unwrap_or_default(),
            );
        } else if title.is_some() && document.extras().get(NAME).is_some() {
            cx.lose(&losses::TITLE, Place::NONE);
        }
        let mut formats = Formats::new(document);
        let mut styles = Styles::new(&mut formats);
        let is_bracketed = styles.write(&mut formats, is_topic, &mut out.qtf);
        let around = Around::new(formats.base);
        let mut flow = Flow::new(out, &mut formats, &styles, cx);
        flow.story(document.root(), around)?;
        let mut qtf = flow.out.qtf;
        qtf.truncate(qtf.trim_end_matches('\n').len());
        qtf.push_str(if is_bracketed {
            "]\n"
        } else if qtf.is_empty() {
            ""
        } else {
            "\n"
        });
        if !is_topic && looks_like_another_form(&qtf) {
            qtf.insert(0, '`');
        }
        Ok(qtf.into_bytes())
    }
}

fn wants_topic(document: &Document, cx: &Context) -> bool {
    asks_for_topic(cx)
        .unwrap_or_else(|| !cx.settings().fragment && document.extras().get(NAME) == Some(TOPIC))
}

/// What the option or the output's name says, if either does.
fn asks_for_topic(cx: &Context) -> Option<bool> {
    let name = cx.settings().output_name.as_deref().unwrap_or_default();
    match (cx.options().get(FORM.key), crate::FORMAT.extension_of(name)) {
        (Some("topic"), _) => Some(true),
        (Some("bare"), _) => Some(false),
        (_, extension) => extension.map(|extension| extension == "tpp"),
    }
}

/// Whether the first words happen to be a topic's header or another format's signature.
fn looks_like_another_form(qtf: &str) -> bool {
    topic::is_topic(qtf.as_bytes())
        || qtf.starts_with('\u{feff}')
        || read::check_is_qtf(qtf.as_bytes(), "").is_err()
}
