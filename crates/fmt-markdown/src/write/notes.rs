//! Gives footnotes their labels. One that the source refers to twice is written once.

use doc_model::Node;
use rustc_hash::FxHashMap;

use super::escape::MAX_LABEL_BYTES;

#[derive(Default)]
pub struct Notes<'a> {
    /// In the order of their first references, each with its label.
    pub listed: Vec<(String, Node<'a>)>,
    /// By their labels in lower case.
    labelled: FxHashMap<String, Node<'a>>,
    /// The label that each note of the source has been given.
    known: FxHashMap<SourceNote, String>,
    last_number: usize,
}

/// What tells one note of the source from another.
#[derive(PartialEq, Eq, Hash)]
struct SourceNote {
    /// In lower case.
    label: String,
    /// Where its text is.
    position: usize,
}

impl<'a> Notes<'a> {
    /// The label for `note`, which had the label `written` in the source.
    pub fn label(&mut self, note: Node<'a>, written: Option<&str>) -> String {
        let position =
            note.children().next().map_or(0, |first| crate::forms::position(first.place()));
        let source = written.map(|written| SourceNote { label: written.to_lowercase(), position });
        if let Some(label) = source.as_ref().and_then(|source| self.known.get(source))
            && self.labelled[&label.to_lowercase()].plain_text() == note.plain_text()
        {
            return label.clone();
        }
        let is_plain = |label: &&str| {
            (1..=MAX_LABEL_BYTES).contains(&label.len())
                && label.chars().all(|c| c.is_alphanumeric() || "-_.:".contains(c))
        };
        let mut label = written.filter(is_plain).unwrap_or_default().to_owned();
        while label.is_empty() || self.labelled.contains_key(&label.to_lowercase()) {
            self.last_number += 1;
            label = self.last_number.to_string();
        }
        self.labelled.insert(label.to_lowercase(), note);
        self.known.extend(source.map(|source| (source, label.clone())));
        self.listed.push((label.clone(), note));
        label
    }
}
