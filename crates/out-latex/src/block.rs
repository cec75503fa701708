//! Writes blocks.

use std::collections::{BTreeSet, HashSet};
use std::fmt::Write;

use doc_layout::anchors::names_in;
use doc_layout::numbering;
use doc_model::{
    Context, Document, Grade, Heading, Kind, List, LossKind, Node, Numbering, Result, Tag, Wrap,
};
use doc_text::{Escapes, Fill, GLUE};

use crate::escape::push_text;

const SECTIONS: [&str; 5] = ["section", "subsection", "subsubsection", "paragraph", "subparagraph"];
const COUNTERS: [&str; 4] = ["enumi", "enumii", "enumiii", "enumiv"];
const DEFAULT_COLUMNS: usize = 78;

static CONTROLS: Escapes = Escapes::new(&[]);
static DEPTH: LossKind = LossKind::new(
    "latex.depth",
    Grade::Structure,
    "lists and quotations more than four deep were not indented further",
);

pub struct Body<'a, 'c> {
    pub cx: &'c mut Context,
    pub out: String,
    pub wrap: Wrap,
    /// The names that the document defines.
    pub names: HashSet<&'a str>,
    pub labelled: HashSet<&'a str>,
    pub has_index: bool,
    /// The packages that the formulas need.
    pub math_packages: BTreeSet<&'static str>,
    /// Inside a command's argument, where verbatim text, floats and long tables cannot be.
    pub is_in_argument: bool,
    pub is_in_code: bool,
    /// Inside a box, from which TeX lets no footnote out: the notes that wait for its end.
    pub boxed_notes: Option<Vec<String>>,
    pub is_in_table: bool,
    /// How many tables without a caption have taken a number.
    pub unshown_tables: usize,
    depth: usize,
    numbered_depth: usize,
    /// The last thing written starts an item or an environment, so no blank line is due.
    is_fresh: bool,
}

impl<'a, 'c> Body<'a, 'c> {
    pub fn new(document: &'a Document, cx: &'c mut Context) -> Self {
        Self {
            out: String::with_capacity(document.size_hint()),
            wrap: cx.settings().wrap_or(Wrap::Auto),
            cx,
            names: names_in(document).collect(),
            labelled: HashSet::new(),
            has_index: false,
            math_packages: BTreeSet::new(),
            is_in_argument: false,
            is_in_code: false,
            boxed_notes: None,
            is_in_table: false,
            unshown_tables: 0,
            depth: 0,
            numbered_depth: 0,
            is_fresh: true,
        }
    }

    pub fn blocks(&mut self, parent: Node<'a>) -> Result<()> {
        parent.children().try_for_each(|block| self.block(block))
    }

    /// Writes the blank line before a block.
    pub fn begin(&mut self) {
        if !std::mem::take(&mut self.is_fresh) {
            self.out.push('\n');
        }
    }

