//! Makes MkDocs' boxes, whose content is indented under a line such as `!!! note`, into GitHub's
//! alerts, which the parser knows. The reader takes the class and the title from the source.

use super::prepare::Change;
use crate::admonition::{Header, MARKS};

pub fn may_have_box(text: &str) -> bool {
    let [first, second] = MARKS.map(|mark| mark.as_bytes()[0]);
    memchr::memchr2_iter(first, second, text.as_bytes())
        .any(|at| before_on_line(text, at).is_some() && Header::parse(line_at(text, at)).is_some())
}

pub fn line_at(text: &str, start: usize) -> &str {
    text.get(start..).and_then(|rest| rest.lines().next()).unwrap_or_default()
}

/// What stands before `at` on its line, if that is only indents and the marks of quotations.
fn before_on_line(text: &str, at: usize) -> Option<&str> {
    let earlier = text[..at].trim_end_matches([' ', '>']);
    (earlier.is_empty() || earlier.ends_with('\n')).then(|| &text[earlier.len()..at])
}

/// Adds the changes for the box that starts at `start`, if one does, and gives its end.
pub fn quote(text: &str, start: usize, changes: &mut Vec<Change>) -> Option<usize> {
    MARKS.iter().find(|mark| text[start..].starts_with(**mark))?;
    let prefix = before_on_line(text, start)?;
    let header = line_at(text, start);
    Header::parse(header)?;
    let mut end = start + header.len();
    changes.push(Change { range: start..end, text: "> [!NOTE]" });

    let body_start = end;
    let mut blank_lines = Vec::new();
    for line in doc_text::lines(&text[body_start..]).skip(1) {
        let offset = body_start + line.offset;
        if line.text.trim_end() == prefix.trim_end() {
            // Its own spaces may be too few or too many.
            blank_lines.push(offset..offset + line.text.len());
            continue;
        }
        let rest = line.text.strip_prefix(prefix).unwrap_or_default();
        let Some(indent) = ["    ", "\t"].into_iter().find(|indent| rest.starts_with(indent))
        else {
            // Without an empty line, it would continue the last paragraph.
            if blank_lines.is_empty() && !prefix.contains('>') {
                changes.push(Change::insert(end, "\n"));
            }
            break;
        };
        for blank in blank_lines.drain(..) {
            let kept = prefix.trim_end().len();
            changes.push(Change { range: blank.start + kept..blank.end, text: "" });
            changes.extend((kept..prefix.len()).map(|_| Change::insert(blank.end, " ")));
            changes.push(Change::insert(blank.end, ">"));
        }
        let inside = offset + prefix.len();
        changes.push(Change { range: inside..inside + indent.len(), text: "> " });
        end = offset + line.text.len();
    }
    Some(end)
}
