//! Parses the table at the end of a file into pieces of text and their looks.

use std::ops::Range;

use doc_alto::bytes::Cursor;
use doc_alto::line_ends;
use rustc_hash::FxHashMap;

use crate::lisp;
use crate::looks::{CharLook, ParaLook, string};

const TRAILER_BYTES: usize = 8;
/// The last word of a file is this plus the version.
const PASSWORD: u16 = 31_415;
const NEWEST_VERSION: u16 = 3;

const RUN: u16 = 0;
const OBJECT: u16 = 1;
const PARAGRAPH: u16 = 2;
const PAGE_LAYOUT: u16 = 3;
const CHAR_LOOKS: u16 = 4;
const PARA_LOOKS: u16 = 5;
/// The flag of a run that has two bytes for each character.
const WIDE: u8 = 2;

#[derive(Clone, Copy, Debug)]
pub struct Trailer {
    /// Where the table starts.
    pub text_length: usize,
    pub entries: usize,
    pub version: u16,
}

impl Trailer {
    /// The trailer of a file of `size` bytes that ends in `tail`.
    pub fn of(tail: &[u8], size: u64) -> Option<Self> {
        let mut cursor = Cursor::new(tail.last_chunk::<TRAILER_BYTES>()?, 0);
        let text_length = cursor.u32()?;
        let entries = cursor.u16()?.into();
        let version = cursor.u16()?.checked_sub(PASSWORD)?;
        let is_inside = u64::from(text_length) + TRAILER_BYTES as u64 <= size;
        (version <= NEWEST_VERSION && is_inside).then_some(Self {
            text_length: text_length as usize,
            entries,
            version,
        })
    }
}

/// Whether a file has a trailer, be it one in which CR and LF were exchanged.
pub fn has_trailer(tail: &[u8], size: u64) -> bool {
    let tail = &tail[tail.len().saturating_sub(TRAILER_BYTES)..];
    Trailer::of(tail, size).or_else(|| Trailer::of(&line_ends::exchange(tail), size)).is_some()
}

/// Looks are given by their positions in the table's lists.
#[derive(Clone, Debug)]
pub enum Piece<'a> {
    Paragraph { look: usize },
    Run { text: Range<usize>, look: usize, is_wide: bool },
    Object { bytes: Range<usize>, function: &'a [u8] },
}

/// A position in no list, which stands for the default look.
pub const NO_LOOK: usize = usize::MAX;

#[derive(Debug, Default)]
pub struct Table<'a> {
    pub pieces: Vec<Piece<'a>>,
    pub char_looks: Vec<CharLook<'a>>,
    pub para_looks: Vec<ParaLook<'a>>,
    /// A printed list, or nothing.
    pub page_layout: &'a [u8],
    /// How many bytes of the text the pieces use up.
    pub covered: usize,
    /// The file says that its codes are Medley's, in which `_` and `^` are arrows in every font.
    pub is_medley_code: bool,
}

/// The table of `file`, unless it is damaged.
pub fn parse(file: &[u8], trailer: Trailer) -> Option<Table<'_>> {
    let mut parser = Parser {
        cursor: Cursor::new(&file[..file.len() - TRAILER_BYTES], trailer.text_length),
        version: trailer.version,
        table: Table::default(),
        known_char_looks: FxHashMap::default(),
        known_para_looks: FxHashMap::default(),
    };
    // A file with more than 65,535 entries counts them modulo that.
    let mut count = 0;
    loop {
        let mut ahead = parser.cursor;
        let kind = ahead.u32().and_then(|_| ahead.u16());
        let is_list = matches!(kind, Some(CHAR_LOOKS | PARA_LOOKS));
        let goes_on = parser.table.covered < trailer.text_length && kind.is_some_and(|k| k <= 2);
        if count >= trailer.entries && !is_list && !goes_on {
            break;
        }
        parser.entry()?;
        count += usize::from(!is_list);
    }
    let mut table = parser.table;
    table.is_medley_code = memchr::memmem::find(parser.cursor.rest(), b"MCCS)").is_some();
    (table.covered <= trailer.text_length).then_some(table)
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    version: u16,
    table: Table<'a>,
    /// Version 1 spells out each look where it is used. These are their positions by their bytes.
    known_char_looks: FxHashMap<&'a [u8], usize>,
    known_para_looks: FxHashMap<&'a [u8], usize>,
}

impl Parser<'_> {
    fn entry(&mut self) -> Option<()> {
        let length = self.cursor.u32()? as usize;
        let piece = match self.cursor.u16()? {
            RUN => {
                let is_wide = self.version > 1 && self.cursor.u8()? & WIDE != 0;
                Piece::Run { text: self.use_up(length)?, look: self.char_look()?, is_wide }
            }
            OBJECT => {
                let function = string(&mut self.cursor)?;
                if self.cursor.u8()? != 0 {
                    self.cursor.take(if self.version == 1 { 6 } else { 0 })?;
                    CharLook::parse(&mut self.cursor, self.version)?;
                }
                Piece::Object { bytes: self.use_up(length)?, function }
            }
            PARAGRAPH => Piece::Paragraph { look: self.para_look()? },
            PAGE_LAYOUT => {
                self.table.page_layout = self.cursor.take(lisp::length(self.cursor.rest())?)?;
                return Some(());
            }
            CHAR_LOOKS => {
                for _ in 0..self.cursor.u16()? {
                    self.table.char_looks.push(CharLook::parse(&mut self.cursor, self.version)?);
                }
                return Some(());
            }
            PARA_LOOKS => {
                for _ in 0..self.cursor.u16()? {
                    self.table.para_looks.push(ParaLook::parse(&mut self.cursor, self.version)?);
                }
                return Some(());
            }
            _ => return None,
        };
        self.table.pieces.push(piece);
        Some(())
    }

    fn use_up(&mut self, length: usize) -> Option<Range<usize>> {
        let start = self.table.covered;
        self.table.covered = start.checked_add(length)?;
        Some(start..self.table.covered)
    }

    fn look_number(&mut self) -> Option<usize> {
        Some(usize::from(self.cursor.u16()?).checked_sub(1).unwrap_or(NO_LOOK))
    }

    fn char_look(&mut self) -> Option<usize> {
        if self.version > 1 {
            return self.look_number();
        }
        let mut start = self.cursor;
        let look = CharLook::parse(&mut self.cursor, self.version)?;
        let bytes = start.take(self.cursor.offset() - start.offset())?;
        Some(*self.known_char_looks.entry(bytes).or_insert_with(|| {
            self.table.char_looks.push(look);
            self.table.char_looks.len() - 1
        }))
    }

    fn para_look(&mut self) -> Option<usize> {
        if self.version > 1 {
            return self.look_number();
        }
        let mut start = self.cursor;
        let look = ParaLook::parse(&mut self.cursor, self.version)?;
        let bytes = start.take(self.cursor.offset() - start.offset())?;
        Some(*self.known_para_looks.entry(bytes).or_insert_with(|| {
            self.table.para_looks.push(look);
            self.table.para_looks.len() - 1
        }))
    }
}
