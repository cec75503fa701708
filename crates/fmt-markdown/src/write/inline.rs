//! Renders the inlines of one block into a string, in which a space may become a line end and
//! [`GLUE`] may not.

use doc_model::{Kind, Mark, Node, Tag, Target};
use doc_text::GLUE;

use super::emphasis::{Span, Spans};
use super::references::References;
use super::{Page, doxia, escape, mkdocs};
use crate::flavor::{CONTENTS_MARKER, Flavor};
use crate::forms::Form;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Paragraph,
    /// On one line, without its anchors.
    Heading,
    /// The blocks of a cell, on one line.
    Cell,
    BoldCell,
    /// On one line, in bold.
    BoldLine,
    /// Inside an HTML block, where Markdown is not read.
    Html,
    /// The same, with lines and spaces as they are.
    Preformatted,
}

impl Mode {
    pub fn is_html(self) -> bool {
        matches!(self, Self::Html | Self::Preformatted)
    }

    fn is_cell(self) -> bool {
        matches!(self, Self::Cell | Self::BoldCell)
    }
}

#[derive(Default)]
pub struct Line<'a> {
    pub text: String,
    pub mode: Mode,
    flavor: Flavor,
    pub is_in_link: bool,
    /// A tilde has been left unescaped, so no other may be.
    pub has_tilde: bool,
    /// The source is Markdown. Otherwise spaces at the ends of code and of a link's text move
    /// outside, since flexmark and Python-Markdown drop them.
    pub is_own: bool,
    /// The text ends with a space that has been moved, so the next needs none.
    pub has_moved_space: bool,
    pub references: References<'a>,
    /// Two dollars could be read as the ends of a formula.
    pub guards_dollars: bool,
    /// The block has formulas, with whose dollars any other could pair.
    pub has_formulas: bool,
    /// The text so far has a dollar.
    pub has_dollar: bool,
    /// The renderer makes a link of a bare address.
    pub links_addresses: bool,
    /// The author has kept it from doing so.
    pub unlinks_addresses: bool,
    /// It stands in a list item or a quotation, for a renderer that may be MkDocs.
    is_nested: bool,
    /// Doxia would misread a backslash escape in it.
    avoids_backslash: bool,
    spans: Spans,
    is_in_code: bool,
    /// Inside `<code>`, where text is escaped as prose is.
    is_in_code_element: bool,
    /// Code that is not written yet, because two spans in a row would read as one with backticks in it.
    code: String,
}

impl Line<'_> {
    /// Takes back a rendered string, to use its memory again.
    pub fn recycle(&mut self, mut text: String) {
        text.clear();
        self.text = text;
    }

    /// The text so far, with any waiting code written.
    pub fn settled(&mut self) -> &mut String {
        if !self.code.is_empty() {
            self.write_code();
        }
        &mut self.text
    }

    fn write_code(&mut self) {
        let inside = self.code.trim_matches(' ');
        if !self.is_own && !inside.is_empty() {
            if self.code.starts_with(' ')
                && !self.text.is_empty()
                && !self.text.ends_with([' ', '\n'])
            {
                self.text.push(' ');
            }
            escape::push_code(&mut self.text, inside);
            self.has_moved_space = self.code.ends_with(' ');
            self.text.extend(self.has_moved_space.then_some(' '));
        } else {
            escape::push_code(&mut self.text, &self.code);
        }
        self.code.clear();
    }

    pub fn push_text(&mut self, text: &str) {
        if self.mode.is_html() {
            self.push_html_text(text);
            return;
        }
        if self.is_in_code {
            escape::CONTROLS.push(&mut self.code, text);
            return;
        }
        let start = self.settled().len();
        // MkDocs would put the contents in its place, as the author of Markdown may well want.
        let is_for_mkdocs =
            self.flavor == Flavor::MkDocs || self.flavor == Flavor::GitHub && !self.is_own;
        if text == CONTENTS_MARKER && is_for_mkdocs {
            self.text.push_str("&#91;TOC&#93;");
            return;
        }
        escape::push_text(self, text);
        if self.links_addresses && !self.is_in_link {
            escape::unlink_addresses(&mut self.text, start, self.unlinks_addresses);
        }
        self.has_moved_space = false;
        match self.flavor {
            Flavor::GitHub => {}
            Flavor::MkDocs => {
                mkdocs::keep_braces(&mut self.text, start, self.mode != Mode::Paragraph)
            }
            Flavor::Doxia => {
                doxia::keep_punctuation(&mut self.text, start, self.is_in_code_element)
            }
        }
        if self.avoids_backslash {
            doxia::use_references(&mut self.text, start);
        }
        if self.mode.is_cell() && (self.is_in_code_element || self.avoids_backslash) {
            let added = self.text.split_off(start);
            self.text.push_str(&added.replace('|', "&#124;"));
        }
    }

    /// Adds a span of code that is only `text`.
    pub fn push_code(&mut self, text: &str) {
        let outer = std::mem::replace(&mut self.is_in_code, true);
        self.push_text(text);
        self.is_in_code = outer;
    }

    fn push_html_text(&mut self, text: &str) {
        let escapes = if self.is_nested { &escape::NESTED_HTML } else { &escape::HTML };
        for (index, line) in doc_text::split_lines(text).enumerate() {
            if index > 0 {
                self.text.push(if self.mode == Mode::Preformatted { '\n' } else { ' ' });
            }
            escapes.push(&mut self.text, line);
        }
    }

    /// Whether text would be written as Markdown, and not as code or HTML.
    pub fn is_prose(&self) -> bool {
        !self.is_in_code && !self.mode.is_html()
    }

    /// Whether the text may have more than one line.
    fn has_lines(&self) -> bool {
        match self.mode {
            Mode::Paragraph | Mode::Preformatted => true,
            Mode::Html => !self.is_nested,
            _ => false,
        }
    }

    fn is_at_line_start(&mut self) -> bool {
        self.settled().trim_end_matches(' ').bytes().next_back().is_none_or(|last| last == b'\n')
    }
}

