//! Writes links, in the short form `{{target}}` wherever their text says where they lead.

use std::borrow::Cow;

use doc_maven::links::is_id;
use doc_model::{Link, Node, Target};
use doc_text::ByteSet;

use super::inline::Setting;
use super::{Printer, losses};
use crate::syntax::{Dialect, is_external, is_local};

impl<'a> Printer<'a, '_> {
    pub(super) fn link(&mut self, node: Node<'a>, link: Link<'a>) {
        let target = self.target(node, link).filter(|_| !self.line.is_in_brace);
        let Some(target) = target else {
            self.lose(&losses::LINK, node.place());
            self.inlines(node);
            return;
        };
        self.line.set_font();
        let text = node.only_child().and_then(Node::text);
        let says_target = |text: &str| match link.target {
            Target::Anchor(_) => {
                !is_external(text)
                    && !is_local(text)
                    && !text.starts_with('#')
                    && self.dialect.id(text) == target
            }
            _ => text == target,
        };
        if text.is_some_and(|text| !link.templated && is_tidy(text) && says_target(text)) {
            self.line.text.push_str("{{");
        } else {
            let target = if link.templated && self.is_template() {
                self.live(&target)
            } else {
                self.escaped(&target)
            };
            self.line.text.extend(["{{{", &target, "}"]);
        }
        self.within_brace("}}", |printer| printer.inlines(node));
    }

    /// Writes the inside of a brace that has been opened, then its closer.
    pub(super) fn within_brace(&mut self, closer: &str, write: impl FnOnce(&mut Self)) {
        self.line.is_in_brace = true;
        write(self);
        self.line.close_font();
        self.line.spell_out_last_backslash();
        self.line.is_in_brace = false;
        self.line.text.push_str(closer);
    }

    /// The target as the reader must find it, if it can be written.
    fn target(&mut self, node: Node<'a>, link: Link<'a>) -> Option<Cow<'a, str>> {
        let href = link.target.href();
        match link.target {
            _ if link.templated && href.starts_with(['$', '#']) => Some(href),
            Target::Address(address) => (is_external(address) || is_local(address)).then_some(href),
            Target::Anchor(name) => Some(self.anchor_target(node, name).into()),
            Target::Document { path, anchor, .. } => {
                let (path, anchor) = match path.split_once('#') {
                    Some((path, anchor)) if !anchor.is_empty() => (path, anchor),
                    _ => (path, anchor),
                };
                let start = if is_local(path) { "" } else { "./" };
                let hashes = match anchor {
                    "" => "",
                    _ if is_id(anchor) || link.templated => "#",
                    _ => "##",
                };
                Some([start, path, hashes, anchor].concat().into())
            }
            _ => None,
        }
    }

    fn anchor_target(&mut self, node: Node<'a>, name: &'a str) -> String {
        self.names.note_link(name);
        if let Some(renamed) = self.renames.get(name) {
            return renamed.clone();
        }
        match self.dialect {
            Dialect::Apt if is_id(name) => name.to_owned(),
            Dialect::Apt => format!("#{name}"),
            Dialect::Ptf => {
                let id = self.dialect.id(name);
                if id == name || self.is_own {
                    return name.to_owned();
                }
                self.lose(&losses::ANCHOR_NAME, node.place());
                id
            }
        }
    }

    fn escaped<'t>(&self, target: &'t str) -> Cow<'t, str> {
        const SPECIAL: ByteSet = ByteSet::new(b"|]\\{}").with_range(0, b' ');
        if SPECIAL.find(target.as_bytes(), 0) == target.len() {
            return target.into();
        }
        let mut escaped = String::with_capacity(target.len());
        for c in target.chars() {
            match c {
                '|' if self.line.setting == Setting::Cell => escaped.push_str("\\|"),
                ']' if self.line.setting == Setting::Term => escaped.push_str("\\]"),
                '\\' | '{' | '}' => escaped.extend(['\\', c]),
                ' ' => escaped.push(doc_text::GLUE),
                ..' ' => {}
                _ => escaped.push(c),
            }
        }
        escaped.into()
    }
}

/// Whether the reader leaves the white space of `text` as it is.
fn is_tidy(text: &str) -> bool {
    text.trim() == text && !text.contains("  ") && !text.contains(|c| c < ' ' || c == '\u{a0}')
}
