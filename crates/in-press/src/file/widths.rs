//! Estimates the widths of characters, which only the printer knew.
//!
//! The Xerox faces follow Times and Helvetica, but their letters are wider by a share that is much
//! the same for all. A word comes out within a few hundredths of its true width.

use doc_model::Family;

/// In thousandths of the type size.
pub const BLANK: i32 = 250;
const FIXED_PITCH: u16 = 612;

/// The widths of Times and of Helvetica from the blank to the tilde.
#[rustfmt::skip]
const TIMES: [u16; 95] = [
    250, 333, 408, 500, 500, 833, 778, 333, 333, 333, 500, 564, 250, 333, 250, 278,
    500, 500, 500, 500, 500, 500, 500, 500, 500, 500, 278, 278, 564, 564, 564, 444,
    921, 722, 667, 667, 722, 611, 556, 722, 722, 333, 389, 722, 611, 889, 722, 722,
    556, 722, 667, 556, 611, 722, 722, 944, 722, 722, 611, 333, 278, 333, 469, 500,
    333, 444, 500, 444, 500, 444, 333, 500, 500, 278, 278, 500, 278, 778, 500, 500,
    500, 500, 333, 389, 278, 500, 500, 722, 500, 500, 444, 480, 200, 480, 541,
];
#[rustfmt::skip]
const HELVETICA: [u16; 95] = [
    278, 278, 355, 556, 556, 889, 667, 222, 333, 333, 389, 584, 278, 333, 278, 278,
    556, 556, 556, 556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556,
    1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833, 722, 778,
    667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556,
    222, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556,
    556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];

/// The width of each code, in thousandths of the type size.
pub type Widths = [u16; 256];

static SERIF: Widths = widen(&TIMES, Percents { small: 106, capitals: 109, others: 101 });
static ITALIC_SERIF: Widths = widen(&TIMES, Percents { small: 102, capitals: 109, others: 101 });
static SANS: Widths = widen(&HELVETICA, Percents { small: 106, capitals: 102, others: 102 });
static BOLD_SANS: Widths = widen(&HELVETICA, Percents { small: 120, capitals: 108, others: 120 });
static MONO: Widths = [FIXED_PITCH; 256];

pub fn of(family: Family, is_bold: bool, is_italic: bool) -> &'static Widths {
    match family {
        Family::Mono => &MONO,
        Family::Sans if is_bold => &BOLD_SANS,
        Family::Sans => &SANS,
        _ if is_italic => &ITALIC_SERIF,
        _ => &SERIF,
    }
}

/// What to add after each letter of today's face to make it as wide, in thousandths of the size.
pub fn letter_spacing(family: Family, is_bold: bool, is_italic: bool) -> i32 {
    match family {
        Family::Mono => 12,
        Family::Sans if is_bold => 40,
        Family::Sans => 14,
        _ if is_bold || is_italic => 0,
        _ => 26,
    }
}

struct Percents {
    small: u32,
    capitals: u32,
    others: u32,
}

const fn widen(ascii: &[u16; 95], percents: Percents) -> Widths {
    let mut widths = [0; 256];
    let mut index = 0;
    while index < widths.len() {
        let code = index as u8;
        let percent = match code {
            b'a'..=b'z' => percents.small,
            b'A'..=b'Z' => percents.capitals,
            _ => percents.others,
        };
        widths[index] = match code {
            // Signs, arrows and dashes fill an em, as does the wide blank.
            b'+' | b'=' | b'_' | 0x0f | 0x13 | 0x18 | 0x9c => 1000,
            b'\'' | b'`' | b'[' | b']' => 270,
            b'<' | b'>' | b'"' | b'/' | b'\\' | b'*' => 510,
            b' '..=b'~' => (ascii[index - 0x20] as u32 * percent / 100) as u16,
            // Accents fall on the next letter, and a line end is not printed.
            0 | 1 | 4 | 5 | 0x0a..=0x0e | 0x10 | 0x17 | 0x1f => 0,
            7 | 0x9d => 333,
            _ => 520,
        };
        index += 1;
    }
    widths
}
