//! Tracked changes: which of the old and the new text is kept.

use crate::faults;
use crate::formatting::character::{CharFormat, DELETED, INSERTED};
use crate::syntax::Input;

pub struct Revisions {
    /// The switch of the text that is left out, or 0 if both are shown.
    dropped: u8,
    is_reported: bool,
}

impl Revisions {
    /// `choice` is the value of the option `revisions`.
    pub fn new(choice: Option<&str>) -> Self {
        let dropped = match choice {
            Some("reject") => INSERTED,
            Some("show") => 0,
            _ => DELETED,
        };
        Self { dropped, is_reported: false }
    }

    #[inline]
    pub fn are_shown(&self) -> bool {
        self.dropped == 0
    }

    /// Whether text in this format is left out. The first tracked change is reported.
    #[inline]
    pub fn drops(&mut self, chars: &CharFormat, input: &mut Input<'_>) -> bool {
        if !chars.has(DELETED | INSERTED) || self.are_shown() {
            return false;
        }
        if !self.is_reported {
            self.is_reported = true;
            input.report(faults::revisions(self.dropped == DELETED));
        }
        chars.has(self.dropped)
    }
}
