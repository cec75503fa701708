//! Makes a complete page around the body: the title line, fallbacks and authors.

use std::collections::BTreeSet;
use std::fmt::Write;

use doc_model::{Context, Document};
use memchr::memmem;

use crate::escape::{push_literal, push_text};

/// Terminals have no fixed-pitch fonts of their own.
const FONTS: &str = ".if n \\{\\\n.ftr CR R\n.ftr CB B\n.ftr CI I\n.ftr CBI BI\n.\\}\n";

/// What starts a character that is given by its number.
const ESCAPE: &str = "\\[u";

pub fn wrap(document: &Document, body: &str, cx: &Context) -> String {
    let metadata = document.metadata();
    let file_name =
        cx.source_name().rsplit('/').next().and_then(|name| name.split('.').next()).unwrap_or("");
    let extension = cx.settings().output_name.as_deref().and_then(|name| name.rsplit('.').next());
    let section = cx
        .options()
        .get("section")
        .or(extension.filter(|digit| digit.parse::<u8>().is_ok()))
        .unwrap_or("7");
    let mut page = String::from(".TH");
    for argument in
        [metadata.get("title").unwrap_or(file_name), section, metadata.get("date").unwrap_or("")]
    {
        page.push_str(" \"");
        push_literal(&mut page, argument);
        page.push('"');
    }
    page.push_str("\n.nh\n.ad l\n");
    let mut authors = String::new();
    for (index, author) in metadata
        .all("author")
        .flat_map(str::lines)
        .filter(|line| !line.trim().is_empty())
        .enumerate()
    {
        authors.push_str(if index == 0 { ".SH AUTHORS\n" } else { ".br\n" });
        push_text(&mut authors, author);
        authors.push('\n');
    }

    let mut out = String::with_capacity(body.len() + 1024);
    if body.contains("\n.TS\n") {
        out.push_str("'\\\" t\n");
    }
    if body.contains("\\f[C") {
        out.push_str(FONTS);
    }
    if body.contains(".IX ") {
        out.push_str(".de IX\n..\n");
    }
    // A printer's fonts lack most of Unicode, so such a character shows as its number.
    let mut codes = BTreeSet::<&str>::new();
    for text in [&page, body, &authors] {
        let escapes =
            memmem::find_iter(text.as_bytes(), ESCAPE).map(|at| &text[at + ESCAPE.len()..]);
        codes.extend(escapes.filter_map(|rest| Some(rest.split_once(']')?.0)));
    }
    for code in codes {
        _ = writeln!(out, ".if !c\\[u{code}] .fchar \\[u{code}] <U+{code}>");
    }
    out.push_str(&page);
    for include in cx.settings().header_includes.iter() {
        out.extend([include.trim_end(), "\n"]);
    }
    out.extend([body, &authors]);
    out
}
