//! The line breaks that a word processor needs and the model does not have.

use doc_model::{Kind, Node};

/// Puts displayed formulas on lines of their own, without which Word sets them within the text.
#[derive(Debug, Default)]
pub struct DisplayBreaks {
    has_content: bool,
    follows_display: bool,
}

impl DisplayBreaks {
    /// Whether a line break is due before `node`, the next of a paragraph's inlines.
    #[inline]
    pub fn is_due_before(&mut self, node: Node<'_>) -> bool {
        let kind = node.kind();
        match kind {
            Kind::LineBreak => *self = Self::default(),
            Kind::Text(text) if text.trim_ascii_start().is_empty() => {}
            Kind::SoftBreak | Kind::Marker(_) | Kind::Comment(_) | Kind::IndexEntry(_) => {}
            Kind::Anchor(_) if node.is_empty() => {}
            _ => {
                let is_display = matches!(kind, Kind::Formula(formula) if formula.display);
                let is_due = self.has_content && (is_display || self.follows_display);
                *self = Self { has_content: true, follows_display: is_display };
                return is_due;
            }
        }
        false
    }
}
