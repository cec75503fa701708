//! Gives the page what it shows of a file. That is never much, so a huge file cannot stall it.

use doc_convert::{Conversion, format_by_extension};
use doc_model::{Context, MemoryFiles, Registry, Source};
use serde_json::{Value, json};

use crate::convert::Converted;

/// What a browser lays out without a pause that a user would notice.
const MAX_BYTES: usize = 300_000;
const LINES_BEFORE: usize = 100;
/// In a file that is shown in part, a longer line is cut.
const LONGEST_LINE: usize = 2_000;
/// A larger document is not converted a second time for a preview.
const LARGEST_TO_RENDER: usize = 4 << 20;

/// The whole text if it is small, and else the lines from a little before `line` on.
pub fn lines_around(bytes: &[u8], line: usize) -> Option<Value> {
    let text = doc_text::decode(bytes, &mut Context::default()).ok()?;
    if text.contains('\0') {
        return None;
    }
    if text.len() <= MAX_BYTES {
        // Editing must not change a file in any other way, such as its encoding or control codes.
        let is_editable = str::from_utf8(bytes)
            .is_ok_and(|text| text.bytes().all(|byte| byte >= b' ' || byte.is_ascii_whitespace()));
        return Some(
            json!({ "text": &*text, "firstLine": 1, "isWhole": true, "isEditable": is_editable }),
        );
    }
    let first_line = line.saturating_sub(LINES_BEFORE).max(1);
    let mut shown = String::new();
    for line in text.lines().skip(first_line - 1) {
        let kept = &line[..line.floor_char_boundary(LONGEST_LINE)];
        shown.extend([kept, if kept.len() < line.len() { "…\n" } else { "\n" }]);
        if shown.len() > MAX_BYTES {
            break;
        }
    }
    Some(json!({ "text": shown, "firstLine": first_line, "isWhole": false, "isEditable": false }))
}

/// The output itself if it is HTML, else the output read back, or failing that its source.
pub fn page(
    registry: &Registry,
    converted: &Converted,
    input: &MemoryFiles,
    path: &str,
) -> Option<Value> {
    let html = registry.writer("html")?;
    let bytes = converted.files.get(path)?;
    if format_by_extension([html], path).is_some() {
        return Some(cut(bytes, "output"));
    }
    let origin = converted.origins.get(path)?;
    let (format, bytes, basis) = match registry.reader(converted.to?.name) {
        Some(reader) => (reader, bytes, "read-back"),
        None => (origin.format, input.get(&origin.path)?, "source"),
    };
    if bytes.len() > LARGEST_TO_RENDER {
        return None;
    }
    let conversion = Conversion::new(format, html);
    let outcome = conversion.convert_in(vec![Source::new(path, bytes)], conversion.context());
    Some(cut(&outcome.output.ok()?, basis))
}

fn cut(html: &[u8], basis: &str) -> Value {
    // A picture may be most of a page's bytes and cost nothing to lay out, so tags are counted.
    const MAX_TAGS: usize = 20_000;
    let html = String::from_utf8_lossy(html);
    let by_tags = html.match_indices('<').nth(MAX_TAGS).map_or(html.len(), |(at, _)| at);
    let end = by_tags.min(html.floor_char_boundary(LARGEST_TO_RENDER));
    json!({ "html": html[..end], "isWhole": end == html.len(), "basis": basis })
}