    /// What `write` adds to the output, taken out of it again.
    pub fn capture(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<String> {
        let start = self.out.len();
        let was_fresh = std::mem::replace(&mut self.is_fresh, true);
        write(self)?;
        self.is_fresh = was_fresh;
        Ok(self.out.split_off(start))
    }

    /// Runs `write` for one stretch of inlines, and wraps what it adds.
    pub fn filled(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let text = self.capture(write)?;
        let columns = self.cx.settings().fill_width(self.wrap, DEFAULT_COLUMNS);
        // Text inside an argument is wrapped with the line around it.
        if self.is_in_argument {
            self.out.extend([text.trim_end_matches([' ', '\n']), "\n"]);
        } else {
            Fill::new(columns, "", "").push(&mut self.out, text.trim_end_matches([' ', '\n']));
        }
        Ok(())
    }

    fn block(&mut self, node: Node<'a>) -> Result<()> {
        let mut command = |text: &str| {
            self.begin();
            self.out.extend([text, "\n"]);
        };
        match node.kind() {
            Kind::Rule => command("\\begin{center}\\rule{0.5\\linewidth}{0.4pt}\\end{center}"),
            Kind::PageBreak => command("\\newpage"),
            Kind::Contents(contents) => command(&format!(
                "\\setcounter{{tocdepth}}{{{}}}\n\\tableofcontents",
                contents.to.min(5)
            )),
            Kind::Raw(raw) => command(raw.text),
            Kind::Comment(text) => {
                self.begin();
                for line in doc_text::split_lines(text) {
                    self.comment(line);
                }
            }
            Kind::Paragraph | Kind::Plain | Kind::Citation | Kind::Caption => {
                self.begin();
                self.filled(|body| body.inlines(node))?;
            }
            Kind::Heading(heading) => self.heading(node, heading)?,
            Kind::CodeBlock(_) => self.code_block(node),
            Kind::Quote => self.environment("quote", node, |body| body.blocks(node))?,
            Kind::List(list) if !node.is_empty() => self.list(node, list)?,
            Kind::Definitions if !node.is_empty() => {
                self.environment("description", node, |body| body.definitions(node))?
            }
            Kind::Table(_) => self.table(node)?,
            Kind::Figure => self.figure(node)?,
            Kind::Anchor(name) => {
                self.begin();
                self.filled(|body| body.label(name, true))?;
                self.blocks(node)?;
            }
            _ => self.blocks(node)?,
        }
        Ok(())
    }

    pub fn comment(&mut self, line: &str) {
        self.out.push('%');
        let mut clean =
            String::from(if line.is_empty() || line.starts_with(' ') { "" } else { " " });
        CONTROLS.push(&mut clean, line.trim_end());
        self.out.push_str(&clean);
        self.out.push('\n');
    }

    fn heading(&mut self, node: Node<'a>, heading: Heading<'a>) -> Result<()> {
        let level = usize::from(heading.level.clamp(1, 5));
        self.begin();
        self.filled(|body| {
            body.out.extend(["\\", SECTIONS[level - 1]]);
            body.short_title(node);
            body.argument("{", node)?;
            body.label(heading.id, false)?;
            // These levels run into the text after them, unless it starts with a line end.
            body.out.push_str(if level > 3 { "\\mbox{}" } else { "" });
            Ok(())
        })
    }

    /// The words alone for the contents, where links, labels and notes would break.
    pub fn short_title(&mut self, node: Node<'a>) {
        if node
            .descendants()
            .any(|inner| !matches!(inner.tag(), Tag::Text | Tag::SoftBreak | Tag::Generated))
        {
            self.out.push_str("[{");
            self.title_words(node);
            self.out.push_str("}]");
        }
    }

    fn title_words(&mut self, parent: Node<'a>) {
        if parent.descendants().all(|inner| inner.tag() != Tag::Formula) {
            push_text(&mut self.out, parent.text().unwrap_or(&parent.plain_text()), false);
            return;
        }
        for node in parent.children() {
            match node.kind() {
                Kind::Formula(formula) => {
                    // A bookmark of the PDF holds only text.
                    let latex = doc_math::to_latex(formula, true);
                    self.out.extend(
                        latex.iter().flat_map(|latex| ["\\texorpdfstring{", &latex.text, "}"]),
                    );
                    self.out.push('{');
                    push_text(&mut self.out, &doc_math::on_one_line(formula.tex), false);
                    self.out.push('}');
                }
                Kind::SoftBreak | Kind::LineBreak => self.out.push(' '),
                Kind::Note => {}
                _ => self.title_words(node),
            }
        }
    }

    fn code_block(&mut self, node: Node<'a>) {
        let mut code = String::new();
        CONTROLS.push(&mut code, &doc_text::expand_tabs(&node.code_text(), 8));
        code.retain(|c| !c.is_control() || c == '\n');
        self.begin();
        if !self.is_in_argument && !code.contains("{verbatim}") {
            self.out.extend(["\\begin{verbatim}\n", &code, "\n\\end{verbatim}\n"]);
            return;
        }
        for (index, line) in doc_text::split_lines(&code).enumerate() {
            self.out.push_str(if index > 0 {
                "\\newline\n\\mbox{}\\texttt{"
            } else {
                "\\mbox{}\\texttt{"
            });
            push_text(&mut self.out, &line.replace(' ', "\u{a0}"), true);
            self.out.push('}');
        }
        self.out.push('\n');
    }

    /// LaTeX stops at lists that are too deep, so those go on in the environment that is open.
    fn environment(
        &mut self,
        name: &str,
        node: Node<'a>,
        fill: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.depth == COUNTERS.len() {
            self.cx.lose(&DEPTH, node.place());
            return fill(self);
        }
        self.begin();
        self.out.extend(["\\begin{", name, "}\n"]);
        self.depth += 1;
        self.is_fresh = true;
        fill(self)?;
        self.depth -= 1;
        self.is_fresh = false;
        self.out.extend(["\\end{", name, "}\n"]);
        Ok(())
    }

    fn list(&mut self, node: Node<'a>, list: List) -> Result<()> {
        let last = list.start.saturating_add(node.children().count() as u32);
        let is_counted = self.depth < COUNTERS.len()
            && list.start > 0
            && last < if list.numbering == Some(Numbering::Decimal) { 1 << 30 } else { 28 };
        self.environment(
            if list.numbering.is_some() { "enumerate" } else { "itemize" },
            node,
            |body| {
                if let Some(style) = list.numbering.filter(|_| is_counted) {
                    body.count_from(style, list.start);
                }
                body.numbered_depth += usize::from(list.numbering.is_some());
                for (index, item) in node.children().enumerate() {
                    match list.numbering.filter(|_| !is_counted) {
                        Some(style) => {
                            _ = writeln!(
                                body.out,
                                "\\item[{}.]",
                                numbering::label(style, list.start.saturating_add(index as u32))
                            )
                        }
                        None => body.out.push_str("\\item\n"),
                    }
                    body.item(item)?;
                }
                body.numbered_depth -= usize::from(list.numbering.is_some());
                Ok(())
            },
        )
    }

    fn count_from(&mut self, style: Numbering, start: u32) {
        let counter = COUNTERS[self.numbered_depth.min(COUNTERS.len() - 1)];
        let command = match style {
            Numbering::LowerAlpha => "alph",
            Numbering::UpperAlpha => "Alph",
            Numbering::LowerRoman => "roman",
            Numbering::UpperRoman => "Roman",
            _ => "arabic",
        };
        if style != Numbering::Decimal || self.numbered_depth > 0 {
            _ = writeln!(self.out, "\\def\\label{counter}{{\\{command}{{{counter}}}.}}");
        }
        if start != 1 {
            _ = writeln!(self.out, "\\setcounter{{{counter}}}{{{}}}", start - 1);
        }
    }

    fn item(&mut self, item: Node<'a>) -> Result<()> {
        // Anything but text directly after `\item` loses the label or stops LaTeX.
        if item
            .children()
            .peek()
            .is_some_and(|first| !matches!(first.tag(), Tag::Plain | Tag::Paragraph))
        {
            self.out.push_str("\\mbox{}\n");
        }
        self.is_fresh = true;
        self.blocks(item)
    }

    fn definitions(&mut self, node: Node<'a>) -> Result<()> {
        let mut follows_term = false;
        for entry in node.children() {
            match entry.tag() {
                Tag::Term => self.filled(|body| {
                    body.boxed(|body| body.argument("\\item[{", entry).map(|()| body.out.push(']')))
                })?,
                _ if !follows_term => {
                    self.out.push_str("\\item[]\n");
                    self.item(entry)?;
                }
                _ => self.item(entry)?,
            }
            follows_term = entry.tag() == Tag::Term;
        }
        Ok(())
    }

    fn figure(&mut self, node: Node<'a>) -> Result<()> {
        if self.is_in_argument
            || node
                .descendants()
                .any(|inner| matches!(inner.tag(), Tag::Figure | Tag::Table | Tag::Note))
        {
            return self.blocks(node);
        }
        self.begin();
        self.out.push_str("\\begin{figure}[H]\n\\centering\n");
        self.is_fresh = true;
        for part in node.children() {
            if part.tag() == Tag::Caption {
                self.filled(|body| body.caption(part))?
            } else {
                self.block(part)?
            }
        }
        self.is_fresh = false;
        self.out.push_str("\\end{figure}\n");
        Ok(())
    }

    pub fn caption(&mut self, node: Node<'a>) -> Result<()> {
        self.out.push_str("\\caption");
        self.short_title(node);
        self.argument("{", node)
    }
}

/// `text` with spaces at which no line may break.
pub fn glued(text: &str) -> String {
    text.replace(' ', GLUE.encode_utf8(&mut [0; 4]))
}
