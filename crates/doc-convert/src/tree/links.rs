//! Aims the links and pictures of one document at the outputs of the files that they name.
//!
//! By default a link whose target the tree lacks is only a note, since a site's own build makes many
//! such pages.

use doc_layout::anchors::web_id;
use doc_model::tree::{Followed, Generator};
use doc_model::{
    Context, Diagnostic, Document, Holds, ImageSource, Kind, Node, Raw, Result, Severity, Tag,
    Target, join_path,
};
use doc_text::decode_percent;

use super::index::Index;
use super::{NO_TARGET, Tree};
use crate::edit::{Edit, Pass, every};
use crate::paths::{relative, split};

/// The file that `reference` names from `folder`, as the page numbered `from` sees it.
pub fn find(index: &Index, from: usize, folder: &str, reference: &str) -> Option<usize> {
    let address = join_path(folder, &decode_percent(reference.split('?').next()?))?;
    index.at(&address).or_else(|| {
        let placement = &index.files[from].placement;
        let inside = address.strip_prefix(&placement.root)?;
        index.at(&[placement.fallback_root.as_deref()?, inside].concat())
    })
}

pub fn rewrite(
    document: Document,
    tree: &Tree,
    index: &Index,
    from: usize,
    cx: &mut Context,
) -> Result<Document> {
    Pass {
        tags: &[Tag::Link, Tag::Image, Tag::Raw],
        is_chosen: every,
        state: |_| Page { tree, index, from, generator: tree.generator() },
        rule,
    }
    .run(document, Holds::EVERYTHING, cx)
}

#[derive(Clone, Copy)]
struct Page<'i> {
    tree: &'i Tree,
    index: &'i Index,
    from: usize,
    /// The generator that will not rewrite the link at hand, which must then name the built page.
    generator: Option<&'static dyn Generator>,
}

fn rule<'a>(edit: &mut Edit<'a, '_, Page<'_>>, node: Node<'a>) -> Result<()> {
    let mut page = edit.state;
    if node.tag() != Tag::Raw && !edit.is_within(Tag::CodeBlock) {
        page.generator = None;
    }
    match node.kind() {
        Kind::Link(mut link) if !link.templated => {
            // Within one format, its own kinds of link still work and stay as they are.
            let site = page.index.files[page.from]
                .format
                .filter(|format| format.name != page.tree.model.to.name)
                .and_then(|format| format.site);
            let followed = site
                .map_or(Followed::NotOurs, |site| site.follow(link.target, page.from, page.index));
            let is_known = matches!(followed, Followed::Page { .. });
            let (path, anchor) = match (followed, link.target) {
                (Followed::Page { page: to, anchor, .. }, _) => {
                    page.check_anchor(to, &anchor, node, edit.cx);
                    let is_here = to == page.from && !anchor.is_empty();
                    (if is_here { String::new() } else { page.path_to(to) }, anchor)
                }
                (Followed::Nowhere, target) => {
                    // Most names that nothing defines are those of types like `int`.
                    let is_symbol = matches!(target, Target::Symbol(_));
                    let name = target.href();
                    let message = format!(
                        "the tree has no `{}`, so this link became text",
                        name.trim_start_matches('#')
                    );
                    let problem = match is_symbol {
                        true => Diagnostic::advice("link.no-definition", message),
                        false => page.dead_link(message),
                    };
                    edit.cx.report(problem.at(node.place()));
                    unlink(edit, node);
                    return Ok(());
                }
                (_, Target::Document { path, anchor, .. }) => {
                    match page.aim(path, anchor, node, edit.cx) {
                        Some(new_path) => (new_path, page.written_anchor(path, anchor)),
                        None => return edit.keep(node),
                    }
                }
                (_, Target::Anchor(name)) => {
                    page.check_anchor(page.from, name, node, edit.cx);
                    return edit.keep(node);
                }
                _ => return edit.keep(node),
            };
            // Another page has its anchors under the ids that writers make of them.
            let anchor =
                if is_known && !path.is_empty() { web_id(&anchor).into_owned() } else { anchor };
            let address = Target::document(&path, &anchor).href();
            link.target = if path.is_empty() {
                Target::Anchor(&anchor)
            } else if matches!(Target::parse(&path), Target::Address(_)) {
                Target::Address(&address)
            } else {
                Target::document(&path, &anchor)
            };
            edit.recast(node, Kind::Link(link))
        }
        // A format without relative links embeds its pictures, which it reads beside the source.
        Kind::Image(_) if page.address_of(page.from).is_some() => edit.keep(node),
        Kind::Image(mut image) => {
            let ImageSource::Linked(source) = image.source else { return edit.keep(node) };
            let Some(path) = page.aim_reference(source, node, edit.cx) else {
                return edit.keep(node);
            };
            image.source = ImageSource::Linked(&path);
            edit.recast(node, Kind::Image(image))
        }
        Kind::Raw(raw) if raw.format == "html" => {
            let mut rewrite = |url: &str| page.aim_reference(url, node, edit.cx);
            let html = doc_html::scan::rewrite_references(raw.text, &mut rewrite);
            if !node.is_block() {
                edit.out.start_line();
            }
            edit.recast(node, Kind::Raw(Raw::new(raw.format, &html)))
        }
        _ => edit.keep(node),
    }
}

