//! Writes code blocks: fenced, or as `pre` where they hold links or stand in HTML.

use doc_layout::anchors::name_of;
use doc_model::losses::{CODE_LINK, CODE_MARKS, CODE_PICTURE};
use doc_model::{CodeBlock, Grade, Kind, LossKind, Node, Tag, Target};

use super::html::is_local;
use super::inline::Mode;
use super::{Page, escape};
use crate::flavor::Flavor;

static BOX: LossKind =
    LossKind::new("markdown.code-box", Grade::Look, "code blocks lost their boxes");

static FENCE_INFO: LossKind = LossKind::new(
    "markdown.fence-info",
    Grade::Look,
    "what MkDocs cannot read after the fence of a code block was left out",
);

impl<'a> Page<'a, '_> {
    pub(super) fn code_block(&mut self, node: Node<'a>, code: CodeBlock<'a>) {
        if self.keeps_markup(node) {
            self.begin_block();
            self.html_code(node, code);
            self.is_blank_due = true;
            return;
        }
        self.leave_out_markup(node);
        let mut text = String::new();
        escape::CONTROLS.push(&mut text, &node.code_text());
        let info = self.language(node, code, &text);
        let language = if self.flavor == Flavor::MkDocs { for_superfences(info) } else { info };
        if language != info {
            self.cx.lose(&FENCE_INFO, node.place());
        }
        let mark = if language.contains('`') { '~' } else { '`' };
        let fence = String::from(mark).repeat((escape::longest_run(&text, mark) + 1).max(3));
        let mut opening = fence.clone();
        if language.starts_with(mark) {
            opening.push(' ');
        }
        escape::push_literal(&mut opening, &language.replace('\n', " "), "");
        self.begin_block();
        self.verbatim(&opening);
        if !node.is_empty() {
            self.verbatim(&text);
        }
        self.verbatim(&fence);
        self.is_blank_due = true;
    }

    /// Whether the block is written as `pre`. MkDocs leaves a path in raw HTML as it is, so one is
    /// right there only in a site made for it, where it names the built page.
    pub(super) fn keeps_markup(&self, code: Node<'a>) -> bool {
        let would_be_dead = |part: Node<'a>| match (self.flavor, part.kind()) {
            (Flavor::GitHub, _) => is_local(part),
            (Flavor::MkDocs, Kind::Link(link)) => {
                matches!(link.target, Target::Document { path, .. } if path.ends_with(".md"))
            }
            _ => false,
        };
        let mut parts = code
            .descendants()
            .filter(|part| matches!(part.tag(), Tag::Link | Tag::Image))
            .peekable();
        parts.peek().is_some() && !parts.any(would_be_dead)
    }

    fn leave_out_markup(&mut self, code: Node<'a>) {
        let mut ids = Vec::new();
        for part in code.descendants() {
            match part.kind() {
                Kind::Link(_) => self.cx.lose(&CODE_LINK, part.place()),
                Kind::Mark(_) => self.cx.lose(&CODE_MARKS, part.place()),
                Kind::Image(_) => self.cx.lose(&CODE_PICTURE, part.place()),
                _ => ids.extend(name_of(part).filter(|name| self.claims_id(name, part))),
            }
        }
        self.anchor_line(&ids);
    }

    fn language(&mut self, node: Node<'a>, code: CodeBlock<'a>, text: &str) -> &'a str {
        if code.boxed && self.flavor != Flavor::Doxia {
            self.cx.lose(&BOX, node.place());
        }
        if !code.language.is_empty() {
            return code.language;
        }
        let guessed = if self.guesses_languages { doc_code::language::guess(text) } else { None };
        // Doxia draws its box around a block that names any language.
        guessed.unwrap_or(if code.boxed && self.flavor == Flavor::Doxia { "text" } else { "" })
    }

    pub(super) fn html_code(&mut self, node: Node<'a>, code: CodeBlock<'a>) {
        let language = self.language(node, code, &node.code_text());
        let mut html = String::from("<pre><code");
        if let Some(name) = language.split_whitespace().next() {
            html.push_str(" class=\"language-");
            escape::HTML.push(&mut html, name);
            html.push('"');
        }
        html.push('>');
        let text = self.render(node, Mode::Preformatted);
        // A blank line would end the HTML around the block. In a list item, Python-Markdown looks
        // for markup at the start of every line.
        let is_one_line = self.prefixes.is_nested() && self.flavor != Flavor::Doxia;
        for (index, line) in doc_text::split_lines(&text).enumerate() {
            if index > 0 {
                let is_blank = line.trim().is_empty();
                html.push_str(if is_one_line || is_blank { "&#10;" } else { "\n" });
            }
            html.push_str(line);
        }
        html.push_str("</code></pre>");
        self.verbatim(&html.replace(doc_text::GLUE, " "));
        self.line.recycle(text);
    }
}

/// As much of an info string as MkDocs takes. With any more, it would not see a code block.
fn for_superfences(info: &str) -> &str {
    let is_in_name = |c: char| c.is_alphanumeric() || "_#.+-".contains(c);
    let (name, rest) = info.split_at(info.find(|c| !is_in_name(c)).unwrap_or(info.len()));
    let has_attributes = rest.trim_start().starts_with('{') && rest.ends_with('}');
    // Split at its quotes, `a="1" b="2"` has the keys at the even places.
    let is_option = |key: &str| ["title=", "linenums=", "hl_lines="].contains(&key.trim_start());
    let has_options = rest.starts_with(' ')
        && rest.strip_suffix('"').is_some_and(|rest| rest.split('"').step_by(2).all(is_option));
    if has_attributes || has_options { info } else { name }
}
