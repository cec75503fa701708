//! What the start and the end of a line mean. The reader obeys these rules, and the writer steers
//! clear of them.

/// The width of one stop of indentation.
pub const STOP: usize = 4;
/// The longest line of a generated document, and of a heading that nothing else marks.
pub const WIDTH: usize = 78;
pub const DEEPEST_HEADING: u8 = 6;

/// The openers and closers of code, both in a line and around a block.
pub const CODE_FENCES: [(&str, &str); 2] = [("«", "»"), ("<<", ">>")];

/// What ends a sentence.
const STOPS: [char; 10] = ['.', '!', '?', ':', ';', ',', '…', '。', '！', '？'];
/// What may follow the end of a sentence.
const AFTER_STOPS: [char; 10] = ['"', '\'', '”', '’', ')', ']', '*', '_', '/', '-'];

#[inline]
pub fn ends_in_stop(line: &str) -> bool {
    line.as_bytes().last() == Some(&b'.') || line.trim_end_matches(AFTER_STOPS).ends_with(STOPS)
}

/// Whether a block of this one line is a heading without any other hint.
pub fn is_heading_by_itself(line: &str) -> bool {
    !ends_in_stop(line)
        && !line.ends_with(['>', '»', '|'])
        && (line.len() <= WIDTH || line.chars().nth(WIDTH).is_none())
        && line.contains(char::is_alphanumeric)
}

/// Whether the line rules off a heading.
pub fn is_rule(line: &str) -> bool {
    line.len() >= 2 && line.bytes().all(|byte| byte == b'-')
}

/// The closer and the language of the code block that `line` opens.
#[inline]
pub fn code_opener(line: &str) -> Option<(&'static str, &str)> {
    if !matches!(line.as_bytes(), [b'<', b'<', ..] | [0xc2, 0xab, ..]) {
        return None;
    }
    let (closer, rest) = CODE_FENCES
        .iter()
        .find_map(|&(opener, closer)| Some((closer, line.strip_prefix(opener)?)))?;
    let word = rest.strip_suffix(':').unwrap_or(rest).trim_matches([' ', '\t']);
    word.chars().all(is_language_char).then_some((closer, word))
}

pub fn is_language_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '+' | '#' | '.' | '_' | '-' | '/')
}

/// The white space after a marker.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    None,
    OneSpace,
    TwoSpaces,
    /// Three spaces or a tab.
    Indent,
}

impl Gap {
    /// The gap that starts `bytes`.
    #[inline]
    pub fn before(bytes: &[u8]) -> Self {
        match bytes {
            [b'\t', ..] | [b' ', b'\t', ..] | [b' ', b' ', b' ' | b'\t', ..] => Self::Indent,
            [b' ', b' ', ..] => Self::TwoSpaces,
            [b' ', ..] => Self::OneSpace,
            _ => Self::None,
        }
    }
}

/// The symbol that starts a list item.
#[derive(Clone, Copy, Debug)]
pub struct ItemMarker {
    /// In bytes.
    pub length: usize,
    /// The number that it declares; `None` for a bullet.
    pub number: Option<u32>,
    pub gap: Gap,
}

/// The marker that `line` starts with.
#[inline]
pub fn item_marker(line: &str) -> Option<ItemMarker> {
    let bytes = line.as_bytes();
    let (length, number, least_gap) = match bytes {
        [b'*' | b'-', ..] => (1, None, Gap::OneSpace),
        [b'o' | b'.', ..] => (1, None, Gap::TwoSpaces),
        [0xe2, ..] if line.starts_with('•') => ('•'.len_utf8(), None, Gap::OneSpace),
        [b'#', b'.', ..] => (2, Some(1), Gap::OneSpace),
        [b'0'..=b'9', ..] => {
            let dot = bytes.iter().position(|byte| !byte.is_ascii_digit())?;
            let number = (bytes[dot] == b'.').then(|| line[..dot].parse().unwrap_or(u32::MAX))?;
            (dot + 1, Some(number), Gap::OneSpace)
        }
        _ => return None,
    };
    let gap = Gap::before(&bytes[length..]);
    (gap >= least_gap).then_some(ItemMarker { length, number, gap })
}

/// Whether raw text holds a tag. Without one it is only text that the parser must leave alone.
pub fn has_tag(raw: &str) -> bool {
    let starts_name = |byte: &u8| byte.is_ascii_alphabetic() || matches!(byte, b'/' | b'!' | b'?');
    memchr::memchr_iter(b'<', raw.as_bytes())
        .any(|at| raw.as_bytes().get(at + 1).is_some_and(starts_name))
}
