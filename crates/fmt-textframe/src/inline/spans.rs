//! Pairs the markers of emphasis, italics and struck text.
//!
//! One pass from the right gives each opener its closer, and one from the left takes the pairs that
//! nest. So the time is linear however many openers stay open.

use doc_model::Mark;

use super::token::{Marker, Role, Token, after, before, ends_span, precedes_opener, starts_span};

/// Turns the markers that pair into the edges of spans.
pub fn pair(text: &str, tokens: &mut [Token]) {
    if !find_closers(text, tokens) {
        return;
    }
    // Each marker nests once, so at most four spans are open.
    let mut open = [(Marker::Slash, 0); 4];
    let mut depth = 0;
    for index in 0..tokens.len() {
        let (Role::Marker(marker), closer) = (tokens[index].role, tokens[index].closer as usize)
        else {
            continue;
        };
        let limit = open[..depth].last().map_or(tokens.len(), |&(_, closer)| closer);
        if index == limit {
            tokens[index].role = Role::Close;
            depth -= 1;
            continue;
        }
        let is_open = |marker| open[..depth].iter().any(|&(outer, _)| outer == marker);
        if closer == 0 || closer >= limit || is_open(marker) {
            continue;
        }
        let starts_outer = index > 0
            && matches!(tokens[index - 1].role, Role::Open(_))
            && tokens[index - 1].end() == tokens[index].start();
        if starts_outer || precedes_opener(typed_before(text, tokens, index)) {
            tokens[index].role = Role::Open(match marker {
                Marker::Slash => Mark::Italic,
                Marker::TwoHyphens => Mark::Strike,
                _ if is_open(Marker::Underscore) || is_open(Marker::Asterisk) => Mark::Strong,
                _ => Mark::Emphasis,
            });
            open[depth] = (marker, closer);
            depth += 1;
        }
    }
}

/// The character before a marker, even if that closes another span.
fn typed_before(text: &str, tokens: &[Token], index: usize) -> char {
    match index.checked_sub(1).map(|last| tokens[last]) {
        Some(last) if last.role == Role::Close && last.end() == tokens[index].start() => {
            char::from(text.as_bytes()[last.start()])
        }
        _ => before(text, tokens, index),
    }
}

/// Sets the closer of each marker that the right kind of text follows, and tells if there is one.
fn find_closers(text: &str, tokens: &mut [Token]) -> bool {
    let mut closers = [0; 4];
    let mut is_before_content = false;
    let mut next_marker = usize::MAX;
    let mut found = false;
    for index in (0..tokens.len()).rev() {
        let marker = match tokens[index].role {
            Role::Marker(marker) => marker,
            Role::Plain => {
                closers[Marker::Slash as usize] = 0;
                continue;
            }
            _ => continue,
        };
        let following = after(text, tokens, index);
        if tokens[index].end() != next_marker {
            is_before_content = starts_span(following);
        }
        next_marker = tokens[index].start();
        let closer = &mut closers[marker as usize];
        if is_before_content && *closer != 0 {
            tokens[index].closer = *closer;
            found = true;
        }
        if !following.is_alphanumeric() && ends_span(before(text, tokens, index)) {
            *closer = index as u32;
        } else if matches!(marker, Marker::Slash | Marker::TwoHyphens) {
            // These close at the very next one or not at all, which saves paths and `--flags`.
            *closer = 0;
        }
    }
    found
}
