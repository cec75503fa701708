//! Collects what verifying compares: words, headings, anchors and links.

use doc_layout::anchors::{names_in, web_id};
use doc_model::{Document, Kind, Metadata, Node, Place, Tag, Target};
use rustc_hash::FxHashSet;

use crate::edit::caption_first;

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
    pub places: Vec<(usize, Place)>,
    pub headings: Vec<(u8, String, Place)>,
    /// The names that the author gave.
    pub anchors: Vec<(String, Place)>,
    /// Those, and the ids of headings.
    pub names: FxHashSet<String>,
    pub links: Vec<(Destination, Place)>,
    pub metadata: Metadata,
}

/// Where a link leads, less what formats spell differently.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Destination {
    Outside(String),
    Inside(String),
}

impl Facts {
    pub fn of(document: &Document, side: Side) -> Self {
        let mut collector = Collector { facts: Self::default(), side, notes: Vec::new() };
        collector.facts.metadata = document.metadata().clone();
        collector.facts.names = names_in(document).map(|name| web_id(name).into_owned()).collect();
        // A writer may show the metadata before the text.
        if !document.metadata().is_empty() {
            collector.gap();
        }
        let is_hidden = document.base_look().is_some_and(|look| look.text.hidden == Some(true));
        collector.children(document.root(), is_hidden);
        let mut index = 0;
        while let Some(&note) = collector.notes.get(index) {
            collector.gap();
            collector.children(note, false);
            index += 1;
        }
        collector.facts
    }

    pub fn place_of(&self, offset: usize) -> Place {
        let after = self.places.partition_point(|&(start, _)| start <= offset);
        self.places.get(after.saturating_sub(1)).map_or(Place::NONE, |&(_, place)| place)
    }
}

struct Collector<'a> {
    facts: Facts,
    side: Side,
    notes: Vec<Node<'a>>,
}

impl<'a> Collector<'a> {
    fn children(&mut self, parent: Node<'a>, is_hidden: bool) {
        parent.children().for_each(|child| self.node(child, is_hidden));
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
            Kind::SoftBreak | Kind::LineBreak | Kind::Tab(_) => self.space(),
            Kind::Note => {
                self.gap();
                self.notes.push(node);
            }
            Kind::Running(_) => self.gap(),
            Kind::Generated | Kind::Marker(_) | Kind::Foreign(_) if is_expected => self.gap(),
            Kind::Template(_)
            | Kind::Raw(_)
            | Kind::Contents(_)
            | Kind::Field(_)
            | Kind::Image(_) => self.gap(),
            Kind::Table(_) => caption_first(node).for_each(|part| self.node(part, is_hidden)),
            Kind::Anchor(name) => {
                self.facts.anchors.push((web_id(name).into_owned(), node.place()));
                self.children(node, is_hidden);
            }
            Kind::Link(link) => {
                let start = self.facts.words.len();
                self.children(node, is_hidden);
                // A link without words has no form in most formats.
                let has_words = !self.facts.words[start..].trim_matches([' ', GAP]).is_empty();
                if !is_expected || has_words && !link.templated {
                    self.facts.links.push((destination(link.target), node.place()));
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

    fn line_or_container(&mut self, node: Node<'a>, is_hidden: bool) {
        let start = self.facts.words.len();
        self.children(node, is_hidden);
        let level = match node.kind() {
            Kind::Heading(heading) => Some(heading.level),
            _ if node.tag() == Tag::Paragraph && self.side == Side::Found => {
                crate::recover::stated_level(node)
            }
            _ => None,
        };
        if let Some(level) = level {
            let text = self.facts.words[start..].trim();
            if !text.trim_matches([' ', GAP]).is_empty() {
                self.facts.headings.push((level, text.to_owned(), node.place()));
            }
        }
    }

    fn text(&mut self, node: Node<'a>, text: &str) {
        self.facts.places.push((self.facts.words.len(), node.place()));
        for c in text.chars() {
            match c {
                _ if c.is_whitespace() => self.space(),
                '\u{ad}' | '\u{200b}' | '\u{feff}' => {}
                _ if c.is_control() => {}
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

fn destination(target: Target<'_>) -> Destination {
    let plain = |address: &str| {
        let decoded = doc_text::decode_percent(address);
        decoded.trim().trim_start_matches("./").chars().filter(|c| !c.is_whitespace()).collect()
    };
    match target {
        Target::Anchor(name) | Target::Symbol(name) => {
            Destination::Inside(web_id(name).into_owned())
        }
        Target::Document { path, .. } => Destination::Outside(plain(path)),
        _ => Destination::Outside(plain(&target.href())),
    }
}
