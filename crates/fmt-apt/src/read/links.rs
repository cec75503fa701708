//! Gives anchors and headings their ids, and links their targets.
//!
//! A link to an anchor stays open until the end: only then is it known whether the author meant an
//! anchor of that exact name, one spelt a little differently, or a file.

use std::borrow::Cow;
use std::ops::Range;

use doc_layout::anchors::UniqueIds;
use doc_model::{Heading, Kind, Link, NodeId, Target};
use rustc_hash::FxHashMap;

use super::{Parser, faults};
use crate::syntax::{Dialect, is_external, is_local, push_letters};

/// The names of one document. Each range is in `text`.
#[derive(Default)]
pub struct Names {
    text: String,
    anchors: Vec<Range<usize>>,
    headings: Vec<PendingHeading>,
    links: Vec<PendingLink>,
    buffer: String,
}

/// A heading that has no id yet.
struct PendingHeading {
    node: NodeId,
    level: u8,
    words: Range<usize>,
}

/// A link to an anchor, whose target is not settled yet.
struct PendingLink {
    node: NodeId,
    /// Where it stands, for warnings.
    offset: usize,
    /// The target as it is written.
    written: Range<usize>,
}

impl Names {
    fn keep(&mut self, words: &str) -> Range<usize> {
        self.text.push_str(words);
        self.text.len() - words.len()..self.text.len()
    }

    pub fn anchor_count(&self) -> usize {
        self.anchors.len()
    }

    pub fn link_count(&self) -> usize {
        self.links.len()
    }

    pub fn forget_links_from(&mut self, first: usize) {
        self.links.truncate(first);
    }

    pub fn add_heading(&mut self, node: NodeId, level: u8, words: &str) {
        let words = self.keep(words);
        self.headings.push(PendingHeading { node, level, words });
    }

    /// The words of the anchors from the `first` on.
    pub fn anchors_from(&self, first: usize) -> impl Iterator<Item = &str> {
        self.anchors[first..].iter().map(|words| &self.text[words.clone()])
    }

    /// Each id by the letters and digits of its words. The first of a spelling wins.
    fn by_letters(&self, dialect: Dialect) -> FxHashMap<String, String> {
        let mut ids = FxHashMap::default();
        let mut key = String::new();
        for words in self.anchors.iter().chain(self.headings.iter().map(|heading| &heading.words)) {
            let words = &self.text[words.clone()];
            key.clear();
            push_letters(&mut key, words);
            if !ids.contains_key(&key) {
                ids.insert(key.clone(), dialect.id(words));
            }
        }
        ids.remove("");
        ids
    }
}

