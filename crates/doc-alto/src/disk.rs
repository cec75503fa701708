//! Takes the files out of an image of a Diablo 31 or 44 disk, in either byte order.
//!
//! Every page carries a label that says whose it is, so the files are found by walking from each
//! leader page. The directory is not needed, and a damaged one costs nothing.

use doc_model::{Context, Diagnostic, MemoryFiles, Result};

use crate::bytes::Cursor;
use crate::date;
use crate::names::{MAX_NAME, Names};

/// A spare word, two of header, eight of label and 256 of data.
const RECORD_BYTES: usize = 534;
const DATA_START: usize = 22;
const PAGE_BYTES: usize = 512;
const SECTORS: usize = 12;
const DIABLO_31_RECORDS: usize = 4872;
/// The versions from this one up mark bad and free pages.
const NO_FILE: u16 = 0xfffe;
/// A leader starts with three times, and then has the counted name.
const NAME_AT: usize = 12;

type Record = [u8; RECORD_BYTES];

/// Which byte of each word an image has first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    LowFirst,
    HighFirst,
}

pub fn read(image: &[u8], cx: &mut Context) -> Result<MemoryFiles> {
    let (records, rest) = image.as_chunks::<RECORD_BYTES>();
    // A leader is a full page, and 512 is 2 in the other order, so only one order has any.
    let order = [Order::HighFirst, Order::LowFirst]
        .into_iter()
        .max_by_key(|&order| pages(records, order).filter(Page::is_leader).count())
        .unwrap_or(Order::LowFirst);
    let mut is_taken = vec![false; records.len()];
    let mut files = MemoryFiles::default();
    let mut names = Names::default();
    // Record 0 is a copy of the first page of the boot file.
    for leader in pages(records, order).skip(1).filter(Page::is_leader) {
        let data = leader.data();
        let Some(name) = name_in(&data) else { continue };
        let name = names.claim(name);
        let Chain { content, is_whole } = walk(leader, records, &mut is_taken);
        if !is_whole {
            let kept = content.len();
            let message =
                format!("the pages of {name} break off, so its first {kept} bytes are kept");
            let hint = "the image is damaged, or the file goes on on a second disk";
            cx.report(Diagnostic::warning("bravo.broken-file", message).with_hint(hint));
        }
        let created = Cursor::new(&data, 0).u32().and_then(date::plausible);
        files.add(name, content, created);
    }
    if files.paths().next().is_none() {
        let hint = "only Diablo 31 and 44 images are read: records of 534 bytes, and no header";
        let problem = Diagnostic::error("bravo.not-a-disk", "this holds no file of an Alto disk");
        return Err(problem.with_hint(hint).into());
    }
    if !rest.is_empty() {
        let message = "the image ends inside a record, so files near its end may be missing";
        cx.report(Diagnostic::warning("bravo.cut-disk", message).with_hint("copy it again"));
    }
    Ok(files)
}

/// Whether `bytes` are a whole unpacked image, which is many times the size of any document.
pub fn is_whole_image(bytes: &[u8]) -> bool {
    let (records, rest) = bytes.as_chunks::<RECORD_BYTES>();
    let has_leader = |order| pages(records, order).any(|page| page.is_leader());
    rest.is_empty()
        && records.len() >= DIABLO_31_RECORDS
        && (has_leader(Order::LowFirst) || has_leader(Order::HighFirst))
}

/// Whether `head` is the start of an image. Each record has its own address in its header, and if a
/// tool has left those out, record 1 is still the leader of the directory.
pub fn starts_image(head: &[u8]) -> bool {
    const ENOUGH_RECORDS: usize = 8;
    let (records, _) = head.as_chunks::<RECORD_BYTES>();
    [Order::LowFirst, Order::HighFirst].into_iter().any(|order| {
        let addresses = pages(records, order).map(|page| record_at(page.own_address()));
        let in_place = addresses.enumerate().filter(|&(index, at)| at == Some(index));
        let is_directory = |page: Page<'_>| {
            page.is_leader()
                && name_in(&page.data()).is_some_and(|name| name.eq_ignore_ascii_case(b"SysDir."))
        };
        in_place.count() >= ENOUGH_RECORDS || pages(records, order).nth(1).is_some_and(is_directory)
    })
}

fn pages(records: &[Record], order: Order) -> impl Iterator<Item = Page<'_>> {
    records.iter().map(move |record| Page { record, order })
}

fn name_in(leader: &[u8; PAGE_BYTES]) -> Option<&[u8]> {
    Cursor::new(leader, NAME_AT).string_field(1 + MAX_NAME).filter(|name| !name.is_empty())
}

/// What a file's chain of pages holds.
struct Chain {
    content: Vec<u8>,
    /// It came to a proper end.
    is_whole: bool,
}

/// Follows a file's pages. No page is taken twice, so the files together are never larger than
/// the image.
fn walk(leader: Page<'_>, records: &[Record], is_taken: &mut [bool]) -> Chain {
    let mut content = Vec::new();
    let mut page = leader;
    while page.next_address() != 0 {
        let Some(at) = record_at(page.next_address()).filter(|&at| at < records.len()) else {
            return Chain { content, is_whole: false };
        };
        let next = Page { record: &records[at], order: page.order };
        if !next.follows(page) || is_taken[at] {
            return Chain { content, is_whole: false };
        }
        is_taken[at] = true;
        content.extend_from_slice(&next.data()[..next.bytes_used()]);
        page = next;
    }
    Chain { content, is_whole: true }
}

/// The record at a disk address, unless that is on the other drive or names no sector.
fn record_at(address: u16) -> Option<usize> {
    let address = usize::from(address);
    let sector = address >> 12;
    let cylinder = address >> 3 & 0x1ff;
    let head = address >> 2 & 1;
    let drive = address >> 1 & 1;
    (sector < SECTORS && drive == 0).then_some((cylinder * 2 + head) * SECTORS + sector)
}

#[derive(Clone, Copy)]
struct Page<'a> {
    record: &'a Record,
    order: Order,
}

impl Page<'_> {
    fn word(&self, index: usize) -> u16 {
        let bytes = [self.record[2 * index], self.record[2 * index + 1]];
        match self.order {
            Order::LowFirst => u16::from_le_bytes(bytes),
            Order::HighFirst => u16::from_be_bytes(bytes),
        }
    }

    fn own_address(&self) -> u16 {
        self.word(2)
    }

    fn label(&self, index: usize) -> u16 {
        self.word(3 + index)
    }

    fn next_address(&self) -> u16 {
        self.label(0)
    }

    fn bytes_used(&self) -> usize {
        usize::from(self.label(3))
    }

    fn number(&self) -> u16 {
        self.label(4)
    }

    /// The version and serial number of its file.
    fn file(&self) -> [u16; 3] {
        [self.label(5), self.label(6), self.label(7)]
    }

    fn is_leader(&self) -> bool {
        let [version, ..] = self.file();
        self.number() == 0 && (1..NO_FILE).contains(&version) && self.bytes_used() == PAGE_BYTES
    }

    fn follows(&self, last: Self) -> bool {
        self.file() == last.file()
            && last.number().checked_add(1) == Some(self.number())
            && self.bytes_used() <= PAGE_BYTES
    }

    /// The Alto puts a file's first byte in the high half of a word.
    fn data(&self) -> [u8; PAGE_BYTES] {
        let mut data = [0; PAGE_BYTES];
        data.copy_from_slice(&self.record[DATA_START..]);
        if self.order == Order::LowFirst {
            for word in data.as_chunks_mut::<2>().0 {
                word.swap(0, 1);
            }
        }
        data
    }
}
