//! Keeps the documents that are converted at once from needing more memory than one alone may.
//!
//! Each thread has a share of the limits. A document that needs more is converted again, with the
//! whole limits, while the other threads wait. So the result never depends on the number of threads.

use std::sync::{PoisonError, RwLock};

use doc_model::{Error, Limits};

pub struct Shares {
    whole: Limits,
    jobs: usize,
    /// Held for reading by a document within its share, and for writing by one that runs alone.
    turn: RwLock<()>,
}

impl Shares {
    pub fn new(whole: Limits, jobs: usize) -> Self {
        Self { whole, jobs, turn: RwLock::default() }
    }

    /// Runs `work` on a file of `size` bytes under the limits that it may use. `error_of` gives the
    /// error that a result holds.
    pub fn run<R>(
        &self,
        size: u64,
        work: impl Fn(Limits) -> R,
        error_of: impl Fn(&R) -> Option<&Error>,
    ) -> R {
        // Buffers grow by doubling, and several threads may double theirs at once.
        let divisor = self.jobs * 2;
        if self.jobs > 1 && size <= (self.whole.input_bytes / divisor) as u64 {
            // Only these two are lowered, since passing another may be a mere warning.
            let mut share = self.whole;
            share.nodes /= divisor;
            share.output_bytes /= divisor;
            let _shared = self.turn.read().unwrap_or_else(PoisonError::into_inner);
            let result = work(share);
            if !error_of(&result).is_some_and(|error| error.diagnostic().code.starts_with("limit."))
            {
                return result;
            }
        }
        let _alone = self.turn.write().unwrap_or_else(PoisonError::into_inner);
        work(self.whole)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_passes_its_share_is_done_again_with_the_whole() {
        let whole = Limits::default();
        let shares = Shares::new(whole, 4);
        let limit_for = |bytes: usize| {
            let work = |limits: Limits| limits.check_output(bytes).map(|()| limits.output_bytes);
            shares.run(0, work, |result| result.as_ref().err()).ok()
        };
        assert_eq!(limit_for(10), Some(whole.output_bytes / 8));
        assert_eq!(limit_for(whole.output_bytes), Some(whole.output_bytes));
        assert_eq!(limit_for(whole.output_bytes + 1), None);
    }
}
