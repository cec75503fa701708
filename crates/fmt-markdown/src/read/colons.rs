//! Keeps the parser from taking `:warning:` or `:::` at the start of a line for a definition.
//!
//! In every renderer that has definition lists, white space must follow the colon. pulldown-cmark
//! does not ask for that.

use std::borrow::Cow;

use pulldown_cmark::{Event, Options, Parser, Tag};

/// Escaping one colon can uncover another, which was inside the false definition.
const MAX_ROUNDS: usize = 8;

/// A text and the options under which it has only true definitions.
pub struct Prepared<'t> {
    pub text: Cow<'t, str>,
    pub options: Options,
    /// Pairs of an offset in `text` and the same place in the original.
    pub origins: Vec<(usize, usize)>,
}

pub fn prepare(text: &str, options: Options) -> Prepared<'_> {
    let mut prepared = Prepared { text: text.into(), options, origins: Vec::new() };
    if !leading_colons(text).any(|at| starts_definition(text, at)) {
        return prepared;
    }
    prepared.options |= Options::ENABLE_DEFINITION_LIST;
    if leading_colons(text).all(|at| starts_definition(text, at)) {
        return prepared;
    }
    let mut escaped = Vec::new();
    for _ in 0..MAX_ROUNDS {
        let known = escaped.len();
        escaped.extend(prepared.false_definitions());
        if escaped.len() == known {
            return prepared;
        }
        escaped.sort_unstable();
        prepared.escape(text, &escaped);
    }
    Prepared { text: text.into(), options, origins: Vec::new() }
}

impl Prepared<'_> {
    /// The offsets of their colons in the original.
    fn false_definitions(&self) -> Vec<usize> {
        Parser::new_ext(&self.text, self.options)
            .into_offset_iter()
            .filter(|(event, _)| *event == Event::Start(Tag::DefinitionListDefinition))
            .filter_map(|(_, range)| Some(range.start + self.text[range].find(':')?))
            .filter(|&at| !starts_definition(&self.text, at))
            .map(|at| doc_text::source_offset(&self.origins, at))
            .collect()
    }

    fn escape(&mut self, original: &str, colons: &[usize]) {
        let mut text = String::with_capacity(original.len() + colons.len());
        let mut done = 0;
        self.origins.clear();
        for &at in colons {
            text.extend([&original[done..at], "\\"]);
            self.origins.push((text.len(), at));
            done = at;
        }
        text.push_str(&original[done..]);
        self.text = text.into();
    }
}

/// The offsets of the colons that only indentation and quotation marks precede on their lines.
fn leading_colons(text: &str) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    memchr::memchr_iter(b':', bytes).filter(|&at| {
        let before = bytes[..at].iter().rfind(|byte| !matches!(byte, b' ' | b'\t' | b'>'));
        before == Some(&b'\n')
    })
}

fn starts_definition(text: &str, colon: usize) -> bool {
    matches!(text.as_bytes().get(colon + 1), None | Some(b' ' | b'\t' | b'\n'))
}
