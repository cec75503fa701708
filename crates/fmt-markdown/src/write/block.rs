//! Writes blocks other than lists and tables.

use doc_layout::anchors::name_of;
use doc_layout::contents;
use doc_maven::macros::Call;
use doc_model::{CodeBlock, Contents, Grade, Heading, Kind, LossKind, Node, Result, Tag, Target};

use super::inline::Mode;
use super::{Page, escape};
use crate::flavor::{Flavor, macro_comment};

static BOX: LossKind =
    LossKind::new("markdown.code-box", Grade::Look, "code blocks lost their boxes");

static MACRO: LossKind = LossKind::new(
    "markdown.macro",
    Grade::Content,
    "macros that could not be run became comments, which only Maven acts on",
)
.affecting_nothing_else();

impl<'a> Page<'a, '_> {
    /// With `is_tight`, no blank line parts the blocks.
    pub(super) fn blocks(&mut self, parent: Node<'a>, is_tight: bool) -> Result<()> {
        for block in parent.children() {
            self.is_blank_due &= !is_tight;
            self.block(block)?;
        }
        Ok(())
    }

    pub(super) fn block(&mut self, node: Node<'a>) -> Result<()> {
        match node.kind() {
            Kind::Paragraph | Kind::Plain | Kind::Caption | Kind::Citation | Kind::Term => {
                self.paragraph(node)
            }
            Kind::Heading(heading) => self.heading(node, heading),
            Kind::CodeBlock(code) => self.code_block(node, code),
            Kind::Quote => self.indented("> ", "> ", |page| page.blocks(node, false))?,
            Kind::List(list) => self.list(node, list)?,
            Kind::Definitions => self.definitions(node)?,
            Kind::Table(_) => self.table(node)?,
            // After a bullet or a line of text, hyphens would mean something else.
            Kind::Rule => {
                self.verbatim_block(if self.prefix.ends_with("  ") { "___" } else { "---" })
            }
            Kind::Contents(wanted) if self.flavor == Flavor::Doxia => {
                self.verbatim_block(&macro_comment(&Call::of_contents(wanted).text()))
            }
            Kind::Foreign(call) if self.flavor == Flavor::Doxia || node.is_empty() => {
                if self.flavor != Flavor::Doxia {
                    self.cx.lose(&MACRO, node.place());
                }
                self.verbatim_block(&macro_comment(&String::from_utf8_lossy(call.data)))
            }
            Kind::Contents(wanted) => self.contents(wanted),
            Kind::Comment(text) => self.comment(text),
            Kind::Raw(raw) => self.verbatim_block(if self.first_prefix.is_some() {
                raw.text.trim_start()
            } else {
                raw.text
            }),
            Kind::Template(text) => self.verbatim_block(text),
            Kind::Anchor(name) => {
                self.anchor_line([name].into_iter());
                self.blocks(node, false)?;
            }
            _ => self.blocks(node, false)?,
        }
        Ok(())
    }

    pub(super) fn paragraph(&mut self, node: Node<'a>) {
        let text = self.render(node, Mode::Paragraph);
        if !text.is_empty() {
            self.begin_block();
            self.filled(&text, self.width);
            self.is_blank_due = true;
        }
        self.line.recycle(text);
    }

    pub(super) fn heading(&mut self, node: Node<'a>, heading: Heading<'a>) {
        // The ids that other pages link to go on a line of their own, which leaves the heading clean.
        let automatic = self.slugs.next(&node.plain_text());
        let names = std::iter::once(node).chain(node.descendants()).filter_map(name_of);
        self.anchors_written.extend(names.clone().filter(|&name| name == automatic));
        self.anchor_line(names);
        let mut text = self.render(node, Mode::Heading);
        if self.is_template && heading.level == 2 && !text.is_empty() && self.prefix.is_empty() {
            // To Velocity two hashes are a comment, and an underline needs no shield.
            let underline = "-".repeat(doc_text::width(&text).clamp(3, super::DEFAULT_COLUMNS));
            text = format!("{}\n{underline}", escape::guard_line_starts(text));
        } else {
            escape::guard_heading_end(&mut text);
            text.insert_str(0, &"###### "[6 - usize::from(heading.level.clamp(1, 6))..]);
        }
        self.begin_block();
        self.filled(&text, usize::MAX);
        self.is_blank_due = true;
        self.line.recycle(text);
    }

    fn anchor_line(&mut self, names: impl Iterator<Item = &'a str>) {
        let mut line = String::new();
        for name in names.filter(|name| !name.is_empty() && self.anchors_written.insert(name)) {
            escape::push_anchor(&mut line, name, " ");
        }
        if !line.is_empty() {
            self.verbatim_block(&line);
        }
    }

    fn code_block(&mut self, node: Node<'a>, mut code: CodeBlock<'a>) {
        if code.boxed && self.flavor == Flavor::Doxia {
            // Doxia draws its box around a block that names any language.
            code.language = if code.language.is_empty() { "text" } else { code.language };
        } else if code.boxed {
            self.cx.lose(&BOX, node.place());
        }
        let mut text = String::new();
        escape::CONTROLS.push(&mut text, &node.code_text());
        let mark = if code.language.contains('`') { '~' } else { '`' };
        let fence = String::from(mark).repeat((escape::longest_run(&text, mark) + 1).max(3));
        let mut opening = fence.clone();
        if code.language.starts_with(mark) {
            opening.push(' ');
        }
        escape::push_literal(&mut opening, &code.language.replace('\n', " "), "");
        self.begin_block();
        self.verbatim(&opening);
        if !node.is_empty() {
            self.verbatim(&text);
        }
        self.verbatim(&fence);
        self.is_blank_due = true;
    }

    fn comment(&mut self, text: &str) {
        let text = doc_text::html_comment(text);
        if text.trim().contains('\n') {
            // The space after a format's comment marker is no indent.
            let lines = text.split('\n').map(|line| {
                line.strip_prefix(' ').filter(|_| text.starts_with(' ')).unwrap_or(line)
            });
            let text = lines.collect::<Vec<_>>().join("\n");
            self.verbatim_block(&format!("<!--\n{}\n-->", text.trim_matches('\n').trim_end()));
        } else {
            self.verbatim_block(&format!("<!-- {} -->", text.trim()));
        }
    }

    fn contents(&mut self, wanted: Contents) {
        let entries = contents::entries(self.document, wanted);
        if entries.is_empty() {
            return;
        }
        self.verbatim_block("<nav>");
        self.begin_block();
        for entry in entries {
            let label = self.render_entry(entry.heading, entry.anchor.map(Target::Anchor));
            self.filled(&format!("{}- {label}", "    ".repeat(entry.depth)), usize::MAX);
        }
        self.is_blank_due = true;
        self.verbatim_block("</nav>");
    }
}

/// Whether a block is one run of inlines.
pub fn is_line(block: Node<'_>) -> bool {
    matches!(block.tag(), Tag::Plain | Tag::Paragraph)
}
