//! Moves each footnote's text to the place that refers to it.

use std::ops::Range;

use doc_model::{Diagnostic, Kind, Result};
use pulldown_cmark::{Event, Tag, TagEnd};
use rustc_hash::FxHashMap;

use super::Walk;
use crate::forms::Form;

struct Definition {
    events: Range<usize>,
    is_open: bool,
    is_used: bool,
}

pub struct Notes<'t> {
    events: Vec<(Event<'t>, usize)>,
    definitions: FxHashMap<String, Definition>,
    /// How many more events may be repeated for notes that are referred to again.
    budget: usize,
}

impl<'t> Notes<'t> {
    pub(super) fn read(events: Vec<(Event<'t>, usize)>, walk: &mut Walk<'_>) -> Result<()> {
        let mut notes =
            Self { definitions: FxHashMap::default(), budget: events.len() * 2 + 10_000, events };
        let mut open: Vec<(String, usize)> = Vec::new();
        for (index, (event, _)) in notes.events.iter().enumerate() {
            match event {
                Event::Start(Tag::FootnoteDefinition(label)) => {
                    open.push((label.to_lowercase(), index + 1))
                }
                Event::End(TagEnd::FootnoteDefinition) => {
                    let Some((label, start)) = open.pop() else { continue };
                    notes.definitions.entry(label).or_insert(Definition {
                        events: start..index,
                        is_open: false,
                        is_used: false,
                    });
                }
                _ => {}
            }
        }
        notes.replay(0..notes.events.len(), walk)?;
        notes.add_unused(walk)
    }

    fn replay(&mut self, range: Range<usize>, walk: &mut Walk<'_>) -> Result<()> {
        let mut open_definitions = 0;
        for index in range {
            match &self.events[index] {
                (Event::Start(Tag::FootnoteDefinition(_)), _) => open_definitions += 1,
                (Event::End(TagEnd::FootnoteDefinition), _) => open_definitions -= 1,
                _ if open_definitions > 0 => {}
                (Event::FootnoteReference(label), _) if !walk.is_gathering => {
                    self.refer(&label.to_lowercase(), index, walk)?
                }
                (event, offset) => walk.event(event, *offset),
            }
        }
        Ok(())
    }

    fn refer(&mut self, label: &str, index: usize, walk: &mut Walk<'_>) -> Result<()> {
        let (event, offset) = &self.events[index];
        let is_affordable = |note: &&mut Definition| {
            !note.is_open && (!note.is_used || note.events.len() <= self.budget)
        };
        let Some(note) = self.definitions.get_mut(label).filter(is_affordable) else {
            walk.event(event, *offset);
            return Ok(());
        };
        self.budget -= if note.is_used { note.events.len() } else { 0 };
        note.is_open = true;
        note.is_used = true;
        let events = note.events.clone();
        walk.out.at(walk.cx.place(*offset));
        walk.out.open(Kind::Note);
        if let Event::FootnoteReference(written) = event {
            walk.forms.add(walk.cx.place(*offset), Form::Note, written);
        }
        walk.out.check()?;
        // The note may stand in a heading or a table, and have its own.
        let heading = walk.heading.take();
        let heading_text = std::mem::take(&mut walk.heading_text);
        let aligns = walk.aligns.clone();
        let column = walk.column;
        let is_in_head = walk.is_in_head;
        self.replay(events, walk)?;
        walk.heading = heading;
        walk.heading_text = heading_text;
        walk.aligns = aligns;
        walk.column = column;
        walk.is_in_head = is_in_head;
        walk.out.close();
        self.definitions.entry(label.to_owned()).and_modify(|note| note.is_open = false);
        Ok(())
    }

    /// GitHub drops a note that nothing refers to. Its words are kept here, after the text.
    fn add_unused(&mut self, walk: &mut Walk<'_>) -> Result<()> {
        let mut unused: Vec<Range<usize>> = self
            .definitions
            .values()
            .filter(|note| !note.is_used)
            .map(|note| note.events.clone())
            .collect();
        unused.sort_by_key(|events| events.start);
        for events in unused {
            let place = walk.cx.place(self.events[events.start - 1].1);
            let message = "nothing refers to this footnote, so it is shown at the end";
            walk.cx.report(Diagnostic::warning("markdown.unused-note", message).at(place));
            self.replay(events, walk)?;
        }
        Ok(())
    }
}
