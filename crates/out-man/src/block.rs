//! Writes blocks.

use std::fmt::Write;

use doc_layout::numbering;
use doc_model::{
    Context, Document, Grade, Image, ImageSource, Kind, List, LossKind, Node, Result, Tag,
};
use doc_text::Escapes;

use crate::escape::{push_literal, push_text};
use crate::inline::Font;

/// Deeper blocks are indented no further, since troff would have no room for their text.
const DEEPEST: usize = 8;

static COMMENT: Escapes = Escapes::new(&[(b'\\', "/"), (b'\n', "\n.\\\" ")]);
static DEEP_HEADING: LossKind = LossKind::new(
    "man.heading-level",
    Grade::Structure,
    "headings below level 2 became bold paragraphs",
);
static CONTENTS: LossKind = LossKind::new(
    "man.contents",
    Grade::Structure,
    "tables of contents were left out, as manual pages have none",
);
static PICTURE: LossKind = LossKind::new(
    "man.picture",
    Grade::Content,
    "figures without an EPS file became their description or file name",
);

pub struct Page<'c> {
    pub cx: &'c mut Context,
    pub out: String,
    /// The inlines of the block being written.
    pub line: String,
    depth: usize,
}

impl<'c> Page<'c> {
    pub fn new(document: &Document, cx: &'c mut Context) -> Self {
        Self { cx, out: String::with_capacity(document.size_hint()), line: String::new(), depth: 0 }
    }

    pub fn blocks(&mut self, parent: Node<'_>) -> Result<()> {
        parent.children().try_for_each(|block| self.block(block))
    }

    fn block(&mut self, node: Node<'_>) -> Result<()> {
        match node.kind() {
            Kind::Paragraph | Kind::Plain | Kind::Caption => {
                match node.only_child().map(Node::kind) {
                    Some(Kind::Image(image)) => self.picture(node, image),
                    _ => {
                        self.out.push_str(".PP\n");
                        self.paragraph(node, Font::default());
                    }
                }
            }
            Kind::Heading(heading) if heading.level <= 2 && self.depth == 0 => {
                self.out.push_str(if heading.level == 1 { ".SH " } else { ".SS " });
                self.one_line(node, Font::BOLD);
                self.index_entries(node);
            }
            Kind::Heading(_) => {
                self.cx.lose(&DEEP_HEADING, node.place());
                self.out.push_str(".PP\n");
                self.paragraph(node, Font::BOLD);
            }
            Kind::CodeBlock(_) => self.code_block(node),
            Kind::Quote => self.indented(4, node.children())?,
            Kind::List(list) => self.list(node, list)?,
            Kind::Definitions => self.definitions(node)?,
            Kind::Table(_) => self.table(node)?,
            Kind::PageBreak => self.out.push_str(".if t .bp\n"),
            Kind::Contents(_) => self.cx.lose(&CONTENTS, node.place()),
            Kind::Comment(text) => self.comment(text),
            Kind::Raw(raw) => self.out.extend([raw.text, "\n"]),
            _ => self.blocks(node)?,
        }
        Ok(())
    }

    /// A backslash at its end would join the next line to the comment.
    pub fn comment(&mut self, text: &str) {
        self.out.push_str(".\\\" ");
        COMMENT.push(&mut self.out, text);
        self.out.push('\n');
    }

    fn code_block(&mut self, node: Node<'_>) {
        self.out.push_str(".IP\n.EX\n");
        for line in doc_text::split_lines(&doc_text::expand_tabs(&node.code_text(), 8)) {
            push_literal(&mut self.out, line.trim_end());
            self.out.push('\n');
        }
        self.out.push_str(".EE\n");
    }

    fn indented<'a>(
        &mut self,
        indent: usize,
        mut blocks: impl Iterator<Item = Node<'a>>,
    ) -> Result<()> {
        _ = writeln!(self.out, ".RS {}", if self.depth < DEEPEST { indent } else { 0 });
        self.depth += 1;
        blocks.try_for_each(|block| self.block(block))?;
        self.depth -= 1;
        self.out.push_str(".RE\n");
        Ok(())
    }

    fn list(&mut self, node: Node<'_>, list: List) -> Result<()> {
        let label = |index: usize| {
            list.numbering
                .map(|style| numbering::label(style, list.start.saturating_add(index as u32)) + ".")
        };
        let indent = (0..node.children().count())
            .filter_map(label)
            .map(|label| label.len() + 1)
            .max()
            .unwrap_or(2);
        for (index, item) in node.children().enumerate() {
            _ = writeln!(self.out, ".IP {} {indent}", label(index).as_deref().unwrap_or("\\(bu"));
            self.item(item, indent)?;
        }
        Ok(())
    }

    fn definitions(&mut self, node: Node<'_>) -> Result<()> {
        let mut follows_term = false;
        for entry in node.children() {
            if entry.tag() == Tag::Term {
                self.out.push_str(".TP\n");
                self.one_line(entry, Font::default());
            } else {
                self.out.push_str(if follows_term { "" } else { ".IP\n" });
                self.item(entry, 7)?;
            }
            follows_term = entry.tag() == Tag::Term;
        }
        Ok(())
    }

    /// The blocks after a tag: a first line of text beside it, and the others under that.
    fn item(&mut self, item: Node<'_>, indent: usize) -> Result<()> {
        let mut blocks = item.children().peekable();
        if let Some(line) =
            blocks.next_if(|block| matches!(block.tag(), Tag::Plain | Tag::Paragraph))
        {
            self.paragraph(line, Font::default());
        }
        if blocks.peek().is_some() { self.indented(indent, blocks) } else { Ok(()) }
    }

    fn picture(&mut self, node: Node<'_>, image: Image<'_>) {
        let ImageSource::Linked(path) = image.source else { return };
        let is_safe = |name: &String| {
            name.chars().all(|c| c.is_ascii_alphanumeric() || "-_./".contains(c))
                && !name.starts_with(['-', '/'])
        };
        self.out.push_str(".PP\n");
        match doc_picture::find_variant(path, &["eps"], self.cx).filter(is_safe) {
            Some(name) => _ = writeln!(self.out, ".PSPIC {name}"),
            None => {
                self.cx.lose(&PICTURE, node.place());
                let name = if image.alt.is_empty() {
                    &path[..path.floor_char_boundary(80)]
                } else {
                    image.alt
                };
                push_text(&mut self.out, &format!("[{name}]"));
                self.out.push('\n');
            }
        }
    }
}
