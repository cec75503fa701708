//! Feeds a reader damaged copies of a sample.

use std::panic::{AssertUnwindSafe, catch_unwind};

use doc_model::{Context, Format};

use crate::{Random, outline};

/// Reads `sample` cut short at many places, and with pieces dropped, repeated and overwritten.
///
/// # Panics
/// If the reader panics, or fails without naming the file.
#[track_caller]
pub fn check_damaged(format: &Format, sample: impl AsRef<[u8]>) {
    const CASES: usize = 300;
    let sample = sample.as_ref();
    let mut random = Random::new(sample.len() as u64);
    let cuts =
        (0..sample.len()).step_by(sample.len() / CASES + 1).map(|end| sample[..end].to_vec());
    let edits: Vec<Vec<u8>> = (0..CASES).map(|_| edited(sample, &mut random)).collect();
    for input in cuts.chain(edits) {
        let read = || {
            format.read(input.clone(), &mut Context::default()).map(|document| outline(&document))
        };
        match catch_unwind(AssertUnwindSafe(read)) {
            Ok(Ok(_)) => {}
            Ok(Err(error)) => {
                assert!(error.diagnostic().location.is_some(), "no file is named in: {error}")
            }
            Err(_) => panic!("the reader panicked on b\"{}\"", input.escape_ascii()),
        }
    }
}

fn edited(sample: &[u8], random: &mut Random) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..=random.below(4) {
        let start = random.below(bytes.len());
        let piece = start..bytes.len().min(start + 1 + random.below(12));
        let elsewhere = random.below(bytes.len());
        match random.below(4) {
            0 => _ = bytes.drain(piece),
            1 => _ = bytes.splice(elsewhere..elsewhere, bytes[piece].to_vec()),
            2 => {
                _ = bytes.splice(
                    start..start,
                    random.pick(&["é", "\0", "\r", "99999999999", "😀"]).bytes(),
                )
            }
            _ => _ = bytes.splice(piece, [random.below(256) as u8]),
        }
    }
    bytes
}
