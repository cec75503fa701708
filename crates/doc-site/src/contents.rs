//! Makes the page that lists all others. It is the site's navigation for a reader without scripts.

use doc_layout::anchors::slug;
use doc_model::theme::SiteMap;
use doc_model::{Builder, Context, Document, Heading, Item, Kind, Link, List, Result, Target};

use crate::markup::href_of;
use crate::{site_name, symbols};

pub const TITLE: &str = "All pages";
/// Branches down to this depth are headings, and deeper ones nested lists.
const HEADING_DEPTHS: usize = 2;

/// The id of a branch on this page, made of its own label and those above it.
pub fn id_of(map: &SiteMap, line: usize) -> String {
    let path = std::iter::successors(Some(line), |&line| map.lines[line].parent);
    let mut labels: Vec<String> = path.map(|line| slug(&map.lines[line].label)).collect();
    labels.push("in".to_owned());
    labels.reverse();
    labels.join("-")
}

pub fn list(map: &SiteMap, has_symbols: bool, cx: &Context) -> Result<Document> {
    let mut out = Builder::new(cx.limits());
    let title = if map.contents == map.home { site_name(map, cx) } else { TITLE };
    out.metadata_mut().set("title", title);
    if has_symbols {
        out.open(Kind::Paragraph);
        push_link(&mut out, &href_of(&map.symbols), symbols::TITLE);
        out.close();
    }
    let mut children: Vec<Vec<usize>> = vec![Vec::new(); map.lines.len() + 1];
    for (position, line) in map.lines.iter().enumerate() {
        children[line.parent.unwrap_or(map.lines.len())].push(position);
    }
    let mut page = Page { out, map, children: &children };
    page.section(map.lines.len());
    page.out.finish()
}

fn push_link(out: &mut Builder, href: &str, label: &str) {
    if href.is_empty() {
        out.text(label);
    } else {
        out.wrap(Kind::Link(Link::new(Target::parse(href))), label);
    }
}

struct Page<'a> {
    out: Builder,
    map: &'a SiteMap,
    /// The lines under each line, and last those at the top.
    children: &'a [Vec<usize>],
}

impl Page<'_> {
    /// Lists what is under `parent`: first its own pages, and then its branches under headings.
    fn section(&mut self, parent: usize) {
        let is_section = |line: &usize| {
            !self.children[*line].is_empty() && self.map.lines[*line].depth < HEADING_DEPTHS
        };
        let (sections, items): (Vec<usize>, Vec<usize>) =
            self.children[parent].iter().partition(|line| is_section(line));
        self.items(&items);
        for position in sections {
            let line = &self.map.lines[position];
            let id = id_of(self.map, position);
            self.out.open(Kind::Heading(Heading::new(line.depth as u8 + 1).with_id(&id)));
            push_link(&mut self.out, &line.href, &line.label);
            self.out.close();
            self.section(position);
        }
    }

    fn items(&mut self, lines: &[usize]) {
        if lines.is_empty() {
            return;
        }
        self.out.open(Kind::List(List::bullets()));
        for &position in lines {
            let line = &self.map.lines[position];
            self.out.open(Kind::Item(Item::default()));
            self.out.start_line();
            if !self.children[position].is_empty() {
                self.out.add(Kind::Anchor(&id_of(self.map, position)));
            }
            push_link(&mut self.out, &line.href, &line.label);
            self.items(&self.children[position]);
            self.out.close();
        }
        self.out.close();
    }
}
