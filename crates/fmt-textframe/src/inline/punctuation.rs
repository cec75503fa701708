//! Curls quotes and makes en dashes. It sees the block as if the markers of spans were not there.

use super::token::{Marker, Quote, Role, Token, after, before, precedes_opener};

/// Gives each quote and double hyphen its sign, if it has one.
pub fn resolve(text: &str, tokens: &mut [Token]) {
    let mut open: [Option<usize>; 3] = [None; 3];
    let mut has_hyphens = false;
    for index in 0..tokens.len() {
        match tokens[index].role {
            Role::Quote(quote) => curl(text, tokens, index, quote, &mut open[quote as usize]),
            Role::Marker(Marker::TwoHyphens) => has_hyphens = true,
            _ => {}
        }
    }
    if has_hyphens {
        make_en_dashes(text, tokens);
    }
}

fn curl(text: &str, tokens: &mut [Token], index: usize, quote: Quote, open: &mut Option<usize>) {
    let last = before(text, tokens, index);
    let next = after(text, tokens, index);
    let is_single = quote == Quote::Single;
    let is_in_word = last.is_alphanumeric()
        && next.is_alphanumeric()
        && (last.is_alphabetic() || next.is_alphabetic());
    let is_decade =
        matches!(text.as_bytes()[tokens[index].end()..], [b'0'..=b'9', b'0'..=b'9', b's', ..]);
    let (left, right) = if is_single { ('‘', '’') } else { ('“', '”') };
    if is_single && (is_in_word || is_decade && !last.is_alphanumeric()) {
        tokens[index].role = Role::Sign(right);
    } else if let Some(opener) = open.take_if(|_| last != ' ' && !next.is_alphanumeric()) {
        tokens[opener].role = Role::Sign(left);
        tokens[index].role = Role::Sign(right);
    } else if precedes_opener(last) && !matches!(next, ' ' | ')' | ']' | '}' | ',' | ';' | ':') {
        *open = Some(index);
    } else if is_single && last.is_alphabetic() {
        tokens[index].role = Role::Sign(right);
    }
}

fn make_en_dashes(text: &str, tokens: &mut [Token]) {
    for index in 0..tokens.len() {
        if tokens[index].role != Role::Marker(Marker::TwoHyphens) {
            continue;
        }
        let last = before(text, tokens, index);
        let next = after(text, tokens, index);
        let ends_word = last.is_alphanumeric() || ")”’.!?%".contains(last);
        let starts_word = next.is_alphanumeric() || "(“‘$£€".contains(next);
        if ends_word && starts_word || (last, next) == ('(', ')') {
            tokens[index].role = Role::Sign('–');
        }
    }
}
