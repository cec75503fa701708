//! Writes blocks.

use std::fmt::Write;

use doc_layout::anchors::of_heading;
use doc_layout::{contents, direction, numbering};
use doc_model::{
    Alert, CodeBlock, Color, Contents, Kind, Length, List, LookId, Node, Numbering, Tag, Target,
};

use crate::body::Body;
use crate::cascade::Role;
use crate::escape::{TEXT, address, attribute};

const HEADINGS: [(&str, &str); 6] = [
    ("<h1", "</h1>\n"),
    ("<h2", "</h2>\n"),
    ("<h3", "</h3>\n"),
    ("<h4", "</h4>\n"),
    ("<h5", "</h5>\n"),
    ("<h6", "</h6>\n"),
];

impl<'a> Body<'a, '_> {
    pub fn blocks(&mut self, parent: Node<'a>) {
        // Inlines need no element of their own in these, unless they would run into others.
        let takes_bare_text = matches!(
            parent.tag(),
            Tag::Item | Tag::Cell | Tag::Definition | Tag::Figure | Tag::Note
        );
        let mut after_bare_text = false;
        for block in parent.children() {
            if !self.cx.allows_output(self.out.len(), block.place()) {
                return;
            }
            if block.tag() == Tag::Plain
                && takes_bare_text
                && !after_bare_text
                && !self.is_dressed(block)
            {
                self.inlines(block);
                after_bare_text = true;
                continue;
            }
            if after_bare_text {
                self.out.push('\n');
            }
            after_bare_text &= block.tag() == Tag::Comment;
            self.block(block);
        }
    }

    pub fn container(&mut self, start: &str, node: Node<'a>, end: &str) {
        self.out.push_str(start);
        self.blocks(node);
        self.out.push_str(end);
    }

    #[inline]
    fn is_dressed(&self, node: Node<'a>) -> bool {
        self.is_presentational || node.look_id() != LookId::NONE && node.look().is_visible()
    }

    #[inline]
    pub fn block(&mut self, node: Node<'a>) {
        // Most blocks are paragraphs, which are spared the call and the longer choice.
        if node.tag() == Tag::Paragraph && self.signatures.is_empty() {
            self.line_block("<p", node, Role::Paragraph, "</p>\n");
        } else {
            self.any_block(node);
        }
    }

    fn any_block(&mut self, node: Node<'a>) {
        match node.kind() {
            Kind::Paragraph | Kind::CodeBlock(_) if self.signatures.contains_key(&node.index()) => {
                let is_code = node.tag() == Tag::CodeBlock;
                let start =
                    if is_code { "<p data-signature=\"code\"" } else { "<p data-signature" };
                self.line_block(start, node, Role::Paragraph, "");
                self.end_with_permalink(self.signatures[&node.index()], "</p>\n");
            }
            Kind::Paragraph => self.line_block("<p", node, Role::Paragraph, "</p>\n"),
            Kind::Plain => self.line_block("<div", node, Role::Paragraph, "</div>\n"),
            Kind::Heading(heading) => {
                let (start, end) = HEADINGS[usize::from(heading.level.clamp(1, 6)) - 1];
                self.out.push_str(start);
                self.id(heading.id);
                self.line_block("", node, Role::Display, "");
                self.end_with_permalink(self.is_themed.then(|| of_heading(node)).flatten(), end);
                if let Some(block) = self.title_block.take_if(|block| block.after == node.index()) {
                    self.out.push_str(&block.html);
                }
            }
            Kind::CodeBlock(code) => self.code_block(node, code),
            Kind::Quote => self.quote(node),
            Kind::Alert(alert) => self.alert_title(node, alert),
            Kind::Citation => self.line_block("<footer", node, Role::Paragraph, "</footer>\n"),
            Kind::List(list) => self.list(node, list),
            Kind::Item(item) => self.item(node, item.checked),
            Kind::Definitions => {
                self.out.push_str("<dl");
                self.direction_of_lines(node);
                self.container(">\n", node, "</dl>\n");
            }
            Kind::Term => self.line_block("<dt", node, Role::Paragraph, "</dt>\n"),
            Kind::Definition => self.container("<dd>", node, "</dd>\n"),
            Kind::Table(table) => self.table(node, table),
            Kind::Figure => self.container("<figure>", node, "</figure>\n"),
            Kind::Caption => self.line_block("<figcaption", node, Role::Paragraph, "</figcaption>"),
            Kind::Rule => self.rule(node),
            Kind::PageBreak => {
                self.out.push_str("<div class=\"page-break\" style=\"break-before:page\"></div>\n")
            }
            Kind::Contents(contents) => self.contents(contents),
            // A web page has no page number to show.
            Kind::Running(_)
                if node
                    .descendants()
                    .all(|inner| inner.is_block() || inner.tag() == Tag::Field) => {}
            Kind::Running(running) if running.footer => self.footers.push(node),
            Kind::Running(_) => self.container("<header class=\"running\">\n", node, "</header>\n"),
            Kind::Anchor(name) => {
                self.published_name(name);
                self.out.push_str("<div");
                self.id(name);
                self.container(">", node, "</div>\n");
            }
            Kind::Comment(_) | Kind::Raw(_) | Kind::Template(_) => {
                self.inline(node);
                if !self.out.ends_with('\n') {
                    self.out.push('\n');
                }
            }
            Kind::Foreign(foreign) if node.is_empty() => {
                self.placeholder("div", node, foreign.name);
                self.out.push('\n');
            }
            Kind::Generated => self.container("<div data-generated>\n", node, "</div>\n"),
            Kind::Group if node.look().is_visible() => {
                let around = self.inherited;
                self.out.push_str("<div");
                self.dress(node, Role::Span);
                self.container(">\n", node, "</div>\n");
                self.inherited = around;
            }
            _ => self.blocks(node),
        }
    }

    fn rule(&mut self, node: Node<'a>) {
        let look = node.look();
        let Some(line) = look.frame.borders.map(|sides| sides.top).filter(|line| line.is_drawn())
        else {
            self.out.push_str("<hr>\n");
            return;
        };
        let before = look.block.before.unwrap_or_default().max(Length::points(3));
        _ = writeln!(
            self.out,
            "<hr style=\"margin:{before} 0 3pt;border:0;border-top:{} solid;color:inherit\">",
            line.width
        );
    }

    fn end_with_permalink(&mut self, name: Option<&str>, end: &str) {
        if let Some(name) = name {
            doc_site::frame::push_permalink(&mut self.out, name);
        }
        self.out.push_str(end);
    }

    /// Writes the attributes for a node's look, and makes it the one that is inherited.
    #[inline]
    pub fn dress(&mut self, node: Node<'a>, role: Role) {
        let (dressed, inner) = self.cascade.dress(self.inherited, node.look_id(), role);
        self.out.push_str(&dressed.start);
        self.inherited = inner;
    }

    /// Writes an element that holds inlines. `start` lacks its `>`.
    #[inline(always)]
    pub fn line_block(&mut self, start: &str, node: Node<'a>, role: Role, end: &str) {
        self.out.push_str(start);
        if self.is_dressed(node) {
            self.dressed_lines(node, role);
        } else {
            self.out.push('>');
            self.inlines(node);
        }
        self.out.push_str(end);
    }

    fn dressed_lines(&mut self, node: Node<'a>, role: Role) {
        let around = self.inherited;
        self.dress(node, role);
        self.out.push('>');
        self.lines(node);
        self.inherited = around;
    }

    fn code_block(&mut self, node: Node<'a>, code: CodeBlock<'a>) {
        let highlighted = self.highlighted(node, code);
        if self.is_presentational {
            match highlighted {
                Some(markup) => self.highlighted_in_its_look(node, &markup),
                None => self.line_block("<pre", node, Role::Display, "</pre>\n"),
            };
            return;
        }
        self.out.push_str(if code.boxed { "<pre class=\"boxed\"><code" } else { "<pre><code" });
        if let Some(language) = code.language.split_ascii_whitespace().next() {
            self.out.push_str(" class=\"language-");
            TEXT.push(&mut self.out, language);
            self.out.push('"');
        }
        self.out.push('>');
        self.out.push_str(highlighted.as_deref().unwrap_or_default());
        for child in node.children().filter(|_| highlighted.is_none()) {
            match child.tag() {
                Tag::LineBreak => self.out.push('\n'),
                _ => self.inline(child),
            }
        }
        self.out.push_str(if node.is_empty() { "</code></pre>\n" } else { "\n</code></pre>\n" });
    }

    /// The code as highlighted markup, unless its author has marked or coloured any part of it.
    fn highlighted(&mut self, node: Node<'a>, code: CodeBlock<'a>) -> Option<String> {
        if !self.highlighter.is_on() {
            return None;
        }
        let around = node.styled_look().text.over(self.cascade.text_look(self.inherited));
        let mut first_look = None;
        for inner in node.descendants() {
            match inner.kind() {
                Kind::Text(text) if !text.trim().is_empty() => {
                    let mut look = inner.styled_look().text.over(&around);
                    look.language = None;
                    let is_coloured = look
                        .color
                        .is_some_and(|color| color != Color::BLACK && color != Color::NONE);
                    if is_coloured || *first_look.get_or_insert(look) != look {
                        return None;
                    }
                }
                Kind::Text(_) | Kind::LineBreak | Kind::Tab(None) => {}
                _ => return None,
            }
        }
        // A grammar takes only an ordinary space for one.
        let text = node.code_text().replace('\u{a0}', " ");
        let stated = code.language.split_ascii_whitespace().next();
        self.highlighter.markup(stated.or_else(|| doc_code::language::guess(&text))?, &text)
    }

    fn highlighted_in_its_look(&mut self, node: Node<'a>, markup: &str) {
        let around = self.inherited;
        self.out.push_str("<pre");
        self.dress(node, Role::Display);
        self.out.push_str("><span");
        // All its words have one look.
        if let Some(word) = node
            .descendants()
            .find(|inner| inner.text().is_some_and(|text| !text.trim().is_empty()))
        {
            self.dress(word, Role::Span);
        }
        self.out.extend([">", markup, "</span></pre>\n"]);
        self.inherited = around;
    }

    /// Puts a container's markers and indent at the right, if all its lines start there.
    fn direction_of_lines(&mut self, container: Node<'a>) {
        if self.has_right_to_left && direction::is_all_right_to_left(container) {
            self.out.push_str(" dir=\"rtl\"");
        }
    }

    fn alert_title(&mut self, node: Node<'a>, alert: Alert<'a>) {
        self.out.push_str("<p class=\"markdown-alert-title\"");
        if node.is_empty() {
            self.out.push_str(" data-generated>");
            TEXT.push(&mut self.out, &alert.default_title());
        } else {
            self.out.push('>');
            self.inlines(node);
        }
        self.out.push_str("</p>\n");
    }

    fn quote(&mut self, node: Node<'a>) {
        self.out.push_str("<blockquote");
        // These are GitHub's classes, for which style sheets exist.
        if let Some(Kind::Alert(alert)) = node.children().next().map(Node::kind) {
            self.out.extend([
                " class=\"markdown-alert markdown-alert-",
                alert.nearest_class(),
                "\"",
            ]);
        }
        self.direction_of_lines(node);
        let citation = node
            .children()
            .filter(|child| child.tag() == Tag::Citation)
            .flat_map(Node::descendants);
        let source = citation.into_iter().find_map(|inline| match inline.kind() {
            Kind::Link(link) => Some(link.target).filter(|target| !target.runs_code()),
            _ => None,
        });
        if let Some(source) = source {
            self.out.push_str(" cite=\"");
            address(&mut self.out, &source.href());
            self.out.push('"');
        }
        self.container(">\n", node, "</blockquote>\n");
    }

    fn list(&mut self, node: Node<'a>, list: List) {
        self.out.push_str(if list.numbering.is_some() { "<ol" } else { "<ul" });
        if let Some(style) = list.numbering {
            if style != Numbering::Decimal {
                attribute(&mut self.out, "type", numbering::symbol(style).encode_utf8(&mut [0; 4]));
            }
            if list.start != 1 {
                _ = write!(self.out, " start=\"{}\"", list.start);
            }
        }
        self.direction_of_lines(node);
        // The paragraphs of a recovered list have their own markers and margins.
        if node.is_recovered() && self.is_presentational {
            self.out.push_str(" style=\"list-style:none;margin:0;padding:0\"");
        }
        self.container(">\n", node, if list.numbering.is_some() { "</ol>\n" } else { "</ul>\n" });
    }

    fn item(&mut self, node: Node<'a>, checked: Option<bool>) {
        self.out.push_str("<li>");
        let first = node.children().peek().map(Node::tag);
        if first.is_some_and(|tag| tag != Tag::Plain) {
            self.out.push('\n');
        }
        let start = self.out.len();
        self.item_depth += 1;
        self.blocks(node);
        self.item_depth -= 1;
        if let Some(is_done) = checked {
            let inside = start + if self.out[start..].starts_with("<p>") { 3 } else { 0 };
            let state = if is_done { " checked=\"\"" } else { "" };
            self.out
                .insert_str(inside, &format!("<input{state} disabled=\"\" type=\"checkbox\"> "));
            self.last_run = 0..0;
        }
        self.out.push_str("</li>\n");
    }

    fn contents(&mut self, contents: Contents) {
        self.out.push_str("<nav class=\"contents\" role=\"doc-toc\">");
        let mut open_lists = 0;
        for entry in contents::entries(self.document, contents) {
            if entry.depth == open_lists {
                self.out.push_str("\n<ul>\n");
            } else {
                self.out.push_str("</li>\n");
                for _ in entry.depth + 1..open_lists {
                    self.out.push_str("</ul>\n</li>\n");
                }
            }
            open_lists = entry.depth + 1;
            self.out.push_str("<li><a");
            if let Some(anchor) = entry.anchor {
                self.href(Target::Anchor(anchor));
            }
            self.out.push('>');
            TEXT.push(&mut self.out, entry.heading.plain_text().trim());
            self.out.push_str("</a>");
        }
        for _ in 0..open_lists {
            self.out.push_str("</li>\n</ul>\n");
        }
        self.out.push_str("</nav>\n");
    }
}
