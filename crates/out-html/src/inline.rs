//! Writes what stands within a line.

use std::fmt::Write;
use std::ops::Range;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use doc_layout::anchors::web_id;
use doc_layout::numbering;
use doc_model::losses::SCRIPT_LINK;
use doc_model::{
    Field, Formula, Grade, Image, ImageSource, Kind, Link, LookId, LossKind, Mark, Marker, Node,
    Place, Tag, Target,
};
use doc_picture::{PLAIN_DRAWING, Picture, PictureType, plain_drawing};

use crate::body::Body;
use crate::cascade::{Inherited, Role};
use crate::css::Css;
use crate::escape::{TEXT, address, attribute, push_checked, push_text};

const OBJECT: LossKind = LossKind::new(
    "html.object",
    Grade::Content,
    "objects that a browser cannot show became placeholders",
);

impl<'a> Body<'a, '_> {
    #[inline]
    pub fn inlines(&mut self, parent: Node<'a>) {
        for node in parent.children() {
            match node.text() {
                Some(text) => {
                    let plain = self.plain.length_in(node);
                    self.checked_run(text, plain, node.look_id());
                }
                None if node.tag() == Tag::SoftBreak && !self.is_presentational => {
                    self.out.push('\n')
                }
                None => self.inline(node),
            }
        }
    }

    pub fn run(&mut self, text: &str, look: LookId) {
        self.checked_run(text, 0, look);
    }

    /// The first `plain` bytes of `text` are known to need no escape.
    #[inline(always)]
    fn checked_run(&mut self, text: &str, plain: usize, look: LookId) {
        if look == LookId::NONE && self.inherited == Inherited::BASE {
            push_checked(&mut self.out, text, plain);
        } else {
            self.dressed_run(text, plain, look);
        }
    }

    fn dressed_run(&mut self, text: &str, plain: usize, look: LookId) {
        let (dressed, _) = self.cascade.dress(self.inherited, look, Role::Run);
        if dressed.start.is_empty() {
            push_checked(&mut self.out, text, plain);
            return;
        }
        let Range { start, end } = self.last_run;
        if end == self.out.len()
            && self.out.as_bytes()[start..].starts_with(dressed.start.as_bytes())
        {
            self.out.truncate(end - dressed.end.len());
        } else if !self.cx.allows_output(self.out.len(), Place::NONE) {
            // A look may be long, and is written again for each run.
            return;
        } else {
            self.last_run.start = self.out.len();
            self.out.push_str(&dressed.start);
        }
        push_checked(&mut self.out, text, plain);
        self.out.push_str(dressed.end);
        self.last_run.end = self.out.len();
    }

    pub fn inline(&mut self, node: Node<'a>) {
        match node.kind() {
            Kind::Text(text) => {
                let plain = self.plain.length_in(node);
                self.checked_run(text, plain, node.look_id());
            }
            Kind::Template(text) => self.run(text, node.look_id()),
            Kind::SoftBreak => self.run(" ", node.look_id()),
            Kind::LineBreak if self.is_presentational => self.out.push_str("<br>"),
            Kind::LineBreak => self.out.push_str("<br>\n"),
            Kind::Tab(_) => self.run("\t", node.look_id()),
            Kind::Mark(mark) => {
                let Tags { start, end } = tags(mark);
                self.out.push_str(start);
                self.rest_of_element(node, end);
            }
            Kind::Link(link) => self.link(node, link),
            Kind::Image(image) => self.image(node, image),
            Kind::Formula(formula) => self.formula(node, formula),
            Kind::Note => {
                self.notes.push(node);
                let number = self.notes.len();
                _ = write!(
                    self.out,
                    "<sup data-generated><a href=\"#fn{number}\" id=\"fnref{number}\" role=\"doc-noteref\">{number}</a></sup>"
                );
            }
            Kind::IndexEntry(entry) => {
                self.out.push_str("<span");
                attribute(&mut self.out, "data-index", entry);
                self.out.push_str("></span>");
            }
            // A web page is one page, which has the number of the first.
            Kind::Field(Field::PageNumber) => {
                let number = numbering::first_page_number(self.document);
                self.generated(|body| body.run(&number, node.look_id()));
            }
            Kind::Field(_) => self.generated(|body| body.run("1", node.look_id())),
            Kind::Marker(marker) if !marker.typed => self.drawn_marker(node, marker),
            Kind::Generated => self.generated(|body| body.inlines(node)),
            Kind::Anchor(name) => {
                self.published_name(name);
                self.out.push_str("<span");
                self.id(name);
                self.rest_of_element(node, "</span>");
            }
            Kind::Comment(text) => self.out.extend(["<!--", &doc_text::html_comment(text), "-->"]),
            Kind::Raw(raw) if raw.format == "html" => self.out.push_str(raw.text),
            Kind::Raw(raw) => self.run(raw.text, node.look_id()),
            Kind::Foreign(foreign)
                if foreign.format == PLAIN_DRAWING
                    && let Some(markup) = plain_drawing(foreign.data) =>
            {
                self.out.push_str(markup);
            }
            Kind::Foreign(foreign) if node.is_empty() => {
                self.placeholder("span", node, foreign.name)
            }
            _ if node.look().is_visible() => {
                self.out.push_str("<span");
                self.rest_of_element(node, "</span>");
            }
            _ => self.inlines(node),
        }
    }

    fn formula(&mut self, node: Node<'a>, formula: Formula<'a>) {
        if let Some(mathml) = doc_math::to_mathml(formula) {
            self.out.push_str(&mathml);
            return;
        }
        self.cx.lose(&doc_math::UNKNOWN, node.place());
        self.out.push_str("<code class=\"formula\">");
        push_text(&mut self.out, &doc_math::source(formula));
        self.out.push_str("</code>");
    }

    /// Ends a start tag, and writes the children and `end`.
    #[inline]
    fn rest_of_element(&mut self, node: Node<'a>, end: &str) {
        let around = self.inherited;
        if node.look_id() != LookId::NONE {
            self.dress(node, Role::Span);
        }
        self.out.push('>');
        self.inlines(node);
        self.out.push_str(end);
        self.inherited = around;
    }

    pub fn generated(&mut self, write: impl FnOnce(&mut Self)) {
        self.out.push_str("<span data-generated>");
        write(self);
        self.out.push_str("</span>");
    }

    /// Outside a list, nothing else would tell that it is a bullet or a number.
    fn drawn_marker(&mut self, node: Node<'a>, marker: Marker) {
        if self.item_depth > 0 {
            self.generated(|body| body.inlines(node));
            return;
        }
        self.out.push_str("<span data-generated data-marker");
        if let Some(style) = marker.numbering {
            _ = write!(self.out, "=\"{}{}\"", numbering::symbol(style), marker.number);
        }
        self.out.push('>');
        self.inlines(node);
        self.out.push_str("</span>");
    }

    pub fn placeholder(&mut self, element: &str, node: Node<'a>, name: &str) {
        self.cx.lose(&OBJECT, node.place());
        self.out.extend(["<", element, " class=\"placeholder\" data-generated>["]);
        TEXT.push(&mut self.out, name);
        self.out.extend(["]</", element, ">"]);
    }

    fn link(&mut self, node: Node<'a>, link: Link<'a>) {
        self.out.push_str("<a");
        if link.target.runs_code() {
            self.cx.lose(&SCRIPT_LINK, node.place());
        } else {
            self.href(link.target);
        }
        attribute(&mut self.out, "title", link.title);
        self.rest_of_element(node, "</a>");
    }

    pub fn href(&mut self, target: Target<'a>) {
        self.out.push_str(" href=\"");
        let (path, fragment) = match target {
            Target::Address(path) | Target::Document { path, anchor: "", .. } => (path, None),
            Target::Document { path, anchor, .. } => (path, Some(anchor.into())),
            Target::Anchor(name) => ("", Some(self.fragment(name))),
            Target::Symbol(name) => ("", Some(web_id(name))),
            _ => ("", None),
        };
        address(&mut self.out, path);
        if let Some(fragment) = fragment {
            self.out.push('#');
            address(&mut self.out, &fragment);
        }
        self.out.push('"');
    }

    fn image(&mut self, node: Node<'a>, image: Image<'a>) {
        let start = self.out.len();
        self.out.push_str("<img src=\"");
        match image.source {
            ImageSource::Embedded(id) => {
                let resource = self.document.resource(id);
                match PictureType::from_media_type(resource.media_type())
                    .filter(|kind| kind.is_for_the_web())
                {
                    Some(_) if !self.cx.allows_copy(resource.data().len(), node.place()) => {}
                    Some(kind) => self.data_address(kind, resource.data()),
                    None => {
                        self.out.truncate(start);
                        self.placeholder("span", node, "picture");
                        return;
                    }
                }
            }
            ImageSource::Linked(path) => {
                let is_wanted = self.cx.settings().embed_resources && !path.starts_with("data:");
                match is_wanted
                    .then(|| Picture::load(self.document, &image, node.place(), self.cx))
                    .flatten()
                {
                    Some(picture) => self.data_address(picture.picture_type(), picture.data()),
                    None if Target::parse(path).runs_code() && !path.starts_with("data:image/") => {
                        self.cx.lose(&SCRIPT_LINK, node.place());
                    }
                    None => address(&mut self.out, path),
                }
            }
            _ => {}
        }
        self.out.push_str("\" alt=\"");
        TEXT.push(&mut self.out, image.alt);
        self.out.push('"');
        attribute(&mut self.out, "title", image.title);
        size(&image).push_attribute(&mut self.out);
        self.out.push('>');
    }

    fn data_address(&mut self, kind: PictureType, data: &[u8]) {
        self.out.extend(["data:", kind.media_type(), ";base64,"]);
        STANDARD.encode_string(data, &mut self.out);
    }
}

