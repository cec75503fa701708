//! The line breaks and tabs that a word processor needs and the model does not have.

use doc_model::{Kind, Node, Tag};

/// Follows the children of one node, and says what must come before each.
#[derive(Debug)]
pub struct Breaks {
    is_justified: bool,
    has_formulas: bool,
    last: Option<Tag>,
    display: DisplayBreaks,
}

/// What must come before a node.
#[derive(Clone, Copy, Debug)]
pub struct Due {
    /// In a justified paragraph, word processors stretch a line that a break ends across the page,
    /// unless it ends in a tab.
    pub tab: bool,
    /// Word sets a displayed formula within the text, unless it has a line of its own.
    pub line_break: bool,
}

impl Breaks {
    pub(crate) fn new(is_justified: bool, has_formulas: bool) -> Self {
        Self { is_justified, has_formulas, last: None, display: DisplayBreaks::default() }
    }

    /// What is due before `node`, the next child.
    #[inline]
    pub fn before(&mut self, node: Node<'_>) -> Due {
        let last = self.last.replace(node.tag());
        let tab = self.is_justified
            && node.tag() == Tag::LineBreak
            && !matches!(last, None | Some(Tag::Tab | Tag::LineBreak));
        Due { tab, line_break: self.has_formulas && self.display.is_due_before(node) }
    }
}

/// Puts displayed formulas on lines of their own.
#[derive(Debug, Default)]
struct DisplayBreaks {
    has_content: bool,
    follows_display: bool,
}

impl DisplayBreaks {
    /// Whether a line break is due before `node`, the next of a paragraph's inlines.
    #[inline]
    fn is_due_before(&mut self, node: Node<'_>) -> bool {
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
