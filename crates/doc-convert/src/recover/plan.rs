//! Decides what each block of one container is, and how deep in lists it lies.

use std::cmp::Ordering;

use doc_model::{Length, Node, Tag};

use super::Wanted;
use super::code::is_code;
use super::headings::{Prominence, band, prominence};
use super::line::Line;
use super::lists::Start;
use super::survey::Survey;

/// Lists nest no deeper; further indents stay at this depth.
const MAX_DEPTH: usize = 9;
/// How many blocks may lie between two typed numbers of one list.
const REACH: usize = 12;

#[derive(Clone, Copy, Debug)]
pub enum Role {
    Blank,
    Prose,
    Heading(Prominence),
    Code,
    Item(Start),
    /// Not a paragraph.
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Planned<'a> {
    pub node: Node<'a>,
    pub role: Role,
    /// How many lists it is in.
    pub depth: usize,
    /// Where its first line starts.
    pub start: Length,
}

/// Fills `planned`, which is empty.
pub fn plan<'a>(parent: Node<'a>, survey: &Survey, wanted: Wanted, planned: &mut Vec<Planned<'a>>) {
    let is_top = parent.tag() != Tag::Cell;
    let mut has_items = false;
    for node in parent.children() {
        let line = (node.tag() == Tag::Paragraph).then(|| Line::of(node, survey));
        let role = match &line {
            Some(line) => role(line, is_top, survey, wanted),
            None if node.tag() == Tag::Table && is_top && wanted.headings => band(node, survey)
                .and_then(|line| prominence(&line, true, survey))
                .map_or(Role::Other, Role::Heading),
            None => Role::Other,
        };
        has_items |= matches!(role, Role::Item(_));
        planned.push(Planned {
            node,
            role,
            depth: 0,
            start: line.map(|line| line.start).unwrap_or_default(),
        });
    }
    if has_items {
        drop_lone_markers(planned);
        nest(planned);
    }
}

fn role(line: &Line<'_>, is_top: bool, survey: &Survey, wanted: Wanted) -> Role {
    if line.is_blank() {
        return Role::Blank;
    }
    let may_head = wanted.headings && (is_top || line.named.level(line.node).is_some());
    if let Some(prominence) = may_head.then(|| prominence(line, false, survey)).flatten() {
        return Role::Heading(prominence);
    }
    if is_code(line, survey) {
        return if wanted.code { Role::Code } else { Role::Prose };
    }
    Start::of(line)
        .filter(|start| wanted.lists || !start.marker.typed)
        .map_or(Role::Prose, Role::Item)
}

/// A typed dash or number starts an item only if the item before or after it is near.
fn drop_lone_markers(planned: &mut [Planned<'_>]) {
    for index in 0..planned.len() {
        let Role::Item(start) = planned[index].role else { continue };
        let reach = if start.marker.numbering.is_some() { REACH } else { 2 };
        let mut has_neighbour = false;
        for later in planned[index + 1..].iter_mut().take(reach) {
            if let Role::Item(next) = &mut later.role
                && next.depth_against(&start) == Ordering::Equal
                && next.follows(&start)
            {
                (next.is_doubtful, has_neighbour) = (false, true);
                break;
            }
        }
        if start.is_doubtful && !has_neighbour {
            planned[index].role = Role::Prose;
        }
    }
}

fn nest(planned: &mut [Planned<'_>]) {
    let mut open: Vec<Start> = Vec::new();
    let mut blanks = 0;
    for index in 0..planned.len() {
        let block = planned[index];
        // How many of the open lists it stays in, before any that it opens.
        let kept = match block.role {
            Role::Blank => {
                blanks += 1;
                continue;
            }
            Role::Item(start) => {
                open.retain(|outer| start.depth_against(outer) != Ordering::Less);
                let kept = open.len();
                open.pop_if(|last| {
                    kept == MAX_DEPTH || start.depth_against(last) == Ordering::Equal
                });
                open.push(start);
                kept.min(open.len())
            }
            Role::Prose | Role::Code => {
                open.truncate(
                    open.iter().take_while(|item| item.is_continued_at(block.start)).count(),
                );
                open.len()
            }
            Role::Heading(_) | Role::Other => {
                open.clear();
                0
            }
        };
        planned[index].depth = open.len();
        planned[index - std::mem::take(&mut blanks)..index]
            .iter_mut()
            .for_each(|blank| blank.depth = kept);
    }
}
