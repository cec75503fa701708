//! Writes control words and text. The output is ASCII, whatever the document holds.

use doc_model::Length;

/// The calls that append RTF to a string.
pub trait Rtf {
    /// A control word, given with its backslash, and its number.
    fn word(&mut self, word: &str, number: impl Into<i64>);
    /// A control word with a length in twips.
    fn twips(&mut self, word: &str, length: Length);
    /// Text. Whatever comes before it must not be a control word without its space.
    fn text(&mut self, text: &str);
    /// A group of `start`, which ends in a control word, and `text`.
    fn group(&mut self, start: &str, text: &str);
}

impl Rtf for String {
    #[inline]
    fn word(&mut self, word: &str, number: impl Into<i64>) {
        let number = number.into();
        self.push_str(word);
        if number < 0 {
            self.push('-');
        }
        doc_text::push_number(self, number.unsigned_abs());
    }

    #[inline]
    fn twips(&mut self, word: &str, length: Length) {
        // Word refuses more than 22 inches.
        self.word(word, length.count(Length::TWIP).clamp(-31_680, 31_680));
    }

    #[inline]
    fn text(&mut self, text: &str) {
        let is_special = |byte: u8, _| {
            !(b' '..=b'~').contains(&byte) | (byte == b'\\') | (byte == b'{') | (byte == b'}')
        };
        let mut at = 0;
        loop {
            let special = doc_text::find_by(text.as_bytes(), at..text.len(), is_special);
            self.push_str(&text[at..special]);
            let Some(c) = text[special..].chars().next() else { return };
            push_special(self, c);
            at = special + c.len_utf8();
        }
    }

    fn group(&mut self, start: &str, text: &str) {
        self.extend(["{", start, " "]);
        for (index, piece) in text.split(char::is_control).enumerate() {
            self.push_str(if index > 0 { " " } else { "" });
            self.text(piece);
        }
        self.push('}');
    }
}

fn push_special(out: &mut String, c: char) {
    match c {
        '\\' | '{' | '}' => out.extend(['\\', c]),
        '\t' => out.push_str("\\tab "),
        '\n' => out.push_str("\\line "),
        '\u{b}'..='\r' | '\u{85}' => out.push(' '),
        _ if c.is_control() => {}
        _ => {
            for &unit in &*c.encode_utf16(&mut [0; 2]) {
                out.word("\\u", unit as i16);
                out.push_str("\\'3f");
            }
        }
    }
}

/// Appends `bytes` as lines of hexadecimal digits.
pub fn push_hex(out: &mut String, bytes: &[u8]) {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    let mut line = [0; 128];
    for chunk in bytes.chunks(line.len() / 2) {
        for (pair, byte) in line.as_chunks_mut::<2>().0.iter_mut().zip(chunk) {
            *pair = [DIGITS[usize::from(byte >> 4)], DIGITS[usize::from(byte & 15)]];
        }
        out.extend(["\n", str::from_utf8(&line[..2 * chunk.len()]).unwrap_or_default()]);
    }
}
