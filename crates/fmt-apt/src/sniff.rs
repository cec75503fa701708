//! Tells APT by its content: indented prose under titles at the margin, and its few odd marks.

use doc_maven::velocity::Masked;
use doc_model::Likeness;

use crate::read::{BlockKind, Blocks};
use crate::syntax::Dialect;

pub fn likeness(head: &[u8]) -> Likeness {
    let text = doc_text::decode_quietly(head);
    let text = doc_maven::without_end_mark(&text);
    if text.contains(['\0', '\u{1a}']) || text.trim_start().starts_with("<?xml") {
        return Likeness::Unlike;
    }
    let masked = Masked::default();
    let mut marks = 0;
    let mut indented = 0;
    let mut titles = 0;
    let mut misfits = 0;
    for block in Blocks::new(text, Dialect::Apt, &masked) {
        let body = &text[block.body.clone()];
        match block.kind {
            BlockKind::Title if body.lines().count() > 2 => marks += 3,
            BlockKind::Comment => marks += usize::from(!body.contains("~~~")) * 2,
            BlockKind::Macro | BlockKind::ListBreak | BlockKind::Table => marks += 2,
            BlockKind::Verbatim { boxed: true, closed: true } => marks += 1,
            BlockKind::Verbatim { .. } => continue,
            BlockKind::Item(_) | BlockKind::Paragraph => indented += 1,
            // Prose or Markdown at the margin would be a title.
            BlockKind::Section(_) if body.len() > 100 || body.starts_with(['#', '`']) => {
                misfits += 1
            }
            BlockKind::Section(_) => titles += 1,
            _ => {}
        }
        let holds =
            |opener, closer| body.split_once(opener).is_some_and(|(_, rest)| rest.contains(closer));
        marks +=
            2 * usize::from(holds("<<<", ">>>") || holds("{{{", "}}") || holds("{{http", "}}"));
    }
    match marks {
        _ if misfits > indented + marks => Likeness::Unlike,
        3.. => Likeness::Strong,
        2 => Likeness::Probable,
        _ if indented > 0 && titles > 0 && misfits == 0 => Likeness::Possible,
        _ => Likeness::Unlike,
    }
}
