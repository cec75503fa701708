//! The formats of characters, paragraphs and cells, and the words that change them.
//!
//! Every group saves the first two, so they are plain values: a list of tab stops is one number.

pub mod borders;
pub mod character;
pub mod paragraph;
pub mod rows;

use doc_text::Interner;

use self::character::CharFormat;
use self::paragraph::{Frame, ParagraphFormat, TabChain};
use self::rows::CellFormat;

/// Every format that the document has used. Number 0 is the default.
pub struct Formats {
    pub chars: Interner<CharFormat>,
    pub frames: Interner<Frame>,
    pub tabs: Interner<TabChain>,
    pub cells: Interner<CellFormat>,
    /// Text mostly goes on in the last format, which then need not be hashed.
    last_chars: CharFormat,
    last_chars_id: u32,
}

impl Default for Formats {
    fn default() -> Self {
        Self {
            chars: Interner::new([CharFormat::PLAIN]),
            frames: Interner::new([Frame::default()]),
            tabs: Interner::new([TabChain::default()]),
            cells: Interner::new([CellFormat::default()]),
            last_chars: CharFormat::PLAIN,
            last_chars_id: 0,
        }
    }
}

impl Formats {
    #[inline]
    pub fn chars_id(&mut self, chars: CharFormat) -> u32 {
        if chars != self.last_chars {
            self.last_chars = chars;
            self.last_chars_id = self.chars.id(&chars);
        }
        self.last_chars_id
    }

    /// Gives `paragraph` a changed copy of its frame.
    fn change_frame(&mut self, paragraph: &mut ParagraphFormat, change: impl FnOnce(&mut Frame)) {
        let mut frame = self.frames[paragraph.frame];
        change(&mut frame);
        if frame != self.frames[paragraph.frame] {
            paragraph.frame = self.frames.id(&frame);
        }
    }
}

#[inline(always)]
fn set(switches: &mut u8, switch: u8, is_on: bool) {
    *switches = if is_on { *switches | switch } else { *switches & !switch };
}
