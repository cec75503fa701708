//! Runs work on several threads and gives the results in order, so that messages never depend on
//! timing.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

/// As much as a main thread has, for which the limit on nesting is set.
const STACK_BYTES: usize = 8 << 20;
/// How many results may wait for a slow `take` before the threads do too.
const BACKLOG: usize = 256;

pub fn in_order<T: Sync, R: Send>(
    items: &[T],
    jobs: usize,
    work: impl Fn(&T) -> R + Sync,
    mut take: impl FnMut(R),
) {
    let next = AtomicUsize::new(0);
    let claim = || {
        let number = next.fetch_add(1, Ordering::Relaxed);
        Some((number, work(items.get(number)?)))
    };
    let mut waiting = BTreeMap::new();
    let mut due = 0;
    let mut deliver = |(number, result)| {
        waiting.insert(number, result);
        while let Some(result) = waiting.remove(&due) {
            take(result);
            due += 1;
        }
    };
    thread::scope(|scope| {
        let (sender, results) = mpsc::sync_channel(BACKLOG);
        for _ in 1..jobs.min(items.len()) {
            let sender = sender.clone();
            let worker =
                move || std::iter::from_fn(claim).try_for_each(|done| sender.send(done).ok());
            // If the system has no more threads to give, the others do the work.
            _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, worker);
        }
        drop(sender);
        while let Some(done) = claim() {
            deliver(done);
            for done in results.try_iter() {
                deliver(done);
            }
        }
        for done in results {
            deliver(done);
        }
    });
}
