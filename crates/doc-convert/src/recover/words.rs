//! What the words of a line say about it, whatever their looks.

pub fn is_colon(c: char) -> bool {
    matches!(c, ':' | '：')
}

/// How many words ASCII white space parts `text` into.
pub fn count(text: &str) -> usize {
    text.split_ascii_whitespace().count()
}

/// Whether `text` has at least `letters` capitals and no lower case.
pub fn is_capitals(text: &str, letters: usize) -> bool {
    !text.chars().any(char::is_lowercase)
        && text.chars().filter(|c| c.is_uppercase()).count() >= letters
}

/// Whether `text` has none of the signs that programs are written with.
pub fn is_plain_words(text: &str) -> bool {
    text.chars().all(|c| c.is_alphanumeric() || c.is_whitespace() || ",.-–'’&".contains(c))
}

/// Whether `text` ends as a clause does, or as a sentence of more than `words` words.
pub fn ends_like_prose(text: &str, words: usize) -> bool {
    text.ends_with([',', ';', '，', '；', '。'])
        || text.ends_with(['.', '!']) && !text.ends_with("...") && count(text) > words
}

/// Whether `text` starts as `Table 2` does.
pub fn is_caption(text: &str) -> bool {
    const KINDS: &[&str] = &[
        "abbildung",
        "fig.",
        "figura",
        "figure",
        "listing",
        "picture",
        "tabelle",
        "tabla",
        "table",
        "tableau",
    ];
    text.split_once(char::is_whitespace).is_some_and(|(word, rest)| {
        rest.starts_with(|c: char| c.is_ascii_digit())
            && KINDS.iter().any(|kind| word.eq_ignore_ascii_case(kind))
    })
}

/// How a section is numbered. The usual outline goes down in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SectionNumber {
    Roman,
    UpperLetter,
    /// With how many parts it has: 2 for `3.1`.
    Decimal(u8),
    LowerLetter,
}

impl SectionNumber {
    /// The kind of number that `text` starts with.
    pub fn of(text: &str) -> Option<Self> {
        // Nearly every line starts with a word instead.
        if matches!(text.as_bytes(), [b'A'..=b'z', b'a'..=b'z', ..]) {
            return None;
        }
        let (label, _) = text.split_once(char::is_whitespace)?;
        let number = label.trim_end_matches(['.', ')']);
        let has_stop = number.len() < label.len();
        match number.as_bytes() {
            [b'0'..=b'9', ..] => {
                let parts = number.trim_end_matches(".0").split('.');
                let is_part = |part: &str| {
                    (1..=2).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit())
                };
                parts.clone().all(is_part).then(|| Self::Decimal(parts.count().min(9) as u8))
            }
            [] => None,
            _ if !has_stop => None,
            letters if letters.iter().all(|letter| b"IVX".contains(letter)) => Some(Self::Roman),
            [b'A'..=b'Z'] => Some(Self::UpperLetter),
            [b'a'..=b'z'] => Some(Self::LowerLetter),
            _ => None,
        }
    }
}
