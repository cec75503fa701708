//! Writes atoms as text that reads back to the same atoms.
//!
//! There is no escape character, and whether a `_` or a quote is markup depends on the whole block.
//! So the text is written plainly and parsed, and only the words that the parser took for markup
//! are put in bars. A few rounds settle it; after that every doubtful word gets bars.

use std::ops::Range;

use doc_text::Escapes;

use super::atoms::{Atom, AtomKind, Atoms, marker};
use crate::inline::{Inline, Role, SharedLinks, Token, precedes_opener, starts_span};

const RAW: Escapes = Escapes::new(&[(b'<', "&lt;"), (b'&', "&amp;"), (b'|', "&#124;")]);
const ROUNDS: usize = 8;
const SPACES: [char; 2] = [' ', '\n'];

/// Where a part of an atom went in the line.
struct Placed {
    line: Range<usize>,
    atom: usize,
    /// Where it starts in the buffer, if it is text without bars.
    bare_text: Option<usize>,
}

#[derive(Default)]
pub struct Line {
    pub text: String,
    /// An offset in the buffer within each word that needs bars.
    guards: Vec<usize>,
    /// Those of them that the block asks for.
    fixed_guards: Vec<usize>,
    placed: Vec<Placed>,
    parser: Inline,
    ends_in_bar: bool,
}

impl Line {
    /// Writes `atoms`, with bars around the words at `guards`. Gives the number of spans lost.
    pub fn write(&mut self, atoms: &mut Atoms, guards: &[usize], shared: &SharedLinks) -> usize {
        self.fixed_guards.clear();
        self.fixed_guards.extend(guards);
        self.guards.clone_from(&self.fixed_guards);
        let mut lost = drop_spans(atoms, |atoms, span| !stands_clear(atoms, span));
        let mut has_guarded_spans = false;
        for round in 0..ROUNDS {
            self.render(atoms);
            self.parser.parse(&self.text, shared);
            let guards = self.guards.len();
            let missing = self.check(atoms);
            if self.guards.len() > guards {
                if round >= 2 {
                    self.guard_doubtful(atoms, 0..atoms.list.len());
                }
            } else if missing.is_empty() {
                return lost;
            } else if !std::mem::replace(&mut has_guarded_spans, true) {
                self.guard_missing(atoms, &missing);
            } else {
                let is_missing = |atom| missing.binary_search(&atom).is_ok();
                lost += drop_spans(atoms, |_, span| is_missing(span.start) || is_missing(span.end));
                self.guards.clone_from(&self.fixed_guards);
                has_guarded_spans = false;
            }
        }
        lost += drop_spans(atoms, |_, _| true);
        self.guard_doubtful(atoms, 0..atoms.list.len());
        self.render(atoms);
        lost
    }

    fn render(&mut self, atoms: &Atoms) {
        self.guards.sort_unstable();
        self.text.clear();
        self.placed.clear();
        self.ends_in_bar = false;
        for (index, atom) in atoms.list.iter().enumerate() {
            let source = &atoms.buffer[atom.range.clone()];
            match atom.kind {
                AtomKind::Text => self.push_text(atoms, index),
                AtomKind::Html => self.push_barred(index, |out| out.push_str(source)),
                AtomKind::Open(mark) | AtomKind::Close(mark) => {
                    self.push(index, marker(mark), None)
                }
                _ => self.push(index, source, None),
            }
        }
    }

    fn push_text(&mut self, atoms: &Atoms, index: usize) {
        let buffer = &atoms.buffer;
        let Range { mut start, end } = atoms.list[index].range.clone();
        // Code and raw text cannot start right after a letter, but they can after a bar.
        let next = atoms.list.get(index + 1).map(|atom| atom.kind);
        let touches_next = matches!(next, Some(AtomKind::Code | AtomKind::Html))
            && buffer[start..end].ends_with(char::is_alphanumeric);
        let first = self.guards.partition_point(|&guard| guard < start);
        let count = self.guards[first..].partition_point(|&guard| guard < end);
        for guard in first..first + count + usize::from(touches_next) {
            let at = if guard < first + count { self.guards[guard] } else { end - 1 };
            let at = buffer.floor_char_boundary(at);
            if at < start || buffer[at..].starts_with(SPACES) {
                continue;
            }
            let word_start =
                buffer[start..at].rfind(SPACES).map_or(start, |space| start + space + 1);
            let word_end = buffer[at..end].find(SPACES).map_or(end, |space| at + space);
            self.push(index, &buffer[start..word_start], Some(start));
            self.push_barred(index, |out| RAW.push(out, &buffer[word_start..word_end]));
            start = word_end;
        }
        self.push(index, &buffer[start..end], Some(start));
    }

    fn push(&mut self, atom: usize, text: &str, bare_text: Option<usize>) {
        if !text.is_empty() {
            let start = self.text.len();
            self.text.push_str(text);
            self.placed.push(Placed { line: start..self.text.len(), atom, bare_text });
            self.ends_in_bar = false;
        }
    }

