//! Lays out blocks. Each gets the text that starts its first line and that which starts the others.

use doc_layout::contents::in_title_block;
use doc_layout::numbering;
use doc_model::{Document, Kind, Limits, List, Node, Result, Tag, Wrap};
use doc_text::{Escapes, Fill, width};

/// Plain text goes to terminals, so it must hold no control character.
static PRINTABLE: Escapes = Escapes::new(&[(b'\t', " "), (b'\n', " ")]);
static CODE: Escapes = Escapes::new(&[]);
const UNDERLINES: [&str; 6] = ["=", "-", "~", "^", ".", "'"];

pub struct Page {
    pub out: String,
    /// The inlines of the block being written.
    pub line: String,
    pub columns: usize,
    pub wrap: Wrap,
    pub limits: Limits,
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

    pub fn blocks<'p>(
        &mut self,
        parent: Node<'_>,
        mut first: &'p str,
        rest: &'p str,
    ) -> Result<()> {
        let (mut follows_plain, mut follows_term) = (false, false);
        for block in parent.children() {
            self.is_blank_due &= !(follows_plain && block.tag() == Tag::List);
            self.is_blank_due &= !(follows_term && block.tag() == Tag::Definition);
            follows_term = block.tag() == Tag::Term;
            let length = self.out.len();
            self.block(block, first, rest)?;
            first = if self.out.len() > length { rest } else { first };
            follows_plain = block.tag() == Tag::Plain && parent.tag() == Tag::Item;
        }
        if first.trim_end() != rest.trim_end() {
            self.begin(rest);
            self.out.extend([first.trim_end(), "\n"]);
        }
        Ok(())
    }

    /// Writes the blank line that is due, and asks for one after this block.
    pub fn begin(&mut self, rest: &str) {
        if std::mem::replace(&mut self.is_blank_due, true) {
            self.out.extend([rest.trim_end(), "\n"]);
        }
    }

    fn block(&mut self, node: Node<'_>, first: &str, rest: &str) -> Result<()> {
        match node.kind() {
            Kind::Paragraph | Kind::Plain | Kind::Term => self.paragraph(node, first, rest),
            Kind::Heading(heading) => {
                self.paragraph(node, first, rest);
                let length = self.line.lines().map(width).max().unwrap_or(0).min(self.room(rest));
                self.out.extend([
                    rest,
                    &UNDERLINES[usize::from(heading.level.clamp(1, 6)) - 1].repeat(length),
                    "\n",
                ]);
            }
            Kind::CodeBlock(_) => {
                self.begin(rest);
                for (index, line) in
                    doc_text::expand_tabs(&node.code_text(), 8).split('\n').enumerate()
                {
                    let prefix = if index == 0 { first } else { rest };
                    self.out.extend(if line.trim().is_empty() {
                        [prefix.trim_end(), ""]
                    } else {
                        [prefix, "    "]
                    });
                    push_printable(&CODE, &mut self.out, line.trim_end());
                    self.out.push('\n');
                }
            }
            Kind::Quote => {
                self.begin(rest);
                self.is_blank_due = false;
                self.blocks(node, &format!("{first}> "), &format!("{rest}> "))?;
            }
            Kind::List(list) => self.list(node, list, first, rest)?,
            Kind::Definition => {
                self.blocks(node, &format!("{first}    "), &format!("{rest}    "))?;
                self.is_blank_due = true;
            }
            Kind::Table(_) => self.table(node, first, rest)?,
            Kind::Rule => {
                self.begin(rest);
                self.out.extend([first, &"-".repeat(self.room(rest)), "\n"]);
            }
            _ if node.is_empty() => {}
            _ => self.blocks(node, first, rest)?,
        }
        Ok(())
    }

    pub fn room(&self, prefix: &str) -> usize {
        self.columns.saturating_sub(width(prefix)).max(10)
    }

    fn paragraph(&mut self, node: Node<'_>, first: &str, rest: &str) {
        self.render(node);
        if !self.line.is_empty() {
            self.begin(rest);
            let columns =
                if self.wrap == Wrap::Auto { width(rest) + self.room(rest) } else { usize::MAX };
            Fill::new(columns, first, rest).push(&mut self.out, &self.line);
        }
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

    fn list<'p>(
        &mut self,
        node: Node<'_>,
        list: List,
        mut first: &'p str,
        rest: &'p str,
    ) -> Result<()> {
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
        let indent = format!("{rest}{}", " ".repeat(room + 1));
        for (index, (item, label)) in node.children().zip(&labels).enumerate() {
            self.is_blank_due &= index == 0 || !is_tight;
            self.blocks(item, &format!("{first}{label:>room$} "), &indent)?;
            first = rest;
        }
        Ok(())
    }
}

/// The table drops the ASCII controls; terminals also obey those from U+0080 to U+009F.
fn push_printable(escapes: &Escapes, out: &mut String, text: &str) {
    if !text.is_ascii() && text.contains(|c: char| c.is_control() && !c.is_ascii()) {
        return escapes.push(out, &text.replace(|c: char| c.is_control() && !c.is_ascii(), ""));
    }
    escapes.push(out, text);
}
