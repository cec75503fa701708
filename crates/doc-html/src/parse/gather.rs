//! Gathers the pieces of a text or a value. Most lie side by side in the source, and share its bytes.

use std::ops::Range;

use html5ever::tendril::StrTendril;

/// What the tokenizer reads, and a copy whose parts can be kept without an allocation each.
pub struct Source<'a> {
    text: &'a str,
    shared: StrTendril,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, shared: text.into() }
    }

    /// Where `piece` lies in the source, unless the tokenizer made it, as it does for an entity.
    #[inline]
    fn range_of(&self, piece: &[u8]) -> Option<Range<usize>> {
        let start = piece.as_ptr().addr().checked_sub(self.text.as_ptr().addr())?;
        Some(start..start + piece.len()).filter(|range| range.end <= self.text.len())
    }
}

/// The pieces so far: those in `copied`, then a stretch of the source.
#[derive(Default)]
pub struct Gathered {
    copied: Vec<u8>,
    stretch: Range<usize>,
}

impl Gathered {
    pub fn is_empty(&self) -> bool {
        self.copied.is_empty() && self.stretch.is_empty()
    }

    #[inline]
    pub fn push(&mut self, piece: &[u8], source: &Source<'_>) {
        match source.range_of(piece) {
            Some(range) if self.stretch.is_empty() => self.stretch = range,
            Some(range) if range.start == self.stretch.end => self.stretch.end = range.end,
            _ => {
                self.copy_stretch(source);
                self.copied.extend_from_slice(piece);
            }
        }
    }

    fn copy_stretch(&mut self, source: &Source<'_>) {
        self.copied.extend_from_slice(&source.text.as_bytes()[std::mem::take(&mut self.stretch)]);
    }

    /// Gives all the pieces as one, and starts anew.
    #[inline]
    pub fn take(&mut self, source: &Source<'_>) -> StrTendril {
        let Range { start, end } = self.stretch;
        if self.copied.is_empty()
            && let Ok(part) = source.shared.try_subtendril(start as u32, (end - start) as u32)
        {
            self.stretch = 0..0;
            return part;
        }
        self.copy_stretch(source);
        let text = StrTendril::from(&*String::from_utf8_lossy(&self.copied));
        self.copied.clear();
        text
    }
}
