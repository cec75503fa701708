//! Reads and writes the arguments of codes: numbers and delimited text. Nothing here fails; a missing number
//! is remembered, for the reader to report.

use std::ops::Range;

use doc_text::find_by;

use crate::charset::Decoder;

/// A position in QTF.
pub struct Cursor<'a> {
    pub bytes: &'a [u8],
    /// The same as text, if that is known to be UTF-8; else nothing.
    pub as_text: &'a str,
    pub at: usize,
    pub decoder: Decoder,
    /// Where a number was due and none stood.
    pub missing_number: Option<usize>,
    /// Where a text argument starts that runs to the end of the input.
    pub endless_text: Option<usize>,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8], decoder: Decoder) -> Self {
        Self { bytes, as_text: "", at: 0, decoder, missing_number: None, endless_text: None }
    }

    /// A cursor that will take much text. One check of all the bytes spares one of each stretch.
    pub fn validating(bytes: &'a [u8], decoder: Decoder) -> Self {
        let as_text = simdutf8::basic::from_utf8(bytes).unwrap_or_default();
        Self { as_text, ..Self::new(bytes, decoder) }
    }

    /// A cursor on codes that the reader left in a document.
    pub fn on(codes: &'a str) -> Self {
        Self::new(codes.as_bytes(), Decoder::UTF_8)
    }

    /// The next byte, or 0 at the end.
    #[inline]
    pub fn peek(&self) -> u8 {
        self.bytes.get(self.at).copied().unwrap_or(0)
    }

    #[inline]
    pub fn take(&mut self) -> Option<u8> {
        let byte = *self.bytes.get(self.at)?;
        self.at += 1;
        Some(byte)
    }

    /// Passes `byte` if it is next.
    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == byte;
        // With a branch, the processor need not wait for the byte to know where the cursor is.
        if is_next {
            self.at += 1;
        }
        is_next
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    /// Bytes that are known to be ASCII, as text.
    #[inline(always)]
    pub fn ascii(&self, range: Range<usize>) -> &'a str {
        let checked = || str::from_utf8(&self.bytes[range.clone()]).unwrap_or_default();
        self.as_text.get(range.clone()).unwrap_or_else(checked)
    }

    pub fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let length = rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// A number without a sign, if one is next. It stops growing at a size that no sum overflows.
    #[inline]
    pub fn digits(&mut self) -> Option<i32> {
        const MOST: i32 = 100_000_000;
        let start = self.at;
        let mut number = 0;
        while let digit @ b'0'..=b'9' = self.peek() {
            number = (number * 10 + i32::from(digit - b'0')).min(MOST);
            self.at += 1;
        }
        (self.at > start).then_some(number)
    }

    /// A number that may be negative, and is 0 if it is left out.
    #[inline]
    pub fn number(&mut self) -> i32 {
        let sign = if self.eat(b'-') { -1 } else { 1 };
        sign * self.digits().unwrap_or(0)
    }

    /// A number that must be there.
    #[inline]
    pub fn required_number(&mut self) -> i32 {
        self.digits().unwrap_or_else(|| {
            self.missing_number.get_or_insert(self.at);
            0
        })
    }

    /// Like [`Cursor::copy_until`], but mostly goes on past escaped characters and line feeds, which
    /// are the commonest special bytes.
    #[inline(always)]
    pub fn copy_text(&mut self, out: &mut String, is_special: impl Fn(u8) -> bool) {
        const STEP: usize = 16;
        let Self { bytes, as_text, mut at, .. } = *self;
        // A copy of fixed length needs no call, so too much is copied and then cut off.
        while let Some(chunk) = as_text.get(at..at + STEP) {
            let length = find_by(bytes, at..at + STEP, |byte, _| is_special(byte)) - at;
            let end = out.len() + length;
            out.push_str(chunk);
            out.truncate(end);
            at += length;
            match bytes[at..] {
                _ if length == STEP => {}
                [b'`', escaped @ b' '..=b'~', ..] => {
                    out.push(char::from(escaped));
                    at += 2;
                }
                [b'\n', ..] => at += 1,
                _ => {
                    self.at = at;
                    return;
                }
            }
        }
        self.at = at;
        self.copy_until(out, is_special);
    }

    /// Appends text up to the first special byte. `is_special` must hold for every byte beyond ASCII.
    #[inline(never)]
    pub fn copy_until(&mut self, out: &mut String, is_special: impl Fn(u8) -> bool) {
        let start = self.at;
        self.at = find_by(self.bytes, start..self.bytes.len(), |byte, _| is_special(byte));
        out.push_str(self.ascii(start..self.at));
    }

    /// Appends the text before the next `end`. Only the backtick escapes here.
    pub fn push_text(&mut self, out: &mut String, end: u8) {
        let start = self.at;
        loop {
            self.copy_text(out, |byte| (byte == end) | (byte == b'`') | is_control_or_high(byte));
            if self.eat(end) {
                return;
            }
            self.eat(b'`');
            if self.at == self.bytes.len() {
                self.endless_text.get_or_insert(start);
                return;
            }
            self.push_literal(out);
        }
    }

    /// The text before the next `end`.
    pub fn text(&mut self, end: u8) -> String {
        let mut text = String::new();
        self.push_text(&mut text, end);
        text
    }

    /// Appends what is next as text: an ASCII character, a stretch of others, or for a control
    /// byte nothing.
    #[inline(always)]
    pub fn push_literal(&mut self, out: &mut String) {
        match self.peek() {
            128.. => self.push_beyond_ascii(out),
            byte @ 32.. => {
                out.push(char::from(byte));
                self.at += 1;
            }
            _ => _ = self.take(),
        }
    }

    #[inline(never)]
    fn push_beyond_ascii(&mut self, out: &mut String) {
        let start = self.at;
        let first = self.take_while(|byte| byte >= 128);
        // A line may be broken anywhere, even inside a character.
        let more = self.take_while(|byte| matches!(byte, 128..|b'\r'| b'\n'));
        if more.iter().all(u8::is_ascii) {
            self.at -= more.len();
            self.decoder.push(out, first, start);
            return;
        }
        self.at = start + first.len();
        let mut joined = first.to_vec();
        joined.extend(more.iter().filter(|byte| !byte.is_ascii()));
        self.at += more.len();
        self.decoder.push(out, &joined, start);
    }

    /// The QTF of a header or footer, which ends at `^^` and has one more level of backticks.
    pub fn embedded_qtf(&mut self) -> Vec<u8> {
        let start = self.at;
        let mut qtf = Vec::new();
        while let Some(byte) = self.take() {
            match byte {
                b'^' if self.eat(b'^') => return qtf,
                b'`' => qtf.extend(self.take()),
                _ => qtf.push(byte),
            }
        }
        self.endless_text.get_or_insert(start);
        qtf
    }
}

/// As a signed number, each of those is below a space.
#[inline(always)]
pub fn is_control_or_high(byte: u8) -> bool {
    byte.cast_signed() < 32
}

/// Appends the argument of a code and the `end` that closes it.
pub fn write_argument(out: &mut String, text: &str, end: char) {
    let mut start = 0;
    for (at, byte) in text.bytes().enumerate() {
        if byte < b' ' || byte == b'`' || char::from(byte) == end {
            out.push_str(&text[start..at]);
            out.push_str(if byte < b' ' { "" } else { "`" });
            start = at + usize::from(byte < b' ');
        }
    }
    out.push_str(&text[start..]);
    out.push(end);
}

/// Appends a code with a number, and the `;` that keeps a digit after it from joining that.
pub fn write_number(out: &mut String, code: char, number: i32) {
    out.push(code);
    out.extend((number < 0).then_some('-'));
    doc_text::push_number(out, number.unsigned_abs().into());
    out.push(';');
}