/// A ratio in place of a height lets a wide picture shrink with the window.
fn size(image: &Image<'_>) -> Css {
    let mut css = Css::default();
    if let Some(width) = image.width {
        css.set("width", width);
    }
    match (image.width, image.height) {
        (Some(width), Some(height)) => {
            css.set(
                "aspect-ratio",
                format_args!("{:.1}/{:.1}", width.to_points(), height.to_points()),
            );
        }
        (None, Some(height)) => css.set("height", height),
        _ => {}
    }
    css
}

struct Tags {
    /// The start tag, left open for attributes.
    start: &'static str,
    end: &'static str,
}

fn tags(mark: Mark) -> Tags {
    match mark {
        Mark::Emphasis => Tags { start: "<em", end: "</em>" },
        Mark::Strong => Tags { start: "<strong", end: "</strong>" },
        Mark::Italic => Tags { start: "<i", end: "</i>" },
        Mark::Bold => Tags { start: "<b", end: "</b>" },
        Mark::Underline => Tags { start: "<u", end: "</u>" },
        Mark::Strike => Tags { start: "<strike", end: "</strike>" },
        Mark::Deleted => Tags { start: "<del", end: "</del>" },
        Mark::Superscript => Tags { start: "<sup", end: "</sup>" },
        Mark::Subscript => Tags { start: "<sub", end: "</sub>" },
        Mark::Code => Tags { start: "<code", end: "</code>" },
        _ => Tags { start: "<span", end: "</span>" },
    }
}
