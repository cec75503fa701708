//! Writes links and pictures.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use doc_layout::anchors::web_id;
use doc_model::losses::SCRIPT_LINK;
use doc_model::{Grade, Image, ImageSource, Link, LossKind, Node, Target};
use doc_text::GLUE;

use super::{Page, escape};
use crate::address;
use crate::flavor::Flavor;
use crate::forms::Form;

static PICTURE_SIZE: LossKind =
    LossKind::new("markdown.picture-size", Grade::Look, "pictures are shown at their own size");

impl<'a> Page<'a, '_> {
    pub(super) fn link(&mut self, node: Node<'a>, link: Link<'a>, next: Option<Node<'a>>) {
        if link.target.runs_code() {
            self.cx.lose(&SCRIPT_LINK, node.place());
            self.inlines(node);
            return;
        }
        let text = node
            .only_child()
            .and_then(Node::text)
            .filter(|_| link.title.is_empty() && self.line.is_prose());
        match (link.target, text) {
            (Target::Address(href), Some(text))
                if self.forms.has(node, Form::Bare) && self.can_stay_bare(href, text, next) =>
            {
                self.line.settled().push_str(text)
            }
            (Target::Address(address), Some(text)) if is_autolink(address, text) => {
                self.line.settled().extend(["<", text, ">"])
            }
            _ => self.link_to(Some(node), link, |page| page.inlines(node)),
        }
    }

    /// Whether `text` by itself is read as a link to `href`, and takes in nothing of `next`.
    fn can_stay_bare(&self, href: &str, text: &str, next: Option<Node<'a>>) -> bool {
        let following = next.and_then(Node::text).unwrap_or_default();
        let word = following.split(' ').next().unwrap_or_default();
        self.line.links_addresses
            && address::href(text) == href
            && address::leading(&[text, word].concat()) == Some(text)
            && !word.contains(['*', '_', '~', '&', '<', '$', '`', '\\'])
            && !text.contains(|c: char| "|`\\[]".contains(c) || c.is_control())
    }

    pub(super) fn link_to(
        &mut self,
        node: Option<Node<'a>>,
        link: Link<'a>,
        write_text: impl FnOnce(&mut Self),
    ) {
        let href: Cow<'a, str> = match link.target {
            Target::Symbol(name) => format!("#{}", web_id(name)).into(),
            // A name that the document does not define may be an id in raw HTML.
            Target::Anchor(name) if web_id(name) != name && self.names.defines(name) => {
                format!("#{}", web_id(name)).into()
            }
            target => target.href(),
        };
        if self.line.mode.is_html() {
            push_attributes(self.line.settled(), "<a", &[("href", &href), ("title", link.title)]);
            self.link_text(write_text);
            self.line.settled().push_str("</a>");
            return;
        }
        let out = self.line.settled();
        if out.ends_with('!') {
            out.pop();
            out.push_str(if self.flavor == Flavor::Doxia { "&#33;" } else { "\\!" });
        }
        // `[^1][a]` would be a reference link.
        if escape::ends_with_note(out) {
            out.push_str("<!---->");
        }
        let bracket = out.len();
        out.push('[');
        self.link_text(write_text);
        if node.is_some_and(|node| self.end_with_label(node, bracket + 1, &href, link.title)) {
            return;
        }
        let moves_spaces = !self.is_own;
        let out = self.line.settled();
        let has_final_space = moves_spaces && move_spaces_out(out, bracket);
        push_destination(out, &href, link.title);
        out.extend(has_final_space.then_some(' '));
        self.line.has_moved_space = has_final_space;
    }

    fn link_text(&mut self, write_text: impl FnOnce(&mut Self)) {
        self.line.is_in_link = true;
        write_text(self);
        self.line.is_in_link = false;
    }

    pub(super) fn image(&mut self, node: Node<'a>, image: Image<'a>) {
        if image.width.is_some() || image.height.is_some() {
            self.cx.lose(&PICTURE_SIZE, node.place());
        }
        let source: Cow<'a, str> = match image.source {
            ImageSource::Embedded(id) => {
                let resource = self.document.resource(id);
                if !self.cx.allows_copy(resource.data().len(), node.place()) {
                    return;
                }
                format!(
                    "data:{};base64,{}",
                    resource.media_type(),
                    STANDARD.encode(resource.data())
                )
                .into()
            }
            ImageSource::Linked(path) => path.into(),
            _ => "".into(),
        };
        if self.line.mode.is_html() {
            push_attributes(
                self.line.settled(),
                "<img",
                &[("src", &source), ("alt", image.alt), ("title", image.title)],
            );
            return;
        }
        self.line.settled().push_str("![");
        let start = self.line.text.len();
        let outer = std::mem::replace(&mut self.line.is_in_link, true);
        escape::push_text(&mut self.line, image.alt);
        self.line.is_in_link = outer;
        if !self.end_with_label(node, start, &source, image.title) {
            push_destination(&mut self.line.text, &source, image.title);
        }
    }
}

