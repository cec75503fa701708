//! Writes verbatim text and figures, neither of which has any escape.

use doc_model::{CodeBlock, Context, Image, ImageSource, Kind, Node, Result, Tag};

use super::inline::Setting;
use super::{Printer, losses};
use crate::syntax::{Dialect, TAB_WIDTH};

impl<'a> Printer<'a, '_> {
    pub(super) fn verbatim(&mut self, node: Node<'a>, block: CodeBlock<'_>) {
        let code = self.code_of(node);
        let mut code = doc_text::expand_tabs(&code, TAB_WIDTH);
        let holds = |fence: &str| doc_text::lines(&code).any(|line| line.text.starts_with(fence));
        let (wanted, other) = if block.boxed { ("+--", "---") } else { ("---", "+--") };
        let mut fence = wanted;
        if holds(wanted) {
            self.lose(&losses::FENCE, node.place());
            if holds(other) {
                let moved =
                    format!("\n{code}").replace(&format!("\n{wanted}"), &format!("\n {wanted}"));
                code = moved[1..].to_owned().into();
            } else {
                fence = other;
            }
        }
        let end = if fence == "---" { "--\n" } else { "-+\n" };
        self.start_block(0);
        self.out.extend([fence, end, &code, if code.is_empty() { "" } else { "\n" }, fence, end]);
    }

    fn code_of(&mut self, node: Node<'a>) -> String {
        let mut code = String::new();
        for part in node.descendants() {
            match part.kind() {
                Kind::Text(text) => CONTROLS.push(&mut code, text),
                Kind::Template(text) => code += &self.live(text),
                Kind::LineBreak | Kind::SoftBreak => code.push('\n'),
                Kind::Tab(_) => code.push('\t'),
                Kind::Link(_) => self.lose(&losses::LINK, part.place()),
                Kind::Mark(_) => self.lose(&losses::NESTED_FONT, part.place()),
                Kind::Anchor(name) => self.await_words(name, part),
                Kind::Comment(_) | Kind::Image(_) => self.defer(part),
                _ => {}
            }
        }
        code
    }

    /// Keeps a comment, a macro or a picture for after the block that it is in.
    pub(super) fn defer(&mut self, node: Node<'a>) {
        match node.kind() {
            Kind::Image(image) if file_of(image).is_none() => {
                self.lose(&losses::PICTURE, node.place())
            }
            _ => self.deferred.push(node),
        }
    }

    pub(super) fn figure(&mut self, node: Node<'a>) -> Result<()> {
        let caption = node.children().find(|child| child.tag() == Tag::Caption);
        let mut blocks = node.children().filter(|child| child.tag() != Tag::Caption);
        let picture = blocks.next().filter(|_| blocks.next().is_none()).and_then(Node::only_child);
        let name = picture.and_then(|picture| match picture.kind() {
            Kind::Image(image) => self.figure_name(picture, image),
            _ => None,
        });
        let Some(name) = name else { return self.blocks(node) };
        self.start_block(0);
        match caption.map(|caption| self.line_of(caption, Setting::Block, None)) {
            Some(text) if !text.is_empty() => self.fill(&name, 0, &text),
            _ => self.out.extend([name.trim_end(), "\n"]),
        }
        Ok(())
    }

    /// The start of a figure: its name in brackets, and a space.
    pub(super) fn figure_name(&mut self, node: Node<'a>, image: Image<'_>) -> Option<String> {
        let file = file_of(image)?;
        if !image.alt.is_empty() {
            self.lose(&losses::DESCRIPTION, node.place());
        }
        // The source's reader may have searched more folders than that of PTF will.
        let completed = |name: &str| {
            let reading = Context::default().beside(self.cx);
            self.dialect.figure_file(name, &reading)
        };
        let finds_it = |stem: &&str| completed(stem).as_deref() == Some(file);
        let stem = file.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty());
        let stem = stem.filter(|_| self.dialect == Dialect::Ptf).filter(finds_it);
        if stem.is_none() && completed(file).is_some() {
            self.lose(&losses::FIGURE_NAME, node.place());
        }
        let name = stem.unwrap_or(file);
        let name = name.replace(']', "%5D").replace('\\', "/").replace(['\n', '\r'], "");
        Some(format!("[{}] ", self.live(&name)))
    }
}

/// Drops the control characters that verbatim text has no way to hold.
const CONTROLS: doc_text::Escapes = doc_text::Escapes::new(&[(b'\x0c', "\x0c")]);

fn file_of(image: Image<'_>) -> Option<&str> {
    match image.source {
        ImageSource::Linked(file) if file.contains(|c| c > ' ') => Some(file.trim()),
        _ => None,
    }
}
