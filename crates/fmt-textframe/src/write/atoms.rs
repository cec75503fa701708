//! Flattens the inlines of a block into the few things that textframe has.
//!
//! A span may neither start nor end with a space, so spaces move out of spans, and a span opens
//! only when its first word comes.

use std::ops::Range;

use doc_layout::anchors::web_id;
use doc_model::{Context, Kind, Mark, Node, Tag};
use doc_text::{ByteSet, Escapes, GLUE};

use super::links::{Form, Links};
use super::losses;
use crate::syntax::CODE_FENCES;

const HTML: Escapes =
    Escapes::new(&[(b'<', "&lt;"), (b'>', "&gt;"), (b'&', "&amp;"), (b'"', "&quot;")]);
const CONTROLS: ByteSet = ByteSet::new(&[]).with_range(0, 0x1f);
/// Code up to this long is not broken across lines.
const SHORT_CODE: usize = 40;

/// Each kind of span with its marker.
const SPANS: [(Mark, &str); 4] =
    [(Mark::Emphasis, "_"), (Mark::Strong, "*"), (Mark::Italic, "/"), (Mark::Strike, "--")];

pub fn marker(mark: Mark) -> &'static str {
    SPANS.iter().find(|(known, _)| *known == mark).map_or("", |(_, marker)| marker)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtomKind {
    Text,
    /// With its fences.
    Code,
    /// With its brackets.
    Link,
    /// Without its bars.
    Html,
    Open(Mark),
    Close(Mark),
    /// The edge of a span that cannot be written.
    Dropped,
}

#[derive(Clone, Debug)]
pub struct Atom {
    pub kind: AtomKind,
    /// Its characters in [`Atoms::buffer`].
    pub range: Range<usize>,
}

#[derive(Debug, Default)]
pub struct Atoms {
    pub buffer: String,
    pub list: Vec<Atom>,
    /// The spans around the place reached.
    spans: Vec<Mark>,
    /// How many of them have been opened.
    opened: usize,
    space_due: Option<char>,
    pub keeps_line_ends: bool,
}

impl Atoms {
    /// Starts again with the inlines of `block`, after the anchors that wait for a line.
    pub fn fill(&mut self, block: Node<'_>, anchors: &[&str], links: &Links<'_>, cx: &mut Context) {
        self.buffer.clear();
        self.list.clear();
        self.space_due = None;
        for name in anchors {
            self.anchor(name);
        }
        self.inlines(block, false, links, cx);
    }

    fn inlines(&mut self, parent: Node<'_>, is_code: bool, links: &Links<'_>, cx: &mut Context) {
        for node in parent.children() {
            match node.kind() {
                Kind::Text(text) | Kind::Template(text) if is_code => self.code(text),
                Kind::Text(text) | Kind::Template(text) => self.words(AtomKind::Text, text),
                Kind::SoftBreak if self.keeps_line_ends => self.space_due = Some('\n'),
                Kind::SoftBreak | Kind::LineBreak | Kind::Tab(_) => self.space(),
                Kind::Mark(Mark::Code) if node.descendants().all(is_only_text) => {
                    self.code(&node.plain_text())
                }
                Kind::Mark(Mark::Code) => self.inlines(node, true, links, cx),
                Kind::Mark(mark) => self.span(node, mark, is_code, links, cx),
                Kind::Link(_) => self.link(node, is_code, links, cx),
                Kind::Raw(raw) => self.words(AtomKind::Html, &raw.text.replace('|', "&#124;")),
                Kind::Comment(text) => {
                    let comment = format!("<!--{}-->", doc_text::html_comment(text));
                    self.words(AtomKind::Html, &comment.replace('|', "&#124;"));
                }
                Kind::Anchor(name) => {
                    match links.needs_anchor(name) {
                        true => self.anchor(name),
                        false => cx.lose(&losses::ANCHOR, node.place()),
                    }
                    self.inlines(node, is_code, links, cx);
                }
                _ => self.inlines(node, is_code, links, cx),
            }
        }
    }

    fn anchor(&mut self, name: &str) {
        self.push(AtomKind::Html, &anchor_html(name));
    }

    fn span(
        &mut self,
        node: Node<'_>,
        mark: Mark,
        is_code: bool,
        links: &Links<'_>,
        cx: &mut Context,
    ) {
        let marks: &[Mark] = match mark {
            Mark::Strong | Mark::Bold => &[Mark::Emphasis, Mark::Strong],
            Mark::Strike | Mark::Deleted => &[Mark::Strike],
            Mark::Emphasis => &[Mark::Emphasis],
            Mark::Italic => &[Mark::Italic],
            _ => &[],
        };
        if marks.len() > 1 && !self.spans.contains(&Mark::Emphasis) {
            cx.lose(&losses::BOLD, node.place());
        }
        let depth = self.spans.len();
        for &mark in marks {
            if !self.spans.contains(&mark) {
                self.spans.push(mark);
            }
        }
        self.inlines(node, is_code, links, cx);
        let end = self.buffer.len();
        for &mark in self.spans[depth..self.opened.max(depth)].iter().rev() {
            self.list.push(Atom { kind: AtomKind::Close(mark), range: end..end });
        }
        self.spans.truncate(depth);
        self.opened = self.opened.min(depth);
    }

