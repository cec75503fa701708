//! Navigation for a browsed target that has no theme: links beside each page, and a list of all.

use doc_model::theme::{Line, SiteMap};
use doc_model::tree::MenuItem;
use doc_model::{Builder, Document, Item, Kind, Limits, Link, List, Result, Target};

use crate::paths::relative;

/// A page shows no more lines than this, or a large site's output would be quadratic.
const MAX_LINES: usize = 100;

/// The lines around that of `page`, between the site's name and a link to all pages.
pub fn beside(map: &SiteMap, page: usize) -> Vec<MenuItem> {
    let own = &map.pages[page];
    let to_top = "../".repeat(own.path.matches('/').count());
    let item = |line: &Line| {
        let is_relative =
            !line.href.is_empty() && !matches!(Target::parse(&line.href), Target::Address(_));
        let start = if is_relative { &*to_top } else { "" };
        let mut item = MenuItem::new(line.depth, &line.label, format!("{start}{}", line.href));
        item.is_current = line.page == Some(page);
        item
    };
    let first =
        own.line.saturating_sub(MAX_LINES / 2).min(map.lines.len().saturating_sub(MAX_LINES));
    let mut items = vec![MenuItem::new(0, &map.title, relative(&own.path, &map.home))];
    items.extend(map.lines[first..].iter().take(MAX_LINES).map(item));
    items.push(MenuItem::new(0, "All pages", relative(&own.path, &map.contents)));
    items
}

/// The page that lists all others.
pub fn contents(map: &SiteMap, limits: Limits) -> Result<Document> {
    let mut out = Builder::new(limits);
    out.metadata_mut().set("title", &map.title);
    for line in &map.lines {
        // A level is a list and an item in it.
        let list_depth = 2 * line.depth + 1;
        out.end_line();
        while out.depth() > list_depth {
            out.close();
        }
        if out.depth() < list_depth {
            out.open(Kind::List(List::bullets()));
        }
        out.open(Kind::Item(Item::default()));
        match &*line.href {
            "" => out.text(&line.label),
            href => _ = out.wrap(Kind::Link(Link::new(Target::parse(href))), &line.label),
        }
    }
    out.finish()
}
