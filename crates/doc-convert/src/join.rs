//! Makes one document of several inputs, each of which was written to stand alone.
//!
//! Afterwards every path is relative to the first input, and no two inputs share an id. A link
//! keeps leading to the place that its own input meant, or to the other input that it named.

use doc_layout::anchors::{UniqueIds, name_of};
use doc_model::{
    Context, Document, Holds, Image, ImageSource, Kind, Node, Place, Result, Tag, Target, join_path,
};
use doc_text::decode_percent;
use rustc_hash::FxHashMap;

use crate::edit::{Edit, Pass};
use crate::paths::{relative, split};

#[derive(Default)]
struct Input<'a> {
    /// The place of its first byte.
    start: Place,
    /// Its path among the document's files, if it has one.
    path: Option<String>,
    /// The id in the whole document of each name that it gives to a place.
    ids: FxHashMap<&'a str, String>,
    /// The first of those, which a link to the whole input leads to.
    first_id: Option<String>,
}

/// The inputs that have nodes of interest, in order.
#[derive(Default)]
struct Inputs<'a> {
    all: Vec<Input<'a>>,
    /// The position in `all` of the input at each path, and of the one that gives each HTML page.
    by_path: FxHashMap<String, usize>,
    /// The path that all references become relative to.
    first_path: String,
}

pub fn join(document: Document, cx: &mut Context) -> Result<Document> {
    const TAGS: &[Tag] = &[Tag::Anchor, Tag::Heading, Tag::Link, Tag::Image];
    let mut inputs = Inputs { first_path: cx.path().to_owned(), ..Inputs::default() };
    let mut taken = UniqueIds::new('-');
    for node in document.nodes_of(TAGS) {
        let Some((start, source)) = cx.source_at(node.place()) else { continue };
        let position = inputs.all.partition_point(|input| input.start < start);
        if inputs.all.get(position).is_none_or(|input| input.start != start) {
            let path = cx.path_of_input(source.name()).map(str::to_owned);
            inputs.all.insert(position, Input { start, path, ..Input::default() });
        }
        let input = &mut inputs.all[position];
        if let Some(name) = name_of(node).filter(|name| !input.ids.contains_key(name)) {
            let id = taken.claim(name.to_owned());
            input.first_id.get_or_insert_with(|| id.clone());
            input.ids.insert(name, id);
        }
    }
    inputs.index_paths();
    let changes: FxHashMap<usize, String> = document
        .nodes_of(TAGS)
        .filter_map(|node| Some((node.index(), inputs.change_of(node)?)))
        .collect();
    drop(inputs);
    let is_changed = |node: Node<'_>| changes.contains_key(&node.index());
    Pass { tags: TAGS, is_chosen: is_changed, state: |_| &changes, rule }.run(
        document,
        Holds::EVERYTHING,
        cx,
    )
}

/// The state has the new id or URL of each chosen node, by the node's index.
fn rule<'a>(edit: &mut Edit<'a, '_, &FxHashMap<usize, String>>, node: Node<'a>) -> Result<()> {
    let new = &edit.state[&node.index()];
    match node.kind() {
        Kind::Anchor(_) => {
            if !node.is_block() {
                edit.out.start_line();
            }
            edit.recast(node, Kind::Anchor(new))
        }
        Kind::Heading(heading) => edit.recast(node, Kind::Heading(heading.with_id(new))),
        Kind::Link(mut link) => {
            link.target = Target::parse(new);
            edit.recast(node, Kind::Link(link))
        }
        Kind::Image(mut image) => {
            image.source = ImageSource::Linked(new);
            edit.recast(node, Kind::Image(image))
        }
        _ => edit.keep(node),
    }
}

impl Inputs<'_> {
    fn index_paths(&mut self) {
        for (position, input) in self.all.iter().enumerate() {
            let Some(path) = &input.path else { continue };
            let stem = path.rsplit_once('.').map_or(&**path, |(stem, _)| stem);
            for name in [path.clone(), format!("{stem}.html")] {
                self.by_path.entry(name).or_insert(position);
            }
        }
    }

    /// The id or URL that `node` must have in the whole document, unless it has that already.
    fn change_of(&self, node: Node<'_>) -> Option<String> {
        let input = self.at(node.place())?;
        let new_id = |name: &str| input.ids.get(name).filter(|id| *id != name);
        match node.kind() {
            Kind::Anchor(name) => new_id(name).cloned(),
            Kind::Heading(heading) => new_id(heading.id).cloned(),
            Kind::Link(link) if !link.templated => match link.target {
                Target::Anchor(name) | Target::Symbol(name) => Some(format!("#{}", new_id(name)?)),
                Target::Document { path, anchor, .. } => self
                    .link_within(input, path, anchor)
                    .or_else(|| self.rebase(input, &link.target.href())),
                _ => None,
            },
            Kind::Image(Image { source: ImageSource::Linked(source), .. }) => {
                self.rebase(input, source)
            }
            _ => None,
        }
    }

    fn at(&self, place: Place) -> Option<&Input<'_>> {
        self.all[..self.all.partition_point(|input| input.start <= place)].last()
    }

    /// The fragment for a link from `from` to another input, by its own name or its page's.
    fn link_within(&self, from: &Input<'_>, path: &str, anchor: &str) -> Option<String> {
        let file = join_path(split(from.path.as_deref()?).0, &decode_percent(path))?;
        let to = &self.all[*self.by_path.get(&file)?];
        let id = if anchor.is_empty() { to.first_id.as_ref() } else { to.ids.get(anchor) };
        Some(format!("#{}", id?))
    }

    /// `reference` as the first input would write it, unless that is the same.
    fn rebase(&self, from: &Input<'_>, reference: &str) -> Option<String> {
        let is_relative = matches!(Target::parse(reference), Target::Document { path, .. }
            if !path.is_empty() && !path.starts_with(['/', '?', '$']));
        let folder = relative(&self.first_path, split(from.path.as_deref()?).0);
        (is_relative && !folder.is_empty())
            .then(|| folder + reference.strip_prefix("./").unwrap_or(reference))
    }
}
