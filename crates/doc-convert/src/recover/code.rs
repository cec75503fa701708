//! Tells lines of code by their pitch and style, and listings by their syntax.

use doc_model::{Kind, Node};

use super::line::Line;
use super::survey::{Face, LONGEST_CODE_LINE, Survey};

const CODE_STYLES: &[&str] =
    &["code", "result", "result-line", "source code", "preformatted text", "html preformatted"];

pub fn is_code(line: &Line<'_>, survey: &Survey) -> bool {
    if line.length == 0 || line.has_objects || line.linked > 0 || line.marker().is_some() {
        return false;
    }
    let is_mono = line.is_all(Face::MONO)
        && survey.is_mono_code
        && line.length / (line.breaks + 1) <= LONGEST_CODE_LINE;
    is_mono
        || line.has_style(CODE_STYLES) && line.length <= LONGEST_CODE_LINE
        || line.breaks >= 2 && is_listing(line.node)
}

pub fn is_output(paragraph: Node<'_>) -> bool {
    super::line::style_name(paragraph).starts_with("result")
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
        match node.kind() {
            Kind::LineBreak => self.end_line(),
            Kind::Text(text) => {
                let text = text.trim();
                let is_comment = self.last.is_none()
                    && ["//", "--", "/*", "#", "$(", "$)", "[", ";"]
                        .iter()
                        .any(|mark| text.starts_with(mark));
                self.has_operator |= is_comment
                    || memchr::memchr2(b'=', b'{', text.as_bytes()).is_some()
                    || !text.is_ascii() && text.contains('←');
                self.last = text.chars().next_back().or(self.last);
            }
            _ => {}
        }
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
