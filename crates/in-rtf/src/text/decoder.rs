//! Decodes bytes in the code page of their font, and joins UTF-16 code units.
//!
//! Bytes stay pending until a word or a brace comes, because the second byte of a CJK character
//! may be written as a plain letter.

use doc_text::CodePage;

use super::symbols;
use crate::definitions::Definitions;
use crate::definitions::fonts::Font;
use crate::definitions::setup::Setup;
use crate::faults;
use crate::syntax::Input;
use crate::syntax::groups::{Sink, State};

const LINE_SEPARATOR: u32 = 0x2028;

#[derive(Default)]
pub struct Decoder {
    pending: Vec<u8>,
    /// Empty, and kept for its capacity.
    spare: String,
    /// 0 if the last code unit was none.
    high_surrogate: u32,
    /// Whether bytes above 127 that are not escaped are UTF-8, once that is known.
    is_utf8: Option<bool>,
}

impl Decoder {
    pub fn new(is_known_utf8: bool) -> Self {
        Self { is_utf8: is_known_utf8.then_some(true), ..Self::default() }
    }

    #[inline]
    pub fn push(&mut self, byte: u8) {
        self.pending.push(byte);
    }

    #[inline]
    pub fn extend(&mut self, bytes: &[u8]) {
        self.pending.extend_from_slice(bytes);
    }

    #[inline(always)]
    pub fn has_pending(&self) -> bool {
        !self.pending.is_empty()
    }

    /// Scripts and text editors put UTF-8 into RTF as it is.
    #[cold]
    pub fn is_utf8(&mut self, setup: &Setup, input: &mut Input<'_>) -> bool {
        *self.is_utf8.get_or_insert_with(|| {
            let is_utf8 = !setup.is_code_page_forced()
                && setup.code_page().is_single_byte()
                && doc_text::is_utf8(input.lexer.bytes());
            if is_utf8 {
                input.report(faults::raw_utf8());
            }
            is_utf8
        })
    }

    /// Takes the pending bytes as text. Give that back to `recycle`, to save an allocation.
    #[inline]
    pub fn decode(&mut self, state: &State, definitions: &Definitions) -> String {
        let Definitions { fonts, setup, .. } = definitions;
        let is_regional = |font: &&Font| font.page().is_some_and(|page| page != CodePage::WESTERN);
        let associated = state.associated.font().map(|number| fonts.get(fonts.index(number)));
        let font = match state.sink {
            // A font's name is in its own charset.
            Sink::FontName => fonts.last(),
            _ => associated.filter(is_regional).unwrap_or(fonts.get(state.chars.font)),
        };
        // Text that the user calls Cyrillic usually sits in a font that claims to be Western.
        let own_page =
            font.page().filter(|&page| !setup.is_code_page_forced() || page != CodePage::WESTERN);
        let mut text = std::mem::take(&mut self.spare);
        match font.glyphs().filter(|_| matches!(state.sink, Sink::Text | Sink::Gathered)) {
            Some(glyphs) => text.extend(self.pending.iter().map(|&byte| glyphs.character(byte))),
            None => own_page.unwrap_or(setup.code_page()).push(&mut text, &self.pending),
        }
        self.pending.clear();
        text
    }

    #[inline]
    pub fn recycle(&mut self, mut text: String) {
        text.clear();
        self.spare = text;
    }

    /// The character that a UTF-16 code unit completes. A high surrogate waits for the low one.
    #[inline]
    pub fn decode_unit(&mut self, unit: u32, font: &Font) -> Option<char> {
        let high = std::mem::take(&mut self.high_surrogate);
        let value = match unit {
            0xd800..0xdc00 => {
                self.high_surrogate = unit;
                return None;
            }
            // Each half of a pair carries ten bits.
            0xdc00..0xe000 if high != 0 => 0x10000 + ((high & 0x3ff) << 10 | unit & 0x3ff),
            LINE_SEPARATOR => b'\n'.into(),
            _ => unit,
        };
        let c = char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER);
        match (symbols::glyph_number(c), font.glyphs()) {
            (Some(number), Some(glyphs)) => Some(glyphs.character(number)),
            _ => Some(c),
        }
    }
}
