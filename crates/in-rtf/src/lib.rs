//! Reads Rich Text Format as Word, WordPad, TextEdit, LibreOffice and WinHelp authors write it.
//!
//! ```
//! use doc_model::Context;
//!
//! let rtf = r"{\rtf1\ansi{\info{\title Tea}}Serve it {\b hot}, caf\'e9 style.\par}";
//! let document = in_rtf::FORMAT.read(rtf, &mut Context::default())?;
//! assert_eq!(document.metadata().get("title"), Some("Tea"));
//! assert_eq!(document.root().plain_text(), "Serve it hot, café style.");
//! # Ok::<(), doc_model::Error>(())
//! ```
//!
//! RTF gives a paragraph's format at its end and a row's layout before or after its cells. So the
//! reader drafts one top-level block at a time, and builds it once it is whole.

mod definitions;
mod emit;
mod faults;
mod formatting;
mod objects;
mod parser;
mod story;
mod syntax;
mod text;
mod winhelp;

use doc_html::Origin;
use doc_model::{Builder, Bundle, Context, Format, Length, Likeness, OptionSpec, Reader, Result};

use crate::parser::{Parser, outlook};

const SIGNATURE: &[u8] = b"{\\rtf";
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

const REVISIONS: OptionSpec = OptionSpec::choice(
    "revisions",
    &["accept", "reject", "show"],
    "What to do with tracked changes: keep the new text, the old text, or both, marked",
);

/// TextEdit keeps a document with pictures as a folder.
const BUNDLE: Bundle = Bundle { suffix: ".rtfd", main_file: "TXT.rtf" };

/// The format.
pub static FORMAT: Format = Format::new("rtf", "Rich Text Format")
    .with_extensions(&["rtf"])
    .with_read_options(&[REVISIONS])
    .with_bundle(BUNDLE)
    .with_sniffer(sniff)
    .with_reader(&RtfReader);

doc_model::register!(FORMAT);

struct RtfReader;

impl Reader for RtfReader {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        if let Some(stem) = BUNDLE.of_main_file(cx.source_name()) {
            // A page without a title is called after its source.
            let name = stem.rsplit(['/', std::path::MAIN_SEPARATOR]).next().unwrap_or(stem);
            out.extras_mut().add("source", name);
        }
        // A text editor may have saved the file again, as Unicode.
        if start_of(input).is_none() && doc_text::wide_encoding(input).is_some() {
            let text = doc_text::decode(input, cx)?;
            return read_bytes(text.as_bytes(), true, out, cx);
        }
        read_bytes(input, input.starts_with(BYTE_ORDER_MARK), out, cx)
    }
}

fn read_bytes(input: &[u8], is_utf8: bool, out: &mut Builder, cx: &mut Context) -> Result<()> {
    match start_of(input) {
        Some(start) if outlook::holds_html(&input[start..]) => {
            let html = Parser::new(input, start, is_utf8, out, cx)?.extract_html()?;
            let origin = Origin { offsets: &html.origins, ..Origin::default() };
            doc_html::read_page_with(&html.text, origin, out, cx)
        }
        Some(start) => Parser::new(input, start, is_utf8, out, cx)?.parse(),
        None if trim_start(input).is_empty() => Err(faults::empty().into()),
        None => Err(faults::not_rtf(input).into()),
    }
}

/// The input without a byte order mark and leading white space.
fn trim_start(input: &[u8]) -> &[u8] {
    input.strip_prefix(BYTE_ORDER_MARK).unwrap_or(input).trim_ascii_start()
}

/// The offset of the document's opening brace.
fn start_of(input: &[u8]) -> Option<usize> {
    let rest = trim_start(input);
    let after_brace = rest.strip_prefix(b"{")?.trim_ascii_start();
    let is_rtf = after_brace.starts_with(&SIGNATURE[1..]) || after_brace.starts_with(b"\\urtf");
    is_rtf.then_some(input.len() - rest.len())
}

fn sniff(head: &[u8]) -> Likeness {
    let is_wide_rtf = |encoding| {
        let text = doc_text::decode_as(&head[..head.len().min(64)], Some(encoding));
        start_of(text.as_bytes()).is_some()
    };
    if start_of(head).is_some() || doc_text::wide_encoding(head).is_some_and(is_wide_rtf) {
        Likeness::Certain
    } else {
        Likeness::Unlike
    }
}

/// A length in RTF's unit, 1/1440 inch.
fn twips(count: i32) -> Length {
    Length::new(count, Length::TWIP)
}
