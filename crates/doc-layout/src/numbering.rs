//! Writes and reads the numbers of lists and sections.

use doc_model::{Document, Numbering};

const ROMAN: [(u32, &str); 13] = [
    (1000, "m"),
    (900, "cm"),
    (500, "d"),
    (400, "cd"),
    (100, "c"),
    (90, "xc"),
    (50, "l"),
    (40, "xl"),
    (10, "x"),
    (9, "ix"),
    (5, "v"),
    (4, "iv"),
    (1, "i"),
];

/// `number` as `numbering` writes it. A number that it has no form for is decimal.
pub fn label(numbering: Numbering, number: u32) -> String {
    match numbering {
        Numbering::LowerAlpha if number > 0 => letters(number),
        Numbering::UpperAlpha if number > 0 => letters(number).to_ascii_uppercase(),
        Numbering::LowerRoman if (1..4000).contains(&number) => roman(number),
        Numbering::UpperRoman if (1..4000).contains(&number) => roman(number).to_ascii_uppercase(),
        _ => number.to_string(),
    }
}

/// The number of a document's first page as it is printed, for a target that is one long page.
#[doc(hidden)]
pub fn first_page_number(document: &Document) -> String {
    document.page().map_or_else(|| "1".to_owned(), |page| label(page.numbering, page.first_number))
}

/// The number for which [`label`] gives `text`.
pub fn value(numbering: Numbering, text: &str) -> Option<u32> {
    let lower = text.to_ascii_lowercase();
    let number = match numbering {
        Numbering::LowerAlpha | Numbering::UpperAlpha => {
            lower.bytes().try_fold(0u32, |sum, letter| {
                sum.checked_mul(26)?.checked_add(u32::from(letter.checked_sub(b'a' - 1)?))
            })?
        }
        Numbering::LowerRoman | Numbering::UpperRoman if text.len() < 16 => {
            let mut rest = lower.as_str();
            let mut sum = 0;
            for (worth, digits) in ROMAN {
                while let Some(after) = rest.strip_prefix(digits) {
                    rest = after;
                    sum += worth;
                }
            }
            sum
        }
        _ => text.parse().ok()?,
    };
    (label(numbering, number) == text).then_some(number)
}

/// The character by which HTML, APT and QTF all name a numbering: `1`, `a`, `A`, `i` or `I`.
pub fn symbol(numbering: Numbering) -> char {
    label(numbering, 1).chars().next().unwrap_or('1')
}

/// The numbering that [`symbol`] names by this character.
pub fn from_symbol(symbol: char) -> Option<Numbering> {
    Some(match symbol {
        '1' => Numbering::Decimal,
        'a' => Numbering::LowerAlpha,
        'A' => Numbering::UpperAlpha,
        'i' => Numbering::LowerRoman,
        'I' => Numbering::UpperRoman,
        _ => return None,
    })
}

fn letters(mut number: u32) -> String {
    let mut text = String::new();
    while number > 0 {
        number -= 1;
        text.insert(0, char::from(b'a' + (number % 26) as u8));
        number /= 26;
    }
    text
}

fn roman(mut number: u32) -> String {
    let mut text = String::new();
    for (worth, digits) in ROMAN {
        text += &digits.repeat((number / worth) as usize);
        number %= worth;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_read_back() {
        assert_eq!(label(Numbering::UpperAlpha, 28), "AB");
        assert_eq!(label(Numbering::UpperRoman, 1994), "MCMXCIV");
        assert_eq!(value(Numbering::LowerRoman, "iiii"), None);
        for numbering in "1aAiI".chars().filter_map(from_symbol) {
            assert!((1..800).all(|n| value(numbering, &label(numbering, n)) == Some(n)));
        }
    }
}
