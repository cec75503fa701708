//! Splits a paragraph whose line breaks stand for paragraphs and list items.
//!
//! People who typed on the Alto ended lines with a return, so one paragraph may hold a whole list.
//! This changes the spacing, so it is done only for a target that drops looks.

use doc_model::{Context, Document, Holds, Kind, Node, Result, Tag};

use super::code::is_code;
use super::line::Line;
use super::lists::{opening_of, typed_label};
use super::survey::Survey;
use crate::edit::{Edit, edit};

pub fn split_paragraphs(document: Document, cx: &mut Context) -> Result<Document> {
    let has_lines = |node: Node<'_>| {
        node.children().filter(|child| child.tag() == Tag::LineBreak).nth(1).is_some()
    };
    edit(document, (Holds::EVERYTHING, cx), (&[Tag::Paragraph], has_lines), Survey::of, rule)
}

/// How one line of the paragraph starts.
#[derive(Clone, Copy)]
struct Opening {
    is_blank: bool,
    indent: usize,
    has_marker: bool,
}

fn opening(line: &[Node<'_>]) -> Opening {
    let mut buffer = [0; 40];
    let text = opening_of(line.iter().copied(), &mut buffer).unwrap_or("");
    let is_blank = |node: &Node<'_>| {
        node.tag() == Tag::Tab || node.text().is_some_and(|text| text.trim().is_empty())
    };
    Opening {
        is_blank: line.iter().all(is_blank),
        indent: text
            .chars()
            .take_while(|c| c.is_whitespace())
            .map(|c| if c == '\t' { 8 } else { 1 })
            .sum(),
        has_marker: typed_label(text).is_some(),
    }
}

fn rule<'a>(edit: &mut Edit<'a, '_, Survey>, paragraph: Node<'a>) -> Result<()> {
    if is_code(&Line::of(paragraph, &edit.state), &edit.state) {
        edit.out.copy(paragraph);
        return Ok(());
    }
    let inlines: Vec<Node<'a>> = paragraph.children().collect();
    let lines =
        || inlines.split(|node| node.tag() == Tag::LineBreak).map(|line| (line, opening(line)));
    let has_list = lines().filter(|(_, opening)| opening.has_marker).nth(1).is_some();
    // The first line of the paragraph that is open.
    let mut open: Option<Opening> = None;
    for (line, opening) in lines() {
        let item = open.filter(|first| has_list && first.has_marker);
        let is_start = has_list && opening.has_marker
            || item.is_some_and(|item| opening.indent <= item.indent);
        if (is_start || opening.is_blank) && open.take().is_some() {
            edit.out.close();
        }
        match open {
            _ if opening.is_blank => continue,
            Some(_) => {
                _ = edit.out.add(if item.is_some() { Kind::SoftBreak } else { Kind::LineBreak })
            }
            None => {
                edit.out.open_like(paragraph);
                open = Some(opening);
            }
        }
        line.iter().for_each(|&inline| edit.out.copy(inline));
    }
    if open.is_some() {
        edit.out.close();
    }
    Ok(())
}
