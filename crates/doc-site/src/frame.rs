//! Writes what surrounds the document on each page of a site.

use std::collections::HashSet;

use doc_code::api::Entry;
use doc_layout::anchors::{of_heading, web_id};
use doc_layout::contents::headings;
use doc_model::theme::{Line, Position};
use doc_model::{Context, Document};

use crate::markup::{TEXT, href_of, push_link, seen_from, to_top};
use crate::{contents, logo, site_name};

/// How many levels of headings a page's own contents show.
const CONTENTS_LEVELS: u8 = 3;

/// The surroundings of one page.
#[derive(Debug)]
pub struct Frame<'a> {
    position: &'a Position,
    cx: &'a Context,
}

/// A line of a page's own contents.
struct Stop {
    /// Its node's position in the document.
    index: usize,
    class: &'static str,
    id: String,
    label: String,
}

impl<'a> Frame<'a> {
    /// The frame of the page that `cx` is for, if that is part of a site.
    pub fn of(cx: &'a Context) -> Option<Self> {
        Some(Self { position: cx.settings().position.as_ref()?, cx })
    }

    /// A file of the site as this page names it.
    fn href(&self, path: &str) -> String {
        seen_from(&self.position.path, &href_of(path))
    }

    fn asset(&self, name: &str) -> String {
        self.href(&format!("{}{name}", self.position.map.assets))
    }

    /// The text of `<title>`, where the document by itself would have `own`.
    pub fn title(&self, own: &str) -> String {
        let map = &self.position.map;
        let title = self.position.page.map_or(own, |page| &map.pages[page].title);
        let site = site_name(map, self.cx);
        if title == site { title.to_owned() } else { format!("{title} · {site}") }
    }

    /// Appends the theme's part of `<head>`.
    pub fn push_head(&self, out: &mut String) {
        let mut element = |start: &str, name: &str, end: &str| {
            out.push_str(start);
            TEXT.push(out, &self.asset(name));
            out.push_str(end);
        };
        element("<link rel=\"stylesheet\" href=\"", "site.css", "\">\n");
        if let Some((name, _)) = logo(self.cx) {
            element("<link rel=\"icon\" href=\"", &name, "\">\n");
        }
        // This one is not deferred, so that the reader's colour scheme is set before the first paint.
        element("<script src=\"", "site.js", "\"></script>\n");
        element("<script defer src=\"", "navigation.js", "\"></script>\n");
    }

    /// Appends the start tag of `<body>`, which tells the scripts where they are.
    pub fn push_body_tag(&self, out: &mut String) {
        let Position { map, path, page } = self.position;
        out.extend(["<body data-top=\"", &to_top(path), "\" data-page=\""]);
        TEXT.push(out, &href_of(path));
        out.push_str(match page {
            Some(_) => "\">\n",
            None if *path == map.symbols => "\" class=\"listing symbols\">\n",
            None if !map.catalogue.is_empty() => "\" class=\"listing catalogue\">\n",
            None => "\" class=\"listing\">\n",
        });
    }

    /// Appends all that comes between the start of the body and `<main>`.
    pub fn push_before_main(&self, out: &mut String) {
        let map = &self.position.map;
        out.push_str("<a class=\"skip\" href=\"#site-main\">Skip to the text</a>\n");
        out.push_str("<header class=\"site-bar\">\n<a class=\"site-name\" href=\"");
        TEXT.push(out, &self.href(&map.home));
        out.push_str("\">");
        if let Some((name, _)) = logo(self.cx) {
            out.push_str("<img alt=\"\" src=\"");
            TEXT.push(out, &self.asset(&name));
            out.push_str("\">");
        }
        out.push_str("<span>");
        TEXT.push(out, site_name(map, self.cx));
        out.push_str("</span></a>\n</header>\n<div class=\"site\">\n");
        out.push_str("<nav class=\"site-tree\" id=\"site-tree\" aria-label=\"Site\">");
        push_link(out, "", &self.href(&map.contents), contents::TITLE);
        out.push_str("</nav>\n<div class=\"site-page\" id=\"site-main\">\n");
        self.push_breadcrumbs(out);
    }

