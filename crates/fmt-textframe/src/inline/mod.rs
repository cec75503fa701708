//! Parses the text of one block, in three passes over one list of tokens: the pieces whose content
//! is not markup, then the spans, then punctuation. Plain text between tokens is never touched.
//!
//! The text has single spaces and line feeds for white space, and none at its ends.

mod links;
mod punctuation;
mod scan;
mod spans;
mod token;

use std::borrow::Cow;

use doc_model::Mark;

pub use self::links::{SharedLinks, is_uri_after_bar, is_uri_alone, resolve};
pub use self::token::{Role, Token, precedes_opener, starts_span};
use crate::syntax::has_tag;

/// One step through parsed text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'a> {
    Text(&'a str),
    LineEnd,
    Open(Mark),
    Close,
    Code(&'a str),
    Html(&'a str),
    Link {
        at: usize,
        uri: &'a str,
        text: &'a str,
    },
    /// What follows looks like a link, but is text.
    UndefinedLink {
        at: usize,
    },
}

/// The parser. It keeps its buffers from block to block.
#[derive(Debug, Default)]
pub struct Inline {
    tokens: Vec<Token>,
}

impl Inline {
    #[inline]
    pub fn parse(&mut self, text: &str, shared: &SharedLinks) {
        if scan::scan(text, Some(shared), &mut self.tokens) {
            spans::pair(text, &mut self.tokens);
            punctuation::resolve(text, &mut self.tokens);
        }
    }

    /// Walks the text that was parsed last.
    #[inline]
    pub fn events(&self, text: &str, shared: &SharedLinks, mut emit: impl FnMut(Event<'_>)) {
        let mut at = 0;
        for token in &self.tokens {
            let start = token.start();
            let source = || &text[token.start()..token.end()];
            if matches!(token.role, Role::Address | Role::Plain | Role::Marker(_)) {
                continue;
            }
            if at < start {
                emit(Event::Text(&text[at..start]));
            }
            at = token.end();
            match token.role {
                Role::LineEnd => emit(Event::LineEnd),
                Role::Open(mark) => emit(Event::Open(mark)),
                Role::Close => emit(Event::Close),
                Role::Sign(sign) => emit(Event::Text(sign.encode_utf8(&mut [0; 4]))),
                // Either kind of fence is two bytes long.
                Role::Code => emit(Event::Code(&one_line(&text[start + 2..at - 2]))),
                Role::Raw => match one_line(&text[start + 1..at - 1]) {
                    raw if has_tag(&raw) => emit(Event::Html(&raw)),
                    raw => emit(Event::Text(&html_escape::decode_html_entities(&raw))),
                },
                Role::Link | Role::Definition => {
                    let (text, uri) = links::resolve(source(), shared);
                    emit(Event::Link { at: start, uri: &uri, text: &text });
                }
                Role::UndefinedLink => {
                    emit(Event::UndefinedLink { at: start });
                    emit(Event::Text(source()));
                }
                _ => emit(Event::Text(source())),
            }
        }
        if at < text.len() {
            emit(Event::Text(&text[at..]));
        }
    }

    /// The tokens of the text that was parsed last which do not stand for themselves.
    pub fn markup(&self) -> impl Iterator<Item = &Token> {
        self.tokens.iter().filter(|token| {
            let is_text = matches!(token.role, Role::Marker(_) | Role::Quote(_) | Role::Plain);
            !is_text && !matches!(token.role, Role::Address | Role::UndefinedLink | Role::LineEnd)
        })
    }

    /// The links in `text` that have both a text and a URI, with their brackets.
    pub fn definitions<'t>(&mut self, text: &'t str) -> impl Iterator<Item = &'t str> {
        scan::scan(text, Some(&SharedLinks::default()), &mut self.tokens);
        let definitions = self.tokens.iter().filter(|token| token.role == Role::Definition);
        definitions.map(|token| &text[token.start()..token.end()])
    }

    /// Whether `text` is nothing but links that have both a text and a URI.
    pub fn only_defines(&mut self, text: &str) -> bool {
        let mut links = self.definitions(text);
        links.try_fold(text, |rest, link| Some(rest.strip_prefix(link)?.trim_ascii_start()))
            == Some("")
    }

    /// Whether `text` is one link.
    pub fn is_link(&mut self, text: &str, shared: &SharedLinks) -> bool {
        scan::scan(text, Some(shared), &mut self.tokens);
        matches!(self.tokens[..], [token] if matches!(token.role, Role::Link | Role::Definition)
            && token.end() - token.start() == text.len())
    }
}

/// `text` with smart punctuation but no markup, as in a link.
pub fn punctuated(text: Cow<'_, str>) -> Cow<'_, str> {
    if !text.contains(['\'', '"']) && !text.contains("--") && !text.contains("...") {
        return text;
    }
    let mut inline = Inline::default();
    scan::scan(&text, None, &mut inline.tokens);
    punctuation::resolve(&text, &mut inline.tokens);
    let mut out = String::with_capacity(text.len());
    let mut at = 0;
    for token in inline.tokens {
        if let Role::Sign(sign) = token.role {
            out.push_str(&text[at..token.start()]);
            out.push(sign);
            at = token.end();
        }
    }
    (out + &text[at..]).into()
}

#[inline]
fn one_line(text: &str) -> Cow<'_, str> {
    if text.contains('\n') { text.replace('\n', " ").into() } else { text.into() }
}
