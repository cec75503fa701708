//! The code pages that a document may switch to midway, by name or by Windows number.
//!
//! `encoding_rs` has only the encodings of the web, so the DOS pages are tables here.

use encoding_rs::Encoding;

/// The characters of the bytes 128 to 255.
const DOS_PAGES: [(u32, &str); 3] = [
    (
        437,
        "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
         └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}",
    ),
    (
        850,
        "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
         └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}",
    ),
    (
        852,
        "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐\
         └┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u{ad}˝˛ˇ˘§÷¸°¨˙űŘř■\u{a0}",
    ),
];

static WINDOWS_PAGES: [&Encoding; 9] = [
    &encoding_rs::WINDOWS_1250_INIT,
    &encoding_rs::WINDOWS_1251_INIT,
    &encoding_rs::WINDOWS_1252_INIT,
    &encoding_rs::WINDOWS_1253_INIT,
    &encoding_rs::WINDOWS_1254_INIT,
    &encoding_rs::WINDOWS_1255_INIT,
    &encoding_rs::WINDOWS_1256_INIT,
    &encoding_rs::WINDOWS_1257_INIT,
    &encoding_rs::WINDOWS_1258_INIT,
];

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
    Dos(u8),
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
        if let Some(index) = DOS_PAGES.iter().position(|page| page.0 == number) {
            return Some(Self(Page::Dos(index as u8)));
        }
        Some(Self::from(match number {
            819 => encoding_rs::WINDOWS_1252,
            708 => encoding_rs::ISO_8859_6,
            866 => encoding_rs::IBM866,
            932 | 10001 => encoding_rs::SHIFT_JIS,
            936 | 10008 | 54936 => encoding_rs::GBK,
            949 | 10003 => encoding_rs::EUC_KR,
            950 | 10002 => encoding_rs::BIG5,
            10000 => encoding_rs::MACINTOSH,
            10007 => encoding_rs::X_MAC_CYRILLIC,
            20866 => encoding_rs::KOI8_R,
            21866 => encoding_rs::KOI8_U,
            65001 => encoding_rs::UTF_8,
            874 => encoding_rs::WINDOWS_874,
            1250..=1258 => WINDOWS_PAGES[number as usize - 1250],
            28591..=28606 => return Self::named(&format!("iso-8859-{}", number - 28590)),
            _ => return None,
        }))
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
            Page::Dos(index) => {
                out.extend(bytes.iter().filter_map(
                    |&byte| match usize::from(byte).checked_sub(128) {
                        Some(high) => DOS_PAGES[usize::from(index)].1.chars().nth(high),
                        None => Some(char::from(byte)),
                    },
                ))
            }
        }
    }
}

impl From<&'static Encoding> for CodePage {
    fn from(encoding: &'static Encoding) -> Self {
        Self(Page::Web(encoding))
    }
}
