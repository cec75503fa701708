//! The addresses that GitHub makes links of, by the rules of GFM's extension for autolinks.

use memchr::memmem;

const SCHEMES: [&str; 3] = ["http", "https", "ftp"];
const WWW: &str = "www.";
/// Each address is scanned by itself, so their length is bounded.
const MAX_BYTES: usize = 4096;

/// The offsets in `text` at which an address may start, in order.
pub fn starts(text: &str) -> Vec<usize> {
    let bytes = text.as_bytes();
    let run_before = |end: usize, is_part: fn(&u8) -> bool| {
        end - bytes[..end].iter().rev().take(MAX_BYTES).take_while(|byte| is_part(byte)).count()
    };
    let schemes =
        memmem::find_iter(bytes, "://").map(|colon| run_before(colon, u8::is_ascii_alphabetic));
    // Most addresses are the destinations of links.
    let mut starts: Vec<usize> = schemes.filter(|&start| !text[..start].ends_with("](")).collect();
    starts.extend(memmem::find_iter(bytes, WWW).filter(|&start| {
        bytes[..start]
            .last()
            .is_none_or(|last| last.is_ascii_whitespace() || b"*_~(".contains(last))
    }));
    for sign in memchr::memchr_iter(b'@', bytes) {
        let name = text[run_before(sign, is_in_mail_name)..sign].trim_start_matches('_');
        let before = &text[..sign - name.len()];
        let scheme = ["mailto:", "xmpp:"].into_iter().find(|scheme| before.ends_with(scheme));
        starts.extend((!name.is_empty()).then(|| before.len() - scheme.map_or(0, str::len)));
    }
    starts.sort_unstable();
    starts
}

fn is_in_mail_name(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b".+-_".contains(byte)
}

/// The address that `text` starts with, if it does.
pub fn leading(text: &str) -> Option<&str> {
    let text = &text[..text.floor_char_boundary(MAX_BYTES)];
    let word = text.split(|c: char| c.is_ascii_whitespace() || c == '<').next()?;
    let is_known = |scheme: &str| SCHEMES.iter().any(|known| known.eq_ignore_ascii_case(scheme));
    let host = match word.split_once("://") {
        Some((scheme, rest)) if is_known(scheme) => rest,
        _ if word.starts_with(WWW) => word,
        _ => return mail(word),
    };
    let address = without_punctuation(word);
    let host = &host[..host.len().saturating_sub(word.len() - address.len())];
    let domain = host.split(|c: char| !c.is_alphanumeric() && !"-_.".contains(c)).next()?;
    let is_valid = domain.starts_with(char::is_alphanumeric)
        && !domain.rsplit('.').take(2).any(|label| label.contains('_'))
        && (domain.len() > WWW.len() || !word.starts_with(WWW));
    is_valid.then_some(address)
}

fn mail(word: &str) -> Option<&str> {
    let (name, host) = word.split_once('@')?;
    let name = name.strip_prefix("mailto:").or(name.strip_prefix("xmpp:")).unwrap_or(name);
    let bytes = host.as_bytes();
    let is_part = |at: &usize| match bytes[*at] {
        b'.' => bytes.get(at + 1).is_some_and(u8::is_ascii_alphanumeric),
        byte => byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_'),
    };
    // A final underscore ends emphasis.
    let domain = host[..(0..bytes.len()).take_while(is_part).count()].trim_end_matches('_');
    let is_valid = !name.is_empty()
        && name.bytes().all(|byte| is_in_mail_name(&byte))
        && domain.contains('.')
        && domain.ends_with(|c: char| c.is_ascii_alphabetic())
        && !host[domain.len()..].starts_with('@');
    is_valid.then(|| &word[..word.len() - host.len() + domain.len()])
}

/// Leaves out what ends a sentence, a parenthesis that the address did not open, and an entity.
fn without_punctuation(mut word: &str) -> &str {
    let mut unopened = word.matches(')').count().saturating_sub(word.matches('(').count());
    loop {
        word = word.trim_end_matches(['?', '!', '.', ',', ':', '*', '_', '~', '\'', '"']);
        if let Some(rest) = word.strip_suffix(';') {
            let name_start = rest.trim_end_matches(|c: char| c.is_ascii_alphabetic());
            word = name_start.strip_suffix('&').filter(|_| name_start != rest).unwrap_or(rest);
        } else if let Some(rest) = word.strip_suffix(')').filter(|_| unopened > 0) {
            unopened -= 1;
            word = rest;
        } else {
            return word;
        }
    }
}

/// Where an address leads.
pub fn href(address: &str) -> String {
    match address {
        _ if address.starts_with(WWW) => format!("http://{address}"),
        _ if address.contains(':') => address.to_owned(),
        _ => format!("mailto:{address}"),
    }
}
