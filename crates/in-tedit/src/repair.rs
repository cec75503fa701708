//! Tells a copy whose CR and LF were exchanged, and finds the text of a damaged file.

use doc_alto::line_ends;

use crate::table::{self, Table, Trailer};

/// How well a file reads, the worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Soundness {
    NoTrailer,
    BrokenTable,
    ShortTable,
    /// It has type of 13 points and none of 10, as an exchanged copy has, since those are CR and LF.
    OddSizes,
    Sound,
}

pub struct Reading<'a> {
    pub trailer: Option<Trailer>,
    pub table: Option<Table<'a>>,
}

impl<'a> Reading<'a> {
    pub fn of(file: &'a [u8]) -> Self {
        let trailer = Trailer::of(file, file.len() as u64);
        let known = trailer.filter(|trailer| trailer.version > 0);
        Self { trailer, table: known.and_then(|trailer| table::parse(file, trailer)) }
    }

    fn soundness(&self) -> Soundness {
        let Some(trailer) = self.trailer else { return Soundness::NoTrailer };
        let Some(table) = &self.table else { return Soundness::BrokenTable };
        let has_size = |size: u16| table.char_looks.iter().any(|look| look.size == size);
        if table.covered < trailer.text_length {
            Soundness::ShortTable
        } else if has_size(13) && !has_size(10) {
            Soundness::OddSizes
        } else {
            Soundness::Sound
        }
    }

    pub fn is_sound(&self) -> bool {
        self.soundness() == Soundness::Sound
    }

    /// The file with CR and LF exchanged, if that reads better than this reading of it. The reading
    /// is given up first, since two large tables need not be held at once.
    pub fn into_better_copy(self, file: &[u8]) -> Option<Vec<u8>> {
        let own = self.soundness();
        drop(self);
        let exchanged =
            table::has_trailer(file, file.len() as u64).then(|| line_ends::exchange(file))?;
        let is_better = Reading::of(&exchanged).soundness() > own;
        is_better.then_some(exchanged)
    }
}

/// Where the text ends in a file, or the rest of one, that may hold the start of a table. Nearly
/// every table opens with the page layout, or else with its list of paragraph looks.
pub fn end_of_text(bytes: &[u8]) -> usize {
    let find = |entry: &[u8]| memchr::memmem::find(bytes, entry);
    find(b"\0\0\0\0\0\x03(").or_else(|| find(b"\0\0\0\0\0\x05\0")).unwrap_or(bytes.len())
}
