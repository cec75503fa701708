//! Writes headings, with the ids that other pages may link to.

use doc_layout::anchors::{name_of, web_id};
use doc_model::{Heading, Node, Tag};

use super::inline::Mode;
use super::{DEFAULT_COLUMNS, Page, escape};
use crate::flavor::Flavor;

/// The ids that a heading has in the source.
struct Ids<'a> {
    /// Those that its renderer would not give it.
    written: Vec<&'a str>,
    /// One more is the id that it gets by itself.
    has_automatic: bool,
}

impl<'a> Page<'a, '_> {
    /// `anchor` is an empty anchor that stands right above the heading.
    pub(super) fn heading(
        &mut self,
        node: Node<'a>,
        heading: Heading<'a>,
        anchor: Option<Node<'a>>,
    ) {
        let Ids { written: mut ids, has_automatic } = self.heading_ids(node, anchor);
        // An attribute takes the place of the automatic id.
        let attribute =
            ids.pop_if(|id| self.flavor == Flavor::MkDocs && !has_automatic && fits_attribute(id));
        // A line of their own leaves the heading clean.
        self.anchor_line(&ids);
        let mut text = self.render(node, Mode::Heading);
        if self.is_template
            && heading.level == 2
            && !text.is_empty()
            && !self.prefixes.is_nested()
            && attribute.is_none()
        {
            // To Velocity two hashes are a comment, and an underline needs no shield.
            let underline = "-".repeat(doc_text::width(&text).clamp(3, DEFAULT_COLUMNS));
            text = format!("{}\n{underline}", self.guard_line_starts(text));
        } else {
            escape::guard_heading_end(&mut text, self.flavor);
            text.insert_str(0, &"###### "[6 - usize::from(heading.level.clamp(1, 6))..]);
        }
        if let Some(id) = attribute {
            text.extend([" {#", &web_id(id), "}"]);
        }
        self.begin_block();
        self.filled(&text, usize::MAX);
        self.is_blank_due = true;
        self.line.recycle(text);
    }

    fn heading_ids(&mut self, node: Node<'a>, anchor: Option<Node<'a>>) -> Ids<'a> {
        let automatic = self.names.next_automatic(node, self.is_own);
        let above = anchor.and_then(name_of);
        let mut ids = Ids { written: Vec::new(), has_automatic: false };
        for holder in anchor.into_iter().chain([node]).chain(node.descendants()) {
            let Some(name) = name_of(holder) else { continue };
            // A reader numbered this id only because the anchor above has the heading's name.
            let is_spare = holder.tag() == Tag::Heading
                && above.is_some()
                && name.strip_suffix("_1") == above
                && !self.names.is_linked(name);
            if automatic.as_deref() == Some(name) {
                self.names.leave_to_renderer(name);
                ids.has_automatic = true;
            } else if !is_spare && self.claims_id(name, holder) {
                ids.written.push(name);
            }
        }
        ids
    }

    pub(super) fn anchor_line(&mut self, ids: &[&str]) {
        let mut line = String::new();
        for id in ids {
            escape::push_anchor(&mut line, id, " ");
        }
        if !line.is_empty() {
            self.verbatim_block(&line);
        }
    }
}

/// Python-Markdown looks for emphasis before it reads `{#id}`, so no `_` may start a word in it.
fn fits_attribute(name: &str) -> bool {
    let id = web_id(name);
    !id.starts_with('_') && ![".", "-", ":"].iter().any(|mark| id.contains(&format!("{mark}_")))
}
