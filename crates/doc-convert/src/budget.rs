//! Refuses, before any writer runs, a small document that every writer would make huge.
//!
//! What only some writers repeat, such as a picture, they count themselves with
//! [`Context::allows_output`] and [`Context::allows_copy`].

use doc_model::{Context, Document, Result, Tag};

/// The nodes whose lines a text format indents.
const INDENTED: [Tag; 3] = [Tag::Item, Tag::Quote, Tag::Definition];
/// The fewest bytes that one level adds to a line.
const INDENT_BYTES: usize = 2;
/// Filling puts at least one word on a line, and a word with its space has two bytes or more.
const SHORTEST_LINE_BYTES: usize = 2;

/// Each table of contents can repeat the whole document's headings, so many of them are budgeted.
pub fn check_contents(document: &Document, cx: &Context) -> Result<()> {
    const FREE: usize = 4;
    for (table, count) in document.nodes_of(&[Tag::Contents]).skip(FREE).zip(1..) {
        let bytes = document.size_hint().saturating_mul(count);
        cx.limits().check_unpacked(bytes).map_err(|error| error.at(table.place()))?;
    }
    Ok(())
}

/// Each line inside deep lists or quotations starts with the indents of all of them.
pub fn check_indents(document: &Document, cx: &Context) -> Result<()> {
    /// From this depth on, the indent leaves a filled line room for only one word.
    const CROWDED: usize = 30;
    let limits = cx.limits();
    let fits_at = |depth: usize| {
        let max_lines = document.size_hint() / SHORTEST_LINE_BYTES;
        max_lines.saturating_mul(depth * INDENT_BYTES) <= limits.output_bytes
    };
    if fits_at(limits.depth) || fits_at(greatest_depth(document)) {
        return Ok(());
    }
    // Where each of the open containers ends.
    let mut ends: Vec<usize> = Vec::new();
    let mut bytes: usize = 0;
    for node in document.nodes() {
        while ends.pop_if(|end| *end <= node.index()).is_some() {}
        let ends_line = |byte: &&u8| **byte == b'\n' || **byte == b' ' && ends.len() >= CROWDED;
        let lines = match node.tag() {
            Tag::Text => node.text_bytes().iter().filter(ends_line).count(),
            Tag::SoftBreak | Tag::LineBreak => 1,
            _ => usize::from(node.is_block()),
        };
        bytes = bytes.saturating_add(lines * ends.len() * INDENT_BYTES);
        limits.check_output(bytes).map_err(|error| error.at(node.place()))?;
        if INDENTED.contains(&node.tag()) {
            ends.push(node.extent().end);
        }
    }
    Ok(())
}

fn greatest_depth(document: &Document) -> usize {
    let mut ends: Vec<usize> = Vec::new();
    let mut greatest = 0;
    for node in document.nodes_of(&INDENTED) {
        while ends.pop_if(|end| *end <= node.index()).is_some() {}
        ends.push(node.extent().end);
        greatest = greatest.max(ends.len());
    }
    greatest
}