    fn link(&mut self, node: Node<'_>, is_code: bool, links: &Links<'_>, cx: &mut Context) {
        match links.form_of(node) {
            Some(Form::Native { text, uri }) => {
                if is_code || node.descendants().any(|inner| inner.tag() == Tag::Mark) {
                    cx.lose(&losses::SPAN, node.place());
                }
                for anchor in node.descendants() {
                    match anchor.kind() {
                        Kind::Anchor(name) if links.needs_anchor(name) => self.anchor(name),
                        Kind::Anchor(_) => cx.lose(&losses::ANCHOR, anchor.place()),
                        _ => {}
                    }
                }
                let mut link = String::new();
                links.push(&mut link, text, uri);
                self.spaced_like(&node.plain_text(), AtomKind::Link, &link);
            }
            Some(Form::Html { uri }) => {
                let mut start = String::from("<a href=\"");
                HTML.push(&mut start, uri);
                self.push(AtomKind::Html, &(start.replace('|', "%7C") + "\">"));
                self.inlines(node, is_code, links, cx);
                self.push(AtomKind::Html, "</a>");
            }
            None => self.inlines(node, is_code, links, cx),
        }
    }

    fn code(&mut self, text: &str) {
        let words: Vec<&str> = text.split(is_space).filter(|word| !word.is_empty()).collect();
        let code = words.join(" ");
        if code.is_empty() {
            self.words(AtomKind::Text, text);
            return;
        }
        let [guillemets, brackets] = CODE_FENCES;
        let (opener, closer) = match code.contains(['«', '»']) {
            true if !code.trim_end_matches('>').contains(">>") => brackets,
            true if code.contains('»') => {
                let mut html = String::from("<code>");
                HTML.push(&mut html, &code);
                self.spaced_like(text, AtomKind::Html, &(html.replace('|', "&#124;") + "</code>"));
                return;
            }
            _ => guillemets,
        };
        // An opener with one word after it on the first line would start a code block.
        let glued = if code.len() <= SHORT_CODE { usize::MAX } else { 1 };
        let code = code.replacen(' ', GLUE.encode_utf8(&mut [0; 4]), glued);
        self.spaced_like(text, AtomKind::Code, &[opener, &code, closer].concat());
    }

    /// Adds an atom with the spaces that are at the ends of the `text` that it stands for.
    fn spaced_like(&mut self, text: &str, kind: AtomKind, atom: &str) {
        if text.starts_with(is_space) {
            self.space();
        }
        self.push(kind, atom);
        if text.ends_with(is_space) {
            self.space();
        }
    }

    #[inline]
    fn words(&mut self, kind: AtomKind, text: &str) {
        let inside = text.trim_matches(' ');
        if inside.is_empty() || CONTROLS.find(text.as_bytes(), 0) < text.len() || has_gap(inside) {
            self.odd_words(kind, text);
            return;
        }
        self.spaced_like(text, kind, inside);
    }

    fn odd_words(&mut self, kind: AtomKind, text: &str) {
        for (index, word) in text.split(is_space).enumerate() {
            if index > 0 {
                self.space();
            }
            let word = word.replace(|c: char| c < ' ', "");
            if !word.is_empty() {
                self.push(kind, &word);
            }
        }
    }

    fn space(&mut self) {
        self.space_due.get_or_insert(' ');
    }

    fn push(&mut self, kind: AtomKind, text: &str) {
        if let Some(space) = self.space_due.take().filter(|_| !self.list.is_empty()) {
            let is_in_html =
                kind == AtomKind::Html && self.opened == self.spans.len() && self.ends_in(kind);
            let kind = if is_in_html { kind } else { AtomKind::Text };
            self.append(kind, space.encode_utf8(&mut [0; 4]));
        }
        while let Some(&mark) = self.spans.get(self.opened) {
            self.opened += 1;
            // Two spans of one kind side by side are one.
            if self.list.pop_if(|last| last.kind == AtomKind::Close(mark)).is_none() {
                self.append(AtomKind::Open(mark), "");
            }
        }
        self.append(kind, text);
    }

    fn ends_in(&self, kind: AtomKind) -> bool {
        self.list.last().is_some_and(|last| last.kind == kind)
    }

    fn append(&mut self, kind: AtomKind, text: &str) {
        let start = self.buffer.len();
        self.buffer.push_str(text);
        match self.list.last_mut() {
            Some(last) if last.kind == kind && matches!(kind, AtomKind::Text | AtomKind::Html) => {
                last.range.end = self.buffer.len();
            }
            _ => self.list.push(Atom { kind, range: start..self.buffer.len() }),
        }
    }
}

/// Textframe has no anchors of its own.
pub fn anchor_html(name: &str) -> String {
    format!("<a id=\"{}\"></a>", web_id(name))
}

fn is_only_text(node: Node<'_>) -> bool {
    matches!(node.tag(), Tag::Text | Tag::SoftBreak | Tag::Group | Tag::Generated)
}

fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t'..='\r')
}

fn has_gap(text: &str) -> bool {
    text.as_bytes()
        .windows(2)
        .fold(false, |found, pair| found | (pair[0] == b' ') & (pair[1] == b' '))
}
