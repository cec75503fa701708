//! The first pass over one file: what it is, and what other pages need to know of it.

use std::io;
use std::sync::Arc;

use doc_layout::anchors::{PUBLISHED_NAMES, names_in};
use doc_layout::contents::headings;
use doc_model::tree::{NEEDLESS_TEMPLATE, Placement};
use doc_model::{
    Context, Document, Files, Format, Image, ImageSource, Kind, Likeness, Limits, Node, Result,
    Source, Tag, Target, join_path,
};
use doc_picture::PictureType;

use super::Tree;
use super::files::TreeFiles;
use super::index::{Entry, Surveyed, anchor_key, path_key};
use super::memory::Shares;
use super::walk::Found;
use crate::detect::{Ranking, TAIL_BYTES, format_by_end, format_by_extension};
use crate::disk::unreadable;
use crate::paths::split;
use crate::{Conversion, lower};

/// A title is cut to about this many bytes, since each is kept for the whole run.
const LONGEST_TITLE: usize = 120;

/// The file's entry, and the keys of its anchors.
pub fn survey(tree: &Tree, files: &Arc<TreeFiles>, shares: &Shares, found: &Found) -> Surveyed {
    let placed = tree.registry.readers().find_map(|format| {
        let site = format.site?;
        Some((site, site.placement(&found.path, &**files)?))
    });
    let (site, placement) = placed
        .map_or((None, Placement::new(&found.path)), |(site, placement)| (Some(site), placement));
    let mut entry = Entry {
        path: found.path.clone(),
        placement,
        site,
        problem: found.problem.clone(),
        container_kind: files.container(&found.path).map(|container| container.kind),
        ..Entry::default()
    };
    if let Some(attributes) = files.attributes(&entry.path) {
        entry.size = attributes.size;
        entry.mode = attributes.mode;
    }
    if entry.problem.is_some() || entry.placement.is_resource || entry.container_kind.is_some() {
        return Surveyed::without_anchors(entry);
    }
    match ends(files, &entry.path) {
        Ok([head, tail]) => {
            let is_source = tree.from.is_some() || entry.placement.is_foreign_page;
            let format = match format_by_end(&tree.registry, &tail, entry.size) {
                Some(signed) => Some(signed).filter(|format| is_wanted(tree, format)),
                None if files.is_in_container(&entry.path) => {
                    format_of_member(tree, &entry.path, &head)
                }
                None => format_of(tree, &entry.path, &head),
            };
            entry.format = format.filter(|format| is_source || !format.is_copied_in_trees);
            entry.is_opaque = is_opaque(&head);
        }
        Err(error) => {
            entry.problem = Some(Box::new(unreadable(&error, &tree.model.settings.limits)))
        }
    }
    let Some(format) = entry.format else { return Surveyed::without_anchors(entry) };
    let look_inside = |limits: Limits| -> Result<Summary> {
        let mut conversion = tree.conversion(format, entry.placement.read_options);
        conversion.settings.limits = limits;
        conversion.settings.skips_pictures = true;
        let mut cx = conversion.context().with_files(files.clone(), &entry.path);
        let document = read(&conversion, files, &entry.path, &mut cx)?;
        let document = lower::convert_html(document, &mut cx)?;
        Ok(Summary {
            title: title(&document),
            language: document.metadata().get("lang").unwrap_or_default().to_owned(),
            date: document
                .metadata()
                .get("date")
                .unwrap_or_default()
                .chars()
                .take(LONGEST_TITLE)
                .collect(),
            text_bytes: document
                .nodes_of(&[Tag::Text])
                .map(|text| text.text_bytes().len() + 1)
                .sum(),
            references: references(&document, split(&entry.placement.address).0),
            keeps_templates: document.template_language().is_some()
                && !cx.fills_templates()
                && (format.name == conversion.to.name
                    || document.extras().get(NEEDLESS_TEMPLATE).is_none()),
            has_published_names: document.extras().get(PUBLISHED_NAMES).is_some(),
            anchors: names_in(&document).map(anchor_key).collect(),
        })
    };
    // A document that cannot be read fails in the second pass, where it is reported.
    let summary = shares.run(entry.size, look_inside, |result| result.as_ref().err());
    let Ok(summary) = summary else { return Surveyed::without_anchors(entry) };
    entry.title = summary.title;
    entry.language = summary.language;
    entry.date = summary.date;
    entry.text_bytes = summary.text_bytes;
    entry.references = summary.references;
    entry.keeps_templates = summary.keeps_templates;
    entry.has_published_names = summary.has_published_names;
    Surveyed { entry, anchor_keys: summary.anchors }
}

