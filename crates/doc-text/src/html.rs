//! Splits a piece of HTML into tags and text, for raw markup that must reach another format.
//!
//! It builds no tree and never fails: whatever is not a tag is text.
//!
//! ```
//! use doc_text::html::{Token, tokens};
//! let text: String = tokens("<b>caf&eacute;</b> &lt; 3")
//!     .filter_map(|token| if let Token::Text(text) = token { Some(text) } else { None })
//!     .collect();
//! assert_eq!(text, "café < 3");
//! ```

use std::borrow::Cow;

/// No element has a use for more, and a list of millions would be many times its source's size.
const MOST_ATTRIBUTES: usize = 1000;

/// A piece of HTML.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Token<'a> {
    /// Text, with its entities decoded.
    Text(Cow<'a, str>),
    /// A start tag.
    Start(Element<'a>),
    /// An end tag, by its name in lower case.
    End(String),
    /// The text of a comment.
    Comment(&'a str),
    /// What shows nothing: a declaration, or a whole script or style sheet.
    Hidden,
}

/// A start tag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Element<'a> {
    name: String,
    attributes: Vec<(&'a str, &'a str)>,
}

impl<'a> Element<'a> {
    /// Its name in lower case.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The value of an attribute, with its entities decoded.
    pub fn attribute(&self, key: &str) -> Option<Cow<'a, str>> {
        let (_, value) = self.attributes.iter().find(|(name, _)| name.eq_ignore_ascii_case(key))?;
        Some(decode_entities(value))
    }
}

/// The names and values in what follows a tag's name.
fn attributes(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut rest = text.trim_start();
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let (name, after) =
            rest.split_at(rest.find(|c: char| c == '=' || c.is_whitespace()).unwrap_or(rest.len()));
        let (value, after) = match after.trim_start().strip_prefix('=').map(str::trim_start) {
            Some(quoted) if quoted.starts_with(['"', '\'']) => {
                let quote = char::from(quoted.as_bytes()[0]);
                quoted[1..].split_once(quote).unwrap_or((&quoted[1..], ""))
            }
            Some(bare) => bare.split_once(char::is_whitespace).unwrap_or((bare, "")),
            None => ("", after),
        };
        rest = after.trim_start();
        Some((name, value))
    })
}

/// The pieces of `html`, in order.
pub fn tokens(mut html: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        let (token, length) = markup(html).or_else(|| {
            let length =
                1 + html.as_bytes().get(1..)?.iter().take_while(|&&byte| byte != b'<').count();
            Some((Token::Text(decode_entities(&html[..length])), length))
        })?;
        html = &html[length..];
        Some(token)
    })
}

/// The tag or comment that starts `html`, and its length.
fn markup(html: &str) -> Option<(Token<'_>, usize)> {
    if let Some(comment) = html.strip_prefix("<!--") {
        let end = comment.find("-->");
        return Some((
            Token::Comment(&comment[..end.unwrap_or(comment.len())]),
            end.map_or(html.len(), |end| end + 7),
        ));
    }
    let inside = html
        .strip_prefix('<')
        .filter(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic() || "/!?".contains(c)))?;
    // Stopping at the next `<`, even in quotes, keeps many unclosed tags linear.
    let mut quote: Option<char> = None;
    let end = inside.find(|c: char| {
        quote = match quote {
            None if c == '"' || c == '\'' => Some(c),
            Some(open) if open == c => None,
            unchanged => unchanged,
        };
        c == '<' || c == '>' && quote.is_none()
    });
    let inside = &inside[..end.filter(|&end| inside[end..].starts_with('>'))?];
    let length = inside.len() + 2;
    if let Some(name) = inside.strip_prefix('/') {
        return Some((Token::End(name.trim().to_ascii_lowercase()), length));
    }
    let (name, rest) = inside
        .split_at(inside.find(|c: char| c.is_whitespace() || c == '/').unwrap_or(inside.len()));
    let name = name.to_ascii_lowercase();
    if name == "script" || name == "style" {
        let is_end = |&(at, _): &(usize, &str)| {
            html.get(at + 2..at + 2 + name.len()).is_some_and(|end| end.eq_ignore_ascii_case(&name))
        };
        return Some((
            Token::Hidden,
            html.match_indices("</").find(is_end).map_or(html.len(), |(at, _)| at),
        ));
    }
    Some((
        if name.starts_with(['!', '?']) {
            Token::Hidden
        } else {
            Token::Start(Element {
                name,
                attributes: attributes(rest).take(MOST_ATTRIBUTES).collect(),
            })
        },
        length,
    ))
}

/// Decodes numeric references and named entities. An unknown one stays as it is written.
pub fn decode_entities(text: &str) -> Cow<'_, str> {
    html_escape::decode_html_entities(text)
}
