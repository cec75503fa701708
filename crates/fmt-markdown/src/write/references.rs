//! Keeps the reference links of a Markdown source, with their definitions where they stood.

use std::borrow::Cow;
use std::collections::VecDeque;

use doc_model::{Document, ImageSource, Kind, Node, Tag, Target};
use rustc_hash::FxHashMap;

use super::{Page, link};
use crate::forms::{Form, Forms};

#[derive(Clone)]
struct Definition<'a> {
    label: &'a str,
    href: Cow<'a, str>,
    title: &'a str,
    is_used: bool,
}

#[derive(Default)]
pub struct References<'a> {
    /// By their labels in lower case.
    definitions: FxHashMap<String, Definition<'a>>,
    waiting: VecDeque<Waiting>,
}

/// A definition that is not written yet.
struct Waiting {
    /// Where it stood in the source.
    position: usize,
    /// Its key in [`References::definitions`].
    key: String,
}

impl<'a> References<'a> {
    pub fn of(document: &'a Document, forms: &Forms<'a>) -> Self {
        let mut references = Self::default();
        for (position, text) in forms.all(Form::Definition) {
            let [label, href, title] = text.splitn(3, '\t').collect::<Vec<_>>()[..] else {
                continue;
            };
            let key = key(label);
            if is_label(label) && !references.definitions.contains_key(&key) {
                references.waiting.push_back(Waiting { position, key: key.clone() });
                references
                    .definitions
                    .insert(key, Definition { label, href: href.into(), title, is_used: false });
            }
        }
        // In a folder a link may have got a new address, which its definition then takes.
        for node in document.nodes_of(&[Tag::Link, Tag::Image]) {
            let Some((_, label)) = written_form(forms, node) else { continue };
            let (href, title) = match node.kind() {
                Kind::Link(link) => (link.target.href(), link.title),
                Kind::Image(image) => match image.source {
                    ImageSource::Linked(path) => (path.into(), image.title),
                    _ => continue,
                },
                _ => continue,
            };
            if let Some(definition) =
                references.definitions.get_mut(&key(label)).filter(|it| !it.is_used)
            {
                *definition = Definition { label: definition.label, href, title, is_used: true };
            }
        }
        references.definitions.retain(|_, definition| !Target::parse(&definition.href).runs_code());
        references
    }

    /// Whether `text` between brackets would be a link.
    pub fn defines(&self, text: &str) -> bool {
        self.definitions.contains_key(&key(text))
    }

    pub fn is_empty(&self) -> bool {
        self.definitions.is_empty()
    }
}

fn key(label: &str) -> String {
    label.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// A bar would end a cell, and a caret start a footnote.
fn is_label(text: &str) -> bool {
    !text.trim().is_empty()
        && !text.starts_with('^')
        && !text.contains(|c: char| c.is_control() || "[]\\|".contains(c))
}

fn written_form<'a>(forms: &Forms<'a>, node: Node<'_>) -> Option<(Form, &'a str)> {
    let kinds = [Form::Reference, Form::Collapsed, Form::Shortcut];
    kinds.into_iter().find_map(|form| Some((form, forms.get(node, form)?)))
}

impl<'a> Page<'a, '_> {
    /// Ends a link or picture whose text starts at `start` with its label, and says whether it has one.
    pub(super) fn end_with_label(
        &mut self,
        node: Node<'a>,
        start: usize,
        href: &str,
        title: &str,
    ) -> bool {
        let Some((form, label)) = written_form(&self.forms, node) else { return false };
        let definition = self.line.references.definitions.get(&key(label));
        if !definition
            .is_some_and(|definition| definition.href == href && definition.title == title)
        {
            return false;
        }
        let out = self.line.settled();
        let is_own_label = key(&out[start..].replace(doc_text::GLUE, " ")) == key(label);
        match form {
            Form::Shortcut if is_own_label => out.push(']'),
            Form::Collapsed if is_own_label => out.push_str("][]"),
            _ => out.extend(["][", &label.replace(' ', "\u{1}"), "]"]),
        }
        true
    }

    /// Writes the definitions that stood before `position`.
    pub(super) fn write_definitions(&mut self, position: usize) {
        let references = &mut self.line.references;
        let mut lines = Vec::new();
        while let Some(next) = references.waiting.pop_front_if(|next| next.position < position) {
            let Some(definition) = references.definitions.get(&next.key) else { continue };
            let mut line = format!("[{}]: ", definition.label);
            line.push_str(if definition.href.is_empty() && definition.title.is_empty() {
                "<>"
            } else {
                ""
            });
            link::push_address(&mut line, &definition.href, definition.title);
            lines.push(line.replace(doc_text::GLUE, " "));
        }
        if !lines.is_empty() {
            self.verbatim_block(&lines.join("\n"));
        }
    }
}
