//! What the engine and the formats of an archive tell each other. An archive is a tree of old files
//! whose names say little, and whose every file is worth a line in a catalogue.

use std::fmt;

/// A format's knowledge of archives, beyond that of its [`Site`](crate::tree::Site).
pub trait Archive: Sync {
    /// What a catalogue calls a file of `size` bytes that starts with `head`, if it is a container.
    fn container_kind(&self, head: &[u8], size: u64) -> Option<&'static str>;

    /// Whether a file in a container is a document of this format, whatever its extension.
    fn claims_member(&self, path: &str, head: &[u8]) -> bool;

    /// What a catalogue calls a document of this format.
    fn document_kind(&self, head: &[u8]) -> &'static str;

    /// What it calls a file that is neither a container nor a document.
    fn other_kind(&self, path: &str, head: &[u8]) -> &'static str;
}

/// A moment, to the second. It shows as RFC 3339 has it, in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timestamp {
    /// The seconds since the start of 1970.
    pub unix_seconds: i64,
}

const DAY: i64 = 24 * 60 * 60;

impl Timestamp {
    /// Its day, as in `1978-06-15`.
    pub fn date(self) -> String {
        // Years are counted from March, so that a leap day ends one, in cycles of 400.
        let days = self.unix_seconds.div_euclid(DAY) + 719_468;
        let in_cycle = days.rem_euclid(146_097);
        let year = (in_cycle - in_cycle / 1460 + in_cycle / 36_524 - in_cycle / 146_096) / 365;
        let in_year = in_cycle - (365 * year + year / 4 - year / 100);
        let from_march = (5 * in_year + 2) / 153;
        let day = in_year - (153 * from_march + 2) / 5 + 1;
        let month = (from_march + 2) % 12 + 1;
        let year = days.div_euclid(146_097) * 400 + year + i64::from(month <= 2);
        format!("{year:04}-{month:02}-{day:02}")
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let seconds = self.unix_seconds.rem_euclid(DAY);
        let [hour, minute, second] = [seconds / 3600, seconds / 60 % 60, seconds % 60];
        write!(f, "{}T{hour:02}:{minute:02}:{second:02}Z", self.date())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_show_in_utc() {
        let shown = |unix_seconds| Timestamp { unix_seconds }.to_string();
        assert_eq!(shown(0), "1970-01-01T00:00:00Z");
        assert_eq!(shown(320_716_799), "1980-02-29T23:59:59Z");
        assert_eq!(shown(951_868_800), "2000-03-01T00:00:00Z");
    }
}
