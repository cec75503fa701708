//! Takes the files out of an image of an Alto disk.
//!
//! Every page carries a label that says whose it is, so the files are found by walking from each
//! leader page. The directory is not needed, and a damaged one costs nothing.

use std::borrow::Cow;
use std::io::Read;

use doc_model::{Context, Diagnostic, MemoryFiles, Result};
use flate2::read::GzDecoder;
use rustc_hash::FxHashMap;

/// A spare word, two of header, eight of label and 256 of data.
const RECORD_BYTES: usize = 534;
const DATA_START: usize = 22;
const PAGE_BYTES: usize = 512;
const SECTORS: usize = 12;
/// The versions from this one up mark bad and free pages.
const NO_FILE: u16 = 0xfffe;
/// A leader starts with three times, and then has the counted name.
const NAME_AT: usize = 12;
const LONGEST_NAME: usize = 39;
const GZIP: &[u8] = b"\x1f\x8b";

/// The files on the Diablo disk whose image is `bytes`, as in a `.dsk` or `.dsk.gz` file.
///
/// Each name is safe as one part of a path, and differs from the others in more than case. Of a
/// damaged file, the pages before the damage are kept, with a warning to `cx`. It fails if the
/// image unpacks to more than the limit, or holds no file.
pub fn read_disk(bytes: &[u8], cx: &mut Context) -> Result<MemoryFiles> {
    let image = unpack(bytes, cx)?;
    let (records, rest) = image.as_chunks::<RECORD_BYTES>();
    let mut is_taken = vec![false; records.len()];
    let (mut files, mut names) = (MemoryFiles::default(), Names::default());
    // Record 0 is a copy of the first page of the boot file.
    for leader in records.iter().skip(1).map(Page).filter(Page::is_leader) {
        let Some(name) = leader.name() else { continue };
        let name = names.claim(name);
        let (content, is_whole) = walk(leader, records, &mut is_taken);
        if !is_whole {
            let kept = content.len();
            let message =
                format!("the pages of {name} break off, so its first {kept} bytes are kept");
            let hint = "the image is damaged, or the file goes on on a second disk";
            cx.report(Diagnostic::warning("bravo.broken-file", message).with_hint(hint));
        }
        files = files.with(name, content);
    }
    if files.paths().next().is_none() {
        return Err(Diagnostic::error("bravo.not-a-disk", "this holds no file of an Alto disk")
            .with_hint("an image of a Diablo 31 has 4,872 records of 534 bytes, and no header")
            .into());
    }
    if !rest.is_empty() {
        let message = "the image ends inside a record, so files near its end may be missing";
        cx.report(Diagnostic::warning("bravo.cut-disk", message).with_hint("copy it again"));
    }
    Ok(files)
}

/// Whether `bytes` are an unpacked image, which is many times the size of any Bravo file.
pub fn is_image(bytes: &[u8]) -> bool {
    const FEWEST_RECORDS: usize = 4872;
    let (records, rest) = bytes.as_chunks::<RECORD_BYTES>();
    rest.is_empty()
        && records.len() >= FEWEST_RECORDS
        && records.iter().map(Page).any(|page| page.is_leader())
}

fn unpack<'a>(bytes: &'a [u8], cx: &mut Context) -> Result<Cow<'a, [u8]>> {
    if !bytes.starts_with(GZIP) {
        return Ok(bytes.into());
    }
    let mut image = Vec::new();
    let most = (cx.limits().unpacked_bytes as u64).saturating_add(1);
    let outcome = GzDecoder::new(bytes).take(most).read_to_end(&mut image);
    cx.limits().check_unpacked(image.len())?;
    if let Err(error) = outcome {
        let message = format!("the image does not unpack ({error}), so only its start is read");
        cx.report(Diagnostic::warning("bravo.cut-disk", message).with_hint("copy it again"));
    }
    Ok(image.into())
}

/// A file's bytes, and whether its chain of pages came to a proper end. No page is taken twice,
/// so the files together are never larger than the image.
fn walk(
    leader: Page<'_>,
    records: &[[u8; RECORD_BYTES]],
    is_taken: &mut [bool],
) -> (Vec<u8>, bool) {
    let (mut content, mut page) = (Vec::new(), leader);
    while page.next_address() != 0 {
        let next = record_at(page.next_address()).and_then(|at| Some((at, Page(records.get(at)?))));
        match next {
            Some((at, next)) if next.follows(page) && !is_taken[at] => {
                is_taken[at] = true;
                content.extend(next.data().take(next.bytes_used()));
                page = next;
            }
            _ => return (content, false),
        }
    }
    (content, true)
}

/// The record at a disk address, unless that is on the other drive or names no sector.
fn record_at(address: u16) -> Option<usize> {
    let address = usize::from(address);
    let (sector, cylinder) = (address >> 12, address >> 3 & 0x1ff);
    let (head, drive) = (address >> 2 & 1, address >> 1 & 1);
    (sector < SECTORS && drive == 0).then_some((cylinder * 2 + head) * SECTORS + sector)
}

#[derive(Clone, Copy)]
struct Page<'a>(&'a [u8; RECORD_BYTES]);

impl Page<'_> {
    fn label(&self, word: usize) -> u16 {
        let at = 2 * (3 + word);
        u16::from_le_bytes([self.0[at], self.0[at + 1]])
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

    /// The image has little-endian words, and the Alto puts a file's first byte in the high half.
    fn data(&self) -> impl Iterator<Item = u8> {
        self.0[DATA_START..].as_chunks::<2>().0.iter().flat_map(|&[low, high]| [high, low])
    }

    /// The name in a leader, with `_` for whatever some system does not allow in one.
    fn name(&self) -> Option<String> {
        let mut bytes = self.data().skip(NAME_AT);
        let length = usize::from(bytes.next()?);
        let is_safe = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.!$".contains(byte);
        let name: String =
            bytes.take(length).map(|byte| if is_safe(&byte) { byte.into() } else { '_' }).collect();
        let name = name.trim_end_matches('.');
        let prefix = if name.starts_with(['.', '-']) || is_device(name) { "_" } else { "" };
        (1..=LONGEST_NAME).contains(&length).then(|| match name {
            "" => "_".to_owned(),
            _ => [prefix, name].concat(),
        })
    }
}

/// Whether Windows would take the name for a device.
fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().to_ascii_uppercase();
    matches!(
        stem.as_bytes(),
        b"CON"
            | b"PRN"
            | b"AUX"
            | b"NUL"
            | [b'C', b'O', b'M', b'1'..=b'9']
            | [b'L', b'P', b'T', b'1'..=b'9']
    )
}

/// How often each name, in capitals, has been given.
#[derive(Default)]
struct Names(FxHashMap<String, usize>);

impl Names {
    /// A repeat gets `~2`, `~3` and so on, which no name from a leader has.
    fn claim(&mut self, name: String) -> String {
        let count = self.0.entry(name.to_ascii_uppercase()).or_default();
        *count += 1;
        if *count == 1 { name } else { format!("{name}~{count}") }
    }
}
