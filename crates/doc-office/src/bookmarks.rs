//! Gives anchors names that Word accepts: a letter, then letters, digits and underscores, forty
//! in all, and distinct in more than case.

use doc_layout::anchors::{UniqueIds, name_of, split_escaped_sign, web_id};
use doc_model::{Document, Node, Tag};
use rustc_hash::FxHashMap;

const MAX_LENGTH: usize = 40;
/// Leaves room for the number that makes a name unique.
const MAX_STEM: usize = 32;

/// The bookmarks of one document.
#[derive(Debug)]
pub struct Bookmarks {
    /// By the anchor's name as a web id.
    names: FxHashMap<Box<str>, Bookmark>,
}

#[derive(Debug)]
struct Bookmark {
    name: String,
    /// The index of the node that sets it.
    node: usize,
}

impl Bookmarks {
    /// Names every anchor and every heading that has an id.
    pub fn of(document: &Document) -> Self {
        let mut names = FxHashMap::default();
        let mut taken = UniqueIds::new('_');
        for (node, name) in document
            .nodes_of(&[Tag::Anchor, Tag::Heading])
            .filter_map(|node| Some((node, name_of(node)?)))
        {
            names.entry(web_id(name).into()).or_insert_with(|| {
                let mut bookmark = acceptable(name);
                if taken.contains(&bookmark.to_ascii_lowercase()) {
                    bookmark.truncate(MAX_STEM);
                }
                let unique = taken.claim(bookmark.to_ascii_lowercase());
                bookmark.push_str(&unique[bookmark.len()..]);
                Bookmark { name: bookmark, node: node.index() }
            });
        }
        Self { names }
    }

    /// The bookmark that `node` sets, if it is the first anchor or heading of its name.
    #[inline]
    pub fn set_by(&self, node: Node<'_>) -> Option<&str> {
        if !matches!(node.tag(), Tag::Anchor | Tag::Heading) {
            return None;
        }
        let bookmark = self.names.get(&*web_id(name_of(node)?))?;
        (bookmark.node == node.index()).then_some(&bookmark.name)
    }

    /// The bookmark that a link to the anchor `name` leads to, whether or not there is one.
    pub fn target(&self, name: &str) -> String {
        self.names.get(&*web_id(name)).map_or_else(|| acceptable(name), |known| known.name.clone())
    }
}

/// The bookmark for an anchor, unless an earlier one has taken it. It depends only on the web id,
/// since that is all that a link from another document has.
pub(crate) fn acceptable(name: &str) -> String {
    let id = web_id(name);
    // Word's own hidden bookmarks start with an underscore.
    let starts_well = id.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
    let mut bookmark = String::from(if starts_well { "" } else { "a" });
    let mut rest = &*id;
    while let Some(c) = rest.chars().next().filter(|_| bookmark.len() < MAX_LENGTH) {
        // An escaped sign gets one underscore, which leaves more room for the words.
        rest = split_escaped_sign(rest).map_or(&rest[c.len_utf8()..], |(_, after)| after);
        bookmark.push(if c.is_ascii_alphanumeric() { c } else { '_' });
    }
    bookmark
}
