//! Reads the bullet or number that starts a list item, whether it is drawn or typed.

use std::cmp::Ordering;

use doc_layout::numbering;
use doc_model::{Kind, Length, List, Marker, Node, Numbering, Tag};

use crate::recover::line::Line;

/// Indents that differ by less than this are the same.
const SLACK: Length = Length::points(3);
/// How far TextEdit sets the text of an item from the margin of the list around it.
const TEXT_EDIT_STEP: Length = Length::points(36);

/// The start of a list item.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    pub marker: Marker,
    /// For a typed marker, how many bytes of the paragraph's text it takes with the blanks around it.
    pub typed_length: u8,
    /// It could well be prose, so it needs a neighbour of its kind.
    pub is_doubtful: bool,
    /// Where the marker stands.
    indent: Length,
    /// Where the text after it does.
    text_indent: Length,
}

impl Start {
    #[inline]
    pub fn of(line: &Line<'_>) -> Option<Self> {
        let is_prose = line.marker().is_none()
            && (starts_with_word(&line.opening) || is_other_punctuation(line.opening[0]));
        if is_prose { None } else { Self::read(line) }
    }

    fn read(line: &Line<'_>) -> Option<Self> {
        let mut start = Self {
            marker: Marker::default(),
            typed_length: 0,
            is_doubtful: false,
            indent: line.start,
            text_indent: line.left,
        };
        if let Some(Kind::Marker(marker)) = line.marker().map(Node::kind) {
            // A label with no number or bullet in it, such as "Note:", starts no item.
            let is_label = marker.numbering.is_none()
                && line.marker()?.plain_text().trim().chars().count() > 2;
            start.marker = marker;
            return (!is_label).then_some(start);
        }
        let mut opening = [0; 40];
        let opening = opening_of(line.node.children(), &mut opening)?;
        let text = opening.trim_start();
        let (label, rest) = text.split_at(typed_label(text)?.len());
        if line.length as usize <= label.len() || line.breaks > 0 && line.left <= line.start {
            return None;
        }
        let is_set_off = rest.starts_with('\t') || line.left > line.start;
        let (marker, is_doubtful) = typed_marker(label)?;
        start.marker = marker;
        start.marker.typed = true;
        start.is_doubtful = is_doubtful && !(is_set_off && marker.numbering.is_none());
        start.typed_length = (opening.len() - rest.trim_start().len()) as u8;
        start.indent = if opening.starts_with('\t') && line.left > line.start {
            // TextEdit starts every first line at the margin, and a tab leads to the bullet.
            line.start.max(line.left - TEXT_EDIT_STEP)
        } else {
            line.text_start()
        };
        Some(start)
    }

    /// An item that has no marker of its own, such as an entry of typed contents.
    pub fn unmarked(line: &Line<'_>, level: Option<u8>) -> Self {
        let mut marker = Marker::bullet(level);
        marker.typed = true;
        let indent = line.text_start();
        Self { marker, typed_length: 0, is_doubtful: false, indent, text_indent: indent }
    }

    pub fn list(&self) -> List {
        self.marker
            .numbering
            .map_or(List::bullets(), |style| List::numbered(style, self.marker.number))
    }

    /// Whether this is the item after `last` in one list. It settles whether `i` is a letter.
    pub fn follows(&mut self, last: &Self) -> bool {
        if let (Some(wanted), Some(found), true) =
            (last.marker.numbering, self.marker.numbering, self.marker.typed)
            && wanted != found
            && let Some(number) =
                numbering::value(wanted, &numbering::label(found, self.marker.number))
            && number == last.marker.number.wrapping_add(1)
        {
            self.marker.numbering = Some(wanted);
            self.marker.number = number;
        }
        self.marker.numbering == last.marker.numbering
            && (self.marker.numbering.is_none()
                || self.marker.number == last.marker.number.wrapping_add(1))
    }

    /// Whether it lies deeper than `other`, level with it, or further out.
    pub fn depth_against(&self, other: &Self) -> Ordering {
        match (self.marker.level, other.marker.level) {
            (Some(level), Some(other)) if level != other => level.cmp(&other),
            _ if self.indent > other.indent + SLACK => Ordering::Greater,
            _ if self.indent + SLACK < other.indent => Ordering::Less,
            _ => Ordering::Equal,
        }
    }