/// Keeps the words of a link, without the underline that showed it to be one.
fn unlink<'a>(edit: &mut Edit<'a, '_, Page<'_>>, link: Node<'a>) {
    let group = edit.out.open(Kind::Group);
    edit.out.set_look(group, link.look_id());
    for node in link.children() {
        let mut look = *node.look();
        match node.text() {
            Some(text) if look.text.underline.take().is_some() => {
                let look = edit.out.look(&look);
                edit.out.run(text, look);
            }
            _ => edit.out.copy(node),
        }
    }
    edit.out.close();
}

impl Page<'_> {
    fn path_to(self, to: usize) -> String {
        let from = &self.index.files[self.from].published;
        let entry = &self.index.files[to];
        if let Some(elsewhere) = &entry.elsewhere {
            let depth = if elsewhere.is_relative { from.matches('/').count() } else { 0 };
            return "../".repeat(depth) + &elsewhere.url;
        }
        let path = self.address_of(to).unwrap_or_else(|| relative(from, &entry.published));
        match self.generator.filter(|_| entry.format.is_some()) {
            Some(generator) => generator.built_path(&path),
            None => path,
        }
    }

    /// The target format's own address for a document, if it has such addresses.
    fn address_of(self, file: usize) -> Option<String> {
        let entry = &self.index.files[file];
        let model = &self.tree.model;
        let site = entry.format.and(model.to.site)?;
        site.address(&self.index.output_folder, &entry.published, &model.write_options)
    }

    fn dead_link(self, message: String) -> Diagnostic {
        let severity =
            if self.tree.warns_of_dead_links { Severity::Warning } else { Severity::Note };
        Diagnostic::new(severity, NO_TARGET, message)
    }

    /// The new reference for the file at `path`, or `None` if it stays as it is.
    fn aim(self, path: &str, anchor: &str, node: Node<'_>, cx: &mut Context) -> Option<String> {
        // Only the server knows its root, and only the template's engine knows a `$`.
        let (file, rest) = path.split_at(path.find(['?', '#']).unwrap_or(path.len()));
        if file.is_empty() || node.document().template_language().is_some() && file.contains('$') {
            return None;
        }
        if file.starts_with('/') {
            return self.index.on_server(path);
        }
        let folder = split(&self.index.files[self.from].placement.address).0;
        let Some(to) = find(self.index, self.from, folder, file) else {
            if let Some(url) = self.index.outside(folder, path) {
                return Some(url);
            }
            let message = format!("the tree has no `{file}`, so this stays as it is");
            cx.report(self.dead_link(message).at(node.place()));
            return None;
        };
        self.check_anchor(to, anchor, node, cx);
        Some(self.path_to(to) + rest)
    }

    /// The id under which a writer keeps `anchor` of the file at `path`.
    fn written_anchor(self, path: &str, anchor: &str) -> String {
        let folder = split(&self.index.files[self.from].placement.address).0;
        let is_renamed =
            |to: usize| self.index.files[to].has_published_names && self.address_of(to).is_none();
        let name = decode_percent(anchor);
        match web_id(&name) {
            id if id != name
                && find(self.index, self.from, folder, path).is_some_and(is_renamed) =>
            {
                id.into_owned()
            }
            _ => anchor.to_owned(),
        }
    }

    fn aim_reference(self, href: &str, node: Node<'_>, cx: &mut Context) -> Option<String> {
        let Target::Document { path, anchor, .. } = Target::parse(href) else { return None };
        let path = self.aim(path, anchor, node, cx)?;
        Some(Target::document(&path, anchor).href().into_owned())
    }

    fn check_anchor(self, to: usize, anchor: &str, node: Node<'_>, cx: &mut Context) {
        let entry = &self.index.files[to];
        let has = |name: &str| self.index.has_anchor(to, name);
        if entry.format.is_none()
            || anchor.is_empty()
            || anchor == "top"
            || has(anchor)
            || has(&decode_percent(anchor))
        {
            return;
        }
        let page = if to == self.from {
            "this page".to_owned()
        } else {
            format!("`{}`", split(&entry.path).1)
        };
        let message =
            format!("nothing in {page} is called `{anchor}`, so this link reaches only the page");
        cx.report(self.dead_link(message).at(node.place()));
    }
}
