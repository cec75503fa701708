//! Keeps track of what starts each line inside quotations and list items.

use crate::Fill;

/// The prefixes of the lines of a text format.
///
/// ```
/// let (mut out, mut prefixes) = (String::new(), doc_text::Prefixes::default());
/// let quote = prefixes.indent("> ");
/// let item = prefixes.hang("1. ", "   ");
/// prefixes.push_line(&mut out, "Boil");
/// prefixes.push_blank_line(&mut out);
/// prefixes.push_line(&mut out, "Pour");
/// prefixes.end(item, &mut out);
/// prefixes.end(quote, &mut out);
/// assert_eq!(out, "> 1. Boil\n>\n>    Pour\n");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Prefixes {
    rest: String,
    /// What starts the next line in place of `rest`, since that line has an item's marker.
    first: Option<String>,
}

/// The depth to which [`Prefixes::end`] returns.
#[derive(Debug)]
#[must_use]
pub struct Depth(usize);

impl Prefixes {
    /// What starts every line that has no marker.
    #[inline]
    pub fn rest(&self) -> &str {
        &self.rest
    }

    /// The start of the next line, if a marker waits for it.
    #[inline]
    pub fn pending(&self) -> Option<&str> {
        self.first.as_deref()
    }

    /// Whether a quotation or an item is open.
    #[inline]
    pub fn is_nested(&self) -> bool {
        !self.rest.is_empty()
    }

    /// Puts `indent` before all the lines that follow.
    pub fn indent(&mut self, indent: &str) -> Depth {
        self.extend_marker(indent);
        let depth = Depth(self.rest.len());
        self.rest.push_str(indent);
        depth
    }

    /// Puts `marker` before the next line, and `indent` before those after it.
    pub fn hang(&mut self, marker: &str, indent: &str) -> Depth {
        self.first.get_or_insert_with(|| self.rest.clone()).push_str(marker);
        let depth = Depth(self.rest.len());
        self.rest.push_str(indent);
        depth
    }

    /// Adds to the marker that waits, if one does.
    pub fn extend_marker(&mut self, text: &str) {
        if let Some(first) = &mut self.first {
            first.push_str(text);
        }
    }

    /// Ends an indent and those inside it. A marker that got no text gets a line of its own.
    pub fn end(&mut self, depth: Depth, out: &mut String) {
        if self.first.is_some() {
            self.push_line(out, "");
        }
        self.rest.truncate(depth.0);
    }

    /// Appends the next line, with its prefix and a line feed.
    #[inline]
    pub fn push_line(&mut self, out: &mut String, line: &str) {
        let first = self.first.take();
        let prefix = first.as_deref().unwrap_or(&self.rest);
        out.extend([if line.is_empty() { prefix.trim_end() } else { prefix }, line, "\n"]);
    }

    /// Appends a line that parts two blocks. A marker goes on waiting.
    #[inline]
    pub fn push_blank_line(&self, out: &mut String) {
        out.extend([self.rest.trim_end(), "\n"]);
    }

    /// Appends `text` as lines of `width` columns. See [`Fill::guarded`] for `may_start_line`.
    #[inline]
    pub fn fill(
        &mut self,
        out: &mut String,
        text: &str,
        width: usize,
        may_start_line: fn(&str) -> bool,
    ) {
        let first = self.first.take();
        let fill = Fill::new(width, first.as_deref().unwrap_or(&self.rest), &self.rest);
        fill.guarded(may_start_line).push(out, text);
    }
}