    /// Two raw texts side by side share one pair of bars.
    fn push_barred(&mut self, atom: usize, push: impl FnOnce(&mut String)) {
        let start = match self.placed.pop_if(|_| self.ends_in_bar) {
            Some(last) => {
                self.text.pop();
                last.line.start
            }
            None => {
                self.text.push('|');
                self.text.len() - 1
            }
        };
        push(&mut self.text);
        self.text.push('|');
        self.placed.push(Placed { line: start..self.text.len(), atom, bare_text: None });
        self.ends_in_bar = true;
    }

    /// Guards the text that was read as markup, and gives the atoms that were not read as such.
    fn check(&mut self, atoms: &Atoms) -> Vec<usize> {
        let mut missing = Vec::new();
        let mut tokens = self.parser.markup().peekable();
        for placed in &self.placed {
            let mut is_found = placed.bare_text.is_some();
            while let Some(token) = tokens.next_if(|token| token.start() < placed.line.end) {
                match placed.bare_text {
                    Some(start) => self.guards.push(start + token.start() - placed.line.start),
                    None => is_found |= is_read_as(token, placed, &atoms.list[placed.atom]),
                }
            }
            if !is_found {
                missing.push(placed.atom);
            }
        }
        missing
    }

    /// A span may be hindered by its own words; anything else, by any word of the block.
    fn guard_missing(&mut self, atoms: &Atoms, missing: &[usize]) {
        let is_edge = |&atom: &usize| atoms.list[atom].range.is_empty();
        if !missing.iter().all(is_edge) {
            self.guard_doubtful(atoms, 0..atoms.list.len());
        }
        for span in spans(&atoms.list).filter(|span| missing.binary_search(&span.start).is_ok()) {
            let [start, end] = [span.start, span.end].map(|edge| atoms.list[edge].range.start);
            let inside = &atoms.buffer[start..end];
            self.guards.extend((!inside.starts_with(starts_span)).then_some(start));
            self.guards.extend(inside.ends_with(['(', '[', '{', '-']).then(|| end - 1));
            self.guard_doubtful(atoms, span);
        }
    }

    fn guard_doubtful(&mut self, atoms: &Atoms, among: Range<usize>) {
        for atom in atoms.list[among].iter().filter(|atom| atom.kind == AtomKind::Text) {
            let text = &atoms.buffer[atom.range.clone()];
            let doubtful = text.char_indices().filter(|&(at, c)| match c {
                '-' | '.' => text[at + 1..].starts_with(c),
                _ => matches!(c, '_' | '*' | '/' | '\'' | '"' | '<' | '>' | '|' | '«' | '»'),
            });
            self.guards.extend(doubtful.map(|(at, _)| atom.range.start + at));
        }
    }
}

fn is_read_as(token: &Token, placed: &Placed, atom: &Atom) -> bool {
    (token.start()..token.end()) == placed.line
        && match atom.kind {
            AtomKind::Open(mark) => token.role == Role::Open(mark),
            AtomKind::Close(_) => token.role == Role::Close,
            AtomKind::Code => token.role == Role::Code,
            AtomKind::Link => matches!(token.role, Role::Link | Role::Definition),
            _ => token.role == Role::Raw,
        }
}

/// The indices of the two edges of each span.
fn spans(atoms: &[Atom]) -> impl Iterator<Item = Range<usize>> {
    let mut open = Vec::new();
    atoms.iter().enumerate().filter_map(move |(index, atom)| {
        match atom.kind {
            AtomKind::Open(_) => open.push(index),
            AtomKind::Close(_) => return Some(open.pop()?..index),
            _ => {}
        }
        None
    })
}

/// Whether a span starts and ends between words, as it must.
fn stands_clear(atoms: &Atoms, span: &Range<usize>) -> bool {
    let mut before = atoms.list[..span.start].iter().rev();
    let before = before.find(|atom| !matches!(atom.kind, AtomKind::Open(_)));
    let mut after = atoms.list[span.end + 1..].iter();
    let after = after.find(|atom| !matches!(atom.kind, AtomKind::Close(_)));
    let text =
        |atom: &Atom| (atom.kind == AtomKind::Text).then(|| &atoms.buffer[atom.range.clone()]);
    let opens = |text: &str| text.ends_with(|c| c == '\n' || precedes_opener(c));
    before.is_none_or(|atom| text(atom).is_some_and(opens))
        && after.is_none_or(|atom| {
            text(atom).is_some_and(|text| !text.starts_with(char::is_alphanumeric))
        })
}

/// Takes out the spans that `is_lost` chooses, joins the text around their edges, and counts them.
fn drop_spans(atoms: &mut Atoms, is_lost: impl Fn(&Atoms, &Range<usize>) -> bool) -> usize {
    let lost: Vec<Range<usize>> = spans(&atoms.list).filter(|span| is_lost(atoms, span)).collect();
    if lost.is_empty() {
        return 0;
    }
    for edge in lost.iter().flat_map(|span| [span.start, span.end]) {
        atoms.list[edge].kind = AtomKind::Dropped;
    }
    atoms.list.retain(|atom| atom.kind != AtomKind::Dropped);
    atoms.list.dedup_by(|next, last| {
        let joins = last.kind == AtomKind::Text && next.kind == AtomKind::Text;
        last.range.end = if joins { next.range.end } else { last.range.end };
        joins
    });
    lost.len()
}
