//! Decides which ids of the source must be written out, and which a renderer makes by itself.

use doc_layout::anchors::{name_of, names_in, web_id};
use doc_layout::contents;
use doc_model::tree::LINKED_ANCHORS;
use doc_model::{Aspect, Document, Grade, Kind, LossKind, Node, Options, Tag, Target};
use doc_text::decode_percent;
use rustc_hash::FxHashSet;

use super::contents::is_made_by_renderer;
use super::{Page, doxia};
use crate::flavor::{Flavor, HeadingIds, keeps_only_linked_ids, mkdocs_slug};

static UNLINKED: LossKind =
    LossKind::new("markdown.unlinked-id", Grade::Look, "ids that nothing links to were left out")
        .affecting(Aspect::Anchors);

pub struct Names<'a> {
    document: &'a Document,
    flavor: Flavor,
    keeps_only_linked: bool,
    /// The ids that the renderer gives the headings so far.
    automatic: HeadingIds,
    written: FxHashSet<&'a str>,
    defined: Option<FxHashSet<&'a str>>,
    /// As ids.
    linked: Option<FxHashSet<String>>,
}

impl<'a> Names<'a> {
    pub fn new(document: &'a Document, flavor: Flavor, options: &Options) -> Self {
        Self {
            document,
            flavor,
            keeps_only_linked: keeps_only_linked_ids(options),
            automatic: HeadingIds::new(flavor),
            written: FxHashSet::default(),
            defined: None,
            linked: None,
        }
    }

    /// Whether the document has an anchor or a heading of this name.
    pub fn defines(&mut self, name: &str) -> bool {
        self.defined.get_or_insert_with(|| names_in(self.document).collect()).contains(name)
    }

    pub fn is_linked(&mut self, name: &str) -> bool {
        let linked = self.linked.get_or_insert_with(|| linked_ids(self.document, self.flavor));
        linked.contains(&*web_id(name))
    }

    /// Notes that the renderer will make this id.
    pub fn leave_to_renderer(&mut self, name: &'a str) {
        self.written.insert(name);
    }

    /// The id that the next heading gets by itself, if that is certain.
    pub fn next_automatic(&mut self, heading: Node<'a>, is_own: bool) -> Option<String> {
        let words = heading.plain_text();
        match self.flavor {
            Flavor::MkDocs if !words.is_ascii() => None,
            // The number of a repeat depends on which earlier headings name their own ids.
            Flavor::MkDocs => {
                Some(self.automatic.next(&words)).filter(|id| *id == mkdocs_slug(&words))
            }
            Flavor::Doxia => Some(self.automatic.next(&doxia::shown_words(heading))),
            Flavor::GitHub => {
                // MkDocs has a rule of its own, which matters where a link needs the id.
                let is_markup = |node: Node<'_>| matches!(node.tag(), Tag::Image | Tag::Raw);
                let has_markup = heading.descendants().any(is_markup);
                let id =
                    self.automatic.next(if has_markup { &words } else { words.trim_matches(' ') });
                let mut names =
                    [heading].into_iter().chain(heading.descendants()).filter_map(name_of);
                let is_disputed = !is_own
                    && names.any(|name| name == id)
                    && id != mkdocs_slug(&words)
                    && self.is_linked(&id);
                (!is_disputed).then_some(id)
            }
        }
    }
}

impl<'a> Page<'a, '_> {
    /// Whether the id `name`, which `node` defines, is to be written now. Each is written once.
    pub(super) fn claims_id(&mut self, name: &'a str, node: Node<'a>) -> bool {
        if name.is_empty() || !self.names.written.insert(name) {
            return false;
        }
        let is_dropped = self.names.keeps_only_linked && !self.names.is_linked(name);
        if is_dropped {
            self.cx.lose(&UNLINKED, node.place());
        }
        !is_dropped
    }
}

fn linked_ids(document: &Document, flavor: Flavor) -> FxHashSet<String> {
    let mut names: Vec<&str> = document.extras().all(LINKED_ANCHORS).collect();
    for node in document.nodes_of(&[Tag::Link, Tag::Contents, Tag::Raw]) {
        match node.kind() {
            Kind::Link(link) => {
                if let Target::Anchor(name) | Target::Symbol(name) = link.target {
                    names.push(name);
                }
            }
            Kind::Contents(wanted) if !is_made_by_renderer(document, wanted, flavor) => {
                names.extend(
                    contents::entries(document, wanted).iter().filter_map(|entry| entry.anchor),
                );
            }
            Kind::Raw(raw) => {
                let hrefs = raw.text.split("href=").skip(1);
                let fragments = hrefs.filter_map(|href| href.get(1..)?.strip_prefix('#'));
                names.extend(fragments.filter_map(|rest| rest.split(['"', '\'']).next()));
            }
            _ => {}
        }
    }
    let spellings = names.into_iter().flat_map(|name| [name.into(), decode_percent(name)]);
    spellings.map(|name| web_id(&name).into_owned()).collect()
}
