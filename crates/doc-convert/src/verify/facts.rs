//! Collects what verifying compares: the words, what they lie in, and what stands among them.

use doc_layout::anchors::{names_in, web_id};
use doc_layout::grid::Grid;
use doc_model::{
    Aspect, Document, Kind, Limits, List, Metadata, Node, Numbering, Place, Tag, Target,
};
use rustc_hash::FxHashSet;

use super::formulas::Formula;
use super::layers::{LAYERED, Layer, Shape};
use super::pictures::{Data, Picture, embedded_files};
use super::shapes::{CellPlaces, code_layout};
use crate::recover::stated_level;

/// In [`Facts::words`], a place where a conversion may put any words.
pub const GAP: char = '\0';

/// Which of a document's text counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// What must be found: a gap stands for generated text, and for whatever a writer may spell out.
    Expected,
    /// What is there, generated or not.
    Found,
}

#[derive(Debug, Default)]
pub struct Facts {
    /// With one space between words, and the notes last.
    pub words: String,
    /// Where in the source each stretch of `words` came from.
    pub places: Vec<Stretch>,
    pub headings: Vec<Heading>,
    /// The names that the author gave.
    pub anchors: Vec<Anchor>,
    /// Those, and the ids of headings.
    pub names: FxHashSet<String>,
    pub links: Vec<Link>,
    pub metadata: Metadata,
    pub pictures: Vec<(Picture, Place)>,
    pub formulas: Vec<Formula>,
    /// One for each of [`LAYERED`].
    pub layers: [Layer; LAYERED.len()],
}

#[derive(Debug)]
pub struct Stretch {
    /// Its offset in [`Facts::words`].
    start: u32,
    place: Place,
}

#[derive(Debug)]
pub struct Heading {
    pub level: u8,
    pub text: String,
    pub place: Place,
}

/// Anchors sort by name, then by place.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Anchor {
    pub name: String,
    pub place: Place,
}

#[derive(Debug)]
pub struct Link {
    pub destination: Destination,
    pub place: Place,
}

/// Where a link leads, less what formats spell differently.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Destination {
    Outside(String),
    Inside(String),
}

impl Facts {
    pub fn of(document: &Document, side: Side) -> Self {
        let files = embedded_files(document);
        let mut collector = Collector { facts: Self::default(), side, files, notes: Vec::new() };
        collector.facts.metadata = document.metadata().clone();
        collector.facts.names = names_in(document).map(|name| web_id(name).into_owned()).collect();
        // A writer may show the metadata before the text.
        if !document.metadata().is_empty() {
            collector.gap();
        }
        let is_hidden = document.base_look().is_some_and(|look| look.text.hidden == Some(true));
        collector.children(document.root(), is_hidden);
        let mut index = 0;
        while let Some(&(note, shape)) = collector.notes.get(index) {
            collector.gap();
            collector.within(Aspect::Notes, shape, unit(note), |this| this.children(note, false));
            index += 1;
        }
        // A note in generated text has no words to expect, but is written like any other.
        if document.nodes_of(&[Tag::Note]).count() > collector.notes.len() {
            collector.gap();
        }
        let mut facts = collector.facts;
        facts.words.shrink_to_fit();
        facts.places.shrink_to_fit();
        for layer in &mut facts.layers {
            layer.shrink_to_fit();
        }
        facts
    }

    pub fn place_of(&self, offset: usize) -> Place {
        let after = self.places.partition_point(|stretch| stretch.start as usize <= offset);
        self.places.get(after.saturating_sub(1)).map_or(Place::NONE, |stretch| stretch.place)
    }
}

struct Collector<'a> {
    facts: Facts,
    side: Side,
    files: Vec<Data>,
    notes: Vec<(Node<'a>, Shape)>,
}

impl<'a> Collector<'a> {
    fn children(&mut self, parent: Node<'a>, is_hidden: bool) {
        for child in parent.children() {
            self.node(child, is_hidden);
        }
    }

