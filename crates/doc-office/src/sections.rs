//! Groups headers and footers into sections. A section starts wherever one follows some text.

use doc_model::{Document, Kind, Node, Pages, Tag};

/// The headers and footers that change at one place. The others go on as they were.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Section<'a> {
    /// The index of the top-level block that it starts at.
    pub start: usize,
    /// Its first page has a header and a footer of its own.
    pub has_title_page: bool,
    /// The headers, then the footers: of odd (or all) pages, of even pages, of the first page.
    slots: [[Option<Node<'a>>; 3]; 2],
}

/// A header or a footer of a section.
#[derive(Clone, Copy, Debug)]
pub struct SectionRunning<'a> {
    /// It is a footer.
    pub is_footer: bool,
    /// `Even`, `First`, or `Odd` for all other pages.
    pub pages: Pages,
    /// What it shows.
    pub node: Node<'a>,
}

impl<'a> Section<'a> {
    /// Each header, and then each footer.
    pub fn runnings(&self) -> impl Iterator<Item = SectionRunning<'a>> {
        [false, true].into_iter().zip(self.slots).flat_map(|(is_footer, slots)| {
            let sides = [Pages::Odd, Pages::Even, Pages::First].into_iter().zip(slots);
            sides.filter_map(move |(pages, node)| {
                Some(SectionRunning { is_footer, pages, node: node? })
            })
        })
    }
}

/// The sections of one document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sections<'a> {
    /// At least one.
    pub all: Vec<Section<'a>>,
    /// Even pages differ from odd ones.
    pub has_facing_pages: bool,
}

impl<'a> Sections<'a> {
    /// Finds every header and footer.
    pub fn of(document: &'a Document) -> Self {
        let mut groups: Vec<(usize, Vec<Node<'a>>)> = vec![(0, Vec::new())];
        let mut follows_text = false;
        for block in document.blocks() {
            let nodes = std::iter::once(block).chain(block.descendants());
            for running in nodes.filter(|node| node.tag() == Tag::Running) {
                if std::mem::take(&mut follows_text) {
                    groups.push((block.index(), Vec::new()));
                }
                if let Some((_, group)) = groups.last_mut() {
                    group.push(running);
                }
            }
            follows_text |= block.tag() != Tag::Running;
        }
        let has_side = |node: &Node<'_>| match node.kind() {
            Kind::Running(running) => matches!(running.pages, Pages::Odd | Pages::Even),
            _ => false,
        };
        let has_facing_pages = groups.iter().flat_map(|(_, group)| group).any(has_side);
        let all = groups.iter().map(|(start, group)| section(*start, group, has_facing_pages));
        Self { all: all.collect(), has_facing_pages }
    }
}

fn section<'a>(start: usize, nodes: &[Node<'a>], has_facing_pages: bool) -> Section<'a> {
    let mut section = Section { start, ..Section::default() };
    let mut also_on_first = [None; 2];
    for &node in nodes {
        let Kind::Running(running) = node.kind() else { continue };
        let [odd, even, first] = &mut section.slots[usize::from(running.footer)];
        match running.pages {
            Pages::First => *first = Some(node),
            Pages::Odd => *odd = Some(node),
            Pages::Even => *even = Some(node),
            _ => {
                *odd = Some(node);
                *even = has_facing_pages.then_some(node);
            }
        }
        section.has_title_page |= running.skips_first || running.pages == Pages::First;
        if !running.skips_first && running.pages != Pages::Even {
            also_on_first[usize::from(running.footer)] = Some(node);
        }
    }
    // A title page has both of its own, so one that was meant for every page is repeated there.
    for ([.., first], node) in section.slots.iter_mut().zip(also_on_first) {
        *first = first.or(node.filter(|_| section.has_title_page));
    }
    section
}