/// What is kept of a document after its first reading.
struct Summary {
    title: String,
    language: String,
    date: String,
    text_bytes: usize,
    references: Vec<u64>,
    keeps_templates: bool,
    has_published_names: bool,
    anchors: Vec<u64>,
}

/// The keys of the addresses that a document in `folder` links to or shows.
fn references(document: &Document, folder: &str) -> Vec<u64> {
    let key_of = |node: Node<'_>| {
        let target = match node.kind() {
            Kind::Link(link) => link.target,
            Kind::Image(Image { source: ImageSource::Linked(source), .. }) => Target::parse(source),
            _ => return None,
        };
        let Target::Document { path, .. } = target else { return None };
        let file = doc_text::decode_percent(path.split(['?', '#']).next()?);
        Some(path_key(&join_path(folder, &file)?))
    };
    let mut keys: Vec<u64> =
        document.nodes_of(&[Tag::Link, Tag::Image]).filter_map(key_of).collect();
    keys.sort_unstable();
    keys.dedup();
    keys
}

pub fn read(
    conversion: &Conversion,
    files: &TreeFiles,
    path: &str,
    cx: &mut Context,
) -> Result<Document> {
    let limits = cx.limits();
    let name = files.shown(path).to_string_lossy().into_owned();
    let bytes = files
        .read(path, limits.input_bytes)
        .map_err(|error| unreadable(&error, &limits).in_file(&name))?;
    conversion.read(&[Source::new(name, bytes)], cx)
}

/// How a file starts, and how it ends.
fn ends(files: &TreeFiles, path: &str) -> io::Result<[Vec<u8>; 2]> {
    let head = files.head(path, Likeness::HEAD_BYTES)?;
    let tail = match head.len() {
        Likeness::HEAD_BYTES => files.tail(path)?,
        size => head[size.saturating_sub(TAIL_BYTES)..].to_vec(),
    };
    Ok([head, tail])
}

fn is_wanted(tree: &Tree, format: &Format) -> bool {
    tree.from.is_none_or(|from| from.name == format.name)
}

/// The extensions in an archive meant other things than today, so its own formats are asked first.
fn format_of_member(tree: &Tree, path: &str, head: &[u8]) -> Option<&'static Format> {
    let claims = |format: &&'static Format| {
        let archive = format.site.and_then(|site| site.archive());
        is_wanted(tree, format) && archive.is_some_and(|archive| archive.claims_member(path, head))
    };
    tree.registry.readers().find(claims).or_else(|| format_of(tree, path, head))
}

/// In a tree most files are no documents, so content alone must speak clearly.
fn format_of(tree: &Tree, path: &str, head: &[u8]) -> Option<&'static Format> {
    let claim = |format: &Format| format.site.and_then(|site| site.claims(path, head));
    let is_wanted = |format: &&'static Format| is_wanted(tree, format);
    if let Some(named) = format_by_extension(tree.registry.readers(), path) {
        // JSON is far more often data than a document.
        let is_doubtful = path.ends_with(".json")
            && named.sniffer.is_some_and(|sniff| sniff(head) == Likeness::Unlike);
        return Some(named).filter(is_wanted).filter(|named| claim(named).unwrap_or(!is_doubtful));
    }
    let mut wanted = tree.registry.readers().filter(is_wanted);
    if let Some(claimed) = wanted.find(|format| claim(format) == Some(true)) {
        return Some(claimed);
    }
    let name = split(path).1.to_ascii_lowercase();
    if name.contains('.') && !name.ends_with(".txt") || head.is_empty() {
        return None;
    }
    let sniffed = || {
        let Ranking { likeness, best } = Ranking::of_file(&tree.registry, head);
        (likeness >= Likeness::Strong && best.len() == 1).then(|| best[0])
    };
    tree.from
        .filter(|_| !is_opaque(head))
        .or_else(sniffed)
        .filter(is_wanted)
        .filter(|format| claim(format) != Some(false))
}

fn is_opaque(head: &[u8]) -> bool {
    memchr::memchr(0, head).is_some()
        && doc_text::wide_encoding(head).is_none_or(|_| !head.starts_with(&[0xff, 0xfe]))
        && PictureType::of(head).is_none()
        && !head.starts_with(b"%PDF")
}

fn title(document: &Document) -> String {
    let heading = || headings(document).next().map(|(heading, _)| heading.plain_text());
    let title =
        document.metadata().get("title").map(str::to_owned).or_else(heading).unwrap_or_default();
    let title = title.trim();
    title[..title.floor_char_boundary(LONGEST_TITLE)].to_owned()
}
