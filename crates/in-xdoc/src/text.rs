//! Passes text on, with nodes for the Velocity in it.

use doc_html::convert::Aside;
use doc_maven::velocity::{MARK, Role, Template};
use doc_model::Kind;

use crate::read::Parser;

impl Parser<'_> {
    #[inline]
    pub fn text(&mut self, text: &str) {
        if let Some(fact) = &mut self.fact {
            fact.push_str(text);
        } else if self.masked.is_in(text) {
            self.text_with_templates(text);
        } else {
            self.html.text(text);
        }
    }

    fn text_with_templates(&mut self, text: &str) {
        let mut done = 0;
        for (at, _) in text.match_indices(MARK) {
            let stand_in = self.masked.leading(&text[at..]).filter(|_| at >= done);
            let Some((template, length)) = stand_in else { continue };
            self.html.text(&text[done..at]);
            done = at + length;
            if self.html.is_in_code() {
                self.html.add(Kind::Template(&template.text));
            } else if template.role == Role::Reference || self.is_within_line(&text[done..]) {
                self.html.add(Kind::Template(&template.inline_text()));
                // A heading with a stand-in among its words gets no id.
                self.html.held_words.push_str(&text[at..done]);
            } else {
                self.directive(template, at);
            }
        }
        self.html.text(&text[done..]);
    }

    /// Whether a directive before `rest` has text beside it.
    fn is_within_line(&self, rest: &str) -> bool {
        self.html.is_in_line()
            || !rest.trim_start_matches([' ', '\t']).starts_with('\n') && !rest.is_empty()
    }

    /// Adds a directive that has its own line, `at` bytes into the text at hand.
    fn directive(&mut self, template: &Template, at: usize) {
        if !self.html.takes_blocks() {
            let message =
                "a directive cannot stand between items or rows, so it moves into the next";
            let hint = "check the converted template by hand";
            self.warn("xdoc.template-branch", self.offset + at, message.to_owned(), hint);
        }
        self.html.end_line();
        self.html.aside(Aside::Template(template.text.clone()));
    }
}
