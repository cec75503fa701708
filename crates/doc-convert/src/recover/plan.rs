//! Decides what each block of one container is, and how deep in lists it lies.
//!
//! The blocks are first laid in a row, with those inside boxes among them. Each finder then walks
//! that row once and claims some of what is still prose, so their order settles any conflict.

use doc_model::{Color, Node, Tag};

use super::code::syntax::Reading;
use super::line::Line;
use super::lists::Start;
use super::survey::Survey;
use super::tables::layout::{PASSAGE_BYTES, is_layout, text_bytes};
use super::{Wanted, code, headings, lists, tables};

#[derive(Clone, Copy, Debug)]
pub enum Role {
    Blank,
    Prose,
    /// With its level.
    Heading(u8),
    Code,
    Item(Start),
    /// The first row of columns made with tabs, and how many blocks they take.
    Columns(u32),
    /// The start of a box, of one of its rows or cells, or of a group; and the end of one.
    Open,
    Close,
    /// A page break, a page header or the like, which the text flows around.
    Aside,
    /// A table, or another block that is no paragraph.
    Other,
}

/// The box that a paragraph stands in: a cell of a table that has one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Frame {
    None,
    /// It is the one line of a table with this colour.
    Band(Color),
    /// It is the one line of a table without colour.
    Ruled,
    /// It shares the table with other lines.
    Shared,
}

#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    pub line: Line<'a>,
    pub role: Role,
    pub frame: Frame,
    /// How much its words read as code, if it is prose that could be.
    pub reading: Reading,
    /// How many lists it is in.
    pub depth: u8,
}

impl Block<'_> {
    pub fn is_prose(&self) -> bool {
        matches!(self.role, Role::Prose)
    }

    pub fn is_code(&self) -> bool {
        matches!(self.role, Role::Code)
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.role, Role::Blank)
    }

    /// Whether a reader would count it as a part of the text.
    pub fn shows(&self) -> bool {
        !matches!(self.role, Role::Blank | Role::Open | Role::Close | Role::Aside)
    }
}

/// The index of the last block that shows before `index`.
pub fn previous(blocks: &[Block<'_>], index: usize) -> Option<usize> {
    blocks[..index].iter().rposition(Block::shows)
}

/// The index of the first block that shows after `index`.
pub fn next(blocks: &[Block<'_>], index: usize) -> Option<usize> {
    (index + 1..blocks.len()).find(|&later| blocks[later].shows())
}

/// Fills `blocks`, which is empty. `parent` is the document, or a cell in a table of data.
pub fn plan<'a>(parent: Node<'a>, survey: &Survey, wanted: Wanted, blocks: &mut Vec<Block<'a>>) {
    let is_body = parent.tag() == Tag::Document;
    // A word or a number alone in a cell has no neighbours to be judged by.
    let is_alone = !is_body && parent.only_child().is_some_and(|only| only.tag() == Tag::Paragraph);
    Gatherer { survey, blocks, reads_code: !is_alone, buffer: String::new() }
        .add(parent, Frame::None);
    if !is_alone {
        code::find(blocks, is_body, survey);
    }
    if is_body && wanted.headings {
        headings::find(blocks, survey, wanted);
    }
    lists::find(blocks, wanted);
    if is_body && wanted.tables {
        tables::columns::find(blocks);
    }
    if !wanted.code {
        for block in blocks.iter_mut().filter(|block| block.is_code()) {
            block.role = Role::Prose;
        }
    }
}

/// Lays blocks in a row, and sums up each while its text is at hand.
struct Gatherer<'g, 'a> {
    survey: &'g Survey,
    blocks: &'g mut Vec<Block<'a>>,
    reads_code: bool,
    /// Room for the text of a line.
    buffer: String,
}

impl<'a> Gatherer<'_, 'a> {
    fn add(&mut self, parent: Node<'a>, frame: Frame) {
        let survey = self.survey;
        for node in parent.children() {
            let inner_frame = match node.tag() {
                Tag::Paragraph => {
                    self.add_paragraph(node, frame);
                    continue;
                }
                Tag::Table if is_box(node) => frame_of(node, survey),
                Tag::Row if node.index() == parent.index() + 1 && !node.is_empty() => {
                    band_of(node, parent.children().nth(1), survey).unwrap_or(frame)
                }
                Tag::Row | Tag::Cell | Tag::Group if !node.is_empty() => frame,
                Tag::PageBreak | Tag::Running | Tag::Anchor | Tag::Comment | Tag::Cell => {
                    self.add_textless(node, Role::Aside, frame);
                    continue;
                }
                _ => {
                    self.add_textless(node, Role::Other, frame);
                    continue;
                }
            };
            self.add_textless(node, Role::Open, frame);
            self.add(node, inner_frame);
            self.add_textless(node, Role::Close, frame);
        }
    }

    #[inline]
    fn add_paragraph(&mut self, node: Node<'a>, frame: Frame) {
        let line = Line::of(node, self.survey);
        let role = first_role(&line, self.survey);
        let mut block = Block { line, role, frame, reading: Reading::Prose, depth: 0 };
        if self.reads_code {
            block.reading = code::read(&block, &mut self.buffer);
        }
        self.blocks.push(block);
    }

    fn add_textless(&mut self, node: Node<'a>, role: Role, frame: Frame) {
        self.blocks.push(Block {
            line: Line::empty(node),
            role,
            frame,
            reading: Reading::Prose,
            depth: 0,
        });
    }
}

/// What a paragraph is by itself.
#[inline]
fn first_role(line: &Line<'_>, survey: &Survey) -> Role {
    if line.is_blank() {
        Role::Blank
    } else if code::is_code(line, survey) {
        Role::Code
    } else {
        Role::Prose
    }
}

fn is_box(table: Node<'_>) -> bool {
    is_layout(table) && table.children().all(|row| !row.is_empty())
}

fn frame_of(table: Node<'_>, survey: &Survey) -> Frame {
    let cell = table.only_child().and_then(Node::only_child);
    match cell.filter(|&cell| is_one_line(cell, survey)) {
        Some(cell) => tables::fill(cell).map_or(Frame::Ruled, Frame::Band),
        None => Frame::Shared,
    }
}

/// A row that starts a stack of boxes is a band if it is one coloured line above a plain passage.
fn band_of(row: Node<'_>, next: Option<Node<'_>>, survey: &Survey) -> Option<Frame> {
    let cell = row.only_child().filter(|&cell| is_one_line(cell, survey))?;
    let fill = tables::fill(cell)?;
    let below = next?.only_child()?;
    (tables::fill(below).is_none() && text_bytes(below) > PASSAGE_BYTES)
        .then_some(Frame::Band(fill))
}

fn is_one_line(cell: Node<'_>, survey: &Survey) -> bool {
    let shows =
        |block: &Node<'_>| block.tag() != Tag::Paragraph || !Line::of(*block, survey).is_blank();
    cell.children().filter(shows).nth(1).is_none()
}
