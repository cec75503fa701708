//! Opens and closes lists by the indents of their blocks.

use std::mem::discriminant;

use doc_model::{Item, Kind, List};

use super::blocks::{Block, BlockKind, Blocks, ListKind};
use super::scan::{find_unescaped, trimmed};
use super::{Parser, faults};
use crate::syntax::Dialect;

#[derive(Clone, Copy)]
struct OpenList {
    kind: ListKind,
    indent: usize,
}

impl OpenList {
    /// Whether an item is the next of this list.
    fn takes(self, kind: ListKind, indent: usize) -> bool {
        self.indent == indent && discriminant(&self.kind) == discriminant(&kind)
    }
}

/// The open lists, outermost first. Each has an open item.
#[derive(Default)]
pub struct Lists {
    open: Vec<OpenList>,
    /// An item at this offset is known to go on with one of them.
    next_item: usize,
}

impl Parser<'_> {
    fn close_list(&mut self) -> Option<OpenList> {
        let list = self.lists.open.pop()?;
        self.out.close();
        self.out.close();
        Some(list)
    }

    pub(super) fn close_lists(&mut self) {
        while self.close_list().is_some() {}
    }

    /// Closes the lists that `block` cannot stand in.
    #[inline]
    pub(super) fn leave_lists(&mut self, block: &Block) {
        match block.kind {
            BlockKind::Section(_) | BlockKind::Title => self.close_lists(),
            BlockKind::ListBreak => {
                while self.close_list().is_some_and(|list| list.indent > block.indent) {}
            }
            BlockKind::Paragraph | BlockKind::Item(_) => {
                while self.lists.open.last().is_some_and(|list| list.indent > block.indent) {
                    self.close_list();
                }
            }
            _ => {}
        }
    }

    /// In Doxia a comment closes all lists, and a macro all but bulleted ones. So they do here,
    /// unless an item follows that goes on with one of them.
    pub(super) fn interrupt_lists(&mut self, block: &Block, rest: &Blocks<'_>) {
        let survives =
            |list: &OpenList| block.kind == BlockKind::Macro && list.kind == ListKind::Bullets;
        let kept = self.lists.open.iter().rposition(survives).map_or(0, |index| index + 1);
        if kept == self.lists.open.len()
            || self.dialect == Dialect::Ptf
            || block.start < self.lists.next_item
        {
            return;
        }
        if let Some(item) = next_item(&self.lists.open[kept..], rest.clone()) {
            self.lists.next_item = item;
            self.warn(&faults::SPLIT_LIST, block.start);
            return;
        }
        while self.lists.open.len() > kept {
            self.close_list();
        }
    }

    pub(super) fn item(&mut self, text: &str, block: &Block, kind: ListKind) {
        if self.lists.open.last().is_some_and(|list| list.takes(kind, block.indent)) {
            self.out.close();
        } else {
            self.lists.open.push(OpenList { kind, indent: block.indent });
            self.out.open(match kind {
                ListKind::Bullets => Kind::List(List::bullets()),
                ListKind::Numbered(numbering) => Kind::List(List::numbered(numbering, 1)),
                ListKind::Definitions => Kind::Definitions,
            });
        }
        let body = &text[block.body.clone()];
        let end = block.body.end;
        let start = match kind {
            ListKind::Bullets => end - body.trim_start_matches('*').len(),
            ListKind::Numbered(_) => body.find("]]").map_or(end, |at| block.start + at + 2),
            ListKind::Definitions => {
                let bracket = find_unescaped(text, block.body.clone(), "]").unwrap_or(end - 1);
                self.out.open(Kind::Term);
                self.inlines(text, trimmed(text, block.start + 1..bracket));
                self.out.close();
                bracket + 1
            }
        };
        match kind {
            ListKind::Definitions => self.out.open(Kind::Definition),
            _ => self.out.open(Kind::Item(Item::default())),
        };
        self.line(Kind::Plain, text, start..end);
    }
}

/// The offset of the next item, if it belongs to one of `lists` or nests in them.
fn next_item(lists: &[OpenList], blocks: Blocks<'_>) -> Option<usize> {
    let outermost = lists.first()?.indent;
    for block in blocks {
        match block.kind {
            BlockKind::Item(kind) => {
                let belongs = lists.iter().any(|list| list.takes(kind, block.indent));
                return (belongs || block.indent > outermost).then_some(block.start);
            }
            BlockKind::Section(_) | BlockKind::Title => break,
            BlockKind::Paragraph | BlockKind::ListBreak if block.indent <= outermost => break,
            _ => {}
        }
    }
    None
}
