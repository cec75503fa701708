//! Writes what stands within a line.

use doc_model::{Grade, Kind, Link, LossKind, Mark, Node, Tag, Target, Wrap};
use doc_text::{Fill, GLUE};

use crate::block::Page;
use crate::escape::{may_start_line, push_literal, push_text};

const DEFAULT_COLUMNS: usize = 78;
const LINK_END: &str = ".UE";

static INNER_LINK: LossKind =
    LossKind::new("man.inner-link", Grade::Content, "links within the document became plain text");
static LINK: LossKind = LossKind::new(
    "man.link",
    Grade::Structure,
    "links in headings and terms became their text with the address after it",
);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Font {
    is_bold: bool,
    is_italic: bool,
    is_code: bool,
}

impl Font {
    pub const BOLD: Self = Self { is_bold: true, is_italic: false, is_code: false };

    fn push(self, out: &mut String) {
        let face =
            ["R", "I", "B", "BI"][usize::from(self.is_bold) * 2 + usize::from(self.is_italic)];
        out.extend([if self.is_code { "\\f[C" } else { "\\f[" }, face, "]"]);
    }
}

/// Which requests may stand among the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Freedom {
    None,
    Breaks,
    All,
}

impl Page<'_> {
    pub fn paragraph(&mut self, node: Node<'_>, font: Font) {
        self.lines(node, font, Freedom::All);
        self.index_entries(node);
    }

    pub fn lines(&mut self, node: Node<'_>, font: Font, freedom: Freedom) {
        self.render(node, font, freedom);
        let columns = self.cx.settings().fill_width(Wrap::Auto, DEFAULT_COLUMNS);
        for line in doc_text::split_lines(&self.line).filter(|line| !line.trim().is_empty()) {
            let mut text = line;
            if let Some(after) = line.strip_prefix(LINK_END) {
                let (joined, rest) = after.split_once(' ').unwrap_or((after, ""));
                text = rest.trim_start();
                self.out.extend([LINK_END, if joined.is_empty() { "" } else { " " }, joined, "\n"]);
                self.out.push_str(if may_start_line(text) { "" } else { "\\&" });
            }
            if !text.is_empty() {
                Fill::new(columns, "", "").guarded(may_start_line).push(&mut self.out, text);
            }
        }
    }

    pub fn one_line(&mut self, node: Node<'_>, font: Font) {
        self.render(node, font, Freedom::None);
        self.out
            .extend([if self.line.trim().is_empty() { "\\&" } else { self.line.trim_end() }, "\n"]);
    }

    fn render(&mut self, node: Node<'_>, font: Font, freedom: Freedom) {
        self.line.clear();
        // A heading sets its own font.
        let outer = if node.tag() == Tag::Heading && freedom == Freedom::None {
            font
        } else {
            Font::default()
        };
        self.in_font(node, font, outer, freedom);
    }

    /// The requests that name the anchors and index entries in a block, and its comments.
    pub fn index_entries(&mut self, block: Node<'_>) {
        for node in block.descendants() {
            let entry = match node.kind() {
                Kind::Anchor(_) => node.plain_text(),
                Kind::IndexEntry(entry) => entry.to_owned(),
                Kind::Comment(text) => {
                    self.comment(text);
                    continue;
                }
                _ => continue,
            };
            if !entry.trim().is_empty() {
                self.out.push_str(".IX \"");
                push_literal(&mut self.out, entry.trim());
                self.out.push_str("\"\n");
            }
        }
    }

    fn in_font(&mut self, parent: Node<'_>, font: Font, outer: Font, freedom: Freedom) {
        if font != outer {
            font.push(&mut self.line);
        }
        for node in parent.children() {
            match node.kind() {
                Kind::Text(text) => push_text(&mut self.line, text),
                Kind::LineBreak if freedom != Freedom::None => self.request(".br"),
                Kind::SoftBreak
                    if freedom != Freedom::None
                        && self.cx.settings().wrap == Some(Wrap::Preserve) =>
                {
                    self.line.push('\n')
                }
                Kind::SoftBreak | Kind::LineBreak => push_text(&mut self.line, " "),
                Kind::Mark(Mark::Code) => {
                    self.in_font(node, Font { is_code: true, ..font }, font, freedom)
                }
                Kind::Mark(Mark::Bold | Mark::Strong) => {
                    self.in_font(node, Font { is_bold: true, ..font }, font, freedom)
                }
                Kind::Mark(_) => {
                    self.in_font(node, Font { is_italic: true, ..font }, font, freedom)
                }
                Kind::Link(link) => self.link(node, link, font, freedom),
                Kind::Raw(raw) => self.line.push_str(raw.text),
                _ => self.in_font(node, font, font, freedom),
            }
        }
        if font != outer {
            outer.push(&mut self.line);
        }
    }

    fn request(&mut self, request: &str) {
        let separator = if self.line.is_empty() || self.line.ends_with('\n') { "" } else { "\n" };
        self.line.extend([separator, &request.replace(' ', GLUE.encode_utf8(&mut [0; 4])), "\n"]);
    }

    fn link(&mut self, node: Node<'_>, link: Link<'_>, font: Font, freedom: Freedom) {
        let href = link.target.href();
        let is_inner =
            matches!(link.target, Target::Anchor(_) | Target::Symbol(_)) || href.is_empty();
        if is_inner {
            self.cx.lose(&INNER_LINK, node.place());
        }
        if is_inner
            || href.trim_start_matches("mailto:") == node.plain_text().trim_start_matches("mailto:")
        {
            self.in_font(node, font, font, freedom);
            return;
        }
        if freedom != Freedom::All {
            self.cx.lose(&LINK, node.place());
            self.in_font(node, font, font, freedom);
            push_text(&mut self.line, &format!(" <{href}>"));
            return;
        }
        let mut start = String::from(".UR ");
        push_text(&mut start, &href.replace(' ', "%20"));
        // `\c` joins the lines around a request where no space parts them.
        if !self.line.is_empty() && !self.line.ends_with([' ', '\n']) {
            self.line.push_str("\\c");
        }
        self.request(&start);
        self.in_font(node, font, Font::default(), Freedom::Breaks);
        // What follows without a space is the request's argument.
        self.request(LINK_END);
        self.line.pop();
        if font != Font::default() {
            font.push(&mut self.line);
        }
    }
}
