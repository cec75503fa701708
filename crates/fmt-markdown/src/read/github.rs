//! Reads formulas and alerts, and notes the forms that a writer of Markdown should keep.

use doc_model::{Alert, Formula, Kind};
use pulldown_cmark::{BlockQuoteKind, LinkType, RefDefs};

use super::addresses::BARE;
use super::boxes::line_at;
use super::{Walk, dollars};
use crate::admonition::Header;
use crate::forms::Form;

impl Walk<'_> {
    pub(super) fn note_form(&mut self, form: Form, text: &str) {
        self.forms.add(self.cx.place(self.offset), form, text);
    }

    pub(super) fn note_link(&mut self, kind: LinkType, label: &str) {
        match kind {
            LinkType::Reference => self.note_form(Form::Reference, label),
            LinkType::Collapsed => self.note_form(Form::Collapsed, label),
            LinkType::Shortcut => self.note_form(Form::Shortcut, label),
            LinkType::Autolink if label == BARE => self.note_form(Form::Bare, ""),
            _ => {}
        }
    }

    /// `origin` gives the offset in the source of one that the parser names.
    pub(super) fn note_definitions(
        &mut self,
        definitions: &RefDefs<'_>,
        origin: impl Fn(usize) -> usize,
    ) {
        let mut definitions: Vec<_> = definitions.iter().collect();
        definitions.sort_by_key(|(_, definition)| definition.span.start);
        for (label, definition) in definitions {
            let text = [label, &definition.dest, definition.title.as_deref().unwrap_or_default()];
            let place = self.cx.place(origin(definition.span.start));
            self.forms.add(place, Form::Definition, &text.join("\t"));
        }
    }

    /// Adds the formula that stands between dollars.
    pub(super) fn formula(&mut self, inside: &str, is_display: bool) {
        let quoted = dollars::in_backticks(inside);
        if quoted.is_some() {
            self.note_form(Form::Backticks, "");
        }
        let tex = quoted.unwrap_or(inside).trim_ascii();
        if is_display {
            let name = |space: Option<char>| match space {
                Some('\n') => "n",
                Some(' ') => "s",
                _ => "",
            };
            let ends = [inside.chars().next(), inside.chars().next_back()];
            self.note_form(Form::Padding, &ends.map(name).join("|"));
        }
        self.out.add(Kind::Formula(Formula::new(tex, is_display)));
    }

    pub(super) fn fenced_formula(&mut self, tex: &str) {
        self.note_form(Form::Fence, "");
        self.out.open(Kind::Paragraph);
        self.out.add(Kind::Formula(Formula::new(tex.trim_ascii(), true)));
        self.out.close();
    }

    /// Adds the title of the alert that has just been opened.
    pub(super) fn alert(&mut self, kind: BlockQuoteKind) {
        let first = line_at(self.source, self.offset);
        let rest = self.source.get(self.offset..).unwrap_or_default();
        if rest.lines().nth(1).is_some_and(|second| second.trim_matches([' ', '>']).is_empty()) {
            self.note_form(Form::Gap, "");
        }
        self.note_form(Form::Header, first.trim_start_matches([' ', '>']));
        let header = Header::parse(first).unwrap_or_else(|| {
            let class = match kind {
                BlockQuoteKind::Note => "note",
                BlockQuoteKind::Tip => "tip",
                BlockQuoteKind::Important => "important",
                BlockQuoteKind::Warning => "warning",
                BlockQuoteKind::Caution => "caution",
            };
            Header { class: class.to_owned(), title: None }
        });
        self.out.wrap(Kind::Alert(Alert::new(&header.class)), header.title.unwrap_or_default());
    }
}
