//! Makes the list of all pages for an archive: a table for each folder, with every file in it.

use std::collections::{BTreeMap, BTreeSet};

use doc_model::theme::{Listed, SiteMap};
use doc_model::{
    Align, Builder, Cell, Context, Document, Heading, Kind, Link, Mark, Result, Row, Table, Target,
};

use crate::contents::id_of;
use crate::markup::href_of;
use crate::site_name;

pub const TITLE: &str = "All files";
const COLUMNS: [&str; 5] = ["File", "Kind", "Bytes", "Created", "SHA-256"];

pub fn list(map: &SiteMap, cx: &Context) -> Result<Document> {
    let mut out = Builder::new(cx.limits());
    let title = if map.contents == map.home { site_name(map, cx) } else { TITLE };
    out.metadata_mut().set("title", title);
    let mut folders: BTreeMap<Vec<&str>, Vec<&Listed>> = BTreeMap::new();
    for file in &map.catalogue {
        let folder = file.path.rsplit_once('/').map(|(folder, _)| folder.split('/').collect());
        folders.entry(folder.unwrap_or_default()).or_default().push(file);
    }
    let lines: BTreeMap<&str, usize> =
        map.pages.iter().map(|page| (&*page.path, page.line)).collect();
    let mut anchored = BTreeSet::new();
    for (folder, mut files) in folders {
        // Each page's trail of folders links to this page, by the ids that the usual list has.
        for &line in files.iter().filter_map(|file| lines.get(&*file.published)) {
            let above =
                std::iter::successors(map.lines[line].parent, |&line| map.lines[line].parent);
            for branch in above.take_while(|&branch| anchored.insert(branch)) {
                out.add(Kind::Anchor(&id_of(map, branch)));
            }
        }
        if !folder.is_empty() {
            out.wrap(Kind::Heading(Heading::new(1)), &folder.join("/"));
        }
        // The Alto ignores case in names.
        files.sort_by_cached_key(|file| file.path.to_lowercase());
        table(&files, &mut out);
    }
    out.finish()
}

fn table(files: &[&Listed], out: &mut Builder) {
    out.open(Kind::Table(Table::default()));
    out.open(Kind::Row(Row::new(true)));
    for name in COLUMNS {
        let mut cell = Cell::default();
        cell.header = true;
        cell.align = Some(if name == "Bytes" { Align::Right } else { Align::Left });
        out.wrap(Kind::Cell(cell), name);
    }
    out.close();
    for file in files {
        row(file, out);
    }
    out.close();
}

fn row(file: &Listed, out: &mut Builder) {
    let cell = Kind::Cell(Cell::default());
    let mut number = Cell::default();
    number.align = Some(Align::Right);
    out.open(Kind::Row(Row::default()));
    out.open(cell);
    link(&file.published, file.path.rsplit('/').next().unwrap_or_default(), out);
    if !file.original.is_empty() {
        out.text(" (");
        link(&file.original, "original", out);
        out.text(")");
    }
    out.close();
    out.wrap(cell, file.kind);
    out.wrap(Kind::Cell(number), &file.size.to_string());
    let day = file.created.split_once('T').filter(|_| file.created.ends_with('Z'));
    out.wrap(cell, day.map_or(&file.created, |(day, _time)| day));
    out.open(cell);
    out.wrap(Kind::Mark(Mark::Code), &file.sha256);
    out.close();
    out.close();
}

fn link(path: &str, label: &str, out: &mut Builder) {
    if path.is_empty() {
        out.text(label);
    } else {
        out.wrap(Kind::Link(Link::new(Target::parse(&href_of(path)))), label);
    }
}
