//! Objects: `@@type:width&height` and data in one of three encodings.

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

use crate::charset::Decoder;
use crate::cursor::Cursor;

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

/// The type of an object that is a picture file.
pub const PICTURE_FILE: &str = "rawimage";

/// What comes before an object's data. Lengths are in dots.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Header<'a> {
    pub kind: &'a str,
    pub width: i32,
    pub height: i32,
    pub keeps_ratio: bool,
    /// How far it hangs below the baseline.
    pub depth: i32,
    /// Its data is text between backticks.
    pub is_text: bool,
}

impl<'a> Header<'a> {
    /// How a picture is written if nothing else is known of it.
    pub const PICTURE: Self = Self {
        kind: PICTURE_FILE,
        width: 0,
        height: 0,
        keeps_ratio: true,
        depth: 0,
        is_text: false,
    };

    /// Reads what follows `@@`, if it is a header.
    pub fn read(cursor: &mut Cursor<'a>) -> Option<Self> {
        let kind = cursor.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        cursor.eat(b':');
        let width = cursor.digits()?;
        let keeps_ratio = cursor.eat(b'&') || !cursor.eat(b'*');
        let height = cursor.digits()?;
        let depth = if cursor.eat(b'/') { cursor.number() } else { 0 };
        cursor.take_while(|byte| byte < b' ');
        let is_text = cursor.eat(b'`');
        Some(Self { kind: str::from_utf8(kind).ok()?, width, height, keeps_ratio, depth, is_text })
    }

    /// The form that [`Header::read`] takes.
    pub fn text(&self) -> String {
        let Self { kind, width, height, depth, .. } = self;
        let times = if self.keeps_ratio { '&' } else { '*' };
        let depth = if *depth == 0 { String::new() } else { format!("/{depth}") };
        format!("{kind}:{width}{times}{height}{depth}{}", if self.is_text { "`" } else { "" })
    }

    /// The header and `data` as the content of a foreign node.
    pub fn pack(&self, data: &[u8]) -> Vec<u8> {
        [self.text().as_bytes(), b" ", data].concat()
    }

    /// The inverse of [`Header::pack`].
    pub fn unpack(packed: &'a [u8]) -> Option<(Self, &'a [u8])> {
        let mut cursor = Cursor::new(packed, Decoder::UTF_8);
        let header = Self::read(&mut cursor)?;
        Some((header, cursor.rest().strip_prefix(b" ")?))
    }

    /// Appends the whole object.
    pub fn write(&self, data: &[u8], out: &mut String) {
        /// As much as fills a line of 76 digits.
        const LINE_BYTES: usize = 57;
        let text =
            str::from_utf8(data).ok().filter(|text| self.is_text && !text.contains(|c| c < ' '));
        out.extend(["@@", &Self { is_text: text.is_some(), ..*self }.text()]);
        if let Some(text) = text {
            // The line break keeps a backtick in the text that follows from doubling this one.
            out.extend([&text.replace('`', "``"), "`\n"]);
            return;
        }
        out.push('(');
        for line in data.chunks(LINE_BYTES) {
            out.push('\n');
            BASE64.encode_string(line, out);
        }
        out.push(')');
    }

    /// Reads the data that follows the header.
    pub fn read_data(&self, cursor: &mut Cursor<'_>) -> Vec<u8> {
        if self.is_text {
            read_text(cursor)
        } else if cursor.eat(b'(') {
            read_base64(cursor)
        } else {
            read_seven_bit(cursor)
        }
    }
}

fn read_text(cursor: &mut Cursor<'_>) -> Vec<u8> {
    let start = cursor.at;
    let mut data = Vec::new();
    while let Some(byte) = cursor.take() {
        match byte {
            b'`' if !cursor.eat(b'`') => return data,
            b' '.. => data.push(byte),
            _ => {}
        }
    }
    cursor.endless_text.get_or_insert(start);
    data
}

fn read_base64(cursor: &mut Cursor<'_>) -> Vec<u8> {
    let rest = cursor.rest();
    let text = &rest[..memchr::memchr(b')', rest).unwrap_or(rest.len())];
    let start = cursor.at;
    cursor.at += text.len();
    if !cursor.eat(b')') {
        cursor.endless_text.get_or_insert(start);
    }
    let mut digits = Vec::with_capacity(text.len());
    let mut line_start = 0;
    for line_end in memchr::memchr2_iter(b'\r', b'\n', text).chain([text.len()]) {
        digits.extend_from_slice(text[line_start..line_end].trim_ascii());
        line_start = line_end + 1;
    }
    BASE64.decode(&digits).unwrap_or_else(|_| {
        digits.retain(|&byte| byte.is_ascii_alphanumeric() || byte == b'+' || byte == b'/');
        digits.truncate(digits.len() - usize::from(digits.len() % 4 == 1));
        BASE64.decode(&digits).unwrap_or_default()
    })
}

/// Each group is a byte with the top bits of the next seven, and those seven.
fn read_seven_bit(cursor: &mut Cursor<'_>) -> Vec<u8> {
    let mut coded = cursor.take_while(|byte| !(32..128).contains(&byte)).to_vec();
    coded.retain(|&byte| byte >= 128);
    let mut data = Vec::with_capacity(coded.len());
    for group in coded.chunks(8) {
        let low = group[1..].iter().enumerate();
        data.extend(low.map(|(index, &byte)| byte & 0x7f | group[0] >> index << 7));
    }
    data
}
