//! What flexmark, the parser of Doxia's Markdown module, does to prose.
//!
//! It curls quotes and makes ellipses, which maintainers accept. It also makes dashes of `--`, which
//! spoils a flag, and it reorders a line that has both a bare address and a backslash escape.

use std::fmt::Write;

use doc_model::{Kind, Mark, Node};

use crate::typography::Words;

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

/// The words that Doxia shows for a heading as it is written here.
pub fn shown_words(heading: Node<'_>) -> String {
    let mut words = Words::default();
    push_words(&mut words, heading);
    words.finish()
}

fn push_words(words: &mut Words, parent: Node<'_>) {
    for node in parent.children() {
        match node.kind() {
            Kind::Text(text) => words.push_prose(text),
            Kind::SoftBreak | Kind::LineBreak => words.push_literal(" "),
            Kind::Mark(Mark::Code) => words.push_literal(&node.plain_text()),
            Kind::Note => {}
            _ => push_words(words, node),
        }
    }
}
