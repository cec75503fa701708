//! Writes blocks.

use doc_layout::{contents, direction};
use doc_model::{CodeBlock, Contents, Heading, Kind, Length, Look, Node, Result, Tag};

use crate::body::{Around, Body, Helper};
use crate::losses;
use crate::syntax::{label, length, string, with_carets};

impl<'a> Body<'a, '_> {
    pub fn blocks(&mut self, parent: Node<'a>, around: Around) -> Result<()> {
        self.block_list(parent.children(), around)
    }

    pub fn block_list(
        &mut self,
        blocks: impl Iterator<Item = Node<'a>>,
        around: Around,
    ) -> Result<()> {
        let mut previous: Option<Node<'a>> = None;
        let mut frame = None;
        for block in blocks {
            self.change_frame(&mut frame, block.look().block.top);
            self.cx
                .limits()
                .check_output(self.out.text.len())
                .map_err(|error| error.at(block.place()))?;
            self.block(block, previous, around)?;
            if !block.is_empty() || block.tag() == Tag::Rule {
                previous = Some(block);
            }
        }
        self.change_frame(&mut frame, None);
        Ok(())
    }

    /// Ends the `open` frame and starts one at `top`, where those differ.
    fn change_frame(&mut self, open: &mut Option<Length>, top: Option<Length>) {
        if *open == top {
            return;
        }
        if std::mem::replace(open, top).is_some() {
            self.out.code(&["]"]);
        }
        if let Some(top) = top {
            self.start_block();
            self.out.code(&["#place(top, dy: ", &length(top - self.page.margins.top), ")["]);
        }
    }

    /// Parts a block from the one before, unless it is the first in an item, a cell or the like.
    pub fn start_block(&mut self) {
        let text = &self.out.text;
        let is_first = text.is_empty()
            || text.ends_with('[') && !text.ends_with("\\[")
            || self.out.is_after_marker();
        if !is_first {
            self.out.new_line();
            // Each paragraph of a document of looks is a call, which needs no empty line.
            if !self.is_presentational {
                self.out.new_line();
            }
        }
    }

    fn block(&mut self, node: Node<'a>, previous: Option<Node<'a>>, around: Around) -> Result<()> {
        if node.styled_look().block.page_break_before == Some(true) {
            self.page_break(node, "#pagebreak(weak: true)", around);
        }
        let is_line =
            matches!(node.tag(), Tag::Paragraph | Tag::Plain | Tag::Heading | Tag::CodeBlock);
        let only_reverses = !self.is_presentational && has_only_direction(node);
        let is_container = matches!(node.tag(), Tag::List | Tag::Definitions | Tag::Quote);
        let reverses = is_line && only_reverses
            || is_container && !self.is_presentational && direction::is_all_right_to_left(node);
        if reverses && !around.is_reversed {
            // That also moves bullets and indents to the right.
            self.start_block();
            self.out.code(&["#block(width: 100%, text(dir: rtl)["]);
            if is_container {
                // Typst nests items by their columns.
                self.out.new_line();
                self.out.mark_start();
            }
            self.block(node, None, Around { is_reversed: true, ..around.in_block() })?;
            self.out.code(&["])"]);
            return Ok(());
        }
        let has_look = node.look().is_visible() && !only_reverses;
        if is_line && (self.is_presentational || node.tag() != Tag::CodeBlock && has_look) {
            return self.paragraph(node, around);
        }
        let nests = matches!(
            node.tag(),
            Tag::List | Tag::Definitions | Tag::Quote | Tag::Table | Tag::Figure
        );
        match node.kind() {
            // The paragraphs of a recovered list have their own markers and margins.
            _ if nests
                && node.is_recovered()
                && self.is_presentational
                && node.tag() != Tag::Table =>
            {
                self.blocks(node, around)?
            }
            _ if nests && around.is_too_deep() => {
                self.cx.lose(&losses::DEPTH, node.place());
                self.blocks(node, around)?;
            }
            Kind::Heading(heading) => self.heading(node, heading, around)?,
            Kind::CodeBlock(code) => self.code_block(node, code, around)?,
            Kind::List(list) => self.list(node, list, previous, around)?,
            Kind::Definitions => self.definitions(node, around)?,
            Kind::Quote => self.quote(node, around)?,
            Kind::Table(table) => self.table(node, table, around)?,
            Kind::Figure => self.figure(node, around)?,
            Kind::Rule => {
                self.start_block();
                self.out.code(&["#line(length: 100%, stroke: 0.5pt + gray)"]);
            }
            Kind::PageBreak => self.page_break(node, "#pagebreak()", around),
            Kind::Contents(contents) => self.contents(contents),
            // The page's sections place these.
            Kind::Running(_) => {}
            Kind::Anchor(_) => {
                self.start_block();
                self.label(node, false, around);
                self.blocks(node, around)?;
            }
            Kind::Comment(text) => {
                self.start_block();
                for line in text
                    .trim()
                    .split(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'))
                {
                    self.out.code(&["// ", line.trim_end()]);
                    self.out.new_line();
                }
            }
            Kind::Raw(raw) => {
                self.start_block();
                self.out.code(&[raw.text]);
                self.out.new_line();
            }
            _ if node.holds_inlines() && self.is_presentational => self.paragraph(node, around)?,
            _ if node.holds_inlines() => {
                self.start_block();
                self.inlines(node, around)?;
            }
            _ => self.blocks(
                node,
                Around { text: node.styled_look().text.over(&around.text), ..around },
            )?,
        }
        Ok(())
    }

    fn page_break(&mut self, node: Node<'a>, call: &str, around: Around) {
        if around.blocks > 0 {
            self.cx.lose(&losses::PAGE_BREAK, node.place());
            return;
        }
        self.start_block();
        self.out.code(&[call]);
    }

    /// Writes the labels inside a heading before it, since the outline repeats its content.
    pub fn labels_inside(&mut self, heading: Node<'a>, around: Around) {
        for anchor in
            heading.descendants().filter(|inner| matches!(inner.tag(), Tag::Anchor | Tag::Heading))
        {
            self.label(anchor, false, around);
        }
    }

    fn heading(&mut self, node: Node<'a>, heading: Heading<'a>, around: Around) -> Result<()> {
        self.start_block();
        let start = self.out.text.len();
        self.labels_inside(node, around);
        if self.out.text.len() > start {
            self.out.new_line();
        }
        // A heading ends at the end of its line, which a note or a break may have.
        let is_one_line = node
            .descendants()
            .all(|inner| !matches!(inner.tag(), Tag::Note | Tag::LineBreak | Tag::Raw));
        let is_marked = is_one_line && around.blocks == 0 && !node.plain_text().trim().is_empty();
        let level = usize::from(heading.level.max(1));
        let opening =
            if is_marked { "=".repeat(level) + " " } else { format!("#heading(level: {level})[") };
        self.out.code(&[&opening]);
        let width = self.out.width.take();
        self.inlines(node, around.in_block())?;
        self.out.width = width;
        self.out.code(&[if is_marked { "" } else { "]" }]);
        self.label(node, true, around);
        Ok(())
    }

    fn code_block(&mut self, node: Node<'a>, code: CodeBlock<'a>, around: Around) -> Result<()> {
        self.start_block();
        if node
            .descendants()
            .any(|inner| !matches!(inner.tag(), Tag::Text | Tag::LineBreak | Tag::Tab))
        {
            self.helpers.insert(Helper::Listing);
            self.out.code(&["#listing["]);
            self.inlines(node, Around { is_verbatim: true, ..around.in_block() })?;
            self.out.code(&["]"]);
            return Ok(());
        }
        let text = with_carets(&node.code_text())
            .replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), "")
            .replace(['\u{2028}', '\u{2029}'], " ");
        let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        let language = match code.language.split_ascii_whitespace().next().unwrap_or_default() {
            "c++" => "cpp",
            name if name.starts_with(char::is_alphabetic)
                && name.bytes().all(|byte| byte.is_ascii_alphanumeric()) =>
            {
                name
            }
            _ => "",
        };
        self.out.code(&[&fence, language]);
        for line in text.split('\n').chain([&*fence]) {
            self.out.code(&["\n", &self.out.indent.clone(), line]);
        }
        Ok(())
    }

    /// Writes `blocks` between brackets, on lines of their own unless they are one line.
    pub fn content(
        &mut self,
        blocks: impl Iterator<Item = Node<'a>> + Clone,
        around: Around,
    ) -> Result<()> {
        self.out.code(&["["]);
        let outer_width = self.out.width;
        let was_in_term = std::mem::take(&mut self.out.is_in_term);
        self.out.width = outer_width.or(Some(usize::MAX));
        let is_one_line = blocks.clone().nth(1).is_none()
            && blocks.clone().all(|block| matches!(block.tag(), Tag::Plain | Tag::Paragraph));
        self.out.indent.push_str("  ");
        if !is_one_line {
            self.out.new_line();
            self.out.mark_start();
        }
        self.block_list(blocks, around.in_block())?;
        self.out.indent.truncate(self.out.indent.len() - 2);
        if !is_one_line {
            self.out.new_line();
        }
        self.out.width = outer_width;
        self.out.is_in_term = was_in_term;
        self.out.code(&["]"]);
        Ok(())
    }

    /// Writes `name: [inlines], ` for the child of `parent` that is a `tag`, if it has one.
    pub fn part(&mut self, name: &str, parent: Node<'a>, tag: Tag, around: Around) -> Result<()> {
        let mut parts =
            parent.children().filter(|child| child.tag() == tag && !child.is_empty()).peekable();
        if parts.peek().is_some() {
            self.out.code(&[name, ": "]);
            self.content(parts, around)?;
            self.out.code(&[", "]);
        }
        Ok(())
    }

    fn quote(&mut self, node: Node<'a>, around: Around) -> Result<()> {
        self.start_block();
        if let Some(title) = node.children().next()
            && let Kind::Alert(alert) = title.kind()
        {
            self.helpers.insert(Helper::Alert);
            self.out.code(&["#alert(", &string(alert.nearest_class()), ")["]);
            if title.is_empty() {
                self.out.words(&alert.default_title(), false);
            }
            self.inlines(title, around.in_block())?;
            self.out.code(&["]"]);
            return self.content(node.children().skip(1), around);
        }
        self.out.code(&["#quote("]);
        self.part("attribution", node, Tag::Citation, around)?;
        self.out.code(&["block: true)"]);
        self.content(node.children().filter(|child| child.tag() != Tag::Citation), around)
    }

    fn figure(&mut self, node: Node<'a>, around: Around) -> Result<()> {
        self.start_block();
        self.out.code(&["#figure("]);
        self.part("caption", node, Tag::Caption, around)?;
        self.out.code(&["numbering: none)"]);
        self.content(node.children().filter(|child| child.tag() != Tag::Caption), around)
    }

    fn contents(&mut self, contents: Contents) {
        self.start_block();
        let from = contents.from.clamp(1, 9);
        let to = contents.to.clamp(1, 9);
        let mut target = format!("heading.where(level: {from})");
        for level in from + 1..=to {
            target += &format!(".or(heading.where(level: {level}))");
        }
        let entries = contents::entries(self.document, contents);
        let mut names =
            entries.iter().filter_map(|entry| entry.anchor).filter(|name| self.has_label(name));
        let range = names.next().map(|first| (first, names.next_back().unwrap_or(first)));
        let arguments = match range.filter(|_| contents.section > 0) {
            Some((first, last)) => {
                format!("target: {target}.after({}).before({})", label(first), label(last))
            }
            None if from > 1 => format!("target: {target}"),
            None => format!("depth: {to}"),
        };
        // A document of looks has no space around its blocks.
        let start =
            if self.is_presentational { "#block(inset: (y: 6pt), outline(" } else { "#outline(" };
        self.out.code(&[
            start,
            "title: none, ",
            &arguments,
            if self.is_presentational { "))" } else { ")" },
        ]);
    }
}

/// Whether all that a block's look says is that it runs from right to left.
fn has_only_direction(node: Node<'_>) -> bool {
    let mut look = Look::default();
    look.block.right_to_left = Some(true);
    *node.look() == look
}

/// A heading's words for the outline.
pub fn title_of(heading: Node<'_>) -> String {
    string(&heading.plain_text().split_whitespace().collect::<Vec<&str>>().join(" "))
}
