//! Parses the printed Lisp values in a file.

/// No value that TEdit writes is nearly so deep, and the bound lets the rest of the crate recurse.
const MAX_DEPTH: usize = 32;
/// Nor has any nearly so many bytes, which keeps its tree small.
const MAX_BYTES: usize = 64 * 1024;

#[derive(Debug)]
pub enum Value<'a> {
    /// A symbol, a number or a string, as it is printed.
    Atom(&'a [u8]),
    List(Vec<Value<'a>>),
}

impl<'a> Value<'a> {
    pub fn items(&self) -> &[Self] {
        match self {
            Self::Atom(_) => &[],
            Self::List(items) => items,
        }
    }

    /// The name of a symbol without its package, or nothing for a list.
    pub fn name(&self) -> &'a [u8] {
        match self {
            Self::Atom(atom) => atom.strip_prefix(b"IL:").unwrap_or(atom),
            Self::List(_) => b"",
        }
    }

    pub fn number(&self) -> Option<f64> {
        str::from_utf8(self.name()).ok()?.parse().ok().filter(|number: &f64| number.is_finite())
    }

    /// The value after `key` in a property list.
    pub fn property(&self, key: &[u8]) -> Option<&Self> {
        let (pairs, _) = self.items().as_chunks::<2>();
        pairs.iter().find(|[known, _]| known.name() == key).map(|[_, value]| value)
    }
}

/// The values in `text`, as a list. Lists that are left open end with the text.
pub fn parse(text: &[u8]) -> Value<'_> {
    let mut rest = &text[..text.len().min(MAX_BYTES)];
    parse_items(&mut rest, 0)
}

fn parse_items<'a>(rest: &mut &'a [u8], depth: usize) -> Value<'a> {
    let mut items = Vec::new();
    while let Some(token) = next_token(rest) {
        match token {
            b")" => break,
            b"(" if depth < MAX_DEPTH => items.push(parse_items(rest, depth + 1)),
            atom => items.push(Value::Atom(atom)),
        }
    }
    Value::List(items)
}

/// How many bytes the first value of `text` takes, if it ends.
pub fn length(text: &[u8]) -> Option<usize> {
    let mut rest = text;
    let mut depth = 0_usize;
    loop {
        match next_token(&mut rest)? {
            b"(" => depth += 1,
            b")" => depth = depth.checked_sub(1)?,
            _ => {}
        }
        if depth == 0 {
            return Some(text.len() - rest.len());
        }
    }
}

fn next_token<'a>(rest: &mut &'a [u8]) -> Option<&'a [u8]> {
    let text = rest.trim_ascii_start();
    let mut end = usize::from(matches!(text.first()?, b'(' | b')' | 0));
    if end == 0 {
        let mut is_quoted = false;
        while let Some(&byte) = text.get(end) {
            match byte {
                b'%' => end += 1,
                b'"' => is_quoted = !is_quoted,
                // No value has a NUL, and the next entry of the table starts with one.
                b'(' | b')' | 0 if !is_quoted => break,
                _ if byte.is_ascii_whitespace() && !is_quoted => break,
                _ => {}
            }
            end += 1;
        }
    }
    let (token, later) = text.split_at(end.min(text.len()));
    *rest = later;
    Some(token)
}
