//! Finds the tokens of a block, from left to right.
//!
//! Every search for a closer is remembered, so thousands of openers without one cost one search.

use super::links::{self, SharedLinks};
use super::token::{Marker, Quote, Role, Token};

/// The first byte of `«`.
const GUILLEMET: u8 = 0xc2;

/// The next byte that may start a token. One full stop or hyphen, the commonest, cannot.
#[inline]
fn find_special(text: &str, from: usize) -> usize {
    doc_text::find_by(text.as_bytes(), from..text.len(), |byte, next| {
        let is_doubled = (byte == next) & ((byte == b'.') | (byte == b'-'));
        let is_marker = (byte == b'_') | (byte == b'*') | (byte == b'/');
        let is_quote = (byte == b'\'') | (byte == b'"');
        let opens_piece = (byte == b'<') | (byte == b'|') | (byte == GUILLEMET);
        is_doubled | is_marker | is_quote | opens_piece | (byte == b'\n')
    })
}

/// Fills `tokens`, and tells whether any is a marker or a quote. Without `shared`, the text is a
/// link's, which has no code, raw text, address or link in it.
pub fn scan(text: &str, shared: Option<&SharedLinks>, tokens: &mut Vec<Token>) -> bool {
    tokens.clear();
    let mut scanner = Scanner {
        text,
        tokens,
        piece_end: 0,
        needs_pairing: false,
        lacks_closer: [false; 2],
        bracket: 0,
        openers: Openers::default(),
    };
    let mut at = find_special(text, 0);
    while at < text.len() {
        let piece_end = shared.and_then(|shared| scanner.piece(at, shared));
        at = find_special(text, piece_end.unwrap_or_else(|| scanner.mark(at)));
    }
    scanner.needs_pairing
}

struct Scanner<'a> {
    text: &'a str,
    tokens: &'a mut Vec<Token>,
    piece_end: usize,
    needs_pairing: bool,
    /// For `«` and for `<<`, that the rest of the text has no closer.
    lacks_closer: [bool; 2],
    /// The next `>`, or the end of the text.
    bracket: usize,
    openers: Openers,
}

/// The `<` that come before one bar or `>`.
#[derive(Default)]
struct Openers {
    limit: usize,
    last: usize,
    last_without_space: usize,
}

