//! Reads a file: repairs it if need be, and gives its pages to one of the two views.

use doc_alto::line_ends;
use doc_model::{Builder, Context, Diagnostic, Kind, Reader, Result};

use crate::file::{self, Directory};
use crate::{VIEW, draw, reflow};

pub struct PressReader;

impl Reader for PressReader {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        let directory = Directory::parse(input);
        let faults = directory.as_ref().map_or(usize::MAX, Directory::faults);
        if faults > 0 && file::has_directory(input, input.len() as u64) {
            let exchanged = line_ends::exchange(input);
            if Directory::parse(&exchanged).is_some_and(|other| other.faults() < faults) {
                cx.report(line_ends::repaired());
                let repaired = cx.replace_source(exchanged);
                return read(&repaired, Directory::parse(&repaired), out, cx);
            }
        }
        read(input, directory, out, cx)
    }
}

fn read(
    input: &[u8],
    directory: Option<Directory<'_>>,
    out: &mut Builder,
    cx: &mut Context,
) -> Result<()> {
    let Some(directory) = directory else { return salvage(input, out, cx) };
    for (key, value) in directory.facts() {
        if out.metadata_mut().get(key).is_none() {
            out.metadata_mut().add(key, value);
        }
    }
    let pages = directory.pages(cx)?;
    if cx.options().get(VIEW.key) == Some("facsimile") {
        draw::facsimile(&pages, &directory.fonts, out, cx)
    } else {
        reflow::read(pages, &directory.fonts, out, cx)
    }
}

/// Without the directory at its end nothing in a file can be placed, but its characters lie in it
/// as plain text.
fn salvage(input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
    const MIN_STRETCH: usize = 12;
    let message =
        "this does not end in the directory of a Press file, so only its plain text is kept";
    let hint = "it may have been cut short, or be a piece of another file";
    cx.report(Diagnostic::warning("press.no-directory", message).with_hint(hint));
    let mut offset = 0;
    for stretch in input.split(|byte| !matches!(byte, b' '..=b'~')) {
        let letters = stretch.iter().filter(|byte| byte.is_ascii_alphabetic()).count();
        if stretch.len() >= MIN_STRETCH && letters * 2 > stretch.len() {
            out.at(cx.place(offset));
            out.wrap(Kind::Paragraph, str::from_utf8(stretch).unwrap_or_default().trim());
            out.check()?;
        }
        offset += stretch.len() + 1;
    }
    Ok(())
}
