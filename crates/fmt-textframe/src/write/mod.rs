//! Writes textframe as its specification's generator does: prose at the second stop, markers
//! hanging at the first, 78 columns, and the URIs of links at the end.
//!
//! Nothing marks a paragraph, so the work is to keep each one from reading as something else.

mod atoms;
mod line;
mod links;
mod losses;
mod prose;

use doc_model::{
    CodeBlock, Context, Document, Feature, Foreign, Holds, Kind, List, Node, Result, Tag, Wrap,
    Writer,
};
use doc_text::Prefixes;

use self::atoms::Atoms;
use self::line::Line;
use self::links::{Form, Links};
use crate::NAME;
use crate::syntax::{self, DEEPEST_HEADING, STOP, WIDTH};

const HOLDS: Holds = Holds::new(&[
    Feature::Headings,
    Feature::Lists,
    Feature::ListStart,
    Feature::CodeBlocks,
    Feature::CodeLanguage,
    Feature::Quotes,
    Feature::Citations,
    Feature::Comments,
    Feature::Anchors,
    Feature::Links,
    Feature::Italic,
    Feature::Bold,
    Feature::Strike,
    Feature::Code,
])
.with_heading_levels(DEEPEST_HEADING)
.with_raw(&["html"])
.with_foreign(&[NAME]);

/// Raw HTML that shows nothing, for where something must stand.
const NOTHING: &str = "<!-- -->";
const INDENT: &str = "    ";

pub struct TextframeWriter;

impl Writer for TextframeWriter {
    fn holds(&self, _: &Context) -> Holds {
        HOLDS
    }

    fn write(&self, document: &Document, cx: &mut Context) -> Result<Vec<u8>> {
        let wrap = cx.settings().wrap_or(Wrap::Auto);
        let mut page = Page {
            out: String::with_capacity(document.size_hint() * 5 / 4),
            links: Links::plan(document, cx),
            width: cx.settings().fill_width(wrap, WIDTH),
            cx,
            atoms: Atoms::default(),
            line: Line::default(),
            prefixes: Prefixes::default(),
            is_at_start: true,
            last_list: None,
            anchors: Vec::new(),
        };
        // Markers hang at the first stop, to the end of the document.
        _ = page.prefixes.indent(INDENT);
        page.atoms.keeps_line_ends = wrap == Wrap::Preserve;
        page.blocks(document.root());
        page.flush_anchors();
        let definitions = page.links.definitions(page.width);
        if !definitions.is_empty() {
            page.start_block();
            page.out.push_str(&definitions);
        }
        Ok(page.out.into_bytes())
    }
}

struct Page<'a, 'c> {
    out: String,
    links: Links<'a>,
    cx: &'c mut Context,
    width: usize,
    atoms: Atoms,
    line: Line,
    /// What comes before a marker: one stop, then `>   ` for each quotation.
    prefixes: Prefixes,
    /// No block of the document, or of the open quotation, has been written.
    is_at_start: bool,
    /// If the last block was a list, whether it was numbered.
    last_list: Option<bool>,
    /// The anchors that stood among blocks and wait for a line of text.
    anchors: Vec<&'a str>,
}

