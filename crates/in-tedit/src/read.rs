//! Reads a file: chooses how to take it, and then goes through its paragraphs.

use doc_alto::line_ends;
use doc_model::{Builder, Context, Diagnostic, Kind, Reader, Result};

use crate::layout::Layout;
use crate::repair::{Reading, end_of_text};
use crate::running;
use crate::table::{NO_LOOK, Piece, Table};
use crate::text::{Paragraph, TextReader};

pub struct TEditReader;

impl Reader for TEditReader {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        let reading = Reading::of(input);
        if reading.is_sound() {
            return read(input, reading, out, cx);
        }
        let Some(repaired) = reading.into_better_copy(input) else {
            return read(input, Reading::of(input), out, cx);
        };
        cx.report(line_ends::repaired());
        let repaired = cx.replace_source(repaired);
        read(&repaired, Reading::of(&repaired), out, cx)
    }
}

fn read(file: &[u8], reading: Reading<'_>, out: &mut Builder, cx: &mut Context) -> Result<()> {
    // A change of character set starts with the byte FF.
    if reading.trailer.is_none() && memchr::memchr2(0, 0xff, file).is_none() {
        return read_plain_text(file, out, cx);
    }
    let table = complete_table(file, reading, cx);
    let layout = Layout::parse(table.page_layout);
    if layout.setup.is_some() {
        out.set_page(layout.setup);
    }
    let mut reader = TextReader::new(file, &table, &layout.setup.unwrap_or_default(), out, cx);
    let mut headings = Vec::new();
    let mut is_first = true;
    for pieces in table.pieces.chunk_by(|_, next| !matches!(next, Piece::Paragraph { .. })) {
        let paragraph = match pieces {
            [Piece::Paragraph { .. }] => continue,
            [Piece::Paragraph { look }, pieces @ ..] => Paragraph { look: *look, pieces },
            _ => Paragraph { look: NO_LOOK, pieces },
        };
        if let Some(name) = table.para_looks.get(paragraph.look).and_then(|look| look.heading) {
            headings.push(running::Heading { name, paragraph });
            continue;
        }
        if is_first || !headings.is_empty() {
            running::add(&mut reader, &layout, &headings, is_first);
            headings.clear();
            is_first = false;
        }
        reader.add(paragraph);
        reader.out.check()?;
    }
    if !headings.is_empty() {
        running::add(&mut reader, &layout, &headings, is_first);
    }
    Ok(())
}

/// TEdit saves a document that has no looks as its text alone.
fn read_plain_text(file: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
    let text = doc_text::decode(file, cx)?;
    let look = crate::looks::CharLook::default().to_model(out);
    out.set_base_look(Some(&look.into()));
    let mut offset = 0;
    for line in text.split_terminator('\n') {
        out.at(cx.place(offset));
        out.open(Kind::Paragraph);
        for (index, part) in line.split('\t').enumerate() {
            if index > 0 {
                out.add(Kind::Tab(None));
            }
            out.text(part);
        }
        out.close();
        out.check()?;
        offset += line.len() + 1;
    }
    Ok(())
}

/// The file's table, with a run in the default looks for any text that it does not cover.
fn complete_table<'a>(file: &[u8], reading: Reading<'a>, cx: &mut Context) -> Table<'a> {
    let text_length = reading.trailer.map_or(file.len(), |trailer| trailer.text_length);
    let (code, message) = match (reading.trailer, &reading.table) {
        (Some(_), Some(table)) if table.covered == text_length => {
            return reading.table.unwrap_or_default();
        }
        (Some(_), Some(_)) => {
            ("tedit.short-table", "the table of looks ends here, so the rest is plain text")
        }
        (Some(trailer), None) if trailer.version == 0 => {
            ("tedit.old-version", "the looks of version 0 are not read, so this is plain text")
        }
        (Some(_), None) => {
            ("tedit.broken-table", "the table of looks is damaged, so this is plain text")
        }
        (None, _) => ("tedit.no-trailer", "this has no TEdit trailer, so it is read as plain text"),
    };
    let mut table = reading.table.unwrap_or_default();
    let start = table.covered;
    let hint = "an object, such as a bitmap, may show as stray characters";
    cx.report(Diagnostic::warning(code, message).at(cx.place(start)).with_hint(hint));
    let end = start + end_of_text(&file[start..text_length]);
    table.pieces.push(Piece::Paragraph { look: NO_LOOK });
    table.pieces.push(Piece::Run { text: start..end, look: NO_LOOK, is_wide: false });
    table
}
