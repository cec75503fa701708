//! Makes one document of several inputs, each of which was written to stand alone.
//!
//! Afterwards every path is relative to the first input, and no two inputs share an id. A link
//! keeps leading to the place that its own input meant, or to the other input that it named.

use doc_layout::anchors::{UniqueIds, name_of};
use doc_model::{
    Context, Document, Holds, ImageSource, Kind, Node, Place, Result, Tag, Target, join_path,
};
use doc_text::decode_percent;
use rustc_hash::FxHashMap;

use crate::edit::{Edit, edit, every};
use crate::paths::{relative, split};

#[derive(Default)]
struct Input {
    /// The place of its first byte.
    start: Place,
    /// Its path among the document's files, if it has one.
    path: Option<String>,
    /// The id in the whole document of each name that it gives to a place.
    ids: FxHashMap<String, String>,
    /// The first of those, which a link to the whole input leads to.
    first_id: Option<String>,
}

/// The inputs that have nodes of interest, in order.
struct Inputs {
    all: Vec<Input>,
    /// The path that all references become relative to.
    first_path: String,
}

pub fn join(document: Document, cx: &mut Context) -> Result<Document> {
    const TAGS: &[Tag] = &[Tag::Anchor, Tag::Heading, Tag::Link, Tag::Image];
    let mut inputs = Inputs { all: Vec::new(), first_path: cx.path().to_owned() };
    let mut taken = UniqueIds::new('-');
    for node in document.nodes_of(TAGS) {
        let Some((start, source)) = cx.source_at(node.place()) else { continue };
        let position = inputs.all.partition_point(|input| input.start < start);
        if inputs.all.get(position).is_none_or(|input| input.start != start) {
            let path = cx.path_of_input(source.name()).map(str::to_owned);
            inputs.all.insert(position, Input { start, path, ..Input::default() });
        }
        let input = &mut inputs.all[position];
        if let Some(name) = name_of(node).filter(|name| !input.ids.contains_key(*name)) {
            let id = taken.claim(name.to_owned());
            input.first_id.get_or_insert_with(|| id.clone());
            input.ids.insert(name.to_owned(), id);
        }
    }
    edit(document, (Holds::EVERYTHING, cx), (TAGS, every), |_| inputs, rule)
}

fn rule<'a>(edit: &mut Edit<'a, '_, Inputs>, node: Node<'a>) -> Result<()> {
    let inputs = &edit.state;
    let Some(input) = inputs.at(node.place()) else { return edit.keep(node) };
    let new_id = |name: &str| input.ids.get(name).filter(|id| *id != name).cloned();
    match node.kind() {
        Kind::Anchor(name) => {
            let Some(id) = new_id(name) else { return edit.keep(node) };
            if !node.is_block() {
                edit.out.start_line();
            }
            edit.recast(node, Kind::Anchor(&id))
        }
        Kind::Heading(heading) => match new_id(heading.id) {
            Some(id) => edit.recast(node, Kind::Heading(heading.with_id(&id))),
            None => edit.keep(node),
        },
        Kind::Link(mut link) if !link.templated => {
            let href = match link.target {
                Target::Anchor(name) | Target::Symbol(name) => {
                    new_id(name).map(|id| format!("#{id}"))
                }
                Target::Document { path, anchor, .. } => inputs
                    .link_within(input, path, anchor)
                    .or_else(|| inputs.rebase(input, &link.target.href())),
                _ => None,
            };
            let Some(href) = href else { return edit.keep(node) };
            link.target = Target::parse(&href);
            edit.recast(node, Kind::Link(link))
        }
        Kind::Image(mut image) => {
            let ImageSource::Linked(source) = image.source else { return edit.keep(node) };
            let Some(source) = inputs.rebase(input, source) else { return edit.keep(node) };
            image.source = ImageSource::Linked(&source);
            edit.recast(node, Kind::Image(image))
        }
        _ => edit.keep(node),
    }
}

impl Inputs {
    fn at(&self, place: Place) -> Option<&Input> {
        self.all[..self.all.partition_point(|input| input.start <= place)].last()
    }

    /// The fragment for a link from `from` to another input, by its own name or its page's.
    fn link_within(&self, from: &Input, path: &str, anchor: &str) -> Option<String> {
        let file = join_path(split(from.path.as_deref()?).0, &decode_percent(path))?;
        let is_named = |path: &str| {
            let stem = path.rsplit_once('.').map_or(path, |(stem, _)| stem);
            file == path || file.strip_suffix(".html") == Some(stem)
        };
        let to = self.all.iter().find(|input| input.path.as_deref().is_some_and(is_named))?;
        let id = if anchor.is_empty() { to.first_id.as_ref() } else { to.ids.get(anchor) };
        Some(format!("#{}", id?))
    }

    /// `reference` as the first input would write it, unless that is the same.
    fn rebase(&self, from: &Input, reference: &str) -> Option<String> {
        let is_relative = matches!(Target::parse(reference), Target::Document { path, .. }
            if !path.is_empty() && !path.starts_with(['/', '?', '$']));
        let folder = relative(&self.first_path, split(from.path.as_deref()?).0);
        (is_relative && !folder.is_empty())
            .then(|| folder + reference.strip_prefix("./").unwrap_or(reference))
    }
}
