//! Aims the links and pictures of one document at the outputs of the files that they name.
//!
//! A link whose target the tree lacks is only a note: a site's own build makes many such pages.

use doc_layout::anchors::web_id;
use doc_model::tree::{Followed, Generator};
use doc_model::{
    Context, Diagnostic, Document, Holds, ImageSource, Kind, Node, Raw, Result, Severity, Tag,
    Target, join_path,
};
use doc_text::decode_percent;

use super::NO_TARGET;
use super::index::Index;
use crate::edit::{Edit, edit, every};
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

/// Without `leaves_format`, the format's own kinds of link still work and stay as they are.
pub fn rewrite(
    document: Document,
    index: &Index,
    from: usize,
    leaves_format: bool,
    generator: Option<&'static dyn Generator>,
    cx: &mut Context,
) -> Result<Document> {
    edit(
        document,
        (Holds::EVERYTHING, cx),
        (&[Tag::Link, Tag::Image, Tag::Raw], every),
        |_| Page { index, from, leaves_format, generator },
        rule,
    )
}

#[derive(Clone, Copy)]
struct Page<'i> {
    index: &'i Index,
    from: usize,
    leaves_format: bool,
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
            let site = page.index.files[page.from]
                .format
                .filter(|_| page.leaves_format)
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
                    let severity = if matches!(target, Target::Symbol(_)) {
                        Severity::Advice
                    } else {
                        Severity::Note
                    };
                    let name = target.href();
                    let message = format!(
                        "the tree has no `{}`, so this link became text",
                        name.trim_start_matches('#')
                    );
                    let code =
                        if severity == Severity::Note { NO_TARGET } else { "link.no-definition" };
                    edit.cx.report(Diagnostic::new(severity, code, message).at(node.place()));
                    return edit.recast(node, Kind::Group);
                }
                (_, Target::Document { path, anchor, .. }) => {
                    match page.aim(path, anchor, node, edit.cx) {
                        Some(path) => (path, anchor.to_owned()),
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
            let url;
            link.target = if path.is_empty() {
                Target::Anchor(&anchor)
            } else if Target::scheme(&path).is_some() {
                url = Target::document(&path, &anchor).href().into_owned();
                Target::Address(&url)
            } else {
                Target::document(&path, &anchor)
            };
            edit.recast(node, Kind::Link(link))
        }
        Kind::Image(mut image) => {
            let ImageSource::Linked(source) = image.source else { return edit.keep(node) };
            let Some(path) = page.aim_reference(source, node, edit.cx) else {
                return edit.keep(node);
            };
            image.source = ImageSource::Linked(&path);
            edit.recast(node, Kind::Image(image))
        }
        Kind::Raw(raw) if raw.format == "html" => {
            let html = page.aim_html(raw.text, node, edit.cx);
            if !node.is_block() {
                edit.out.start_line();
            }
            edit.recast(node, Kind::Raw(Raw::new(raw.format, &html)))
        }
        _ => edit.keep(node),
    }
}

impl Page<'_> {
    fn path_to(self, to: usize) -> String {
        let path =
            relative(&self.index.files[self.from].published, &self.index.files[to].published);
        match self.generator.filter(|_| self.index.files[to].format.is_some()) {
            Some(generator) => generator.built_path(&path),
            None => path,
        }
    }

    /// The new reference for the file at `path`, or `None` if it stays as it is.
    fn aim(self, path: &str, anchor: &str, node: Node<'_>, cx: &mut Context) -> Option<String> {
        // Only the server knows its root, and only the template's engine knows a `$`.
        let (file, rest) = path.split_at(path.find(['?', '#']).unwrap_or(path.len()));
        if file.is_empty()
            || file.starts_with('/')
            || node.document().template_language().is_some() && file.contains('$')
        {
            return None;
        }
        let folder = split(&self.index.files[self.from].placement.address).0;
        let Some(to) = find(self.index, self.from, folder, file) else {
            if let Some(url) = self.index.outside(folder, path) {
                return Some(url);
            }
            let message = format!("the tree has no `{file}`, so this stays as it is");
            cx.report(Diagnostic::note(NO_TARGET, message).at(node.place()));
            return None;
        };
        self.check_anchor(to, anchor, node, cx);
        Some(self.path_to(to) + rest)
    }

    fn aim_reference(self, href: &str, node: Node<'_>, cx: &mut Context) -> Option<String> {
        let Target::Document { path, anchor, .. } = Target::parse(href) else { return None };
        let path = self.aim(path, anchor, node, cx)?;
        Some(Target::document(&path, anchor).href().into_owned())
    }

    /// Aims the quoted `href` and `src` attributes of raw HTML.
    fn aim_html(self, html: &str, node: Node<'_>, cx: &mut Context) -> String {
        let (mut aimed, mut done) = (String::with_capacity(html.len()), 0);
        for (at, _) in html.match_indices('=') {
            let is_reference =
                at >= done && [" href", " src"].iter().any(|name| html[..at].ends_with(name));
            let quote =
                html[at + 1..].chars().next().filter(|c| is_reference && matches!(c, '"' | '\''));
            let Some((value, _)) = quote.and_then(|quote| html[at + 2..].split_once(quote)) else {
                continue;
            };
            let new = self
                .aim_reference(value, node, cx)
                .map(|new| new.replace('"', "%22").replace('\'', "%27"));
            aimed.extend([&html[done..at + 2], new.as_deref().unwrap_or(value)]);
            done = at + 2 + value.len();
        }
        aimed + &html[done..]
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
        cx.report(Diagnostic::note(NO_TARGET, message).at(node.place()));
    }
}
