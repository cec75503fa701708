//! What the reader says about faulty input. U++ gives up at most of these; we keep the text.

use doc_model::{Diagnostic, Result};

use crate::shape::MAX_TABS;

/// Refuses a file that has no topic header and plainly is something else.
pub fn check_is_qtf(file: &[u8], name: &str) -> Result<()> {
    const OTHERS: [(&[u8], &str); 5] = [
        (b"{\\rtf", "an RTF document"),
        (b"%PDF-", "a PDF document"),
        (b"PK\x03\x04", "a ZIP archive"),
        (b"\x89PNG", "a PNG picture"),
        (b"\xff\xd8\xff", "a JPEG picture"),
    ];
    const SOURCE_LINES: [&[u8]; 6] =
        [b"#include", b"#ifndef", b"#pragma", b"template<", b"template <", b"namespace "];
    let head = &file[..file.len().min(4096)];
    let controls = head.iter().filter(|byte| matches!(byte, 0 | 2..=8 | 14..=25)).count();
    let is_source = |line: &[u8]| SOURCE_LINES.iter().any(|start| line.starts_with(start));
    let what = match OTHERS.iter().find(|(start, _)| head.starts_with(start)) {
        Some((_, what)) => what,
        None if controls >= 8 && controls * 50 > head.len() => "a binary file",
        None if name.ends_with(".tpp")
            && !head.trim_ascii_start().starts_with(b"[")
            && head.split(|&byte| byte == b'\n').any(is_source) =>
        {
            "C++ source code"
        }
        None => return Ok(()),
    };
    Err(Diagnostic::error("qtf.not-qtf", format!("this is {what}, not QTF or a U++ topic")).into())
}

pub fn not_utf8(is_mostly_utf8: bool) -> Diagnostic {
    let diagnostic = if is_mostly_utf8 {
        let message = "some bytes are not UTF-8 like the rest, so they are read as Windows-1252";
        Diagnostic::warning("text.bad-bytes", message)
    } else {
        Diagnostic::note("text.not-utf8", "this is not UTF-8, so it is read as Windows-1252")
    };
    diagnostic.with_hint("if that is wrong, name the encoding with --encoding")
}

pub fn early_end() -> Diagnostic {
    Diagnostic::warning("qtf.zero-byte", "a zero byte ends QTF, so what follows it is left out")
        .with_hint("remove the byte")
}

pub fn unmatched_bracket() -> Diagnostic {
    Diagnostic::warning("qtf.unmatched-bracket", "this `]` closes nothing, so it is ignored")
        .with_hint("remove it, or put a backtick before it to show it")
}

pub fn unfinished_codes() -> Diagnostic {
    let message = "the text ends inside these codes, so they are ignored";
    Diagnostic::warning("qtf.unfinished-codes", message)
        .with_hint("end the codes with a space, or put a backtick before a `[` that is text")
}

pub fn endless_argument() -> Diagnostic {
    let message = "this argument is never closed, so it takes the rest of the text with it";
    Diagnostic::warning("qtf.endless-argument", message)
        .with_hint("add the character that closes it")
}

pub fn missing_number() -> Diagnostic {
    Diagnostic::warning("qtf.missing-number", "a number is missing here, so 0 is used")
}

pub fn too_many_tabs() -> Diagnostic {
    let message = format!("a paragraph holds {MAX_TABS} tab stops, so any more are ignored");
    Diagnostic::warning("qtf.too-many-tabs", message)
}

pub fn bad_uuid() -> Diagnostic {
    Diagnostic::warning("qtf.bad-uuid", "this uuid is not 32 hexadecimal digits, so it is ignored")
}

/// For a pair of characters that is a command but cannot be one here.
pub fn misplaced(code: &'static str, pair: &str, cause: &str) -> Diagnostic {
    let escaped: String = pair.chars().flat_map(|c| ['`', c]).collect();
    Diagnostic::warning(code, format!("`{pair}` {cause}, so it is shown as text"))
        .with_hint(format!("U++ needs it written as {escaped}"))
}

pub fn unknown_cell_code() -> Diagnostic {
    let message = "this is not a table or cell code, so the cell's text starts here";
    Diagnostic::warning("qtf.unknown-cell-code", message)
        .with_hint("put a space between the codes of a cell and its text")
}

pub fn endless_legacy_table() -> Diagnostic {
    let message = "`++` starts a table that never ends, so the rest of the text is in it";
    Diagnostic::warning("qtf.unclosed-table", message)
        .with_hint("end the table with ++, or write `+`+ for two plus signs")
}

pub fn covered_text() -> Diagnostic {
    Diagnostic::note("qtf.covered-cell", "a span covers this cell, so its text is left out")
}

pub fn memory_address() -> Diagnostic {
    let message = "this object is an address in a running program, so it is left out";
    Diagnostic::warning("qtf.object-address", message)
        .with_hint("save the text with AsQTF, which writes the object's data")
}

pub fn bad_picture(kind: &str) -> Diagnostic {
    let message = format!("this {kind} object holds no picture that can be shown");
    Diagnostic::warning("qtf.bad-picture", message)
}

pub fn nested_running() -> Diagnostic {
    let message = "a header or footer cannot have one of its own, so this one is left out";
    Diagnostic::warning("qtf.nested-header", message)
}

pub fn too_many(code: &'static str, most: usize, what: &str) -> Diagnostic {
    Diagnostic::error(code, format!("the document has more than {most} {what}, which is the limit"))
}
