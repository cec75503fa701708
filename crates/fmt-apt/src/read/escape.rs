//! Decodes the escapes that give a character by its number.

/// The character that the text after a backslash names, and how many bytes of it do.
pub fn numbered(after: &[u8]) -> Option<(char, usize)> {
    let (code, length) = match after {
        [b'x', digits @ ..] => (number(digits.get(..2)?, 16)?, 3),
        [b'u', digits @ ..] => {
            let unit = number(digits.get(..4)?, 16)?;
            match low_surrogate(&digits[4..]).filter(|_| (0xd800..0xdc00).contains(&unit)) {
                Some(low) => (0x10000 + ((unit - 0xd800) << 10) + (low - 0xdc00), 11),
                None => (unit, 5),
            }
        }
        _ => {
            let length =
                after.iter().take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
            (number(&after[..length], 8).filter(|_| length > 0)?, length)
        }
    };
    let character = match char::from_u32(code) {
        Some('\t'..='\r') => ' ',
        Some('\0'..' ') | None => char::REPLACEMENT_CHARACTER,
        Some(character) => character,
    };
    Some((character, length))
}

fn low_surrogate(bytes: &[u8]) -> Option<u32> {
    number(bytes.strip_prefix(b"\\u")?.get(..4)?, 16).filter(|unit| (0xdc00..0xe000).contains(unit))
}

fn number(digits: &[u8], radix: u32) -> Option<u32> {
    digits.iter().try_fold(0, |sum, &digit| Some(sum * radix + char::from(digit).to_digit(radix)?))
}
