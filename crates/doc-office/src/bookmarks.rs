//! Gives anchors names that Word accepts: a letter, then letters, digits and underscores, forty
//! in all, and distinct in more than case.

use doc_layout::anchors::{UniqueIds, name_of, web_id};
use doc_model::{Document, Node, Tag};
use rustc_hash::FxHashMap;

const LONGEST: usize = 40;
/// Leaves room for the number that makes a name unique.
const LONGEST_STEM: usize = 32;

/// The bookmarks of one document.
#[derive(Debug)]
pub struct Bookmarks {
    /// By the anchor's name as a web id: the bookmark, and the node that sets it.
    names: FxHashMap<Box<str>, (String, usize)>,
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
                    bookmark.truncate(LONGEST_STEM);
                }
                let unique = taken.claim(bookmark.to_ascii_lowercase());
                bookmark.push_str(&unique[bookmark.len()..]);
                (bookmark, node.index())
            });
        }
        Self { names }
    }

    /// The bookmark that `node` sets, if it is the first anchor or heading of its name.
    pub fn set_by(&self, node: Node<'_>) -> Option<&str> {
        let (bookmark, first) = self.names.get(&*web_id(name_of(node)?))?;
        (*first == node.index()).then_some(bookmark)
    }

    /// The bookmark that a link to the anchor `name` leads to, whether or not there is one.
    pub fn target(&self, name: &str) -> String {
        self.names.get(&*web_id(name)).map_or_else(|| acceptable(name), |(known, _)| known.clone())
    }
}

fn acceptable(name: &str) -> String {
    // Word's own hidden bookmarks start with an underscore.
    let starts_well = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
    let chars = name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' });
    let mut bookmark = String::with_capacity(LONGEST);
    bookmark.push_str(if starts_well { "" } else { "a" });
    bookmark.extend(chars.take(LONGEST - bookmark.len()));
    bookmark
}
