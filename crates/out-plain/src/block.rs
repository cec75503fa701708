//! Lays out blocks.

use doc_layout::contents::in_title_block;
use doc_layout::numbering;
use doc_model::{Document, Kind, Limits, List, Node, Result, Tag, Wrap};
use doc_text::{Escapes, Fill, Prefixes, width};

/// Plain text goes to terminals, so it must hold no control character.
static PRINTABLE: Escapes = Escapes::new(&[(b'\t', " "), (b'\n', " ")]);
static CODE: Escapes = Escapes::new(&[]);
const INDENT: &str = "    ";
const UNDERLINES: [&str; 6] = ["=", "-", "~", "^", ".", "'"];

pub struct Page {
    pub out: String,
    /// The inlines of the block being written.
    pub line: String,
    pub columns: usize,
    pub wrap: Wrap,
    pub limits: Limits,
    pub prefixes: Prefixes,
    pub is_blank_due: bool,
}

impl Page {
    pub fn title_block(&mut self, document: &Document) {
        for value in
            ["title", "author", "date"].into_iter().flat_map(|key| in_title_block(document, key))
        {
            self.line.clear();
            push_printable(&PRINTABLE, &mut self.line, value);
            let indent = " ".repeat(self.columns.saturating_sub(width(&self.line)) / 2);
            Fill::new(self.columns, &indent, "").push(&mut self.out, &self.line);
            self.is_blank_due = true;
        }
    }

    pub fn blocks(&mut self, parent: Node<'_>) -> Result<()> {
        let mut previous = None;
        for block in parent.children() {
            let is_attached = match (previous, block.tag()) {
                (Some(Tag::Plain), Tag::List) => parent.tag() == Tag::Item,
                (Some(Tag::Term), Tag::Definition) => true,
                _ => false,
            };
            self.is_blank_due &= !is_attached;
            self.block(block)?;
            previous = Some(block.tag());
        }
        Ok(())
    }

    /// Writes the blank line that is due, and asks for one after this block.
    pub fn begin(&mut self) {
        if std::mem::replace(&mut self.is_blank_due, true) {
            self.prefixes.push_blank_line(&mut self.out);
        }
    }

    pub fn push_line(&mut self, line: &str) {
        self.prefixes.push_line(&mut self.out, line);
    }

    fn block(&mut self, node: Node<'_>) -> Result<()> {
        match node.kind() {
            Kind::Paragraph | Kind::Plain | Kind::Term => self.paragraph(node),
            Kind::Heading(heading) => {
                self.paragraph(node);
                let length = self.line.lines().map(width).max().unwrap_or(0).min(self.room());
                let sign = UNDERLINES[usize::from(heading.level.clamp(1, 6)) - 1];
                self.push_line(&sign.repeat(length));
            }
            Kind::CodeBlock(_) => self.code(node),
            Kind::Quote => {
                self.begin();
                self.is_blank_due = false;
                self.indented(node, "> ")?;
            }
            Kind::List(list) => self.list(node, list)?,
            Kind::Definition => {
                self.indented(node, INDENT)?;
                self.is_blank_due = true;
            }
            Kind::Table(_) => self.table(node)?,
            Kind::Rule => {
                self.begin();
                self.push_line(&"-".repeat(self.room()));
            }
            _ => self.blocks(node)?,
        }
        Ok(())
    }

    fn indented(&mut self, parent: Node<'_>, indent: &str) -> Result<()> {
        let depth = self.prefixes.indent(indent);
        self.blocks(parent)?;
        self.prefixes.end(depth, &mut self.out);
        Ok(())
    }

    /// How many columns are left for text. Deep nesting must leave some.
    pub fn room(&self) -> usize {
        self.columns.saturating_sub(width(self.prefixes.rest())).max(10)
    }

    fn paragraph(&mut self, node: Node<'_>) {
        self.render(node);
        if self.line.is_empty() {
            return;
        }
        self.begin();
        let columns = match self.wrap {
            Wrap::Auto => width(self.prefixes.rest()) + self.room(),
            _ => usize::MAX,
        };
        self.prefixes.fill(&mut self.out, &self.line, columns, |_| true);
    }

    fn code(&mut self, node: Node<'_>) {
        self.begin();
        let depth = self.prefixes.indent(INDENT);
        for line in doc_text::split_lines(&doc_text::expand_tabs(&node.code_text(), 8)) {
            self.line.clear();
            push_printable(&CODE, &mut self.line, line.trim_end());
            self.prefixes.push_line(&mut self.out, &self.line);
        }
        self.prefixes.end(depth, &mut self.out);
    }

    /// Puts the words inside `node` into `line`.
    pub fn render(&mut self, node: Node<'_>) {
        self.line.clear();
        for inner in node.descendants() {
            match inner.kind() {
                Kind::Text(text) => push_printable(&PRINTABLE, &mut self.line, text),
                Kind::SoftBreak if self.wrap != Wrap::Preserve => self.line.push(' '),
                Kind::SoftBreak | Kind::LineBreak => self.line.push('\n'),
                _ => {}
            }
        }
        self.line.truncate(self.line.trim_end().len());
    }

    fn list(&mut self, node: Node<'_>, list: List) -> Result<()> {
        let label = |index: usize| match list.numbering {
            Some(style) => numbering::label(style, list.start.saturating_add(index as u32)) + ".",
            None => "-".to_owned(),
        };
        let labels: Vec<String> = (0..node.children().count()).map(label).collect();
        let room = labels.iter().map(String::len).max().unwrap_or(0);
        let is_tight = node
            .children()
            .flat_map(Node::children)
            .all(|block| matches!(block.tag(), Tag::Plain | Tag::List));
        let indent = " ".repeat(room + 1);
        for (index, (item, label)) in node.children().zip(&labels).enumerate() {
            self.is_blank_due &= index == 0 || !is_tight;
            let depth = self.prefixes.hang(&format!("{label:>room$} "), &indent);
            self.blocks(item)?;
            if self.prefixes.pending().is_some() {
                // The marker of an empty item is a block by itself.
                self.begin();
            }
            self.prefixes.end(depth, &mut self.out);
        }
        Ok(())
    }
}

/// The table drops the ASCII controls; terminals also obey those from U+0080 to U+009F.
fn push_printable(escapes: &Escapes, out: &mut String, text: &str) {
    if !text.is_ascii() && text.contains(|c: char| c.is_control() && !c.is_ascii()) {
        escapes.push(out, &text.replace(|c: char| c.is_control() && !c.is_ascii(), ""));
        return;
    }
    escapes.push(out, text);
}
