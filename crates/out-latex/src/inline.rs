//! Writes what stands within a line.

use doc_model::{
    Aspect, Formula, Grade, Kind, Link, LossKind, Mark, Node, Result, Tag, Target, Wrap,
};

use crate::block::{Body, glued};
use crate::escape::{push_address, push_index_term, push_label, push_text};

static DEAD_LINK: LossKind = LossKind::new(
    "latex.link",
    Grade::Content,
    "links that lead nowhere or would run a program became plain text",
)
.affecting(Aspect::Links);

impl<'a> Body<'a, '_> {
    pub fn inlines(&mut self, parent: Node<'a>) -> Result<()> {
        parent.children().try_for_each(|node| self.inline(node))
    }

    /// Writes `start`, the inlines of `node`, and a closing brace.
    pub fn argument(&mut self, start: &str, node: Node<'a>) -> Result<()> {
        self.out.push_str(start);
        let outer = std::mem::replace(&mut self.is_in_argument, true);
        self.inlines(node)?;
        self.is_in_argument = outer;
        self.out.push('}');
        Ok(())
    }

    fn inline(&mut self, node: Node<'a>) -> Result<()> {
        match node.kind() {
            Kind::Text(text) => push_text(&mut self.out, text, self.is_in_code),
            // A blank line would end the paragraph.
            Kind::SoftBreak if self.out.trim_end_matches(' ').ends_with('\n') => {}
            Kind::SoftBreak => self.out.push(if self.wrap == Wrap::Preserve { '\n' } else { ' ' }),
            Kind::LineBreak => self.out.push_str(
                if self.out.is_empty() || self.out.ends_with(['\n', ' ', '{', '}']) {
                    "\\mbox{}\\newline\n"
                } else {
                    "\\newline\n"
                },
            ),
            Kind::Mark(mark) => {
                let outer = self.is_in_code;
                self.is_in_code |= mark == Mark::Code;
                self.mark(node, mark)?;
                self.is_in_code = outer;
            }
            Kind::Link(link) => self.link(node, link)?,
            Kind::Image(image) => self.picture(node, image),
            Kind::Formula(formula) => self.formula(node, formula),
            Kind::Note => {
                let was_in_argument = std::mem::replace(&mut self.is_in_argument, true);
                let was_in_code = std::mem::take(&mut self.is_in_code);
                let note = self.capture(|body| body.blocks(node))?;
                self.is_in_argument = was_in_argument;
                self.is_in_code = was_in_code;
                // A blank line may not stand in the argument of every command around the note.
                let ends_in_comment =
                    note.trim_end().rsplit('\n').next().is_some_and(|line| line.starts_with('%'));
                let note = note.trim_end().replace("\n\n", "\n\\endgraf\n");
                let note = guard_comments(&note) + if ends_in_comment { "\n" } else { "" };
                match &mut self.boxed_notes {
                    Some(notes) => {
                        notes.push(note);
                        self.out.push_str("\\footnotemark{}");
                    }
                    None => self.out.extend(["\\footnote{", &note, "}"]),
                }
            }
            Kind::Anchor(name) => {
                self.label(name, true)?;
                self.index([node.plain_text().as_str()].into_iter());
                self.inlines(node)?;
            }
            Kind::IndexEntry(entry) => self.index(entry.split(':')),
            Kind::Comment(text) => {
                let start = self.out.len();
                self.comment(&text.replace('\n', " "));
                let comment = self.out.split_off(start);
                self.out.extend([&glued(&comment), "{}"]);
            }
            Kind::Raw(raw) => self.out.push_str(&glued(raw.text)),
            _ => self.inlines(node)?,
        }
        Ok(())
    }

    fn formula(&mut self, node: Node<'a>, formula: Formula<'a>) {
        let is_boxed = self.is_in_argument || self.is_in_table;
        let Some(latex) = doc_math::to_latex(formula, is_boxed) else {
            self.cx.lose(&doc_math::UNKNOWN, node.place());
            self.out.push_str("\\texttt{");
            push_text(&mut self.out, &doc_math::source(formula), true);
            self.out.push('}');
            return;
        };
        self.math_packages.insert("amsmath");
        self.math_packages.extend(latex.packages);
        self.out.push_str(&glued(&latex.text));
    }

    fn mark(&mut self, node: Node<'a>, mark: Mark) -> Result<()> {
        match mark {
            Mark::Underline if is_long_text(node) => {
                // TeX breaks no line within an underline, so a long one would run off the page.
                for (index, word) in node.plain_text().split(' ').enumerate() {
                    self.out.push_str(if index > 0 { " \\underline{" } else { "\\underline{" });
                    push_text(&mut self.out, word, self.is_in_code);
                    self.out.push('}');
                }
                Ok(())
            }
            Mark::Underline
            | Mark::Strike
            | Mark::Deleted
            | Mark::Superscript
            | Mark::Subscript => self.boxed(|body| body.argument(command(mark), node)),
            _ => self.argument(command(mark), node),
        }
    }

    /// Runs `write` for something that TeX sets in a box, and then gives the text of its notes.
    pub fn boxed(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if self.boxed_notes.is_some() {
            return write(self);
        }
        self.boxed_notes = Some(Vec::new());
        write(self)?;
        let notes = self.boxed_notes.take().unwrap_or_default();
        if notes.len() > 1 {
            self.out.push_str(&format!("\\addtocounter{{footnote}}{{-{}}}", notes.len() - 1));
        }
        for (index, note) in notes.iter().enumerate() {
            let step = if index > 0 { "\\stepcounter{footnote}" } else { "" };
            self.out.extend([step, "\\footnotetext{", note, "}"]);
        }
        Ok(())
    }

    /// With `is_anywhere`, the label is not on a heading, and needs a place of its own to name.
    pub fn label(&mut self, name: &'a str, is_anywhere: bool) -> Result<()> {
        if !name.is_empty() && self.labelled.insert(name) {
            self.out.push_str(if is_anywhere { "\\phantomsection\\label{" } else { "\\label{" });
            push_label(&mut self.out, name);
            self.out.push('}');
        }
        Ok(())
    }

    fn index<'t>(&mut self, levels: impl Iterator<Item = &'t str>) {
        let mut entry = String::new();
        for level in levels.map(str::trim).filter(|level| !level.is_empty()).take(3) {
            entry.push_str(if entry.is_empty() { "" } else { "!" });
            push_index_term(&mut entry, level);
        }
        if !entry.is_empty() {
            self.has_index = true;
            self.out.extend(["\\index{", &glued(&entry), "}"]);
        }
    }

    fn link(&mut self, node: Node<'a>, link: Link<'a>) -> Result<()> {
        let href = link.target.href();
        let label = match link.target {
            Target::Anchor(name) | Target::Symbol(name) => self
                .names
                .get(name)
                .or_else(|| self.names.get(&*doc_text::decode_percent(name)))
                .copied(),
            _ => None,
        };
        match label {
            Some(name) => {
                self.out.push_str("\\hyperref[");
                push_label(&mut self.out, name);
                self.argument("]{", node)
            }
            // hyperref launches the program after `run:`.
            _ if href.is_empty()
                || href.starts_with('#')
                || link.target.runs_code()
                || href.to_lowercase().starts_with("run:") =>
            {
                self.cx.lose(&DEAD_LINK, node.place());
                self.inlines(node)
            }
            _ => {
                self.out.push_str("\\href{");
                push_address(&mut self.out, &href);
                self.argument("}{", node)
            }
        }
    }
}

fn is_long_text(node: Node<'_>) -> bool {
    const SHORT: usize = 30;
    node.children().all(|inner| matches!(inner.tag(), Tag::Text | Tag::SoftBreak))
        && node.plain_text().len() > SHORT
}

/// Keeps the comment lines of a note whole when the paragraph around it is wrapped.
fn guard_comments(note: &str) -> String {
    let lines: Vec<String> = note
        .split('\n')
        .map(|line| if line.starts_with('%') { glued(line) } else { line.to_owned() })
        .collect();
    lines.join("\n")
}

fn command(mark: Mark) -> &'static str {
    match mark {
        Mark::Emphasis => "\\emph{",
        Mark::Italic => "\\textit{",
        Mark::Strong | Mark::Bold => "\\textbf{",
        Mark::Underline => "\\underline{",
        Mark::Strike | Mark::Deleted => "\\sout{",
        Mark::Superscript => "\\textsuperscript{",
        Mark::Subscript => "\\textsubscript{",
        Mark::Code => "\\texttt{",
        _ => "{",
    }
}