    fn node(&mut self, node: Node<'a>, is_hidden: bool) {
        let is_hidden = node.styled_look().text.hidden.unwrap_or(is_hidden);
        let is_expected = self.side == Side::Expected;
        if node.is_block() {
            self.space();
        }
        match node.kind() {
            Kind::Text(_) if is_hidden => self.gap(),
            Kind::Text(text) => self.text(node, text),
            Kind::Template(text) if !is_expected => self.text(node, text),
            Kind::SoftBreak | Kind::Tab(_) => self.space(),
            Kind::LineBreak => self.line_break(),
            // A format may spell a check box out.
            Kind::Item(item) if item.checked.is_some() => {
                self.gap();
                self.children(node, is_hidden);
            }
            Kind::Note => {
                let after = self.facts.words.trim_end().bytes().next_back();
                let after = after.filter(|&byte| byte != GAP as u8);
                self.notes.push((node, Shape::Note { after }));
                self.gap();
            }
            Kind::Running(_) => self.gap(),
            Kind::Generated | Kind::Marker(_) | Kind::Foreign(_) if is_expected => self.gap(),
            Kind::Template(_) | Kind::Raw(_) | Kind::Contents(_) | Kind::Field(_) => self.gap(),
            Kind::Image(image) => {
                if !(is_hidden && is_expected) {
                    self.facts.pictures.push((Picture::of(image, &self.files), node.place()));
                }
                self.gap();
            }
            Kind::Formula(formula) => {
                if !(is_hidden && is_expected) {
                    self.facts.formulas.push(Formula::of(formula, node.place()));
                }
                self.gap();
            }
            // A format may spell out the title that an alert has by its class.
            Kind::Alert(_) if node.is_empty() => self.gap(),
            Kind::Table(_) => self.table(node, is_hidden),
            Kind::List(list) => self.list(node, list, is_hidden),
            Kind::CodeBlock(_) => {
                let shape = Shape::Code { layout: code_layout(node, self.side) };
                self.within(Aspect::CodeBlocks, shape, unit(node), |this| {
                    this.children(node, is_hidden)
                });
            }
            Kind::Quote => {
                let shape = Shape::Quote { depth: self.next_depth(Aspect::Quotes) };
                self.within(Aspect::Quotes, shape, 0, |this| this.children(node, is_hidden));
            }
            Kind::Term | Kind::Definition => {
                let depth = self.next_depth(Aspect::Definitions);
                let is_term = node.tag() == Tag::Term;
                let shape =
                    if is_term { Shape::Term { depth } } else { Shape::Definition { depth } };
                self.within(Aspect::Definitions, shape, 0, |this| this.children(node, is_hidden));
            }
            Kind::Paragraph if self.layer(Aspect::Lists).current().shape.depth() == 0 => {
                self.paragraph(node, is_hidden);
            }
            Kind::Anchor(name) => {
                let name = web_id(name).into_owned();
                self.facts.anchors.push(Anchor { name, place: node.place() });
                self.children(node, is_hidden);
            }
            Kind::Link(link) => {
                let start = self.facts.words.len();
                self.children(node, is_hidden);
                // A link without words has no form in most formats.
                let has_words = !self.facts.words[start..].trim_matches([' ', GAP]).is_empty();
                if !is_expected || has_words && !link.templated {
                    let destination = destination(link.target);
                    self.facts.links.push(Link { destination, place: node.place() });
                }
            }
            // A format that cites before the quotation gives the words in another order.
            Kind::Citation if is_expected => self.gap(),
            _ => self.line_or_container(node, is_hidden),
        }
        if node.is_block() {
            self.space();
        }
    }

    fn layer(&mut self, aspect: Aspect) -> &mut Layer {
        &mut self.facts.layers[layer_index(aspect)]
    }

    fn next_depth(&mut self, aspect: Aspect) -> u8 {
        self.layer(aspect).current().shape.depth().saturating_add(1)
    }

    /// Gives `shape` to the words that `collect` adds.
    fn within(&mut self, aspect: Aspect, shape: Shape, unit: u32, collect: impl FnOnce(&mut Self)) {
        let index = layer_index(aspect);
        let outer = self.facts.layers[index].current();
        self.facts.layers[index].start(&self.facts.words, shape, unit);
        collect(self);
        self.facts.layers[index].start(&self.facts.words, outer.shape, outer.unit);
    }

    fn list(&mut self, node: Node<'a>, list: List, is_hidden: bool) {
        let depth = self.next_depth(Aspect::Lists);
        for (index, item) in node.children().enumerate() {
            let shape = item_shape(depth, list.numbering, list.start.saturating_add(index as u32));
            // Restoring a list takes its markers away, but the writer still got them.
            if node.document().base_look().is_some() {
                self.gap();
            }
            self.within(Aspect::Lists, shape, unit(item), |this| this.node(item, is_hidden));
        }
    }

