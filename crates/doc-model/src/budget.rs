//! Counts what a writer makes against [`Limits::output_bytes`](crate::Limits::output_bytes).

use crate::Place;

/// The account of one run of a writer.
#[derive(Debug, Default)]
pub(crate) struct OutputBudget {
    /// The bytes of all pictures and other files that the writer has put into its output.
    copied_bytes: usize,
    /// Where the output passed the limit.
    pub exceeded_at: Option<Place>,
}

impl OutputBudget {
    #[inline]
    pub fn allows(&mut self, bytes: usize, limit: usize, place: Place) -> bool {
        if bytes > limit {
            self.exceeded_at.get_or_insert(place);
        }
        self.exceeded_at.is_none()
    }

    pub fn allows_copy(&mut self, bytes: usize, limit: usize, place: Place) -> bool {
        // A text format spells a byte in up to two characters.
        self.copied_bytes = self.copied_bytes.saturating_add(bytes.saturating_mul(2));
        self.allows(self.copied_bytes, limit, place)
    }
}