impl Parser<'_> {
    /// Names the anchor whose words have just been read.
    pub(super) fn name_anchor(&mut self, node: NodeId, first_word: usize) {
        let words = self.masked.restore(&self.words[first_word..]);
        let kept = self.names.keep(&words);
        self.names.anchors.push(kept);
        self.names.buffer.clear();
        self.dialect.push_id(&mut self.names.buffer, &words);
        self.out.amend(node, Kind::Anchor(&self.names.buffer));
    }

    /// Opens a link to the target that is written between its braces.
    pub(super) fn open_link(&mut self, written: &str, offset: usize) -> NodeId {
        self.link_to(&unescaped(written), None, offset)
    }

    /// Makes the words that have just been read the target of a link.
    pub(super) fn aim_link(&mut self, node: NodeId, first_word: usize, offset: usize) {
        let words = std::mem::take(&mut self.words);
        self.link_to(words[first_word..].trim_ascii(), Some(node), offset);
        self.words = words;
    }

    fn link_to(&mut self, written: &str, node: Option<NodeId>, offset: usize) -> NodeId {
        let target = self.masked.restore(written);
        let templated = matches!(target, Cow::Owned(_));
        let with_slashes;
        let mut link =
            Link::new(if is_external(&target) || self.masked.leading(written).is_some() {
                Target::Address(&target)
            } else if templated {
                Target::parse(&target)
            } else if target.starts_with("//") {
                Target::Address(&target)
            } else if is_local(&target) {
                with_slashes = with_forward_slashes(&target);
                doc_maven::links::local(&with_slashes, &mut self.names.buffer)
            } else {
                Target::Anchor("")
            });
        link.templated = templated;
        let is_unsettled = link.target == Target::Anchor("");
        let node = match node {
            Some(node) => {
                self.out.amend(node, Kind::Link(link));
                node
            }
            None => self.out.open(Kind::Link(link)),
        };
        if is_unsettled {
            let written = self.names.keep(&target);
            self.names.links.push(PendingLink { node, offset, written });
        }
        node
    }

    /// Gives each heading an id that no anchor has, then resolves the links within the document.
    pub(super) fn settle_names(&mut self) {
        let names = std::mem::take(&mut self.names);
        let mut ids = UniqueIds::new('_');
        let mut id = String::new();
        for words in names.anchors_from(0) {
            id.clear();
            self.dialect.push_id(&mut id, words);
            ids.reserve(&id);
        }
        for PendingHeading { node, level, words } in &names.headings {
            id.clear();
            self.dialect.push_id(&mut id, &names.text[words.clone()]);
            if !id.is_empty() {
                id = ids.claim(id);
                self.out.amend(*node, Kind::Heading(Heading::new(*level).with_id(&id)));
            }
        }
        let mut by_letters = None;
        for PendingLink { node, offset, written } in &names.links {
            let written = &names.text[written.clone()];
            let exact = match written.strip_prefix('#') {
                Some(literal) if self.dialect == Dialect::Apt || ids.contains(literal) => {
                    literal.to_owned()
                }
                _ => self.dialect.id(written),
            };
            if exact.is_empty() || ids.contains(&exact) {
                self.set_target(*node, Target::Anchor(&exact));
                continue;
            }
            let as_id = self.dialect.id(written.trim_start_matches('#'));
            let by_letters = by_letters.get_or_insert_with(|| names.by_letters(self.dialect));
            let meant = ids
                .contains(&as_id)
                .then_some(&as_id)
                .or_else(|| by_letters.get(&letters(written)));
            match (address(written).filter(|_| self.dialect == Dialect::Apt), meant) {
                (Some(address), _) if meant.is_none() || is_page(written) => {
                    self.warn(&faults::BARE_PATH, *offset);
                    match Target::parse(&address) {
                        Target::Address(address) => {
                            self.set_target(*node, Target::Address(address))
                        }
                        _ => self.set_target(
                            *node,
                            doc_maven::links::local(&address, &mut String::new()),
                        ),
                    }
                }
                (_, Some(meant)) => {
                    self.warn(&faults::INEXACT_LINK, *offset);
                    self.set_target(*node, Target::Anchor(meant));
                }
                _ => self.set_target(*node, Target::Anchor(&exact)),
            }
        }
    }

    fn set_target(&mut self, node: NodeId, target: Target<'_>) {
        self.out.amend(node, Kind::Link(Link::new(target)));
    }
}

fn letters(words: &str) -> String {
    let mut letters = String::new();
    push_letters(&mut letters, words);
    letters
}

/// In a target, a backslash makes any character plain, and a line end is a space.
fn unescaped(written: &str) -> Cow<'_, str> {
    let written = written.trim_ascii();
    if memchr::memchr2(b'\\', b'\n', written.as_bytes()).is_none() {
        return written.into();
    }
    let mut target = String::with_capacity(written.len());
    let lines = written.lines().map(str::trim_ascii).collect::<Vec<_>>().join(" ");
    let mut characters = lines.chars();
    while let Some(c) = characters.next() {
        target.push(if c == '\\' { characters.next().unwrap_or(c) } else { c });
    }
    target.into()
}

fn with_forward_slashes(path: &str) -> Cow<'_, str> {
    if path.trim_start_matches('.').starts_with('\\') {
        path.replace('\\', "/").into()
    } else {
        path.into()
    }
}

fn path_of(written: &str) -> &str {
    written.split(['#', '?']).next().unwrap_or(written)
}

fn is_page(written: &str) -> bool {
    path_of(written).ends_with(".html")
}

/// The address that a target is, if it looks like a path, a host or a mailbox.
fn address(written: &str) -> Option<Cow<'_, str>> {
    let path = path_of(written);
    let is_extension = |extension: &str| {
        (1..=5).contains(&extension.len())
            && extension.starts_with(|c: char| c.is_ascii_lowercase())
            && extension.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit())
    };
    let has_extension = path.rsplit_once('.').is_some_and(|(_, extension)| is_extension(extension));
    if path.contains(' ') && !is_page(written) || !(has_extension || path.contains('/')) {
        return None;
    }
    Some(match path {
        _ if path.starts_with("www.") => format!("http://{written}").into(),
        _ if path.contains('@') && !path.contains(['/', ':']) => format!("mailto:{written}").into(),
        _ => written.into(),
    })
}
