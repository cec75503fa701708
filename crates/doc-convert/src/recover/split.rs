//! Splits a paragraph whose line breaks stand for paragraphs, headings, list items or rows.
//!
//! People who typed on the Alto ended lines with a return, so one paragraph may hold a whole
//! document. This changes the spacing, so it is done only for a target that drops looks.

use doc_model::{Context, Document, Holds, Kind, Node, Result, Tag};

use super::code::is_code;
use super::line::Line;
use super::lists::{opening_of, typed_label};
use super::survey::{Face, Survey};
use super::words;
use crate::edit::{Edit, Pass};

/// In bytes. A longer first line is no heading.
const LONGEST_LEAD: u32 = 80;

pub fn split_paragraphs(document: Document, cx: &mut Context) -> Result<Document> {
    let has_lines = |node: Node<'_>| node.children().any(|child| child.tag() == Tag::LineBreak);
    Pass { tags: &[Tag::Paragraph], is_chosen: has_lines, state: Survey::of, rule }.run(
        document,
        Holds::EVERYTHING,
        cx,
    )
}

/// One of the lines that breaks make of a paragraph.
struct Typed<'t, 'a> {
    inlines: &'t [Node<'a>],
    line: Line<'a>,
    is_blank: bool,
    has_marker: bool,
}

impl<'t, 'a> Typed<'t, 'a> {
    fn of(paragraph: Node<'a>, inlines: &'t [Node<'a>], survey: &Survey) -> Self {
        let mut buffer = [0; 40];
        let opening = opening_of(inlines.iter().copied(), &mut buffer).unwrap_or("");
        Self {
            inlines,
            line: Line::of_part(paragraph, inlines.iter().copied(), survey),
            is_blank: inlines.iter().all(is_space),
            has_marker: typed_label(opening).is_some(),
        }
    }

    fn is_capitals(&self) -> bool {
        let text: String = self.inlines.iter().map(|inline| inline.plain_text()).collect();
        words::is_capitals(&text, 6) && words::is_plain_words(&text)
    }

    /// Whether it stands out from the line `below` as a heading does.
    fn leads(&self, below: &Self) -> bool {
        let line = &self.line;
        let own_switches = line.shared & !below.line.shared;
        let stands_out = own_switches & (Face::BOLD | Face::ITALIC | Face::UNDERLINE) != 0
            || line.size > below.line.main_size;
        (1..=LONGEST_LEAD).contains(&line.length)
            && below.line.length > 0
            && !below.line.first.is_lowercase()
            && !matches!(line.last, '.' | ',' | ';')
            && line.marker().is_none()
            && line.linked == 0
            && (stands_out && below.line.is_long() || self.is_capitals() && !below.is_capitals())
    }
}

fn is_space(node: &Node<'_>) -> bool {
    node.tag() == Tag::Tab || node.text().is_some_and(|text| text.trim().is_empty())
}

fn rule<'a>(edit: &mut Edit<'a, '_, Survey>, paragraph: Node<'a>) -> Result<()> {
    let survey = &edit.state;
    let whole = Line::of(paragraph, survey);
    let is_listing = whole.breaks >= 2 && is_code(&whole, survey);
    let is_heading = whole.named.is_heading || whole.named.level.is_some();
    if whole.breaks == 0 || is_listing || is_heading && whole.breaks == 1 {
        edit.out.copy(paragraph);
        return Ok(());
    }
    let inlines: Vec<Node<'a>> = paragraph.children().collect();
    let lines: Vec<Typed<'_, 'a>> = inlines
        .split(|node| node.tag() == Tag::LineBreak)
        .map(|line| Typed::of(paragraph, line, survey))
        .collect();
    let has_list = lines.iter().filter(|typed| typed.has_marker).nth(1).is_some();
    // A cell has no room for headings or columns of its own.
    let is_in_body = !edit.is_within(Tag::Cell);
    let has_rows = is_in_body && lines.iter().filter(|typed| typed.line.gaps > 0).nth(1).is_some();
    let is_item = |typed: &Typed<'_, '_>| has_list && typed.has_marker;
    let is_row = |typed: &Typed<'_, '_>| has_rows && typed.line.gaps > 0;

    // The index of the first line of the paragraph that is open.
    let mut open: Option<usize> = None;
    for (index, typed) in lines.iter().enumerate() {
        let first = open.map(|first| &lines[first]);
        // An item or a row goes on in the lines that are indented further.
        let hanging = first.filter(|first| is_item(first) || is_row(first));
        let is_start = typed.is_blank
            || is_item(typed)
            || is_row(typed)
            || hanging.is_some_and(|first| typed.line.typed_indent <= first.line.typed_indent)
            || is_in_body
                && open == index.checked_sub(1)
                && first.is_some_and(|first| first.leads(typed));
        if is_start && open.take().is_some() {
            edit.out.close();
        }
        let mut inlines = typed.inlines;
        if open.is_none() {
            edit.out.open_like(paragraph);
            open = Some(index);
        } else if hanging.is_some() {
            edit.out.add(Kind::SoftBreak);
            inlines = &inlines[inlines.iter().take_while(|inline| is_space(inline)).count()..];
        } else {
            edit.out.add(Kind::LineBreak);
        }
        for &inline in inlines {
            edit.out.copy(inline);
        }
        // An empty line stays as a paragraph of its own, since it shows what stands alone.
        if typed.is_blank {
            edit.out.close();
            open = None;
        }
    }
    if open.is_some() {
        edit.out.close();
    }
    Ok(())
}
