//! Tells textframe by its content.
//!
//! APT, Markdown and plain text are indented prose too. What sets textframe apart is that it keeps
//! to stops of four columns, with its prose at the second and its markers hanging at the first.

use doc_model::{Context, Likeness};

use crate::inline::SharedLinks;
use crate::read::{BlockKind, Outline};
use crate::syntax::STOP;

/// What APT, XML, RTF and Markdown have, and textframe has only in code.
const FOREIGN_STARTS: [&str; 8] = ["~~", "+--", "*--", "%{", "<?xml", "{\\rtf", "```", "## "];
const FOREIGN_MARKS: [&str; 4] = ["<<<", "{{", "](", "\u{1a}"];

pub fn sniff(head: &[u8]) -> Likeness {
    let text = doc_text::decode_quietly(head);
    let outline = match Outline::parse(&text, &mut Context::default()) {
        Ok(outline) if !text.contains('\0') => outline,
        _ => return Likeness::Unlike,
    };
    let mut shared = SharedLinks::default();
    outline.share_links(&mut shared);
    let mut marks = 2 * usize::from(!shared.is_empty());
    let mut fits = 0;
    let mut misfits = 0;
    let mut foreign = 0;
    for (kind, column, line) in outline.starts() {
        let is_at_body = column == 2 * STOP;
        match kind {
            BlockKind::QuoteStart => marks += 1,
            BlockKind::Comment | BlockKind::Raw if is_at_body => marks += 1,
            BlockKind::Code if line.starts_with('«') || column == STOP => marks += 2,
            BlockKind::Item { column: marker, .. } if marker as usize == STOP && is_at_body => {
                fits += 1
            }
            BlockKind::Paragraph if is_at_body => fits += 1,
            BlockKind::Paragraph if !line.starts_with('<') => misfits += 1,
            BlockKind::Heading(_) if column % STOP != 0 => misfits += 1,
            _ => {}
        }
        if kind.has_inlines() {
            marks += usize::from(is_at_body && line.contains('«'));
            foreign += usize::from(
                FOREIGN_STARTS.iter().any(|start| line.starts_with(start))
                    || FOREIGN_MARKS.iter().any(|mark| line.contains(mark)),
            );
        }
    }
    match marks {
        _ if 2 * foreign > marks + fits / 4 || misfits > fits + 2 * marks => Likeness::Unlike,
        2.. => Likeness::Strong,
        _ if fits >= 3 && misfits == 0 => Likeness::Strong,
        _ if fits + marks > misfits => Likeness::Probable,
        _ if fits > 0 => Likeness::Possible,
        _ => Likeness::Unlike,
    }
}
