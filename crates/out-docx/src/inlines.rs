//! Writes runs, links, notes and fields.
//!
//! A run inherits from its paragraph's style but not from the paragraph, so it holds all that
//! differs from the style.

use doc_layout::direction::Stretch;
use doc_model::{Children, Kind, Link, Node, Result};
use doc_office::{BlockWriter, Inherited, LinkTarget};

use crate::blocks::Body;
use crate::package::Part;
use crate::xml::{Attributes, Xml};
use crate::{definitions, looks};

/// What decides the properties of a run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct RunKey {
    paragraph_style: usize,
    inherited: Inherited,
    own_style: Option<usize>,
    is_right_to_left: bool,
}

impl<'a> Body<'a, '_> {
    /// `style` is the paragraph's, and `outer` the look of what is directly around `nodes`.
    pub fn inlines(&mut self, nodes: Children<'a>, style: usize, outer: Inherited) -> Result<()> {
        let mut breaks = self.state.breaks();
        for node in nodes {
            let due = breaks.before(node);
            if due.tab {
                self.part.xml.nest(&["w:r"], |xml| xml.empty("w:tab", &[]));
            }
            let inherited = self.state.sheet.inside(node, outer);
            if due.line_break {
                self.run(node, style, inherited, "\n");
            }
            let mut run = |text: &str| self.run(node, style, inherited, text);
            match node.kind() {
                Kind::Text(text) => self.text(node, style, inherited, text, due.line_break),
                Kind::Template(text) => run(text),
                Kind::Formula(formula) => {
                    if !self.equation(node, formula) {
                        self.run(node, style, inherited, &doc_math::source(formula));
                    }
                }
                Kind::SoftBreak => run(" "),
                Kind::LineBreak => run("\n"),
                Kind::Tab(_) => run("\t"),
                Kind::Field(field) => {
                    let name = doc_office::page_instruction(field);
                    self.part.xml.open_with("w:fldSimple", &[("w:instr", name)]);
                    self.run(node, style, inherited, "1");
                    self.part.xml.close("w:fldSimple");
                }
                Kind::IndexEntry(entry) => {
                    self.start_field(&format!("XE {}", doc_office::quoted(entry)));
                    self.field_mark("end");
                }
                Kind::Comment(text) => self.comment(text),
                Kind::Link(link) => self.link(node, link, style, inherited)?,
                Kind::Image(image) => self.picture(node, &image),
                Kind::Note => self.note(node)?,
                _ => {
                    self.bookmark(node);
                    self.inlines(node.children(), style, inherited)?;
                }
            }
        }
        Ok(())
    }

    /// Word takes a run's direction from its properties, and not from its letters.
    fn text(
        &mut self,
        node: Node<'_>,
        style: usize,
        inherited: Inherited,
        text: &str,
        starts_line: bool,
    ) {
        let Some(stretches) = self.state.directions.of_text(node).map(<[Stretch]>::to_vec) else {
            self.run(node, style, inherited, if starts_line { text.trim_start() } else { text });
            return;
        };
        let mut rest = text;
        for Stretch { length, is_right_to_left } in stretches {
            let key = RunKey { is_right_to_left, ..self.run_key(node, style, inherited) };
            self.push_run(key, &rest[..length]);
            rest = &rest[length..];
        }
    }

    fn run(&mut self, node: Node<'_>, style: usize, inherited: Inherited, text: &str) {
        self.push_run(self.run_key(node, style, inherited), text);
    }

    fn run_key(&self, node: Node<'_>, paragraph_style: usize, inherited: Inherited) -> RunKey {
        let own_style = self.state.sheet.run_style(node);
        RunKey { paragraph_style, inherited, own_style, is_right_to_left: false }
    }

    fn push_run(&mut self, key: RunKey, text: &str) {
        let properties = self.runs.entry(key).or_insert_with(|| {
            let around = &self.state.sheet.styles()[key.paragraph_style].text;
            let look = self.state.sheet.run_look(
                self.state.sheet.text(key.inherited),
                around,
                key.own_style,
            );
            let id = key.own_style.map(|style| &*self.style_ids[style]);
            let mut xml = Xml::default();
            looks::push_run(&mut xml, self.document, id, &look, key.is_right_to_left);
            xml.into_bytes()
        });
        let xml = &mut self.part.xml;
        let mut rest = text;
        xml.open("w:r");
        xml.append(properties);
        while !rest.is_empty() {
            let end = doc_text::find_by(rest.as_bytes(), 0..rest.len(), |byte, _| {
                // `|` and not `||`, so that the search has no branch and can be vectorised.
                (byte == b'\t') | (byte == b'\n')
            });
            match rest.as_bytes()[0] {
                b'\t' => xml.empty("w:tab", &[]),
                b'\n' => xml.empty("w:br", &[]),
                _ => xml.text("w:t", &rest[..end]),
            }
            rest = &rest[end.max(1)..];
        }
        xml.close("w:r");
    }

    fn link(
        &mut self,
        node: Node<'a>,
        link: Link<'_>,
        style: usize,
        outer: Inherited,
    ) -> Result<()> {
        let (key, target) = match self.state.link_target(node, link.target, self.cx) {
            Some(LinkTarget::Bookmark(name)) => ("w:anchor", name),
            Some(LinkTarget::Url(url)) => {
                ("r:id", self.part.refer("hyperlink", &crate::uri::uri(&url)))
            }
            None => return self.inlines(node.children(), style, outer),
        };
        let attributes = [(key, &*target), ("w:tooltip", link.title)];
        self.part.xml.open_with(
            "w:hyperlink",
            if link.title.is_empty() { &attributes[..1] } else { &attributes },
        );
        self.inlines(node.children(), style, outer)?;
        self.part.xml.close("w:hyperlink");
        Ok(())
    }

    fn note(&mut self, node: Node<'a>) -> Result<()> {
        self.note_count += 1;
        let id = self.note_count.to_string();
        self.note_mark("w:footnoteReference", &[("w:id", &id)]);
        let notes = self.notes.take().unwrap_or_else(definitions::notes);
        let main = std::mem::replace(&mut self.part, notes);
        self.part.xml.open_with("w:footnote", &[("w:id", &id)]);
        self.story(Some(node), self.state.note_story(), Inherited::BASE)?;
        self.part.xml.close("w:footnote");
        self.notes = Some(std::mem::replace(&mut self.part, main));
        Ok(())
    }

    fn comment(&mut self, text: &str) {
        self.last_id += 1;
        let id = self.last_id.to_string();
        let xml = &mut self.comments.get_or_insert_with(|| Part::new("w:comments")).xml;
        xml.open_with("w:comment", &[("w:id", &id), ("w:author", "")]);
        for line in text.trim().split('\n') {
            xml.nest(&["w:p", "w:r"], |xml| xml.text("w:t", line));
        }
        xml.close("w:comment");
        self.part.xml.nest(&["w:r"], |xml| xml.empty("w:commentReference", &[("w:id", &id)]));
    }

    pub fn note_mark(&mut self, name: &str, attributes: Attributes<'_>) {
        self.part.xml.nest(&["w:r"], |xml| {
            xml.nest(&["w:rPr"], |xml| xml.value("w:vertAlign", "superscript"));
            xml.empty(name, attributes);
        });
    }

    pub fn start_field(&mut self, instruction: &str) {
        self.field_mark("begin");
        self.part.xml.nest(&["w:r"], |xml| xml.text("w:instrText", &format!(" {instruction} ")));
    }

    pub fn field_mark(&mut self, kind: &str) {
        self.part.xml.nest(&["w:r"], |xml| xml.empty("w:fldChar", &[("w:fldCharType", kind)]));
    }
}