impl<'a> Page<'a, '_> {
    pub(super) fn render(&mut self, parent: Node<'a>, mode: Mode) -> String {
        self.line.has_formulas =
            self.has_formulas && parent.descendants().any(|inner| inner.tag() == Tag::Formula);
        self.line.avoids_backslash =
            self.flavor == Flavor::Doxia && doxia::has_bare_address(parent);
        self.render_with(mode, |page| match mode {
            Mode::BoldCell => page.span(Span::Strong, |page| page.cell_blocks(parent)),
            Mode::BoldLine => page.span(Span::Strong, |page| page.inlines(parent)),
            Mode::Cell => page.cell_blocks(parent),
            _ => page.inlines(parent),
        })
    }

    /// A heading's words as a link.
    pub(super) fn render_entry(&mut self, heading: Node<'a>, target: Option<Target<'a>>) -> String {
        let text = heading.plain_text();
        let write = |page: &mut Self| page.line.push_text(text.trim());
        self.render_with(Mode::Paragraph, |page| match target {
            Some(target) => page.link_to(None, doc_model::Link::new(target), write),
            None => write(page),
        })
    }

    /// Text for a block of HTML.
    pub(super) fn html_text(&mut self, text: &str) -> String {
        self.render_with(Mode::Html, |page| page.line.push_text(text))
    }

    /// Escapes what would start a block in the text that was rendered last.
    pub(super) fn guard_line_starts(&self, text: String) -> String {
        escape::guard_line_starts(text, self.line.avoids_backslash)
    }

    fn render_with(&mut self, mode: Mode, write: impl FnOnce(&mut Self)) -> String {
        self.line.mode = mode;
        self.line.flavor = self.flavor;
        self.line.has_tilde = false;
        self.line.has_dollar = self.line.has_formulas;
        self.line.has_moved_space = false;
        self.line.is_own = self.is_own;
        self.line.is_nested = self.prefixes.is_nested() && self.flavor != Flavor::Doxia;
        write(self);
        let text = std::mem::take(self.line.settled());
        let mut text = self.line.spans.resolve(text);
        if mode != Mode::Preformatted {
            text.truncate(text.trim_end_matches([' ', '\n', GLUE]).len());
        }
        if self.flavor == Flavor::Doxia && (mode == Mode::Paragraph || mode.is_cell()) {
            doxia::keep_first_spaces(&mut text);
        }
        if mode == Mode::Paragraph { self.guard_line_starts(text) } else { text }
    }

    fn cell_blocks(&mut self, cell: Node<'a>) {
        let mut has_line = false;
        for block in cell.children() {
            if !super::block::is_line(block) {
                self.inline(block, None);
                continue;
            }
            if std::mem::replace(&mut has_line, true) {
                self.line.settled().push_str("<br>");
            }
            self.inlines(block);
        }
    }

    pub(super) fn inlines(&mut self, parent: Node<'a>) {
        let mut children = parent.children();
        while let Some(node) = children.next() {
            match node.text() {
                Some(text) => self.line.push_text(text),
                None => self.inline(node, children.peek()),
            }
        }
    }

    fn inline(&mut self, node: Node<'a>, next: Option<Node<'a>>) {
        let has_lines = self.line.has_lines();
        match node.kind() {
            Kind::SoftBreak | Kind::LineBreak if self.line.mode == Mode::Preformatted => {
                self.line.text.push('\n')
            }
            Kind::Tab(_) if self.line.mode == Mode::Preformatted => self.line.text.push('\t'),
            Kind::SoftBreak if self.keeps_soft_breaks && has_lines && !self.line.is_in_code => {
                if !self.line.is_at_line_start() {
                    self.line.text.push('\n');
                }
            }
            Kind::SoftBreak | Kind::Tab(_) => self.line.push_text(" "),
            // Two spaces, since MkDocs does not know the backslash. They need text before them.
            Kind::LineBreak
                if self.line.mode == Mode::Paragraph && !self.line.is_at_line_start() =>
            {
                self.line.text.truncate(self.line.text.trim_end_matches(' ').len());
                self.line.text.extend([GLUE, GLUE, '\n']);
            }
            Kind::LineBreak => self.line.settled().push_str("<br>"),
            Kind::Mark(mark) => self.mark(node, mark),
            Kind::Link(link) => self.link(node, link, next),
            Kind::Formula(formula) => self.formula(node, formula, next),
            Kind::Image(image) => self.image(node, image),
            Kind::Note => {
                let label = self.notes.label(node, self.forms.get(node, Form::Note));
                self.line.settled().extend(["[^", &label, "]"]);
            }
            Kind::Anchor(name) => {
                if self.claims_id(name, node) {
                    // One `a` cannot hold another.
                    let element = if self.line.is_in_link { "span" } else { "a" };
                    escape::push_named(self.line.settled(), element, name, "\u{1}");
                }
                self.inlines(node);
            }
            Kind::Comment(text) => self.markup(
                &format!("<!--{}-->", doc_text::html_comment(&text.replace('\n', " "))),
                true,
            ),
            Kind::Raw(raw) => self.markup(raw.text, false),
            Kind::Template(text) if self.line.is_in_code && !self.line.mode.is_html() => {
                self.line.code.push_str(text)
            }
            Kind::Template(text) => self.line.settled().push_str(&text.replace(' ', "\u{1}")),
            _ => self.inlines(node),
        }
    }

    /// Adds HTML, which at the start of a line could start an HTML block.
    fn markup(&mut self, html: &str, is_comment: bool) {
        let has_lines = self.line.has_lines();
        let is_at_start = self.line.mode == Mode::Paragraph && self.line.is_at_line_start();
        let is_first = self.line.text.is_empty();
        if is_at_start && !is_first && (is_comment || !escape::is_phrasing_tag(html)) {
            self.line.text.extend([GLUE; 4]);
        }
        let kept = |c: char| match c {
            '\n' if !has_lines => GLUE,
            ' ' => GLUE,
            _ => c,
        };
        self.line
            .text
            .extend(html.chars().filter(|&c| c >= ' ' || c == '\n' || c == '\t').map(kept));
        // The block that a comment starts ends with its line.
        if is_at_start && is_first && is_comment {
            self.line.text.push('\n');
        }
    }

    fn mark(&mut self, node: Node<'a>, mark: Mark) {
        let (span, element) = match mark {
            Mark::Emphasis | Mark::Italic => (Some(Span::Emphasis), "em"),
            Mark::Strong | Mark::Bold => (Some(Span::Strong), "strong"),
            Mark::Strike | Mark::Deleted => (Some(Span::Deleted), "del"),
            Mark::Underline => (None, "ins"),
            Mark::Superscript => (None, "sup"),
            Mark::Subscript => (None, "sub"),
            Mark::Code => (None, "code"),
            _ => {
                self.inlines(node);
                return;
            }
        };
        match span {
            _ if node.is_empty() => {}
            Some(span) if !self.line.mode.is_html() => {
                // A lone tilde inside would pair with those that strike the text.
                self.line.has_tilde |= span == Span::Deleted;
                self.span(span, |page| page.inlines(node))
            }
            None if mark == Mark::Code && !self.line.mode.is_html() && !self.breaks_cell(node) => {
                let outer = std::mem::replace(&mut self.line.is_in_code, true);
                self.inlines(node);
                self.line.is_in_code = outer;
            }
            _ => {
                self.line.settled().extend(["<", element, ">"]);
                let outer = self.line.is_in_code_element;
                self.line.is_in_code_element |= mark == Mark::Code;
                self.inlines(node);
                self.line.is_in_code_element = outer;
                self.line.settled().extend(["</", element, ">"]);
            }
        }
    }

    /// A bar in a code span in a table needs a backslash on GitHub, which Doxia and MkDocs show.
    fn breaks_cell(&self, code: Node<'a>) -> bool {
        self.line.mode.is_cell()
            && code.descendants().filter_map(Node::text).any(|text| text.contains('|'))
    }

    fn span(&mut self, span: Span, write: impl FnOnce(&mut Self)) {
        self.line.settled();
        let index = self.line.spans.open(&mut self.line.text, span);
        write(self);
        self.line.settled();
        self.line.spans.close(&mut self.line.text, index);
    }
}
