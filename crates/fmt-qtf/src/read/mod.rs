//! Reads QTF.
//!
//! A paragraph takes the format in force at its end, and any cell may change its table. So the
//! `parser` drafts one top-level block at a time, and `emit` builds it once it is whole.

mod brackets;
mod diagram;
mod draft;
mod emit;
mod faults;
mod grid;
mod parser;
mod picture;
mod shortcuts;
mod styles;
mod tables;

use doc_model::{Builder, Context, Diagnostic, Reader, Result, Source};
use doc_text::CodePage;

pub use self::emit::link_target;
pub use self::faults::check_is_qtf;

use self::emit::Emitter;
use self::parser::Parser;
use crate::NAME;
use crate::charset::Decoder;
use crate::cursor::Cursor;
use crate::topic::{self, Body};

/// In a document's extras: it was a topic, not bare QTF.
pub const TOPIC: &str = "topic";
/// Or else: it was QTF.
const BARE: &str = "bare";
/// The extra of a header or footer that `^H` or `^F` set for the whole document.
pub const GLOBAL: &str = "global";
/// The label that says that a paragraph has none.
pub const NO_LABEL: &str = "noref";

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

pub struct QtfReader;

impl Reader for QtfReader {
    fn read(&self, input: &[u8], out: &mut Builder, cx: &mut Context) -> Result<()> {
        read_input(input, &mut Emitter::new(out, cx))
    }

    /// Topics mostly have the same styles and formats, so one emitter serves them all.
    fn read_all(&self, inputs: &[Source], out: &mut Builder, cx: &mut Context) -> Result<()> {
        let mut emitter = Emitter::new(out, cx);
        for input in inputs {
            emitter.out.at(emitter.cx.open_source(input));
            read_input(input.bytes(), &mut emitter)?;
            emitter.out.close_all();
        }
        Ok(())
    }
}

fn read_input(input: &[u8], emitter: &mut Emitter<'_>) -> Result<()> {
    let cx = &mut *emitter.cx;
    let told = cx.settings().encoding.as_deref().map(doc_text::encoding_for).transpose()?;
    let is_marked = input.starts_with(BYTE_ORDER_MARK);
    let page = told.filter(|_| !is_marked).map_or(CodePage::UTF_8, CodePage::from);
    // In these encodings a part of a character can look like a command.
    if doc_text::wide_encoding(input).is_some() || page != CodePage::UTF_8 && !page.is_single_byte()
    {
        let text = doc_text::decode(input, cx)?;
        return read_file(text.as_bytes(), Decoder::TRANSCODED, emitter);
    }
    if is_marked {
        let unmarked = cx.replace_source(input[BYTE_ORDER_MARK.len()..].to_vec());
        return read_file(&unmarked, Decoder::UTF_8, emitter);
    }
    read_file(input, Decoder::new(page), emitter)
}

fn read_file(file: &[u8], mut decoder: Decoder, emitter: &mut Emitter<'_>) -> Result<()> {
    let Emitter { out, cx, .. } = emitter;
    let topic = topic::unwrap(file, &cx.limits())?;
    match topic.title {
        None => {
            faults::check_is_qtf(file, cx.source_name())?;
            if out.extras_mut().get(NAME).is_none() {
                out.extras_mut().set(NAME, BARE);
            }
        }
        Some(title) if out.extras_mut().get(NAME).is_none() => {
            let mut text = String::new();
            decoder.push(&mut text, &title, 0);
            let text = text.replace(char::is_control, " ");
            out.metadata_mut().set("title", text.trim());
            out.extras_mut().set(NAME, TOPIC);
            out.extras_mut().set("code-language", "cpp");
        }
        Some(_) => {}
    }
    if matches!(topic.body, Body::Damaged(_)) {
        let message = "the packed text of this topic is damaged, so it is read as far as it goes";
        let warning = Diagnostic::warning("qtf.damaged-topic", message);
        cx.report(warning.with_hint("restore the file from version control"));
    }
    match topic.body {
        Body::At(start) => read_qtf(file, start, decoder, emitter),
        Body::Unpacked(text) | Body::Damaged(text) => {
            let text = cx.replace_source(text);
            read_qtf(&text, 0, decoder, emitter)
        }
    }
}

fn read_qtf(file: &[u8], start: usize, decoder: Decoder, emitter: &mut Emitter<'_>) -> Result<()> {
    let end = memchr::memchr(0, &file[start..]).map_or(file.len(), |length| start + length);
    let mut cursor = Cursor::validating(&file[..end], decoder);
    cursor.at = start;
    let decoder = Parser::new(cursor, emitter, None).parse()?;
    emitter.end_file();
    let cx = &mut *emitter.cx;
    if file[end..].iter().any(|&byte| byte > b' ') {
        cx.report(faults::early_end().at(cx.place(end)));
    }
    if let Some(offset) = decoder.first_stray {
        cx.report(faults::not_utf8(decoder.saw_utf8).at(cx.place(offset)));
    }
    Ok(())
}
