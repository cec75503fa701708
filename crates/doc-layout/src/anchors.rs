//! Names for the places that links lead to.

use std::borrow::Cow;

use doc_model::{Document, Kind, Node, Tag};
use doc_text::{ByteSet, StringSet};
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

/// All but ASCII letters, digits and `_ . - :`.
static NOT_IN_ID: ByteSet =
    ByteSet::new(b"/;<=>?@[\\]^`").with_range(0, b',').with_range(b'{', 0xff);

/// The id that GitHub gives a heading with this text.
///
/// ```
/// assert_eq!(doc_layout::anchors::slug("The\u{301} vert!"), "the\u{301}-vert");
/// ```
pub fn slug(text: &str) -> String {
    untrimmed_slug(text.trim())
}

/// The same with a hyphen for a space at either end, which a heading has beside a picture.
#[doc(hidden)]
pub fn untrimmed_slug(text: &str) -> String {
    if text.is_ascii() {
        let mut id = text.to_ascii_lowercase().into_bytes();
        id.retain(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b' ' | b'-' | b'_'));
        for byte in id.iter_mut() {
            *byte = if *byte == b' ' { b'-' } else { *byte };
        }
        return String::from_utf8(id).unwrap_or_default();
    }
    let mut id = text.to_lowercase().replace(' ', "-");
    id.retain(|c| c == '-' || is_in_word(c));
    id
}

/// Whether it is a letter, a combining mark, a digit or a connector such as `_`.
fn is_in_word(c: char) -> bool {
    use GeneralCategory::{
        ConnectorPunctuation, DecimalNumber, EnclosingMark, NonspacingMark, SpacingMark,
    };
    c.is_alphabetic()
        || matches!(
            c.general_category(),
            NonspacingMark | SpacingMark | EnclosingMark | DecimalNumber | ConnectorPunctuation
        )
}

/// Appends the id that Maven's Doxia makes of a text, in APT, XDoc and its Markdown alike.
///
/// ```
/// let mut id = String::new();
/// doc_layout::anchors::push_doxia_id(&mut id, "Q&A (old)");
/// assert_eq!(id, "Q.26A_.28old.29");
/// ```
#[doc(hidden)]
pub fn push_doxia_id(out: &mut String, text: &str) {
    let text = text.trim_matches(|c: char| c <= ' ');
    if text.starts_with(|c: char| !c.is_ascii_alphabetic() && c != '_') {
        out.push('a');
    }

    let mut kept = 0;
    for (at, byte) in text.bytes().enumerate() {
        if byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-') {
            continue;
        }
        if kept < at {
            out.push_str(&text[kept..at]);
        }
        kept = at + 1;
        if byte == b' ' {
            out.push('_');
        } else {
            push_escaped(out, byte);
        }
    }
    out.push_str(&text[kept..]);
}

/// Among a document's extras, the key that says that links from elsewhere may already name its
/// anchors just as they are written.
#[doc(hidden)]
pub const PUBLISHED_NAMES: &str = "anchors.published";

/// An anchor's name in a form that is both an HTML id and a URI fragment without escapes.
///
/// It depends on nothing but the name, so links between documents agree, and a name that is already
/// in this form is unchanged.
///
/// ```
/// assert_eq!(doc_layout::anchors::web_id("Upp::Ctrl::Add(Ctrl& c)"), "Upp::Ctrl::Add.28Ctrl.26_c.29");
/// ```
pub fn web_id(name: &str) -> Cow<'_, str> {
    let plain = NOT_IN_ID.find(name.as_bytes(), 0);
    if name[plain..].chars().all(stays_in_id) {
        return name.into();
    }
    let mut id = String::with_capacity(name.len() * 2);
    push_web_id(&mut id, name);
    id.into()
}

/// Appends [`web_id`] of `name`.
#[doc(hidden)]
pub fn push_web_id(out: &mut String, mut name: &str) {
    loop {
        let (plain, rest) = name.split_at(NOT_IN_ID.find(name.as_bytes(), 0));
        out.push_str(plain);
        let Some(c) = rest.chars().next() else { return };
        let (spelling, after) = rest.split_at(c.len_utf8());
        match c {
            ' ' => out.push('_'),
            _ if stays_in_id(c) => out.push(c),
            _ => spelling.bytes().for_each(|byte| push_escaped(out, byte)),
        }
        name = after;
    }
}