    /// Whether a paragraph that has no marker and begins at `start` is a further paragraph of this item.
    pub fn is_continued_at(&self, start: Length) -> bool {
        self.text_indent > self.indent + SLACK && start + SLACK >= self.text_indent
    }
}

/// Whether text starts with letters that no marker does, as nearly all prose does.
fn starts_with_word(text: &[u8]) -> bool {
    let is_roman = |letter: u8| {
        matches!(letter.to_ascii_lowercase(), b'i' | b'v' | b'x' | b'l' | b'c' | b'd' | b'm')
    };
    match *text {
        [first, second, ..] if first.is_ascii_alphabetic() && second.is_ascii_alphabetic() => {
            !(is_roman(first) && is_roman(second))
        }
        _ => false,
    }
}

/// Whether `byte` is punctuation that starts no marker.
fn is_other_punctuation(byte: u8) -> bool {
    byte.is_ascii_punctuation() && !matches!(byte, b'(' | b'-' | b'*' | b'+')
}

/// The first few characters of a line, among which a marker would be.
pub fn opening_of<'a, 'b>(
    inlines: impl Iterator<Item = Node<'a>>,
    buffer: &'b mut [u8],
) -> Option<&'b str> {
    let mut length = 0;
    for child in inlines {
        let piece = match child.tag() {
            Tag::Tab => "\t",
            Tag::Anchor if child.is_empty() => "",
            Tag::Text => child.text()?,
            _ => break,
        };
        let taken = piece.floor_char_boundary(buffer.len() - length);
        buffer[length..length + taken].copy_from_slice(&piece.as_bytes()[..taken]);
        length += taken;
        if taken < piece.len() {
            break;
        }
    }
    str::from_utf8(&buffer[..length]).ok()
}

/// The bullet or number that `text` could start with.
pub fn typed_label(text: &str) -> Option<&str> {
    let text = text.trim_start();
    if starts_with_word(text.as_bytes()) {
        return None;
    }
    let word = text.split_once(char::is_whitespace).map(|(word, _)| word);
    word.filter(|word| typed_marker(word).is_some()).or_else(|| joined_label(text))
}

/// A marker that has no space after it, as in `1)text`.
fn joined_label(text: &str) -> Option<&str> {
    let after_digits = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = if after_digits.len() < text.len() {
        // A file name such as `1.txt` goes on in lower case.
        let after_dot = after_digits.strip_prefix('.');
        let after_dot = after_dot.filter(|rest| !rest.starts_with(char::is_lowercase));
        after_dot.or_else(|| after_digits.strip_prefix([')', '）', '、']))?
    } else {
        text.strip_prefix(['•', '・'])?
    };
    let label = &text[..text.len() - rest.len()];
    (rest.starts_with(char::is_alphabetic) && typed_marker(label).is_some()).then_some(label)
}

/// The marker that `label` is, and whether prose could start so.
fn typed_marker(label: &str) -> Option<(Marker, bool)> {
    const BULLETS: &str = "•◦▪▫·●○■‣⁃・➢►▸\u{f0b7}\u{f0a7}";
    const DOUBTFUL_BULLETS: &str = "-*–o+";
    if let Ok(sign) = label.parse::<char>() {
        let is_doubtful = DOUBTFUL_BULLETS.contains(sign);
        return (is_doubtful || BULLETS.contains(sign))
            .then_some((Marker::bullet(None), is_doubtful));
    }
    let bracketed = label.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
    let digits = bracketed
        .or_else(|| label.strip_suffix(['.', ')', '）', '、']))
        .filter(|digits| (1..=4).contains(&digits.len()))?;
    let styles: &[Numbering] = match digits.as_bytes() {
        [b'0'..=b'9', ..] => {
            let number = digits.parse().ok().filter(|_| digits.len() <= 3)?;
            return Some((Marker::number(Numbering::Decimal, number, None), true));
        }
        [b'i' | b'I'] | [_, _, ..] => &[Numbering::LowerRoman, Numbering::UpperRoman],
        _ => &[Numbering::LowerAlpha, Numbering::UpperAlpha],
    };
    if !digits.bytes().all(|byte| byte.is_ascii_alphabetic()) {
        return None;
    }
    let marker =
        |&style: &Numbering| Some(Marker::number(style, numbering::value(style, digits)?, None));
    Some((styles.iter().find_map(marker)?, true))
}
