//! Finds the words in a `qdf` object, a diagram from the editor in TheIDE.
//!
//! Its data is a zlib stream of statements such as `rect 60 48 50 25 "Boiler";`. The first string of
//! a shape is its text, in QTF.

use std::io::Read;

use doc_model::Context;
use flate2::read::ZlibDecoder;

use crate::charset::Decoder;
use crate::cursor::Cursor;
use crate::topic::strings;

pub const KIND: &str = "qdf";
/// Real diagrams are far smaller, and a document may have many.
const MAX_BYTES: u64 = 1 << 20;
/// Statements that draw nothing.
const SETTINGS: [&[u8]; 3] = [b"QDF", b"size", b"blob"];

/// The text of each shape, which may be empty. `None` if the data is damaged.
pub fn shape_texts(data: &[u8]) -> Option<Vec<String>> {
    let mut source = Vec::new();
    let most = MAX_BYTES.min(data.len() as u64 * 64);
    ZlibDecoder::new(data).take(most).read_to_end(&mut source).ok().filter(|_| !data.is_empty())?;
    let mut cursor = Cursor::new(&source, Decoder::UTF_8);
    let mut texts = Vec::new();
    loop {
        cursor.take_while(|byte| !byte.is_ascii_alphabetic());
        let keyword = cursor.take_while(|byte| byte.is_ascii_alphabetic() || byte == b'_');
        if keyword.is_empty() {
            return Some(texts);
        }
        let mut text = None;
        let mut is_first = true;
        loop {
            // A string after a word is that word's value, such as a picture's id.
            let before = cursor.take_while(|byte| byte != b'"' && byte != b';');
            let Some(string) = strings(&mut cursor) else { break };
            if std::mem::take(&mut is_first) && !before.iter().any(u8::is_ascii_alphabetic) {
                text = Some(string);
            }
        }
        if !SETTINGS.contains(&keyword) {
            texts
                .push(text.filter(|_| keyword != b"bk_image").map_or_else(String::new, plain_text));
        }
    }
}

fn plain_text(qtf: Vec<u8>) -> String {
    // A shape's text may hold another diagram, which is not opened.
    let mut settings = doc_model::Settings::default();
    settings.skips_pictures = true;
    let document = crate::FORMAT.read(qtf, &mut Context::new(settings));
    document
        .map_or_else(|_| String::new(), |document| document.root().plain_text().trim().to_owned())
}