/// The ASCII sign whose escape starts a [`web_id`], as `.28` stands for `(`, and the rest of the id.
#[doc(hidden)]
pub fn split_escaped_sign(id: &str) -> Option<(char, &str)> {
    let (digits, rest) = id.strip_prefix('.')?.split_at_checked(2)?;
    let is_hex = digits.bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'A'..=b'F'));
    let byte = u8::from_str_radix(digits, 16).ok()?;
    (is_hex && byte.is_ascii_punctuation()).then_some((char::from(byte), rest))
}

#[inline]
fn stays_in_id(c: char) -> bool {
    if c.is_ascii() { !NOT_IN_ID.has(c as u8) } else { c.is_numeric() || is_in_word(c) }
}

#[inline]
fn push_escaped(out: &mut String, byte: u8) {
    let digit = |value: u8| char::from(b"0123456789ABCDEF"[usize::from(value)]);
    out.push('.');
    out.push(digit(byte >> 4));
    out.push(digit(byte & 15));
}

/// The name by which to link to a heading: its own id, or else the first anchor inside it.
pub fn of_heading(heading: Node<'_>) -> Option<&str> {
    std::iter::once(heading).chain(heading.descendants()).find_map(name_of)
}

/// Every name that the document gives to a place, in order.
#[doc(hidden)]
pub fn names_in(document: &Document) -> impl Iterator<Item = &str> {
    document.nodes_of(&[Tag::Anchor, Tag::Heading]).filter_map(name_of)
}

/// The name that a node gives to its place: an anchor's, or a heading's id.
#[inline]
pub fn name_of(node: Node<'_>) -> Option<&str> {
    if !matches!(node.tag(), Tag::Anchor | Tag::Heading) {
        return None;
    }
    match node.kind() {
        Kind::Anchor(name) => Some(name),
        Kind::Heading(heading) => Some(heading.id),
        _ => None,
    }
    .filter(|name| !name.is_empty())
}

/// Makes ids unique by numbering the repeats, in constant time however often one repeats.
///
/// ```
/// let mut ids = doc_layout::anchors::UniqueIds::new('-');
/// let made = ["tea", "tea", "tea"].map(|id| ids.claim(id.to_owned()));
/// assert_eq!(made, ["tea", "tea-1", "tea-2"]);
/// ```
#[derive(Clone, Debug)]
pub struct UniqueIds {
    separator: char,
    taken: StringSet,
    /// For each id that is taken, the last number that was put after it.
    repeats: Vec<u32>,
    /// Room for an id with a number.
    numbered: String,
}

impl UniqueIds {
    /// No id is taken yet. `separator` goes before the number.
    pub fn new(separator: char) -> Self {
        Self {
            separator,
            taken: StringSet::default(),
            repeats: Vec::new(),
            numbered: String::new(),
        }
    }

    /// Whether `id` is taken.
    pub fn contains(&self, id: &str) -> bool {
        self.taken.number_of(id).is_some()
    }

    /// Takes `id`, or if that is taken, the first free one with a number after it.
    pub fn claim(&mut self, mut id: String) -> String {
        let given = self.claim_numbered(&id);
        id.push_str(&self.taken[given][id.len()..]);
        id
    }

    /// Like [`UniqueIds::claim`], but gives the id's number in [`UniqueIds::taken`].
    #[doc(hidden)]
    pub fn claim_numbered(&mut self, id: &str) -> u32 {
        let wanted = self.taken.insert(id);
        let mut given = wanted;
        while !given.is_new {
            let repeats = &mut self.repeats[wanted.number as usize];
            *repeats += 1;
            self.numbered.clear();
            self.numbered.push_str(id);
            self.numbered.push(self.separator);
            doc_text::push_number(&mut self.numbered, u64::from(*repeats));
            given = self.taken.insert(&self.numbered);
        }
        self.repeats.push(0);
        given.number
    }

    /// Takes `id` as it is, whether or not it is taken already.
    #[doc(hidden)]
    pub fn reserve(&mut self, id: &str) {
        if self.taken.insert(id).is_new {
            self.repeats.push(0);
        }
    }

    /// Every id that is taken.
    #[doc(hidden)]
    pub fn taken(&self) -> &StringSet {
        &self.taken
    }
}
