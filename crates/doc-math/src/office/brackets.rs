//! Pairs the bars and brackets that LibreOffice cannot show by themselves.
//!
//! It reads a run as its own notation, in which a bar means "or", and in which `[0,1)` and a
//! script on a lone bracket are errors.

use std::borrow::Cow;

use crate::tree::Math;

/// A pair is looked for only this far, so that a long row takes no longer than many short ones.
const MAX_ITEMS_INSIDE: usize = 100;

/// `items` with a fence for each pair of bars, each half-open interval, and brackets with a script. A bar that has no
/// partner becomes the sign for "given".
pub fn paired(items: &[Math]) -> Cow<'_, [Math]> {
    if !items.iter().any(|item| matches!(sign(item), Some('|' | ')' | ']'))) {
        return items.into();
    }
    let mut out = Vec::new();
    let mut rest = items;
    while let Some(first) = rest.split_off_first() {
        let open = first.only_char();
        match open.and_then(|open| partner(open, rest)) {
            Some(end) => {
                let fence =
                    Math::fenced(open, Math::row(rest[..end].iter().cloned()), sign(&rest[end]));
                out.push(with_base(&rest[end], fence));
                rest = &rest[end + 1..];
            }
            None if open == Some('|') && rest.first().and_then(sign) == Some('|') => out
                .extend(rest.split_off_first().map(|second| with_base(second, Math::symbol("‖")))),
            None if sign(first) == Some('|') && items.len() > 1 => {
                out.push(with_base(first, Math::symbol("∣")))
            }
            None => out.push(first.clone()),
        }
    }
    out.into()
}

/// The character of a symbol, which may have scripts.
fn sign(item: &Math) -> Option<char> {
    match item {
        Math::Scripts(scripts) => scripts.base.only_char(),
        other => other.only_char(),
    }
}

/// `base` with the scripts of `item`, if that has any.
fn with_base(item: &Math, base: Math) -> Math {
    let Math::Scripts(scripts) = item else { return base };
    let mut scripts = scripts.clone();
    scripts.base = base;
    Math::Scripts(scripts)
}

/// The position in `rest` of what closes `open`, if the two need a fence.
fn partner(open: char, rest: &[Math]) -> Option<usize> {
    if !matches!(open, '|' | '(' | '[') {
        return None;
    }
    let mut depth = 0usize;
    for (at, item) in rest.iter().enumerate().take(MAX_ITEMS_INSIDE) {
        match sign(item) {
            Some('|') if open == '|' && depth == 0 => return (at > 0).then_some(at),
            Some(close @ (')' | ']')) if open != '|' && depth == 0 => {
                let is_match = matches!((open, close), ('(', ')') | ('[', ']'));
                return (!is_match || matches!(item, Math::Scripts(_))).then_some(at);
            }
            Some('(' | '[' | '{') => depth += 1,
            Some(')' | ']' | '}') => depth = depth.checked_sub(1)?,
            _ => {}
        }
    }
    None
}
