//! Colour arguments: a digit, a letter, or components in parentheses.

use std::fmt::Write;

use doc_model::Color;

use crate::cursor::Cursor;

const NAMED: [(&[u8], Color); 19] = [
    (b"0k", Color::BLACK),
    (b"1l", Color::hex(0xc0c0c0)),
    (b"2W", Color::WHITE),
    (b"3r", Color::hex(0x800000)),
    (b"4g", Color::hex(0x008000)),
    (b"5b", Color::hex(0x000080)),
    (b"6R", Color::hex(0xff0000)),
    (b"7Lw", Color::hex(0xe0e0e0)),
    (b"8C", Color::hex(0x00ffff)),
    (b"9y", Color::hex(0xffff00)),
    (b"c", Color::hex(0x008080)),
    (b"m", Color::hex(0x8000ff)),
    (b"oO", Color::hex(0x808000)),
    (b"B", Color::hex(0x0000ff)),
    (b"G", Color::hex(0x00ff00)),
    (b"K", Color::hex(0x808080)),
    (b"M", Color::hex(0xff00ff)),
    (b"Y", Color::hex(0xffffc0)),
    (b"Nn", Color::NONE),
];

/// A letter that names no colour is white, and any other byte dark red.
const COLOR_OF: [Color; 256] = {
    let mut table = [Color::hex(0x800000); 256];
    let mut index = 0;
    while index < 26 {
        table[b'a' as usize + index] = Color::WHITE;
        table[b'A' as usize + index] = Color::WHITE;
        index += 1;
    }
    let mut named: &[_] = &NAMED;
    while let [(codes, color), rest @ ..] = named {
        let mut codes = *codes;
        while let [code, others @ ..] = codes {
            table[*code as usize] = *color;
            codes = others;
        }
        named = rest;
    }
    table
};

/// The colour at the cursor.
pub fn read(cursor: &mut Cursor<'_>) -> Color {
    if !cursor.eat(b'(') {
        let code = cursor.take().unwrap_or(0);
        return COLOR_OF[usize::from(code)];
    }
    let red = cursor.number() as u8;
    if cursor.eat(b')') {
        return Color::rgb(red, red, red);
    }
    cursor.eat(b'.');
    let green = cursor.number() as u8;
    cursor.eat(b'.');
    let blue = cursor.number() as u8;
    cursor.eat(b')');
    Color::rgb(red, green, blue)
}

/// Appends `code` and `new`, unless that is `old`.
pub fn write(out: &mut String, code: char, new: Color, old: Color) {
    if new == old {
        return;
    }
    out.push(code);
    let named = NAMED.iter().find(|&&(_, color)| color == new);
    match (named, new.components().unwrap_or_default()) {
        (Some((codes, _)), _) => out.push(char::from(codes[0])),
        (None, [red, green, blue]) if red == green && red == blue => _ = write!(out, "({red})"),
        (None, [red, green, blue]) => _ = write!(out, "({red}.{green}.{blue})"),
    }
}