    /// In a document made of looks, a paragraph with a drawn marker is an item by itself, unless
    /// it is a numbered heading.
    fn paragraph(&mut self, node: Node<'a>, is_hidden: bool) {
        match node.children().find(|child| child.tag() != Tag::Anchor).map(Node::kind) {
            Some(Kind::Marker(marker)) if !marker.typed && stated_level(node).is_none() => {
                let shape = item_shape(0, marker.numbering, marker.number);
                self.within(Aspect::Lists, shape, unit(node), |this| {
                    this.line_or_container(node, is_hidden);
                });
            }
            _ => self.line_or_container(node, is_hidden),
        }
    }

    /// A format without line breaks starts a new paragraph at one, which has no marker.
    fn line_break(&mut self) {
        self.space();
        let lists = &mut self.facts.layers[layer_index(Aspect::Lists)];
        if let Shape::Item { depth: 0, .. } = lists.current().shape {
            lists.start(&self.facts.words, Shape::Outside, 0);
        }
    }

    fn table(&mut self, node: Node<'a>, is_hidden: bool) {
        // A table beyond the limits has no grid, and a writer that needs one has refused it.
        let Ok(grid) = Grid::new(node, &Limits::default()) else {
            for part in crate::edit::caption_first(node) {
                self.node(part, is_hidden);
            }
            return;
        };
        if let Some(caption) = grid.caption() {
            self.node(caption, is_hidden);
        }
        let depth = self.next_depth(Aspect::Tables);
        let places = CellPlaces::of(&grid);
        for placed in grid.cells() {
            let shape = places.shape(placed, depth);
            let is_hidden = grid.rows()[placed.row].styled_look().text.hidden.unwrap_or(is_hidden);
            self.within(Aspect::Tables, shape, unit(placed.node), |this| {
                this.node(placed.node, is_hidden);
            });
        }
    }

    fn line_or_container(&mut self, node: Node<'a>, is_hidden: bool) {
        let start = self.facts.words.len();
        self.children(node, is_hidden);
        let level = match node.kind() {
            Kind::Heading(heading) => Some(heading.level),
            _ if node.tag() == Tag::Paragraph && self.side == Side::Found => stated_level(node),
            _ => None,
        };
        if let Some(level) = level {
            let text = self.facts.words[start..].trim();
            if !text.trim_matches([' ', GAP]).is_empty() {
                self.facts.headings.push(Heading {
                    level,
                    text: text.to_owned(),
                    place: node.place(),
                });
            }
        }
    }

    fn text(&mut self, node: Node<'a>, text: &str) {
        if self.side == Side::Expected {
            let start = self.facts.words.len() as u32;
            self.facts.places.push(Stretch { start, place: node.place() });
        }
        for c in text.chars() {
            match c {
                '!'..='~' => self.facts.words.push(c),
                _ if c.is_whitespace() => self.space(),
                _ if is_unseen(c) => {}
                _ => self.facts.words.push(c),
            }
        }
    }

    fn space(&mut self) {
        if !self.facts.words.is_empty() && !self.facts.words.ends_with(' ') {
            self.facts.words.push(' ');
        }
    }

    fn gap(&mut self) {
        if self.side == Side::Expected {
            self.facts.words.push(GAP);
        }
    }
}

fn layer_index(aspect: Aspect) -> usize {
    LAYERED.iter().position(|&layered| layered == aspect).unwrap_or_default()
}

fn unit(node: Node<'_>) -> u32 {
    node.index() as u32
}

fn item_shape(depth: u8, numbering: Option<Numbering>, number: u32) -> Shape {
    Shape::Item { depth, numbering, number: if numbering.is_some() { number } else { 0 } }
}

/// Whether a character shows nothing, so that a format may drop it.
pub fn is_unseen(c: char) -> bool {
    c.is_control() || matches!(c, '\u{ad}' | '\u{200b}' | '\u{feff}')
}

/// A URL without the escapes and blanks that formats spell differently.
pub fn plain_address(address: &str) -> String {
    let decoded = doc_text::decode_percent(address);
    decoded.trim().trim_start_matches("./").chars().filter(|c| !c.is_whitespace()).collect()
}

/// A reader may keep a link that it cannot classify as it is written, so the URL decides.
fn destination(target: Target<'_>) -> Destination {
    let href = target.href();
    match Target::parse(&href) {
        Target::Anchor(name) => Destination::Inside(web_id(name).into_owned()),
        // Formats spell the ids in another document differently.
        Target::Document { path, .. } => Destination::Outside(plain_address(path)),
        _ => Destination::Outside(plain_address(&href)),
    }
}
