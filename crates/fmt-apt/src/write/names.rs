//! Writes anchors, and works out the name that the reader will give each place.
//!
//! An anchor cannot be without text. One that a link needs moves onto the next words or heading.

use doc_layout::anchors::UniqueIds;
use doc_model::{Kind, Link, Node, Place, Tag, Target};
use rustc_hash::{FxHashMap, FxHashSet};

use super::inline::Setting;
use super::{Printer, losses};

/// The new name of each place whose name has changed.
pub type Renames<'a> = FxHashMap<&'a str, String>;

/// What is known of the names once the whole document is written.
pub struct Settled<'a> {
    pub renames: Renames<'a>,
    /// A link was written with a name other than its target's final one.
    pub has_stale_links: bool,
}

/// A place in the output, with the names that the document has for it.
struct Named<'a> {
    id: String,
    is_heading: bool,
    old_names: Vec<(&'a str, Place)>,
}

#[derive(Default)]
pub struct Names<'a> {
    places: Vec<Named<'a>>,
    anchor_ids: FxHashSet<String>,
    /// Anchors that have no text yet.
    waiting: Vec<(&'a str, Place)>,
    /// The targets of the links written so far.
    links: Vec<&'a str>,
    /// The targets of all links, once they are needed.
    linked: Option<FxHashSet<&'a str>>,
}

impl<'a> Names<'a> {
    #[inline]
    pub fn has_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    pub fn note_link(&mut self, name: &'a str) {
        self.links.push(name);
    }

    pub fn add_anchor(&mut self, id: String, old_name: Option<(&'a str, Place)>) {
        let mut old_names = std::mem::take(&mut self.waiting);
        old_names.extend(old_name);
        self.anchor_ids.insert(id.clone());
        self.places.push(Named { id, is_heading: false, old_names });
    }
}

impl<'a> Printer<'a, '_> {
    pub(super) fn anchor(&mut self, node: Node<'a>, name: &'a str) {
        let fits = !self.line.is_in_brace
            && node.descendants().all(|part| !part.is_block() && part.tag() != Tag::Link)
            && !self.dialect.id(node.plain_text().trim()).is_empty();
        if fits {
            self.braced(Some((name, node.place())), |printer| printer.inlines(node));
        } else {
            self.await_words(name, node);
            self.inlines(node);
        }
    }

    /// Makes an anchor of what `write` writes.
    pub(super) fn braced(
        &mut self,
        old_name: Option<(&'a str, Place)>,
        write: impl FnOnce(&mut Self),
    ) {
        self.line.set_font();
        if self.line.text.ends_with('$') {
            self.line.text.pop();
            self.line.text.push_str("\\u0024");
        }
        self.line.text.push('{');
        let outer = self.line.words.replace(String::new());
        self.within_brace("}", write);
        let words = std::mem::replace(&mut self.line.words, outer).unwrap_or_default();
        self.line.push_words(&words);
        self.names.add_anchor(self.dialect.id(&words), old_name);
    }

    /// Keeps an anchor for the next text, if a link leads to it.
    pub(super) fn await_words(&mut self, name: &'a str, node: Node<'a>) {
        let linked = self.names.linked.get_or_insert_with(|| {
            let anchor_of = |link: Node<'a>| match link.kind() {
                Kind::Link(Link { target: Target::Anchor(name), .. }) => Some(name),
                _ => None,
            };
            self.document.nodes_of(&[Tag::Link]).filter_map(anchor_of).collect()
        });
        if linked.contains(name) {
            self.names.waiting.push((name, node.place()));
        }
        if !name.is_empty() {
            self.lose(&losses::ANCHOR_NAME, node.place());
        }
    }

    /// Writes `text` with an anchor around its first words, if they make a new name.
    pub(super) fn text_with_anchor(&mut self, text: &str) {
        const MAX_WORDS: usize = 5;
        let rest = text.trim();
        let ends = rest.match_indices(' ').map(|(end, _)| end).chain([rest.len()]).take(MAX_WORDS);
        let ids = ends.map(|end| (end, self.dialect.id(&rest[..end])));
        let found =
            ids.filter(|(_, id)| !id.is_empty() && !self.names.anchor_ids.contains(id)).last();
        // A heading takes the waiting names without any braces.
        let is_free = !self.line.is_in_brace && self.line.words.is_none();
        let Some((end, _)) = found.filter(|_| is_free && rest.contains(|c| c > ' ')) else {
            self.line.push_text(text);
            return;
        };
        let start = text.len() - text.trim_start().len();
        self.line.push_text(&text[..start]);
        self.braced(None, |printer| printer.line.push_text(&rest[..end]));
        self.line.push_text(&text[start + end..]);
    }

    /// The text of a heading, which is a place unless it holds an anchor.
    pub(super) fn heading_line(&mut self, node: Node<'a>, old_id: &'a str) -> String {
        let places = self.names.places.len();
        self.line.words = Some(String::new());
        let text = self.line_of(node, Setting::Block, None);
        let id = self.dialect.id(&self.line.words.take().unwrap_or_default());
        let mut old_names = std::mem::take(&mut self.names.waiting);
        old_names.extend((!old_id.is_empty()).then_some((old_id, node.place())));
        match self.names.places.get_mut(places) {
            Some(anchor) => anchor.old_names.append(&mut old_names),
            None => self.names.places.push(Named { id, is_heading: true, old_names }),
        }
        text
    }

    /// Numbers equal headings as the reader will.
    pub(super) fn settle_names(&mut self) -> Settled<'a> {
        let Names { mut places, anchor_ids, waiting, links, .. } = std::mem::take(&mut self.names);
        if let Some(last) = places.last_mut() {
            last.old_names.extend(waiting);
        }
        let mut ids = UniqueIds::new('_');
        let mut renames = Renames::default();
        for id in anchor_ids {
            ids.claim(id);
        }
        for Named { id, is_heading, old_names } in places {
            let id = if is_heading && !id.is_empty() { ids.claim(id) } else { id };
            for (name, place) in old_names.into_iter().filter(|(name, _)| *name != id) {
                self.lose(&losses::ANCHOR_NAME, place);
                renames.entry(name).or_insert_with(|| id.clone());
            }
        }
        let has_stale_links = links.iter().any(|name| renames.get(name) != self.renames.get(name));
        Settled { renames, has_stale_links }
    }
}