    fn push_breadcrumbs(&self, out: &mut String) {
        let Position { map, path, page } = self.position;
        let Some(page) = page.map(|page| &map.pages[page]) else { return };
        let parent = |&line: &usize| map.lines[line].parent;
        let mut above: Vec<usize> = std::iter::successors(parent(&page.line), parent).collect();
        above.reverse();
        out.push_str("<nav class=\"breadcrumbs\" aria-label=\"Breadcrumbs\"><ol><li>");
        push_link(out, "", &self.href(&map.home), site_name(map, self.cx));
        for position in above {
            let Line { label, href, .. } = &map.lines[position];
            let listed =
                || format!("{}#{}", href_of(&map.contents), contents::id_of(map, position));
            let href = if href.is_empty() { listed() } else { href.clone() };
            out.push_str("</li><li>");
            push_link(out, "", &seen_from(path, &href), label);
        }
        out.push_str("</li></ol></nav>\n");
    }

    /// Appends all that comes between `</main>` and the end of the body.
    pub fn push_after_main(&self, out: &mut String, document: &Document, entries: &[Entry<'_>]) {
        push_own_contents(out, document, entries);
        let map = &self.position.map;
        if let Some(page) = self.position.page.map(|page| &map.pages[page])
            && page.previous.or(page.next).is_some()
        {
            out.push_str("<nav class=\"pager\" aria-label=\"Previous and next\">");
            for (rel, neighbour) in [("rel=\"prev\"", page.previous), ("rel=\"next\"", page.next)] {
                if let Some(neighbour) = neighbour.map(|page| &map.pages[page]) {
                    push_link(out, rel, &self.href(&neighbour.path), &neighbour.title);
                }
            }
            out.push_str("</nav>\n");
        }
        out.push_str("</div>\n</div>\n");
    }
}

/// The page's headings, and under each the names that it declares. Overloads share one line.
fn push_own_contents(out: &mut String, document: &Document, entries: &[Entry<'_>]) {
    let mut stops = heading_stops(document);
    let heading_indexes: Vec<usize> = stops.iter().map(|stop| stop.index).collect();
    let mut listed: HashSet<(usize, &str)> = HashSet::new();
    for declaration in entries.iter().flat_map(|entry| &entry.declarations) {
        let index = declaration.line.index();
        let section = heading_indexes.partition_point(|&heading| heading < index);
        if listed.insert((section, &declaration.name)) {
            let id = web_id(declaration.label).into_owned();
            stops.push(Stop {
                index,
                class: "member",
                id,
                label: declaration.short_name().to_owned(),
            });
        }
    }
    if stops.len() < 2 {
        return;
    }
    stops.sort_by_key(|stop| stop.index);
    // Members are looked up by name, so those of each section are sorted.
    for members in stops.split_mut(|stop| stop.class != "member") {
        members.sort_by_cached_key(|member| member.label.to_lowercase());
    }
    out.push_str("<nav class=\"on-this-page\" aria-label=\"On this page\"><details>");
    out.push_str("<summary>On this page</summary>\n<ul>\n");
    for stop in stops {
        out.extend(["<li class=\"", stop.class, "\">"]);
        push_link(out, "", &format!("#{}", stop.id), &stop.label);
        out.push_str("</li>\n");
    }
    out.push_str("</ul></details></nav>\n");
}

fn heading_stops(document: &Document) -> Vec<Stop> {
    const CLASSES: [&str; CONTENTS_LEVELS as usize] = ["level-1", "level-2", "level-3"];
    let mut all: Vec<_> = headings(document).collect();
    // A first heading that stands alone above all others is the page's title.
    if all.first().is_some_and(|(_, first)| all[1..].iter().all(|(_, level)| level > first)) {
        all.remove(0);
    }
    let top = all.iter().map(|(_, level)| *level).min().unwrap_or(1);
    let stop = |(heading, level): (doc_model::Node<'_>, u8)| {
        let label = heading.plain_text().trim().to_owned();
        let class = *CLASSES.get(usize::from(level - top)).filter(|_| !label.is_empty())?;
        Some(Stop {
            index: heading.index(),
            class,
            id: web_id(of_heading(heading)?).into_owned(),
            label,
        })
    };
    all.into_iter().filter_map(stop).collect()
}

/// Appends the link by which a heading or a declaration names itself. It has no text of its own.
pub fn push_permalink(out: &mut String, name: &str) {
    out.extend(["<a class=\"permalink\" href=\"#", &web_id(name), "\""]);
    out.push_str(" aria-label=\"Link to this place\" data-generated></a>");
}
