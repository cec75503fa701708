//! Makes one document of several inputs, each of which was written to stand alone.
//!
//! Afterwards every path is relative to the first input, and no two inputs share an id. A link
//! keeps leading to the place that its own input meant, or to the other input that it named.

use std::ops::Range;

use doc_layout::anchors::{UniqueIds, name_of};
use doc_model::{
    Amendments, Context, Document, Image, ImageSource, Kind, Node, Place, Result, Tag, Target,
    join_path,
};
use doc_text::decode_percent;
use rustc_hash::FxHashMap;

use crate::paths::{relative, split};

struct Input<'a> {
    places: Range<Place>,
    /// Its path among the document's files, if it has one.
    path: Option<&'a str>,
    /// What makes a reference in it relative to the first input.
    prefix: String,
    /// The number of its first id, which a link to the whole input leads to.
    first_id: Option<u32>,
}

/// A name as one input uses it.
#[derive(PartialEq, Eq, Hash)]
struct LocalName {
    input: usize,
    /// Its number among the ids that are taken.
    name: u32,
}

/// A link or a picture, and the input that holds it.
struct Reference<'a> {
    node: Node<'a>,
    input: usize,
}

/// The inputs that have nodes of interest. Each is known by its position in `all`.
struct Inputs<'a> {
    cx: &'a Context,
    all: Vec<Input<'a>>,
    by_start: FxHashMap<Place, usize>,
    by_path: FxHashMap<&'a str, usize>,
    /// By the path without its extension, since a link may name the HTML page that an input gives.
    by_stem: FxHashMap<&'a str, usize>,
    /// The one that was found last, which most likely holds the next node too.
    current: usize,
    ids: UniqueIds,
    /// The number of the id that each name has in the whole document.
    given: FxHashMap<LocalName, u32>,
}

pub fn join(mut document: Document, cx: &Context) -> Result<Document> {
    let mut inputs = Inputs::new(cx);
    let mut amendments = Amendments::new(cx.limits());
    let mut references = Vec::new();
    for node in document.nodes_of(&[Tag::Anchor, Tag::Heading, Tag::Link, Tag::Image]) {
        let Some(input) = inputs.holding(node.place()) else { continue };
        if matches!(node.tag(), Tag::Link | Tag::Image) {
            references.push(Reference { node, input });
        } else if let Some(name) = name_of(node) {
            let id = inputs.define(input, name);
            match node.kind() {
                _ if id == name => {}
                Kind::Heading(heading) => {
                    amendments.set(node, Kind::Heading(heading.with_id(id)))?
                }
                _ => amendments.set(node, Kind::Anchor(id))?,
            }
        }
    }
    for Reference { node, input } in references {
        match node.kind() {
            Kind::Link(mut link) if !link.templated => {
                let Some(href) = inputs.new_href(input, link.target) else { continue };
                link.target = Target::parse(&href);
                amendments.set(node, Kind::Link(link))?;
            }
            Kind::Image(mut image @ Image { source: ImageSource::Linked(path), .. }) => {
                let Some(path) = inputs.all[input].rebase(path) else { continue };
                image.source = ImageSource::Linked(&path);
                amendments.set(node, Kind::Image(image))?;
            }
            _ => {}
        }
    }
    document.amend(amendments);
    Ok(document)
}

impl<'a> Inputs<'a> {
    fn new(cx: &'a Context) -> Self {
        Self {
            cx,
            all: Vec::new(),
            by_start: FxHashMap::default(),
            by_path: FxHashMap::default(),
            by_stem: FxHashMap::default(),
            current: 0,
            ids: UniqueIds::new('-'),
            given: FxHashMap::default(),
        }
    }

    /// The input that holds `place`. It is added if it is new.
    fn holding(&mut self, place: Place) -> Option<usize> {
        if self.all.get(self.current).is_some_and(|input| input.places.contains(&place)) {
            return Some(self.current);
        }
        let (places, source) = self.cx.source_at(place)?;
        self.current = *self.by_start.entry(places.start).or_insert(self.all.len());
        if self.current == self.all.len() {
            self.add(places, self.cx.path_of_input(source.name()));
        }
        Some(self.current)
    }

    fn add(&mut self, places: Range<Place>, path: Option<&'a str>) {
        let mut prefix = String::new();
        if let Some(path) = path {
            let stem = path.rsplit_once('.').map_or(path, |(stem, _)| stem);
            self.by_path.entry(path).or_insert(self.all.len());
            self.by_stem.entry(stem).or_insert(self.all.len());
            prefix = relative(self.cx.path(), split(path).0);
        }
        self.all.push(Input { places, path, prefix, first_id: None });
    }

    /// The id in the whole document for a name that `input` gives to a place.
    fn define(&mut self, input: usize, name: &str) -> &str {
        let known = self.ids.taken().number_of(name);
        let given = known.and_then(|name| self.given.get(&LocalName { input, name }).copied());
        let id = given.unwrap_or_else(|| {
            let id = self.ids.claim_numbered(name);
            self.given.insert(LocalName { input, name: known.unwrap_or(id) }, id);
            id
        });
        self.all[input].first_id.get_or_insert(id);
        &self.ids.taken()[id]
    }

    /// The id of the place that `input` calls `name`, if it has one.
    fn id_of(&self, input: usize, name: &str) -> Option<&str> {
        let name = self.ids.taken().number_of(name)?;
        Some(&self.ids.taken()[*self.given.get(&LocalName { input, name })?])
    }

    /// Where a link in `input` must lead in the whole document, unless it leads there already.
    fn new_href(&self, input: usize, target: Target<'_>) -> Option<String> {
        let from = &self.all[input];
        match target {
            Target::Anchor(name) | Target::Symbol(name) => {
                self.id_of(input, name).filter(|id| *id != name).map(|id| ["#", id].concat())
            }
            Target::Document { path, anchor, .. } => {
                self.link_within(from, path, anchor).or_else(|| from.rebase(&target.href()))
            }
            _ => None,
        }
    }

    /// The fragment for a link from `from` to another input, by its own name or its page's.
    fn link_within(&self, from: &Input<'_>, path: &str, anchor: &str) -> Option<String> {
        let file = join_path(split(from.path?).0, &decode_percent(path))?;
        let by_page = || self.by_stem.get(file.strip_suffix(".html")?);
        let to = *self.by_path.get(&*file).or_else(by_page)?;
        let id = match anchor {
            "" => &self.ids.taken()[self.all[to].first_id?],
            _ => self.id_of(to, anchor)?,
        };
        Some(["#", id].concat())
    }
}

impl Input<'_> {
    /// `reference` as the first input would write it, unless that is the same.
    fn rebase(&self, reference: &str) -> Option<String> {
        let is_relative = || {
            matches!(Target::parse(reference), Target::Document { path, .. }
                if !path.is_empty() && !path.starts_with(['/', '?', '$']))
        };
        (!self.prefix.is_empty() && is_relative())
            .then(|| [&self.prefix, reference.strip_prefix("./").unwrap_or(reference)].concat())
    }
}
