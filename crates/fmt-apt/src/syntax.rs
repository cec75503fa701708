//! The tables and naming rules that the reader and the writer share.

use doc_layout::anchors::push_doxia_id;
use doc_model::{Align, Context, Mark};
use doc_text::ByteSet;

/// The columns that a tab counts for.
pub const TAB_WIDTH: usize = 8;

/// The characters that a backslash makes plain.
pub const ESCAPABLE: ByteSet = ByteSet::new(b"\\|~=-+*[]<>{}");

/// The fonts, by the number of angle brackets around them, from one.
pub const FONTS: [Mark; 3] = [Mark::Italic, Mark::Bold, Mark::Code];

/// The characters that end a column in a table's rule.
pub const ALIGNMENTS: [(u8, Align); 3] =
    [(b'*', Align::Center), (b'+', Align::Left), (b':', Align::Right)];

/// Left with a document whose line ends and comments are where an author of the format put them.
pub const AS_WRITTEN: &str = "as-written";

/// The extensions to try for a figure that names none, those that browsers show first.
const PICTURE_EXTENSIONS: [&str; 9] =
    ["gif", "png", "jpg", "jpeg", "svg", "webp", "bmp", "eps", "pdf"];

/// Which of the two formats is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Apt,
    Ptf,
}

impl Dialect {
    /// The format's name, which starts the codes of its diagnostics.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Apt => "apt",
            Self::Ptf => "ptf",
        }
    }

    pub const fn section_levels(self) -> u8 {
        match self {
            Self::Apt => 5,
            Self::Ptf => 9,
        }
    }

    /// Appends the name of the anchor that has these words.
    pub fn push_id(self, out: &mut String, words: &str) {
        match self {
            Self::Apt => push_doxia_id(out, words),
            Self::Ptf => push_letters(out, words),
        }
    }

    pub fn id(self, words: &str) -> String {
        let mut id = String::with_capacity(words.len() + 8);
        self.push_id(&mut id, words);
        id
    }

    /// The file that a figure's name stands for, if the name lacks an extension and one is found.
    pub fn figure_file(self, name: &str, cx: &Context) -> Option<String> {
        let extension = name.rsplit_once('.').map_or("", |(_, extension)| extension);
        let is_picture =
            PICTURE_EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension));
        if is_picture || is_external(name) || cx.find_file(name).is_some() {
            return None;
        }
        let mut files = PICTURE_EXTENSIONS.iter().map(|extension| format!("{name}.{extension}"));
        let found = files.find(|file| cx.find_file(file).is_some());
        found.or_else(|| (self == Self::Ptf).then(|| format!("{name}.gif")))
    }
}

/// Appends only the letters and digits of `words`, in lower case.
pub fn push_letters(out: &mut String, words: &str) {
    for c in words.chars().filter(|c| c.is_alphanumeric()) {
        if c.is_ascii() { out.push(c.to_ascii_lowercase()) } else { out.extend(c.to_lowercase()) }
    }
}

/// Whether a link's target is an address outside the site.
pub fn is_external(target: &str) -> bool {
    let starts = |prefix: &&str| {
        target
            .as_bytes()
            .get(..prefix.len())
            .is_some_and(|head| head.eq_ignore_ascii_case(prefix.as_bytes()))
    };
    ["http:/", "https:/", "ftp:/", "file:/", "mailto:"].iter().any(starts) || target.contains("://")
}

/// Whether a link's target is another file of the site.
pub fn is_local(target: &str) -> bool {
    matches!(
        target.as_bytes(),
        [b'/', ..] | [b'.', b'/' | b'\\', ..] | [b'.', b'.', b'/' | b'\\', ..]
    )
}

/// Whether `text` has a letter or a digit.
pub fn has_words(text: &str) -> bool {
    text.chars().any(char::is_alphanumeric)
}
