//! The code pages that a document may switch to midway, by name or by Windows number.

use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP as DOS_PAGES;

/// A way to read bytes as characters.
///
/// ```
/// let mut text = String::new();
/// doc_text::CodePage::named("cp852").ok_or("unknown")?.push(&mut text, b"\x9faj");
/// assert_eq!(text, "čaj");
/// # Ok::<(), &str>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CodePage(Page);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Page {
    Web(&'static Encoding),
    /// By its number. `encoding_rs` has only the encodings of the web.
    Dos(u16),
}

impl CodePage {
    /// UTF-8.
    pub const UTF_8: Self = Self(Page::Web(&encoding_rs::UTF_8_INIT));
    /// Windows-1252, which holds Latin-1.
    pub const WESTERN: Self = Self(Page::Web(&encoding_rs::WINDOWS_1252_INIT));

    /// The page called `name`, such as `koi8-r` or `cp852`. ASCII is ASCII in every one of them.
    pub fn named(name: &str) -> Option<Self> {
        let number = name.get(..2).filter(|start| start.eq_ignore_ascii_case("cp"));
        match number.and_then(|_| name[2..].parse().ok()) {
            Some(number) => Self::numbered(number),
            None => Encoding::for_label(name.as_bytes())
                .filter(|encoding| encoding.is_ascii_compatible())
                .map(Self::from),
        }
    }

    /// The page to which Windows gives this number.
    pub fn numbered(number: u32) -> Option<Self> {
        let number = u16::try_from(number).ok()?;
        // First the numbers that `codepage` lacks, with an encoding that has their characters.
        let encoding = match number {
            708 => Some(encoding_rs::ISO_8859_6),
            819 => Some(encoding_rs::WINDOWS_1252),
            10001 => Some(encoding_rs::SHIFT_JIS),
            10002 => Some(encoding_rs::BIG5),
            10003 => Some(encoding_rs::EUC_KR),
            10008 | 54936 => Some(encoding_rs::GBK),
            28591..=28606 => return Self::named(&format!("iso-8859-{}", number - 28590)),
            _ => codepage::to_encoding(number).filter(|encoding| encoding.is_ascii_compatible()),
        };
        let dos = || DOS_PAGES.contains_key(&number).then_some(Self(Page::Dos(number)));
        encoding.map(Self::from).or_else(dos)
    }

    /// Whether every character is one byte.
    pub fn is_single_byte(self) -> bool {
        match self.0 {
            Page::Web(encoding) => encoding.is_single_byte(),
            Page::Dos(_) => true,
        }
    }

    /// Appends the text of `bytes` to `out`. What the page lacks becomes U+FFFD.
    pub fn push(self, out: &mut String, bytes: &[u8]) {
        match self.0 {
            Page::Web(encoding) => out.push_str(&encoding.decode_without_bom_handling(bytes).0),
            Page::Dos(number) => out.push_str(&DOS_PAGES[&number].decode_string_lossy(bytes)),
        }
    }
}

impl From<&'static Encoding> for CodePage {
    fn from(encoding: &'static Encoding) -> Self {
        Self(Page::Web(encoding))
    }
}

#[cfg(test)]
mod tests {
    use super::CodePage;

    #[test]
    fn numbers_name_their_pages() {
        let cases: [(u32, &[u8], &str); 8] = [
            (437, b"\x82\xb0", "é░"),
            (850, b"\xb5", "Á"),
            (737, b"\x80", "Α"),
            (708, b"\xc7", "ا"),
            (866, b"\x80", "А"),
            (1251, b"\xc0", "А"),
            (10007, b"\x80", "А"),
            (10001, b"\x92\x83", "茶"),
        ];
        for (number, bytes, expected) in cases {
            let mut text = String::new();
            CodePage::numbered(number).unwrap().push(&mut text, bytes);
            assert_eq!(text, expected, "{number}");
        }
        assert_eq!([1200, 50220, 70000].map(CodePage::numbered), [None; 3]);
    }
}
