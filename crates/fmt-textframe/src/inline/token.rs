//! The stretches of a block's text that may be more than text, and what stands beside each.

use doc_model::Mark;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    start: u32,
    end: u32,
    pub role: Role,
    /// For a marker that can open a span, the index of the token that would close it; else 0.
    pub closer: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Code,
    Raw,
    /// `scheme://…` without brackets, which stays as it was typed.
    Address,
    /// `<URI>`, or `<text>` with a shared URI.
    Link,
    /// `<text | URI>`.
    Definition,
    /// The `<` of a `<text>` that has no URI.
    UndefinedLink,
    LineEnd,
    /// It may open or close a span. If it does neither, it is text.
    Marker(Marker),
    /// A run of slashes, which no italic span passes.
    Plain,
    Quote(Quote),
    Open(Mark),
    Close,
    /// The character that replaces it.
    Sign(char),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Underscore,
    Asterisk,
    Slash,
    TwoHyphens,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quote {
    Single,
    Double,
    TwoSingles,
}

impl Token {
    #[inline]
    pub fn new(start: usize, end: usize, role: Role) -> Self {
        Self { start: start as u32, end: end as u32, role, closer: 0 }
    }

    #[inline]
    pub fn start(&self) -> usize {
        self.start as usize
    }

    #[inline]
    pub fn end(&self) -> usize {
        self.end as usize
    }

    /// The character that its neighbours see, if that is not the one in the text. A piece whose
    /// content is not markup is like one letter.
    #[inline]
    fn stand_in(&self) -> Option<char> {
        match self.role {
            Role::Code | Role::Raw | Role::Address | Role::Link | Role::Definition => Some('a'),
            Role::LineEnd => Some(' '),
            Role::Sign(sign) => Some(sign),
            _ => None,
        }
    }

    #[inline]
    fn is_span_edge(&self) -> bool {
        matches!(self.role, Role::Open(_) | Role::Close)
    }
}

/// The character before a token, looking past the edges of spans. The block's start is a space.
#[inline]
pub fn before(text: &str, tokens: &[Token], index: usize) -> char {
    let mut at = tokens[index].start();
    for token in tokens[..index].iter().rev() {
        match token.stand_in() {
            _ if token.end() != at => break,
            Some(c) => return c,
            None if token.is_span_edge() => at = token.start(),
            None => break,
        }
    }
    text[..at].chars().next_back().unwrap_or(' ')
}

/// The character after a token, in the same way.
#[inline]
pub fn after(text: &str, tokens: &[Token], index: usize) -> char {
    let mut at = tokens[index].end();
    for token in &tokens[index + 1..] {
        match token.stand_in() {
            _ if token.start() != at => break,
            Some(c) => return c,
            None if token.is_span_edge() => at = token.end(),
            None => break,
        }
    }
    text[at..].chars().next().unwrap_or(' ')
}

/// Whether a span or a quotation can open after `c`.
#[inline]
pub fn precedes_opener(c: char) -> bool {
    matches!(c, ' ' | '-' | '–' | '—' | '(' | '[' | '{' | '"' | '\'' | '“' | '‘')
}

/// Whether the content of a span can start with `c`.
#[inline]
pub fn starts_span(c: char) -> bool {
    c.is_alphanumeric()
        || matches!(c, '(' | '[' | '"' | '\'' | '“' | '‘' | '$' | '£' | '€' | '#' | '@' | '¿' | '¡')
}

/// Whether the content of a span can end with `c`.
#[inline]
pub fn ends_span(c: char) -> bool {
    !matches!(c, ' ' | '(' | '[' | '{')
}
