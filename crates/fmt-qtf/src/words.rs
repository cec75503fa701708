//! The texts that codes carry: faces, languages, and what stands around a number.

use crate::cursor::Cursor;

/// Far more than any face or label needs. Every look repeats the text.
const MAX_BYTES: usize = 1000;

/// Each such text under its number.
pub type Words = doc_text::Interner<String>;

pub const NO_WORD: u32 = 0;
pub const ARIAL: u32 = 1;
pub const ROMAN: u32 = 2;
pub const COURIER: u32 = 3;
pub const ENGLISH: u32 = 4;

/// The words that have a code of their own.
pub fn standard() -> Words {
    Words::new(["", "Arial", "Times New Roman", "Courier New", "en-US"].map(str::to_owned))
}

/// The number of the text before the next `end`.
pub fn read(cursor: &mut Cursor<'_>, end: u8, words: &mut Words) -> u32 {
    let text = cursor.text(end);
    words.id(&text[..text.floor_char_boundary(MAX_BYTES)])
}
