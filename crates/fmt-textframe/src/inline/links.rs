//! What counts as a URI, and the URIs that links share by having the same text.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{one_line, punctuated};

/// The schemes that are known without a `//`.
const SCHEMES: [&str; 4] = ["mailto", "news", "tel", "urn"];
const SPACES: [char; 2] = [' ', '\n'];

/// The first URI given for each link text.
#[derive(Debug, Default)]
pub struct SharedLinks(FxHashMap<Box<str>, Box<str>>);

impl SharedLinks {
    /// Adds a `<text | URI>`, unless its text is known.
    pub fn add_definition(&mut self, link: &str) {
        let (text, uri) = link[1..link.len() - 1].split_once('|').unwrap_or_default();
        self.add(&key(text), &without_spaces(uri));
    }

    /// Gives `text` a URI, unless it has one.
    pub fn add(&mut self, text: &str, uri: &str) {
        if !text.is_empty() && !self.0.contains_key(text) {
            self.0.insert(text.into(), uri.into());
        }
    }

    #[inline]
    pub fn get(&self, text: &str) -> Option<&str> {
        if self.0.is_empty() { None } else { self.0.get(&*key(text)).map(|uri| &**uri) }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// The text and the URI of a link, which has its brackets.
pub fn resolve<'a>(link: &'a str, shared: &'a SharedLinks) -> (Cow<'a, str>, Cow<'a, str>) {
    let inside = &link[1..link.len() - 1];
    let (text, uri) = match inside.split_once('|') {
        Some((text, uri)) => (key(text), without_spaces(uri)),
        None if is_uri_alone(inside) => ("".into(), without_spaces(inside)),
        None => (key(inside), shared.get(inside).unwrap_or_default().into()),
    };
    (if text.is_empty() { uri.clone() } else { punctuated(text) }, uri)
}

pub fn is_scheme_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'.' | b'-')
}

fn has_scheme(uri: &str) -> bool {
    let (scheme, rest) = uri.split_at(uri.bytes().take_while(|&byte| is_scheme_byte(byte)).count());
    let is_known = || SCHEMES.iter().any(|known| known.eq_ignore_ascii_case(scheme));
    scheme.starts_with(|c: char| c.is_ascii_alphabetic())
        && (rest.starts_with("://") || rest.len() > 1 && rest.starts_with(':') && is_known())
}

pub fn is_uri_after_bar(uri: &str) -> bool {
    let uri = uri.trim_matches(SPACES);
    has_scheme(uri)
        || uri.starts_with(['/', '.', '#'])
        || uri.contains(['.', '/']) && !uri.contains(SPACES)
}

/// A path counts only right after the bracket, which leaves `sort < /tmp/in > out` alone.
pub fn is_uri_alone(inside: &str) -> bool {
    let is_end_tag = inside.strip_prefix('/').is_some_and(|name| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric())
    });
    has_scheme(inside.trim_matches(SPACES))
        || !is_end_tag && ["/", "./", "../"].iter().any(|start| inside.starts_with(start))
}

fn key(text: &str) -> Cow<'_, str> {
    one_line(text.trim_matches(SPACES))
}

fn without_spaces(uri: &str) -> Cow<'_, str> {
    let uri = uri.trim_matches(SPACES);
    if uri.contains(SPACES) { uri.replace(SPACES, "").into() } else { uri.into() }
}
