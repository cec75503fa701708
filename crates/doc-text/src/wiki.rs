//! What the readers of wiki formats share: lists made by prefixes, and marks that toggle.

use doc_model::{Builder, Item, Kind, List, Mark};

/// Builds nested lists from lines that each state their whole nesting, as `*`, `**` and `*#` do.
///
/// ```
/// use doc_model::{Builder, List, Numbering, Tag};
/// use doc_text::wiki::PrefixLists;
///
/// let list_of = |sign: char| match sign {
///     '#' => List::numbered(Numbering::Decimal, 1),
///     _ => List::bullets(),
/// };
/// let (mut out, mut lists) = (Builder::default(), PrefixLists::default());
/// for (prefix, words) in [("*", "Tea"), ("*#", "Boil"), ("*#", "Pour"), ("*", "Coffee")] {
///     lists.open_item(prefix.chars().map(list_of), &mut out);
///     out.text(words);
/// }
/// lists.close(&mut out);
/// let document = out.finish()?;
/// let lengths = document.nodes_of(&[Tag::List]).map(|list| list.children().count());
/// assert_eq!(lengths.collect::<Vec<_>>(), [2, 2]);
/// # Ok::<(), doc_model::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct PrefixLists {
    /// The open lists, outermost first. Each has an open item.
    open: Vec<List>,
}

impl PrefixLists {
    /// Starts an item within the lists of `prefix`, outermost first. What follows goes into it.
    ///
    /// Lists that the last item stood in go on as far as the two prefixes agree; the others end.
    /// Whatever the caller opened in the last item must have been closed.
    pub fn open_item(&mut self, prefix: impl IntoIterator<Item = List>, out: &mut Builder) {
        let mut prefix = prefix.into_iter().peekable();
        let shared = self.open.iter().map_while(|open| prefix.next_if_eq(open)).count();
        self.close_beyond(shared, out);
        if shared > 0 && prefix.peek().is_none() {
            out.close();
            out.open(Kind::Item(Item::default()));
        }
        for list in prefix {
            out.open(Kind::List(list));
            out.open(Kind::Item(Item::default()));
            self.open.push(list);
        }
    }

    /// Whether a list is open.
    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// Ends every list.
    pub fn close(&mut self, out: &mut Builder) {
        self.close_beyond(0, out);
    }

    fn close_beyond(&mut self, depth: usize, out: &mut Builder) {
        for _ in self.open.drain(depth..) {
            // The item, and then its list.
            out.close();
            out.close();
        }
    }
}

/// Builds marks from signs that both start and end them, as `**` does. Marks may overlap.
///
/// ```
/// use doc_model::{Builder, Mark, Tag};
/// use doc_text::wiki::ToggledMarks;
///
/// // **very //hot** tea
/// let (mut out, mut marks) = (Builder::default(), ToggledMarks::default());
/// for (mark, words) in [(Mark::Strong, "very "), (Mark::Emphasis, "hot"), (Mark::Strong, " tea")] {
///     marks.toggle(mark, &mut out);
///     out.text(words);
/// }
/// marks.close(&mut out);
/// let document = out.finish()?;
/// let marked = document.nodes_of(&[Tag::Mark]).map(|mark| mark.plain_text());
/// assert_eq!(marked.collect::<Vec<_>>(), ["very hot", "hot", " tea"]);
/// # Ok::<(), doc_model::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ToggledMarks {
    /// The open marks, outermost first.
    open: Vec<Mark>,
}

impl ToggledMarks {
    /// Ends `mark` if it is open, and else starts it. The marks that began inside it go on.
    pub fn toggle(&mut self, mark: Mark, out: &mut Builder) {
        let Some(position) = self.open.iter().position(|&open| open == mark) else {
            out.open(Kind::Mark(mark));
            self.open.push(mark);
            return;
        };
        for _ in self.open[position..].iter() {
            out.close();
        }
        self.open.remove(position);
        for &inner in &self.open[position..] {
            out.open(Kind::Mark(inner));
        }
    }

    /// Whether `mark` is open.
    pub fn has(&self, mark: Mark) -> bool {
        self.open.contains(&mark)
    }

    /// Ends every mark, as the end of a paragraph does.
    pub fn close(&mut self, out: &mut Builder) {
        for _ in self.open.drain(..) {
            out.close();
        }
    }
}
