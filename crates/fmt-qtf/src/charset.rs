//! Decodes the bytes above 127. A file is never decoded as a whole, because its objects may be
//! binary and its charset may change midway.

use std::borrow::Cow;

use doc_text::CodePage;

/// The charset in force, and what has been learnt about the file from its bytes.
#[derive(Clone, Copy)]
pub struct Decoder {
    pub page: CodePage,
    /// What `{_}` stands for: UTF-8, unless the user knows better.
    usual: CodePage,
    /// The whole file has been made UTF-8, so its charset codes no longer hold.
    is_fixed: bool,
    /// Where UTF-8 was due and something else came.
    pub first_stray: Option<usize>,
    pub saw_utf8: bool,
}

impl Decoder {
    pub const UTF_8: Self = Self::new(CodePage::UTF_8);
    pub const TRANSCODED: Self = Self { is_fixed: true, ..Self::UTF_8 };

    pub const fn new(usual: CodePage) -> Self {
        Self { page: usual, usual, is_fixed: false, first_stray: None, saw_utf8: false }
    }

    /// Follows the code `{name}`. An unknown name changes nothing.
    pub fn switch(&mut self, name: &str) {
        let page = match *name.as_bytes() {
            _ if self.is_fixed => None,
            [b'_'] => Some(self.usual),
            [digit @ b'0'..=b'8'] => CodePage::numbered(1250 + u32::from(digit - b'0')),
            [letter @ b'A'..=b'P'] => CodePage::numbered(28591 + u32::from(letter - b'A')),
            _ => CodePage::named(name),
        };
        self.page = page.unwrap_or(self.page);
    }

    /// Appends `bytes`, which stand at `offset` in the file, as text.
    pub fn push(&mut self, out: &mut String, bytes: &[u8], offset: usize) {
        if self.page != CodePage::UTF_8 {
            self.page.push(out, bytes);
            return;
        }
        let text = doc_text::mend_utf8(bytes);
        match text {
            Cow::Borrowed(_) => self.saw_utf8 = self.saw_utf8 || !text.is_ascii(),
            Cow::Owned(_) => _ = self.first_stray.get_or_insert(offset),
        }
        out.push_str(&text);
    }
}