impl Scanner<'_> {
    /// Adds what the run of equal bytes at `at` may be, and gives its end.
    #[inline]
    fn mark(&mut self, at: usize) -> usize {
        let bytes = self.text.as_bytes();
        let byte = bytes[at];
        let run = || bytes[at..].iter().take_while(|&&next| next == byte).count();
        let (length, role) = match byte {
            b'\n' => {
                self.tokens.push(Token::new(at, at + 1, Role::LineEnd));
                return at + 1;
            }
            b'.' if bytes[at..].starts_with(b"...") => (3, Role::Sign('…')),
            b'.' | b'<' | GUILLEMET => return at + 1,
            b'"' => (1, Role::Quote(Quote::Double)),
            _ => match (byte, run()) {
                (b'_', 1) => (1, Role::Marker(Marker::Underscore)),
                (b'*', 1) => (1, Role::Marker(Marker::Asterisk)),
                (b'/', 1) => (1, Role::Marker(Marker::Slash)),
                (b'/', length) => (length, Role::Plain),
                (b'-', 2) => (2, Role::Marker(Marker::TwoHyphens)),
                (b'-', 3) => (3, Role::Sign('—')),
                (b'\'', 1) => (1, Role::Quote(Quote::Single)),
                (b'\'', 2) => (2, Role::Quote(Quote::TwoSingles)),
                (_, length) => return at + length,
            },
        };
        self.needs_pairing = true;
        self.tokens.push(Token::new(at, at + length, role));
        at + length
    }

    /// Adds the piece that the byte at `at` announces, and gives its end.
    #[inline]
    fn piece(&mut self, at: usize, shared: &SharedLinks) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let token = match bytes[at..] {
            [GUILLEMET, 0xab, ..] => self.code(at, 0, b"\xc2\xbb"),
            [b'<', b'<', ..] => self.code(at, 1, b">>").or_else(|| self.link(at, shared)),
            [b'<', ..] => self.link(at, shared),
            [b'|', ..] => self.raw(at),
            [b'/', b'/', ..] if at > 0 && bytes[at - 1] == b':' => self.address(at - 1),
            _ => None,
        }?;
        self.tokens.push(token);
        self.piece_end = token.end();
        Some(token.end())
    }

    fn follows_word(&self, at: usize) -> bool {
        self.text[..at].chars().next_back().is_some_and(char::is_alphanumeric)
    }

    fn is_space(&self, at: usize) -> bool {
        matches!(self.text.as_bytes().get(at), None | Some(b' ' | b'\n'))
    }

    /// The shortest content that has no space at either end.
    fn code(&mut self, at: usize, kind: usize, closer: &[u8; 2]) -> Option<Token> {
        let bytes = self.text.as_bytes();
        let content = at + 2;
        if self.lacks_closer[kind] || self.follows_word(at) || self.is_space(content) {
            return None;
        }
        for last in memchr::memchr_iter(closer[1], &bytes[content..]).map(|last| content + last) {
            let is_in_run = closer[1] == b'>' && bytes.get(last + 1) == Some(&b'>');
            let close = last - 1;
            if close > content
                && bytes[close] == closer[0]
                && !is_in_run
                && !self.is_space(close - 1)
            {
                return Some(Token::new(at, last + 1, Role::Code));
            }
        }
        self.lacks_closer[kind] = true;
        None
    }

    fn raw(&self, at: usize) -> Option<Token> {
        let bytes = self.text.as_bytes();
        let is_bracketed = at > 0 && bytes[at - 1..].starts_with(b"(|)");
        if self.follows_word(at) || self.is_space(at + 1) || is_bracketed {
            return None;
        }
        let close = at + 1 + memchr::memchr(b'|', &bytes[at + 1..])?;
        (close > at + 1 && !self.is_space(close - 1)).then(|| Token::new(at, close + 1, Role::Raw))
    }

    /// The bare address whose scheme ends at `colon`.
    fn address(&mut self, colon: usize) -> Option<Token> {
        let before = self.text.as_bytes().get(self.piece_end..colon)?;
        let length = before.iter().rev().take_while(|&&byte| links::is_scheme_byte(byte)).count();
        let start = (colon - length..colon).find(|&start| {
            self.text.as_bytes()[start].is_ascii_alphabetic() && !self.follows_word(start)
        })?;
        let rest = &self.text[colon + 3..];
        let rest =
            &rest[..rest.find([' ', '\n', '<', '>', '"', '|', '«', '»']).unwrap_or(rest.len())];
        let kept = rest.trim_end_matches(['.', ',', ';', ':', '!', '?', ')', '\'', '*', '_']);
        while self.tokens.pop_if(|token| token.start() >= start).is_some() {}
        Some(Token::new(start, colon + 3 + kept.len(), Role::Address))
    }

    fn link(&mut self, at: usize, shared: &SharedLinks) -> Option<Token> {
        let bytes = self.text.as_bytes();
        if self.bracket <= at {
            self.bracket = memchr::memchr(b'>', &bytes[at..]).map_or(bytes.len(), |next| at + next);
        }
        if self.bracket == bytes.len() || self.opener(at) != at {
            return None;
        }
        let limit = self.openers.limit;
        let end = self.bracket + 1;
        let rest = &self.text[limit + 1..end];
        if limit < self.bracket {
            // No URI holds a bracket, so this search stops at the next opener.
            let uri = &rest[..memchr::memchr2(b'<', b'>', rest.as_bytes())?];
            let is_link = uri.len() + 1 == rest.len() && links::is_uri_after_bar(uri);
            return is_link.then(|| Token::new(at, end, Role::Definition));
        }
        let inside = &self.text[at + 1..limit];
        if links::is_uri_alone(inside) || shared.get(inside).is_some() {
            return Some(Token::new(at, end, Role::Link));
        }
        if inside.starts_with(char::is_alphanumeric) && !self.is_space(limit - 1) {
            self.tokens.push(Token::new(at, at + 1, Role::UndefinedLink));
        }
        None
    }

    /// Of the `<` from `at` to the next bar or `>`, the one that opens a link.
    fn opener(&mut self, at: usize) -> usize {
        if self.openers.limit <= at {
            let bytes = &self.text.as_bytes()[at..self.bracket];
            let length = memchr::memchr(b'|', bytes).unwrap_or(bytes.len());
            let mut all = memchr::memrchr_iter(b'<', &bytes[..length]).map(|opener| at + opener);
            let last = all.clone().next().unwrap_or(at);
            let last_without_space = all.find(|opener| !self.is_space(opener + 1)).unwrap_or(last);
            self.openers = Openers { limit: at + length, last, last_without_space };
        }
        let Openers { last, last_without_space, .. } = self.openers;
        if last_without_space >= at { last_without_space } else { last }
    }
}
