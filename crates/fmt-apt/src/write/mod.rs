//! Writes APT and PTF that Doxia reads as this crate does.
//!
//! An anchor is named by its own text, which is known only once it is written. So if a link leads
//! to a place that got a new name, the document is written a second time.

mod block;
mod display;
mod inline;
mod link;
mod list;
mod losses;
mod names;
mod table;
mod title;

use std::borrow::Cow;

use doc_maven::velocity::{self, Masked, Role, Template};
use doc_model::{
    Context, Document, Feature, Holds, Kind, Link, LossKind, Node, Place, Result, Tag, Target,
    Wrap, Writer,
};

use self::inline::Line;
use self::names::{Names, Renames, Settled};
use crate::syntax::{AS_WRITTEN, Dialect};

const COLUMNS: usize = 78;

const BOTH_HOLD: Holds = Holds::new(&[
    Feature::Metadata,
    Feature::Headings,
    Feature::Lists,
    Feature::ListNumbering,
    Feature::ItemBlocks,
    Feature::Definitions,
    Feature::CodeBlocks,
    Feature::Tables,
    Feature::TableCaptions,
    Feature::Figures,
    Feature::Rules,
    Feature::PageBreaks,
    Feature::Comments,
    Feature::Anchors,
    Feature::Links,
    Feature::LineBreaks,
    Feature::Italic,
    Feature::Bold,
    Feature::Code,
]);

pub struct AptWriter(pub Dialect);

impl Writer for AptWriter {
    fn holds(&self, cx: &Context) -> Holds {
        let holds = BOTH_HOLD.with_heading_levels(self.0.section_levels());
        if self.0 == Dialect::Ptf {
            return holds;
        }
        let holds = holds.with(&[Feature::Contents]).with_foreign(&[doc_maven::macros::FORMAT]);
        if velocity::may_write_template(cx) { holds.with(&[Feature::Templates]) } else { holds }
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let foreseen = Printer::new(self.0, document, &Renames::default(), cx).rehearse()?;
        let mut written = Printer::new(self.0, document, &foreseen, cx).document()?;
        if written.has_stale_links {
            written = Printer::new(self.0, document, &written.renames, cx).document()?;
        }
        for tally in written.losses {
            cx.lose_many(tally.kind, tally.first_place, tally.count);
        }
        Ok(written.text.into_bytes())
    }
}

/// The losses of one kind.
struct Tally {
    kind: &'static LossKind,
    first_place: Place,
    count: usize,
}

struct Written<'a> {
    text: String,
    renames: Renames<'a>,
    has_stale_links: bool,
    losses: Vec<Tally>,
}

struct Printer<'a, 'p> {
    dialect: Dialect,
    document: &'a Document,
    cx: &'p Context,
    /// The new names that an earlier writing found.
    renames: &'p Renames<'a>,
    /// The document came from this format, so everything can stay where it is.
    is_own: bool,
    wrap: Wrap,
    out: String,
    masked: Masked,
    names: Names<'a>,
    losses: Vec<Tally>,
    line: Line,
    /// The indent of a paragraph here.
    indent: usize,
    /// The start of an item that has no line yet, with its indent.
    marker: Option<String>,
    /// The indent of the outermost list that has ended, if nothing in the output says so yet.
    ended_list: Option<usize>,
    /// What could not be written at its place, and comes before the next block.
    deferred: Vec<Node<'a>>,
    /// Comments that wait for the end of all lists.
    held_comments: Vec<Node<'a>>,
    /// The levels that the open sections have in the document.
    sections: Vec<u8>,
}

impl<'a, 'p> Printer<'a, 'p> {
    fn new(
        dialect: Dialect,
        document: &'a Document,
        renames: &'p Renames<'a>,
        cx: &'p Context,
    ) -> Self {
        let came_from =
            |dialect: Dialect| document.extras().get(dialect.name()) == Some(AS_WRITTEN);
        let has_lines = came_from(Dialect::Apt) || came_from(Dialect::Ptf);
        Self {
            dialect,
            document,
            cx,
            renames,
            is_own: came_from(dialect),
            wrap: cx.settings().wrap_or(if has_lines { Wrap::Preserve } else { Wrap::Auto }),
            out: String::with_capacity(document.size_hint()),
            masked: Masked::default(),
            names: Names::default(),
            losses: Vec::new(),
            line: Line::default(),
            indent: block::INDENT,
            marker: None,
            ended_list: None,
            deferred: Vec::new(),
            held_comments: Vec::new(),
            sections: Vec::new(),
        }
    }

    /// A link can come before the place that it names, so this writes only the blocks that have
    /// places, to learn their new names. A wrong forecast costs a second writing and no more.
    fn rehearse(mut self) -> Result<Renames<'a>> {
        let is_local = |node: Node<'_>| {
            matches!(node.kind(), Kind::Link(Link { target: Target::Anchor(_), .. }))
        };
        if self.is_own || !self.document.nodes_of(&[Tag::Link]).any(is_local) {
            return Ok(Renames::default());
        }
        let mut places = self.document.nodes_of(&[Tag::Heading, Tag::Anchor]).peekable();
        for block in self.document.blocks() {
            let mut is_needed = self.names.has_waiting() || !self.deferred.is_empty();
            while places.next_if(|place| place.index() < block.extent().end).is_some() {
                is_needed = true;
            }
            if is_needed {
                self.block(block)?;
            }
        }
        self.add_deferred();
        Ok(self.settle_names().renames)
    }

    fn document(mut self) -> Result<Written<'a>> {
        let mut blocks = self.document.blocks();
        if !self.cx.settings().fragment {
            self.title_block(&mut blocks);
        }
        blocks.try_for_each(|block| self.block(block))?;
        self.add_deferred();
        let Settled { renames, has_stale_links } = self.settle_names();
        let is_shielded =
            self.dialect == Dialect::Apt && velocity::writes_template(self.document, self.cx);
        let text = if is_shielded { self.masked.write(&self.out) } else { self.out };
        Ok(Written { text, renames, has_stale_links, losses: self.losses })
    }

    /// Whether the references and directives of the document stay live in the output.
    fn is_template(&self) -> bool {
        self.dialect == Dialect::Apt
            && self.document.template_language() == Some(velocity::LANGUAGE)
            && velocity::may_write_template(self.cx)
    }

    /// The width to fill lines to.
    fn columns(&self) -> usize {
        self.cx.settings().fill_width(self.wrap, COLUMNS)
    }

    /// `text` as the output's buffer holds it: in a template, it is live and must not be shielded.
    fn live<'t>(&mut self, text: &'t str) -> Cow<'t, str> {
        if !self.is_template() {
            let is_control = |byte: u8, _| (byte < b' ') & (byte != b'\t') & (byte != b'\n');
            if doc_text::find_by(text.as_bytes(), 0..text.len(), is_control) == text.len() {
                return text.into();
            }
            return text
                .replace(|c| u8::try_from(c).is_ok_and(|byte| is_control(byte, 0)), "")
                .into();
        }
        let mut stand_in = String::new();
        self.masked.push(&mut stand_in, Template::new(text, Role::Reference));
        stand_in.into()
    }

    fn lose(&mut self, kind: &'static LossKind, place: Place) {
        match self.losses.iter_mut().find(|tally| std::ptr::eq(tally.kind, kind)) {
            Some(tally) => tally.count += 1,
            None => self.losses.push(Tally { kind, first_place: place, count: 1 }),
        }
    }
}
