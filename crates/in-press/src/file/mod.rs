//! Decodes a file into pages of marks, and decides nothing about what they mean.
//!
//! Lengths are micas, 2,540 to the inch. The origin is the bottom left of the paper.

mod commands;
mod date;
mod font;
mod marks;
mod outline;
mod picture;
mod widths;

use std::ops::Range;

use doc_alto::bytes::Cursor;
use doc_alto::line_ends;
use doc_model::{Context, Diagnostic, Result};

pub use self::font::{Font, Fonts};
pub use self::marks::{Area, Form, PAPER, Page, Run, Shape, micas};
pub use self::outline::{Step, steps};
pub use self::picture::Picture;

const RECORD: usize = 512;
/// The first word of the last record.
const PASSWORD: u16 = 27_183;
const PAGE_PART: i16 = 0;
const FONT_PART: i16 = 1;

/// Whether a file of `size` bytes that ends in `tail` has a document directory, be it one in which
/// CR and LF were exchanged. The password alone is also found in programs that reuse an old page.
pub fn has_directory(tail: &[u8], size: u64) -> bool {
    let Some(record) = tail.last_chunk::<RECORD>() else { return false };
    is_directory(record, size) || is_directory(&line_ends::exchange(&record[..4]), size)
}

fn is_directory(record: &[u8], size: u64) -> bool {
    let mut cursor = Cursor::new(record, 0);
    cursor.u16() == Some(PASSWORD)
        && cursor.u16().is_some_and(|records| u64::from(records) * RECORD as u64 == size)
}

/// What the end of a file says of the rest.
pub struct Directory<'a> {
    file: &'a [u8],
    record: &'a [u8],
    /// The bytes of each page without its padding. `None` for one that lies outside the file.
    pages: Vec<Option<Range<usize>>>,
    pub fonts: Fonts,
}

impl<'a> Directory<'a> {
    pub fn parse(file: &'a [u8]) -> Option<Self> {
        let record =
            file.last_chunk::<RECORD>().filter(|last| is_directory(*last, file.len() as u64))?;
        let mut cursor = Cursor::new(record, 4);
        let part_count = cursor.u16()?;
        let mut parts = Cursor::new(file, usize::from(cursor.u16()?) * RECORD);
        let mut pages = Vec::new();
        let mut font_part = None;
        // Parts that overlapped could make a small file into endless pages.
        let mut room = file.len();
        for _ in 0..part_count {
            let kind = parts.i16()?;
            let start = usize::from(parts.u16()?) * RECORD;
            let length = usize::from(parts.u16()?) * RECORD;
            let padding = usize::from(parts.u16()?) * 2;
            let is_inside = start + length <= file.len() && length <= room;
            match kind {
                PAGE_PART if is_inside && padding <= length => {
                    room -= length;
                    pages.push(Some(start..start + length - padding));
                }
                PAGE_PART => pages.push(None),
                FONT_PART => font_part = file.get(start..start + length),
                _ => {}
            }
        }
        Some(Self { file, record, pages, fonts: Fonts::parse(font_part.unwrap_or_default()) })
    }

    /// How many signs it has of a copy whose CR and LF were exchanged.
    pub fn faults(&self) -> usize {
        let is_broken = |page: &&Option<Range<usize>>| {
            page.as_ref().is_none_or(|page| !commands::entities(&self.file[page.clone()]).is_whole)
        };
        self.pages.iter().filter(is_broken).count() + self.fonts.faults()
    }

    /// The document's metadata. The name is no title, and who printed it need not be the author.
    pub fn facts(&self) -> [(&'static str, String); 3] {
        let text = |offset: usize, size: usize| {
            let field = Cursor::new(self.record, offset).string_field(size).unwrap_or_default();
            let shown = field.iter().filter(|byte| matches!(byte, b' '..=b'~'));
            shown.copied().map(char::from).collect::<String>().trim().to_owned()
        };
        // Some programs wrote a wrong number, so the words come first.
        let date = date::parse(&text(340, 40)).or_else(|| {
            Some(doc_alto::date::plausible(Cursor::new(self.record, 12).u32()?)?.date())
        });
        [
            ("date", date.unwrap_or_default()),
            ("printed-from", text(256, 52)),
            ("printed-by", text(308, 32)),
        ]
    }

    /// Runs the commands of every page. Of a damaged page, the marks before the damage are kept.
    pub fn pages(&self, cx: &mut Context) -> Result<Vec<Page<'a>>> {
        // A mark takes the memory of several nodes.
        const NODES_PER_MARK: usize = 4;
        let mut pages = Vec::new();
        let mut marks = 0;
        for (index, range) in self.pages.iter().enumerate() {
            let mut page =
                Page { offset: range.as_ref().map_or(0, |range| range.start), ..Page::default() };
            let is_whole = range.clone().is_some_and(|range| {
                commands::run(
                    &self.file[range],
                    &self.fonts,
                    cx.limits().nodes / NODES_PER_MARK - marks,
                    &mut page,
                )
            });
            marks += page.runs.len() + page.shapes.len();
            cx.limits().check_nodes(marks * NODES_PER_MARK)?;
            if !is_whole {
                let message = format!("page {} is damaged, so some of it is missing", index + 1);
                cx.report(
                    Diagnostic::warning("press.broken-page", message).with_hint("copy it again"),
                );
            }
            pages.push(page);
        }
        Ok(pages)
    }
}
