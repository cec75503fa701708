//! The Alto's clock, which counts seconds since the start of 1901, GMT.

use std::ops::Range;

use doc_model::archive::Timestamp;

const SECONDS_BEFORE_1970: i64 = 2_177_452_800;
/// From the first Alto in 1973 to the end of 2025. A machine whose clock was not set wrote others.
const PLAUSIBLE: Range<i64> = 94_694_400..1_767_225_600;

/// The time that the Alto wrote as `seconds`, if it can be true.
pub fn plausible(seconds: u32) -> Option<Timestamp> {
    let unix_seconds = i64::from(seconds) - SECONDS_BEFORE_1970;
    PLAUSIBLE.contains(&unix_seconds).then_some(Timestamp { unix_seconds })
}
