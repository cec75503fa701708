//! Writes pandoc's inlines.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use doc_layout::anchors::web_id;
use doc_model::{Image, ImageSource, Kind, Mark, Node, Result, Tag, Target};

use super::Walk;
use crate::syntax::{MARKS, name_of};

impl Walk<'_> {
    pub(super) fn inline_array(&mut self, parent: Node<'_>, is_code: bool) -> Result<()> {
        self.out.raw("[");
        self.inlines(parent, is_code)?;
        self.out.end("]");
        Ok(())
    }

    /// pandoc's code holds only text, so in code each text becomes code by itself.
    pub(super) fn inlines(&mut self, parent: Node<'_>, is_code: bool) -> Result<()> {
        parent.children().try_for_each(|node| self.inline(node, is_code))
    }

    fn inline(&mut self, node: Node<'_>, is_code: bool) -> Result<()> {
        let is_only_text =
            || node.children().all(|inner| matches!(inner.tag(), Tag::Text | Tag::SoftBreak));
        match node.kind() {
            Kind::Text(text) if is_code => self.code(text),
            Kind::Mark(Mark::Code) if is_only_text() => self.code(&node.plain_text()),
            Kind::Mark(Mark::Code) => return self.inlines(node, true),
            Kind::Text(_) | Kind::SoftBreak | Kind::LineBreak => {
                match node.text() {
                    Some(text) => self.out.words(text),
                    None => self.out.unit(if node.tag() == Tag::SoftBreak {
                        "SoftBreak"
                    } else {
                        "LineBreak"
                    }),
                }
                return Ok(());
            }
            Kind::Mark(mark) => {
                self.out.start(name_of(MARKS, mark).unwrap_or("Emph"));
                self.inlines(node, is_code)?;
            }
            Kind::Link(link) => {
                self.out.start("Link");
                self.out.attributes("", &[], &[]);
                self.inline_array(node, is_code)?;
                match link.target {
                    Target::Anchor(name) | Target::Symbol(name) => {
                        self.target(&format!("#{}", web_id(name)), link.title)
                    }
                    target => self.target(&target.href(), link.title),
                }
            }
            Kind::Image(image) => self.image(node, image),
            Kind::Formula(formula) => {
                self.out.start("Math");
                self.out.unit(if formula.display { "DisplayMath" } else { "InlineMath" });
                self.out.string(formula.tex);
            }
            Kind::Note => {
                self.out.start("Note");
                self.blocks(node)?;
            }
            Kind::Comment(_) | Kind::Raw(_) => self.raw("RawInline", node),
            Kind::Anchor(_) | Kind::Generated => {
                self.group("Span", node);
                self.inline_array(node, is_code)?;
            }
            _ => return self.inlines(node, is_code),
        }
        self.out.end("]}");
        Ok(())
    }

    fn code(&mut self, text: &str) {
        self.out.start("Code");
        self.out.attributes("", &[], &[]);
        self.out.string(text);
    }

    fn target(&mut self, href: &str, title: &str) {
        self.out.raw("[");
        self.out.string(href);
        self.out.string(title);
        self.out.end("]");
    }

    fn image(&mut self, node: Node<'_>, image: Image<'_>) {
        let sizes = [("width", image.width), ("height", image.height)].into_iter();
        let sizes: Vec<(&str, String)> = sizes
            .filter_map(|(key, size)| Some((key, format!("{:.3}in", size?.to_points() / 72.0))))
            .collect();
        self.out.start("Image");
        self.out.attributes("", &[], &sizes);
        self.out.raw("[");
        self.out.words(image.alt);
        self.out.end("]");
        match image.source {
            ImageSource::Embedded(id) => {
                let file = node.document().resource(id);
                if !self.cx.allows_copy(file.data().len(), node.place()) {
                    return;
                }
                self.target(
                    &format!("data:{};base64,{}", file.media_type(), STANDARD.encode(file.data())),
                    image.title,
                );
            }
            ImageSource::Linked(path) => self.target(path, image.title),
            _ => self.target("", image.title),
        }
    }
}
