//! Which way text runs.
//!
//! The model gives a direction only to paragraphs and tables. A word processor wants one for each
//! run too, and Unicode's bidirectional algorithm tells it.

use doc_model::{Align, BlockLook, Context, Document, Node, Tag};
use rustc_hash::FxHashMap;
use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

/// Whether a paragraph or a table runs from right to left.
pub fn is_right_to_left(node: Node<'_>) -> bool {
    node.styled_look().block.right_to_left == Some(true)
}

/// Reports each block that runs from right to left, for a format that holds looks but no direction.
pub fn report_loss(document: &Document, cx: &mut Context) {
    if document.look_ids().any(|id| document.styled_look(id).block.right_to_left == Some(true)) {
        for node in document.nodes().filter(|&node| node.is_block() && is_right_to_left(node)) {
            cx.lose(&doc_model::losses::DIRECTION, node.place());
        }
    }
}

/// Whether `container` has lines of text, and all run from right to left.
pub fn is_all_right_to_left(container: Node<'_>) -> bool {
    let is_line = |node: &Node<'_>| node.is_block() && node.holds_inlines() && !node.is_empty();
    let mut lines = container.descendants().filter(is_line).peekable();
    lines.peek().is_some() && lines.all(is_right_to_left)
}

/// The side at which the lines of a block start.
pub fn start(block: &BlockLook) -> Align {
    if block.right_to_left == Some(true) { Align::Right } else { Align::Left }
}

/// The same look with "left" meaning the side at which lines start, as it does in DOCX.
pub fn from_start(mut block: BlockLook) -> BlockLook {
    if block.right_to_left == Some(true) {
        std::mem::swap(&mut block.left, &mut block.right);
        block.align = block.align.map(|align| match align {
            Align::Left => Align::Right,
            Align::Right => Align::Left,
            other => other,
        });
    }
    block
}

/// A part of a text that runs one way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stretch {
    /// Its length in bytes.
    pub length: usize,
    /// It runs from right to left, or is a number within such text.
    pub is_right_to_left: bool,
}

/// The directions of a document's texts.
#[derive(Debug, Default)]
pub struct Directions {
    /// By the position of a text node, if any of it runs from right to left.
    stretches: FxHashMap<usize, Vec<Stretch>>,
}

impl Directions {
    /// Those of `document`.
    pub fn of(document: &Document) -> Self {
        let mut directions = Self::default();
        let has_letters = |node: Node<'_>| node.text().is_some_and(has_right_to_left_letters);
        if document.nodes_of(&[Tag::Text]).any(has_letters) {
            for line in document.nodes().filter(|node| node.is_block() && node.holds_inlines()) {
                directions.add_line(line);
            }
        }
        directions
    }

    /// The parts of a text node, unless all of it runs from left to right.
    #[inline]
    pub fn of_text(&self, text: Node<'_>) -> Option<&[Stretch]> {
        if self.stretches.is_empty() {
            return None;
        }
        self.stretches.get(&text.index()).map(Vec::as_slice)
    }

    fn add_line(&mut self, line: Node<'_>) {
        let mut leaves = Vec::new();
        push_leaves(line, &mut leaves);
        // Whatever is not text counts as a space, which has no direction of its own.
        let text: String = leaves.iter().map(|leaf| leaf.text().unwrap_or(" ")).collect();
        let mut is_reversed = is_right_to_left(line);
        let base = if is_reversed { Level::rtl() } else { Level::ltr() };
        let levels = ParagraphBidiInfo::new(&text, Some(base)).levels;
        let mut offset = 0;
        for leaf in leaves {
            let mut stretches: Vec<Stretch> = Vec::new();
            for c in leaf.text().unwrap_or(" ").chars() {
                let level = levels[offset];
                offset += c.len_utf8();
                // A number is at a level of its own, yet belongs to the text before it.
                let follows = level.number() > 0 && bidi_class(c) != BidiClass::L;
                is_reversed = level.is_rtl() || follows && is_reversed;
                match stretches.last_mut() {
                    Some(last) if last.is_right_to_left == is_reversed => {
                        last.length += c.len_utf8()
                    }
                    _ => stretches
                        .push(Stretch { length: c.len_utf8(), is_right_to_left: is_reversed }),
                }
            }
            if leaf.text().is_some() && stretches.iter().any(|stretch| stretch.is_right_to_left) {
                self.stretches.insert(leaf.index(), stretches);
            }
        }
    }
}

fn has_right_to_left_letters(text: &str) -> bool {
    let is_letter =
        |c: char| c >= '\u{590}' && matches!(bidi_class(c), BidiClass::R | BidiClass::AL);
    !text.is_ascii() && text.chars().any(is_letter)
}

/// The inlines that hold no others. A note has lines of its own.
fn push_leaves<'a>(parent: Node<'a>, leaves: &mut Vec<Node<'a>>) {
    for node in parent.children() {
        if node.is_empty() || node.tag() == Tag::Note {
            leaves.push(node);
        } else {
            push_leaves(node, leaves);
        }
    }
}
