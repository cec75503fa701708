//! Splits RTF into control words, and skips groups without looking at their words.
//!
//! A word is hashed as it is scanned, so that it is never compared as a string.

use doc_text::ByteSet;
use memchr::memmem;

use super::words::{self, Word};

/// A position in RTF.
pub struct Lexer<'a> {
    bytes: &'a [u8],
    at: usize,
    /// Where the next `\bin` is, as of the last search.
    next_binary: usize,
}

/// A control word as it is written.
pub struct WrittenWord<'a> {
    pub name: &'a str,
    /// It is the first thing in its group.
    pub opens_group: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(bytes: &'a [u8], at: usize) -> Self {
        Self { bytes, at, next_binary: 0 }
    }

    /// The next byte, or 0 at the end.
    #[inline(always)]
    pub fn peek(&self) -> u8 {
        self.bytes.get(self.at).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn take(&mut self) -> Option<u8> {
        let byte = *self.bytes.get(self.at)?;
        self.at += 1;
        Some(byte)
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    /// The whole input.
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    #[inline]
    pub fn offset(&self) -> usize {
        self.at
    }

    pub fn advance(&mut self, length: usize) {
        self.at += length;
    }

    pub fn skip_whitespace(&mut self) {
        while self.peek().is_ascii_whitespace() {
            self.at += 1;
        }
    }

    /// The byte just taken, and those after it up to one in `stops`.
    #[inline]
    pub fn finish_text(&mut self, stops: &ByteSet) -> &'a [u8] {
        let start = self.at - 1;
        self.at = stops.find(self.bytes, self.at);
        &self.bytes[start..self.at]
    }

    /// The byte just taken, and those after it up to one in ASCII.
    pub fn finish_non_ascii(&mut self) -> &'a [u8] {
        let start = self.at - 1;
        self.at += self.rest().iter().take_while(|byte| !byte.is_ascii()).count();
        &self.bytes[start..self.at]
    }

    /// The byte just taken, and those after it up to a backslash or a brace.
    pub fn finish_data(&mut self) -> &'a [u8] {
        let start = self.at - 1;
        let length = memchr::memchr3(b'\\', b'{', b'}', &self.bytes[start..]);
        self.at = length.map_or(self.bytes.len(), |length| start + length);
        &self.bytes[start..self.at]
    }

    /// Whether the control symbol just passed, of two bytes, is the first thing in its group.
    pub fn symbol_opens_group(&self) -> bool {
        self.bytes[..self.at - 2].trim_ascii_end().ends_with(b"{")
    }

    /// Looks back at the control word just passed, since `word` keeps no letters.
    pub fn last_word(&self) -> WrittenWord<'a> {
        let passed = &self.bytes[..self.at];
        let backslash = passed.iter().rposition(|&byte| byte == b'\\').unwrap_or(0);
        let word = &passed[backslash + 1..];
        let length = word.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        let before = passed[..backslash].trim_ascii_end();
        let before = before.strip_suffix(b"\\*").unwrap_or(before).trim_ascii_end();
        WrittenWord {
            name: str::from_utf8(&word[..length]).unwrap_or_default(),
            opens_group: before.ends_with(b"{"),
        }
    }

    /// Reads the letters of a control word, its number, and the space that ends it.
    #[inline(always)]
    pub fn word(&mut self) -> (Word, Option<i32>) {
        let bytes = self.bytes;
        let mut at = self.at;
        let mut hash = 0;
        let byte_at = |at: usize| bytes.get(at).copied().unwrap_or(0);
        let mut byte = byte_at(at);
        while byte.is_ascii_alphabetic() {
            hash = words::hash_step(hash, byte);
            at += 1;
            byte = byte_at(at);
        }
        let mut number = None;
        // Most words run straight into the next, and have neither number nor space.
        if byte != b'\\' {
            let is_negative = byte == b'-' && byte_at(at + 1).is_ascii_digit();
            at += usize::from(is_negative);
            byte = byte_at(at);
            if byte.is_ascii_digit() {
                // Identifiers use all 32 bits, signed or not, so the number wraps.
                let mut value = 0i32;
                while byte.is_ascii_digit() {
                    value = value.wrapping_mul(10).wrapping_add(i32::from(byte - b'0'));
                    at += 1;
                    byte = byte_at(at);
                }
                number = Some(if is_negative { value.wrapping_neg() } else { value });
            }
            at += usize::from(byte == b' ');
        }
        self.at = at;
        (words::look_up(hash), number)
    }

    /// Reads the two digits after `\'`.
    #[inline]
    pub fn hex_byte(&mut self) -> Option<u8> {
        let mut digit = || {
            while matches!(self.peek(), b'\r' | b'\n') {
                self.at += 1;
            }
            let value = char::from(self.peek()).to_digit(16)?;
            self.at += 1;
            Some(value as u8)
        };
        let high = digit()?;
        Some(digit().map_or(high, |low| high << 4 | low))
    }

    /// The bytes that follow `\binN`.
    pub fn binary(&mut self, count: Option<i32>) -> &'a [u8] {
        let rest = self.rest();
        let data = &rest[..rest.len().min(count.unwrap_or(0).max(0) as usize)];
        self.at += data.len();
        data
    }

    /// Passes what old readers show in place of a `\u`. A brace ends it early.
    pub fn skip_fallback(&mut self, mut count: u8) {
        while count > 0 && !matches!(self.peek(), b'{' | b'}') {
            match self.take() {
                None => return,
                Some(b'\r' | b'\n') => continue,
                Some(b'\\') => self.skip_control(),
                Some(_) => {}
            }
            count -= 1;
        }
    }

    fn skip_control(&mut self) {
        if self.peek().is_ascii_alphabetic() {
            if let (Word::Binary, count) = self.word() {
                self.binary(count);
            }
        } else if self.take() == Some(b'\'') {
            self.hex_byte();
        }
    }

    /// Passes a whole group, if one comes next.
    pub fn skip_next_group(&mut self) {
        if self.rest().trim_ascii_start().starts_with(b"{") {
            self.skip_whitespace();
            self.take();
            self.skip_to_close();
            self.take();
        }
    }

    /// Moves to the brace that closes the current group, or to the end.
    pub fn skip_to_close(&mut self) {
        let mut depth = 0usize;
        loop {
            // Binary data may hold any brace, so braces are counted only up to the next `\bin`.
            if self.next_binary < self.at.max(1) {
                let found = memmem::find(self.rest(), b"\\bin");
                self.next_binary = found.map_or(self.bytes.len(), |offset| self.at + offset);
            }
            let start = self.at;
            for offset in memchr::memchr2_iter(b'{', b'}', &self.bytes[start..self.next_binary]) {
                let brace = start + offset;
                match self.bytes[brace] {
                    _ if self.is_escaped(start, brace) => {}
                    b'{' => depth += 1,
                    _ if depth > 0 => depth -= 1,
                    _ => return self.at = brace,
                }
            }
            self.at = self.next_binary;
            if self.take().is_none() {
                return;
            }
            if !self.is_escaped(start, self.next_binary) {
                self.skip_control();
            }
        }
    }

    /// Whether an odd number of backslashes stands between `start` and the byte at `at`.
    #[inline]
    fn is_escaped(&self, start: usize, at: usize) -> bool {
        self.bytes[start..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
    }
}