impl<'a> Page<'a, '_> {
    fn blocks(&mut self, parent: Node<'a>) {
        for block in parent.children() {
            self.block(block);
        }
    }

    fn block(&mut self, node: Node<'a>) {
        match node.kind() {
            Kind::Heading(heading) => self.heading(node, heading.level),
            Kind::List(list) => self.outer_list(node, list),
            Kind::CodeBlock(code) => self.code(node, code),
            Kind::Quote => self.quote(node),
            Kind::Citation => {}
            Kind::Comment(text) => self.prefixed("#   ", text),
            Kind::Raw(raw) => {
                if raw.text.contains("<pre") && raw.text.trim().contains('\n') {
                    self.cx.lose(&losses::SPACING, node.place());
                }
                self.prefixed("|   ", raw.text);
            }
            Kind::Foreign(foreign) if foreign.format == NAME => self.ignored_comment(foreign),
            Kind::Anchor(name) => {
                self.keep_anchor(node, name);
                self.blocks(node);
            }
            _ if node.holds_inlines() => self.paragraph(node),
            _ => self.blocks(node),
        }
    }

    fn is_quoted(&self) -> bool {
        self.prefixes.rest().len() > STOP
    }

    fn blank_line(&mut self) {
        self.prefixes.push_blank_line(&mut self.out);
    }

    fn start_block(&mut self) {
        if !std::mem::take(&mut self.is_at_start) {
            self.blank_line();
        }
        self.last_list = None;
    }

    fn keep_anchor(&mut self, node: Node<'_>, name: &'a str) {
        match self.links.needs_anchor(name) {
            true => self.anchors.push(name),
            false => self.cx.lose(&losses::ANCHOR, node.place()),
        }
    }

    fn flush_anchors(&mut self) {
        let anchors: String = self.anchors.drain(..).map(atoms::anchor_html).collect();
        self.prefixed("|   ", &anchors);
    }

    fn outer_list(&mut self, node: Node<'a>, list: List) {
        if node.is_empty() {
            return;
        }
        let is_numbered = Some(list.numbering.is_some());
        if self.last_list == is_numbered {
            self.prefixed("|   ", NOTHING);
        }
        self.list(node, list, 0);
        self.last_list = is_numbered;
    }

    fn list(&mut self, node: Node<'a>, list: List, depth: usize) {
        let mut number = list.start;
        for item in node.children() {
            let label = if list.numbering.is_some() { format!("{number}.") } else { "•".into() };
            let first = format!("{}{}{label:3} ", self.prefixes.rest(), INDENT.repeat(depth));
            number = number.saturating_add(1);
            let mut blocks = item.children().peekable();
            let line = blocks.next_if(|block| matches!(block.tag(), Tag::Plain | Tag::Paragraph));
            self.item(line, &first);
            let mut last_kind = None;
            for block in blocks {
                let Kind::List(inner) = block.kind() else {
                    self.block(block);
                    continue;
                };
                if last_kind.replace(inner.numbering.is_some()) == Some(inner.numbering.is_some()) {
                    self.cx.lose(&losses::LISTS, block.place());
                }
                self.list(block, inner, depth + 1);
            }
        }
    }

    fn code(&mut self, node: Node<'a>, code: CodeBlock<'_>) {
        let mut text = String::new();
        for inner in node.descendants() {
            match inner.kind() {
                Kind::Text(part) | Kind::Template(part) => text.push_str(part),
                Kind::LineBreak | Kind::SoftBreak => text.push('\n'),
                Kind::Tab(_) => text.push('\t'),
                Kind::Link(_) => self.cx.lose(&losses::LINK, inner.place()),
                Kind::Mark(_) => self.cx.lose(&losses::SPAN, inner.place()),
                Kind::Anchor(name) => self.keep_anchor(inner, name),
                _ => {}
            }
        }
        if text.contains('\t') {
            self.cx.lose(&losses::SPACING, node.place());
        }
        self.flush_anchors();
        self.start_block();
        let language = code.language.replace(|c| !syntax::is_language_char(c), "-");
        let (gap, colon) = if language.is_empty() { ("", "") } else { (" ", ":") };
        self.out.extend([self.prefixes.rest(), "«", gap, &language, colon, "\n"]);
        for line in doc_text::expand_tabs(&text, 8).split(['\n', '\r']).filter(|_| !text.is_empty())
        {
            match line.trim_end_matches(' ') {
                "" => self.blank_line(),
                line => self.out.extend([self.prefixes.rest(), INDENT, line, "\n"]),
            }
        }
        self.out.extend([self.prefixes.rest(), "»\n"]);
    }

    fn quote(&mut self, node: Node<'a>) {
        let start = self.out.len();
        let was_at_start = self.is_at_start;
        let last_list = self.last_list;
        self.start_block();
        let citation = node.children().find(|child| child.tag() == Tag::Citation);
        let is_cited = citation.is_some_and(|citation| self.citation(citation));
        let depth = self.prefixes.indent(">   ");
        self.is_at_start = true;
        self.blocks(node);
        if self.is_at_start && is_cited {
            self.prefixed("|   ", NOTHING);
        }
        self.prefixes.end(depth, &mut self.out);
        self.last_list = None;
        if self.is_at_start {
            self.out.truncate(start);
            self.is_at_start = was_at_start;
            self.last_list = last_list;
        }
    }

    /// Tells whether the citation has words.
    fn citation(&mut self, node: Node<'a>) -> bool {
        let mut line = String::from("From ");
        let words = links::words(node);
        match self.links.form_of(node) {
            Some(Form::Native { text, uri }) => self.links.push(&mut line, text, uri),
            _ => line.extend(["<", &links::citable(&words), ">"]),
        }
        let mut has_link = false;
        for inner in node.descendants() {
            match inner.tag() {
                Tag::Link if std::mem::replace(&mut has_link, true) => {
                    self.cx.lose(&losses::LINK, inner.place())
                }
                Tag::Mark => self.cx.lose(&losses::SPAN, inner.place()),
                Tag::Anchor => self.cx.lose(&losses::ANCHOR, inner.place()),
                _ => {}
            }
        }
        if !words.is_empty() {
            self.prefixes
                .fill(&mut self.out, &(line + ":"), self.width, |word| !word.starts_with('<'));
        }
        !words.is_empty()
    }

    /// An included comment or a raw block, whose only white space that counts is a blank line.
    fn prefixed(&mut self, marker: &str, text: &str) {
        let lines: Vec<&str> = text.lines().map(str::trim_ascii).collect();
        let paragraphs = lines.split(|line| line.is_empty()).filter(|lines| !lines.is_empty());
        for (index, lines) in paragraphs.enumerate() {
            if index == 0 {
                self.start_block();
            }
            let depth = self.prefixes.indent(marker);
            if index > 0 {
                self.blank_line();
            }
            let words: Vec<&str> =
                lines.iter().flat_map(|line| line.split_ascii_whitespace()).collect();
            self.prefixes.fill(&mut self.out, &words.join(" "), self.width, |_| true);
            self.prefixes.end(depth, &mut self.out);
        }
    }

    fn ignored_comment(&mut self, foreign: Foreign<'_>) {
        let text = String::from_utf8_lossy(foreign.data);
        let Some(inside) = text.trim_end().strip_prefix("/*").filter(|_| !self.is_quoted()) else {
            return;
        };
        // It does not end a list, so the list before it is still the last block.
        let last_list = self.last_list;
        self.start_block();
        self.last_list = last_list;
        let last_line = inside.rsplit_once('\n').map(|(_, last)| last);
        let is_closed =
            inside.ends_with("*/") && last_line.is_none_or(|last| !last.starts_with("  "));
        self.out.extend(["/*", inside, if is_closed { "\n" } else { "\n */\n" }]);
    }
}
