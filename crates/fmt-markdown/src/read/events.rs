//! Runs the parser on a prepared text, and corrects its events on their way to the walk.

use std::ops::{ControlFlow, Range};

use doc_model::{Diagnostic, Result};
use pulldown_cmark::{Event, Parser, Tag, TagEnd};

use super::addresses::Addresses;
use super::dollars;
use super::notes::Notes;
use super::prepare::{Dollars, Prepared};
use super::walk::Walk;
use crate::flavor::{CONTENTS_MARKER, Flavor, links_bare_addresses};
use crate::forms::Form;

/// How the reading of a text ended.
#[derive(PartialEq, Eq)]
pub enum Outcome {
    Done,
    /// The guess about its dollars has failed.
    WrongGuess,
}

/// `origin` gives the offset in the source of one in the prepared text.
pub fn read(
    prepared: &Prepared<'_>,
    origin: impl Fn(usize) -> usize,
    mut walk: Walk<'_>,
) -> Result<Outcome> {
    let text = &*prepared.text;
    let parser = Parser::new_ext(text, prepared.options);
    walk.note_definitions(parser.reference_definitions(), &origin);
    if has_unlinked_address(text) {
        walk.note_form(Form::Unlinked, "");
    }
    let mut corrections = Corrections {
        text,
        is_settled: prepared.is_settled(),
        openers: match &prepared.dollars {
            Dollars::InCode(openers) => openers,
            _ => &[],
        },
        is_in_code: false,
        has_contents_marker: Flavor::of(walk.cx.options()) == Flavor::MkDocs,
        marker_end: 0,
        cell_end: 0,
        surplus_cells: Vec::new(),
    };
    // A note is used before it is defined, so only a file with notes has its events stored.
    let has_notes = memchr::memmem::find(text.as_bytes(), b"[^").is_some();
    let mut stored = Vec::new();
    let links_addresses = links_bare_addresses(walk.cx.options());
    let flow = Addresses::new(parser.into_offset_iter(), text, links_addresses).try_for_each(
        |event, range| {
            let replacement;
            let event = match corrections.judge(event, range) {
                Verdict::Keep => event,
                Verdict::Skip => return ControlFlow::Continue(()),
                Verdict::Stop => return ControlFlow::Break(()),
                Verdict::Replace => {
                    replacement = corrections.replacement(event, range);
                    &replacement
                }
            };
            if has_notes {
                stored.push((event.clone(), origin(range.start)));
            } else {
                walk.event(event, origin(range.start));
            }
            ControlFlow::Continue(())
        },
    );
    if flow.is_break() {
        return Ok(Outcome::WrongGuess);
    }
    if has_notes {
        Notes::read(stored, &mut walk)?;
    }
    for offset in corrections.surplus_cells {
        let message = "this row has more cells than the table's header, so the rest is left out";
        let warning =
            Diagnostic::warning("markdown.surplus-cell", message).at(walk.cx.place(origin(offset)));
        walk.cx.report(warning.with_hint("write a `|` within a cell as `\\|`, in code too"));
    }
    walk.forms.finish(walk.out);
    walk.failure.map_or(Ok(Outcome::Done), Err)
}

/// Whether the author has escaped an address, so that it is no link.
fn has_unlinked_address(text: &str) -> bool {
    memchr::memchr2_iter(b'\\', b'#', text.as_bytes()).any(|at| {
        let (before, rest) = text.split_at(at);
        rest.starts_with("\\://")
            || rest.starts_with("#58;//") && before.ends_with('&')
            || rest.starts_with("\\.") && before.ends_with("www")
            || rest.starts_with("#46;") && before.ends_with("www&")
    })
}

struct Corrections<'t> {
    text: &'t str,
    is_settled: bool,
    /// The dollars ahead that must not turn up in prose.
    openers: &'t [usize],
    is_in_code: bool,
    has_contents_marker: bool,
    /// The end of the last paragraph that asks for contents, whose events become one.
    marker_end: usize,
    /// The end of the last cell.
    cell_end: usize,
    /// Where the cells start that a row has more than the header. The parser passes over them, as
    /// GitHub does.
    surplus_cells: Vec<usize>,
}

/// What becomes of an event.
enum Verdict {
    Keep,
    Skip,
    Replace,
    Stop,
}

impl<'t> Corrections<'t> {
    #[inline(always)]
    fn judge(&mut self, event: &Event<'_>, range: &Range<usize>) -> Verdict {
        match event {
            Event::Text(_) if self.openers.first().is_some_and(|&at| at < range.end) => {
                let (passed, ahead) =
                    self.openers.split_at(self.openers.partition_point(|&at| at < range.end));
                self.openers = ahead;
                if !self.is_in_code && passed.last().is_some_and(|at| range.contains(at)) {
                    return Verdict::Stop;
                }
            }
            Event::Start(Tag::CodeBlock(_)) => self.is_in_code = true,
            Event::End(TagEnd::CodeBlock) => self.is_in_code = false,
            Event::End(TagEnd::TableCell) => self.cell_end = range.end,
            Event::End(TagEnd::TableRow) => {
                let rest = self.text.get(self.cell_end..range.end).unwrap_or_default();
                if rest.contains(|c: char| c != '|' && !c.is_whitespace()) {
                    self.surplus_cells.push(self.cell_end);
                }
            }
            Event::Start(Tag::Paragraph)
                if self.has_contents_marker
                    && self.text[range.clone()].trim() == CONTENTS_MARKER =>
            {
                self.marker_end = range.end;
                return Verdict::Replace;
            }
            Event::InlineMath(_) | Event::DisplayMath(_)
                if !dollars::is_formula(self.text, range) =>
            {
                return if self.is_settled { Verdict::Replace } else { Verdict::Stop };
            }
            _ => {}
        }
        let is_in_marker = range.end <= self.marker_end && self.marker_end > 0;
        if is_in_marker && !is_container_end(event) { Verdict::Skip } else { Verdict::Keep }
    }

    /// What stands for the paragraph that asks for contents, or for a false formula.
    #[cold]
    fn replacement(&self, event: &Event<'_>, range: &Range<usize>) -> Event<'t> {
        match event {
            Event::Start(_) => Event::Html(CONTENTS_MARKER.into()),
            _ => Event::Text(self.text[range.clone()].replace('\n', " ").into()),
        }
    }
}

/// Whether an event ends something that a paragraph can be the last block of.
fn is_container_end(event: &Event<'_>) -> bool {
    matches!(event, Event::End(end) if !matches!(end, TagEnd::Paragraph | TagEnd::Link))
}
