//! The `.tpp` wrapper around QTF: a title, and the text as it is, compressed or in C strings.

use std::io::Read;

use doc_model::{Limits, Result};
use flate2::read::ZlibDecoder;

use crate::charset::Decoder;
use crate::cursor::Cursor;

/// A file taken apart.
pub struct Topic {
    /// `None` for bare QTF.
    pub title: Option<Vec<u8>>,
    pub body: Body,
}

/// Where the QTF is.
pub enum Body {
    /// In the file, from this offset.
    At(usize),
    Unpacked(Vec<u8>),
    /// As much as could be unpacked.
    Damaged(Vec<u8>),
}

/// Whether `file` starts as a topic does.
pub fn is_topic(file: &[u8]) -> bool {
    let mut cursor = Cursor::new(file, Decoder::UTF_8);
    word(&mut cursor, "topic") && strings(&mut cursor).is_some()
        || ["TITLE", "TOPIC_TEXT"].iter().any(|name| {
            cursor.at = 0;
            call(&mut cursor, name).is_some()
        })
}

/// Takes a topic or bare QTF apart.
pub fn unwrap(file: &[u8], limits: &Limits) -> Result<Topic> {
    if !is_topic(file) {
        return Ok(Topic { title: None, body: Body::At(0) });
    }
    let cursor = &mut Cursor::new(file, Decoder::UTF_8);
    if word(cursor, "topic") {
        let title = strings(cursor);
        word(cursor, ";");
        skip_space(cursor);
        return Ok(Topic { title, body: Body::At(cursor.at) });
    }
    let mut title = Vec::new();
    let mut joined = None::<Vec<u8>>;
    let body = loop {
        if let Some(text) = call(cursor, "TITLE") {
            title = text;
        } else if let Some(text) = call(cursor, "TOPIC_TEXT") {
            joined.get_or_insert_default().extend(text);
        } else if word(cursor, "COMPRESSED") {
            break inflate(cursor, limits)?;
        } else if call(cursor, "REF").is_none() {
            break match joined {
                None => Body::At(cursor.at),
                Some(text) if cursor.rest().is_empty() => Body::Unpacked(text),
                Some(text) => Body::Damaged([&text, cursor.rest()].concat()),
            };
        }
    };
    Ok(Topic { title: Some(title), body })
}

fn inflate(cursor: &mut Cursor<'_>, limits: &Limits) -> Result<Body> {
    let mut packed = Vec::with_capacity(cursor.rest().len() / 3);
    loop {
        cursor.take_while(|byte| byte <= b' ' || byte == b',');
        let start = cursor.at;
        let byte = cursor.number() as u8;
        if cursor.at == start {
            break;
        }
        packed.push(byte);
    }
    let mut text = Vec::with_capacity(packed.len() * 5);
    let most = limits.unpacked_bytes as u64 + 1;
    let outcome = ZlibDecoder::new(&packed[..]).take(most).read_to_end(&mut text);
    limits.check_unpacked(text.len())?;
    Ok(if outcome.is_ok() { Body::Unpacked(text) } else { Body::Damaged(text) })
}

fn skip_space(cursor: &mut Cursor<'_>) {
    cursor.take_while(|byte| byte.is_ascii_whitespace());
}

fn word(cursor: &mut Cursor<'_>, word: &str) -> bool {
    skip_space(cursor);
    let is_next = cursor.rest().starts_with(word.as_bytes());
    cursor.at += if is_next { word.len() } else { 0 };
    is_next
}

/// The argument of `NAME("...")`.
fn call(cursor: &mut Cursor<'_>, name: &str) -> Option<Vec<u8>> {
    let start = cursor.at;
    let text = (word(cursor, name) && word(cursor, "(")).then(|| strings(cursor)).flatten();
    if text.is_some() {
        word(cursor, ")");
    } else {
        cursor.at = start;
    }
    text
}

/// One C string or more, joined.
pub fn strings(cursor: &mut Cursor<'_>) -> Option<Vec<u8>> {
    let mut joined = None::<Vec<u8>>;
    while word(cursor, "\"") {
        let text = joined.get_or_insert_default();
        loop {
            text.extend_from_slice(cursor.take_while(|byte| byte != b'"' && byte != b'\\'));
            match cursor.take() {
                Some(b'\\') => text.extend(escape(cursor)),
                _ => break,
            }
        }
    }
    joined
}

fn escape(cursor: &mut Cursor<'_>) -> Option<u8> {
    let (radix, max_digits) = if cursor.eat(b'x') { (16, 2) } else { (8, 3) };
    let digits = cursor.rest().iter().take(max_digits);
    let digits = digits.map_while(|&byte| char::from(byte).to_digit(radix));
    let (count, value) =
        digits.fold((0, 0), |(count, sum), digit| (count + 1, sum * radix + digit));
    cursor.at += count;
    if count > 0 {
        return Some(value as u8);
    }
    Some(match cursor.take()? {
        b'n' => b'\n',
        b't' => b'\t',
        b'a' | b'b' | b'f' | b'r' | b'v' => return None,
        other => other,
    })
}

/// Appends the line that makes a topic of the QTF after it.
pub fn write_title(out: &mut String, title: &str) {
    let title = title.replace('\\', "\\\\").replace('"', "\\\"").replace(char::is_control, " ");
    out.extend(["topic \"", &title, "\";\n"]);
}
