//! What flexmark, the parser of Doxia's Markdown module, does to prose.
//!
//! It curls quotes and makes ellipses, which maintainers accept. It also makes dashes of `--`, which
//! spoils a flag, and it reorders a line that has both a bare address and a backslash escape.

use std::fmt::Write;

use doc_model::{Kind, Mark, Node};

/// Escapes, in `text` from `start` on, what would become a dash, an angle quote or a wiki link.
/// In `code` elements, quotes and dots must stay as they are too.
pub fn keep_punctuation(text: &mut String, start: usize, is_code: bool) {
    if !text[start..].contains(['-', '[', '<', '>']) && !is_code {
        return;
    }
    let added = text.split_off(start);
    for c in added.chars() {
        if c == '<' && text.ends_with('<') {
            text.push_str("&lt;");
            continue;
        }
        let needs_escape = match c {
            '-' | '[' | '>' => text.ends_with(c),
            '"' | '\'' => is_code,
            '.' => is_code && text.ends_with(".."),
            _ => false,
        };
        if needs_escape {
            text.push('\\');
        }
        text.push(c);
    }
}

/// Whether a block has text that would be made a link.
pub fn has_bare_address(block: Node<'_>) -> bool {
    block.children().any(|node| match node.kind() {
        Kind::Text(text) => is_address(text),
        Kind::Link(_) => false,
        Kind::Mark(Mark::Code) => node.plain_text().contains('|') && has_bare_address(node),
        _ => has_bare_address(node),
    })
}

fn is_address(text: &str) -> bool {
    text.contains('@') || text.contains("://") || text.contains("www.")
}

/// Doxia drops the space after a line's first word if that is nothing but `<`, `>` and `&`, unless
/// it is a no-break space.
pub fn keep_first_spaces(text: &mut String) {
    if !text.split('\n').any(|line| line.starts_with(['&', '<', '>'])) {
        return;
    }
    let signs = ["&lt;", "&amp;", "\\>", "<", ">", "&"];
    for line in std::mem::take(text).split_inclusive('\n') {
        let mut rest = line;
        while let Some(next) = signs.iter().find_map(|sign| rest.strip_prefix(sign)) {
            rest = next;
        }
        match rest.strip_prefix(' ').filter(|_| rest.len() < line.len()) {
            Some(after) => text.extend([&line[..line.len() - rest.len()], "&nbsp;", after]),
            None => text.push_str(line),
        }
    }
}

/// Replaces the backslash escapes in `text` from `start` on by character references.
pub fn use_references(text: &mut String, start: usize) {
    if !text[start..].contains('\\') {
        return;
    }
    let added = text.split_off(start);
    for word in added.split_inclusive(' ') {
        let word_start = text.len();
        let mut characters = word.chars().peekable();
        while let Some(c) = characters.next() {
            match characters.next_if(|next| c == '\\' && next.is_ascii_punctuation()) {
                Some(escaped) => _ = write!(text, "&#{};", u32::from(escaped)),
                None => text.push(c),
            }
        }
        // A link would end at the reference, and lead to the wrong place.
        if let Some(colon) = text[word_start..].find("://").map(|at| word_start + at)
            && text[colon..].contains("&#")
        {
            text.replace_range(colon..=colon, "&#58;");
        }
    }
}

/// Whether Doxia shows other characters in a heading, of which it then makes the id.
pub fn changes_punctuation(heading: Node<'_>) -> bool {
    let mut prose = String::new();
    push_prose(&mut prose, heading);
    prose.contains("...")
        || prose.contains(". . .")
        || has_pair(&prose, '"')
        || has_pair(&prose, '\'')
}

fn push_prose(out: &mut String, parent: Node<'_>) {
    for node in parent.children() {
        match node.kind() {
            Kind::Text(text) => out.push_str(text),
            Kind::SoftBreak => out.push(' '),
            Kind::Mark(Mark::Code) => out.push('`'),
            _ => push_prose(out, node),
        }
    }
}

fn has_pair(text: &str, quote: char) -> bool {
    let mut is_open = false;
    for (at, _) in text.match_indices(quote) {
        let before = text[..at].chars().next_back().unwrap_or(' ');
        let after = text[at + 1..].chars().next().unwrap_or(' ');
        if is_open && !before.is_whitespace() && !after.is_alphanumeric() {
            return true;
        }
        is_open |= !before.is_alphanumeric() && !after.is_whitespace();
    }
    false
}