/// Moves the `[` at `bracket` past the spaces that follow it, and takes off the spaces at the end.
/// Returns whether there were any of those.
fn move_spaces_out(out: &mut String, bracket: usize) -> bool {
    let text = &out[bracket + 1..];
    let leading = text.len() - text.trim_start_matches(' ').len();
    if leading == text.len() {
        return false;
    }
    // The length stays, since emphasis inside has noted its offsets.
    out.replace_range(bracket..=bracket + leading, &format!("{}[", " ".repeat(leading)));
    let length = out.len();
    out.truncate(out.trim_end_matches(' ').len());
    out.len() < length
}

fn is_autolink(address: &str, text: &str) -> bool {
    let is_mail = || {
        let is_word = |part: &str| {
            part.starts_with(char::is_alphanumeric) && part.ends_with(char::is_alphanumeric)
        };
        let is_simple =
            text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"@.-".contains(&byte));
        address.strip_prefix("mailto:") == Some(text)
            && is_simple
            && text.matches('@').count() == 1
            && text.split(['@', '.']).all(is_word)
    };
    let has_scheme = Target::scheme(address).is_some_and(|scheme| (2..=32).contains(&scheme.len()));
    address == text && has_scheme && !text.contains(|c: char| c <= ' ' || "<>|\\\u{7f}".contains(c))
        || is_mail()
}

fn push_attributes(out: &mut String, start: &str, attributes: &[(&str, &str)]) {
    out.push_str(start);
    for (name, value) in attributes.iter().filter(|(_, value)| !value.is_empty()) {
        out.extend([" ", name, "=\""]);
        escape::HTML.push(out, value);
        out.push('"');
    }
    out.push('>');
}

fn push_destination(out: &mut String, href: &str, title: &str) {
    out.push_str("](");
    push_address(out, href, title);
    out.push(')');
}

pub fn push_address(out: &mut String, href: &str, title: &str) {
    if href.bytes().any(|byte| byte <= b' ' || b"()<>\\&`\x7f".contains(&byte)) {
        let encoded = href
            .replace(' ', "%20")
            .replace('\t', "%09")
            .replace('\n', "%0A")
            .replace('`', "%60")
            .replace(GLUE, "");
        escape::push_literal(out, &encoded, if is_balanced(href) { "<>" } else { "()<>" });
    } else {
        out.push_str(if href.is_empty() && !title.is_empty() { "<>" } else { href });
    }
    if !title.is_empty() {
        out.extend([GLUE, '"']);
        escape::push_literal(out, &title.replace(' ', "\u{1}"), "\"");
        out.push('"');
    }
}

/// CommonMark promises three levels of parentheses in a bare address.
fn is_balanced(href: &str) -> bool {
    let depth = href.bytes().try_fold(0u8, |depth, byte| match byte {
        b'(' => Some(depth + 1).filter(|&depth| depth <= 3),
        b')' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}
