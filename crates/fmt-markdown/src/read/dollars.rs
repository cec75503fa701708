//! Tells a formula from two dollars that only stand in one paragraph, as in `$5-$8` or `$HOME/$USER`.
//!
//! pulldown-cmark asks only that no space be inside the dollars. GitHub also looks outside them.

use std::ops::Range;

/// Whether what follows a dollar lets it end a formula: it does not start a price, a variable or a
/// reference of Velocity.
pub fn may_follow_formula(rest: &str) -> bool {
    let is_name = |c: char| c.is_alphanumeric() || c == '{';
    !rest.starts_with(|c: char| is_name(c) || matches!(c, '(' | '$'))
        && !rest.strip_prefix(['!', '_']).is_some_and(|rest| rest.starts_with(is_name))
}

pub fn may_precede_formula(before: &str) -> bool {
    !before.ends_with(|c: char| c.is_alphanumeric() || c == '$')
}

/// The offsets of the dollars that could start a formula, and are followed in their paragraph by one
/// that could end it.
pub fn openers(text: &str) -> Vec<usize> {
    let mut openers = Vec::new();
    // How many of them are known to have an end.
    let mut closed = 0;
    let mut last_dollar = 0;
    for at in memchr::memchr_iter(b'$', text.as_bytes()) {
        let before = &text[..at];
        let rest = &text[at + 1..];
        if before.ends_with('\\') && !before.ends_with("\\\\") {
            continue;
        }
        let between = &text[last_dollar..at];
        if openers.len() > closed && (between.contains('`') || between.contains("\n\n")) {
            openers.truncate(closed);
        }
        if !before.ends_with([' ', '\n']) && may_follow_formula(rest) {
            closed = openers.len();
        }
        if let Some(quoted) = rest.strip_prefix('`') {
            if quoted.split_once('`').is_some_and(|(_, after)| after.starts_with('$')) {
                openers.push(at);
                closed = openers.len();
            }
        } else if may_precede_formula(before) && !rest.starts_with([' ', '\n']) {
            openers.push(at);
        }
        last_dollar = at;
    }
    openers.truncate(closed);
    openers
}

/// Whether what the parser took for a formula is one. `range` includes the dollars. A backtick
/// between them starts code.
pub fn is_formula(text: &str, range: &Range<usize>) -> bool {
    let inside = text[range.clone()].trim_matches('$');
    !inside.trim().is_empty()
        && (in_backticks(inside).is_some()
            || !inside.contains('`')
                && may_precede_formula(&text[..range.start])
                && may_follow_formula(&text[range.end..]))
}

/// The TeX in GitHub's other form of a formula, which may stand anywhere.
pub fn in_backticks(inside: &str) -> Option<&str> {
    inside
        .strip_prefix('`')?
        .strip_suffix('`')
        .filter(|tex| !tex.contains('`') && !tex.trim().is_empty())
}
