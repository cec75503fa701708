//! Tells lines of code by their pitch and style, and listings by their syntax.

use doc_model::{Node, Tag};

use super::line::Line;
use super::survey::{Face, LONGEST_CODE_LINE, Survey};

#[inline]
pub fn is_code(line: &Line<'_>, survey: &Survey) -> bool {
    if line.length == 0 || line.has_objects || line.linked > 0 || line.marker().is_some() {
        return false;
    }
    let is_mono = line.is_all(Face::MONO)
        && survey.is_mono_code
        && line.length / (line.breaks + 1) <= LONGEST_CODE_LINE;
    is_mono
        || line.named.is_code && line.length <= LONGEST_CODE_LINE
        || line.breaks >= 2 && is_listing(line.node)
}

/// Whether the broken lines of a paragraph read as a program, whatever their font. Programs on the
/// Alto were set in the same proportional fonts as prose.
fn is_listing(paragraph: Node<'_>) -> bool {
    let mut tally = Tally::default();
    paragraph.descendants().for_each(|node| tally.add(node));
    tally.end_line();
    tally.lines >= 3 && tally.code_lines * 5 >= tally.lines * 2
}

#[derive(Default)]
struct Tally {
    lines: usize,
    code_lines: usize,
    last: Option<char>,
    has_operator: bool,
}

impl Tally {
    fn add(&mut self, node: Node<'_>) {
        if node.tag() == Tag::LineBreak {
            return self.end_line();
        }
        let text = node.text().unwrap_or_default();
        let Some(last) = text.trim_end().chars().next_back() else { return };
        self.has_operator = self.has_operator
            || self.last.is_none() && is_comment(text.trim_start())
            || has_operator(text);
        self.last = Some(last);
    }

    fn end_line(&mut self) {
        if let Some(last) = self.last.take() {
            self.lines += 1;
            self.code_lines +=
                usize::from(self.has_operator || matches!(last, ';' | '{' | '}' | '[' | ']'));
        }
        self.has_operator = false;
    }
}

fn is_comment(text: &str) -> bool {
    matches!(
        text.as_bytes(),
        [b'#' | b'[' | b';', ..]
            | [b'/', b'/' | b'*', ..]
            | [b'-', b'-', ..]
            | [b'$', b'(' | b')', ..]
    )
}

fn has_operator(text: &str) -> bool {
    // The last is how `←` starts.
    let first = memchr::memchr3(b'=', b'{', 0xe2, text.as_bytes());
    first.is_some_and(|at| text[at..].contains(['=', '{', '←']))
}
