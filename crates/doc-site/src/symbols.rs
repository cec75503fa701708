//! Makes the index of all that a site's API reference declares, from A to Z.

use std::collections::BTreeMap;

use doc_code::api::split_scope;
use doc_model::theme::{SiteMap, Summary};
use doc_model::{Builder, Document, Heading, Item, Kind, Limits, Link, List, Mark, Result, Target};

use crate::markup::href_of;

pub const TITLE: &str = "Index of symbols";

/// Sorts by the name whatever its case, then by its class. Overloads and translations are one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Key<'a> {
    folded_name: String,
    name: &'a str,
    scope: &'a str,
}

/// `None` if the site declares nothing.
pub fn index(
    map: &SiteMap,
    summaries: &[Option<Summary>],
    limits: Limits,
) -> Result<Option<Document>> {
    let mut symbols: BTreeMap<Key<'_>, String> = BTreeMap::new();
    // In the order of the navigation, so that the main language is met first.
    for page in map.lines.iter().filter_map(|line| line.page) {
        let sections = summaries[page].iter().flat_map(|summary| &summary.sections);
        for section in sections.filter(|section| !section.signature.is_empty()) {
            let (scope, name) = split_scope(&section.title);
            let folded_name = name.trim_start_matches(['~', '_']).to_uppercase();
            let href = || format!("{}#{}", href_of(&map.pages[page].path), section.id);
            symbols.entry(Key { folded_name, name, scope }).or_insert_with(href);
        }
    }
    if symbols.is_empty() {
        return Ok(None);
    }
    let mut out = Builder::new(limits);
    out.metadata_mut().set("title", TITLE);
    let mut last_letter = String::new();
    for (key, href) in &symbols {
        let letter = key.folded_name.chars().next().unwrap_or('_').to_string();
        if letter != last_letter {
            out.close_all();
            out.wrap(Kind::Heading(Heading::new(1).with_id(&letter)), &letter);
            out.open(Kind::List(List::bullets()));
            last_letter = letter;
        }
        out.open(Kind::Item(Item::default()));
        out.wrap(Kind::Link(Link::new(Target::parse(href))), key.name);
        if !key.scope.is_empty() {
            out.text(" ");
            out.wrap(Kind::Mark(Mark::Italic), key.scope);
        }
        out.close();
    }
    out.finish().map(Some)
}
