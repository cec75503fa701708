//! Adds a link to the parser's events for each bare address.
//!
//! GitHub takes an address from the source as it stands, so the emphasis that the parser found in
//! one is undone.

use std::ops::{ControlFlow, Range};

use pulldown_cmark::{Event, LinkType, Tag, TagEnd};

use crate::address;

/// Stands in the `id` of such a link, which the parser leaves empty for its own autolinks.
pub const BARE: &str = "bare";

type Spanned<'t> = (Event<'t>, Range<usize>);

pub struct Addresses<'t, I> {
    events: I,
    text: &'t str,
    /// Where addresses may still start, the nearest last.
    starts: Vec<usize>,
    /// Events to give out as they are, the next last.
    ready: Vec<Spanned<'t>>,
    /// Events that were looked at ahead, the next last.
    unread: Vec<Spanned<'t>>,
    /// The opening marks of the emphases that started within an address, and have not ended.
    undone: Vec<Range<usize>>,
    /// How many links, pictures and code blocks are open.
    closed: usize,
    /// The open brackets of the block, and its open `a` elements. GitHub links nothing in those.
    brackets: usize,
}

impl<'t, I: Iterator<Item = Spanned<'t>>> Addresses<'t, I> {
    pub fn new(events: I, text: &'t str, is_on: bool) -> Self {
        let mut starts = if is_on { address::starts(text) } else { Vec::new() };
        starts.reverse();
        let (ready, unread, undone) = Default::default();
        Self { events, text, starts, ready, unread, undone, closed: 0, brackets: 0 }
    }

    fn read(&mut self) -> Option<Spanned<'t>> {
        self.unread.pop().or_else(|| self.events.next())
    }

    fn source(&self, range: Range<usize>) -> Spanned<'t> {
        (Event::Text(self.text[range.clone()].into()), range)
    }

    /// The closing mark of an emphasis that is undone, if `event` ends one.
    fn closing_mark(&self, event: &Event<'_>, range: &Range<usize>) -> Option<Range<usize>> {
        let opening = self.undone.last().filter(|opening| opening.start == range.start)?;
        matches!(event, Event::End(_)).then(|| range.end - opening.len()..range.end)
    }

    #[inline(always)]
    fn note_context(&mut self, event: &Event<'_>, range: &Range<usize>) {
        match event {
            Event::Start(Tag::Link { .. } | Tag::Image { .. } | Tag::CodeBlock(_)) => {
                self.closed += 1
            }
            Event::End(TagEnd::Link | TagEnd::Image | TagEnd::CodeBlock) => self.closed -= 1,
            Event::Start(Tag::Paragraph | Tag::Heading { .. } | Tag::Item | Tag::TableCell) => {
                self.brackets = 0
            }
            Event::InlineHtml(tag) if tag.starts_with("<a ") && tag.contains("href") => {
                self.brackets += 1
            }
            Event::InlineHtml(tag) if tag.starts_with("</a>") => {
                self.brackets = self.brackets.saturating_sub(1)
            }
            Event::Text(text)
                if text.len() <= 2
                    && self.closed == 0
                    && !self.text[..range.start].ends_with('\\') =>
            {
                match &**text {
                    "[" | "![" => self.brackets += 1,
                    "]" => self.brackets = self.brackets.saturating_sub(1),
                    _ => {}
                }
            }
            _ => {}
        }
    }

    /// The first address that starts in a text.
    #[inline]
    fn address_in(&mut self, text: &str, range: &Range<usize>) -> Option<Range<usize>> {
        while let Some(start) = self.starts.pop_if(|start| *start < range.end) {
            let is_prose = self.closed == 0 && self.brackets == 0 && start >= range.start;
            if is_prose
                && self.text[range.clone()] == *text
                && let Some(address) = address::leading(&self.text[start..])
            {
                return Some(start..start + address.len());
            }
        }
        None
    }

    /// Takes the events of an address, up to one that cannot be undone. Gives the end of the last.
    fn take_until(&mut self, end: usize, mut covered: usize) -> usize {
        while covered < end
            && let Some((event, range)) = self.read()
        {
            let closing = self.closing_mark(&event, &range).filter(|mark| mark.start < end);
            covered = match (&event, closing) {
                (_, Some(mark)) => {
                    self.undone.pop();
                    mark.end
                }
                (Event::Text(_), _) if range.start < end => range.end,
                (Event::InlineMath(_), _) if range.end <= end => range.end,
                (Event::Start(tag @ (Tag::Emphasis | Tag::Strong | Tag::Strikethrough)), _) => {
                    let is_double =
                        *tag == Tag::Strong || self.text[range.start..].starts_with("~~");
                    let mark = range.start..range.start + 1 + usize::from(is_double);
                    self.undone.push(mark.clone());
                    mark.end
                }
                _ => {
                    self.unread.push((event, range));
                    break;
                }
            };
        }
        covered
    }

    /// Queues the events for a text at `range` in which an address starts.
    #[inline(never)]
    fn link(&mut self, range: Range<usize>, address: Range<usize>) {
        let covered = self.take_until(address.end, range.end);
        let mut end = address.end;
        if covered < end {
            let shorter = address::leading(&self.text[address.start..covered]);
            end = address.start + shorter.map_or(0, str::len);
        }
        if end < covered {
            self.unread.push(self.source(end..covered));
        }
        if end > address.start {
            // The backslash is ours, and kept a dollar from starting a formula.
            let shown = self.text[address.start..end].replace("\\$", "$");
            let link = Tag::Link {
                link_type: LinkType::Autolink,
                dest_url: address::href(&shown).into(),
                title: "".into(),
                id: BARE.into(),
            };
            let events = [Event::End(TagEnd::Link), Event::Text(shown.into()), Event::Start(link)];
            self.ready.extend(events.map(|event| (event, address.start..end)));
        }
        self.ready.push(self.source(range.start..address.start));
    }

    /// Gives each event to `take`, until that breaks off. An event is large, so it is only lent.
    pub fn try_for_each(
        mut self,
        mut take: impl FnMut(&Event<'t>, &Range<usize>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        loop {
            let is_plain =
                self.ready.is_empty() && self.unread.is_empty() && self.undone.is_empty();
            let next = if is_plain { self.events.next() } else { self.next_near_address() };
            let Some((event, range)) = &next else { return ControlFlow::Continue(()) };
            if !(is_plain && self.queues_link(event, range)) {
                take(event, range)?;
            }
        }
    }

    /// Looks at the next event, and says whether a link's events have been queued in its place.
    #[inline(always)]
    fn queues_link(&mut self, event: &Event<'_>, range: &Range<usize>) -> bool {
        if self.starts.is_empty() {
            return false;
        }
        self.note_context(event, range);
        let Event::Text(text) = event else { return false };
        let Some(address) = self.address_in(text, range) else { return false };
        self.link(range.clone(), address);
        true
    }

    #[inline(never)]
    fn next_near_address(&mut self) -> Option<Spanned<'t>> {
        if let Some(ready) = self.ready.pop() {
            return Some(ready);
        }
        let (event, range) = self.read()?;
        if let Some(mark) = self.closing_mark(&event, &range) {
            self.undone.pop();
            return Some(self.source(mark));
        }
        if self.queues_link(&event, &range) { self.ready.pop() } else { Some((event, range)) }
    }
}
